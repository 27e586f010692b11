"""Gives each printed value its verdict."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from functools import cached_property
from importlib import import_module

from ...golden.cases import Cell, GoldenCase, Key
from ..engines.workers import cores, workers

# From best to worst: where engines disagree about a cell, the worse verdict stands.
VERDICTS = ("exact", "rounding", "erratum", "echo", "illegible", "unavailable", "differs")
MOST_WORKERS = 4  # Each loads NumPy, and a few cases take most of the time.


@dataclass(frozen=True)
class Computed:
    """An engine's value for one cell, in the unit that the report prints.

    `bound` is how far the rounding of the report's printed inputs can move the value. `text` is the
    engine's own spelling, where it prints one.
    """

    value: float | str
    bound: float = 0.0
    text: str | None = None


Values = Mapping[Key, Computed]


@dataclass(frozen=True)
class Outcome:
    """What a recipe returns: each engine's values, and whether FORTRAN and port agree bit for bit."""

    engines: Mapping[str, Values]
    engines_agree: bool | None = None


@dataclass(frozen=True)
class JudgedCell:
    cell: Cell
    verdict: str
    shown: dict[str, str]  # By engine, to the report's digits.
    verdicts: dict[str, str]
    bound: float = 0.0


@dataclass(frozen=True)
class JudgedCase:
    name: str
    report: str
    title: str
    why: str
    cells: list[JudgedCell]
    engines: list[str]
    engines_agree: bool | None
    own: bool = False  # A user's, and not one of the reports'.

    @cached_property
    def counts(self) -> dict[str, int]:
        found = Counter(cell.verdict for cell in self.cells)
        return {verdict: found[verdict] for verdict in VERDICTS}

    @property
    def passed(self) -> bool:
        return self.engines_agree is not False and not self.counts["differs"]


def judge_cases(cases: Sequence[GoldenCase]) -> list[JudgedCase]:
    with workers(min(cores(), len(cases), MOST_WORKERS)) as pool:
        return list(pool.map(judge_case, cases))


def judge_case(case: GoldenCase) -> JudgedCase:
    module, _, function = case.recipe.partition(":")
    outcome: Outcome = getattr(
        import_module(f"fanfold.harness.{module.replace('nos53', 'grids')}.golden"), function
    )(case)
    cells = [judge_cell(cell, outcome.engines) for cell in case.cells()]
    return JudgedCase(
        case.name, case.report, case.title, case.why, cells, list(outcome.engines), outcome.engines_agree
    )


def judge_cell(cell: Cell, engines: Mapping[str, Values]) -> JudgedCell:
    if cell.mark == "unavailable":
        return JudgedCell(cell, cell.mark, {}, {})
    found = {engine: values.get(cell.key) for engine, values in engines.items()}
    shown = {engine: _spell(computed, cell.printed) for engine, computed in found.items() if computed}
    if cell.mark == "illegible":
        return JudgedCell(cell, cell.mark, shown, {})
    verdicts = {engine: _verdict(cell, computed, shown.get(engine, "")) for engine, computed in found.items()}
    bound = max((computed.bound for computed in found.values() if computed), default=0.0)
    return JudgedCell(cell, max(verdicts.values(), key=VERDICTS.index), shown, verdicts, bound)


def _verdict(cell: Cell, computed: Computed | None, shown: str) -> str:
    if computed is None:
        return "differs"
    agreement = _agreement(cell.printed, computed, shown)
    if cell.mark == "erratum":
        # A cell that agrees is no erratum, so the mark cannot hide anything that is right.
        return "erratum" if agreement == "differs" else "differs"
    if cell.mark == "echo":
        return "echo" if agreement == "exact" else "differs"
    return agreement


def _agreement(printed: str, computed: Computed, shown: str) -> str:
    number = _number(printed)
    if number is None or isinstance(computed.value, str):
        return "exact" if shown == printed else "differs"
    if _number(shown) == number:
        return "exact"
    reach = computed.bound + last_place(printed) / 2
    return "rounding" if computed.bound and abs(computed.value - float(number)) <= reach else "differs"


def last_place(printed: str) -> float:
    """The value of one unit in a printed number's last digit."""
    return 10.0 ** int(Decimal(printed).as_tuple().exponent)


def _number(text: str) -> Decimal | None:
    try:
        number = Decimal(text)
    except InvalidOperation:
        return None
    return number if number.is_finite() else None


def _spell(computed: Computed, printed: str) -> str:
    """The value to as many digits as the report prints, and spelled like it."""
    value = computed.value
    if computed.text is not None:
        return computed.text
    if isinstance(value, str) or _number(printed) is None or not math.isfinite(value):
        return str(value)
    mantissa, exponent, _ = printed.upper().partition("E")
    decimals = len(mantissa.partition(".")[2])
    text = f"{value:z.{decimals}{'E' if exponent else 'f'}}"
    if mantissa.lstrip("+-").startswith(".") and text.lstrip("-").startswith("0."):
        return text.replace("0.", ".", 1)
    return text
