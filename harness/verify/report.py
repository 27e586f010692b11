"""Writes the verdicts of `verify` as JSON, and as a report for HTML and JUnit."""

from collections.abc import Sequence

from .. import __version__
from ..engines.build import compiler
from ..engines.running import has_fortran
from ..results import Json, envelope
from ..verdict.documents import verdict_json
from ..writing import ci_report
from ..writing.digits import differing_digits
from ..writing.table import DisplayCell, DisplayTable
from .conclusions import arithmetic_differences, final_verdict, group_title, summary_sentences
from .facing import ENGINE_NAMES, LEGENDS, REPAIRED, cell_name, facing_pages
from .judged import VERDICTS, JudgedCase, JudgedCell, overall_verdict


def as_json(cases: Sequence[JudgedCase]) -> Json:
    """Return the output of `verify --json`."""
    verdict = overall_verdict(cases)
    return envelope("verify", {"values": "as each report prints them"}) | {
        "passed": verdict.passed,
        **verdict_json(verdict),
        "fortran": has_fortran(),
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


def as_report(cases: Sequence[JudgedCase]) -> ci_report.CiReport:
    """Return the report that `--html` and `--junit` write.

    The reports' own cases also get an overview, a key to the signs, and notes on the scans.
    """
    lines = [final_verdict(cases), *summary_sentences(cases)]
    items = [_case_item(case) for case in cases]
    if any(case.own for case in cases):
        return ci_report.CiReport("fanfold verify", [*lines, _made_by()], items)
    lines += [
        f"{_made_by()} Line numbers are those of the reports' OCR text. "
        "Our readings of it are model-labelled.",
        "Point at a number, or tap it, to see its scan text, reading, bound and each engine's value. Wording "
        "and order are compared. Spacing is not, since the scan has lost it, so both pages are spaced alike.",
    ]
    opening_tables = [("Cases", _overview_table(cases)), ("Key", _legend_table())]
    return ci_report.CiReport("fanfold verify", lines, items, opening_tables)


def _made_by() -> str:
    """Return a sentence that names fanfold's version, and the FORTRAN compiler if there was one."""
    built_by = compiler()
    if not built_by:
        return f"Made by fanfold {__version__}."
    return f"Made by fanfold {__version__}, with FORTRAN built by {built_by['name']} {built_by['version']}."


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
        row: list[DisplayCell | str] = [DisplayCell(case.name, "passed" if case.passed else "failed")]
        for verdict, count in case.counts.items():
            row.append(DisplayCell(f"{count:,}", verdict) if count else "-")
        for count in (case.repaired, case.matching_lines):
            row.append(f"{count:,}" if count else "-")
        rows.append(row)
    return DisplayTable(("case", *VERDICTS, "matches on repairs", "lines held"), rows)


def _case_item(case: JudgedCase) -> ci_report.CiItem:
    """Return a case's section of the report: its status, its counts, its values and its two pages."""
    counts = ", ".join(f"{count:,} {verdict}" for verdict, count in case.counts.items() if count)
    headline = f"{case.title}: {counts}."
    if case.engines_agree is False:
        headline += " The FORTRAN and the port disagree."
    status: ci_report.Status = "passed" if case.passed else "failed"
    message = "\n".join([headline, case.why, *case.verdict.disclosures])
    return ci_report.CiItem(
        group_title(case), case.name, status, message, _values_table(case), facing_pages(case)
    )


def _values_table(case: JudgedCase) -> DisplayTable:
    """Return a table of a case's printed values beside each engine's, with those that differ first.

    A user's case has no scan, and so has no columns for the bound and the scan's text.
    """
    headings = ["cell", "report", *(ENGINE_NAMES[engine] for engine in case.engines), "verdict"]
    if not case.own:
        headings += ["bound", "line", "damaged scan", "read by"]
    rows = []
    for judged in sorted(case.cells, key=lambda judged: judged.verdict != "differs"):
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
    return DisplayTable(headings, rows)
