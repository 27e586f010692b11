"""CALIB: a comparator, by the program of NOS 57. Its tables and its corrections are those of `grids`."""

from typing import TYPE_CHECKING

from .. import descriptor
from ..grids.columns import PLACEMENT, POINTS

SUBJECT = descriptor.ProgramSubject(
    "calib",
    "nos57",
    ["calib"],
    {"calib": "Comparator calibration by CALIB"},
    applies=["calib"],
    columns=(POINTS, (*PLACEMENT, "leg")),
    has_cases=True,
)

if TYPE_CHECKING:
    from . import applying, plots, result, view
    from .checking import boundaries, expected, generate
    from .deck import checks as deck_checks
    from .table import to_deck as table
    from .teaching import descriptions as teaching
    from .teaching import examples

    _: descriptor.ProgramFiles = (
        view,
        plots,
        applying,
        deck_checks,
        table,
        result,
        generate,
        teaching,
        examples,
    )
    __: descriptor.CheckFiles = boundaries, expected
