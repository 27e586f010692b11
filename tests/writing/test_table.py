"""The layout of tables as text and as HTML, and the wording of counts."""

import io

import pytest
from rich.console import Console

from fanfold.harness.writing.columns import Columns
from fanfold.harness.writing.plurals import counted
from fanfold.harness.writing.table import aligned_lines


def rendered(table, width):
    file = io.StringIO()
    Console(file=file, width=width).print(table)
    return [line for line in file.getvalue().splitlines() if line.strip("─")]


def test_columns_are_aligned_and_a_row_may_be_short():
    rows = [["point", "x", "note"], ["7", "1.25", "a"], ["12"]]
    assert aligned_lines(rows, "<><") == ["point     x  note", "7      1.25  a", "12"]


def test_a_wide_character_takes_two_columns():
    table = Columns("T", {"name": ["\u70b9", "ab"], "x": ["1", "22"]})
    assert rendered(table, 80) == ["T", "name   x", "\u70b9     1", "ab    22"]


def test_columns_that_do_not_fit_continue_below_with_the_names():
    table = Columns("T", {"name": ["a"], "x": ["1.000"], "y": ["2.000"]})
    assert rendered(table, 18) == ["T", "name      x      y", "a     1.000  2.000"]
    first_block = ["T", "name      x", "a     1.000"]
    assert rendered(table, 17) == [*first_block, "T, continued", "name      y", "a     2.000"]


@pytest.mark.parametrize(
    ("count", "commas", "text"),
    [(0, True, "0 rows"), (1, True, "1 row"), (1200, True, "1,200 rows"), (1200, False, "1200 rows")],
)
def test_a_count_has_its_noun(count, commas, text):
    assert counted(count, "row", commas=commas) == text
