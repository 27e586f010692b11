"""Parse `check --options`, which holds the options of `fanfold run` that describe a user's table."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import click
from click.core import ParameterSource

from ..descriptor import Subject
from ..errors import InputError
from ..options import TableOption
from ..results import Json


def parse_table_options(subject: Subject, name: str, file: Path, words: Sequence[str]) -> Json:
    """Return the value of each table option of `fanfold run NAME FILE WORDS`, by the option's name.

    The command's other options, which say how to run or what to show, are refused.
    """
    command: click.Command = getattr(subject.command, name)
    with explaining_usage_errors(name, file):
        context = command.make_context(name, [*words, "--", str(file)], help_option_names=[])
    options = {}
    for option in command.params:
        if not isinstance(option, click.Option) or not option.name:
            continue
        if isinstance(option, TableOption):
            options[option.name] = context.params[option.name]
        elif context.get_parameter_source(option.name) is ParameterSource.COMMANDLINE:
            raise InputError(
                "--options takes only the options that describe a table, "
                f"and {option.opts[0]} is not one of them"
            )
    return options


@contextmanager
def explaining_usage_errors(name: str, file: Path) -> Iterator[None]:
    """Turn a usage error of `fanfold run NAME FILE` in this block into an error that points to --options."""
    try:
        yield
    except click.UsageError as error:
        raise InputError(
            f"{file}: {error.format_message()} Give the options of `fanfold run {name}` in --options."
        ) from None
