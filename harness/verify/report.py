"""Writes the verdicts of `verify` as JSON, and as a report for HTML and JUnit."""

from collections.abc import Sequence

from ..engines.build import compiler
from ..results import Compiler, Json, envelope
from ..verdict.documents import verdict_json
from ..verdict.model import Verdict
from ..writing import ci_report
from ..writing.digits import differing_digits
from ..writing.provenance import HashedFile, hashed_file, quoted_file
from ..writing.table import DisplayCell, DisplayTable
from .conclusions import arithmetic_differences, group_title, summary_sentences, why_fortran_is_unusable
from .facing import ENGINE_NAMES, LEGENDS, REPAIRED, cell_name, facing_pages
from .judged import VERDICTS, JudgedCase, JudgedCell
from .quoting import worst_differences


def as_json(cases: Sequence[JudgedCase], verdict: Verdict) -> Json:
    """Return the output of `verify --json`. `verdict` is that of all the cases."""
    return envelope("verify", {"values": "as each report prints them"}) | {
        "passed": verdict.passed,
        **verdict_json(verdict),
        "fortran": why_fortran_is_unusable(cases) is None,
        "compiler": compiler(),
        "cases": [_case_json(case) for case in cases],
    }


def _case_json(case: JudgedCase) -> Json:
    """Return the JSON object of a case, with its counts and all its values."""
    return {
        "name": case.name,
        "report": case.report,
        "title": case.title,
        **verdict_json(case.verdict),
        "cells": case.counts,
        "repaired": case.repaired,
        "lines": case.matching_lines,
        "engines_agree": case.engines_agree,
        "arithmetics_differ": [cell_name(cell) for cell in arithmetic_differences(case)],
        "values": [_cell_json(cell) for cell in case.cells],
    }


def _cell_json(judged: JudgedCell) -> Json:
    """Return the JSON object of a printed value. Optional keys are left out if they are empty or zero."""
    cell = judged.cell
    required = {
        "row": cell.row,
        "column": cell.column,
        "verdict": judged.verdict,
        "printed": cell.printed,
        "computed": judged.shown,
    }
    optional = {
        "bound": judged.bound,
        "why": cell.why,
        "scan": cell.scan,
        "evidence": cell.evidence,
        "scan_line": cell.line,
    }
    return {**required, **{key: value for key, value in optional.items() if value}}


def input_files(cases: Sequence[JudgedCase]) -> list[HashedFile]:
    """Return the record of each file of the cases. A user's settings and rules are quoted in full."""
    records = []
    for case in cases:
        for role, path in case.files:
            if not case.own:  # It is named golden/REPORT/FIGURE/FILE, wherever fanfold is installed.
                records.append(hashed_file(role, path, "/".join(["golden", *path.parts[-3:]])))
            elif role in ("settings", "rules"):
                records.append(quoted_file(role, path))
            else:
                records.append(hashed_file(role, path))
    return records


def compiler_used(cases: Sequence[JudgedCase]) -> Compiler | None:
    """Return the compiler that built the FORTRAN, or None if no case was run on the FORTRAN."""
    return compiler() if any(case.engines_agree is not None for case in cases) else None


def as_report(cases: Sequence[JudgedCase], verdict: Verdict) -> ci_report.CiReport:
    """Return the report that `--html` and `--junit` write."""
    lines = [verdict.headline, *summary_sentences(cases, verdict)]
    if not any(case.own for case in cases):
        lines += [
            "Line numbers are those of the reports' OCR text. Our readings of it are model-labelled.",
            "Wording and order are compared. Spacing is not, since the scan has lost it, so both pages are "
            "spaced alike.",
        ]
    items = [_case_item(case) for case in cases]
    overviews = [("Cases", _overview_table(cases))]
    return ci_report.CiReport("fanfold verify", lines, items, overviews, key=_legend_table())


def _legend_table() -> DisplayTable:
    """Return the table that explains the sign after each value."""
    rows: list[list[DisplayCell | str]] = [
        [legend.sign, DisplayCell(verdict, verdict), legend.meaning] for verdict, legend in LEGENDS.items()
    ]
    rows.append(
        [REPAIRED, "repaired", "The scan is damaged here, and the report's value is our reading of it."]
    )
    return DisplayTable(("sign", "verdict", "meaning"), rows)


def _overview_table(cases: Sequence[JudgedCase]) -> DisplayTable:
    """Return a table with a row of counts for each case. A count of zero is shown as a dash."""
    rows = []
    for case in cases:
        status = "passed" if case.passed else "failed"
        row: list[DisplayCell | str] = [case.name, DisplayCell(status, status)]
        for verdict, count in case.counts.items():
            row.append(DisplayCell(f"{count:,}", verdict) if count else "-")
        for count in (case.repaired, case.matching_lines):
            row.append(f"{count:,}" if count else "-")
        rows.append(row)
    return DisplayTable(
        ("case", "status", *VERDICTS, "reproduced, where the scan is damaged", "lines matched"), rows
    )


def _case_item(case: JudgedCase) -> ci_report.CiItem:
    """Return a case's section of the report: its status, its counts, its values and its two pages."""
    counts = ", ".join(f"{count:,} {verdict}" for verdict, count in case.counts.items() if count)
    headline = f"{case.title}: {counts}."
    if case.engines_agree is False:
        headline += " The FORTRAN and the port disagree."
    status: ci_report.Status = "passed" if case.passed else "failed"
    message = "\n".join([headline, case.why, *case.verdict.disclosures, *case.verdict.notice_sentences])
    facing = facing_pages(case)
    differences = worst_differences(facing) if facing and not case.passed else []
    return ci_report.CiItem(
        group_title(case), case.name, status, message, _values_table(case), facing, differences
    )


def _values_table(case: JudgedCase) -> DisplayTable | None:
    """Return a table of a case's printed values beside each engine's, with those that differ first.

    A user's case has no scan, and so has no columns for the bound and the scan's text. It may have
    thousands of values, so those that agree in every digit are left to its facing pages.
    """
    cells = case.listed_cells
    if case.own:
        cells = [judged for judged in cells if judged.verdict not in ("exact", "echo")]
    headings = [
        "cell",
        "yours" if case.own else "report",
        *(ENGINE_NAMES[engine] for engine in case.engines),
        "verdict",
    ]
    if not case.own:
        headings += ["bound", "line", "damaged scan", "read by"]
    rows = []
    for judged in sorted(cells, key=lambda judged: judged.verdict != "differs"):
        cell = judged.cell
        row: list[DisplayCell | str] = [cell_name(judged), cell.printed]
        for engine in case.engines:
            shown = judged.shown.get(engine, "")
            _, marks = differing_digits(cell.printed, shown)
            row.append(DisplayCell(shown, marks=marks))
        row.append(DisplayCell(judged.verdict, judged.verdict))
        if not case.own:
            bound = f"{judged.bound:.2g}" if judged.bound else ""
            row += [bound, cell.line, cell.scan or "", cell.evidence]
        rows.append(row)
    return DisplayTable(headings, rows) if rows else None
