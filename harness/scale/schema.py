"""The results of `run scale`. Beside each type stands how `check` compares it."""

from typing import Annotated, Literal, TypedDict

from ..protocols.result_keys import EXACT, LABEL, LENGTH, LENGTH_COVARIANCE, VARIANCE, Stage
from ..results import Envelope, ResultWithWarnings

SOLUTION_STAGE = Stage("solution")
VARIANCE_STAGE = Stage("variance")
COVARIANCE_STAGE = Stage("covariance")
INTERVALS_STAGE = Stage("intervals")


class Graduation(TypedDict):
    """A line of the scale: its nominal position in main divisions, and its deviation from there."""

    position: Annotated[float, LABEL, SOLUTION_STAGE]
    deviation: Annotated[float, LENGTH, SOLUTION_STAGE]
    sd: Annotated[float | None, LENGTH, COVARIANCE_STAGE]


class IntervalRecord(TypedDict):
    """The distance between two graduations, as its deviation from the nominal length."""

    start: Annotated[float, LABEL]
    end: Annotated[float, LABEL]
    nominal: Annotated[float, LABEL]
    deviation: Annotated[float, LENGTH]
    sd: Annotated[float, LENGTH]


class Separation(TypedDict):
    """The deviation of the distance between the microscopes, when they were `span` graduations apart."""

    span: Annotated[int, LABEL]
    deviation: Annotated[float, LENGTH]


class ComparisonResidual(TypedDict):
    """The residual of the comparison of graduations `i` and `j`."""

    i: Annotated[int, LABEL]
    j: Annotated[int, LABEL]
    residual: Annotated[float, LENGTH]


class SeriesFit(TypedDict):
    """The fit of one table. `divisions` are the two of a cross calibration, or None for the simple one."""

    divisions: Annotated[list[int] | None, LABEL, SOLUTION_STAGE]
    size: Annotated[int, LABEL, SOLUTION_STAGE]
    variance: Annotated[float, VARIANCE, VARIANCE_STAGE]
    df: Annotated[int, EXACT, VARIANCE_STAGE]
    separations: Annotated[list[Separation], SOLUTION_STAGE]
    residuals: Annotated[list[ComparisonResidual], VARIANCE_STAGE]


class ScaleResult(ResultWithWarnings):
    """A scale's calibration. `covariance` has a row and a column for each graduation."""

    kind: Literal["scale"]
    graduations: list[Graduation]
    covariance: Annotated[list[list[float]], LENGTH_COVARIANCE, COVARIANCE_STAGE]
    intervals: Annotated[list[IntervalRecord], INTERVALS_STAGE]
    calibrations: list[SeriesFit]


class InverseResult(Envelope):
    """The exact inverse of a normal matrix, as integers over `divisor`. It has no `inputs` or `notices`."""

    kind: Literal["scale-inverse"]
    scheme: Literal["simple", "cross"]
    size: int
    unknowns: list[str]
    divisor: int
    rows: list[list[int]]
    column_sums: list[int]
