"""Define the arguments and options that several commands share."""

import math
import re
from collections.abc import Callable
from datetime import date, datetime
from itertools import pairwise
from pathlib import Path
from typing import Any, TypeVar

import click

from .clock import default_run_date

# The readers report a missing or unreadable file themselves, in the words of every other input error.
FILE = click.Path(path_type=Path, readable=False)
UNIT = click.Choice(["um", "mm", "m", "in"])
_ERRATA_LIST = re.compile(r"(all|(\w+-)?[EIR]\d+)(,[\w-]*)*", re.IGNORECASE)
Command = TypeVar("Command", bound=Callable[..., Any])


class Number(click.types.FloatParamType):
    """The type of an option that takes a finite number, `least` or more. click's own FLOAT accepts NaN."""

    name = "number"

    def __init__(self, least: float = -math.inf) -> None:
        self.least = least

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> float:
        """Return the value as a float, or fail with a usage error if it is not finite or is too small."""
        number: float = super().convert(value, param, ctx)
        if not math.isfinite(number):
            self.fail(f"{value} is not a finite number", param, ctx)
        if number < self.least:
            self.fail(f"{value} is less than {self.least:g}", param, ctx)
        return number


class NameOrFile(click.types.StringParamType):
    """The type of an option that takes the name of something built in, or else a file. It stays a text.

    The type tells `run` that the value may be an input file, which no output may replace.
    """


NAME_OR_FILE = NameOrFile()


def option(usage: str, help_text: str, *parameter_name: str, **settings: Any) -> Callable[[Command], Command]:
    """Return a decorator that adds an option with a value. `usage` is as the help shows it: "--seed S".

    `parameter_name` is needed only if it differs from the flag. The `settings` are passed to `click.option`.
    """
    flag, metavar = usage.split()
    return click.option(flag, *parameter_name, metavar=metavar, help=help_text, **settings)


def examples(*commands: str) -> str:
    """Return the end of a command's help, which shows these commands, each on a line of its own."""
    heading = "Example" if len(commands) == 1 else "Examples"
    return "\n".join(["\b", f"{heading}:", *(f"  {command}" for command in commands)])  # \b stops rewrapping.


class TableOption(click.Option):
    """An option of `fanfold run` that describes the measurements, and so may stand in `check --options`."""


def method_option(
    usage: str, help_text: str, *parameter_name: str, **settings: Any
) -> Callable[[Command], Command]:
    """Return a decorator like that of `option`, for an option that describes the tables of a method."""
    return option(usage, help_text, *parameter_name, cls=TableOption, **settings)


def table_option(usage: str, help_text: str, **settings: Any) -> Callable[[Command], Command]:
    """Return a decorator that adds an option for tables only. A deck has that value on its header cards."""
    return option(usage, f"For a table: {help_text}", cls=TableOption, **settings)


def parsed(parse: Callable[[str], object], complaint: str) -> Callable[..., object]:
    """Return a callback that converts an option's text with `parse`, or each text of a repeated option.

    If `parse` raises `ValueError`, the user is told that the text "is" the `complaint`, as in "not a date".
    """

    def parse_text(text: str | None) -> object:
        if text is None:
            return None
        try:
            return parse(text)
        except (ValueError, ZeroDivisionError):
            raise click.BadParameter(f"{text!r} is {complaint}") from None

    def callback(_context: click.Context, parameter: click.Parameter, value: Any) -> object:
        if parameter.multiple:
            return [parse_text(text) for text in value]
        return parse_text(value)

    return callback


def matched(pattern: str, text: str) -> tuple[str, ...]:
    """Return the groups of a regular expression that matches all of `text`, or else raise `ValueError`."""
    match = re.fullmatch(pattern, text)
    if match is None:
        raise ValueError(text)
    return match.groups()


json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object and nothing else.")


class ProgramCommand(click.Command):
    """A command whose `--corrected` has an optional value, and so may stand straight before a file's name."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Parse the arguments, reading `--corrected` as `--corrected=all` unless a list of errata follows."""
        words = []
        for word, next_word in pairwise([*args, ""]):
            if word == "--corrected" and not _ERRATA_LIST.fullmatch(next_word):
                words.append("--corrected=all")
            else:
                words.append(word)
        return super().parse_args(ctx, words)


corrected_option = option(
    "--corrected [IDS]",
    "Correct the original program's known faults (errata): all that can be corrected, or only some, such as "
    "E1,E2. `fanfold explain` lists them.",
    multiple=True,
)
date_option = option(
    "--date ISO",
    "The date and time that the printout shows, such as 1973-03-16T08:13.  [default: now]",
    default=lambda: default_run_date().isoformat(),
    callback=parsed(datetime.fromisoformat, "not an ISO date, such as 1972-12-29 or 1973-03-16T08:13"),
)
updown_option = option(
    "--updown N",
    "CALIB: the first case in which the plate lay on its other face.",
    type=click.IntRange(1, 21),
    default=21,
)
measured_option: Callable[[Any], Any] = table_option(
    "--measured DATE",
    "the date of the measurements, such as 1972-07-17.",
    callback=parsed(date.fromisoformat, "not of the form 1972-07-17"),
)
