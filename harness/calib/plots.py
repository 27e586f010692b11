"""CALIB's residuals. It draws its own ellipses and corrections, on the microfilm."""

from collections.abc import Iterator
from typing import cast

from ..engines.program import Deck
from ..grids.plots import STAGES, residual_plot
from ..results import Row
from ..writing.plots import Plot, number_array
from ..writing.plots.maps import ErrorSeries
from .names import case_name
from .schema import CalibResult


def plots(result: CalibResult, deck: Deck | None = None) -> Iterator[Plot]:
    for index, job in enumerate(result["jobs"]):
        stages = {
            stage: [
                ErrorSeries(
                    case_name(result, index, k), number_array(rows, "x", "y"), number_array(rows, "vx", "vy")
                )
                for k, case in enumerate(job["cases"])
                for rows in [
                    [row for row in cast(Row, case)[key]["points"] if None not in (row["x"], row["y"])]
                ]
            ]
            for stage, key in zip(STAGES, ("free", "final_linear", "final_nonlinear"), strict=True)
        }
        if any(len(one.positions) for one in stages[STAGES[0]]):
            yield residual_plot(
                f"job-{index + 1}-residuals", f"Job {index + 1}: residuals on the stage", stages
            )
