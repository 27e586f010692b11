"""Describe the running command for the provenance record: its words, and the value of each option."""

from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:  # Every command imports this module as it starts, and few need the record.
    from .provenance import Setting

_ARGUMENTS_KEY = "fanfold.arguments"


def remember_arguments(context: click.Context, arguments: Sequence[str]) -> None:
    """Keep the whole command line, which click discards as it parses. Only the first call has an effect."""
    context.meta.setdefault(_ARGUMENTS_KEY, list(arguments))


def typed_words() -> list[str]:
    """Return the words of the running command, starting with `fanfold`."""
    return ["fanfold", *click.get_current_context().meta.get(_ARGUMENTS_KEY, ())]


def option_values(leave_out: Collection[str | None] = ()) -> dict[str, "Setting"]:
    """Return the value of each option of the running command, by its long flag without the dashes.

    `leave_out` has the names of parameters, as the command's function receives them.
    """
    context = click.get_current_context()
    values = {}
    for parameter in context.command.params:
        name = max(parameter.opts, key=len).removeprefix("--")
        if isinstance(parameter, click.Option) and parameter.name not in leave_out:
            values[name] = _as_setting(context.params.get(parameter.name or ""))
    return values


def _as_setting(value: object) -> "Setting":
    """Return an option's value in a type that JSON has."""
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, tuple | list):
        return [str(item) for item in value]
    return str(value)
