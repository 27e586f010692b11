"""Tests a CALIB job for blunders and misfits, as `run comparator` does. CALIB itself rejects nothing."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ...port.diagnostics.findings import Finding
from ...port.diagnostics.kinds import WarningKind
from ...port.errors import DesignError
from ...port.grids.comparator import calibrate_observed
from ...port.grids.pointing import CaseNaming, observe
from ...port.layout import Grid, Label
from ..grids.plausible import grid_findings
from ..results import ReportWarning, warning
from ..run.warnings import table_warning
from ..writing.array_rows import to_python
from .deck.cards import CalibDeck
from .names import case_name
from .schema import CalibResult, JobResult
from .table.to_deck import CalibTableDeck


class _LabelledPointing(NamedTuple):
    """A pointing of a job, in the form that `observe` takes."""

    operator: int
    case_index: int
    point: Label
    x: float
    y: float


def assumption_warnings(deck: CalibDeck, result: CalibResult, job_index: int) -> Iterator[ReportWarning]:
    """Fit one job's pointings as `run comparator` would, and yield a warning for each of its findings.

    If the deck was made from a table, this also stores the fit's unbiased variance of the grid in `result`,
    because CALIB's own is too small (CALIB-E24).
    """
    job = result["jobs"][job_index]
    labels: dict[int, Label] = {point["point"]: point["point"] for point in job["grid"]["points"]}
    grid: Grid = {point["point"]: (point["x"], point["y"]) for point in job["grid"]["points"]}
    if isinstance(deck, CalibTableDeck):
        labels = {point["number"]: point["point"] for point in result["table"]["points"]}
        grid = deck.grid
    # A deck's grid may have been turned over, so only a table's is compared with the other built-in grids.
    built_in_name = ""
    if deck.table and not deck.jobs[job_index].grid_on_cards:
        built_in_name = str(job["grid"]["number"])

    pointings = _labelled_pointings(job, labels)
    naming = CaseNaming(lambda _operator, case: case_name(result, job_index, int(case)), "in")
    try:
        fit = calibrate_observed(observe(pointings, naming), grid)
        findings = [*fit.findings, *grid_findings(fit, built_in_name)]
        if deck.table:
            result["grid_variance_unbiased"] = to_python(fit.final.grid.variance_unbiased.mean())
    except DesignError as error:
        findings = [Finding(WarningKind.MISFIT, str(error), error.rows, error.source)]
    for finding in findings:
        yield _as_warning(finding, deck, job_index, pointings)


def _labelled_pointings(job: JobResult, labels: dict[int, Label]) -> list[_LabelledPointing]:
    """Return a job's pointings that have both coordinates. `labels` has the label for each point's number."""
    pointings = []
    for case_index, case in enumerate(job["cases"]):
        operator = case["pointing"]["operator"]
        for row in case["pointings"]:
            if row["point"] in labels and None not in (row["x"], row["y"]):
                point = labels[row["point"]]
                pointings.append(_LabelledPointing(operator, case_index, point, row["x"], row["y"]))
    return pointings


def _as_warning(
    finding: Finding, deck: CalibDeck, job_index: int, pointings: list[_LabelledPointing]
) -> ReportWarning:
    """Return a finding as a warning that names the deck, or the rows of the table that the deck came from.

    A finding with a `source` is about the grid. The `rows` of any other are indices into `pointings`.
    """
    path: tuple[str | int, ...] = ("jobs", job_index)
    is_about_pointings = bool(finding.rows) and not finding.source
    if is_about_pointings:
        path += ("cases", pointings[finding.rows[0]].case_index, "final_nonlinear")
    if not isinstance(deck, CalibTableDeck):
        return warning(finding.kind, f"{deck.name}: {finding.message}", *path)
    if finding.source and deck.grid_table:
        return table_warning(finding, deck.grid_table, *path)
    rows = _table_rows(finding, deck, pointings) if is_about_pointings else []
    return table_warning(replace(finding, rows=tuple(rows)), deck.source, *path)


def _table_rows(finding: Finding, deck: CalibTableDeck, pointings: list[_LabelledPointing]) -> list[int]:
    """Return the indices of the table's rows for the first point that a finding is about.

    CALIB joins a point's four legs (readings on the lines that cross there) into one pointing. The rows then
    do not match the pointings one to one, and all rows of the point in that case are returned.
    """
    first = pointings[finding.rows[0]]
    rows = deck.rows_of(first.case_index, first.point)
    same_point = [
        index
        for index, pointing in enumerate(pointings)
        if (pointing.case_index, pointing.point) == (first.case_index, first.point)
    ]
    if len(same_point) != len(rows):
        return rows
    return [row for row, index in zip(rows, same_point, strict=True) if index in finding.rows]
