"""Reads numbers as people write them: decimal commas, thousands separators, Unicode minus signs.

A "mark" is a point or a comma. A column is passed as its cells joined by NUL, so that one search covers it.
"""

import re
from collections.abc import Collection, Iterable
from decimal import Decimal
from typing import Literal

_MINUS = "\u2212\u2012\u2013\u2010\u2011\uff0d"
_SPACES = " \xa0\u202f\u2009'\u2019"
_TO_ASCII = str.maketrans(
    dict.fromkeys(_MINUS, "-") | dict.fromkeys(_SPACES, " ") | dict.fromkeys("EDd", "e")
)
_FULL_WIDTH = {ord(character) + 0xFEE0: character for character in "0123456789+-.,"}
LONGEST_NUMBER = 100  # In characters.
_SIGN = f"[-+{_MINUS}]?"

_PLAIN = re.compile(r"[-+]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:e[-+]?[0-9]{1,3})?")
_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}([., ])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]*)?")
# 2E3 is a likely name, so an exponent needs its sign. 1.000 may be a thousand, unless all are written so.
_INTEGER = re.compile(
    r"[-+]?[0-9]{1,18}(?:[.,]0{0,2}|[.,]0{4,30})?|[-+]?[0-9](?:[.,][0-9]{0,30})?[eE]\+0?[01]?[0-9]"
)
_THREE_ZEROS = re.compile(r"[-+]?[0-9]{1,18}[.,]000")


def _cell_patterns(template: str) -> dict[str, re.Pattern[str]]:
    """Return, for each mark, a pattern that finds a cell of the given form in a column.

    In the template, M stands for that mark and O for the other one.
    """
    patterns = {}
    for mark, other_mark in (",.", ".,"):
        number = template.replace("M", f"[{mark}]").replace("O", f"[{other_mark}]")
        patterns[mark] = re.compile(rf"\0({_SIGN}(?:{number}))(?=\0)")
    return patterns


_FIRST_GROUP = "[1-9][0-9]{0,2}"
_AMBIGUOUS = _cell_patterns(_FIRST_GROUP + "M[0-9]{3}")
_SHOWS_DECIMAL = _cell_patterns(
    rf"(?!{_FIRST_GROUP}M[0-9]{{3}}\0)(?:[0-9]*|{_FIRST_GROUP}(?:(?:O|[{_SPACES}])[0-9]{{3}})+)M[0-9]+(?:[eEdD]{_SIGN}[0-9]+)?"
)
_SHOWS_THOUSANDS = _cell_patterns(_FIRST_GROUP + "(?:M[0-9]{3})+(?:M[0-9]{3}|O[0-9]+)")
_BARE_INTEGER = re.compile(rf"\0{_SIGN}{_FIRST_GROUP}\0")


def with_ascii_digits(column: str) -> str:
    """Return the column with ASCII in place of the minus sign and of East Asian full-width digits."""
    column = column.replace("\u2212", "-")
    return column if column.isascii() else column.translate(_FULL_WIDTH)


def plain_number(cell: str, thousands_marks: str = "") -> str | None:
    """Return the cell in the form that `float` and `Decimal` read, or None if it is not a number.

    `thousands_marks` has the marks that are known to separate thousands in this column. With "," the cell
    `1,234` gives `1234`; without it, `1.234`.
    """
    if len(cell) > LONGEST_NUMBER:
        return None
    cell = cell.translate(_TO_ASCII)
    is_plain = _PLAIN.fullmatch(cell)
    if grouped := _GROUPED.fullmatch(cell):
        separator = grouped[1]
        if separator in thousands_marks or not is_plain:
            return cell.replace(separator, "").replace(",", ".")
    return cell.replace(",", ".") if is_plain else None


def integer_values(cells: Collection[str]) -> dict[str, int] | None:
    """Return the integer that each cell stands for, or None unless every cell is an integer."""
    texts = {cell: with_ascii_digits(cell) for cell in cells}
    if not (all(map(_INTEGER.fullmatch, texts.values())) or all(map(_THREE_ZEROS.fullmatch, texts.values()))):
        return None
    values = {cell: Decimal(text.replace(",", ".")) for cell, text in texts.items()}
    integers = {cell: int(value) for cell, value in values.items()}
    return integers if integers == values else None


def ambiguous_cells(column: str) -> dict[str, str]:
    """Return, for each mark, the first cell such as 1,234 in which it could mean decimals or thousands."""
    return {mark: cell for mark in ",." if (cell := _first_cell(_AMBIGUOUS, mark, column))}


def role_of_mark(
    mark: str, column: str, all_columns: Iterable[str], separator: str
) -> Literal["decimal", "assumed decimal", "thousands", "unknown"]:
    """Return what the mark means in a column's ambiguous cells, such as the comma in 1,234.

    The evidence is, in this order: the column's other cells, the table's other columns, and the
    `separator` between the table's cells, which is empty for a workbook.
    """
    other_mark = "," if mark == "." else "."
    used_as_decimal = _first_cell(_SHOWS_DECIMAL, mark, column)
    if _first_cell(_SHOWS_THOUSANDS, mark, column):
        # In a workbook, 1.234 may be a true number among cells of text.
        may_be_stored_number = mark == "." and not separator
        return "unknown" if used_as_decimal or may_be_stored_number else "thousands"
    if used_as_decimal:
        return "decimal"
    if _first_cell(_SHOWS_DECIMAL, other_mark, column):
        return "unknown"
    if mark == "." and separator in (",", ""):
        return "decimal"
    if decimal_marks := _decimal_marks(all_columns):
        return "decimal" if decimal_marks == {mark} else "unknown"
    # 987 above 1.234 is just what thousands look like.
    has_small_integers = _BARE_INTEGER.search(f"\0{column}\0")
    if mark == ".":
        return "unknown" if separator == ";" and has_small_integers else "decimal"
    return "assumed decimal" if separator == ";" and not has_small_integers else "unknown"


def _decimal_marks(columns: Iterable[str]) -> set[str]:
    """Return the marks that some cell of these columns clearly uses before its decimals."""
    return {
        mark
        for column in map(with_ascii_digits, columns)
        for mark in ",."
        if _first_cell(_SHOWS_DECIMAL, mark, column)
    }


def _first_cell(patterns: dict[str, re.Pattern[str]], mark: str, column: str) -> str | None:
    """Return the first cell of the column that matches the pattern for this mark."""
    if mark not in column:
        return None
    match = patterns[mark].search(f"\0{column}\0")
    return match[1] if match else None
