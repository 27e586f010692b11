"""Define the command `fanfold run scale`."""

import math
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from ..options import FILE, Number, examples, matched, method_option, parsed
from ..results import Envelope, Json
from ..run.command import method_command
from . import SUBJECT

LARGEST_TABLE = 1000  # Its inverse has gigabytes of digits already, so a larger size is a typing error.


def _parse_cross(text: str) -> tuple[int, int, Path]:
    """Return the two main divisions and the file in a text of the form K:L=FILE, or raise ValueError."""
    first, second, file = matched(r"\s*([0-9]{1,9})\s*:\s*([0-9]{1,9})\s*=(.+)", text)
    return int(first), int(second), Path(file)


def _parse_interval(text: str) -> tuple[float, float]:
    """Return the two positions in a text of the form FROM:TO, or raise ValueError."""
    start, end = map(_parse_position, text.split(":"))
    return start, end


def _parse_inverse(text: str) -> tuple[int, bool]:
    """Return the size in `simple:N` or `cross:M`, and whether the scheme is cross, or raise ValueError."""
    scheme, size = matched(r"(simple|cross):([0-9]{1,9})", text.lower())
    if not 2 <= int(size) <= LARGEST_TABLE:
        raise ValueError(text)
    return int(size), scheme == "cross"


def _parse_position(text: str) -> float:
    """Return a position that is written as a finite number or as a fraction, such as 0.4 or 1/3."""
    numerator, slash, denominator = text.partition("/")
    position = float(numerator)
    if slash:
        position /= float(denominator)
    if not math.isfinite(position):
        raise ValueError(text)
    return position


@click.command(
    short_help="Calibrate a linear scale (Hansen-Pérard).",
    epilog=examples(
        "fanfold run scale examples/scale.csv --end 221 --interval 1:3",
        "fanfold run scale --inverse simple:4",
    ),
)
@click.argument("file", type=FILE, required=False)
@method_option("--end D", "The deviation of the last graduation. Required with FILE.", type=Number())
@method_option("--end-variance V", "The variance of --end.  [default: 0]", type=Number(0), default=0.0)
@method_option(
    "--start D", "The deviation of the first graduation.  [default: 0]", type=Number(), default=0.0
)
@method_option("--start-variance V", "The variance of --start.  [default: 0]", type=Number(0), default=0.0)
@method_option(
    "--ends-covariance C", "The covariance of --start and --end.  [default: 0]", type=Number(), default=0.0
)
@method_option(
    "--cross K:L=FILE",
    "A cross calibration of the main divisions that start at graduations K and L, "
    "with i along K and j along L. May be repeated.",
    multiple=True,
    callback=parsed(_parse_cross, "not K:L=FILE, such as 0:2=cross.csv"),
)
@method_option(
    "--interval FROM:TO",
    "Also give the interval between two positions, in main divisions. May be repeated.",
    multiple=True,
    callback=parsed(_parse_interval, "not FROM:TO, such as 0.4:2.6 or 1/3:2"),
)
@method_option(
    "--inverse simple:N|cross:M",
    "Print the exact inverse of the normal matrix for that size, in place of a calibration.",
    callback=parsed(_parse_inverse, f"not simple:N or cross:M, with a size from 2 to {LARGEST_TABLE}"),
)
@method_command(SUBJECT)
def scale(**options: Any) -> Envelope:
    """Calibrate a linear scale by the method of Hansen and Pérard.

    FILE has the columns i, j and b: graduation j, less graduation i, less the separation of the microscopes,
    was read as b. Graduations count from 0. Every value is a deviation from nominal, in one unit.
    """
    from .result import inverse_result, load_comparisons, solve_comparisons

    if options["inverse"] and not _has_measurements(options):
        size, cross = options["inverse"]
        return inverse_result(size, cross)
    return solve_comparisons(load_comparisons(options))


def _has_measurements(options: Json) -> bool:
    """Return whether the command line gives FILE, or any of `options` other than --inverse."""
    source_of = click.get_current_context().get_parameter_source
    return any(source_of(name) is ParameterSource.COMMANDLINE for name in options if name != "inverse")
