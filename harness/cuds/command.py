"""`fanfold run cuds`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..run.options import FILE, ProgramCommand
from ..run.program import runs
from ..run.table_options import cuds_table_options

if TYPE_CHECKING:
    from ..engines.deck import Deck


@click.command(cls=ProgramCommand, short_help="Calibrate a tank with CUDS (Savannah River).")
@click.argument("file", type=FILE)
@cuds_table_options
@runs("cuds")
def cuds(file: Path, corrected: frozenset[int], **options: Any) -> "Deck":
    """Calibrate a tank with CUDS (Savannah River), and print its printout.

    FILE is a card deck, or a table with a row for each step of a filling. Its columns are run, reading, and
    one of volume and weight (the total so far) or added_volume and added_weight (that step alone). The
    columns density and manometer_density are optional, and so is run if there is only one.
    """
    from ..run.loading import load_input

    return load_input("cuds", file, corrected, options)
