"""Gives each line of a printout in a report its verdict on wording and order."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...golden.cases import BLANK, Cell, GoldenCase
from ...golden.lines import FigureLine, Key
from .judged import WORDING_COLUMN, JudgedCell, JudgedLine
from .recipes import RecipeOutput
from .wording import PagePosition, fill_illegible_digits, line_text, wording_differences


@dataclass(frozen=True)
class _EnginePage:
    """One engine's version of a report's page."""

    values: dict[Key, str]  # The text of each value: the engine's, or the report's if the engine has none.
    printout: Sequence[str]
    differences: dict[PagePosition, str]  # What the engine prints where its wording is not the report's.


def judge_page(case: GoldenCase, cells: Sequence[JudgedCell], output: RecipeOutput) -> list[JudgedLine]:
    """Return the judged lines of a case's page, with any lines that only we print in their places.

    `cells` are the case's judged values. A figure that is not a printout has no page, and gives no lines.
    """
    page = case.page()
    if not page:
        return []
    printed = {judged.cell.key: judged.cell.printed.replace(BLANK, "") for judged in cells}
    engines: dict[str, _EnginePage] = {}
    for engine in output.engines:
        values = dict(printed)
        for judged in cells:
            if engine in judged.shown:
                values[judged.cell.key] = judged.shown[engine].replace(BLANK, "")
        engines[engine] = _compare_page(page, values, output.sheets[engine], list(engines.values()))

    positions = {PagePosition(index) for index in range(len(page))}
    for engine_page in engines.values():
        positions.update(engine_page.differences)
    return [
        _judge_line(case, page, position, printed, engines)
        for position in sorted(positions, key=PagePosition.reading_order)
    ]


def _compare_page(
    page: Sequence[FigureLine], values: dict[Key, str], printout: Sequence[str], earlier: list[_EnginePage]
) -> _EnginePage:
    """Compare the wording of one engine's printout with the report's page.

    Engines mostly print alike, so the comparison of an `earlier` engine is reused if it had the same input.
    """
    for other in earlier:
        if other.values == values and other.printout == printout:
            return other
    return _EnginePage(values, printout, wording_differences(page, values, printout))


def _judge_line(
    case: GoldenCase,
    page: Sequence[FigureLine],
    position: PagePosition,
    printed: dict[Key, str],
    engines: dict[str, _EnginePage],
) -> JudgedLine:
    """Judge the wording of the line at one position of the page. `printed` has the report's values.

    The line `differs` if any engine words it otherwise. It is an `erratum` if the page itself says that our
    programs print two of its parts in the opposite order. Any other line needs no verdict.
    """
    line = FigureLine() if position.lines_above else page[position.line_index]
    report_text = line_text(line.parts, printed)
    differs = any(position in engine.differences for engine in engines.values())
    has_exchanged_parts = line_text(line.ours, printed) != report_text
    if not differs and not has_exchanged_parts:
        first = next(iter(engines.values()))
        return JudgedLine(replace(line, ours=fill_illegible_digits(line.ours, first.values, first.printout)))

    cell = Cell(_line_name(page, position), WORDING_COLUMN, report_text, line=line.cited)
    shown = {
        name: engine.differences.get(position, line_text(line.ours, engine.values))
        for name, engine in engines.items()
    }
    if differs:
        verdicts = {
            name: "differs" if position in engine.differences else "exact" for name, engine in engines.items()
        }
        return JudgedLine(line, JudgedCell(cell, "differs", shown, verdicts))
    cell = replace(cell, mark="erratum", why=case.settings["exchanged"])
    return JudgedLine(line, JudgedCell(cell, "erratum", shown, dict.fromkeys(engines, "erratum")))


def _line_name(page: Sequence[FigureLine], position: PagePosition) -> str:
    """Return the name of a position on the page, such as "line 1212" or "our line after 1212".

    The number is that of the line in the report's scan.
    """
    if not position.lines_above:
        return f"line {page[position.line_index].cited}"
    citations = [line.cited for line in page[: position.line_index] if line.cited]
    name = f"our line after {citations[-1]}" if citations else "our line at the top"
    if position.lines_above > 1:
        name += f", {position.lines_above} from the next"
    return name
