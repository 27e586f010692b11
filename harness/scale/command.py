"""`fanfold run scale`."""

import math
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from ..options import FILE, Number, matched, option, parsed
from ..results import Envelope
from ..run.command import delivers
from . import SUBJECT

LARGEST_TABLE = 1000  # Gigabytes of digits: anything larger is a slip of the keyboard.


def _cross(text: str) -> tuple[int, int, Path]:
    first, second, file = matched(r"\s*([0-9]{1,9})\s*:\s*([0-9]{1,9})\s*=(.+)", text)
    return int(first), int(second), Path(file)


def _interval(text: str) -> tuple[float, float]:
    start, end = map(_position, text.split(":"))
    return start, end


def _table(text: str) -> tuple[int, bool]:
    scheme, size = matched(r"(simple|cross):([0-9]{1,9})", text.lower())
    if not 2 <= int(size) <= LARGEST_TABLE:
        raise ValueError(text)
    return int(size), scheme == "cross"


def _position(text: str) -> float:
    top, slash, bottom = text.partition("/")
    position = float(top) / float(bottom) if slash else float(top)
    if not math.isfinite(position):
        raise ValueError(text)
    return position


@click.command(short_help="Calibrate a linear scale (Hansen-Pérard).")
@click.argument("file", type=FILE, required=False)
@option("--end D", "Deviation of the last graduation. Required with FILE.", type=Number())
@option("--end-variance V", "Its variance (0).", type=Number(0), default=0.0)
@option("--start D", "Deviation of the first graduation (0).", type=Number(), default=0.0)
@option("--start-variance V", "Its variance (0).", type=Number(0), default=0.0)
@option("--ends-covariance C", "Covariance of the two (0).", type=Number(), default=0.0)
@option(
    "--cross K:L=FILE",
    "A cross calibration of the main divisions that start at graduations K and L, "
    "with i along K and j along L. May be repeated.",
    multiple=True,
    callback=parsed(_cross, "not K:L=FILE, such as 0:2=cross.csv"),
)
@option(
    "--interval FROM:TO",
    "Also give the interval between two positions, in main divisions. May be repeated.",
    multiple=True,
    callback=parsed(_interval, "not FROM:TO, such as 0.4:2.6 or 1/3:2"),
)
@option(
    "--inverse simple:N|cross:M",
    "Print the exact inverse of the normal matrix for that size, in place of a calibration.",
    callback=parsed(_table, f"not simple:N or cross:M, with a size from 2 to {LARGEST_TABLE}"),
)
@delivers(SUBJECT)
def scale(file: Path | None, inverse: tuple[int, bool] | None, **measured: Any) -> Envelope:
    """Calibrate a linear scale by the method of Hansen and Pérard.

    FILE has the columns i, j and b: graduation j, less graduation i, less the separation of the microscopes,
    was read as b. Graduations count from 0. Every value is a deviation from nominal, in one unit.
    """
    from .result import inverse_result, scale_result

    if inverse:
        source = click.get_current_context().get_parameter_source
        if any(source(name) is ParameterSource.COMMANDLINE for name in ("file", *measured)):
            raise click.UsageError("--inverse depends on the size alone; give it no FILE or measurements.")
        return inverse_result(*inverse)
    if file is None:
        raise click.UsageError("Missing argument 'FILE'.")
    if measured["end"] is None:
        raise click.UsageError("Missing option '--end', the deviation of the last graduation.")
    return scale_result(file, **measured)
