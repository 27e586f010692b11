"""The result of `run calib` and its options, as types. A statistic that does not exist is None."""

import datetime
import os
from typing import Literal, NotRequired, TypedDict

from ..grids.schema import Range
from ..results import Label, NumberedPoint, ProgramResult, Unit


class Shift(TypedDict):
    """How far one return to a case's first point lay from the visit before."""

    point: int
    dx: float
    dy: float


class Closeout(TypedDict, total=False):
    """The shift at each return to the first point, and the total shift if the case ends there."""

    checks: list[Shift]
    dx: float
    dy: float


class Scatter(TypedDict):
    """The standard deviations and the covariance of repeated pointings."""

    count: int
    sd_x: float
    sd_y: float
    sd_point: float
    covariance: float
    correlation: float


class MeanScatter(Scatter):
    """The scatter of repeated pointings, with the standard deviations of their mean."""

    sd_mean_x: float
    sd_mean_y: float
    sd_mean_point: float


class PointScatter(Scatter):
    """The scatter of the pointings on one point, pooled over several cases."""

    point: int


class PointMean(MeanScatter, NumberedPoint):
    """The mean of the pointings on one point in one case, with their scatter."""


class CombinedScatter(MeanScatter):
    """The scatter of the pointings, pooled over all points."""

    point_count: int


class CasePointing(TypedDict):
    """The statistics of one case's pointings. `combined` is missing if no point was repeated."""

    operator: int
    points: list[PointMean]
    combined: NotRequired[CombinedScatter]


class PooledPointing(TypedDict):
    """The statistics of the pointings of several cases."""

    points: list[PointScatter]
    combined: NotRequired[CombinedScatter]


class OperatorPointing(PooledPointing):
    """The statistics of the pointings of one operator's cases."""

    operator: int


class PointResidual(NumberedPoint):
    """A point's residuals along the comparator's axes (`vx`, `vy`) and along the grid's."""

    vx: float
    vy: float
    vx_grid: float
    vy_grid: float


class ResidualTable(TypedDict):
    """The residuals of a fit, with their sums of squares (`sum_vv`) and standard errors (`sigma`)."""

    points: list[PointResidual]
    point_count: int
    sum_vv_x: float
    sum_vv_y: float
    sum_vv_x_grid: float
    sum_vv_y_grid: float
    sigma_x: float
    sigma_y: float
    sigma_x_grid: float
    sigma_y_grid: float


class CaseRigidFit(ResidualTable):
    """A fit of one case to the grid by a shift and a turn. `number` is the number on the case's cards."""

    number: int
    sigma: float


class FreeFit(CaseRigidFit):
    """The fit of a case before any calibration, with the point that lies nearest the comparator's origin."""

    nearest_point: int


class AverageResiduals(ResidualTable):
    """The residuals of one kind of fit, averaged over the cases."""

    sd: float
    sd_grid: float
    random_x: NotRequired[float | None]
    random_y: NotRequired[float | None]
    grid_error: NotRequired[float]


class LinearParameters(TypedDict):
    """The scales of x and y, and alpha (the axes' departure from a right angle), with their errors."""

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
    """The linear parameters, with the standard error of the fit that gave them."""

    sigma: float | None


class CaseLinearFit(LinearFit, ResidualTable):
    """The linear fit of one case. `theta` is the angle by which the plate was turned."""

    theta: float
    sd_theta: float | None


class PolynomialCoefficients(TypedDict):
    """The coefficients A to J of the polynomials that correct x and y."""

    polynomial_x: list[float]
    polynomial_y: list[float]


class NonlinearFit(PolynomialCoefficients):
    """The fitted polynomials, with the maps of their corrections if CALIB printed any."""

    polynomial_covariance: list[list[float | None]]
    sigma: float | None
    map_x: NotRequired[list[list[float]]]
    map_y: NotRequired[list[list[float]]]


class CaseNonlinearFit(NonlinearFit, ResidualTable):
    """The polynomials of one case, with their residuals."""


class JobGrid(TypedDict):
    """The number of the grid plate, and the given coordinates of its points."""

    number: int
    points: list[NumberedPoint]


class CaseResult(TypedDict):
    """The results of one placement of the plate. The `final` fits use the calibration from all cases."""

    order: int
    pointings: list[NumberedPoint]
    closeout: NotRequired[Closeout]
    pointing: CasePointing
    free: FreeFit
    linear: CaseLinearFit
    nonlinear: CaseNonlinearFit
    final_linear: CaseRigidFit
    final_nonlinear: CaseRigidFit


class Averages(TypedDict):
    """The residuals after each kind of fit, averaged over the cases."""

    linear: AverageResiduals
    nonlinear: AverageResiduals
    final_linear: AverageResiduals
    final_nonlinear: AverageResiduals


class Summary(LinearParameters, PolynomialCoefficients):
    """The values on CALIB's summary page."""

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


class JobCalibration(PolynomialCoefficients):
    """What `apply` needs to correct coordinates, with the range of readings that it covers."""

    scale_x: float
    scale_y: float
    alpha: float
    range: Range


class JobResult(TypedDict):
    """The results of one job, which is one calibration of one comparator."""

    grid: JobGrid
    comparator: int
    measured: str
    cases: list[CaseResult]
    operators: list[OperatorPointing]
    pointing: PooledPointing
    averages: Averages
    linear: LinearFit
    nonlinear: NonlinearFit
    summary: Summary
    calibration: JobCalibration


class CaseLabel(TypedDict):
    """The labels of a case in the user's table."""

    operator: Label
    case: Label


class PointLabel(TypedDict):
    """A point's number on the cards, and its label in the user's table."""

    number: int
    point: Label


class PointingTable(TypedDict):
    """The unit and the labels of the table that a deck was made from."""

    unit: str
    grid: str
    cases: list[CaseLabel]
    points: list[PointLabel]


class CalibResult(ProgramResult):
    """The result of `run calib`. The optional keys are present if the input was a table."""

    kind: Literal["calib"]
    jobs: list[JobResult]
    table: NotRequired[PointingTable]
    grid_variance_unbiased: NotRequired[float | None]


class CalibTableOptions(TypedDict, total=False):
    """The options that give, for a table, what a deck has on its header card."""

    grid: int | str | os.PathLike[str]
    unit: Unit
    comparator: int
    measured: datetime.date
