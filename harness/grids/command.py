"""Define the commands `fanfold run comparator`, `run transfer` and `run combine`."""

from typing import Any

import click

from ..options import FILE, NAME_OR_FILE, UNIT, Number, TableOption, examples, matched, method_option, parsed
from ..results import Envelope
from ..run.command import method_command
from . import SUBJECT

unit_option = click.option(
    "--unit",
    cls=TableOption,
    type=UNIT,
    help="The unit of the tables and of the options. Results are always in micrometres.  "
    "[default: as in the headings, or else um]",
)
grid_option = method_option(
    "--grid GRID",
    "The master grid: 773, 778, 1320, or a table with the columns point, x, y.",
    required=True,
    type=NAME_OR_FILE,
)
grid_sd_option = method_option(
    "--grid-sd SD",
    "The a priori standard error of the master grid's coordinates. A built-in grid has its own.",
    type=Number(least=0),
)


def _parse_set_value(text: str) -> tuple[str, float]:
    """Return the set's name and the value in a text of the form SET=VALUE, or raise ValueError."""
    name, value = matched(r"(?s)(.*\S.*)=([^=]*)", text)
    return " ".join(name.split()), Number(least=0).convert(value, None, None)


@click.command(
    short_help="Calibrate a two-axis comparator on any grid (NOS 57).",
    epilog=examples("fanfold run comparator examples/comparator.csv --grid 1320"),
)
@click.argument("file", type=FILE)
@grid_option
@grid_sd_option
@unit_option
@method_command(SUBJECT)
def comparator(**options: Any) -> Envelope:
    """Calibrate a two-axis comparator by CALIB's method, for a grid of any size (NOS 57).

    FILE has the columns operator, case, point, x, y, and a row for each pointing. A case is one placement
    of the grid; four cases, a quarter turn apart, make a set.
    """
    from .result import load_comparator, solve_comparator

    return solve_comparator(load_comparator(options))


@click.command(
    short_help="Calibrate a new grid from a master grid (NOS 53).",
    epilog=examples(
        "fanfold run transfer examples/transfer.csv --master examples/comparator.csv --grid 1320"
    ),
)
@click.argument("file", type=FILE)
@method_option("--master FILE", "The pointings on the master grid.", required=True, type=FILE)
@grid_option
@grid_sd_option
@method_option(
    "--nominal FILE",
    "The new grid's intended point, x, y. They set only the origin and direction of the result.",
    type=FILE,
)
@click.option(
    "--linear", cls=TableOption, is_flag=True, help="Correct for the comparator's scales and angle alone."
)
@click.option("--unweighted", cls=TableOption, is_flag=True, help="Give every case the same weight.")
@unit_option
@method_command(SUBJECT)
def transfer(**options: Any) -> Envelope:
    """Calibrate a new grid by coordinate transfer from a master grid (NOS 53).

    FILE holds the pointings on the new grid, and --master those on the master, from the same comparator.
    Both have the columns operator, case, point, x, y.
    """
    from .result import load_transfer, solve_transfer

    return solve_transfer(load_transfer(options))


@click.command(
    short_help="Find the accuracy of independent sets of grid coordinates (NOS 53).",
    epilog=examples("fanfold run combine examples/combine.csv --master-variance Mann=0.09"),
)
@click.argument("file", type=FILE)
@method_option(
    "--master-variance SET=V",
    "The variance of the master grid from which a set was transferred. Repeat it for each such set.",
    "master_variances",
    multiple=True,
    callback=parsed(_parse_set_value, "not of the form SET=V"),
)
@method_option(
    "--weight SET=W",
    "A prior weight, in proportion to 1 / variance. Give one for every set, or none.",
    "weights",
    multiple=True,
    callback=parsed(_parse_set_value, "not of the form SET=W"),
)
@unit_option
@method_command(SUBJECT)
def combine(**options: Any) -> Envelope:
    """Find the accuracy of independent determinations of one grid, and their weighted mean (NOS 53).

    FILE has the columns set, point, x, y. The sets have the same points, origin and orientation.
    """
    from .result import load_combine, solve_combine

    return solve_combine(load_combine(options))
