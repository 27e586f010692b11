"""The results of `run comparator`, `transfer` and `combine`, and of `apply`. What does not exist is None."""

from typing import Literal, NotRequired, TypedDict

from ..results import AppliedRow, Envelope, Label, ResultWithWarnings

Pair = list[float]
Matrix = list[list[float]]


class Range(TypedDict):
    x: Pair
    y: Pair


class Calibration(TypedDict):
    scale_x: float
    scale_y: float
    alpha: float
    polynomial_x: list[float] | None
    polynomial_y: list[float] | None
    range: Range


class Fit(TypedDict):
    sigma: float
    df: int
    covariance: Matrix


class PolynomialFit(Fit):
    sigma_unbiased: float | None
    covariance_unbiased: Matrix | None


class Spread(TypedDict):
    sd_x: float | None
    sd_y: float | None
    sd_point: float | None


class Precision(Spread):
    count: int
    df: int
    sd_mean_x: float | None
    sd_mean_y: float | None
    sd_mean_point: float | None
    covariance: Matrix | None
    correlation: float | None


class Pointed(TypedDict):
    pointing: Precision


class Point(TypedDict):
    point: Label
    x: float
    y: float


class Operator(Pointed):
    operator: Label
    points: list[dict[str, Label | Precision]]


class Placement(Pointed):
    operator: Label
    case: Label
    left_handed: bool


class CasePoint(Point):
    count: int
    covariance: Matrix | None
    residuals: dict[str, Pair]


class Case(Placement):
    rotation: float
    scale_x: float
    scale_y: float
    alpha: float
    covariance: Matrix | None
    sigma: float | None
    df: int
    polynomial: dict[str, int | float | list[float]] | None
    points: list[CasePoint]


class CorrectedGridPoint(Point, Pointed):
    cases: int
    correction_x: float
    correction_y: float
    balanced: bool


class MasterGrid(TypedDict):
    name: str
    sd: float | None
    linear: dict[str, float | None]
    final: dict[str, float | None]


class Calibrated(Pointed):
    calibration: Calibration
    linear: Fit
    polynomial: PolynomialFit | None
    variances: dict[str, float | None]
    grid: MasterGrid
    operators: list[Operator]
    points: list[CorrectedGridPoint]
    cases: list[Case]


class ComparatorResult(ResultWithWarnings, Calibrated):
    unit: str
    kind: Literal["comparator"]


class MeanSpread(Spread):
    sd_unit_x: float | None
    sd_unit_y: float | None
    sd_unit_point: float | None
    sd_x_unbiased: float | None
    sd_y_unbiased: float | None
    sd_point_unbiased: float | None


class MeanPoint(Point, MeanSpread):
    """Only a transfer has the last three."""

    cases: NotRequired[int]
    provisional: NotRequired[Pair]
    nominal: NotRequired[Pair | None]


class Mean(TypedDict):
    points: list[MeanPoint]
    pooled: MeanSpread
    variance: NotRequired[float | None]  # Of a mean of sets.


class Residual(TypedDict):
    point: Label
    residual: Pair


class TransferCase(Placement):
    pointing_weight: float
    sigma_unscaled: float
    sigma: float
    scale: float
    weight: float
    points: list[Residual]


class TransferResult(ResultWithWarnings, Mean, Pointed):
    unit: str
    kind: Literal["transfer"]
    frame: Literal["nominal", "master", "own"]
    corrections: Literal["polynomial", "linear"]
    accuracy: float | None
    accuracy_unbiased: float | None
    precision: dict[str, dict[str, float]]
    operators: list[Operator]
    cases: list[TransferCase]
    master: Calibrated


class IndependentSet(TypedDict):
    set: Label
    difference_variance: float
    master_variance: float
    variance: float | None
    weight: float
    points: list[Point]


class CombineResult(ResultWithWarnings, Mean):
    unit: str
    kind: Literal["combine"]
    set_variances: dict[str, float | None]
    weighting: Literal["estimated", "prior", "equal"]
    variance_unbiased: float
    grand_mean: Mean
    sets: list[IndependentSet]


Result = ComparatorResult | TransferResult | CombineResult


class CorrectedPoint(AppliedRow):
    x: float
    y: float
    x_corrected: float
    y_corrected: float
    flag: Literal["outside-range"] | None


class CoordinatesResult(Envelope):
    kind: Literal["coordinates"]
    rows: list[CorrectedPoint]
