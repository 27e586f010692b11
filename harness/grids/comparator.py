"""`fanfold run comparator`: from tables to the result."""

from dataclasses import asdict
from pathlib import Path

import numpy as np

from ...port.grids.comparator import ComparatorCalibration, calibrate_comparator
from ...port.grids.comparator_grid import GridErrors
from ...port.grids.comparator_polynomial import Polynomials
from ...port.grids.pointing import Observations
from ...port.layout import numbered
from ..writing.results import Json
from .result import by_case, case_labels, plain, pointing_records, records
from .table import GridInputs, about

UNITS = {"angle": "rad", "polynomial": "m"}


def run_comparator(file: Path, grid: str, grid_sd: float | None, unit: str | None) -> Json:
    inputs = GridInputs(unit)
    found = calibrate(inputs, file, grid, grid_sd)
    return inputs.result("comparator", UNITS, found.notices) | calibration_result(found, grid)


def calibrate(inputs: GridInputs, file: Path, grid: str, grid_sd: float | None) -> ComparatorCalibration:
    pointings = inputs.pointings(file)
    points, sd = inputs.master_grid(grid, grid_sd)
    with about(file):
        return calibrate_comparator(pointings, points, grid_sd=sd)


def calibration_result(found: ComparatorCalibration, grid: str) -> Json:
    correction, linear, observed = found.correction, found.linear, found.observed
    corrections = found.final.grid.corrections
    return {
        "calibration": {
            "scale_x": correction.scale_x,
            "scale_y": correction.scale_y,
            "alpha": correction.alpha,
            "polynomial_x": found.polynomials and found.polynomials.x.tolist(),
            "polynomial_y": found.polynomials and found.polynomials.y.tolist(),
            "range": {"x": list(correction.range_x), "y": list(correction.range_y)},
        },
        "linear": {"sigma": linear.sigma, "df": linear.df, "covariance": linear.covariance.tolist()},
        "polynomial": found.polynomials
        and _fit(found.polynomials) | {"covariance": found.polynomials.covariance.tolist()},
        "variances": {name: plain(value) for name, value in asdict(found.variances).items()},
        "grid": {
            "name": Path(grid).name,
            "sd": found.grid_sd,
            "linear": _grid_variances(found.after_linear.grid),
            "final": _grid_variances(found.final.grid),
        },
        "pointing": pointing_records(observed.precision.pooled())[0],
        "operators": operator_records(observed),
        "points": records(
            point=observed.points,
            x=found.grid[:, 0],
            y=found.grid[:, 1],
            cases=np.bincount(observed.point),
            correction_x=corrections[:, 0],
            correction_y=corrections[:, 1],
            balanced=found.balanced,
            pointing=pointing_records(observed.precision.pooled(observed.point)),
        ),
        "cases": _cases(found),
    }


def operator_records(observed: Observations) -> list[Json]:
    """Each operator's pointing precision, over all points and on each."""
    operators, of_case = numbered(operator for operator, _ in observed.cases)
    operator, size = of_case[observed.case], len(observed.points)
    keys, pair = np.unique(operator * size + observed.point, return_inverse=True)
    points: list[list[Json]] = [[] for _ in operators]
    for key, pointing in zip(keys.tolist(), pointing_records(observed.precision.pooled(pair)), strict=True):
        points[key // size].append({"point": observed.points[key % size], "pointing": pointing})
    return records(
        operator=operators, pointing=pointing_records(observed.precision.pooled(operator)), points=points
    )


def _cases(found: ComparatorCalibration) -> list[Json]:
    observed, fits = found.observed, found.cases
    return records(
        **case_labels(observed),
        left_handed=found.left_handed,
        rotation=fits.rotation,
        scale_x=fits.parameters[:, 0],
        scale_y=fits.parameters[:, 1],
        alpha=fits.parameters[:, 2],
        covariance=fits.covariance,
        sigma=fits.sigma,
        df=fits.df.astype(int),
        polynomial=[
            own and _fit(own) | {"x": own.x.tolist(), "y": own.y.tolist()} for own in found.case_polynomials()
        ],
        pointing=pointing_records(observed.precision.pooled(observed.case)),
        points=by_case(
            observed,
            x=observed.xy[:, 0],
            y=observed.xy[:, 1],
            count=observed.precision.count.astype(int),
            covariance=observed.precision.covariance,
            residuals=records(
                before=found.before.residuals,
                case=fits.residuals,
                linear=found.after_linear.residuals,
                final=found.final.residuals,
            ),
        ),
    )


def _fit(polynomials: Polynomials) -> Json:
    return {"sigma": polynomials.sigma, "df": polynomials.df}


def _grid_variances(errors: GridErrors) -> Json:
    return {
        key: plain(value)
        for name, pair in (("variance", errors.variance), ("random_variance", errors.random_variance))
        for key, value in ((f"{name}_x", pair[0]), (f"{name}_y", pair[1]), (name, pair.mean()))
    }
