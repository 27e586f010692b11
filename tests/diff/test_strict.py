"""Test --strict against a naive implementation of its definition in the manual, which shares no code."""

import random
import re
from fractions import Fraction

import pytest

from fanfold.harness.diff import compare as comparing
from fanfold.harness.diff.compare import compare
from fanfold.harness.diff.model import Tolerance
from fanfold.harness.diff.rules import Rules, load_rules
from fanfold.harness.testing.approvals import printout_options
from fanfold.harness.testing.plugin import fanfold_diff  # noqa: F401

STRICT = Rules(strict=True)
RUN = r"[-+]?\.*\d[\d.]*(?:[EeDdQq][-+]?\d[\d.]*)*"
ONE_NUMBER = re.compile(r"[-+]?(?:\d+\.?|\d*\.(?P<decimals>\d+))(?:[EeDdQq](?P<exponent>[-+]?\d{1,3}))?")


def naive_agrees(expected, actual, ulps, absolute, relative):
    """Return whether two texts agree by the definition. The bounds are decimal strings."""
    lines = [[line for line in text.split("\n") if line.strip()] for text in (expected, actual)]
    if len(lines[0]) != len(lines[1]):
        return False
    for line, other_line in zip(*lines, strict=True):
        fields, other_fields = (list(re.finditer(rf"( *)({RUN}|\S)", text)) for text in (line, other_line))
        if len(fields) != len(other_fields):
            return False
        for field, other in zip(fields, other_fields, strict=True):
            # Of the forms that put a scale in doubt, the generated texts have only these.
            in_doubt = any(
                re.match(r"\+\d|E \d| ?\(\d", found.string[found.end() :]) for found in (field, other)
            )
            bounds = Fraction(ulps), Fraction(0 if in_doubt else absolute), Fraction(relative)
            if not (naive_fields_agree(field[2], other[2], *bounds) and keeps_its_place(field, other)):
                return False
    return True


def naive_fields_agree(text, other, ulps, absolute, relative):
    numbers = [ONE_NUMBER.fullmatch(text), ONE_NUMBER.fullmatch(other)]
    if not all(numbers):
        return text == other
    value, other_value = (Fraction(re.sub("[DdQq]", "E", number[0])) for number in numbers)
    if text.lstrip("+-").isdigit() and other.lstrip("+-").isdigit():
        return value == other_value
    last_place = min(int(number["exponent"] or 0) - len(number["decimals"] or "") for number in numbers)
    bound = max(ulps * Fraction(10) ** last_place, absolute, relative * abs(value))
    return abs(value - other_value) <= bound


def keeps_its_place(field, other):
    line = field.string
    word = line[: field.start(2)].split(" ")[-1] + line[field.start(2) :].split(" ")[0]
    if not re.search(r"\d", field[2]) and re.search(r"\d", word):
        return True
    return field[1] == other[1] or bool(set(range(*field.span(2))) & set(range(*other.span(2))))


FORMS = ["9.3f", "12.4E", "g", ".3g", ".17g", "7.1f", "6.0f"]
ODD_FIELDS = [
    "NaN", "nan", "****", "*****", "1?.5", "1.52.5", "1.52.6", "0.1E 01", "0.1E+01", "2.5-3", "2.5E-03",
    "2.5+3", "2.501+3", "1.5D0", "007", "7", "7.", "-0.0", "0", "X1", "X", "*", "(9.5)", "(10.0)", "5/6/77",
    "RUN DATE 5/7/77", "PAGE 1", "PAGE 2", "A B", "AB", "1e5000", "...5", ".5",
]  # fmt: skip


def random_texts(rng, row_count, rate):
    """Return two versions of a printout. About the share `rate` of its fields have a change of some kind."""
    forms = [rng.choice(FORMS) for _ in range(rng.randrange(1, 4))]
    sides = [], []
    for _ in range(row_count):
        lead = rng.choice([" A", " B =", "0", "1", "-", ""])
        lines = [lead, lead]
        for form in forms:
            value = rng.choice([0, 2.5, 100, rng.gauss(0, 1), rng.gauss(0, 1e-4), rng.gauss(0, 1e3)])
            fields = [rng.choice(ODD_FIELDS) if rng.random() < 0.1 else format(value, form)] * 2
            gaps = [rng.choice([" ", " ", "   ", ", "])] * 2
            change = rng.randrange(6) if rng.random() < rate else None
            if change in (0, 1, 2):
                step = rng.choice([1e-7, 1e-4, 1e-3, 0.04])
                fields = [format(value, form), format(rng.choice([value + step, value * (1 + step)]), form)]
            elif change == 3:
                fields = [format(value, form), format(value, rng.choice(FORMS))]
            elif change == 4:
                first = rng.randrange(len(ODD_FIELDS) - 1)
                fields = rng.sample(ODD_FIELDS[first : first + 2], 2)
            elif change == 5:
                gaps[1] += " " * rng.choice([1, 2, 9])
            lines = [line + gap + field for line, gap, field in zip(lines, gaps, fields, strict=True)]
        for side, line in zip(sides, lines, strict=True):
            side += rng.choices([[line], [line, ""], [line, line]], [1, 0.05, rate / 20])[0]
    return "\n".join(sides[0]), "\n".join(sides[1])


def random_bounds(rng):
    return (
        rng.choice(["0", "0", "1", "3"]),
        rng.choice(["0", "1e-3", "0.05"]),
        rng.choice(["0", "1e-3", "0.05"]),
    )


@pytest.mark.parametrize("seed", range(4))
def test_the_verdict_is_that_of_the_definition(seed):
    rng, passes = random.Random(seed), 0
    for _ in range(400):
        texts, bounds = random_texts(rng, rng.randrange(1, 5), 0.3), random_bounds(rng)
        agrees = compare(*texts, Tolerance(*map(float, bounds)), rules=STRICT).agrees
        assert agrees == naive_agrees(*texts, *bounds), (texts, bounds)
        passes += agrees and texts[0] != texts[1]
    assert 40 < passes < 300


@pytest.mark.parametrize("seed", range(2))
def test_the_verdict_in_bulk_is_that_of_the_definition(seed, monkeypatch):
    monkeypatch.setattr(comparing, "MANY_ROWS", 0)
    rng, passes = random.Random(seed), 0
    for _ in range(60):
        texts, bounds = random_texts(rng, 60, 0.015), random_bounds(rng)
        comparison = compare(*texts, Tolerance(*map(float, bounds)), rules=STRICT)
        assert comparison.agrees == naive_agrees(*texts, *bounds), (texts, bounds)
        outcomes = [field.outcome for field in comparison.fields() if field.kind == "number"]
        assert vars(comparison.counts) == {name: outcomes.count(name) for name in vars(comparison.counts)}
        passes += comparison.agrees
    assert 5 < passes < 55


@pytest.mark.parametrize(
    ("expected", "actual"),
    [
        ("A 2.5", "A 2.54"),
        ("A 2.54", "A 2.5"),
        ("drag = 0.0", "drag = 0.0412"),
        ("RUN DATE 5/6/77\nA 1.5", "RUN DATE 5/7/77\nA 1.5"),
        ("TANK     PAGE 1\nA 1.5", "TANK     PAGE 2\nA 1.5"),
        ("1RESULTS\n0SUM 1.5", "1RESULTS\n SUM 1.5"),
        ("A 1?.5 2.5", "A 12.5 2.5"),
        ("A = *****", "A = ******"),
    ],
)
def test_what_the_default_lets_pass_is_a_difference(expected, actual):
    assert compare(expected, actual, Tolerance(relative=1e-6)).agrees
    assert not compare(expected, actual, Tolerance(relative=1e-6), rules=STRICT).agrees


def test_what_the_user_states_applies():
    assert compare("1RESULTS\n0SUM 1.5", "RESULTS\n\nSUM 1.5", asa="expected", rules=STRICT).agrees
    assert compare("ON MAY 1  X", "ON JANUARY 12  X", rules=load_rules(mask=r"\w+ \d+", strict=True)).agrees
    assert compare("A    1", "A         1", rules=Rules(strict=True, columns=False)).agrees
    assert compare("0.1234567\tA", "0.12346\tA", Tolerance(relative=1e-4), rules=STRICT).agrees
    numbers_only = Rules(strict=True, numbers_only=True)
    assert compare("MEAN VALUE = 1.5", "mean 1.50", rules=numbers_only).agrees
    assert not compare("MEAN 1.5", "MEAN 1.5 NaN", rules=numbers_only).agrees


def test_the_rules_file_the_fixture_and_approvaltests_can_be_strict(cli, fanfold_diff, tmp_path):  # noqa: F811
    expected, actual, rules = (tmp_path / name for name in ("expected", "actual", "rules.toml"))
    expected.write_text("A 2.5")
    actual.write_text("A 2.54")
    rules.write_text("strict = true")
    assert [cli("diff", expected, actual, *flags).exit_code for flags in ([], ["--rules", rules])] == [0, 1]
    fanfold_diff(expected, actual)
    with pytest.raises(pytest.fail.Exception, match=r"2\.5 against 2\.54"):
        fanfold_diff(expected, actual, strict=True)
    assert not printout_options(strict=True).comparator.compare(str(actual), str(expected))
