"""`--summary`: the calibration and the warnings, on about one screen."""

from collections.abc import Iterator
from typing import cast

from rich.console import RenderableType, group

from ..grids.view import parameter_table
from ..results import Row
from ..writing.columns import Columns, Warnings, format_fixed, number_column, plain_text, view_heading
from .result import closeout
from .schema import CalibResult

_STAGES = {
    "before": "before calibration",
    "after_linear": "after scales and alpha",
    "after_nonlinear": "after the polynomials",
}


@group()
def view(result: CalibResult) -> Iterator[RenderableType]:
    yield view_heading("Comparator calibration by CALIB", result)
    for number, job in enumerate(result["jobs"], 1):
        cases, linear, summary = job["cases"], job["linear"], cast(Row, job["summary"])
        labels = result["table"]["cases"] if "table" in result else None
        yield plain_text(
            f"\nJob {number}. "
            * (len(result["jobs"]) > 1)
            + f"Grid {result['table']['grid'] if labels else job['grid']['number']}. Cases: {len(cases)}. "
            "Lengths are micrometres."
        )
        labels = labels or [
            {"operator": c["pointing"]["operator"], "case": c["free"]["number"]} for c in cases
        ]
        yield Columns(
            "Cases",
            {
                "operator/case": ["{operator}/{case}".format(**label) for label in labels],
                "points": [str(case["free"]["point_count"]) for case in cases],
                "close-out": [format_fixed(closeout(case), 2) for case in cases],
                "pointing sd": number_column(
                    (case["pointing"].get("combined", {"sd_point": None}) for case in cases), "sd_point"
                ),
                "sd before": number_column((case["free"] for case in cases), "sigma"),
                "sd after": number_column((case["final_nonlinear"] for case in cases), "sigma"),
            },
        )
        yield parameter_table(
            value=(linear["scale_x_ppm"], linear["scale_y_ppm"], linear["alpha"]),
            sd=(linear["sd_scale_x_ppm"], linear["sd_scale_y_ppm"], linear["sd_alpha"]),
        )
        yield Columns(
            "Standard error of one observation",
            {
                "stage": list(_STAGES.values()),
                **{
                    name: [format_fixed(summary[stage + suffix]) for stage in _STAGES]
                    for name, suffix in (("x", "_x"), ("y", "_y"), ("both", ""))
                },
            },
        )
    yield Warnings(result["warnings"], always=True)
