"""Turn a method's findings into the warnings of a result, which are saved with the result."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from ..results import Json, ReportWarning, warning

if TYPE_CHECKING:
    from ...port.diagnostics.findings import Finding
    from ..engines.run import ProgramRun
    from ..reading.tables import Table


def table_warning(finding: "Finding", table: "Table", *path: str | int) -> ReportWarning:
    """Return a finding as a warning that names the table's file and rows.

    `path` leads through the result to what the warning is about. By default that is the inputs.
    """
    message = f"{table.places(finding.rows)}: {finding.message}"
    return warning(finding.kind, message, *(path or ["inputs"]))


def with_corrections(run: "ProgramRun", errata: Iterable[int]) -> "ProgramRun":
    """Return the same run with these errata corrected too. It uses the port, as the engines agree."""
    settings = replace(run.settings, corrected=run.settings.corrected.union(errata))
    return replace(run, settings=settings, engine="port", film=False)


def without_findings(notices: Iterable[str], findings: Iterable["Finding"]) -> list[str]:
    """Return a method's notices without those that only repeat its findings for users of the Python API."""
    repeats = {finding.message for finding in findings}
    return [notice for notice in notices if notice not in repeats]


def with_warnings(result: Json, warnings: list[ReportWarning], findings: Iterable["Finding"] = ()) -> Json:
    """Return the result with its warnings. Each is also added to the notices, and so reaches standard error.

    The warnings name files and rows. They replace the plain notices of the `findings` that they came from.
    """
    notices = without_findings(result["notices"], findings)
    notices += [stored["message"] for stored in warnings]
    return result | {"notices": notices, "warnings": warnings}
