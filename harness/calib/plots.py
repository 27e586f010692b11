"""Plots CALIB's residuals. CALIB draws its own ellipses and corrections, on the microfilm."""

from collections.abc import Iterator
from typing import cast

from ..engines.program import Deck
from ..grids.plots import STAGES, residual_plot
from ..results import Row
from ..writing.plots import Plot, number_array
from ..writing.plots.maps import ErrorSeries
from .names import case_name
from .schema import CalibResult

FIT_KEYS = ("free", "final_linear", "final_nonlinear")  # A case's fit at each of the plot's STAGES.


def plots(result: CalibResult, deck: Deck | None = None) -> Iterator[Plot]:
    """Yield for each job a map of its residuals before calibration and after each step of it."""
    for job_index, job in enumerate(result["jobs"]):
        series_by_stage = {}
        for stage, fit_key in zip(STAGES, FIT_KEYS, strict=True):
            series_by_stage[stage] = [
                _residual_series(case_name(result, job_index, case_index), cast(Row, case)[fit_key])
                for case_index, case in enumerate(job["cases"])
            ]
        if any(len(series.positions) for series in series_by_stage[STAGES[0]]):
            number = job_index + 1
            title = f"Job {number}: residuals on the stage"
            yield residual_plot(f"job-{number}-residuals", title, series_by_stage)


def _residual_series(name: str, fit: Row) -> ErrorSeries:
    """Return the positions and residuals of a fit's points, without those that lack a coordinate."""
    rows = [row for row in fit["points"] if None not in (row["x"], row["y"])]
    return ErrorSeries(name, number_array(rows, "x", "y"), number_array(rows, "vx", "vy"))
