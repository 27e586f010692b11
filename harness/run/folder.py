"""`--out DIR` and its companions, for every `run` command."""

import functools
import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..errors import InputError

if TYPE_CHECKING:
    from ..writing.report import Report


@dataclass(frozen=True)
class ReportFolder:
    """`inputs` are the other files that the command names, which the report must not replace."""

    path: Path
    force: bool
    green_bars: bool
    inputs: list[Path]

    def write(self, report: "Report") -> list[str]:
        """Returns the notices to give."""
        from ..writing.report import INDEX
        from ..writing.report.folder import publish
        from .report import files_of, subject_of

        files = files_of(report, self.green_bars)
        notices = publish(self.path, files, subject_of(report), self.inputs, self.force)
        return [*notices, f"the report has {len(files)} files; open {self.path / INDEX}"]


def report_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add the three options. The command receives them as `folder: ReportFolder | None`."""

    @click.option(
        "--out",
        type=click.Path(readable=False),
        metavar="DIR",
        help="Also write the printout, result and plots, with an index.html.",
    )
    @click.option("--force", is_flag=True, help="Let --out replace files that are in its way.")
    @click.option("--green-bars", is_flag=True, help="Put the printout of --out on green-bar paper.")
    @functools.wraps(command)
    def with_folder(*args: Any, out: str | None, force: bool, green_bars: bool, **kwargs: Any) -> None:
        folder = None
        if out is not None:
            folder = ReportFolder(_folder(out), force, green_bars, list(_named_files(kwargs)))
        elif force or green_bars:
            raise click.UsageError(f"{'--force' if force else '--green-bars'} goes with --out DIR.")
        command(*args, folder=folder, **kwargs)

    return with_folder


def _folder(name: str) -> Path:
    if not name:  # An unset shell variable must not mean the current folder.
        raise click.UsageError("--out needs the name of a folder.")
    if os.path.lexists(name) and not os.path.isdir(name):  # noqa: PTH112 (Path.is_dir may raise)
        raise InputError(f"{name}: --out needs a folder, and this is not one")
    return Path(name)


def _named_files(value: Any) -> Iterator[Path]:
    if isinstance(value, Path):
        yield value
    elif isinstance(value, dict):
        yield from _named_files(list(value.values()))
        if isinstance(value.get("grid"), str):  # It is a built-in grid's number, or a file.
            yield Path(value["grid"])
    elif isinstance(value, list | tuple):
        for item in value:
            yield from _named_files(item)
