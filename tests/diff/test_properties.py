"""Test seeded properties of `compare`.

Any change to a result fails, a new pagination or date passes, and the bulk judge agrees with the exact one.
"""

import json
import random
import re
import subprocess
import sys
from pathlib import Path

import pytest

import fanfold
from fanfold.harness.diff import compare as comparing
from fanfold.harness.diff.bulk import walk
from fanfold.harness.diff.compare import compare
from fanfold.harness.diff.fields.judging import RowJudge
from fanfold.harness.diff.model import Tolerance
from fanfold.harness.diff.output.summary import json_text
from fanfold.harness.diff.rules import load_rules

EXAMPLES = Path(__file__).parents[2] / "examples"
REAL = re.compile(r"(?<![\w.])-?\d*\.\d+(?:E[-+]\d\d)?")


def structure(length, date="MAY  6, 1977", asa=True):
    """Return an invented printout, `length` rows to a page, with subtitles, empty cells and messages."""
    rng, lines = random.Random(1), []

    def field(value):
        return f"{value:15.6E}" if value else "   0.0".ljust(15)

    forces = "      M E M B E R   F O R C E S\n  MEMBER     TENSION  COMPRESSION\n"
    forces += "                (KN)         (KN)"
    for mode in (1, 2, 2):
        tables = {
            f"      M O D E   S H A P E   N O .   {mode}\n   POINT   TYPE          T1             T2": [
                f"{k:8d}     G  " + "".join(field(rng.gauss(0, 1) * rng.randrange(2)) for _ in "12")
                for k in range(1, 14)
            ],
            forces: [f"{k:8d}{rng.uniform(1, 99):{rng.choice([12, 25])}.2f}" for k in range(1, 10)],
        }
        for heading, rows in tables.items():
            rows.insert(4, " *** PIVOT RATIO HIGH")
            for start in range(0, len(rows), length):
                page = sum(line.startswith("1") for line in lines) + 1
                lines += [f"1FOOTBRIDGE, SPAN 2        / SOLVER 95 / {date} / PAGE {page:3d}"]
                lines += [
                    f"0     SUBCASE {mode}",
                    f"      EIGENVALUE =  {mode / 7:.6E}",
                    *heading.split("\n"),
                ]
                lines += rows[start : start + length]
    skips = {"1": "\f", "0": "\n"}
    return "\n".join(lines if asa else (skips.get(line[0], "") + line[1:] for line in lines))


@pytest.fixture(scope="module", params=["structure", "calib", "cuds"])
def sample(request):
    """Return a printout, and the same results as another printer would give it."""
    if request.param == "structure":
        return structure(6), structure(8, "JUN 19, 2024", asa=False)
    deck = EXAMPLES / ("figure6.deck" if request.param == "calib" else "figure9.deck")
    return tuple(fanfold.printout(request.param, deck, asa=asa) for asa in (True, False))


def test_any_one_digit_or_sign_changed_fails(sample):
    expected, rng = sample[0], random.Random(2)
    for actual in sample:
        assert compare(expected, actual).agrees
        for number in rng.sample(list(REAL.finditer(actual)), 12):
            at = rng.choice([k for k in range(*number.span()) if actual[k].isdigit()])
            changes = [(at, str((int(actual[at]) + rng.randrange(1, 10)) % 10))]
            if float(number[0]) != 0:
                if number[0].startswith("-"):
                    changes.append((number.start(), " "))
                elif actual[number.start() - 1] == " ":
                    changes.append((number.start() - 1, "-"))
            for at, mark in changes:
                changed = actual[:at] + mark + actual[at + 1 :]
                line = actual[actual.rfind("\n", 0, at) + 1 : at]
                # A zero's exponent is no part of its value, and a minus in column 1 is a skip.
                harmless = (
                    float(changed[number.start() : number.end()].replace("- ", "-")) == 0 == float(number[0])
                )
                assert harmless or not line or not compare(expected, changed).agrees, (line, mark)


@pytest.mark.parametrize("length", [6, 8])
def test_every_number_and_every_column_counts(length):
    expected, lines = structure(6), structure(length).split("\n")
    for k, line in enumerate(lines):
        changes = [line.replace("   0.0".ljust(15), f"{-0.04238:15.6E}", 1), line.replace("SPAN 2", "SPAN 3")]
        if force := re.fullmatch(r"( +\d+) +(\d+\.\d\d)", line):
            changes.append(force[1] + force[2].rjust(37 - len(line) + 8))
        if line[0] != "1":
            changes.append(re.sub(r"\d", lambda digit: str((int(digit[0]) + 1) % 10), line[1:], count=1))
            changes[-1] = line[0] + changes[-1]
        for changed in set(changes) - {line}:
            assert not compare(expected, "\n".join([*lines[:k], changed, *lines[k + 1 :]])).agrees, changed


@pytest.mark.parametrize("length", [1, 2, 3, 4, 5, 7, 9, 13, 99])
@pytest.mark.parametrize("asa", [True, False])
def test_repaginated_and_restamped_passes(length, asa):
    first, second = structure(6), structure(length, "JUN 19, 2024", asa)
    assert compare(first, second).agrees
    assert compare(second, first).agrees


FORMS = [
    "14.6f",
    "9.2f",
    "8.0f",
    "15.7E",
    "11.3e",
    "25.16E",
    "12.5g",
    ".3f",
    "22.13f",
    "25.20f",
    "",
    "+10.2f",
]
ODD = [
    "NaN",
    "-Inf",
    "*****",
    "0.0",
    "1?.5",
    ".",
    "0.5+100",
    "0.5-100",
    "2.5-3",
    "0.1E 01",
    "1.5 E+03",
    "X1",
    "+6",
    "1" * 25,
]


def random_pair(rng):
    """Return two versions of a table, with small and large changes, other formats, and odd fields."""
    forms = [rng.choice(FORMS) for _ in range(rng.randrange(1, 5))]
    others = [form if rng.random() < 0.7 else rng.choice(FORMS) for form in forms]
    lead, separator = rng.choice(["", " G ", " X=", " A(1,2)= "]), rng.choice([" ", " ", "", ",", "\t"])
    scales = [10.0 ** rng.choice([0, 0, 2, -3, -9, 5]) for _ in forms]
    sides = [], []
    for k in range(40):
        values = [
            rng.choice([rng.gauss(0, 1), rng.gauss(0, 1), 1.0, 0.99999999, 0.0]) * scale for scale in scales
        ]
        step = rng.choice([0, 1e-16, 1e-7, 1e-6, 1e-3, 0.01])
        changed = [rng.choice([v, v + step, v * (1 + step), v * (1 - step)]) for v in values]
        for side, numbers, chosen in zip(sides, (values, changed), (forms, others), strict=True):
            fields = [
                rng.choice(ODD) if rng.random() < 0.01 else format(*both)
                for both in zip(numbers, chosen, strict=True)
            ]
            side.append(f"{k + (rng.random() < 0.01):5d}{lead} " + separator.join(fields))
    return "\n".join(sides[0]), "\n".join(sides[1])


def in_bulk(monkeypatch, *arguments, margin_rows=walk.MARGIN_ROWS, **options):
    """Return the result of `compare` with the bulk judge forced on, however short the printouts are."""
    with monkeypatch.context() as patch:
        patch.setattr(comparing, "MANY_ROWS", 0)
        patch.setattr(walk, "MARGIN_ROWS", margin_rows)
        return compare(*arguments, **options)


@pytest.mark.parametrize("seed", range(4))
def test_bulk_gives_the_exact_verdict_on_every_number(seed, monkeypatch):
    rng, judged = random.Random(seed), []
    differences = RowJudge.differences
    monkeypatch.setattr(RowJudge, "differences", lambda *given: judged.append(1) or differences(*given))
    rows = 0
    for _ in range(25):
        texts = random_pair(rng)
        bounds = [
            rng.choice(choices) for choices in ([0, 0, 1, 2.5], [0, 0, 1e-6, 1e-3], [0, 0, 1e-7, 1e-3, 0.01])
        ]
        tolerance = Tolerance(*bounds, every_digit=rng.random() < 0.2)
        bulk = in_bulk(monkeypatch, *texts, tolerance, margin_rows=1)
        rows += bulk.lines
        before = len(judged)
        # `fields` judges each pair of rows by the exact path.
        fields = list(bulk.fields())
        outcomes = [field.outcome for field in fields if field.kind == "number"]
        assert vars(bulk.counts) == {name: outcomes.count(name) for name in vars(bulk.counts)}, texts
        assert sorted(f[:4] for f in bulk.differences) == sorted(
            f[:4] for f in fields if f.outcome == "differs"
        )
        exact = compare(*texts, tolerance)
        del judged[before:]
        assert bulk.agrees == exact.agrees
        if bulk.counts == exact.counts and bulk.lines == exact.lines == 40:
            assert bulk.needed == pytest.approx(exact.needed, rel=1e-12)
    assert len(judged) < rows / 2


@pytest.mark.parametrize(
    ("first", "second", "bound"),
    [("1.0", "1.1", "relative"), ("1.0", "1.1", "absolute"), ("3.0E+20", "3.3E+20", "relative")],
)
def test_bulk_is_exact_at_a_bound(first, second, bound, monkeypatch):
    texts = ["\n".join(f"{k} {value}" for k in range(50)) for value in (first, second)]
    assert in_bulk(monkeypatch, *texts, Tolerance(**{bound: 0.1})).agrees
    assert in_bulk(monkeypatch, *texts, Tolerance(**{bound: 0.0999999999999999})).counts.differs == 50


def long_table(count, change, form="12.5f"):
    rng = random.Random(3)
    return [
        f"{k:6d}" + "".join(format(change(rng.uniform(-99, 99)), form) for _ in "xyz") for k in range(count)
    ]


@pytest.mark.parametrize("change", [lambda x: x + 1e-5, lambda x: x * 1.002, lambda x: x + 500])
def test_bulk_gets_back_in_step(change):
    rows, lost = long_table(2500, float), {3, *range(100, 300), 640, 1900, *range(2490, 2497)}
    actual = [row for k, row in enumerate(long_table(2500, change)) if k not in lost]
    actual.insert(1500, "A STRAY LINE")
    comparison = compare("\n".join(rows), "\n".join(actual))
    rest = comparison.differences[comparison.counts.differs :]
    assert {found.expected.line - 1 for found in rest if found.kind == "missing_line"} == lost
    assert [found.actual.line for found in rest if found.kind == "extra_line"] == [1501]


def test_bulk_lists_the_worst_first_and_names_a_tolerance_that_passes(monkeypatch):
    texts = ["\n".join(long_table(500, change)) for change in (float, lambda x: x + 0.003)]
    bulk = in_bulk(monkeypatch, *texts)
    assert list(bulk.differences) == bulk.differences[:] == compare(*texts).differences
    sizes = [found.relative for found in bulk.differences]
    assert sizes == sorted(sizes, reverse=True)
    for name, bound in json.loads("".join(json_text(bulk, bulk.verdict, "", "")))["would_pass"].items():
        assert in_bulk(monkeypatch, *texts, Tolerance(**{name: bound})).agrees
        assert not in_bulk(monkeypatch, *texts, Tolerance(**{name: 0.9 * bound})).agrees


def test_bulk_keeps_to_headers_columns_and_rules(monkeypatch, tmp_path):
    (tmp_path / "rules").write_text(
        """tolerance = [{line = " G ", rel = 1e-3}, {column = "T2", ulps = 0}, {column = 2, ulps = 4}]"""
    )
    actual = re.sub(r"\d(?=E[-+]\d\d.*G|E[-+]\d\d +\S+ *$)", "0", structure(4), flags=re.MULTILINE)
    moved = re.sub(r"(?m)^( {7}\d) {20}", r"\1       ", actual, count=3)
    for text in (actual, moved):
        for options in ({}, {"rules": load_rules(tmp_path / "rules")}, {"tolerance": Tolerance(ulps=9)}):
            bulk, exact = (
                in_bulk(monkeypatch, structure(6), text, **options),
                compare(structure(6), text, **options),
            )
            assert (bulk.counts, list(bulk.differences)) == (exact.counts, exact.differences)
    assert compare(structure(6), actual, Tolerance(ulps=9)).agrees
    assert not compare(structure(6), moved, Tolerance(ulps=9)).agrees


def test_a_short_comparison_loads_neither_numpy_nor_rich():
    script = (
        "import sys, fanfold.harness.cli as c; c.cli(sys.argv[1:], standalone_mode=False);"
        "print('numpy' in sys.modules, 'rich' in sys.modules)"
    )
    files = [EXAMPLES / f"diff-{side}.txt" for side in ("expected", "actual")]
    done = subprocess.run([sys.executable, "-c", script, "diff", *files], capture_output=True, text=True)
    assert done.stdout.endswith("False False\n")
