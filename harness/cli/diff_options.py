"""The options that say how printouts are compared, for `diff` and the commands that build on it."""

import functools
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..options import FILE, Number
from .ci_options import CiOutputs

if TYPE_CHECKING:
    from ..diff.model import Asa
    from ..diff.rules import Rules


def rules_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add `--rules` and the options that a rules file also has. The command receives `rules: Rules`."""

    @click.option(
        "--strict", is_flag=True, help="Take every number as exact, and compare dates and page headers too."
    )
    @click.option(
        "--mask", multiple=True, metavar="REGEX", help="Leave out the text that matches. May be repeated."
    )
    @click.option(
        "--ignore", multiple=True, metavar="REGEX", help="Leave out the lines that match. May be repeated."
    )
    @click.option(
        "--rules",
        type=FILE,
        metavar="FILE",
        help="A TOML file that says what to leave out, and gives tolerances for parts of the printout.",
    )
    @click.option("--numbers-only", is_flag=True, help="Compare the numbers, and no text.")
    @click.option("--unwrap", is_flag=True, help="Let the lines break at different places.")
    @functools.wraps(command)
    def with_rules(
        *args: Any,
        strict: bool,
        mask: tuple[str, ...],
        ignore: tuple[str, ...],
        rules: Path | None,
        numbers_only: bool,
        unwrap: bool,
        **kwargs: Any,
    ) -> None:
        """Combine the options for rules into one set of rules, and call the command with it."""
        from ..diff.rules import load_rules

        given = click.get_current_context().params
        if rules:
            CiOutputs(junit=given.get("junit"), html=given.get("html")).protect([rules])
        all_rules = load_rules(rules, ignore, numbers_only, mask=mask, strict=strict, unwrap=unwrap)
        command(*args, rules=all_rules, **kwargs)

    return with_rules


def diff_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add the tolerances, `--asa` and the rules. The command receives them as `settings: DiffSettings`."""

    @click.option(
        "--ulps",
        type=Number(0),
        default=0,
        metavar="N",
        help="Allow a difference of N units in the last printed digit.",
    )
    @click.option(
        "--abs", "absolute", type=Number(0), default=0, metavar="X", help="Allow a difference of X."
    )
    @click.option(
        "--rel",
        "relative",
        type=Number(0),
        default=0,
        metavar="X",
        help="Allow a difference of X times the expected value.",
    )
    @click.option(
        "--every-digit",
        is_flag=True,
        help="If the actual printout has fewer digits, take the missing ones as zeros.",
    )
    @click.option(
        "--asa",
        type=click.Choice(["auto", "both", "expected", "actual", "neither"]),
        default="auto",
        show_default=True,
        help="Which printout has the line printer's carriage control in column 1.",
    )
    @rules_options
    @functools.wraps(command)
    def with_terms(
        *args: Any,
        ulps: float,
        absolute: float,
        relative: float,
        every_digit: bool,
        asa: "Asa",
        rules: "Rules",
        **kwargs: Any,
    ) -> None:
        from ..diff.model import Tolerance
        from ..diff.settings import DiffSettings

        command(
            *args,
            settings=DiffSettings(Tolerance(ulps, absolute, relative, every_digit), asa, rules),
            **kwargs,
        )

    return with_terms
