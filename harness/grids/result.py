"""`run comparator`, `transfer` and `combine`: from tables to the result."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any, cast

import numpy as np

from ...port.errors import DesignError
from ...port.grids.combine import combine_sets
from ...port.grids.comparator import ComparatorCalibration, calibrate_comparator
from ...port.grids.comparator_grid import GridErrors
from ...port.grids.pointing import Observations, PointingPrecision
from ...port.grids.scatter import GridMean, grid_precision
from ...port.grids.transfer import GridTransfer, transfer_grid
from ...port.layout import Floats, Label, natural_order, numbered
from ..errors import InputError
from ..reading.tables import as_label, locating_errors
from ..results import Json, Row, Unit
from ..writing.array_rows import rows_from_columns, to_python
from .columns import POINTS
from .plausible import extent_findings, grid_findings, prior_findings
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
    result = inputs.result("comparator", UNITS, found.notices, found.findings)
    return cast(ComparatorResult, result | calibration_result(found, grid))


def run_transfer(
    file: Path, master: Path, grid: str, grid_sd: float | None, nominal: Path | None, linear: bool,
    unweighted: bool, unit: Unit | None,
) -> TransferResult:  # fmt: skip
    inputs = GridInputs(unit)
    table, pointings = inputs.pointings(file)
    calibration = calibrate(inputs, master, grid, grid_sd)
    layout, intended = inputs.points(nominal) if nominal else (None, None)
    with locating_errors(table, nominal=layout):
        found = transfer_grid(
            pointings, calibration, nominal=intended, linear=linear, weighted=not unweighted
        )
    inputs.warn([*found.findings, *extent_findings(found.mean.xy)], table, nominal=layout)
    told = {finding.message for finding in calibration.findings}
    notices = [*(f"master: {text}" for text in calibration.notices if text not in told), *found.notices]
    result = inputs.result("transfer", UNITS, notices, found.findings) | _transfer_result(found)
    return cast(TransferResult, result | {"master": calibration_result(calibration, grid)})


def run_combine(
    file: Path, master_variances: list[tuple[str, float]], weights: list[tuple[str, float]], unit: Unit | None
) -> CombineResult:
    inputs = GridInputs(unit)
    table, x, y = inputs.read(file, ("set", *POINTS))
    table.require_unique("set", "point")
    sets: dict[Label, dict[Label, tuple[float, float]]] = {}
    names: Sequence[Label] = table.labels("set")
    points: Sequence[Label] = table.labels("point")
    for name, point, xy in zip(names, points, zip(x, y, strict=True), strict=True):
        sets.setdefault(name, {})[point] = xy

    def in_table(rows: Sequence[int]) -> tuple[int, ...]:
        """The method counts by set, and then by point in natural order."""
        index, order = (
            {key: at for at, key in enumerate(zip(names, points, strict=True))},
            natural_order(points),
        )
        return tuple(index[list(sets)[row // len(order)], order[row % len(order)]] for row in rows)

    with locating_errors(table):
        try:
            found = combine_sets(
                sets,
                master_variances=_by_set("--master-variance", master_variances, names, inputs.factor**2),
                weights=_by_set("--weight", weights, names, 1.0),
            )
        except DesignError as error:
            raise DesignError(*error.args, rows=in_table(error.rows)) from None
    findings = [replace(finding, rows=in_table(finding.rows)) for finding in found.findings]
    scatter = float(np.sqrt(found.accuracy.difference_variances.max()))
    for name, variance in zip(found.sets, found.master_variances.tolist(), strict=True):
        findings += prior_findings(f"--master-variance of set {name}", variance**0.5, scatter, inputs.unit)
    inputs.warn([*findings, *extent_findings(found.xy[0])], table)

    accuracy = found.accuracy
    result = inputs.result("combine", {}, found.notices, found.findings) | {
        "set_variances": dict(zip(map(str, found.sets), to_python(accuracy.set_variances), strict=True)),
        "weighting": accuracy.weighting,
        "variance": accuracy.weighted_mean_variance,
        "variance_unbiased": accuracy.weighted_mean_variance_unbiased,
        "points": mean_points(found.points, accuracy.weighted_mean),
        "pooled": pooled(accuracy.weighted_mean),
        "grand_mean": {
            "variance": accuracy.mean_variance,
            "points": mean_points(found.points, accuracy.mean),
            "pooled": pooled(accuracy.mean),
        },
        "sets": rows_from_columns(
            set=found.sets,
            difference_variance=accuracy.difference_variances,
            master_variance=found.master_variances,
            variance=accuracy.set_variances,
            weight=accuracy.weights,
            points=[rows_from_columns(point=found.points, x=xy[:, 0], y=xy[:, 1]) for xy in found.xy],
        ),
    }
    return cast(CombineResult, result)


def by_axis(prefix: str, triples: Floats, suffix: str = "") -> dict[str, Any]:
    """Standard deviations of x, y and the point, under three keys."""
    return {f"{prefix}_{axis}{suffix}": to_python(triples.T[k]) for k, axis in enumerate(("x", "y", "point"))}


def pointing_records(precision: PointingPrecision) -> list[Precision]:
    return rows_from_columns(
        count=precision.count.astype(int),
        df=precision.df.astype(int),
        **by_axis("sd", precision.sd),
        **by_axis("sd_mean", precision.sd_mean),
        covariance=precision.covariance,
        correlation=precision.correlation,
    )


def by_case(observed: Observations, **columns: Iterable[Any]) -> list[list[Any]]:
    """For each case, a record of each of its points, from columns with a row for each observation."""
    rows = rows_from_columns(point=[observed.points[index] for index in observed.point.tolist()], **columns)
    return [rows[span] for span in observed.case_rows]


def mean_points(points: list[Label], mean: GridMean, **more: Iterable[Any]) -> list[MeanPoint]:
    x, y = mean.xy.T
    return rows_from_columns(
        point=points,
        x=x,
        y=y,
        **by_axis("sd", mean.sd),
        **by_axis("sd_unit", mean.sd_unit),
        **by_axis("sd", mean.sd_unbiased, "_unbiased"),
        **more,
    )


def pooled(mean: GridMean) -> MeanSpread:
    stated = by_axis("sd", mean.pooled_sd) | by_axis("sd_unit", mean.pooled_sd_unit)
    return cast(MeanSpread, stated | by_axis("sd", mean.pooled_sd_unbiased, "_unbiased"))


def calibrate(inputs: GridInputs, file: Path, grid: str, grid_sd: float | None) -> ComparatorCalibration:
    table, pointings = inputs.pointings(file)
    listed, points, sd = inputs.master_grid(grid, grid_sd)
    with locating_errors(table, grid=listed):
        found = calibrate_comparator(pointings, points, grid_sd=sd)
    findings = [*found.findings, *grid_findings(found, grid)]
    if grid_sd is not None and sd is not None:
        findings += prior_findings("--grid-sd", sd, found.linear.sigma, inputs.unit)
    inputs.warn(findings, table, grid=listed)
    return found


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
        and {
            "sigma": common.sigma,
            "df": common.df,
            "covariance": common.covariance.tolist(),
            "sigma_unbiased": to_python(common.sigma_unbiased),
            "covariance_unbiased": to_python(common.covariance_unbiased[None])[0],
        },
        "variances": {name: to_python(value) for name, value in asdict(found.variances).items()},
        "grid": {
            "name": Path(grid).name,
            "sd": found.grid_sd,
            "linear": _grid_variances(found.after_linear.grid),
            "final": _grid_variances(found.final.grid),
        },
        "pointing": pointing_records(observed.precision.pooled())[0],
        "operators": operator_records(observed),
        "points": rows_from_columns(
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
    return rows_from_columns(
        operator=operators, pointing=pointing_records(observed.precision.pooled(operator)), points=points
    )


def _cases(found: ComparatorCalibration) -> list[Case]:
    observed, fits = found.observed, found.cases
    return rows_from_columns(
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
            residuals=rows_from_columns(
                before=found.before.residuals,
                case=fits.residuals,
                linear=found.after_linear.residuals,
                final=found.final.residuals,
            ),
        ),
    )


def _grid_variances(errors: GridErrors) -> dict[str, float | None]:
    pairs = {
        "variance{}": errors.variance,
        "random_variance{}": errors.random_variance,
        "variance{}_unbiased": errors.variance_unbiased,
    }
    return {
        name.format(axis): to_python(value)
        for name, pair in pairs.items()
        for axis, value in (("_x", pair[0]), ("_y", pair[1]), ("", pair.mean()))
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
        "accuracy_unbiased": found.accuracy_unbiased,
        "precision": {
            name: dict(zip(("sigma", "sd_sigma"), grid_precision(variances, sizes), strict=True))
            for name, variances in (
                ("unscaled", found.unscaled_variances),
                ("scaled", found.scaled_variances),
            )
        },
        "pointing": pointing_records(observed.precision.pooled())[0],
        "operators": operator_records(observed),
        "cases": rows_from_columns(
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
