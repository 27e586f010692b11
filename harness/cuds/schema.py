"""The result of `run cuds`. Under `r_sections` and `r_tests`, x is the replacement instrument's reading."""

from typing import Literal, NotRequired, TypedDict

from ..writing.results import Label, ProgramResult


class Units(TypedDict):
    x: str
    y: str
    r: str


class Point(TypedDict):
    point: int
    x: float
    y: float


class ConvertedPoint(Point):
    r: float


class Step(Point):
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


class Calculation(FittedLine):
    number: int
    increment: int
    start: int
    first_point: int
    last_point: int
    df: int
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
