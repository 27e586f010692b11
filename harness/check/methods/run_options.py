"""The options that go with a table, read by the very command that `fanfold run` uses."""

import inspect
from collections.abc import Sequence
from pathlib import Path

import click
from click.core import ParameterSource

from ...descriptor import Subject
from ...errors import InputError
from ...results import Json

# These say how to run or what to show, and nothing about the measurements.
_NOT_OF_TABLES = {
    "as_json", "date", "out", "force", "green_bars", "engine", "arithmetic", "corrected", "asa", "digits",
    "summary", "save_deck", "updown",
}  # fmt: skip


def table_options(subject: Subject, file: Path, words: Sequence[str]) -> Json:
    """What `load_input` takes for a program's table."""
    options = _own(_context(subject, subject.name, file, words))
    del options["file"]
    return options


def run_method(subject: Subject, name: str, file: Path, words: Sequence[str]) -> tuple[Json, Json]:
    """The result of `fanfold run NAME FILE WORDS`, and the options as that command read them."""
    with _context(subject, name, file, words) as context:
        assert context.command.callback
        options = _own(context)
        try:
            return inspect.unwrap(context.command.callback)(**options), options
        except click.UsageError as error:
            raise _refusal(name, file, error) from None


def _context(subject: Subject, name: str, file: Path, words: Sequence[str]) -> click.Context:
    command: click.Command = getattr(subject.command, name)
    try:
        context = command.make_context(name, [*words, "--", str(file)], help_option_names=[])
    except click.UsageError as error:
        raise _refusal(name, file, error) from None
    for option in command.params:
        given = context.get_parameter_source(option.name or "") is ParameterSource.COMMANDLINE
        if given and option.name in _NOT_OF_TABLES:
            raise InputError(f"--options takes what describes a table, and {option.opts[0]} does not")
    return context


def _own(context: click.Context) -> Json:
    return {name: value for name, value in context.params.items() if name not in _NOT_OF_TABLES}


def _refusal(name: str, file: Path, error: click.UsageError) -> InputError:
    return InputError(
        f"{file}: {error.format_message()} Give the options of `fanfold run {name}` in --options."
    )
