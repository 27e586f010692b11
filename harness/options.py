"""Arguments and options that several commands share."""

import math
import re
from collections.abc import Callable
from datetime import date, datetime
from pathlib import Path
from typing import Any, TypeVar

import click

# The readers report a missing or unreadable file themselves, in the words of every other input error.
FILE = click.Path(path_type=Path, readable=False)
UNIT = click.Choice(["um", "mm", "m", "in"])
_ERRATA = re.compile(r"(all|(\w+-)?[EIR]\d+)(,[\w-]*)*", re.IGNORECASE)
Command = TypeVar("Command", bound=Callable[..., Any])


class Number(click.types.FloatParamType):
    """A finite number, optionally with a least value. click's own FLOAT lets NaN through."""

    name = "number"

    def __init__(self, least: float = -math.inf) -> None:
        self.least = least

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> float:
        number: float = super().convert(value, param, ctx)
        if not math.isfinite(number):
            self.fail(f"{value} is not a finite number", param, ctx)
        if number < self.least:
            self.fail(f"{value} is less than {self.least:g}", param, ctx)
        return number


def option(usage: str, text: str, *name: str, **more: Any) -> Callable[[Command], Command]:
    """An option with a value, written as the help shows it: `--seed S`."""
    flag, metavar = usage.split()
    return click.option(flag, *name, metavar=metavar, help=text, **more)


def table_option(usage: str, text: str, **more: Any) -> Callable[[Command], Command]:
    """One that stands for a field of a deck's header cards."""
    return option(usage, f"Table: {text}", **more)


def parsed(parse: Callable[[str], object], form: str) -> Callable[..., object]:
    """An option's callback. `parse` raises ValueError for a text that is not as `form` says."""

    def one(text: str | None) -> object:
        try:
            return None if text is None else parse(text)
        except (ValueError, ZeroDivisionError):
            raise click.BadParameter(f"{text!r} is {form}") from None

    return lambda _, param, given: [*map(one, given)] if param.multiple else one(given)


def matched(pattern: str, text: str) -> tuple[str, ...]:
    if not (found := re.fullmatch(pattern, text)):
        raise ValueError(text)
    return found.groups()


json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object and nothing else.")


class ProgramCommand(click.Command):
    """`--corrected` takes the next word only if that is a list of ids, so it may stand before a file."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        following = [*args[1:], ""]
        return super().parse_args(
            ctx,
            [
                "--corrected=all" if word == "--corrected" and not _ERRATA.fullmatch(after) else word
                for word, after in zip(args, following, strict=False)
            ],
        )


corrected_option = option(
    "--corrected [IDS]", "Mend all errata that have a switch, or those named: E1,E2.", multiple=True
)
date_option = option(
    "--date ISO",
    "The date and time of the run, as printed.  [default: now]",
    default=lambda: datetime.now().isoformat(),
    callback=parsed(datetime.fromisoformat, "not an ISO date, such as 1972-12-29 or 1973-03-16T08:13"),
)
updown_option = option(
    "--updown N",
    "From the Nth case on, the plate lay on its other face.",
    type=click.IntRange(1, 21),
    default=21,
)
measured_option: Callable[[Any], Any] = table_option(
    "--measured DATE",
    "the date of the measurements.",
    callback=parsed(date.fromisoformat, "not of the form 1972-07-17"),
)
