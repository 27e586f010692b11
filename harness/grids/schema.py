"""The results of `run comparator`, `transfer` and `combine`, and of `apply`. What does not exist is None.

Beside each type stands how `check` compares it. The keys that end in `_unbiased` are our own estimates and
not the reports', so a rewrite need not have them.
"""

from typing import Annotated, Literal, NotRequired, TypedDict

from ..protocols.result_keys import (
    ANGLE,
    COEFFICIENT,
    COVARIANCE,
    EXACT,
    GIVEN_LENGTH,
    GIVEN_VARIANCE,
    IGNORED,
    LABEL,
    LENGTH,
    LENGTH_COVARIANCE,
    OPTIONAL,
    RATIO,
    SCALE_FACTOR,
    VARIANCE,
    Stage,
    StagePrefix,
)
from ..results import AppliedRow, Envelope, Label, ResultWithWarnings

Pair = list[float]
Matrix = list[list[float]]

# The stages of comparator.
POINTING = Stage("pointing")
FREE_FIT = Stage("free fit")
LINEAR_FIT = Stage("linear fit")
CASE_POLYNOMIALS = Stage("case polynomials")
WEIGHTED_MEAN = Stage("weighted mean")
FINAL_LINEAR = Stage("final linear")
COMMON_POLYNOMIALS = Stage("common polynomials")
FINAL_RESIDUALS = Stage("final residuals")
GRID_CORRECTIONS = Stage("grid corrections")
SUMMARY = Stage("summary")

# The further stages of transfer, which starts with those of comparator for the master grid.
OF_MASTER = StagePrefix("master's ")
PROVISIONAL_MEAN = Stage("provisional mean")
SCALING = Stage("scaling")
FINAL_MEAN = Stage("final mean")
PRECISION = Stage("precision")

# The further stages of combine.
GRAND_MEAN = Stage("grand mean")
DIFFERENCES = Stage("differences")
SET_VARIANCES = Stage("set variances")
ACCURACY = Stage("accuracy")


class Precision(TypedDict):
    """The scatter of repeated pointings: that of a single pointing, and that of their mean."""

    count: Annotated[int, EXACT]
    df: Annotated[int, EXACT]
    sd_x: Annotated[float | None, LENGTH]
    sd_y: Annotated[float | None, LENGTH]
    sd_point: Annotated[float | None, LENGTH]
    sd_mean_x: Annotated[float | None, LENGTH]
    sd_mean_y: Annotated[float | None, LENGTH]
    sd_mean_point: Annotated[float | None, LENGTH]
    covariance: Annotated[Matrix | None, LENGTH_COVARIANCE]
    correlation: Annotated[float | None, RATIO]


class Pointed(TypedDict):
    """Any group of pointings, such as those of one operator, with their pooled precision."""

    pointing: Annotated[Precision, POINTING]


class OperatorPoint(Pointed):
    """One operator's pointings on one point."""

    point: Annotated[Label, LABEL, POINTING]


class Operator(Pointed):
    """One operator's precision, over all points and on each."""

    operator: Annotated[Label, LABEL, POINTING]
    points: list[OperatorPoint]


class Placement(Pointed):
    """The keys that name a case, which is one placement of the grid on the comparator."""

    operator: Annotated[Label, LABEL, POINTING]
    case: Annotated[Label, LABEL, POINTING]


class Range(TypedDict):
    """The lowest and the highest reading on each axis."""

    x: Annotated[Pair, LENGTH]
    y: Annotated[Pair, LENGTH]


class ComparatorParameters(TypedDict):
    """All that is needed to correct a reading. `alpha` is the angle by which the axes are out of square."""

    scale_x: Annotated[float, SCALE_FACTOR, WEIGHTED_MEAN]
    scale_y: Annotated[float, SCALE_FACTOR, WEIGHTED_MEAN]
    alpha: Annotated[float, ANGLE, WEIGHTED_MEAN]
    polynomial_x: Annotated[list[float] | None, COEFFICIENT, COMMON_POLYNOMIALS]
    polynomial_y: Annotated[list[float] | None, COEFFICIENT, COMMON_POLYNOMIALS]
    range: Annotated[Range, POINTING]


class Fit(TypedDict):
    """The standard error that a fit leaves, and the covariance of its parameters."""

    sigma: Annotated[float, LENGTH]
    df: Annotated[int, EXACT]
    covariance: Annotated[Matrix, COVARIANCE]


class CommonPolynomialFit(Fit):
    """The fit of the polynomials that all cases share."""

    sigma_unbiased: Annotated[float | None, LENGTH, OPTIONAL]
    covariance_unbiased: Annotated[Matrix | None, COVARIANCE, OPTIONAL]


class CaseResiduals(TypedDict):
    """The residuals in x and y of one point of one case, after each stage of the calibration."""

    before: Annotated[Pair, LENGTH, FREE_FIT]
    case: Annotated[Pair, LENGTH, LINEAR_FIT]
    linear: Annotated[Pair, LENGTH, FINAL_LINEAR]
    final: Annotated[Pair, LENGTH, FINAL_RESIDUALS]


class CasePoint(TypedDict):
    """The mean of the pointings on one point in one case, and its residuals."""

    point: Annotated[Label, LABEL, POINTING]
    x: Annotated[float, LENGTH, POINTING]
    y: Annotated[float, LENGTH, POINTING]
    count: Annotated[int, EXACT, POINTING]
    covariance: Annotated[Matrix | None, LENGTH_COVARIANCE, POINTING]
    residuals: CaseResiduals


class CasePolynomials(TypedDict):
    """The polynomials for x and y that are fitted to one case alone."""

    sigma: Annotated[float, LENGTH]
    df: Annotated[int, EXACT]
    x: Annotated[list[float], COEFFICIENT]
    y: Annotated[list[float], COEFFICIENT]


class ComparatorCase(Placement):
    """The calibration that one case gives by itself. A left-handed case is a mirror image of the grid."""

    left_handed: Annotated[bool, EXACT, FREE_FIT]
    rotation: Annotated[float, ANGLE, LINEAR_FIT]
    scale_x: Annotated[float, SCALE_FACTOR, LINEAR_FIT]
    scale_y: Annotated[float, SCALE_FACTOR, LINEAR_FIT]
    alpha: Annotated[float, ANGLE, LINEAR_FIT]
    covariance: Annotated[Matrix | None, COVARIANCE, LINEAR_FIT]
    sigma: Annotated[float | None, LENGTH, LINEAR_FIT]
    df: Annotated[int, EXACT, LINEAR_FIT]
    polynomial: Annotated[CasePolynomials | None, CASE_POLYNOMIALS]
    points: list[CasePoint]


class CorrectedGridPoint(Pointed):
    """A point of the master grid as it was given, and the correction that the measurements suggest."""

    point: Annotated[Label, LABEL, POINTING]
    x: Annotated[float, GIVEN_LENGTH, FREE_FIT]
    y: Annotated[float, GIVEN_LENGTH, FREE_FIT]
    cases: Annotated[int, EXACT, POINTING]
    correction_x: Annotated[float, LENGTH, GRID_CORRECTIONS]
    correction_y: Annotated[float, LENGTH, GRID_CORRECTIONS]
    balanced: Annotated[bool, EXACT, GRID_CORRECTIONS]


class GridVariances(TypedDict):
    """The variance of the master grid's errors and of the random errors: in x, in y, and their mean."""

    variance_x: Annotated[float | None, VARIANCE]
    variance_y: Annotated[float | None, VARIANCE]
    variance: Annotated[float | None, VARIANCE]
    random_variance_x: Annotated[float | None, VARIANCE]
    random_variance_y: Annotated[float | None, VARIANCE]
    random_variance: Annotated[float | None, VARIANCE]
    variance_x_unbiased: Annotated[float | None, VARIANCE, OPTIONAL]
    variance_y_unbiased: Annotated[float | None, VARIANCE, OPTIONAL]
    variance_unbiased: Annotated[float | None, VARIANCE, OPTIONAL]


class MasterGrid(TypedDict):
    """The master grid's a priori standard error, and its variances after the linear and the final fit."""

    name: Annotated[str, IGNORED]
    sd: Annotated[float | None, GIVEN_LENGTH, FREE_FIT]
    linear: Annotated[GridVariances, GRID_CORRECTIONS]
    final: Annotated[GridVariances, GRID_CORRECTIONS]


class AnalysisOfVariance(TypedDict):
    """The total variance of the measurements, and the part of it that comes from each source."""

    total: Annotated[float | None, VARIANCE]
    linear: Annotated[float | None, VARIANCE]
    nonlinear: Annotated[float | None, VARIANCE]
    grid: Annotated[float | None, GIVEN_VARIANCE]
    pointing: Annotated[float | None, VARIANCE]
    random: Annotated[float | None, VARIANCE]
    random_unbiased: Annotated[float | None, VARIANCE, OPTIONAL]


class Calibrated(Pointed):
    """A comparator's calibration, which is a result by itself and also a part of a transfer's result."""

    calibration: ComparatorParameters
    linear: Annotated[Fit, WEIGHTED_MEAN]
    polynomial: Annotated[CommonPolynomialFit | None, COMMON_POLYNOMIALS]
    variances: Annotated[AnalysisOfVariance, SUMMARY]
    grid: MasterGrid
    operators: list[Operator]
    points: list[CorrectedGridPoint]
    cases: list[ComparatorCase]


class ComparatorResult(ResultWithWarnings, Calibrated):
    """The result of `run comparator`. `unit` is that of its tables."""

    unit: Annotated[str, IGNORED]
    kind: Literal["comparator"]


class MeanSpread(TypedDict):
    """The standard deviations of mean coordinates, and those of one determination of unit weight."""

    sd_x: Annotated[float | None, LENGTH, PRECISION]
    sd_y: Annotated[float | None, LENGTH, PRECISION]
    sd_point: Annotated[float | None, LENGTH, PRECISION]
    sd_unit_x: Annotated[float | None, LENGTH, PRECISION]
    sd_unit_y: Annotated[float | None, LENGTH, PRECISION]
    sd_unit_point: Annotated[float | None, LENGTH, PRECISION]
    sd_x_unbiased: Annotated[float | None, LENGTH, PRECISION, OPTIONAL]
    sd_y_unbiased: Annotated[float | None, LENGTH, PRECISION, OPTIONAL]
    sd_point_unbiased: Annotated[float | None, LENGTH, PRECISION, OPTIONAL]


class MeanPoint(MeanSpread):
    """A point's mean coordinates. The stages are those of a transfer, which alone has the last three keys."""

    point: Annotated[Label, LABEL, POINTING]
    x: Annotated[float, LENGTH, FINAL_MEAN]
    y: Annotated[float, LENGTH, FINAL_MEAN]
    cases: NotRequired[Annotated[int, EXACT, POINTING]]
    provisional: NotRequired[Annotated[Pair, LENGTH, PROVISIONAL_MEAN]]
    nominal: NotRequired[Annotated[Pair | None, GIVEN_LENGTH, PROVISIONAL_MEAN]]


class Mean(TypedDict):
    """The mean of several determinations of a grid, with the standard deviations pooled over its points."""

    points: list[MeanPoint]
    pooled: MeanSpread


class TransferResidual(TypedDict):
    """How far one point of one case lies from the final mean, in x and y."""

    point: Annotated[Label, LABEL, POINTING]
    residual: Annotated[Pair, LENGTH, FINAL_MEAN]


class TransferCase(Placement):
    """How one case of the new grid fits the mean, before and after it is scaled, and its weights."""

    left_handed: Annotated[bool, EXACT, PROVISIONAL_MEAN]
    pointing_weight: Annotated[float, RATIO, PROVISIONAL_MEAN]
    sigma_unscaled: Annotated[float, LENGTH, SCALING]
    sigma: Annotated[float, LENGTH, SCALING]
    scale: Annotated[float, SCALE_FACTOR, SCALING]
    weight: Annotated[float, RATIO, FINAL_MEAN]
    points: list[TransferResidual]


class GridPrecision(TypedDict):
    """The standard error of a case over all the cases, and the standard deviation of that figure."""

    sigma: Annotated[float, LENGTH]
    sd_sigma: Annotated[float, LENGTH]


class TransferResult(ResultWithWarnings, Mean, Pointed):
    """The result of `run transfer`. `precision` has the keys "unscaled" and "scaled"."""

    unit: Annotated[str, IGNORED]
    kind: Literal["transfer"]
    frame: Annotated[Literal["nominal", "master", "own"], LABEL, PROVISIONAL_MEAN]
    corrections: Annotated[Literal["polynomial", "linear"], LABEL, PROVISIONAL_MEAN]
    accuracy: Annotated[float | None, LENGTH, PRECISION]
    accuracy_unbiased: Annotated[float | None, LENGTH, PRECISION, OPTIONAL]
    precision: Annotated[dict[str, GridPrecision], SCALING]
    operators: list[Operator]
    cases: list[TransferCase]
    master: Annotated[Calibrated, OF_MASTER]


class SetPoint(TypedDict):
    """A point's coordinates as one set gives them."""

    point: Annotated[Label, LABEL]
    x: Annotated[float, GIVEN_LENGTH]
    y: Annotated[float, GIVEN_LENGTH]


class IndependentSet(TypedDict):
    """One determination of a grid, with its variances and its weight in the mean."""

    set: Annotated[Label, LABEL, GRAND_MEAN]
    difference_variance: Annotated[float, VARIANCE, DIFFERENCES]
    master_variance: Annotated[float, GIVEN_VARIANCE, SET_VARIANCES]
    variance: Annotated[float | None, VARIANCE, SET_VARIANCES]
    weight: Annotated[float, RATIO, WEIGHTED_MEAN]
    points: Annotated[list[SetPoint], GRAND_MEAN]


class GrandMean(TypedDict):
    """The first mean of the sets, from which their own variances are estimated."""

    variance: Annotated[float | None, VARIANCE, SET_VARIANCES]
    points: Annotated[list[MeanPoint], GRAND_MEAN]
    pooled: Annotated[MeanSpread, GRAND_MEAN]


class CombineResult(ResultWithWarnings):
    """The result of `run combine`. Its `points`, `pooled` and `variance` are those of the weighted mean."""

    unit: Annotated[str, IGNORED]
    kind: Literal["combine"]
    set_variances: Annotated[dict[str, float | None], VARIANCE, SET_VARIANCES]
    weighting: Annotated[Literal["estimated", "prior", "equal"], EXACT, WEIGHTED_MEAN]
    variance: Annotated[float | None, VARIANCE, ACCURACY]
    variance_unbiased: Annotated[float, VARIANCE, ACCURACY, OPTIONAL]
    points: Annotated[list[MeanPoint], WEIGHTED_MEAN]
    pooled: Annotated[MeanSpread, WEIGHTED_MEAN]
    grand_mean: GrandMean
    sets: list[IndependentSet]


Result = ComparatorResult | TransferResult | CombineResult


class CorrectedPoint(AppliedRow):
    """A reading and its corrected value."""

    x: float
    y: float
    x_corrected: float
    y_corrected: float
    flag: Literal["outside-range"] | None


class CoordinatesResult(Envelope):
    """The result of `apply` for a comparator's calibration."""

    kind: Literal["coordinates"]
    rows: list[CorrectedPoint]
