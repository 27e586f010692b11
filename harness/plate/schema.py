"""The result of `run plate`. Beside each type stands how `check` compares it."""

from typing import Annotated, Literal, TypedDict

from ..protocols.result_keys import ANGLE, EXACT, IGNORED, LABEL, LENGTH, RATIO, Stage
from ..results import Label, ResultWithWarnings

SOLUTION_STAGE = Stage("solution")
VARIANCE_STAGE = Stage("variance")
COVARIANCE_STAGE = Stage("covariance")


class IterationHistory(TypedDict):
    """The estimates after each iteration, for one point and one position."""

    point: Label
    position: Label
    estimates: list[dict[str, float]]


class PlateResiduals(TypedDict):
    """The residual of each reading, in columns: 400,000 small objects would double the command's memory."""

    position: Annotated[list[Label], LABEL]
    point: Annotated[list[Label], LABEL]
    x: Annotated[list[float], LENGTH]
    y: Annotated[list[float], LENGTH]


class PlatePoint(TypedDict):
    """A point's calibrated coordinates and their uncertainty. A limit is three standard deviations."""

    point: Annotated[Label, LABEL, SOLUTION_STAGE]
    x: Annotated[float, LENGTH, SOLUTION_STAGE]
    y: Annotated[float, LENGTH, SOLUTION_STAGE]
    sd_x: Annotated[float, LENGTH, COVARIANCE_STAGE]
    sd_y: Annotated[float, LENGTH, COVARIANCE_STAGE]
    limit_x: Annotated[float, LENGTH, COVARIANCE_STAGE]
    limit_y: Annotated[float, LENGTH, COVARIANCE_STAGE]
    correlation: Annotated[float | None, RATIO, COVARIANCE_STAGE]


class PlatePosition(TypedDict):
    """Where the plate lay on the machine in one position, and the angle `psi` by which it was turned."""

    position: Annotated[Label, LABEL, SOLUTION_STAGE]
    origin_x: Annotated[float, LENGTH, SOLUTION_STAGE]
    origin_y: Annotated[float, LENGTH, SOLUTION_STAGE]
    psi: Annotated[float, ANGLE, SOLUTION_STAGE]
    sd_origin_x: Annotated[float, LENGTH, COVARIANCE_STAGE]
    sd_origin_y: Annotated[float, LENGTH, COVARIANCE_STAGE]
    sd_psi: Annotated[float, ANGLE, COVARIANCE_STAGE]


class PlateResult(ResultWithWarnings):
    """A plate's calibration. `alpha` is the angle by which the machine's axes are out of square."""

    kind: Literal["plate"]
    origin: Annotated[Label, LABEL, SOLUTION_STAGE]
    axis: Annotated[Label, LABEL, SOLUTION_STAGE]
    alpha: Annotated[float, ANGLE, SOLUTION_STAGE]
    sd_alpha: Annotated[float, ANGLE, COVARIANCE_STAGE]
    sigma: Annotated[float, LENGTH, VARIANCE_STAGE]
    df: Annotated[int, EXACT, VARIANCE_STAGE]
    omitted: Annotated[int, EXACT, VARIANCE_STAGE]
    points: list[PlatePoint]
    positions: list[PlatePosition]
    history: Annotated[IterationHistory, IGNORED]  # It depends on where the iteration starts.
    residuals: Annotated[PlateResiduals, VARIANCE_STAGE]
