"""Arguments and options that several commands share."""

import math
import re
from datetime import datetime
from pathlib import Path
from typing import Any

import click

# The readers report a missing or unreadable file themselves, in the words of every other input error.
FILE = click.Path(path_type=Path, readable=False)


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


json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object and nothing else.")


PROGRAM = click.Choice(["calib", "cuds"], case_sensitive=False)
_ERRATA = re.compile(r"(all|(\w+-)?[EIR]\d+)(,[\w-]*)*", re.IGNORECASE)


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


def _iso_date(ctx: click.Context, param: click.Parameter, text: Any) -> datetime:
    try:
        return datetime.now() if text is None else datetime.fromisoformat(text)
    except ValueError:
        raise click.BadParameter(
            f"{text!r} is not an ISO date, such as 1972-12-29 or 1973-03-16T08:13"
        ) from None


corrected_option = click.option(
    "--corrected",
    multiple=True,
    metavar="[IDS]",
    help="Mend all errata that have a switch, or those named: E1,E2.",
)
date_option = click.option(
    "--date",
    metavar="ISO",
    callback=_iso_date,
    help="The date and time of the run, as printed.  [default: now]",
)
updown_option = click.option(
    "--updown",
    type=click.IntRange(1, 21),
    default=21,
    metavar="N",
    help="From the Nth case on, the plate lay on its other face.",
)
