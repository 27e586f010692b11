"""`fanfold run scale`."""

import math
import re
from pathlib import Path

import click
from click.core import ParameterSource

from ..run.method import Delivery, delivers
from ..run.options import FILE, Number

LARGEST_TABLE = 1000  # Gigabytes of digits: anything larger is a slip of the keyboard.
MEASURED = ("file", "end", "end_variance", "start", "start_variance", "ends_covariance", "cross", "interval")


def _crosses(_: click.Context, __: click.Parameter, values: tuple[str, ...]) -> list[tuple[int, int, Path]]:
    crosses = []
    for value in values:
        if not (found := re.fullmatch(r"\s*([0-9]{1,9})\s*:\s*([0-9]{1,9})\s*=(.+)", value)):
            raise click.BadParameter(f"{value!r} is not K:L=FILE, such as 0:2=cross.csv")
        crosses.append((int(found[1]), int(found[2]), Path(found[3])))
    return crosses


def _intervals(_: click.Context, __: click.Parameter, values: tuple[str, ...]) -> list[tuple[float, float]]:
    intervals = []
    for value in values:
        try:
            start, end = map(_position, value.split(":"))
        except (ValueError, ZeroDivisionError):
            raise click.BadParameter(f"{value!r} is not FROM:TO, such as 0.4:2.6 or 1/3:2") from None
        intervals.append((start, end))
    return intervals


def _position(text: str) -> float:
    top, slash, bottom = text.partition("/")
    position = float(top) / float(bottom) if slash else float(top)
    if not math.isfinite(position):
        raise ValueError(text)
    return position


def _table(_: click.Context, __: click.Parameter, value: str | None) -> tuple[int, bool] | None:
    if value is None:
        return None
    found = re.fullmatch(r"(simple|cross):([0-9]{1,9})", value.lower())
    if not found or not 2 <= int(found[2]) <= LARGEST_TABLE:
        raise click.BadParameter(
            f"{value!r} is not simple:N or cross:M, with a size from 2 to {LARGEST_TABLE}"
        )
    return int(found[2]), found[1] == "cross"


@click.command(short_help="Calibrate a linear scale (Hansen-Pérard).")
@click.argument("file", type=FILE, required=False)
@click.option(
    "--end", type=Number(), metavar="D", help="Deviation of the last graduation. Required with FILE."
)
@click.option("--end-variance", type=Number(0), default=0.0, metavar="V", help="Its variance (0).")
@click.option(
    "--start", type=Number(), default=0.0, metavar="D", help="Deviation of the first graduation (0)."
)
@click.option("--start-variance", type=Number(0), default=0.0, metavar="V", help="Its variance (0).")
@click.option("--ends-covariance", type=Number(), default=0.0, metavar="C", help="Covariance of the two (0).")
@click.option(
    "--cross",
    multiple=True,
    callback=_crosses,
    metavar="K:L=FILE",
    help="A cross calibration of the main divisions that start at graduations K and L, "
    "with i along K and j along L. May be repeated.",
)
@click.option(
    "--interval",
    multiple=True,
    callback=_intervals,
    metavar="FROM:TO",
    help="Also give the interval between two positions, in main divisions. May be repeated.",
)
@click.option(
    "--inverse",
    callback=_table,
    metavar="simple:N|cross:M",
    help="Print the exact inverse of the normal matrix for that size, in place of a calibration.",
)
@delivers
def scale(
    file: Path | None,
    end: float | None,
    end_variance: float,
    start: float,
    start_variance: float,
    ends_covariance: float,
    cross: list[tuple[int, int, Path]],
    interval: list[tuple[float, float]],
    inverse: tuple[int, bool] | None,
) -> Delivery:
    """Calibrate a linear scale by the method of Hansen and Pérard.

    FILE has the columns i, j and b: graduation j, less graduation i, less the separation of the microscopes,
    was read as b. Graduations count from 0. Every value is a deviation from nominal, in one unit.
    """
    from .result import inverse_result, scale_result
    from .view import inverse_view, scale_view

    if inverse:
        source = click.get_current_context().get_parameter_source
        if any(source(name) is ParameterSource.COMMANDLINE for name in MEASURED):
            raise click.UsageError("--inverse depends on the size alone; give it no FILE or measurements.")
        return Delivery(inverse_result(*inverse), inverse_view)
    if file is None:
        raise click.UsageError("Missing argument 'FILE'.")
    if end is None:
        raise click.UsageError("Missing option '--end', the deviation of the last graduation.")
    result = scale_result(
        file, cross, (start, end), (start_variance, end_variance), ends_covariance, interval
    )
    return Delivery(result, scale_view)
