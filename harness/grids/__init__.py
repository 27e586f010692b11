"""Comparator, transfer and combine, which share their pointings and their fits."""

from typing import TYPE_CHECKING

from .. import record

SUBJECT = record.Subject(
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
    from . import method, plots, view

    _: record.Files = view, plots, method
