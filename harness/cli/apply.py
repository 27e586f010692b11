"""`fanfold apply`."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Unpack

import click

from ..apply.options import apply_options
from ..options import FILE, examples, json_option
from ..results import to_json
from ..subjects import SUBJECTS
from ..writing.terminal import print_notices

if TYPE_CHECKING:
    from ..protocols.applied_table import ApplyOptions


@click.command(
    short_help="Correct coordinates, or turn levels into volumes.",
    epilog=examples(
        "fanfold run cuds examples/tank.csv --sections 0:58,62:160 --json > tank.json",
        "fanfold apply tank.json examples/tank-levels.csv",
    ),
)
@click.argument("result", type=FILE, metavar="RESULT.json")
@click.argument("file", type=FILE)
@apply_options
@json_option
def apply(result: Path, file: Path, as_json: bool, **options: Unpack["ApplyOptions"]) -> None:
    """Apply a calibration to new measurements, and print FILE as CSV with the new columns.

    RESULT.json is the --json output of `run calib`, `run comparator` or `run cuds`. For a comparator, FILE
    has the columns x and y. For a tank it has the column reading. Other columns are kept. A value outside
    the calibrated range, or between two sections of a tank, is marked in the column flag.
    """
    from ..apply.dispatch import apply_saved
    from ..reading.tables import read_table

    applied = apply_saved(SUBJECTS, result, partial(read_table, file, keep_others=True), options)
    text = to_json(applied.result()) if as_json else applied.csv()
    print_notices(applied.notices(), applied.warnings())
    # The table goes on to other programs, so it is UTF-8 whatever the encoding of standard output.
    click.echo(text.encode(errors="backslashreplace"), nl=False)
