"""A judged figure as two pages that face each other: the report's, and ours."""

from collections.abc import Mapping

from ...golden.cases import BLANK
from ...golden.lines import Key, Parts, ValueSlot
from ..writing.ci_report import Facing, FacingLine
from ..writing.digits import differing_digits
from ..writing.table import DisplayCell
from .judge import JudgedCase, JudgedCell, JudgedLine

ENGINE_NAMES = {"fortran": "FORTRAN", "port": "port", "period": "period", "numpy": "NumPy"}
REPAIRED = "*"
# Each verdict has a sign that follows our value, so that nothing depends on colour.
SIGNS = {
    "exact": (" ", "Computed, and equal in every printed digit."),
    "rounding": ("~", "Computed, and inside a bound that follows from the rounding of the printed inputs."),
    "erratum": ("#", "The report disagrees with itself, and the register of errata says how."),
    "echo": ("<", "An input, printed back. It must match, and is no evidence."),
    "illegible": ("?", "Partly or wholly unreadable. The legible digits must match, and are not counted."),
    "unavailable": (
        "^",
        "It settled an input, and must match; or it needs unprinted data, and is not compared.",
    ),
    "differs": ("!", "It fails the run."),
}


def cell_name(judged: JudgedCell) -> str:
    return f"{judged.cell.row} {judged.cell.column}".removesuffix(" value")


def facing(case: JudgedCase) -> Facing | None:
    lines = [*case.page, *map(JudgedLine, case.tables[0 if case.page else 1 :])]
    if not lines:
        return None
    cells = {judged.cell.key: judged for judged in case.cells}
    notes = dict.fromkeys(f"{judged.verdict}: {judged.cell.why}" for judged in case.cells if judged.cell.why)
    return Facing(("The report", "Ours"), [_line(line, cells) for line in lines], list(notes))


def _line(judged: JudgedLine, cells: Mapping[Key, JudgedCell]) -> FacingLine:
    line, wording = judged.line, judged.wording
    if line.gap:
        return FacingLine("...", remark=line.gap)
    left, right = _pieces(line.parts, cells, False), _pieces(line.ours, cells, True)
    if wording and wording.verdict == "differs":
        text = _ours(wording) or "(no such line)"
        marks = differing_digits(wording.cell.printed, text)[1]
        right = [DisplayCell(text, "differs", marks, _note(wording)), DisplayCell(" !")]
    elif wording:
        right += [
            DisplayCell(" "),
            DisplayCell(SIGNS[wording.verdict][0], wording.verdict, note=_note(wording)),
        ]
    return FacingLine(line.cited.split(",")[0].split("-")[0], left, right)


def _pieces(parts: Parts, cells: Mapping[Key, JudgedCell], ours: bool) -> list[DisplayCell]:
    pieces = []
    for part in parts:
        if not isinstance(part, ValueSlot):
            pieces.append(DisplayCell(part))
            continue
        judged = cells[part.key]
        printed, shown = (text.replace(BLANK, "") for text in (judged.cell.printed, _ours(judged)))
        text, sign = (
            (shown, SIGNS[judged.verdict][0])
            if ours
            else (printed, REPAIRED * (judged.cell.scan is not None))
        )
        marked = ours and judged.verdict in ("rounding", "erratum", "differs")
        marks = differing_digits(printed, shown)[1] if marked else ()
        room = max(len(part.text), len(shown)) + 1
        pieces += [
            DisplayCell(" " * (room - len(text))),
            DisplayCell(text + (sign or " "), judged.verdict, marks, _note(judged)),
        ]
    return pieces


def _ours(judged: JudgedCell) -> str:
    """As the first engine prints it that got the cell's verdict."""
    engine = next(engine for engine, verdict in judged.verdicts.items() if verdict == judged.verdict)
    return judged.shown.get(engine, "")


def _note(judged: JudgedCell) -> str:
    cell = judged.cell
    lines = [f"{cell_name(judged)}: {judged.verdict}. {cell.why}".rstrip()]
    if cell.line:
        lines.append(f"Scan, line {cell.line}: {cell.printed if cell.scan is None else cell.scan}")
    if cell.scan is not None:
        lines.append(f"Read as {cell.printed}: {cell.evidence}")
    if judged.shown:
        lines.append("; ".join(f"{ENGINE_NAMES[engine]} {text}" for engine, text in judged.shown.items()))
    if judged.bound:
        value = next(iter(judged.values.values()))
        lines.append(f"Unrounded {value:.12g}; bound {judged.bound:.2g}, and half a unit of the last digit")
    return "\n".join(lines)
