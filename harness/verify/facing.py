"""Lays out a judged figure as two pages side by side: the report's, and ours."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from ...golden.cases import BLANK
from ...golden.lines import Key, Parts, ValueSlot
from ...port.wording import short_list
from ..writing.ci_report import Facing, FacingLine
from ..writing.digits import Span, differing_digits
from ..writing.table import DisplayCell
from .judged import JudgedCase, JudgedCell, JudgedLine

ENGINE_NAMES = {"fortran": "FORTRAN", "port": "port", "period": "period", "numpy": "NumPy"}
REPAIRED = "*"  # Follows a value of the report that is our reading of a damaged scan.
GAP_MARGIN = "..."  # Stands in the margin where the figure leaves out a part of the printout.
INEXACT_VERDICTS = ("rounding", "erratum", "differs")  # Our digits are not the report's.


class VerdictLegend(NamedTuple):
    """The sign that follows our value, so that nothing depends on colour, and what the verdict means."""

    sign: str
    meaning: str


LEGENDS = {
    "exact": VerdictLegend(" ", "We computed the value, and every printed digit is the same."),
    "rounding": VerdictLegend(
        "~", "We computed the value, and it differs by no more than rounding explains."
    ),
    "erratum": VerdictLegend("#", "The report disagrees with itself; `fanfold explain` lists how."),
    "echo": VerdictLegend("<", "An input that is printed back. It must match, but proves nothing."),
    "illegible": VerdictLegend("?", "Some or all digits cannot be read. The legible ones must match."),
    "unavailable": VerdictLegend(
        "^",
        "No evidence: either we used the value to work out an input, and it must match, "
        "or it needs data that the report does not print, and is not compared.",
    ),
    "differs": VerdictLegend("!", "Our value is not the printed one, so the verification fails."),
}


def cell_name(judged: JudgedCell) -> str:
    """Return a cell's row and column as one name. A value that is in no table is named by its row alone."""
    return f"{judged.cell.row} {judged.cell.column}".removesuffix(" value")


def mark_reasons(cells: Iterable[JudgedCell]) -> list[str]:
    """Return the reasons that case.toml gives for marking these cells, each with a verdict and cell names."""
    names_by_reason: dict[tuple[str, str], list[str]] = {}
    for judged in cells:
        if judged.cell.why:
            names_by_reason.setdefault((judged.verdict, judged.cell.why), []).append(cell_name(judged))
    return [f"{verdict} ({short_list(names, 2)}): {why}" for (verdict, why), names in names_by_reason.items()]


def facing_pages(case: JudgedCase) -> Facing | None:
    """Return the report's figure or the user's printout beside ours, or None if the case has neither."""
    if case.own:
        return case.facing
    # The tables start with a blank line, which is needed only to separate them from a page.
    table_lines = case.tables if case.page else case.tables[1:]
    lines = [*case.page, *map(JudgedLine, table_lines)]
    if not lines:
        return None
    cells = {judged.cell.key: judged for judged in case.cells}
    facing_lines = [_facing_line(line, cells) for line in lines]
    return Facing(("The report", "Ours"), facing_lines, mark_reasons(case.cells))


def _facing_line(judged: JudgedLine, cells: Mapping[Key, JudgedCell]) -> FacingLine:
    """Return a line of the report beside ours, with its first line number in the scan as the margin."""
    line, wording = judged.line, judged.wording
    if line.gap:
        return FacingLine(GAP_MARGIN, remark=line.gap)
    left = _display_cells(line.parts, cells, our_side=False)
    right = _display_cells(line.ours, cells, our_side=True)
    if wording and wording.verdict == "differs":
        text = _our_text(wording) or "(no such line)"
        _, marks = differing_digits(wording.cell.printed, text)
        right = [DisplayCell(text, "differs", marks, _tooltip(wording)), DisplayCell(" !")]
    elif wording:
        sign = LEGENDS[wording.verdict].sign
        right += [DisplayCell(" "), DisplayCell(sign, wording.verdict, note=_tooltip(wording))]
    first_scan_line = line.cited.split(",")[0].split("-")[0]  # A citation looks like 1205-1206,1208.
    return FacingLine(first_scan_line, left, right)


def _display_cells(parts: Parts, cells: Mapping[Key, JudgedCell], our_side: bool) -> list[DisplayCell]:
    """Return the text and the values of a line, for the report's page or for ours."""
    pieces = []
    for part in parts:
        if isinstance(part, ValueSlot):
            pieces += _display_value(part, cells[part.key], our_side)
        else:
            pieces.append(DisplayCell(part))
    return pieces


def _display_value(slot: ValueSlot, judged: JudgedCell, our_side: bool) -> list[DisplayCell]:
    """Return the padding of a value, and then the value with its sign, for the report's page or for ours.

    The value gets the same width on both pages, so that their columns line up.
    """
    printed = judged.cell.printed.replace(BLANK, "")
    ours = _our_text(judged).replace(BLANK, "")
    marks: Sequence[Span] = ()
    if our_side:
        text = ours
        sign = LEGENDS[judged.verdict].sign
        if judged.verdict in INEXACT_VERDICTS:
            _, marks = differing_digits(printed, ours)
    else:
        text = printed
        sign = " " if judged.cell.scan is None else REPAIRED
    width = max(len(slot.text), len(ours)) + 1
    padding = DisplayCell(" " * (width - len(text)))
    return [padding, DisplayCell(text + sign, judged.verdict, marks, _tooltip(judged))]


def _our_text(judged: JudgedCell) -> str:
    """Return our text for a cell. If the engines' verdicts differ, it is from the first with the worst."""
    engine = next(engine for engine, verdict in judged.verdicts.items() if verdict == judged.verdict)
    return judged.shown.get(engine, "")


def _tooltip(judged: JudgedCell) -> str:
    """Return the note on a cell in the HTML report: its verdict, scan text, engines' values and bound."""
    cell = judged.cell
    lines = [f"{cell_name(judged)}: {judged.verdict}. {cell.why}".rstrip()]
    if cell.line:
        scan_text = cell.printed if cell.scan is None else cell.scan
        lines.append(f"Scan, line {cell.line}: {scan_text}")
    if cell.scan is not None:
        lines.append(f"Read as {cell.printed}: {cell.evidence}")
    if judged.shown:
        lines.append("; ".join(f"{ENGINE_NAMES[engine]} {text}" for engine, text in judged.shown.items()))
    if judged.bound:
        value = next(iter(judged.values.values()))
        lines.append(f"Unrounded {value:.12g}; bound {judged.bound:.2g}, and half a unit of the last digit")
    return "\n".join(lines)
