"""The result of `run calib` and its options, as types. A statistic that does not exist is None."""

import datetime
import os
from typing import Literal, NotRequired, TypedDict

from ..grids.schema import Range
from ..results import Label, NumberedPoint, ProgramResult, Unit


class Shift(TypedDict):
    point: int
    dx: float
    dy: float


class Closeout(TypedDict, total=False):
    """Each return to the first point, and the total shift if the case ends there."""

    checks: list[Shift]
    dx: float
    dy: float


class Scatter(TypedDict):
    count: int
    sd_x: float
    sd_y: float
    sd_point: float
    covariance: float
    correlation: float


class MeanScatter(Scatter):
    sd_mean_x: float
    sd_mean_y: float
    sd_mean_point: float


class PointScatter(Scatter):
    point: int


class PointMean(MeanScatter, NumberedPoint):
    pass


class CombinedScatter(MeanScatter):
    point_count: int


class CasePointing(TypedDict):
    """`combined` is missing if no point was repeated."""

    operator: int
    points: list[PointMean]
    combined: NotRequired[CombinedScatter]


class PooledPointing(TypedDict):
    points: list[PointScatter]
    combined: NotRequired[CombinedScatter]


class OperatorPointing(PooledPointing):
    operator: int


class Residual(NumberedPoint):
    vx: float
    vy: float
    vx_grid: float
    vy_grid: float


class Residuals(TypedDict):
    points: list[Residual]
    point_count: int
    sum_vv_x: float
    sum_vv_y: float
    sum_vv_x_grid: float
    sum_vv_y_grid: float
    sigma_x: float
    sigma_y: float
    sigma_x_grid: float
    sigma_y_grid: float


class RigidFit(Residuals):
    number: int
    sigma: float


class FreeFit(RigidFit):
    nearest_point: int


class AverageResiduals(Residuals):
    sd: float
    sd_grid: float
    random_x: NotRequired[float | None]
    random_y: NotRequired[float | None]
    grid_error: NotRequired[float]


class LinearParameters(TypedDict):
    scale_x: float
    scale_y: float
    alpha: float
    ratio: float
    scale_x_ppm: float
    scale_y_ppm: float
    ratio_ppm: float
    alpha_degrees: int
    alpha_minutes: int
    alpha_seconds: float
    sd_scale_x: float | None
    sd_scale_y: float | None
    sd_alpha: float | None
    sd_scale_x_ppm: float | None
    sd_scale_y_ppm: float | None
    var_scale_x: float | None
    var_scale_y: float | None
    var_alpha: float | None
    cov_scale_x_scale_y: float | None
    cov_scale_x_alpha: float | None
    cov_scale_y_alpha: float | None


class LinearFit(LinearParameters):
    sigma: float | None


class CaseLinearFit(LinearFit, Residuals):
    theta: float
    sd_theta: float | None


class Polynomials(TypedDict):
    polynomial_x: list[float]
    polynomial_y: list[float]


class PolynomialFit(Polynomials):
    polynomial_covariance: list[list[float | None]]
    sigma: float | None
    map_x: NotRequired[list[list[float]]]
    map_y: NotRequired[list[list[float]]]


class CasePolynomialFit(PolynomialFit, Residuals):
    pass


class Grid(TypedDict):
    number: int
    points: list[NumberedPoint]


class Case(TypedDict):
    order: int
    pointings: list[NumberedPoint]
    closeout: NotRequired[Closeout]
    pointing: CasePointing
    free: FreeFit
    linear: CaseLinearFit
    nonlinear: CasePolynomialFit
    final_linear: RigidFit
    final_nonlinear: RigidFit


class Averages(TypedDict):
    linear: AverageResiduals
    nonlinear: AverageResiduals
    final_linear: AverageResiduals
    final_nonlinear: AverageResiduals


class Summary(LinearParameters, Polynomials):
    number: int
    before_x: float
    before_y: float
    before: float
    after_linear_x: float
    after_linear_y: float
    after_linear: float
    after_nonlinear_x: float | None
    after_nonlinear_y: float | None
    after_nonlinear: float | None
    pointing_x: float
    pointing_y: float
    pointing_error: float
    grid_prior: float
    grid_error: float
    linear_error: float | None
    nonlinear_error: float | None
    random_error: float | None


class Calibration(Polynomials):
    scale_x: float
    scale_y: float
    alpha: float
    range: Range


class Job(TypedDict):
    grid: Grid
    comparator: int
    measured: str
    cases: list[Case]
    operators: list[OperatorPointing]
    pointing: PooledPointing
    averages: Averages
    linear: LinearFit
    nonlinear: PolynomialFit
    summary: Summary
    calibration: Calibration


class CaseLabel(TypedDict):
    operator: Label
    case: Label


class PointLabel(TypedDict):
    number: int
    point: Label


class PointingTable(TypedDict):
    unit: str
    grid: str
    cases: list[CaseLabel]
    points: list[PointLabel]


class CalibResult(ProgramResult):
    kind: Literal["calib"]
    jobs: list[Job]
    table: NotRequired[PointingTable]
    grid_variance_unbiased: NotRequired[float | None]


class CalibTableOptions(TypedDict, total=False):
    """What a deck says on its header card, and a table therefore needs to be told."""

    grid: int | str | os.PathLike[str]
    unit: Unit
    comparator: int
    measured: datetime.date
