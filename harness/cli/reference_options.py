"""The options of `check` for the user's own old program, and the options of `diff` that go with them."""

import functools
import shlex
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from click.core import ParameterSource

from ..errors import InputError
from ..options import FILE, Number, option
from ..writing.files import stopping_cleanly
from .ci_options import CiOutputs
from .diff_options import diff_options

if TYPE_CHECKING:
    from ..check.model import Target
    from ..check.reference.program import OldProgram
    from ..diff.settings import DiffSettings

# The parameters that only a check against the user's own program takes, and the others that it allows.
DIFF_PARAMETERS = {parameter.name for parameter in click.command()(diff_options(lambda: None)).params}
OWN_PARAMETERS = {"reference", "precise", "coverage", "fortran", "fflags", "fail_under", "shrink"}
SHARED_PARAMETERS = {"command", "files", "complete", "timeout", "save_in", "as_json", "junit", "html"}


def reference_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add --fortran, --reference, the options that go with them, and those of `diff` to the `check` command.

    The command receives them as one argument, `reference`: a target, or None if a program was named instead.
    """

    @option(
        "--fortran PATH",
        "Build your own old FORTRAN, a source file or a folder, and compare with that. May be repeated.",
        type=FILE,
        multiple=True,
    )
    @option("--fflags FLAGS", "Further flags for gfortran, with --fortran. May be repeated.", multiple=True)
    @option("--reference CMD", "Compare with this command: your own old program, already built.")
    @option("--precise CMD", "With --reference: the old program, built with more precise reals.")
    @option("--coverage DIR", "With --reference: the folder where it was built with --coverage.", type=FILE)
    @option(
        "--fail-under PERCENT", "Fail if a smaller share of the old program's lines runs.", type=Number(0)
    )
    @click.option(
        "--shrink", is_flag=True, help="With your own program: cut a failing input down by removing lines."
    )
    @diff_options
    @functools.wraps(command)
    def with_reference(*, settings: "DiffSettings", **given: Any) -> None:
        """Refuse options that do not go together, and run the command."""
        context = click.get_current_context()
        others = {name: value for name, value in given.items() if name not in OWN_PARAMETERS}
        if given["reference"] is None and not given["fortran"]:
            _validate_without_reference(context)
            command(reference=None, **others)
            return
        _validate_with_reference(context)
        with stopping_cleanly(), _old_program(context.params, settings) as program:
            CiOutputs(junit=context.params["junit"], html=context.params["html"]).protect(
                program.source_files
            )
            command(reference=_reference_target(context, program, settings), **others)

    return with_reference


def _given_parameters(context: click.Context) -> list[click.Parameter]:
    """Return the parameters that the user gave on the command line, in the order of the help."""
    return [
        parameter
        for parameter in context.command.params
        if context.get_parameter_source(parameter.name or "") is ParameterSource.COMMANDLINE
    ]


def _validate_without_reference(context: click.Context) -> None:
    """Refuse a check that names no program at all, or that has an option for the user's own program."""
    if context.params["program"] is None:
        raise click.UsageError("Name a program or a method, or give --reference or --fortran.")
    for parameter in _given_parameters(context):
        flag = parameter.opts[0]
        if parameter.name in DIFF_PARAMETERS:
            raise InputError(
                f"{flag} goes with --reference or --fortran; "
                "for fanfold's programs and methods, the tolerances are derived and cannot be set"
            )
        if parameter.name in OWN_PARAMETERS:
            raise InputError(f"{flag} is for your own program, which --reference or --fortran names")


def _validate_with_reference(context: click.Context) -> None:
    """Refuse a check against the user's program whose options do not go together, or that lacks one."""
    given = context.params
    flag = "--fortran" if given["fortran"] else "--reference"
    if given["program"]:
        raise InputError(f"{flag} takes the place of {given['program']}; give one of the two")
    for_other_flag = {"reference", "precise", "coverage"} if given["fortran"] else {"fflags"}
    allowed = (DIFF_PARAMETERS | OWN_PARAMETERS | SHARED_PARAMETERS) - for_other_flag
    for parameter in _given_parameters(context):
        if parameter.name not in allowed:
            raise InputError(f"{parameter.opts[0]} does not go with {flag}")
    if given["command"] is None or not given["files"]:
        raise InputError(f"{flag} needs the new program as --command, and the inputs as --deck")
    if given["fail_under"] is not None:
        if given["fail_under"] > 100:
            raise InputError("--fail-under is a percentage, from 0 to 100")
        if not (given["fortran"] or given["coverage"]):
            raise InputError("--fail-under needs --fortran, or --coverage with the folder of the build")


@contextmanager
def _old_program(given: dict[str, Any], settings: "DiffSettings") -> Iterator["OldProgram"]:
    """Give the old program that the options name. If it has to be built, it lasts until the block is left."""
    # These are slow to import, and `fanfold --help` does not need them.
    from ..check.reference.program import built_program, given_program
    from ..check.running.rewrite import command_words

    if given["reference"] is not None:
        precise = None if given["precise"] is None else command_words(given["precise"], "--precise")
        yield given_program(command_words(given["reference"], "--reference"), precise, given["coverage"])
        return
    command_words(given["command"])  # Refuse a wrong command before the slow build.
    try:
        flags = [flag for text in given["fflags"] for flag in shlex.split(text)]
    except ValueError as error:
        raise InputError(f"--fflags: {str(error).lower()}") from None
    with tempfile.TemporaryDirectory(prefix="fanfold-") as folder:
        # With --strict, only the tolerances that the user states apply.
        yield built_program(given["fortran"], flags, Path(folder), with_precise=not settings.rules.strict)


def _reference_target(context: click.Context, program: "OldProgram", settings: "DiffSettings") -> "Target":
    """Return the target for the old program."""
    from ..check.reference.target import ReferenceTarget

    given = context.params
    # The command that repeats a failure has one input, for which coverage and shrinking mean nothing.
    program_words = []
    for name in ("reference", "precise"):
        if given[name] is not None:
            program_words += [f"--{name}", given[name]]
    program_words += _option_words("--fortran", given["fortran"]) + _option_words("--fflags", given["fflags"])
    flags = []
    for parameter in _given_parameters(context):
        if parameter.name in DIFF_PARAMETERS:
            flags += _option_words(parameter.opts[0], given[parameter.name])
    non_inputs = [given[name] for name in ("rules", "junit", "html") if given[name]]
    non_inputs += program.source_files
    return ReferenceTarget(
        program, settings, program_words, flags, non_inputs, given["fail_under"], given["shrink"]
    )


def _option_words(flag: str, value: object) -> list[str]:
    """Return the words that give an option this value, such as `--ulps=2`. A tuple repeats the option."""
    if value is True:
        return [flag]
    if isinstance(value, tuple):
        return [word for item in value for word in _option_words(flag, item)]
    text = str(value).removesuffix(".0") if isinstance(value, float) else str(value)
    return [f"{flag}={text}"]
