"""`check --reference`, and the options of `diff` that go with it."""

import functools
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import click
from click.core import ParameterSource

from ..errors import InputError
from ..options import option
from .diff_options import diff_options

if TYPE_CHECKING:
    from ..check.model import Target
    from ..diff.settings import DiffSettings

# The parameters that only --reference takes, and the others that it allows.
DIFF_PARAMETERS = {"ulps", "absolute", "relative", "every_digit", "asa", "ignore", "rules", "numbers_only"}
SHARED_PARAMETERS = {
    "reference", "command", "files", "complete", "timeout", "save_in", "as_json", "junit", "html",
}  # fmt: skip


def reference_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add --reference and the options of `diff` to the `check` command.

    The command receives them as one argument, `reference`: a target, or None if a program was named instead.
    """

    @option("--reference CMD", "Your old program, in place of PROGRAM. The options below compare with it.")
    @diff_options
    @functools.wraps(command)
    def with_reference(*, reference: str | None, settings: "DiffSettings", **others: Any) -> None:
        """Refuse options that do not go together, and run the command."""
        context = click.get_current_context()
        if reference is None:
            _validate_without_reference(context)
            command(reference=None, **others)
        else:
            _validate_with_reference(context)
            command(reference=_reference_target(context, reference, settings), **others)

    return with_reference


def _given_parameters(context: click.Context) -> list[click.Parameter]:
    """Return the parameters that the user gave on the command line, in the order of the help."""
    return [
        parameter
        for parameter in context.command.params
        if context.get_parameter_source(parameter.name or "") is ParameterSource.COMMANDLINE
    ]


def _validate_without_reference(context: click.Context) -> None:
    """Refuse a check without --reference that names no program, or that has an option of `diff`."""
    if context.params["program"] is None:
        raise click.UsageError("Name a program or a method, or give --reference.")
    for parameter in _given_parameters(context):
        if parameter.name in DIFF_PARAMETERS:
            raise InputError(f"{parameter.opts[0]} goes with --reference; our own tolerances are derived")


def _validate_with_reference(context: click.Context) -> None:
    """Refuse a check with --reference that has an option for our programs, or lacks --command or --deck."""
    program = context.params["program"]
    if program:
        raise InputError(f"--reference takes the place of {program}; give one of the two")
    for parameter in _given_parameters(context):
        if parameter.name not in DIFF_PARAMETERS | SHARED_PARAMETERS:
            raise InputError(f"{parameter.opts[0]} does not go with --reference")
    if context.params["command"] is None or not context.params["files"]:
        raise InputError("--reference needs the new program as --command, and the inputs as --deck")


def _reference_target(context: click.Context, reference: str, settings: "DiffSettings") -> "Target":
    """Return the target for the old program, whose command is `reference`."""
    # These are slow to import, and `fanfold --help` does not need them.
    from ..check.reference_command import ReferenceTarget
    from ..check.running.rewrite import command_words

    flags = []
    for parameter in _given_parameters(context):
        if parameter.name in DIFF_PARAMETERS:
            flags += _option_words(parameter.opts[0], context.params[parameter.name])
    non_inputs = [context.params[name] for name in ("rules", "junit", "html") if context.params[name]]
    return ReferenceTarget(command_words(reference, "--reference"), settings, flags, non_inputs)


def _option_words(flag: str, value: object) -> list[str]:
    """Return the words that give an option this value, such as `--ulps=2`. A tuple repeats the option."""
    if value is True:
        return [flag]
    if isinstance(value, tuple):
        return [word for item in value for word in _option_words(flag, item)]
    text = str(value).removesuffix(".0") if isinstance(value, float) else str(value)
    return [f"{flag}={text}"]
