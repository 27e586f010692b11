"""The options of `run calib` and `run cuds` that stand for a deck's header cards."""

import math
from collections.abc import Callable
from datetime import date
from typing import Any, TypeVar

import click

from .options import Number

Command = TypeVar("Command", bound=Callable[..., Any])


def _option(flag: str, metavar: str, text: str, **more: Any) -> Callable[[Command], Command]:
    return click.option(flag, metavar=metavar, help=f"Table: {text}", **more)


def _parsed(
    parse: Callable[[str], Any], example: str
) -> Callable[[click.Context, click.Parameter, Any], Any]:
    def callback(ctx: click.Context, param: click.Parameter, text: str | None) -> Any:
        try:
            return None if text is None else parse(text)
        except ValueError:
            raise click.BadParameter(f"{text!r} is not of the form {example}") from None

    return callback


def _sections(text: str) -> list[tuple[float, float]]:
    pairs = (section.split(":") for section in text.replace(" ", "").split(","))
    return [(float(low or -math.inf), float(high or math.inf)) for low, high in pairs]


def _together(*options: Callable[[Any], Any]) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


_measured: Callable[[Any], Any] = _option(
    "--measured", "DATE", "the date of the measurements.", callback=_parsed(date.fromisoformat, "1972-07-17")
)
calib_table_options: Callable[[Any], Any] = _together(
    _option("--grid", "GRID", "773, 778, 1320, or a table of point, x, y.  [default: 1320]"),
    _option(
        "--unit",
        "um|mm|m|in",
        "the unit of x and y.  [default: the headings', or the one that fits the grid]",
        type=click.Choice(["um", "mm", "m", "in"]),
    ),
    _option("--comparator", "N", "CALIB's number for the instrument, 1 to 15.", type=int),
    _measured,
)
cuds_table_options: Callable[[Any], Any] = _together(
    _option(
        "--sections",
        "LOW:HIGH,...",
        "the readings that bound each straight part of the tank.  [default: one section]",
        callback=_parsed(_sections, "0:30,35:90"),
    ),
    _option("--title", "TEXT", "the title of the pages."),
    _measured,
    _option("--reading-unit", "TEXT", "the name of the reading's unit.  [default: the heading's]"),
    _option("--volume-unit", "TEXT", "the name of the results' unit.  [default: the heading's]"),
    _option("--standard-value", "NUMBER", "the volume of one unit of the amount added.", type=Number()),
    _option("--instrument-factor", "NUMBER", "fit readings divided by this too.", type=Number()),
    _option("--instrument-unit", "TEXT", "the name of that replacement instrument's unit."),
    _option(
        "--decimals",
        "X,Y[,R]",
        "the decimals kept of reading and volume.  [default: as needed, up to 4]",
        callback=_parsed(lambda text: [int(count) for count in text.split(",")], "2,1"),
    ),
    _option("--suspect", "RATIO", "flag a step from this ICV/RV on.  [default: 2.3]", type=Number()),
    _option("--maverick", "RATIO", "and call it a maverick from this.  [default: 3.5]", type=Number()),
    _option(
        "--every",
        "1|2|3|4|all",
        "use every Nth point, from each start.  [default: 1]",
        callback=_parsed(lambda text: text if text == "all" else int(text), "2, or all"),
    ),
)
