"""CALIB rejects nothing, so its pointings go through the tests of `run comparator` as well."""

from collections.abc import Iterator
from dataclasses import replace

from ...port.diagnostics.findings import Finding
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
from .schema import CalibResult
from .table.to_deck import TableDeck


def tested(deck: CalibDeck, result: CalibResult, index: int) -> Iterator[ReportWarning]:
    """Of one job. A table's result also takes the grid's variance from that fit (CALIB-E24)."""
    job = result["jobs"][index]
    labels: dict[int, Label] = {point["point"]: point["point"] for point in job["grid"]["points"]}
    given: Grid = {point["point"]: (point["x"], point["y"]) for point in job["grid"]["points"]}
    name = "" if deck.jobs[index].grid_on_cards else str(job["grid"]["number"])
    if isinstance(deck, TableDeck):
        labels, given = {one["number"]: one["point"] for one in result["table"]["points"]}, deck.grid
    pointings = [
        (case["pointing"]["operator"], number, labels[one["point"]], one["x"], one["y"])
        for number, case in enumerate(job["cases"])
        for one in case["pointings"]
        if one["point"] in labels and None not in (one["x"], one["y"])
    ]
    naming = CaseNaming(lambda _operator, case: case_name(result, index, int(case)), "in")
    try:
        found = calibrate_observed(observe(pointings, naming), given)
        # A deck's grid may have been turned over, and cannot be held against the other built-in ones.
        findings = [*found.findings, *grid_findings(found, name if deck.table else "")]
        if deck.table:
            result["grid_variance_unbiased"] = to_python(found.final.grid.variance_unbiased.mean())
    except DesignError as error:
        findings = [Finding("misfit", str(error), error.rows, error.source)]

    for finding in findings:
        own = [] if finding.source else [pointings[row] for row in finding.rows]
        path = ("jobs", index, "cases", own[0][1], "final_nonlinear") if own else ("jobs", index)
        if not isinstance(deck, TableDeck):
            yield warning(finding.kind, f"{deck.name}: {finding.message}", *path)
        elif finding.source and deck.grid_table:
            yield table_warning(finding, deck.grid_table, *path)
        else:
            rows = deck.rows_of(own[0][1], own[0][2]) if own else []
            alike = [at for at, one in enumerate(pointings) if own and one[:3] == own[0][:3]]
            if len(alike) == len(rows):  # Otherwise legs were joined into pointings.
                rows = [row for row, at in zip(rows, alike, strict=True) if at in finding.rows]
            yield table_warning(replace(finding, rows=tuple(rows)), deck.source, *path)
