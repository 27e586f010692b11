"""Define the command `fanfold run plate`."""

from typing import Any

import click

from ..options import FILE, examples, method_option
from ..results import Envelope
from ..run.command import method_command
from . import SUBJECT


@click.command(
    short_help="Calibrate a two-dimensional reference plate (Reeve).",
    epilog=examples("fanfold run plate examples/plate-synthetic.csv --origin 1 --axis 2"),
)
@click.argument("file", type=FILE)
@method_option("--origin P", "The point at (0, 0). By default, one at the edge of the plate.")
@method_option("--axis Q", "The point on the positive x axis. By default, one far from P.")
@method_command(SUBJECT)
def plate(**options: Any) -> Envelope:
    """Calibrate a two-dimensional reference plate, and the squareness of the machine that measured it.

    FILE has the columns position, point, x and y: the machine's readings of each point, with the plate turned
    to three or more positions. A point may be left out of a position, if two others have it.
    """
    from .result import load_plate, solve_plate

    return solve_plate(load_plate(options))
