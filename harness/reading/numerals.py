"""Numbers as people spell them: decimal commas, thousands separators, Unicode minus.

A column is its cells joined by NUL, so that one search covers it.
"""

import re
from collections.abc import Collection, Iterable
from decimal import Decimal
from typing import Literal

_MINUS = "\u2212\u2012\u2013\u2010\u2011\uff0d"
_SPACES = " \xa0\u202f\u2009'\u2019"
_SAME = str.maketrans(dict.fromkeys(_MINUS, "-") | dict.fromkeys(_SPACES, " ") | dict.fromkeys("EDd", "e"))
_FULL_WIDTH = {ord(character) + 0xFEE0: character for character in "0123456789+-.,"}
LONGEST = 100
_SIGN = f"[-+{_MINUS}]?"

_PLAIN = re.compile(r"[-+]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:e[-+]?[0-9]{1,3})?")
_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}([., ])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]*)?")
# 2E3 is a likely name, so an exponent needs its sign. 1.000 may be a thousand, unless all are written so.
_WHOLE = re.compile(
    r"[-+]?[0-9]{1,18}(?:[.,]0{0,2}|[.,]0{4,30})?|[-+]?[0-9](?:[.,][0-9]{0,30})?[eE]\+0?[01]?[0-9]"
)
_THREE_ZEROS = re.compile(r"[-+]?[0-9]{1,18}[.,]000")


def _whole_cell(pattern: str) -> dict[str, re.Pattern[str]]:
    """A search for such a cell, for each mark. In the pattern M is that mark and O is the other."""
    return {
        mark: re.compile(
            rf"\0({_SIGN}(?:{pattern.replace('M', f'[{mark}]').replace('O', f'[{other}]')}))(?=\0)"
        )
        for mark, other in (",.", ".,")
    }


_LEAD = "[1-9][0-9]{0,2}"
_DOUBTFUL = _whole_cell(_LEAD + "M[0-9]{3}")
_SHOWS_DECIMAL = _whole_cell(
    rf"(?!{_LEAD}M[0-9]{{3}}\0)(?:[0-9]*|{_LEAD}(?:(?:O|[{_SPACES}])[0-9]{{3}})+)M[0-9]+(?:[eEdD]{_SIGN}[0-9]+)?"
)
_SHOWS_THOUSANDS = _whole_cell(_LEAD + "(?:M[0-9]{3})+(?:M[0-9]{3}|O[0-9]+)")
_BARE_INTEGER = re.compile(rf"\0{_SIGN}{_LEAD}\0")


def narrow(column: str) -> str:
    """The column with ASCII for the minus sign and for East Asian full-width digits."""
    column = column.replace("\u2212", "-")
    return column if column.isascii() else column.translate(_FULL_WIDTH)


def plain(cell: str, thousands: str = "") -> str | None:
    """The number as `float` and `Decimal` take it, or None. `thousands` holds the marks known to group."""
    if len(cell) > LONGEST:
        return None
    cell = cell.translate(_SAME)
    is_plain = _PLAIN.fullmatch(cell)
    if (found := _GROUPED.fullmatch(cell)) and (found[1] in thousands or not is_plain):
        return cell.replace(found[1], "").replace(",", ".")
    return cell.replace(",", ".") if is_plain else None


def whole_numbers(cells: Collection[str]) -> dict[str, int] | None:
    """The value of each cell, if every one is a whole number."""
    narrowed = {cell: narrow(cell) for cell in cells}
    if not any(all(map(form.fullmatch, narrowed.values())) for form in (_WHOLE, _THREE_ZEROS)):
        return None
    values = {cell: Decimal(text.replace(",", ".")) for cell, text in narrowed.items()}
    whole = {cell: int(value) for cell, value in values.items()}
    return whole if whole == values else None


def doubtful(column: str) -> dict[str, str]:
    """For each mark, the first cell such as 1,234 or 1.234 that can be read in two ways."""
    return {mark: cell for mark in ",." if (cell := _find(_DOUBTFUL, mark, column))}


def meaning(
    mark: str, column: str, table: Iterable[str], separator: str
) -> Literal["decimal", "assumed decimal", "thousands", "unknown"]:
    """What the mark in a doubtful cell is, by its own column, then the others, then the separator."""
    other = "," if mark == "." else "."
    as_decimal = _find(_SHOWS_DECIMAL, mark, column)
    if _find(_SHOWS_THOUSANDS, mark, column):
        # In a workbook, 1.234 may be a true number among cells of text.
        return "unknown" if as_decimal or (mark == "." and not separator) else "thousands"
    if as_decimal:
        return "decimal"
    if _find(_SHOWS_DECIMAL, other, column):
        return "unknown"
    if mark == "." and separator in (",", ""):
        return "decimal"
    if shown := {m for cells in table for m in ",." if _find(_SHOWS_DECIMAL, m, narrow(cells))}:
        return "decimal" if shown == {mark} else "unknown"
    # 987 above 1.234 is just what thousands look like.
    mixed = _BARE_INTEGER.search(f"\0{column}\0")
    if mark == ".":
        return "unknown" if separator == ";" and mixed else "decimal"
    return "assumed decimal" if separator == ";" and not mixed else "unknown"


def _find(patterns: dict[str, re.Pattern[str]], mark: str, column: str) -> str | None:
    found = patterns[mark].search(f"\0{column}\0") if mark in column else None
    return found[1] if found else None
