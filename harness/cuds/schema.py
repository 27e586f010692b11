"""The result of `run cuds`. Under `r_sections` and `r_tests`, x is the replacement instrument's reading."""

import datetime
from collections.abc import Sequence
from typing import Literal, NotRequired, TypedDict

from ..results import AppliedRow, Envelope, Label, NumberedPoint, ProgramResult


class Units(TypedDict):
    x: str
    y: str
    r: str


class ConvertedPoint(NumberedPoint):
    r: float


class Step(NumberedPoint):
    contribution: float
    sign: Literal["", "NEGATIVE"]
    ratio: float
    flag: Literal["", "SUSPECT", "MAVERICK"]
    factor: NotRequired[float]


class Line(TypedDict):
    alpha: float
    beta: float
    residual_variance: float
    alpha_variance: float
    beta_variance: float
    covariance: float


class FittedLine(Line):
    first_x: float
    first_y: float
    last_x: float
    last_y: float


class TestedLine(FittedLine):
    df: int


class Calculation(TestedLine):
    number: int
    increment: int
    start: int
    first_point: int
    last_point: int
    points: NotRequired[list[Step]]


class Section(TypedDict):
    calculations: list[Calculation]


class Run(TypedDict):
    """A run that CUDS passed over has no points."""

    title: str
    month: int
    day: int
    year: int
    units: Units
    points: NotRequired[list[ConvertedPoint]]
    x_sections: NotRequired[list[Section]]
    r_sections: NotRequired[list[Section]]


class Comparison(TypedDict):
    """Runs that pass the F test have an `average`; if only CUDS-E5 fails them, a `mended_average`."""

    section: int
    probability: str
    f_ratio: float
    chi_square: float
    df: int
    average: NotRequired[FittedLine]
    mended_average: NotRequired[FittedLine]


class RunLabel(TypedDict):
    run: Label
    rows: list[int]


class TankTable(TypedDict):
    units: Units
    runs: list[RunLabel]


class CudsResult(ProgramResult):
    kind: Literal["cuds"]
    runs: list[Run]
    x_tests: NotRequired[list[Comparison]]
    r_tests: NotRequired[list[Comparison]]
    readings_corrected: bool
    table: NotRequired[TankTable]


class CudsTableOptions(TypedDict, total=False):
    sections: Sequence[tuple[float, float]]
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
    reading: float
    x: float
    section: int | None
    volume: float | None
    systematic_variance: float | None
    random_variance: float | None
    uncertainty: float | None
    flag: Literal["outside-range", "between-sections", "no-average", "no-uncertainty"] | None


class UsedLine(Line):
    df: int
    t: float


class UsedSection(TypedDict):
    section: int
    low: float
    high: float
    line: UsedLine | None


class VolumesResult(Envelope):
    kind: Literal["volumes"]
    confidence: float
    run: str | None
    sections: list[UsedSection]
    rows: list[Volume]
