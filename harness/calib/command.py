"""`fanfold run calib`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..run.options import FILE, ProgramCommand, updown_option
from ..run.program import runs
from ..run.table_options import calib_table_options

if TYPE_CHECKING:
    from ..engines.deck import Deck


@click.command(cls=ProgramCommand, short_help="Calibrate a comparator with CALIB (NOS 57).")
@click.argument("file", type=FILE)
@calib_table_options
@updown_option
@runs("calib")
def calib(file: Path, corrected: frozenset[int], **options: Any) -> "Deck":
    """Calibrate a comparator with CALIB (NOS 57), and print its printout.

    FILE is a card deck, or a table with the columns operator, case, point, x, y and a row for each pointing,
    in the order of measurement. A case is one placement of the grid.
    """
    from ..run.loading import load_input

    return load_input("calib", file, corrected, options, click.get_current_context().params["updown"])
