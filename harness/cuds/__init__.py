"""Calibrates a tank with CUDS, the program of the Savannah River Plant."""

from typing import TYPE_CHECKING

from .. import descriptor
from .table.columns import OPTIONAL, REQUIRED

SUBJECT = descriptor.ProgramSubject(
    "cuds",
    "cuds",
    ["cuds"],
    {"cuds": "Tank calibration by CUDS"},
    applies=["cuds"],
    columns=(REQUIRED, OPTIONAL),
)

if TYPE_CHECKING:
    # These assignments make mypy check each module against the protocol that the commands expect of it.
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
