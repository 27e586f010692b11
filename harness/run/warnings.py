"""From a method's findings to a result's warnings, which go wherever the result goes."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from ..results import Json, ReportWarning, warning

if TYPE_CHECKING:
    from ...port.diagnostics.findings import Finding
    from ..engines.run import ProgramRun
    from ..reading.tables import Table


def table_warning(finding: "Finding", table: "Table", *path: str | int) -> ReportWarning:
    """With the file and the rows that it is about."""
    return warning(finding.kind, f"{table.places(finding.rows)}: {finding.message}", *(path or ["inputs"]))


def with_corrections(run: "ProgramRun", errata: Iterable[int]) -> "ProgramRun":
    """The same run with these errata mended too. The port serves, since both engines give the same."""
    settings = replace(run.settings, corrected=run.settings.corrected.union(errata))
    return replace(run, settings=settings, engine="port", film=False)


def with_warnings(result: Json, warnings: list[ReportWarning], told: Iterable["Finding"] = ()) -> Json:
    """Each is a notice too, and so reaches standard error. It replaces the bare notice of its finding."""
    bare = {finding.message for finding in told}
    notices = [text for text in result["notices"] if text not in bare]
    return result | {"notices": notices + [one["message"] for one in warnings], "warnings": warnings}
