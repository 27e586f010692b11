"""Turn the arrays of comparator, transfer and combine into the plain records of their results."""

from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path
from typing import Any, cast

import numpy as np

from ...port.grids.combine import Combination
from ...port.grids.comparator import ComparatorCalibration
from ...port.grids.comparator_grid import GridErrors
from ...port.grids.comparator_polynomial import Polynomials
from ...port.grids.pointing import Observations, PointingPrecision
from ...port.grids.scatter import GridMean, grid_precision
from ...port.grids.transfer import GridTransfer
from ...port.layout import Floats, Label, numbered
from ..results import Json
from ..writing.array_rows import rows_from_columns, to_python
from .schema import (
    CasePolynomials,
    CommonPolynomialFit,
    ComparatorCase,
    GridPrecision,
    MeanPoint,
    MeanSpread,
    Operator,
    OperatorPoint,
    Precision,
)


def calibration_record(calibration: ComparatorCalibration, grid_name: str) -> Json:
    """Return the keys of `Calibrated` for a calibration on the built-in grid or the file `grid_name`."""
    correction, linear, observed = calibration.correction, calibration.linear, calibration.observed
    polynomials = calibration.polynomials
    grid_corrections = calibration.final.grid.corrections
    return {
        "calibration": {
            "scale_x": correction.scale_x,
            "scale_y": correction.scale_y,
            "alpha": correction.alpha,
            "polynomial_x": polynomials.x.tolist() if polynomials else None,
            "polynomial_y": polynomials.y.tolist() if polynomials else None,
            "range": {"x": list(correction.range_x), "y": list(correction.range_y)},
        },
        "linear": {"sigma": linear.sigma, "df": linear.df, "covariance": linear.covariance.tolist()},
        "polynomial": _common_fit(polynomials) if polynomials else None,
        "variances": {name: to_python(value) for name, value in asdict(calibration.variances).items()},
        "grid": {
            "name": Path(grid_name).name,
            "sd": calibration.grid_sd,
            "linear": _grid_variances(calibration.after_linear.grid),
            "final": _grid_variances(calibration.final.grid),
        },
        "pointing": _overall_precision(observed),
        "operators": _operator_records(observed),
        "points": rows_from_columns(
            point=observed.points,
            x=calibration.grid[:, 0],
            y=calibration.grid[:, 1],
            cases=np.bincount(observed.point),
            correction_x=grid_corrections[:, 0],
            correction_y=grid_corrections[:, 1],
            balanced=calibration.balanced,
            pointing=_precision_records(observed.precision.pooled(observed.point)),
        ),
        "cases": _case_records(calibration),
    }


def transfer_record(transfer: GridTransfer) -> Json:
    """Return the keys of `TransferResult` that are about the new grid."""
    observed = transfer.observed
    nominal = [None] * len(observed.points) if transfer.nominal is None else transfer.nominal
    return {
        "frame": transfer.frame,
        "corrections": "polynomial" if transfer.polynomials else "linear",
        "points": _mean_points(
            observed.points,
            transfer.mean,
            cases=np.bincount(observed.point),
            provisional=transfer.provisional,
            nominal=nominal,
        ),
        "pooled": _pooled_spread(transfer.mean),
        "accuracy": transfer.accuracy,
        "accuracy_unbiased": transfer.accuracy_unbiased,
        "precision": {
            "unscaled": _grid_precision(transfer.unscaled_variances, observed),
            "scaled": _grid_precision(transfer.scaled_variances, observed),
        },
        "pointing": _overall_precision(observed),
        "operators": _operator_records(observed),
        "cases": rows_from_columns(
            operator=[operator for operator, _ in observed.cases],
            case=[case for _, case in observed.cases],
            left_handed=transfer.left_handed,
            pointing=_precision_records(observed.precision.pooled(observed.case)),
            pointing_weight=transfer.pointing_weights,
            sigma_unscaled=np.sqrt(transfer.unscaled_variances),
            sigma=np.sqrt(transfer.scaled_variances),
            scale=transfer.scale,
            weight=transfer.weights,
            points=_points_by_case(observed, residual=transfer.residuals),
        ),
    }


def combination_record(combination: Combination) -> Json:
    """Return the keys of `CombineResult` that follow its opening keys."""
    accuracy, points = combination.accuracy, combination.points
    set_names = map(str, combination.sets)
    return {
        "set_variances": dict(zip(set_names, to_python(accuracy.set_variances), strict=True)),
        "weighting": accuracy.weighting,
        "variance": accuracy.weighted_mean_variance,
        "variance_unbiased": accuracy.weighted_mean_variance_unbiased,
        "points": _mean_points(points, accuracy.weighted_mean),
        "pooled": _pooled_spread(accuracy.weighted_mean),
        "grand_mean": {
            "variance": accuracy.mean_variance,
            "points": _mean_points(points, accuracy.mean),
            "pooled": _pooled_spread(accuracy.mean),
        },
        "sets": rows_from_columns(
            set=combination.sets,
            difference_variance=accuracy.difference_variances,
            master_variance=combination.master_variances,
            variance=accuracy.set_variances,
            weight=accuracy.weights,
            points=[rows_from_columns(point=points, x=xy[:, 0], y=xy[:, 1]) for xy in combination.xy],
        ),
    }


def _common_fit(polynomials: Polynomials) -> CommonPolynomialFit:
    """Return the standard error and the covariance of the polynomials that all cases share."""
    # In a stack of matrices, `to_python` gives None for each matrix that was not found.
    (covariance_unbiased,) = to_python(polynomials.covariance_unbiased[np.newaxis])
    return {
        "sigma": polynomials.sigma,
        "df": polynomials.df,
        "covariance": polynomials.covariance.tolist(),
        "sigma_unbiased": to_python(polynomials.sigma_unbiased),
        "covariance_unbiased": covariance_unbiased,
    }


def _case_records(calibration: ComparatorCalibration) -> list[ComparatorCase]:
    """Return each case's own fit, with the mean reading and the residuals of each of its points."""
    observed, fits = calibration.observed, calibration.cases
    scale_x, scale_y, alpha = fits.parameters.T
    return rows_from_columns(
        operator=[operator for operator, _ in observed.cases],
        case=[case for _, case in observed.cases],
        left_handed=calibration.left_handed,
        rotation=fits.rotation,
        scale_x=scale_x,
        scale_y=scale_y,
        alpha=alpha,
        covariance=fits.covariance,
        sigma=fits.sigma,
        df=fits.df.astype(int),
        polynomial=[_case_polynomials(fit) if fit else None for fit in calibration.case_polynomials()],
        pointing=_precision_records(observed.precision.pooled(observed.case)),
        points=_points_by_case(
            observed,
            x=observed.xy[:, 0],
            y=observed.xy[:, 1],
            count=observed.precision.count.astype(int),
            covariance=observed.precision.covariance,
            residuals=rows_from_columns(
                before=calibration.before.residuals,
                case=fits.residuals,
                linear=calibration.after_linear.residuals,
                final=calibration.final.residuals,
            ),
        ),
    )


def _case_polynomials(fit: Polynomials) -> CasePolynomials:
    """Return the coefficients and the standard error of one case's own polynomials."""
    return {"sigma": fit.sigma, "df": fit.df, "x": fit.x.tolist(), "y": fit.y.tolist()}


def _grid_variances(errors: GridErrors) -> dict[str, float | None]:
    """Return the keys of `GridVariances`: each of three variances in x, in y, and as the mean of the two."""
    variances = {}
    for prefix, suffix, by_axis in (
        ("variance", "", errors.variance),
        ("random_variance", "", errors.random_variance),
        ("variance", "_unbiased", errors.variance_unbiased),
    ):
        in_x, in_y = by_axis
        variances[f"{prefix}_x{suffix}"] = to_python(in_x)
        variances[f"{prefix}_y{suffix}"] = to_python(in_y)
        variances[f"{prefix}{suffix}"] = to_python(by_axis.mean())
    return variances


def _grid_precision(case_variances: Floats, observed: Observations) -> GridPrecision:
    """Return the standard error that the cases' variances give together, and its own standard deviation."""
    points_per_case = np.bincount(observed.case).astype(np.float64)
    sigma, sd_sigma = grid_precision(case_variances, points_per_case)
    return {"sigma": sigma, "sd_sigma": sd_sigma}


def _operator_records(observed: Observations) -> list[Operator]:
    """Return each operator's pointing precision, over all points and on each point."""
    operators, operator_of_case = numbered(operator for operator, _ in observed.cases)
    operator_of_row = operator_of_case[observed.case]
    # Each pair of an operator and a point gets one number, by which the observations are grouped.
    point_count = len(observed.points)
    pairs, pair_of_row = np.unique(operator_of_row * point_count + observed.point, return_inverse=True)
    pair_precisions = _precision_records(observed.precision.pooled(pair_of_row))
    points_by_operator: list[list[OperatorPoint]] = [[] for _ in operators]
    for pair, precision in zip(pairs.tolist(), pair_precisions, strict=True):
        operator, point = divmod(pair, point_count)
        points_by_operator[operator].append({"point": observed.points[point], "pointing": precision})
    return rows_from_columns(
        operator=operators,
        pointing=_precision_records(observed.precision.pooled(operator_of_row)),
        points=points_by_operator,
    )


def _overall_precision(observed: Observations) -> Precision:
    """Return the pointing precision, pooled over all the observations."""
    (precision,) = _precision_records(observed.precision.pooled())
    return precision


def _precision_records(precision: PointingPrecision) -> list[Precision]:
    """Return one record for each group of pointings that `precision` describes."""
    return rows_from_columns(
        count=precision.count.astype(int),
        df=precision.df.astype(int),
        **_by_axis("sd", precision.sd),
        **_by_axis("sd_mean", precision.sd_mean),
        covariance=precision.covariance,
        correlation=precision.correlation,
    )


def _points_by_case(observed: Observations, **columns: Iterable[Any]) -> list[list[Any]]:
    """Return a list for each case with a record of each of its points. `columns` go by observation."""
    labels = [observed.points[index] for index in observed.point.tolist()]
    records = rows_from_columns(point=labels, **columns)
    return [records[rows] for rows in observed.case_rows]


def _mean_points(points: list[Label], mean: GridMean, **further_columns: Iterable[Any]) -> list[MeanPoint]:
    """Return each point's mean coordinates and their standard deviations, with any further columns."""
    x, y = mean.xy.T
    return rows_from_columns(
        point=points,
        x=x,
        y=y,
        **_by_axis("sd", mean.sd),
        **_by_axis("sd_unit", mean.sd_unit),
        **_by_axis("sd", mean.sd_unbiased, "_unbiased"),
        **further_columns,
    )


def _pooled_spread(mean: GridMean) -> MeanSpread:
    """Return the standard deviations of a mean, pooled over all its points."""
    spread = {
        **_by_axis("sd", mean.pooled_sd),
        **_by_axis("sd_unit", mean.pooled_sd_unit),
        **_by_axis("sd", mean.pooled_sd_unbiased, "_unbiased"),
    }
    return cast(MeanSpread, spread)


def _by_axis(prefix: str, deviations: Floats, suffix: str = "") -> dict[str, Any]:
    """Return the three columns of `deviations` under keys such as `sd_x`, `sd_y` and `sd_point`."""
    columns = zip(("x", "y", "point"), deviations.T, strict=True)
    return {f"{prefix}_{axis}{suffix}": to_python(column) for axis, column in columns}
