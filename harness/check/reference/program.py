"""Run the user's old program, and its precise build, on one input."""

import re
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from ...errors import InputError
from ...results import Compiler
from ..model import CheckInput
from ..running.rewrite import RunOptions, run_command
from .building import build_fortran
from .coverage import CodeSet, CoverageMeter, redirect_counts
from .data_files import DataFiles, modification_times, written_since
from .sources import find_sources

_STOP_MESSAGE = re.compile(rb"(?m)^STOP -?\d+\s*\Z")


@dataclass(frozen=True)
class OldRun:
    """What one run of the old program left."""

    output: bytes
    status: int  # Other than 0 only after a STOP statement with a number.
    written_files: Sequence[str]
    reached: CodeSet | None  # None unless the run was measured.


@dataclass(frozen=True)
class OldProgram:
    """The commands that run the builds of the user's old program."""

    ordinary: Sequence[str]
    precise: Sequence[str] | None = None
    meter: CoverageMeter | None = None

    # These are only for a program that we built.
    compiler: Compiler | None = None
    source_files: Sequence[Path] = ()
    directed: Sequence[str] | None = None  # The ordinary build, made to round up or down.
    data_files: DataFiles | None = None
    notices: Sequence[str] = ()

    def run(
        self,
        command: Sequence[str],
        test_input: CheckInput,
        timeout: float,
        *,
        measure: bool = False,
        variables: Mapping[str, str] | None = None,
    ) -> OldRun:
        """Run one of the commands on an input. Raise NoAnswer if it crashes or hangs.

        A program that we built runs in a folder of its own, and may end with a number in its STOP statement.
        """
        with tempfile.TemporaryDirectory(prefix="fanfold-") as scratch:
            counts_folder = Path(scratch, "counts")
            all_variables = dict(variables or {})
            if self.meter:
                all_variables |= redirect_counts(counts_folder)
            written_files: list[str] = []
            if self.data_files:
                folder = Path(scratch, "run")
                self.data_files.copy_into(folder, test_input.data())
                before = modification_times(folder)
                run = run_command(command, test_input, timeout, RunOptions(folder, all_variables, _is_stop))
                written_files = written_since(before, folder)
            else:
                run = run_command(command, test_input, timeout, RunOptions(variables=all_variables))
            reached = self.meter.reached(counts_folder) if self.meter and measure else None
        return OldRun(run.output, run.status, written_files, reached)


def _is_stop(status: int, standard_error: bytes) -> bool:
    """Return whether a program ended by a statement such as STOP 77, and not by ERROR STOP or a fault."""
    return status > 0 and _STOP_MESSAGE.search(standard_error) is not None


def given_program(
    ordinary: Sequence[str], precise: Sequence[str] | None, build_folder: Path | None
) -> OldProgram:
    """Return a program that the user has built. With a `build_folder`, its coverage is measured."""
    meter = CoverageMeter(build_folder) if build_folder else None
    if meter and not meter.program.lines:
        raise InputError(f"{build_folder}: there is no .gcno file here; compile the program with --coverage")
    return OldProgram(ordinary, precise, meter)


def built_program(
    paths: Sequence[Path], flags: Sequence[str], folder: Path, with_precise: bool
) -> OldProgram:
    """Build the FORTRAN at `paths` in a folder, which must last for as long as the program is used."""
    builds = build_fortran(find_sources(paths), flags, folder, with_precise)
    sources = builds.sources
    given_folders = [path if path.is_dir() else path.parent for path in paths]
    return OldProgram(
        ordinary=[str(builds.ordinary)],
        precise=[str(builds.precise)] if builds.precise else None,
        meter=builds.meter,
        compiler=builds.compiler,
        source_files=list(
            dict.fromkeys([*(file.path for file in sources.files), *sources.included.values()])
        ),
        directed=[str(builds.directed)] if builds.directed else None,
        data_files=DataFiles(list(dict.fromkeys([Path(), *given_folders])), sources.quoted_texts()),
        notices=builds.notices,
    )
