"""Gives a printed value its verdict, within a bound that follows from the rounding of printed inputs.

In a printed value, `?` stands for a digit that cannot be read in the scan.
"""

import math
import re
from collections.abc import Mapping
from decimal import Decimal, InvalidOperation

from ...golden.cases import Cell
from .judged import VERDICTS, JudgedCell
from .recipes import Computed, Values, last_place

MAX_CANDIDATES = 1000  # A bound that allows more printed values than this is no check of the legible digits.


def judge_cell(cell: Cell, engines: Mapping[str, Values]) -> JudgedCell:
    """Compare a printed value with each engine's value for it. The worst of their verdicts is the cell's."""
    computed = {engine: values[cell.key] for engine, values in engines.items() if cell.key in values}
    shown = {engine: _format_like(result, cell.printed) for engine, result in computed.items()}
    verdicts = {engine: _verdict(cell, computed.get(engine), shown.get(engine, "")) for engine in engines}
    return JudgedCell(
        cell,
        verdict=max(verdicts.values(), key=VERDICTS.index),
        shown=shown,
        verdicts=verdicts,
        bound=max((result.bound for result in computed.values()), default=0.0),
        values={engine: result.value for engine, result in computed.items()},
    )


def _verdict(cell: Cell, computed: Computed | None, shown: str) -> str:
    """Return one engine's verdict on a cell, taking account of the mark that case.toml gives the cell.

    `computed` is None if the engine has no value, and `shown` is its value in the report's digits.
    Only the mark `unavailable` excuses a cell from the comparison. The others say how agreement counts.
    """
    if cell.mark == "unavailable":
        return cell.mark
    if computed is None:
        return "differs"
    agreement = _agreement(cell.printed, computed, shown)
    if cell.mark == "erratum":
        # A cell that agrees is no erratum, so the mark cannot hide anything that is right.
        return "erratum" if agreement == "differs" else "differs"
    if cell.mark == "echo":
        # The cell is an input that the program prints back, so rounding excuses nothing.
        return "echo" if agreement == "exact" else "differs"
    if agreement == "differs":
        return agreement
    if cell.mark == "settled":
        # The cell was used to work out an input, so its agreement is no evidence.
        return "unavailable"
    if cell.mark or "?" in cell.printed:
        return "illegible"
    return agreement


def _agreement(printed: str, computed: Computed, shown: str) -> str:
    """Return how well a computed value agrees with a printed one: `exact`, `rounding` or `differs`.

    `shown` is the computed value as text. The agreement is `exact` if that has the same legible digits as
    `printed`, and `rounding` if the value is within its bound. So against `.125`, the value 0.1254 is
    `exact`, and 0.1264 is `rounding` if its bound is 0.001.
    """
    if not printed.strip("?"):
        return "exact"  # Nothing is legible, so nothing can differ.
    if not _is_number(printed) or isinstance(computed.value, str):
        return "exact" if shown == printed else "differs"
    ours = _parse_number(shown)
    if ours is not None and last_place(shown) == last_place(printed) and _can_read_as(printed, ours):
        return "exact"
    return "rounding" if _is_within_bound(printed, computed.value, computed.bound) else "differs"


def _is_within_bound(printed: str, value: float, bound: float) -> bool:
    """Return whether some number within `bound` of `value` rounds to the printed number.

    A bound that is zero or not finite allows nothing. If `printed` has illegible digits (`?`), the numbers
    that could have been printed are tried in turn.
    """
    if not (0 < bound < math.inf and math.isfinite(value)):
        return False
    unit = last_place(printed)
    limit = bound + unit / 2
    if "?" not in printed:
        return abs(value - float(Decimal(printed))) <= limit
    # The candidates are counted in units of the last printed digit.
    lowest = math.ceil((value - limit) / unit)
    highest = math.floor((value + limit) / unit)
    candidates = range(lowest, highest + 1)[:MAX_CANDIDATES]
    exponent = round(math.log10(unit))
    return any(_can_read_as(printed, Decimal(units).scaleb(exponent)) for units in candidates)


def _can_read_as(printed: str, number: Decimal) -> bool:
    """Return whether some digits in place of each `?` make the printed text this number.

    For example, `1.2?5` can be read as 1.275, but not as 1.276 or -1.275.
    """
    if "?" not in printed:
        return Decimal(printed) == number
    if number != 0 and (number < 0) != printed.startswith("-"):
        return False
    mantissa, _, exponent = printed.partition("E")
    _, _, decimals = mantissa.partition(".")
    printed_digits = mantissa.lstrip("-").replace(".", "")
    units_of_last_digit = abs(number).scaleb(len(decimals) - int(exponent or 0))
    our_digits = f"{units_of_last_digit:0{len(printed_digits)}.0f}"
    return bool(re.fullmatch(printed_digits.replace("?", "."), our_digits))


def _is_number(printed: str) -> bool:
    """Return whether a printed value is a number, in which `?` may stand for illegible digits."""
    return _parse_number(printed.replace("?", "0")) is not None


def _parse_number(text: str) -> Decimal | None:
    """Return the number in the text, or None if it is not a finite number."""
    try:
        number = Decimal(text)
    except InvalidOperation:
        return None
    return number if number.is_finite() else None


def _format_like(computed: Computed, printed: str) -> str:
    """Return a computed value as text, in the form of the printed one: 0.1254 beside `.130` gives `.125`.

    If the engine printed the value itself, return that text.
    """
    if computed.text is not None:
        return computed.text
    value = computed.value
    if isinstance(value, str) or not _is_number(printed) or not math.isfinite(value):
        return str(value)
    mantissa, has_exponent, _ = printed.upper().partition("E")
    _, _, decimals = mantissa.partition(".")
    notation = "E" if has_exponent else "f"
    text = f"{value:z.{len(decimals)}{notation}}"
    omits_leading_zero = mantissa.lstrip("+-").startswith(".")
    if omits_leading_zero and text.lstrip("-").startswith("0."):
        return text.replace("0.", ".", 1)
    return text
