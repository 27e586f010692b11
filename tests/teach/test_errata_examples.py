import re
import shlex

import pytest

from fanfold.golden.entries import register
from fanfold.harness.subjects import PROGRAMS
from fanfold.harness.teach.entry_facts import run_example

EXAMPLES = {
    name: example for subject in PROGRAMS.values() for name, example in subject.examples.EXAMPLES.items()
}

SWITCHED = [entry.id for entry in register().values() if entry.correction]


def values(name, engine="port"):
    """Return the example's printed value before and after the correction."""
    example, entry = EXAMPLES[name], register()[name]
    return [
        example.printed(run_example(PROGRAMS[entry.subject], entry, corrected, engine))
        for corrected in (False, True)
    ]


@pytest.mark.parametrize("name", SWITCHED)
def test_the_switch_changes_the_printed_value(name):
    before, after = values(name)
    assert before != after
    assert after != "not printed"


@pytest.mark.fortran
@pytest.mark.parametrize("name", SWITCHED)
def test_the_fortran_changes_it_alike(name):
    assert values(name, "fortran") == values(name)


@pytest.mark.parametrize(
    ("name", "before", "after"),
    [
        ("CUDS-E3", (761.5 - 100) / 6, (601.5 - 100) / 5),
        ("CUDS-E4", (9 + 16 + 9 + 4) / 4, (9 + 16 + 9 + 4) / 3),
        ("CUDS-E6", (9 + 16 + 9 + 4) / 5, (9 + 16 + 9 + 4) / 4),
    ],
)
def test_examples_that_can_be_done_by_hand(name, before, after):
    assert values(name) == [f"{before:.4f}", f"{after:.4f}"]


@pytest.mark.parametrize(
    ("name", "line"),
    [
        ("CALIB-E17", "printed  I\n"),
        ("CALIB-E18", "notice  the polynomial fit of case 1 is singular"),
        ("CALIB-E19", "several layouts"),
        ("CALIB-E20", "printed  1320\n"),
        ("CALIB-E22", "printed  I\n"),
        ("CUDS-E9", "printed  6\n"),
    ],
)
def test_an_example_shows_its_symptom(cli, name, line):
    assert line in cli("explain", name, columns=200).stdout.replace("several\n          ", "several ")


@pytest.mark.parametrize("name", ["CALIB-E13", "CUDS-E4"])
def test_the_commands_under_an_example_print_its_numbers(cli, tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    save, *runs = re.findall(r"^  fanfold (.*)", cli("explain", name).stdout, re.MULTILINE)
    command, file = save.split(" > ")
    (tmp_path / file).write_text(cli(*shlex.split(command)).stdout)
    for run, value in zip(runs, values(name), strict=True):
        assert value in cli(*shlex.split(run)).stdout.split()
