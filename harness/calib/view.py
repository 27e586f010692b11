"""`--summary`: the calibration and the warnings, on about one screen."""

from collections.abc import Iterator
from typing import cast

from rich.console import RenderableType, group

from ..grids.view import parameter_table
from ..results import Row
from ..writing.columns import (
    Columns,
    flags_and_warnings,
    format_fixed,
    number_column,
    plain_text,
    view_heading,
)
from .closeout import closeout_shift
from .schema import CalibResult, CaseLabel, JobResult

_STAGES = {
    "before": "before calibration",
    "after_linear": "after scales and alpha",
    "after_nonlinear": "after the polynomials",
}


@group()
def view(result: CalibResult) -> Iterator[RenderableType]:
    """Yield the parts of the summary: each job's cases, parameters and standard errors, then the warnings."""
    yield view_heading("Comparator calibration by CALIB", result)
    for number, job in enumerate(result["jobs"], 1):
        grid = result["table"]["grid"] if "table" in result else job["grid"]["number"]
        introduction = f"Grid {grid}. Cases: {len(job['cases'])}. Lengths are micrometres."
        if len(result["jobs"]) > 1:
            introduction = f"\nJob {number}. {introduction}"
        yield plain_text(introduction)
        yield _cases_table(job, _case_labels(result, job))
        linear = job["linear"]
        yield parameter_table(
            value=(linear["scale_x_ppm"], linear["scale_y_ppm"], linear["alpha"]),
            sd=(linear["sd_scale_x_ppm"], linear["sd_scale_y_ppm"], linear["sd_alpha"]),
        )
        yield _standard_errors_table(cast(Row, job["summary"]))
    yield from flags_and_warnings(result["warnings"], "CALIB")


def _case_labels(result: CalibResult, job: JobResult) -> list[CaseLabel]:
    """Return the operator and the label of each case: from the user's table, or else from the cards."""
    if "table" in result:
        return result["table"]["cases"]
    return [
        {"operator": case["pointing"]["operator"], "case": case["free"]["number"]} for case in job["cases"]
    ]


def _cases_table(job: JobResult, labels: list[CaseLabel]) -> Columns:
    """Return a table with each case's number of points, its close-out shift and its standard deviations."""
    cases = job["cases"]
    pointing_statistics = (case["pointing"].get("combined", {"sd_point": None}) for case in cases)
    return Columns(
        "Cases",
        {
            "operator/case": ["{operator}/{case}".format(**label) for label in labels],
            "points": [str(case["free"]["point_count"]) for case in cases],
            "close-out": [format_fixed(closeout_shift(case), 2) for case in cases],
            "pointing sd": number_column(pointing_statistics, "sd_point"),
            "sd before": number_column((case["free"] for case in cases), "sigma"),
            "sd after": number_column((case["final_nonlinear"] for case in cases), "sigma"),
        },
    )


def _standard_errors_table(summary: Row) -> Columns:
    """Return a table of the standard error in x, in y and in both, at each stage of the calibration."""
    columns = {"stage": list(_STAGES.values())}
    for heading, suffix in (("x", "_x"), ("y", "_y"), ("both", "")):
        columns[heading] = [format_fixed(summary[stage + suffix]) for stage in _STAGES]
    return Columns("Standard error of one observation", columns)
