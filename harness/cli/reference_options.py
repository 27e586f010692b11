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
    from ..diff.settings import DiffSettings

OF_DIFF = ("ulps", "absolute", "relative", "every_digit", "asa", "ignore", "rules", "numbers_only")
OF_ANY_CHECK = ("reference", "command", "files", "complete", "timeout", "save_in", "as_json", "junit", "html")


def reference_options(command: Callable[..., None]) -> Callable[..., None]:
    """The command receives them as `reference: Target | None`, and has either that or a `program`."""

    @option("--reference CMD", "Your old program, in place of PROGRAM. The options below compare with it.")
    @diff_options
    @functools.wraps(command)
    def with_reference(*, reference: str | None, settings: "DiffSettings", **others: Any) -> None:
        context = click.get_current_context()
        given = [
            param
            for param in context.command.params
            if context.get_parameter_source(param.name or "") is ParameterSource.COMMANDLINE
        ]
        of_diff = [param for param in given if param.name in OF_DIFF]
        if reference is None:
            if others["program"] is None:
                raise click.UsageError("Name a program or a method, or give --reference.")
            if of_diff:
                raise InputError(
                    f"{of_diff[0].opts[0]} goes with --reference; our own tolerances are derived"
                )
            return command(reference=None, **others)

        from ..check.reference_command import ReferenceTarget
        from ..check.running.rewrite import command_words

        if others["program"]:
            raise InputError(f"--reference takes the place of {others['program']}; give one of the two")
        if stray := [param for param in given if param.name not in OF_DIFF + OF_ANY_CHECK]:
            raise InputError(f"{stray[0].opts[0]} does not go with --reference")
        if others["command"] is None or not others["files"]:
            raise InputError("--reference needs the new program as --command, and the inputs as --deck")
        flags = [word for param in of_diff for word in _spelled(param, context.params[param.name or ""])]
        own = [path for name in ("rules", "junit", "html") if (path := context.params[name])]
        return command(
            reference=ReferenceTarget(command_words(reference, "--reference"), settings, flags, own), **others
        )

    return with_reference


def _spelled(param: click.Parameter, value: object) -> list[str]:
    if value is True:
        return [param.opts[0]]
    values = value if isinstance(value, tuple) else [value]
    return [
        f"{param.opts[0]}={str(one).removesuffix('.0') if isinstance(one, float) else one}" for one in values
    ]
