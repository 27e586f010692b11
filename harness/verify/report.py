"""The verdicts as sentences, as JSON and as a CI report."""

from collections.abc import Sequence

from ...golden.cases import REPORTS
from ...legacy_fortran import loader
from ..writing import ci_report
from ..writing.digits import differing_digits
from ..writing.results import Json, envelope
from .judge import VERDICTS, JudgedCase, JudgedCell

HEADINGS = {"fortran": "FORTRAN", "port": "port", "period": "period", "numpy": "NumPy"}


def group(case: JudgedCase) -> str:
    return "Your cases" if case.own else REPORTS[case.report]


def cell_name(judged: JudgedCell) -> str:
    return f"{judged.cell.row} {judged.cell.column}".removesuffix(" value")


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
    total = {verdict: sum(case.counts[verdict] for case in cases) for verdict in VERDICTS}
    reproduced = f"{total['exact'] + total['rounding']:,} computed cells are reproduced"
    if all(case.passed for case in cases):
        return [*lines, f"Passed: {reproduced}, and none differs."]
    return [*lines, f"Failed: {total['differs']:,} differ; {reproduced}."]


def as_json(cases: Sequence[JudgedCase]) -> Json:
    return envelope("verify", {"values": "as each report prints them"}) | {
        "passed": all(case.passed for case in cases),
        "fortran": loader.available(),
        "cases": [
            {
                "name": case.name,
                "report": case.report,
                "title": case.title,
                "cells": case.counts,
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
    return {
        "row": cell.row,
        "column": cell.column,
        "verdict": judged.verdict,
        "printed": cell.printed,
        "computed": judged.shown,
    } | {key: value for key, value in known.items() if value}


def as_report(cases: Sequence[JudgedCase]) -> ci_report.Report:
    return ci_report.Report("fanfold verify", conclusions(cases), [_item(case) for case in cases])


def _item(case: JudgedCase) -> ci_report.Item:
    counts = ", ".join(f"{count:,} {verdict}" for verdict, count in case.counts.items() if count)
    split = " The FORTRAN and the port disagree." * (case.engines_agree is False)
    rows: list[list[ci_report.Cell | str]] = []
    for judged in sorted(case.cells, key=lambda cell: cell.verdict != "differs"):
        cell = judged.cell
        scan = f"The scan has {cell.scan} ({cell.evidence})." if cell.scan is not None else ""
        shown = [judged.shown.get(engine, "") for engine in case.engines]
        rows.append(
            [
                cell_name(judged),
                ci_report.Cell(cell.printed, note=scan),
                *(ci_report.Cell(text, marks=differing_digits(cell.printed, text)[1]) for text in shown),
                ci_report.Cell(judged.verdict, judged.verdict, note=cell.why),
            ]
        )
    table = ci_report.Table(
        ("cell", "report", *(HEADINGS[engine] for engine in case.engines), "verdict"), rows
    )
    status: ci_report.Status = "passed" if case.passed else "failed"
    return ci_report.Item(
        group(case), case.name, status, f"{case.title}: {counts}.{split}\n{case.why}", table
    )
