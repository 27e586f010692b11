import re

import pytest

from fanfold.golden.entries import register
from fanfold.harness.engines.sources import CITATION
from fanfold.harness.subjects import PROGRAMS
from fanfold.harness.teach.blocks import code_blocks, python_source
from fanfold.harness.teach.course import all_routines, entries_of
from fanfold.harness.teach.equations import cited_equation_numbers, equations_of, program_equations
from fanfold.legacy_fortran import loader

ROUTINES = all_routines(PROGRAMS)


def cited(routine):
    return cited_equation_numbers(routine.purpose)


def squeezed(lines):
    return "".join("".join(lines).split())


def test_the_list_has_every_routine_and_id(cli):
    names = re.findall(r"^  (\S+)", cli("explain").stdout, re.MULTILINE)
    assert sorted(names) == sorted([*map(str.upper, ROUTINES), *register()])


@pytest.mark.parametrize("name", ROUTINES)
def test_a_routine_fits_the_terminal_and_loses_no_code(cli, name):
    routine = ROUTINES[name]
    code = [line for line in routine.text.splitlines() if not line.startswith("C ")]
    narrow, wide = (cli("explain", name, columns=columns).stdout.splitlines() for columns in (80, 160))
    assert max(map(len, narrow)) <= 80
    assert max(map(len, wide)) <= 160
    assert all(any(line in shown for shown in narrow) for line in code)
    rule = next(line for line in wide if line.startswith("FORTRAN ")).index("|")
    rows = [line for line in wide if line[rule : rule + 1] == "|"][1:]
    python = [line for part in python_source(routine) for line in part if not line.lstrip().startswith("#")]
    assert [row[:rule].rstrip() for row in rows if row[:rule].strip()] == code
    assert squeezed(row[rule + 1 :] for row in rows) == squeezed(python)


def test_the_routines_of_the_printed_listings_are_marked_and_all_others_are_ours(cli):
    printed = """CALIB FLIPM CLOSOUT GROUP STAT ELIPS EXACT VSPRINT INVSYM PLOT GRAFT FIDFIT2 COMPVS AVGRES
        LINLIN MICRON RADDG CLEAR CLEARV CUDS""".split()  # noqa: SIM905
    marks = dict(re.findall(r"^  (\w+) +(listing's|ours) ", cli("explain").stdout, re.MULTILINE))
    assert marks == {name: "listing's" if name in printed else "ours" for name in map(str.upper, ROUTINES)}


@pytest.mark.parametrize(
    ("name", "origin"),
    [("flipm", "The listing's."), ("bar", "we split it out of ELIPS and GRAFT."), ("nfix", "we added it")],
)
def test_a_routine_says_where_it_came_from(cli, name, origin):
    assert origin in cli("explain", name, columns=160).stdout


def test_blocks_pair_the_same_statements():
    block = next(block for block in code_blocks(ROUTINES["exact"]) if "equation 47" in block.comment)
    assert CITATION.search(block.comment)
    assert block.fortran[0].strip() == "ADMBC = A*D - B*C"
    assert block.python[0].strip() == "admbc = a * d - b * c"


def test_a_routine_shows_its_equations_callers_and_errata(cli):
    shown = cli("explain", "Cumul").stdout
    assert "ICV = (B dX - dY)^2 / dX" in shown
    assert "called by  SECTNS" in shown
    assert "CUDS-E4  The slope costs no degree of freedom" in shown
    assert "CUDS-E1 " not in shown
    assert "called by  FINNON, NONLIN, PLOT" in cli("explain", "bx").stdout


def test_an_id_is_not_taken_for_a_longer_one():
    assert [entry.id for entry in entries_of(ROUTINES["solve"])] == ["CALIB-E18"]


def test_cited_equations_and_the_table_cover_each_other():
    assert cited(ROUTINES["linear"]) == {34, *range(39, 56)}
    assert cited(ROUTINES["grand"]) == {34, 59, 62, 63}
    assert all(equations_of(routine) for routine in ROUTINES.values() if cited(routine))
    for program in PROGRAMS:
        equations = program_equations(program)
        stages = [each for each in ROUTINES.values() if each.program == program and each.name != program]
        known = {str(number) for each in stages for number in cited(each)} | {each.name for each in stages}
        assert set(equations) <= known


@pytest.mark.parametrize("entry", register().values(), ids=register())
def test_every_id_is_explained_without_the_fortran(cli, monkeypatch, entry):
    monkeypatch.setattr(loader, "available", lambda: False)
    result = cli("explain", entry.id.lower())
    assert result.exit_code == 0
    assert squeezed(entry.text) in squeezed(result.stdout)
    assert max(map(len, result.stdout.splitlines())) <= 80
    if entry.correction or entry.example:
        before, after = re.findall(r"^  (?:before|after) +(.*)", result.stdout, re.MULTILINE)
        assert before != after


@pytest.mark.parametrize(
    ("name", "hint"),
    [
        ("exat", "EXACT"),
        ("e4", "CALIB-E4 or CUDS-E4"),
        ("cuds-e99", "CUDS-E9"),
        ("[red]", "'[red]'"),
        ("", "lists"),
    ],
)
def test_an_unknown_name_gets_suggestions(cli, name, hint):
    result = cli("explain", name)
    assert (result.exit_code, result.stdout) == (2, "")
    assert hint in result.stderr


@pytest.mark.parametrize("name", [(), ("exact",), ("CALIB-I1",)])
def test_only_an_example_has_a_deck(cli, name):
    result = cli("explain", *name, "--deck")
    assert (result.exit_code, result.stdout) == (2, "")
