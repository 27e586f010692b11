"""`fanfold run transfer`: from tables to the result."""

from pathlib import Path

import numpy as np

from ...port.grids.scatter import grid_precision
from ...port.grids.transfer import GridTransfer, transfer_grid
from ..writing.results import Json
from .comparator import UNITS, calibrate, calibration_result, operator_records
from .result import by_case, case_labels, mean_points, pointing_records, pooled, records
from .table import GridInputs, about


def run_transfer(
    file: Path,
    master: Path,
    grid: str,
    *,
    grid_sd: float | None,
    nominal: Path | None,
    linear: bool,
    weighted: bool,
    unit: str | None,
) -> Json:
    inputs = GridInputs(unit)
    pointings = inputs.pointings(file)
    calibration = calibrate(inputs, master, grid, grid_sd)
    intended = inputs.points(nominal) if nominal else None
    with about(file):
        found = transfer_grid(pointings, calibration, nominal=intended, linear=linear, weighted=weighted)
    notices = [*(f"master: {text}" for text in calibration.notices), *found.notices]
    return (
        inputs.result("transfer", UNITS, notices)
        | _transfer_result(found)
        | {"master": calibration_result(calibration, grid)}
    )


def _transfer_result(found: GridTransfer) -> Json:
    observed = found.observed
    sizes = np.bincount(observed.case).astype(np.float64)
    return {
        "frame": found.frame,
        "corrections": "polynomial" if found.polynomials else "linear",
        "points": mean_points(
            observed.points,
            found.mean,
            cases=np.bincount(observed.point),
            provisional=found.provisional,
            nominal=[None] * len(observed.points) if found.nominal is None else found.nominal,
        ),
        "pooled": pooled(found.mean),
        "accuracy": found.accuracy,
        "precision": {
            name: dict(zip(("sigma", "sd_sigma"), grid_precision(variances, sizes), strict=True))
            for name, variances in (
                ("unscaled", found.unscaled_variances),
                ("scaled", found.scaled_variances),
            )
        },
        "pointing": pointing_records(observed.precision.pooled())[0],
        "operators": operator_records(observed),
        "cases": records(
            **case_labels(observed),
            left_handed=found.left_handed,
            pointing=pointing_records(observed.precision.pooled(observed.case)),
            pointing_weight=found.pointing_weights,
            sigma_unscaled=np.sqrt(found.unscaled_variances),
            sigma=np.sqrt(found.scaled_variances),
            scale=found.scale,
            weight=found.weights,
            points=by_case(observed, residual=found.residuals),
        ),
    }
