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
from ..subjects import PROGRAMS, SUBJECTS
from ..writing.terminal import printable

PROGRAM = click.Choice(list(PROGRAMS), case_sensitive=False)
WITH_CASES = " and ".join(name.upper() for name, one in PROGRAMS.items() if one.has_cases)


class LazyGroup(click.Group):
    """Subcommands given as `name: module`; each module has a command of that name."""

    def __init__(self, *args: Any, modules: dict[str, str], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.modules = modules

    def list_commands(self, ctx: click.Context) -> list[str]:
        return [*self.commands, *self.modules]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.modules:
            return super().get_command(ctx, cmd_name)
        command: click.Command = getattr(import_module(self.modules[cmd_name], __name__), cmd_name)
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            try:
                return super().invoke(ctx)
            finally:
                sys.stdout.flush()  # So that a full disk is met here, and not as Python ends.
        except (InputError, DesignError) as error:
            click.echo(f"error: {printable(str(error))}", err=True)
            ctx.exit(2)
        except KeyboardInterrupt:
            # click would exit with 1, which here means "a difference".
            click.echo("interrupted", err=True)
            ctx.exit(130)
        except BrokenPipeError:
            _drop_output()
            ctx.exit(141)
        except OSError as error:
            _drop_output()
            place = f"{error.filename}: " if error.filename else ""
            click.echo(f"error: {printable(place)}{error.strerror or error}", err=True)
            ctx.exit(2)


def _drop_output() -> None:
    """What standard output would not take must not be offered to it again at exit."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@click.group(
    cls=LazyGroup,
    modules={name: f".{name}" for name in ("verify", "apply", "diff", "check")}
    | dict.fromkeys(("explain", "trace", "cards"), ".teach"),
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(__version__, prog_name="fanfold", message="%(prog)s %(version)s")
def cli() -> None:
    """Rerun five calibration reports from 1962 to 1974, and see how far they are reproduced.

    Exit status: 0 agreed or done, 1 a difference, 2 bad input or usage.
    """


@cli.group(
    cls=LazyGroup, modules={name: f"..{one.name}.command" for one in SUBJECTS for name in one.commands}
)
def run() -> None:
    """Run one of the programs or methods on your own input."""


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    gc.set_threshold(100_000)  # A run makes many small tuples, and hardly a cycle.
    try:
        cli(prog_name="fanfold")
    finally:
        gc.freeze()  # So that Python does not search them all for cycles as it ends.
