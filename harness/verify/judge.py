"""Gives each printed value its verdict, within bounds that follow from the rounding of printed inputs."""

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from functools import cached_property, partial
from typing import TypeVar

from ...golden.cases import Cell, GoldenCase, Key, golden_cases
from ..engines.workers import cores, workers
from ..errors import InputError
from ..record import Subject

# From best to worst: where engines disagree about a cell, the worse verdict stands.
VERDICTS = ("exact", "rounding", "erratum", "echo", "illegible", "unavailable", "differs")
MOST_WORKERS = 4  # Each loads NumPy, and a few cases take most of the time.
K = TypeVar("K")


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


def judge_cases(subjects: Sequence[Subject], cases: Sequence[GoldenCase]) -> list[JudgedCase]:
    with workers(min(cores(), len(cases), MOST_WORKERS)) as pool:
        return list(pool.map(partial(judge_case, subjects), cases))


def judge_case(subjects: Sequence[Subject], case: GoldenCase) -> JudgedCase:
    subject = next(subject for subject in subjects if subject.report == case.report)
    outcome: Outcome = getattr(subject.golden, case.recipe.rpartition(":")[2])(case)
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


def rounding_bounds(
    compute: Callable[[list[float]], Mapping[K, float]], inputs: Sequence[float], reach: Sequence[float]
) -> dict[K, float]:
    """How far each result can move when every input may be off by its `reach`.

    The worst case to first order: each input is moved alone, both ways, and the larger effects are added.
    """
    centre = compute(list(inputs))
    bounds = dict.fromkeys(centre, 0.0)
    for index, step in enumerate(reach):
        if not step:
            continue
        up, down = (
            compute([*inputs[:index], inputs[index] + s, *inputs[index + 1 :]]) for s in (step, -step)
        )
        for key, value in centre.items():
            bounds[key] += max(abs(up[key] - value), abs(down[key] - value))
    return bounds


def built_in(subjects: Sequence[Subject], names: Sequence[str]) -> list[GoldenCase]:
    """A name is a case (`REPORT-figure7`), a figure (`figure7`), a report, or the report's command."""
    cases = {case.name: case for case in golden_cases()}
    commands = {subject.report: subject.name for subject in subjects if subject.name in subject.commands}
    also = {
        name: {case.report, case.folder.name, commands.get(case.report, name)} for name, case in cases.items()
    }
    return list(chosen(cases, names, also).values())


def chosen(
    cases: Mapping[str, K], names: Sequence[str], also: Mapping[str, set[str]] | None = None
) -> dict[str, K]:
    wanted = set() if names else set(cases)
    for name in names:
        word = name.lower().replace("/", "-")
        found = {key for key in cases if name == key or word in (also or {}).get(key, ()) or word == key}
        if not found:
            raise InputError(f"there is no golden case or report {name!r}; the cases are {', '.join(cases)}")
        wanted |= found
    return {key: case for key, case in cases.items() if key in wanted}
