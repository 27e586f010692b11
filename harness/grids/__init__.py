"""Comparator, transfer and combine, which share their pointings and their fits."""

from typing import TYPE_CHECKING

from .. import descriptor

SUBJECT = descriptor.Subject(
    "grids",
    "nos53",
    ["comparator", "transfer", "combine"],
    {
        "comparator": "Comparator calibration",
        "transfer": "Coordinate transfer",
        "combine": "Independent sets",
    },
    applies=["comparator"],
)

if TYPE_CHECKING:
    from . import plots, view
    from .checking import method

    _: descriptor.Files = view, plots, method
