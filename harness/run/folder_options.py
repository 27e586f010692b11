"""Define the options that ask for a report folder, and find the input files that it must not replace."""

import functools
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click

from ..errors import InputError
from ..options import NameOrFile, option
from ..trees import leaves


@dataclass(frozen=True)
class ReportFolder:
    """The folder that `--out` asks for, with the options `--force` and `--green-bars`.

    `inputs` are the other files that the command names, which the report must not replace.
    """

    path: Path
    force: bool
    green_bars: bool
    inputs: list[Path]


def report_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add `--out`, `--force` and `--green-bars` to a command, which gets `folder: ReportFolder | None`."""

    @option(
        "--out DIR",
        "Write a report to this folder: the printout, the result, plots and an index.html. "
        "A terminal then shows only the summary.",
        type=click.Path(readable=False),
    )
    @click.option("--force", is_flag=True, help="Let --out replace files that are in its way.")
    @click.option("--green-bars", is_flag=True, help="Put the printout of --out on green-bar paper.")
    @functools.wraps(command)
    def with_folder(*, out: str | None, force: bool, green_bars: bool, **other_options: Any) -> None:
        folder = None
        if out is not None:
            folder = ReportFolder(named_folder(out), force, green_bars, files_named_by(other_options))
        elif force or green_bars:
            flag = "--force" if force else "--green-bars"
            raise click.UsageError(f"{flag} goes with --out DIR.")
        command(folder=folder, **other_options)

    return with_folder


def named_folder(name: str) -> Path:
    """Return the value of `--out` as a path. Refuse an empty name, and one that exists but is no folder."""
    if not name:  # An unset shell variable must not mean the current folder.
        raise click.UsageError("--out needs the name of a folder.")
    if os.path.lexists(name) and not os.path.isdir(name):  # noqa: PTH112 (Path.is_dir may raise)
        raise InputError(f"{name}: --out needs a folder, and this is not one")
    return Path(name)


def files_named_by(options: Mapping[str, Any]) -> list[Path]:
    """Return the files that these options of the running command name, or may name.

    They are the paths at any depth of the values, and the values of the options of type `NameOrFile`.
    """
    files = [leaf for leaf in leaves(dict(options)) if isinstance(leaf, Path)]
    for parameter in click.get_current_context().command.params:
        value = options.get(parameter.name or "")
        if isinstance(parameter.type, NameOrFile) and value is not None:
            files.append(Path(value))
    return files
