"""`fanfold run plate`."""

from pathlib import Path

import click

from ..options import FILE, option
from ..results import Envelope
from ..run.command import delivers
from . import SUBJECT


@click.command(short_help="Calibrate a two-dimensional reference plate (Reeve).")
@click.argument("file", type=FILE)
@option("--origin P", "The point at (0, 0). By default, one at the edge of the plate.")
@option("--axis Q", "The point on the positive x axis. By default, one far from P.")
@delivers(SUBJECT)
def plate(file: Path, origin: str | None, axis: str | None) -> Envelope:
    """Calibrate a two-dimensional reference plate, and the squareness of the machine that measured it.

    FILE has the columns position, point, x and y: the machine's readings of each point, with the plate turned
    to three or more positions. A point may be left out of a position, if two others have it.
    """
    from .result import plate_result

    return plate_result(file, origin, axis)
