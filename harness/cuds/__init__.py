"""CUDS: a tank, by the program of the Savannah River Plant."""

from typing import TYPE_CHECKING

from .. import record
from .columns import OPTIONAL, REQUIRED

SUBJECT = record.ProgramSubject(
    "cuds",
    "cuds",
    ["cuds"],
    {"cuds": "Tank calibration by CUDS"},
    applies=["cuds"],
    columns=(REQUIRED, OPTIONAL),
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
