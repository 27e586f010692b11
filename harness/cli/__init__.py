"""The `fanfold` command.

Command modules import only click at the top, and the rest inside their functions: `--help` stays quick.
"""

import gc
import io
import os
import sys
from importlib import import_module
from typing import Any

import click

from ...port.errors import DesignError
from .. import __version__
from ..errors import InputError
from ..options import examples
from ..subjects import PROGRAMS, SUBJECTS
from ..writing.invocation import remember_arguments
from ..writing.terminal import printable

PROGRAM = click.Choice(list(PROGRAMS), case_sensitive=False)
WITH_CASES = " and ".join(name.upper() for name, subject in PROGRAMS.items() if subject.has_cases)

EXIT_BAD_INPUT = 2
EXIT_INTERRUPTED = 130  # As a shell reports SIGINT.
EXIT_BROKEN_PIPE = 141  # As a shell reports SIGPIPE.


class LazyGroup(click.Group):
    """A group of commands that imports each command's module only when the command is needed.

    `modules` maps a command's name to the module that defines a command of that name.
    """

    def __init__(self, *args: Any, modules: dict[str, str], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.modules = modules

    def list_commands(self, ctx: click.Context) -> list[str]:
        """Return the names of all commands, without importing their modules."""
        return [*self.commands, *self.modules]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        """Return the command with this name, importing its module if necessary, or None if it is unknown."""
        if cmd_name not in self.modules:
            return super().get_command(ctx, cmd_name)
        command: click.Command = getattr(import_module(self.modules[cmd_name], __name__), cmd_name)
        return command

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Parse the arguments, and keep them for the record of what was run."""
        remember_arguments(ctx, args)
        return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        """Run the command, and turn bad input, an interrupt or an I/O error into a message and a status."""
        try:
            try:
                return super().invoke(ctx)
            finally:
                sys.stdout.flush()  # A full disk must raise its error here, and not as Python exits.
        except (InputError, DesignError) as error:
            click.echo(f"error: {printable(str(error))}", err=True)
            ctx.exit(EXIT_BAD_INPUT)
        except KeyboardInterrupt:
            # click would exit with 1, which here means "a difference".
            click.echo("interrupted", err=True)
            ctx.exit(EXIT_INTERRUPTED)
        except BrokenPipeError:
            _discard_unwritable_output()
            ctx.exit(EXIT_BROKEN_PIPE)
        except OSError as error:
            _discard_unwritable_output()
            place = f"{error.filename}: " if error.filename else ""
            click.echo(f"error: {printable(place)}{error.strerror or error}", err=True)
            ctx.exit(EXIT_BAD_INPUT)


def _discard_unwritable_output() -> None:
    """Redirect standard output to the null device if it cannot be flushed.

    Otherwise Python would try the same write again as it exits, and print a second error.
    """
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@click.group(
    cls=LazyGroup,
    modules={name: f".{name}" for name in ("verify", "apply", "diff", "check")}
    | dict.fromkeys(("explain", "trace", "cards"), ".teach"),
    epilog=examples(
        "fanfold verify",
        "fanfold run cuds examples/tank.csv --sections 0:58,62:160 --summary",
        "fanfold explain CUDS-E4",
    ),
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(__version__, prog_name="fanfold", message="%(prog)s %(version)s")
def cli() -> None:
    """Rerun five calibration reports from 1962 to 1974, and see how far they are reproduced.

    The reports calibrate tanks, measuring machines (comparators), grids, plates and scales. You can run their
    methods on your own measurements, and check a rewrite of their programs, or of your own old FORTRAN.

    Exit status: 0 success, 1 a comparison found a difference, 2 bad input or usage.
    """


@cli.group(
    cls=LazyGroup,
    modules={name: f"..{subject.name}.command" for subject in SUBJECTS for name in subject.commands},
    epilog=examples(
        "fanfold run calib examples/figure6.deck",
        "fanfold run plate examples/plate-synthetic.csv --out report",
    ),
)
def run() -> None:
    """Run one of the programs or methods on your own input."""


def main() -> None:
    """Run the `fanfold` command, with output that escapes any character that the terminal cannot encode."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    gc.set_threshold(100_000)  # A run makes many small tuples, and hardly a cycle.
    try:
        cli(prog_name="fanfold")
    finally:
        gc.freeze()  # This saves Python a search of all objects for cycles as it exits.
