"""`fanfold run calib`."""

import click

from ..options import (
    NAME_OR_FILE,
    UNIT,
    ProgramCommand,
    examples,
    measured_option,
    table_option,
    updown_option,
)
from ..run.command import program_command
from . import SUBJECT


@click.command(
    cls=ProgramCommand,
    short_help="Calibrate a comparator with CALIB (NOS 57).",
    epilog=examples(
        "fanfold run calib examples/figure6.deck",
        "fanfold run calib examples/comparator.csv --grid 1320 --out report",
    ),
)
@table_option(
    "--grid GRID",
    "the grid measured: 773, 778, 1320, or a file with the columns point, x, y.  [default: 1320]",
    type=NAME_OR_FILE,
)
@table_option(
    "--unit um|mm|m|in",
    "the unit of x and y.  [default: as in the headings, or else the one that fits the grid]",
    type=UNIT,
)
@table_option("--comparator N", "CALIB's number for the instrument, 1 to 15.", type=int)
@measured_option
@updown_option
@program_command(SUBJECT)
def calib() -> None:
    """Calibrate a comparator with CALIB (NOS 57), and print its printout.

    FILE is a card deck, or a table with the columns operator, case, point, x, y and a row for each pointing,
    in the order of measurement. A pointing is one measurement of one point, and a case is one placement of
    the grid on the comparator.
    """
