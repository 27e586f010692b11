"""The verdicts as sentences, as JSON and as a CI report."""

from collections.abc import Sequence

from ...golden.cases import REPORTS
from ...legacy_fortran import loader
from .. import __version__
from ..engines.build import compiler, explain_disagreement
from ..results import Json, envelope
from ..writing import ci_report
from ..writing.digits import differing_digits
from ..writing.table import DisplayCell, DisplayTable
from .facing import ENGINE_NAMES, REPAIRED, SIGNS, cell_name, facing
from .judge import VERDICTS, JudgedCase, JudgedCell


def group(case: JudgedCase) -> str:
    return "Your cases" if case.own else REPORTS[case.report]


def kinds(cases: Sequence[JudgedCase]) -> dict[str, list[JudgedCase]]:
    """The programs' cases are counted apart: the other methods' tables have ten times as many values."""
    found: dict[str, list[JudgedCase]] = {}
    for case in cases:
        kind = "Your cases" if case.own else "Programs" if "port" in case.engines else "Other methods"
        found.setdefault(kind, []).append(case)
    return found


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def evidence(cases: Sequence[JudgedCase]) -> str:
    """What these cases reproduce, and what that rests on."""
    reproduced = [judged for case in cases for judged in case.reproduced]
    text = f"{counted(len(reproduced), 'computed value')} reproduced"
    if not reproduced:
        text = "no computed value reproduced"
    elif not any(case.own for case in cases):
        text += f", {sum(case.repaired for case in cases):,} of them on repaired readings"
        whole = sum(judged.cell.printed.lstrip("-").isdigit() for judged in reproduced)
        text += f"; {whole:,} are whole numbers" * (2 * whole > len(reproduced))
    held = sum(case.lines_held for case in cases)
    return text + f"; {counted(held, 'line')} worded as printed" * bool(held)


def arithmetic_differences(case: JudgedCase) -> list[JudgedCell]:
    return [
        cell
        for cell in case.cells
        if "period" in case.engines and cell.shown.get("period") != cell.shown.get("port")
    ]


def conclusions(cases: Sequence[JudgedCase]) -> list[str]:
    """What the engines and the arithmetics did, and last the verdict."""
    lines = []
    programs = [case for case in cases if "port" in case.engines]
    if programs and not loader.available():
        lines.append(
            "The FORTRAN did not run: it is not built. Install gfortran, then install fanfold again."
        )
    elif split := [case.name for case in programs if case.engines_agree is False]:
        lines.append(f"The FORTRAN and the port DISAGREE in {', '.join(split)}.")
        lines.append(explain_disagreement(next(iter(loader.BLOCKS))))  # The programs are built alike.
    elif programs:
        lines.append("The FORTRAN and the port agree in every byte and bit.")
    if any("period" in case.engines for case in cases):
        moved = [(case, cell) for case in cases for cell in arithmetic_differences(case)]
        lines.append(f"Cells that period arithmetic prints otherwise: {len(moved) or 'none'}.")
        lines += [
            f"  {case.name}, {cell_name(cell)}: {cell.shown.get('port')} in IEEE, "
            f"{cell.shown.get('period')} in period arithmetic"
            for case, cell in moved
        ]
    lines += [f"{kind}: {evidence(members)}." for kind, members in kinds(cases).items()]
    faults = []
    if differing := sum(case.counts["differs"] for case in cases):
        faults.append(f"{differing:,} {'differs' if differing == 1 else 'differ'} from the print")
    if parted := sum(case.engines_agree is False for case in cases):
        faults.append(f"the engines disagree in {counted(parted, 'case')}")
    if faults:
        return [*lines, f"Failed: {', and '.join(faults)}."]
    return [*lines, "Passed: nothing that was compared differs from the print."]


def as_json(cases: Sequence[JudgedCase]) -> Json:
    return envelope("verify", {"values": "as each report prints them"}) | {
        "passed": all(case.passed for case in cases),
        "fortran": loader.available(),
        "compiler": compiler(),
        "cases": [
            {
                "name": case.name,
                "report": case.report,
                "title": case.title,
                "cells": case.counts,
                "repaired": case.repaired,
                "lines": case.lines_held,
                "engines_agree": case.engines_agree,
                "arithmetics_differ": [cell_name(cell) for cell in arithmetic_differences(case)],
                "values": [_cell_json(cell) for cell in case.cells],
            }
            for case in cases
        ],
    }


def _cell_json(judged: JudgedCell) -> Json:
    cell = judged.cell
    known = {"bound": judged.bound, "why": cell.why, "scan": cell.scan, "evidence": cell.evidence}
    known["scan_line"] = cell.line
    return {
        "row": cell.row,
        "column": cell.column,
        "verdict": judged.verdict,
        "printed": cell.printed,
        "computed": judged.shown,
    } | {key: value for key, value in known.items() if value}


def as_report(cases: Sequence[JudgedCase]) -> ci_report.CiReport:
    *lines, verdict = conclusions(cases)
    built = compiler()
    made = f"Made by fanfold {__version__}"
    made += f", with FORTRAN built by {built['name']} {built['version']}." if built else "."
    if any(case.own for case in cases):
        return ci_report.CiReport("fanfold verify", [verdict, *lines, made], list(map(_item, cases)))
    lines += [
        f"{made} Line numbers are those of the reports' OCR text. Our readings of it are model-labelled.",
        "Point at a number, or tap it, to see its scan text, reading, bound and each engine's value. Wording "
        "and order are compared. Spacing is not, since the scan has lost it, so both pages are spaced alike.",
    ]
    key: list[list[DisplayCell | str]] = [
        [sign, DisplayCell(name, name), text] for name, (sign, text) in SIGNS.items()
    ]
    key.append(
        [REPAIRED, "repaired", "The scan is damaged here, and the report's value is our reading of it."]
    )
    front = [
        ("Cases", _overview(cases)),
        ("Key", DisplayTable(("sign", "verdict", "meaning"), key)),
    ]
    return ci_report.CiReport("fanfold verify", [verdict, *lines], list(map(_item, cases)), front)


def _overview(cases: Sequence[JudgedCase]) -> DisplayTable:
    rows = [
        [
            DisplayCell(case.name, "passed" if case.passed else "failed"),
            *(DisplayCell(f"{n:,}", verdict) if n else "-" for verdict, n in case.counts.items()),
            *(f"{n:,}" if n else "-" for n in (case.repaired, case.lines_held)),
        ]
        for case in cases
    ]
    return DisplayTable(("case", *VERDICTS, "matches on repairs", "lines held"), rows)


def _item(case: JudgedCase) -> ci_report.CiItem:
    counts = ", ".join(f"{count:,} {verdict}" for verdict, count in case.counts.items() if count)
    split = " The FORTRAN and the port disagree." * (case.engines_agree is False)
    rows: list[list[DisplayCell | str]] = []
    for judged in sorted(case.cells, key=lambda cell: cell.verdict != "differs"):
        cell = judged.cell
        shown = [judged.shown.get(engine, "") for engine in case.engines]
        row: list[DisplayCell | str] = [
            cell_name(judged),
            cell.printed,
            *(DisplayCell(text, marks=differing_digits(cell.printed, text)[1]) for text in shown),
            DisplayCell(judged.verdict, judged.verdict),
        ]
        bound = f"{judged.bound:.2g}" * bool(judged.bound)
        rows.append(row if case.own else [*row, bound, cell.line, cell.scan or "", cell.evidence])
    headings = ["cell", "report", *(ENGINE_NAMES[engine] for engine in case.engines), "verdict"]
    headings += [] if case.own else ["bound", "line", "damaged scan", "read by"]
    status: ci_report.Status = "passed" if case.passed else "failed"
    message = f"{case.title}: {counts}.{split}\n{case.why}"
    return ci_report.CiItem(
        group(case), case.name, status, message, DisplayTable(headings, rows), facing(case)
    )
