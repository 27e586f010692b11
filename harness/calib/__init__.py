"""CALIB: a comparator, by the program of NOS 57. Its tables and its corrections are those of `grids`."""

from typing import TYPE_CHECKING

from .. import record
from ..grids.columns import PLACEMENT, POINTS

SUBJECT = record.ProgramSubject(
    "calib",
    "nos57",
    ["calib"],
    {"calib": "Comparator calibration by CALIB"},
    applies=["calib"],
    columns=(POINTS, (*PLACEMENT, "leg")),
    has_cases=True,
)

if TYPE_CHECKING:
    from . import (
        applying,
        boundaries,
        deck_checks,
        examples,
        expected,
        generate,
        plots,
        result,
        table,
        teaching,
        view,
    )

    _: record.ProgramFiles = view, plots, applying, deck_checks, table, result, generate, teaching, examples
    __: record.CheckFiles = boundaries, expected
