"""What a deck says on its header cards, and a table therefore needs to be told."""

import datetime
import os
from collections.abc import Sequence
from typing import Literal, TypedDict

Unit = Literal["um", "mm", "m", "in"]


class CalibTableOptions(TypedDict, total=False):
    grid: int | str | os.PathLike[str]
    unit: Unit
    comparator: int
    measured: datetime.date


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


def flag(option: str) -> str:
    return "--" + option.replace("_", "-")
