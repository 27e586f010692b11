"""The results of `apply`."""

from typing import Literal, TypedDict

from ..cuds.schema import Line
from ..writing.results import Envelope


class Row(TypedDict):
    row: int
    other: dict[str, str]


class CorrectedPoint(Row):
    x: float
    y: float
    x_corrected: float
    y_corrected: float
    flag: Literal["outside-range"] | None


class CoordinatesResult(Envelope):
    kind: Literal["coordinates"]
    rows: list[CorrectedPoint]


class Volume(Row):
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
