"""Test on seeded random printouts that the bulk judge and the row-by-row judge give the same results.

Each kind of printout is mostly regular, so that the bulk judge must decide most of its rows, and has a few
odd fields and rows, which it must leave alone or get right.
"""

import random

import pytest

from fanfold.harness.diff import compare as comparing
from fanfold.harness.diff.bulk import walk
from fanfold.harness.diff.compare import compare
from fanfold.harness.diff.fields.judging import RowJudge
from fanfold.harness.diff.model import Needed, Tolerance
from fanfold.harness.diff.output.view import as_text
from fanfold.harness.diff.ranking import least_tolerances
from fanfold.harness.diff.rules import load_rules

ROWS = 40
PAIRS_PER_TEST = 12
FORMATS = ["12.5f", "15.7f", "14.6E", "9.2f", ".6g", "7.0f"]
LABELS = ["X =", "X=", "X1 =", "X2 =", "STD DEV:", "A(1,2) =", "A(2,1) =", "TIME", "LOAD IS", "MM  X"]
SUFFIXES = [" MM", " E 4", "(+4)", " X 10", " +6", ",", "%", " E+03", " X 10**2", "MM", "X3", " 02T10:15"]
WORDS = ["CM", "OK", "NEW NAME", "X", "X =", "X=", "MM", "N/A", "NO.", "-", ".", "*", "Y2", ""]
ODD_FIELDS = ["NaN", "****", "1?.5", "0.1E 01", "2.5-3", "0.0+3", "0.0+4", "1.5+100", "12-3", "1.52.5", "+6"]
CONDITIONS = [
    *(f"label = '{label}'" for label in ("X", "X1", "A(2,1)", "A(*)", "STD DEV", "TIME", "STEP", "*")),
    *(f"column = {column}" for column in (1, 2, 3, "'U'", "'V'")),
    "line = '[13579] '",
    "label = 'X'\nline = '^ STEP +1'",
]
BOUNDS = ["ulps = 0", "ulps = 30", "abs = 2", "rel = 1e-3", "rel = 1e-3\nrel_to = 'block'"]


def changed(rng, value):
    """Return the value itself, or a value that is slightly or clearly different."""
    return rng.choice([value, value * (1 + 1e-6), value * (1 - 2e-4), value + 0.01, value + 1])


def field(rng, text):
    """Return the text, or now and then an odd field in its place."""
    return " " + rng.choice(ODD_FIELDS) if rng.random() < 0.01 else text


def log_row(rng, step, labels, formats, suffixes, values):
    fields = [
        f"  {label}{field(rng, format(value, form).rjust(len(label) % 2))}{suffix}"
        for label, form, suffix, value in zip(labels, formats, suffixes, values, strict=True)
    ]
    return f" STEP {step:3d}" + "".join(fields)


def log_pair(rng, rewording=False):
    """Return two versions of a log with two kinds of labelled line. With `rewording`, words differ too."""
    kinds = []
    for _ in range(2):
        count = rng.randrange(1, 4)
        labels = [rng.choice(LABELS) + rng.choice([" ", " ", ""]) for _ in range(count)]
        suffixes = [rng.choice(SUFFIXES) if rng.random() < 0.15 else "" for _ in range(count)]
        formats = rng.choices(FORMATS, k=count)
        new_labels, new_suffixes = list(labels), list(suffixes)
        if rewording:
            for _ in range(rng.choice([1, 1, 2])):
                rng.choice([new_labels, new_suffixes])[rng.randrange(count)] = f" {rng.choice(WORDS)} "
        kinds.append(((labels, formats, suffixes), (new_labels, formats, new_suffixes)))
    expected, actual = [], []
    for step in range(ROWS):
        old, new = rng.choice(kinds)
        values = [rng.gauss(0, 1) * 10 ** rng.randrange(3) for _ in old[0]]
        expected.append(log_row(rng, step, *old, values))
        new_step = step + (rng.random() < 0.03)
        actual.append(log_row(rng, new_step, *new, [changed(rng, value) for value in values]))
    return expected, actual


def reworded_pair(rng):
    return log_pair(rng, rewording=True)


def table_pair(rng):
    """Return two versions of a table with headings and empty cells, whose columns may have other widths."""
    layouts = [rng.choice([(12, 5), (15, 7), (12, 3)]) for _ in range(2)]
    empty_share = rng.choice([0, 0, 0.03])
    sides = [], []
    for index in range(ROWS):
        values = [rng.gauss(0, 1) * 10 ** rng.randrange(3) for _ in "UVW"]
        has_empty_cell = rng.random() < empty_share
        for side, (width, decimals) in zip(sides, layouts, strict=True):
            if index % 30 == 0:
                side.append("  NODE" + "".join(name.rjust(width) for name in "UVW"))
            fields = [field(rng, f"{value:{width}.{decimals}f}") for value in values]
            if has_empty_cell:
                fields[-1:] = []
                fields.insert(rng.randrange(3), " " * width)
            side.append(f"{index:6d}" + "".join(fields))
            values = [changed(rng, value) for value in values]
    return sides


def endf_field(value):
    """Return a value in eleven columns as an ENDF tape has it, such as -1.234567+5 or 1.23457-12."""
    for decimals in (6, 5):
        mantissa, exponent = f"{value: .{decimals}e}".split("e")
        text = f"{mantissa}{int(exponent):+d}"
        if len(text) == 11:
            break
    return text


def endf_pair(rng):
    """Return two versions of an ENDF tape, whose material number may touch the sixth field."""
    material = rng.choice([125, 7301])
    sides = [], []
    for index in range(ROWS):
        values = [
            rng.choice([rng.gauss(0, 3), rng.gauss(0, 3), 0, 9.999999]) * 10.0 ** rng.randrange(-9, 7)
            for _ in range(6)
        ]
        for side in sides:
            side.append(
                "".join(field(rng, endf_field(value)) for value in values) + f"{material:4d} 3102{index:5d}"
            )
            values = [value * rng.choice([1, 1, 1 + 1e-6, 1 + 1e-6, 1.3]) for value in values]
    return sides


def random_options(rng, rules_file, strict):
    """Return a random tolerance and random rules, as keyword arguments of `compare`."""
    rules = [
        f"[[tolerance]]\n{rng.choice(CONDITIONS)}\n{rng.choice(BOUNDS)}\n" for _ in range(rng.randrange(4))
    ]
    switches = {"strict": strict, "numbers_only": rng.random() < 0.1}
    rules_file.write_text("".join(f"{name} = true\n" for name, on in switches.items() if on) + "".join(rules))
    tolerance = Tolerance(rng.choice([0, 0, 2]), rng.choice([0, 0.02]), rng.choice([0, 0, 1e-5]))
    return {"tolerance": tolerance, "rules": load_rules(rules_file)}


@pytest.fixture
def rows_judged_singly(monkeypatch):
    """Force the bulk judge on, and return a list that gets an item for each row that it leaves undecided."""
    rows = []
    differences = RowJudge.differences
    monkeypatch.setattr(RowJudge, "differences", lambda *given: rows.append(given[1]) or differences(*given))
    monkeypatch.setattr(comparing, "MANY_ROWS", 0)
    monkeypatch.setattr(walk, "MARGIN_ROWS", 1)
    return rows


@pytest.mark.parametrize("strict", [False, True])
@pytest.mark.parametrize("make_pair", [log_pair, reworded_pair, table_pair, endf_pair])
def test_bulk_gives_every_field_the_outcome_of_the_row_judge(make_pair, strict, rows_judged_singly, tmp_path):
    rng = random.Random(1)
    for _ in range(PAIRS_PER_TEST):
        texts = ["\n".join(lines) for lines in make_pair(rng)]
        bulk = compare(*texts, **random_options(rng, tmp_path / "rules", strict))
        fields = list(bulk.fields())  # These are always judged row by row.

        outcomes = [found.outcome for found in fields if found.kind == "number"]
        assert vars(bulk.counts) == {name: outcomes.count(name) for name in vars(bulk.counts)}
        differences = [found for found in fields if found.outcome == "differs"]
        numbers = [found for found in differences if found.kind == "number"]
        assert sorted(found[:4] for found in bulk.differences[: len(numbers)]) == sorted(
            found[:4] for found in numbers
        )
        assert bulk.differences[len(numbers) :] == [found for found in differences if found.kind != "number"]
        assert bulk.needed == pytest.approx(least_tolerances(numbers, Needed()), rel=1e-12)
    assert len(rows_judged_singly) < 0.7 * ROWS * PAIRS_PER_TEST


def cycle_of_labels(labels, count=90):
    return [f" {labels[index % len(labels)]} = {index // len(labels):9.3f}" for index in range(count)]


@pytest.mark.parametrize(
    "actual",
    [
        [*cycle_of_labels("ABC")[1:], " A =    30.000"],
        cycle_of_labels("ABC")[:40] + cycle_of_labels("ABC")[41:],
        cycle_of_labels("ABD"),
        cycle_of_labels("DEF"),
    ],
)
def test_bulk_reports_changed_and_moved_labels_as_the_row_judge_does(actual, request):
    texts = "\n".join(cycle_of_labels("ABC")), "\n".join(actual)
    row_by_row = compare(*texts)
    request.getfixturevalue("rows_judged_singly")
    assert as_text(compare(*texts)) == as_text(row_by_row)
    assert not row_by_row.agrees


def test_a_report_builds_only_the_changed_words_that_it_shows(rows_judged_singly, monkeypatch):
    built = []
    build = RowJudge.build_comparison
    monkeypatch.setattr(RowJudge, "build_comparison", lambda *given: built.append(1) or build(*given))
    comparison = compare("\n".join(cycle_of_labels("A", 500)), "\n".join(cycle_of_labels("B", 500)))
    report = as_text(comparison, limit=3)
    assert "and 497 more" in report
    assert "500 text fields" in report
    assert len(built) < 10


@pytest.mark.parametrize("empty_row", [0, 13, 111, 112, 200, 249])
def test_a_moved_value_is_found_anywhere_in_a_long_table_with_other_widths(empty_row, rows_judged_singly):
    def table(width, moved):
        rows = [f"{row:6d}{row / 7:{width}.2f}{row / 3:{width + 4}.2f}" for row in range(250)]
        rows[empty_row] = f"{empty_row:6d}{5.25:{2 * width + 4 if moved else width}.2f}"
        return "\n".join(rows)

    assert compare(table(12, moved=False), table(15, moved=False)).agrees
    (difference,) = compare(table(12, moved=False), table(15, moved=True)).differences
    assert (difference.expected.line, difference.note) == (empty_row + 1, "in another column")


def test_a_whole_column_under_another_heading_is_found_in_every_row(rows_judged_singly):
    heading = "  MEMBER     TENSION  COMPRESSION"
    tables = [[heading, *(f"{row:8d}{row / 7:{width}.2f}" for row in range(10, 90))] for width in (12, 25)]
    assert compare(*map("\n".join, tables)).counts.differs == 80
