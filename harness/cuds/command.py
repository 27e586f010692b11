"""Defines the command `fanfold run cuds` and its options."""

import math

import click

from ..options import Number, ProgramCommand, examples, measured_option, parsed, table_option
from ..run.command import program_command
from . import SUBJECT


def _parse_sections(text: str) -> list[tuple[float, float]]:
    """Return the ranges of readings in --sections. A missing end is open: "0:30,35:" ends with (35, inf)."""
    pairs = (section.split(":") for section in text.replace(" ", "").split(","))
    return [(float(low or -math.inf), float(high or math.inf)) for low, high in pairs]


def _parse_decimals(text: str) -> list[int]:
    """Return the numbers in --decimals, such as [2, 1] for "2,1"."""
    return [int(count) for count in text.split(",")]


def _parse_every(text: str) -> int | str:
    """Return the value of --every, which is a number or the word "all"."""
    return text if text == "all" else int(text)


@click.command(
    cls=ProgramCommand,
    short_help="Calibrate a tank with CUDS (Savannah River).",
    epilog=examples(
        "fanfold run cuds examples/figure9.deck",
        "fanfold run cuds examples/tank.csv --sections 0:58,62:160 --summary",
    ),
)
@table_option(
    "--sections LOW:HIGH,...",
    "the readings that bound each straight part of the tank.  [default: one section]",
    callback=parsed(_parse_sections, "not of the form 0:30,35:90"),
)
@table_option(
    "--gauge rises|falls",
    "whether the reading rises or falls as the tank fills; a distance down to the liquid falls.",
    type=click.Choice(["rises", "falls"]),
)
@table_option("--title TEXT", "the title of the pages.")
@measured_option
@table_option("--reading-unit TEXT", "the name of the reading's unit.  [default: the heading's]")
@table_option("--volume-unit TEXT", "the name of the volume's unit.  [default: the heading's]")
@table_option("--standard-value NUMBER", "the volume of one unit of the amount added.", type=Number())
@table_option(
    "--instrument-factor NUMBER",
    "also fit the readings divided by this factor, as for a replacement instrument.",
    type=Number(),
)
@table_option("--instrument-unit TEXT", "the name of the replacement instrument's unit.")
@table_option(
    "--decimals X,Y[,R]",
    "how many decimals are kept of the reading (X), the volume (Y) and the replacement "
    "instrument's reading (R).  [default: as needed, up to 4]",
    callback=parsed(_parse_decimals, "not of the form 2,1"),
)
@table_option(
    "--suspect RATIO",
    "mark a step as suspect if it contributes this many times the residual variance "
    "(ICV/RV in the printout).  [default: 2.3]",
    type=Number(),
)
@table_option(
    "--maverick RATIO",
    "mark a step as an outlier, or maverick, from this ratio on.  [default: 3.5]",
    type=Number(),
)
@table_option(
    "--every 1|2|3|4|all",
    "use every Nth point, once from each of the first N; all tries N = 1 to 4.  [default: 1]",
    callback=parsed(_parse_every, "not of the form 2, or all"),
)
@program_command(SUBJECT)
def cuds() -> None:
    """Calibrate a tank with CUDS (Savannah River), and print its printout.

    FILE is a card deck, or a table with a row for each step of a filling. Its columns are run, reading, and
    one of volume and weight (the total so far) or added_volume and added_weight (that step alone). The
    columns density and manometer_density are optional, and so is run if there is only one. A run whose
    readings fall is read as a draining, unless --gauge falls is given.
    """
