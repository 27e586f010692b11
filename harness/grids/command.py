"""`fanfold run comparator`, `run transfer` and `run combine`."""

from typing import Any

import click

from ..options import FILE, UNIT, Number, matched, option, parsed
from ..results import Envelope
from ..run.command import delivers
from . import SUBJECT

unit_option = click.option(
    "--unit",
    type=UNIT,
    help="The unit of the tables and of the options. Results are always in micrometres.  [default: um]",
)
grid_option = option(
    "--grid GRID", "The master grid: 773, 778, 1320, or a table with the columns point, x, y.", required=True
)
grid_sd_option = option(
    "--grid-sd SD",
    "The a priori standard error of the master grid's coordinates. A built-in grid has its own.",
    type=Number(least=0),
)


def _of_set(text: str) -> tuple[str, float]:
    name, value = matched(r"(?s)(.*\S.*)=([^=]*)", text)
    return " ".join(name.split()), Number(least=0).convert(value, None, None)


@click.command(short_help="Calibrate a two-axis comparator on any grid (NOS 57).")
@click.argument("file", type=FILE)
@grid_option
@grid_sd_option
@unit_option
@delivers(SUBJECT)
def comparator(**options: Any) -> Envelope:
    """Calibrate a two-axis comparator by CALIB's method, for a grid of any size (NOS 57).

    FILE has the columns operator, case, point, x, y, and a row for each pointing. A case is one placement
    of the grid; four cases, a quarter turn apart, make a set.
    """
    from .result import run_comparator

    return run_comparator(**options)


@click.command(short_help="Calibrate a new grid from a master grid (NOS 53).")
@click.argument("file", type=FILE)
@option("--master FILE", "The pointings on the master grid.", required=True, type=FILE)
@grid_option
@grid_sd_option
@option(
    "--nominal FILE",
    "The new grid's intended point, x, y. They set only the origin and direction of the result.",
    type=FILE,
)
@click.option("--linear", is_flag=True, help="Correct for the comparator's scales and angle alone.")
@click.option("--unweighted", is_flag=True, help="Give every case the same weight.")
@unit_option
@delivers(SUBJECT)
def transfer(**options: Any) -> Envelope:
    """Calibrate a new grid by coordinate transfer from a master grid (NOS 53).

    FILE holds the pointings on the new grid, and --master those on the master, from the same comparator.
    Both have the columns operator, case, point, x, y.
    """
    from .result import run_transfer

    return run_transfer(**options)


@click.command(short_help="Find the accuracy of independent sets of grid coordinates (NOS 53).")
@click.argument("file", type=FILE)
@option(
    "--master-variance SET=V",
    "The variance of the master grid from which a set was transferred. Repeat it for each such set.",
    "master_variances",
    multiple=True,
    callback=parsed(_of_set, "not of the form SET=V"),
)
@option(
    "--weight SET=W",
    "A prior weight, in proportion to 1 / variance. Give one for every set, or none.",
    "weights",
    multiple=True,
    callback=parsed(_of_set, "not of the form SET=W"),
)
@unit_option
@delivers(SUBJECT)
def combine(**options: Any) -> Envelope:
    """Find the accuracy of independent determinations of one grid, and their weighted mean (NOS 53).

    FILE has the columns set, point, x, y. The sets have the same points, origin and orientation.
    """
    from .result import run_combine

    return run_combine(**options)
