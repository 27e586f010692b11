"""Test that the position of a mark counts in plots and tables of flags, and that a new layout does not."""

import random

import pytest

from fanfold.harness.diff import compare as comparing
from fanfold.harness.diff.compare import compare
from fanfold.harness.diff.model import Tolerance
from fanfold.harness.diff.rules import Rules

WIDTH = 41


def plot(curves, frame, label, indent=" "):
    """Return a line-printer plot. `curves` has the column of each row's point, by symbol."""
    lines = ["RESPONSE AGAINST TIME", f"{'':{len(label(0))}} -1.0{'0.0':>19}{'1.0':>19}"]
    for row, columns in enumerate(zip(*curves.values(), strict=True)):
        cells = [" "] * WIDTH
        for column in frame:
            cells[column] = "I"
        for symbol, column in zip(curves, columns, strict=True):
            cells[column] = symbol
        lines.append(f"{label(row)} {''.join(cells)}".rstrip())
    return "\n".join(indent + line for line in lines)


def random_plot(rng):
    """Return the curves, the frame and the labels of a plot of some common kind."""
    frame = rng.choice([(), (0,), (0, WIDTH - 1), (0, WIDTH // 2, WIDTH - 1)])
    label = rng.choice([lambda row: f"{row / 10:7.2f}", lambda row: f"{row:4d}", lambda row: f"{row:11.4E}"])
    # An equals sign that follows a letter may be taken for an assignment, so the two share no plot.
    symbols = rng.sample(rng.choice(["*+XOA.#0_", "*+.#="]), rng.randrange(1, 4))
    free_columns = [column for column in range(2, WIDTH - 2, 2) if column not in frame]
    points = [rng.sample(free_columns, len(symbols)) for _ in range(12)]
    return dict(zip(symbols, map(list, zip(*points, strict=True)), strict=True)), frame, label


@pytest.mark.parametrize("seed", range(4))
def test_any_point_of_a_plot_that_moves_is_a_difference(seed):
    rng = random.Random(seed)
    for _ in range(30):
        curves, frame, label = random_plot(rng)
        expected = plot(curves, frame, label)
        indent = rng.choice([" ", " ", "", "     "])
        assert compare(expected, plot(curves, frame, label, indent)).agrees, expected
        points, row = curves[rng.choice(list(curves))], rng.randrange(12)
        points[row] = min(WIDTH - 2, max(1, points[row] + rng.choice([-9, -4, -1, 1, 2, 7])))
        actual = plot(curves, frame, label, indent)
        moved = plot(curves, frame, label) != expected
        assert compare(expected, actual, Tolerance(relative=0.1)).agrees != moved, f"{expected}\n{actual}"
        assert compare(expected, plot(curves, frame, label), rules=Rules(strict=True)).agrees != moved


@pytest.mark.parametrize("frame", [(), (0,), (0, WIDTH - 1)])
@pytest.mark.parametrize("label", [lambda row: "", lambda row: f"{row / 10:7.2f}"])
@pytest.mark.parametrize("columns", [[9] * 12, list(range(3, 27, 2))])
@pytest.mark.parametrize("step", [1, 6])
def test_every_point_of_a_curve_that_shifts_is_reported(frame, label, columns, step):
    shifted = [column + step for column in columns]
    comparison = compare(plot({"*": columns}, frame, label), plot({"*": shifted}, frame, label))
    assert [
        (found.expected.text, found.actual.column - found.expected.column) for found in comparison.differences
    ] == [("*", step)] * 12


def test_a_plot_may_have_labels_in_another_format_but_its_points_must_stay():
    columns = list(range(3, 27, 2))
    expected = plot({"*": columns}, (0, WIDTH - 1), lambda row: f"{row / 10:7.2f}")
    for first_column, agrees in ((3, True), (5, False)):
        actual = plot({"*": [first_column, *columns[1:]]}, (0, WIDTH - 1), lambda row: f"{row / 10:12.4f}")
        assert compare(expected, actual).agrees == agrees


def test_a_long_plot_gives_the_same_differences_in_bulk(monkeypatch):
    rng = random.Random(5)
    texts = [plot({"*": [rng.randrange(1, 40) for _ in range(150)]}, (0, 40), "{:5d}".format) for _ in "ea"]
    one_by_one = compare(*texts)
    monkeypatch.setattr(comparing, "MANY_ROWS", 0)
    assert list(compare(*texts).differences) == list(one_by_one.differences) != []


def flags(mark, places, width=11):
    """Return a table in which each row has the mark under one of two headings."""
    lines = [f" MEMBER     LOAD{'YIELDED':>{width}}{'BUCKLED':>{width}}"]
    for member, place in enumerate(places, 11):
        lines.append(f"{member:7d}{member * 2.5:9.2f}{mark:>{width * place - 2}}")
    return "\n".join(lines)


@pytest.mark.parametrize("mark", ["X", "*", "YES", "XX", "FAIL", "T", "<--"])
@pytest.mark.parametrize("width", [11, 16])
@pytest.mark.parametrize(("before", "after"), [([1], [2]), ([1, 2, 1], [1, 1, 1]), ([1] * 30, [2] * 30)])
def test_a_mark_must_stay_under_its_heading_though_the_widths_may_change(mark, width, before, after):
    assert compare(flags(mark, before), flags(mark, before, width)).agrees
    comparison = compare(flags(mark, before), flags(mark, after, width))
    assert {found.note for found in comparison.differences} == {"in another column"}
    assert compare(flags(mark, before), flags(mark, after, width), rules=Rules(columns=False)).agrees


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (" LENGTH   1.5   M", " LENGTH   1.5 M"),
        ("    X     Y     Z\n  1.5   2.5   3.5", "X Y Z\n1.5 2.5 3.5"),
        ("    X     Y\n  1.5   2.5", "       X        Y\n     1.5      2.5"),
        ("  1    G    1.5\n  2    G    2.5", "  1  G    1.5\n  2  G    2.5"),
        (" 11    42.5     *\n 12    17.5     *", "11 42.5 *\n12 17.5 *"),
        ("      R E S U L T S\n A = 1.5", "  R E S U L T S\n A = 1.5"),
        ("     *** DONE ***\n A = 1.5", " ***  DONE  ***\n A = 1.5"),
        (" A =   -  1.5", " A = - 1.5"),
        (" I    =    5\n NU  =  2\n ALPHA  =  3\n L   =   T", " I = 5\n NU = 2\n ALPHA = 3\n L = T"),
        (" I    =  5\n L   =  T\n NAME   =", " I  =    5\n L  =   T\n NAME     ="),
        (" |  X    =  1.5  |", " |  X  =    1.5  |"),
        (" | A  |  1.5 |", " | A    |    1.5 |"),
        (" |  1 |  2 |\n |  3 |  4 |", " |    1 |    2 |\n |    3 |    4 |"),
        (" |  1 |  2 |\n |  3 |  4 |", " | 1  | 2  |\n | 3  | 4  |"),
        (" C A S E    E C H O\n A = 1.5", " C A S E      E C H O\n A = 1.5"),
        (
            " WIDTH (B)     6     6\n DEPTH   6\n SPAN        6",
            " WIDTH (B)      6      6\n DEPTH    6\n SPAN         6",
        ),
        (" MODES  . . . .    4\n STEPS   . . .    5", " MODES    . . . .    4\n STEPS     . . .    5"),
        (" NAME   :  1.5", " NAME     :  1.5"),
        ("  1  0  0  1\n  0  1  0  0\n  0  0  1  1", "   1   0   0   1\n   0   1   0   0\n   0   0   1   1"),
        (" ****  *****\n *   *     *\n ****  *****", " **** *****\n * * *\n **** *****"),
    ],
)
def test_a_new_layout_moves_no_mark(first, second):
    assert compare(first, second).agrees
    assert compare(second, first).agrees


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("I    AB    I", "I      AB  I"),
        ("I    *0    I", "I      *0  I"),
        ("I    1     I", "I      1   I"),
        ("I*", "I    *"),
        ("I    =     I", "I      =   I"),
        ("I=", "I    ="),
        ("     =       0.52", "        =    0.52"),
        ("|*       |", "|    *   |"),
        (":   *   :", ":     * :"),
        ("I     ****", "I      ****"),
        ("+     o    o", "+     o     o"),
        ("     *       0.52", "        *    0.52"),
    ],
)
def test_a_point_counts_in_a_plot_of_only_two_rows(first, second):
    rest = "\n 0.2 I  *\n     +---------------"
    assert not compare(f" 0.1 {first}{rest}", f" 0.1 {second}{rest}").agrees
    assert not compare(f" 0.1 {second}{rest}", f" 0.1 {first}{rest}").agrees


@pytest.mark.parametrize("label", ["", " 10-20 ", " NORTH I"])
def test_the_length_of_a_bar_counts(label):
    first, second = ("\n".join(label + "*" * length for length in (4, middle, 7)) for middle in (12, 13))
    assert not compare(first, second).agrees
