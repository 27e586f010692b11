"""`run comparator`, `transfer` and `combine`: from tables to the result."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any, cast

import numpy as np

from ...port.grids.combine import combine_sets
from ...port.grids.comparator import ComparatorCalibration, calibrate_comparator
from ...port.grids.comparator_grid import GridErrors
from ...port.grids.pointing import Observations, PointingPrecision
from ...port.grids.scatter import GridMean, grid_precision
from ...port.grids.transfer import GridTransfer, transfer_grid
from ...port.layout import Floats, Label, numbered
from ..errors import InputError
from ..reading.tables import about, as_label
from ..writing.records import plain, records
from ..writing.results import Json, Row, Unit
from .schema import (
    Case,
    CombineResult,
    ComparatorResult,
    MeanPoint,
    MeanSpread,
    Operator,
    Precision,
    TransferResult,
)
from .table import GridInputs

UNITS = {"angle": "rad", "polynomial": "m"}


def run_comparator(file: Path, grid: str, grid_sd: float | None, unit: Unit | None) -> ComparatorResult:
    inputs = GridInputs(unit)
    found = calibrate(inputs, file, grid, grid_sd)
    return cast(
        ComparatorResult, inputs.result("comparator", UNITS, found.notices) | calibration_result(found, grid)
    )


def run_transfer(
    file: Path, master: Path, grid: str, grid_sd: float | None, nominal: Path | None, linear: bool,
    unweighted: bool, unit: Unit | None,
) -> TransferResult:  # fmt: skip
    inputs = GridInputs(unit)
    pointings = inputs.pointings(file)
    calibration = calibrate(inputs, master, grid, grid_sd)
    intended = inputs.points(nominal) if nominal else None
    with about(file):
        found = transfer_grid(
            pointings, calibration, nominal=intended, linear=linear, weighted=not unweighted
        )
    notices = [*(f"master: {text}" for text in calibration.notices), *found.notices]
    result = inputs.result("transfer", UNITS, notices) | _transfer_result(found)
    return cast(TransferResult, result | {"master": calibration_result(calibration, grid)})


def run_combine(
    file: Path, master_variances: list[tuple[str, float]], weights: list[tuple[str, float]], unit: Unit | None
) -> CombineResult:
    inputs = GridInputs(unit)
    table, x, y = inputs.read(file, "set", "point")
    table.require_unique("set", "point")
    sets: dict[Label, dict[Label, tuple[float, float]]] = {}
    names: Sequence[Label] = table.labels("set")
    points: Sequence[Label] = table.labels("point")
    for name, point, xy in zip(names, points, zip(x, y, strict=True), strict=True):
        sets.setdefault(name, {})[point] = xy
    with about(file):
        found = combine_sets(
            sets,
            master_variances=_by_set("--master-variance", master_variances, names, inputs.factor**2),
            weights=_by_set("--weight", weights, names, 1.0),
        )

    accuracy = found.accuracy
    result = inputs.result("combine", {}, found.notices) | {
        "set_variances": dict(zip(map(str, found.sets), plain(accuracy.set_variances), strict=True)),
        "weighting": accuracy.weighting,
        "variance": accuracy.weighted_mean_variance,
        "points": mean_points(found.points, accuracy.weighted_mean),
        "pooled": pooled(accuracy.weighted_mean),
        "grand_mean": {
            "variance": accuracy.mean_variance,
            "points": mean_points(found.points, accuracy.mean),
            "pooled": pooled(accuracy.mean),
        },
        "sets": records(
            set=found.sets,
            difference_variance=accuracy.difference_variances,
            master_variance=found.master_variances,
            variance=accuracy.set_variances,
            weight=accuracy.weights,
            points=[records(point=found.points, x=xy[:, 0], y=xy[:, 1]) for xy in found.xy],
        ),
    }
    return cast(CombineResult, result)


def by_axis(prefix: str, triples: Floats) -> dict[str, Any]:
    """Standard deviations of x, y and the point, under three keys."""
    return {f"{prefix}_{axis}": plain(triples.T[k]) for k, axis in enumerate(("x", "y", "point"))}


def pointing_records(precision: PointingPrecision) -> list[Precision]:
    return records(
        count=precision.count.astype(int),
        df=precision.df.astype(int),
        **by_axis("sd", precision.sd),
        **by_axis("sd_mean", precision.sd_mean),
        covariance=precision.covariance,
        correlation=precision.correlation,
    )


def by_case(observed: Observations, **columns: Iterable[Any]) -> list[list[Any]]:
    """For each case, a record of each of its points, from columns with a row for each observation."""
    rows = records(point=[observed.points[index] for index in observed.point.tolist()], **columns)
    return [rows[span] for span in observed.case_rows]


def mean_points(points: list[Label], mean: GridMean, **more: Iterable[Any]) -> list[MeanPoint]:
    x, y = mean.xy.T
    return records(
        point=points, x=x, y=y, **by_axis("sd", mean.sd), **by_axis("sd_unit", mean.sd_unit), **more
    )


def pooled(mean: GridMean) -> MeanSpread:
    return cast(MeanSpread, by_axis("sd", mean.pooled_sd) | by_axis("sd_unit", mean.pooled_sd_unit))


def calibrate(inputs: GridInputs, file: Path, grid: str, grid_sd: float | None) -> ComparatorCalibration:
    pointings = inputs.pointings(file)
    points, sd = inputs.master_grid(grid, grid_sd)
    with about(file):
        return calibrate_comparator(pointings, points, grid_sd=sd)


def calibration_result(found: ComparatorCalibration, grid: str) -> Json:
    correction, linear, observed = found.correction, found.linear, found.observed
    corrections, common = found.final.grid.corrections, found.polynomials
    return {
        "calibration": {
            "scale_x": correction.scale_x,
            "scale_y": correction.scale_y,
            "alpha": correction.alpha,
            "polynomial_x": common and common.x.tolist(),
            "polynomial_y": common and common.y.tolist(),
            "range": {"x": list(correction.range_x), "y": list(correction.range_y)},
        },
        "linear": {"sigma": linear.sigma, "df": linear.df, "covariance": linear.covariance.tolist()},
        "polynomial": common
        and {"sigma": common.sigma, "df": common.df, "covariance": common.covariance.tolist()},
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


def operator_records(observed: Observations) -> list[Operator]:
    """Each operator's pointing precision, over all points and on each."""
    operators, of_case = numbered(operator for operator, _ in observed.cases)
    operator, size = of_case[observed.case], len(observed.points)
    keys, pair = np.unique(operator * size + observed.point, return_inverse=True)
    points: list[list[Row]] = [[] for _ in operators]
    for key, pointing in zip(keys.tolist(), pointing_records(observed.precision.pooled(pair)), strict=True):
        points[key // size].append({"point": observed.points[key % size], "pointing": pointing})
    return records(
        operator=operators, pointing=pointing_records(observed.precision.pooled(operator)), points=points
    )


def _cases(found: ComparatorCalibration) -> list[Case]:
    observed, fits = found.observed, found.cases
    return records(
        operator=[operator for operator, _ in observed.cases],
        case=[case for _, case in observed.cases],
        left_handed=found.left_handed,
        rotation=fits.rotation,
        scale_x=fits.parameters[:, 0],
        scale_y=fits.parameters[:, 1],
        alpha=fits.parameters[:, 2],
        covariance=fits.covariance,
        sigma=fits.sigma,
        df=fits.df.astype(int),
        polynomial=[
            own and {"sigma": own.sigma, "df": own.df, "x": own.x.tolist(), "y": own.y.tolist()}
            for own in found.case_polynomials()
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


def _grid_variances(errors: GridErrors) -> dict[str, float | None]:
    return {
        key: plain(value)
        for name, pair in (("variance", errors.variance), ("random_variance", errors.random_variance))
        for key, value in ((f"{name}_x", pair[0]), (f"{name}_y", pair[1]), (name, pair.mean()))
    }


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
            operator=[operator for operator, _ in observed.cases],
            case=[case for _, case in observed.cases],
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


def _by_set(
    option: str, pairs: list[tuple[str, float]], names: Sequence[Label], factor: float
) -> dict[Label, float]:
    values: dict[Label, float] = {}
    for text, value in pairs:
        if (name := as_label(text, names)) in values:
            raise InputError(f"{option} is given twice for set {name}")
        values[name] = value * factor
    return values
