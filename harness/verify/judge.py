"""Gives each printed value its verdict, within bounds that follow from the rounding of printed inputs."""

import math
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal, InvalidOperation
from functools import cached_property, partial
from typing import TypeVar

from ...golden.cases import BLANK, Cell, GoldenCase, golden_cases
from ...golden.lines import FigureLine
from ..descriptor import Subject
from ..engines.workers import core_count, worker_pool
from ..errors import InputError
from .recipes import Computed, RecipeOutput, Values, last_place
from .wording import Place, departures, filled, read_out

# From best to worst: where engines disagree about a cell, the worse verdict stands.
VERDICTS = ("exact", "rounding", "erratum", "echo", "illegible", "unavailable", "differs")
MOST_READINGS = 1000  # A bound that allows more is no check of the legible digits.
MOST_WORKERS = 4  # Each loads NumPy, and a few cases take most of the time.
K = TypeVar("K")


@dataclass(frozen=True)
class JudgedCell:
    cell: Cell
    verdict: str
    shown: dict[str, str]  # By engine, to the report's digits.
    verdicts: dict[str, str]
    bound: float = 0.0
    values: dict[str, float | str] = field(default_factory=dict)  # By engine, in full.


@dataclass(frozen=True)
class JudgedLine:
    """`wording` is set where we do not print the line as the report does. It is among the case's cells."""

    line: FigureLine
    wording: JudgedCell | None = None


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
    page: Sequence[JudgedLine] = ()
    tables: Sequence[FigureLine] = ()

    @cached_property
    def counts(self) -> dict[str, int]:
        found = Counter(cell.verdict for cell in self.cells)
        return {verdict: found[verdict] for verdict in VERDICTS}

    @property
    def reproduced(self) -> list[JudgedCell]:
        return [cell for cell in self.cells if cell.verdict in ("exact", "rounding")]

    @property
    def repaired(self) -> int:
        """How many of the reproduced values are our reading of a damaged scan."""
        return sum(judged.cell.scan is not None for judged in self.reproduced)

    @property
    def lines_held(self) -> int:
        return sum(bool(judged.line.parts) and not judged.wording for judged in self.page)

    @property
    def passed(self) -> bool:
        return self.engines_agree is not False and not self.counts["differs"]


def judge_cases(subjects: Sequence[Subject], cases: Sequence[GoldenCase]) -> list[JudgedCase]:
    with worker_pool(min(core_count(), len(cases), MOST_WORKERS)) as pool:
        return list(pool.map(partial(judge_case, subjects), cases))


def judge_case(subjects: Sequence[Subject], case: GoldenCase) -> JudgedCase:
    subject = next(subject for subject in subjects if subject.report == case.report)
    outcome: RecipeOutput = getattr(subject.golden, case.recipe)(case)
    return judge_outcome(case, outcome)


def judge_outcome(case: GoldenCase, outcome: RecipeOutput) -> JudgedCase:
    cells = [judge_cell(cell, outcome.engines) for cell in case.cells()]
    page = _judge_page(case, cells, outcome)
    cells += [line.wording for line in page if line.wording]
    return JudgedCase(
        case.name, case.report, case.title, case.why, cells, list(outcome.engines), outcome.engines_agree,
        page=page, tables=case.tables(),
    )  # fmt: skip


def _judge_page(case: GoldenCase, cells: Sequence[JudgedCell], outcome: RecipeOutput) -> list[JudgedLine]:
    page = case.page()
    if not page:
        return []
    printed = {judged.cell.key: judged.cell.printed.replace(BLANK, "") for judged in cells}
    found: dict[str, dict[Place, str]] = {}
    values = {}
    for engine in outcome.engines:
        values[engine] = printed | {
            judged.cell.key: judged.shown[engine].replace(BLANK, "")
            for judged in cells
            if engine in judged.shown
        }
        # Engines mostly print alike, and one comparison then does for all.
        alike = [
            e for e in found if (values[e], outcome.sheets[e]) == (values[engine], outcome.sheets[engine])
        ]
        found[engine] = found[alike[0]] if alike else departures(page, values[engine], outcome.sheets[engine])
    wrong = {place for places in found.values() for place in places}

    def judged(place: Place) -> JudgedLine:
        line = FigureLine() if place.extra else page[place.at]
        text = filled(line.parts, printed)
        if place not in wrong and filled(line.ours, printed) == text:
            first = next(iter(values))
            return JudgedLine(replace(line, ours=read_out(line.ours, values[first], outcome.sheets[first])))
        if place.extra:
            last = next((before.cited for before in reversed(page[: place.at]) if before.cited), "")
            name = f"our line after {last}" if last else "our line at the top"
            name += f", {-place.extra} from the next" * (place.extra < -1)
        else:
            name = f"line {line.cited}"
        shown = {engine: found[engine].get(place, filled(line.ours, values[engine])) for engine in found}
        verdicts = {engine: "differs" if place in found[engine] else "exact" for engine in found}
        if place in wrong:
            return JudgedLine(
                line, JudgedCell(Cell(name, "wording", text, line=line.cited), "differs", shown, verdicts)
            )
        cell = Cell(name, "wording", text, "erratum", case.settings["exchanged"], line=line.cited)
        return JudgedLine(line, JudgedCell(cell, "erratum", shown, dict.fromkeys(found, "erratum")))

    return [judged(place) for place in sorted({*wrong, *map(Place, range(len(page)))})]


def judge_cell(cell: Cell, engines: Mapping[str, Values]) -> JudgedCell:
    found = {engine: computed for engine, values in engines.items() if (computed := values.get(cell.key))}
    shown = {engine: _spell(computed, cell.printed) for engine, computed in found.items()}
    verdicts = {engine: _verdict(cell, found.get(engine), shown.get(engine, "")) for engine in engines}
    bound = max((computed.bound for computed in found.values()), default=0.0)
    values = {engine: computed.value for engine, computed in found.items()}
    return JudgedCell(cell, max(verdicts.values(), key=VERDICTS.index), shown, verdicts, bound, values)


def _verdict(cell: Cell, computed: Computed | None, shown: str) -> str:
    """Only `unavailable` excuses a cell from the comparison. The other marks say how agreement counts."""
    if cell.mark == "unavailable":
        return cell.mark
    if computed is None:
        return "differs"
    agreement = _agreement(cell.printed, computed, shown)
    if cell.mark == "erratum":
        # A cell that agrees is no erratum, so the mark cannot hide anything that is right.
        return "erratum" if agreement == "differs" else "differs"
    if cell.mark == "echo":
        return "echo" if agreement == "exact" else "differs"
    if agreement == "differs":
        return agreement
    if cell.mark == "settled":
        return "unavailable"
    return "illegible" if cell.mark or "?" in cell.printed else agreement


def _agreement(printed: str, computed: Computed, shown: str) -> str:
    if not printed.strip("?"):
        return "exact"
    number = _number(printed.replace("?", "0"))
    if number is None or isinstance(computed.value, str):
        return "exact" if shown == printed else "differs"
    unit = last_place(printed)
    if (ours := _number(shown)) is not None and last_place(shown) == unit and _reads_as(printed, ours):
        return "exact"
    if not (0 < computed.bound < math.inf and math.isfinite(computed.value)):
        return "differs"
    reach = computed.bound + unit / 2
    low, high = math.ceil((computed.value - reach) / unit), math.floor((computed.value + reach) / unit)
    if "?" not in printed:
        return "rounding" if abs(computed.value - float(number)) <= reach else "differs"
    near = (Decimal(k).scaleb(round(math.log10(unit))) for k in range(low, high + 1)[:MOST_READINGS])
    return "rounding" if any(_reads_as(printed, value) for value in near) else "differs"


def _reads_as(printed: str, number: Decimal) -> bool:
    """Whether some digits in place of the ? give this number."""
    if "?" not in printed:
        return Decimal(printed) == number
    mantissa, _, exponent = printed.partition("E")
    digits = mantissa.lstrip("-").replace(".", "")
    units = abs(number).scaleb(len(mantissa.partition(".")[2]) - int(exponent or 0))
    same_sign = number == 0 or (number < 0) == printed.startswith("-")
    return same_sign and bool(re.fullmatch(digits.replace("?", "."), f"{units:0{len(digits)}.0f}"))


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
    if isinstance(value, str) or _number(printed.replace("?", "0")) is None or not math.isfinite(value):
        return str(value)
    mantissa, exponent, _ = printed.upper().partition("E")
    decimals = len(mantissa.partition(".")[2])
    text = f"{value:z.{decimals}{'E' if exponent else 'f'}}"
    if mantissa.lstrip("+-").startswith(".") and text.lstrip("-").startswith("0."):
        return text.replace("0.", ".", 1)
    return text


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
