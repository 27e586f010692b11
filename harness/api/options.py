"""Read the keyword options of a Python function with the parsers of the command that it stands for."""

import datetime
from collections.abc import Mapping
from typing import Any

import click

from ..errors import InputError


def parse_options(command: click.Command, options: Mapping[str, Any]) -> dict[str, Any]:
    """Return the options that are not None, each converted as `command` converts the flag of that name.

    Only what could have been typed after a flag is converted: a text, a whole number or a date. Any other
    value, such as a list of sections, is taken to be in its final form already.
    """
    context = click.Context(command)
    parameters = {parameter.name: parameter for parameter in command.params if not parameter.multiple}
    parsed = {}
    for name, value in options.items():
        if name in parameters and _can_be_typed(value):
            try:
                parsed[name] = parameters[name].process_value(context, str(value))
            except click.BadParameter as error:
                raise InputError(f"{name}: {error.message}") from None
        elif value is not None:
            parsed[name] = value
    return parsed


def _can_be_typed(value: object) -> bool:
    """Return whether a value is a text, a whole number but no bool, or a date without a time."""
    return isinstance(value, str | int | datetime.date) and not isinstance(value, bool | datetime.datetime)
