"""The result of `run cuds`. Under `r_sections` and `r_tests`, x is the replacement instrument's reading."""

import datetime
from collections.abc import Sequence
from typing import Literal, NotRequired, TypedDict

from ..results import AppliedRow, Envelope, Label, NumberedPoint, ProgramResult


class Units(TypedDict):
    """The names of the units of the level X, the volume Y and the replacement instrument's reading R."""

    x: str
    y: str
    r: str


class ConvertedPoint(NumberedPoint):
    """A point of a run after equations 1 and 2 have converted it to X, Y and R."""

    r: float


class Step(NumberedPoint):
    """The step that ends at a point. `ratio` is its contribution divided by the residual variance."""

    contribution: float
    sign: Literal["", "NEGATIVE"]
    ratio: float
    flag: Literal["", "SUSPECT", "MAVERICK"]
    factor: NotRequired[float]


class LineEstimates(TypedDict):
    """The line Y = alpha + beta X, with its variances."""

    alpha: float
    beta: float
    residual_variance: float
    alpha_variance: float
    beta_variance: float
    covariance: float


class FittedLine(LineEstimates):
    """A line, with the two end points that it joins."""

    first_x: float
    first_y: float
    last_x: float
    last_y: float


class TestedLine(FittedLine):
    """A fitted line, with the degrees of freedom of its residual variance."""

    df: int


class Calculation(TestedLine):
    """The line fitted to one sample of a section: one point in every `increment`, beginning at `start`."""

    number: int
    increment: int
    start: int
    first_point: int
    last_point: int
    points: NotRequired[list[Step]]


class Section(TypedDict):
    """The lines that CUDS fitted to one straight part of the tank, in one run."""

    calculations: list[Calculation]


class Run(TypedDict):
    """The result for one filling of the tank. A run that CUDS passed over has no points."""

    title: str
    month: int
    day: int
    year: int
    units: Units
    points: NotRequired[list[ConvertedPoint]]
    x_sections: NotRequired[list[Section]]
    r_sections: NotRequired[list[Section]]


class RunComparison(TypedDict):
    """The tests of whether the runs agree in one section: Bartlett's for variances, and F for slopes.

    Runs that pass the F test have an `average`. If only CUDS-E5 fails them, they have a `mended_average`.
    """

    section: int
    probability: str
    f_ratio: float
    chi_square: float
    df: int
    average: NotRequired[FittedLine]
    mended_average: NotRequired[FittedLine]


class RunLabel(TypedDict):
    """A run's label in the user's table, and the table's row for each of its points."""

    run: Label
    rows: list[int]


class TankTable(TypedDict):
    """The names in the user's table, which cards cannot hold."""

    units: Units
    runs: list[RunLabel]
    gauge_zero: NotRequired[
        float
    ]  # Only for a gauge that falls as the tank fills: X is this less the reading.


class AcceptedAverage(TypedDict):
    """The average of a section's runs, where CUDS gives none but fanfold's own test finds that they agree."""

    instrument: Literal["x", "r"]
    section: int
    line: TestedLine


class CudsResult(ProgramResult):
    """The result of `run cuds`."""

    kind: Literal["cuds"]
    runs: list[Run]
    x_tests: NotRequired[list[RunComparison]]
    r_tests: NotRequired[list[RunComparison]]
    accepted_averages: NotRequired[list[AcceptedAverage]]
    readings_corrected: bool
    table: NotRequired[TankTable]


class CudsTableOptions(TypedDict, total=False):
    """The options of `run cuds` that apply only to a table."""

    sections: Sequence[tuple[float, float]]
    gauge: Literal["rises", "falls"]
    title: str
    measured: datetime.date
    reading_unit: str
    volume_unit: str
    standard_value: float
    instrument_factor: float
    instrument_unit: str
    decimals: Sequence[int]
    suspect: float
    maverick: float
    every: Literal[1, 2, 3, 4, "all"]


class Volume(AppliedRow):
    """The volume that `apply` gives for one reading, or a flag that says why something is missing."""

    reading: float
    x: float
    section: int | None
    volume: float | None
    systematic_variance: float | None
    random_variance: float | None
    uncertainty: float | None
    flag: Literal["outside-range", "between-sections", "no-average", "no-uncertainty"] | None


class UsedLine(LineEstimates):
    """A line that `apply` used, with Student's t for the chosen confidence."""

    df: int
    t: float


class UsedSection(TypedDict):
    """A section that `apply` used. It has no line if the runs disagree.

    `low` and `high` are the ends of its line. It gives volumes from `lowest` to `highest`, which is
    as far as any run goes.
    """

    section: int
    low: float
    high: float
    lowest: float
    highest: float
    line: UsedLine | None


class VolumesResult(Envelope):
    """The result of `apply` with a tank's calibration."""

    kind: Literal["volumes"]
    confidence: float
    run: str | None
    sections: list[UsedSection]
    rows: list[Volume]
