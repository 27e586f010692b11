"""Build the user's FORTRAN with gfortran: as it stands, with coverage, and again with its reals promoted."""

import errno
import os
import re
import shutil
import subprocess
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from ...engines.process import temporary_folder_error
from ...engines.workers import core_count
from ...errors import InputError
from ...results import Compiler
from .coverage import MAIN_PROGRAM, CoverageMeter
from .sources import FortranSources, SourceFile, shown_path

# Old programs expect local variables to start at zero, and to keep their values from call to call.
LEGACY_FLAGS = (
    "-std=legacy", "-w", "-O0", "-ffp-contract=off", "-fno-automatic", "-fno-range-check", "-fdollar-ok",
    "-fallow-invalid-boz", "-ffree-line-length-none",
)  # fmt: skip
PROMOTING_FLAGS = ("-freal-4-real-8", "-freal-8-real-16")
MAX_ERROR_LINES = 20

_LINKED_ENDINGS = (".o", ".a", ".so", ".dylib", ".c")
_DOS_END_OF_FILE = b"\x1a"
# What the compiler or the linker prints when it cannot write a file, and the error that this stands for.
_WRITE_FAILURES = {
    "No space left on device": errno.ENOSPC,
    "Disk quota exceeded": errno.EDQUOT,
    "File size limit exceeded": errno.EFBIG,
    "File too large": errno.EFBIG,
}

# Linked with the ordinary build, this makes it round every operation up or down. See `precision.py`.
# The compiler has rounded the constants already, so SIN(PI) would not move. For that reason the circular
# functions are replaced by ones that first move their argument by its last bit.
ROUNDING_VARIABLE = "FANFOLD_ROUNDING"
_ROUNDING_SOURCE = f"""
#include <fenv.h>
#include <math.h>
#include <stdlib.h>
__attribute__((constructor)) static void set_rounding(void) {{
    const char *word = getenv("{ROUNDING_VARIABLE}");
    fesetround(word && word[0] == 'u' ? FE_UPWARD : FE_DOWNWARD);
}}
static float direction(void) {{ return fegetround() == FE_UPWARD ? INFINITY : -INFINITY; }}
#define WITH_MOVED_ARGUMENT(name) \\
    float name##f(float x) {{ return name##l(nextafterf(x, direction())); }} \\
    double name(double x) {{ return name##l(nextafter(x, direction())); }}
WITH_MOVED_ARGUMENT(sin)
WITH_MOVED_ARGUMENT(cos)
WITH_MOVED_ARGUMENT(tan)
"""


class BuildFailure(Exception):
    """The compiler or the linker failed. The message is the start of what it printed."""


@dataclass(frozen=True)
class FortranBuilds:
    """The programs that were built from the user's FORTRAN."""

    sources: FortranSources  # Without the main programs that were left out.
    ordinary: Path
    meter: CoverageMeter  # For runs of the ordinary build.
    compiler: Compiler
    precise: Path | None = None
    directed: Path | None = None  # The ordinary build, rounding as ROUNDING_VARIABLE says: "up" or "down".
    notices: Sequence[str] = ()  # Why a build is missing.


def build_fortran(
    sources: FortranSources, user_flags: Sequence[str], folder: Path, with_precise: bool
) -> FortranBuilds:
    """Build the programs in a folder. If the ordinary one fails, raise InputError with the first errors.

    The ordinary build is the FORTRAN as it stands, with coverage. `with_precise` adds two that serve to
    measure its rounding error: the precise one has wider reals, and the directed one rounds always up or
    always down. If either of those cannot be built, the result has a notice instead.
    """
    if not shutil.which("gfortran"):
        raise InputError("gfortran was not found; install it to build the FORTRAN, or use --reference")
    flags = [*LEGACY_FLAGS, *map(_with_full_path, user_flags)]
    ordinary = _Build(sources, [*flags, "--coverage"], folder / "ordinary")
    try:
        ordinary.compile()
        meter = ordinary.meter()
        other_programs = _other_main_programs(meter, sources)
        if other_programs:
            ordinary.leave_out(other_programs)
            meter = ordinary.meter()
        program = ordinary.link("program")
    except BuildFailure as failure:
        raise InputError(f"the FORTRAN could not be built; gfortran printed:\n{failure}") from None

    version = _gfortran(["-dumpfullversion"], folder).strip()
    compiler: Compiler = {"name": "gfortran", "version": version, "flags": [*LEGACY_FLAGS, *user_flags]}
    builds = FortranBuilds(ordinary.sources, program, meter, compiler)
    if not with_precise:
        return builds
    try:
        precise = _Build(ordinary.sources, [*flags, *PROMOTING_FLAGS], folder / "precise")
        precise.compile()
        builds = replace(builds, precise=precise.link("program"))
    except BuildFailure as failure:
        notice = "the FORTRAN could not be built with more precise reals, so only the ordinary build was used"
        return replace(builds, notices=[f"{notice} ({_first_error(str(failure))})"])
    try:
        (ordinary.folder / "rounding.c").write_text(_ROUNDING_SOURCE, encoding="ascii")
        return replace(builds, directed=ordinary.link("directed", "rounding.c"))
    except BuildFailure:
        notice = (
            "gfortran cannot compile C here, so fanfold cannot test whether a large difference between "
            "the two builds is rounding, and assumes that it is"
        )
        return replace(builds, notices=[notice])


class _Build:
    """One build of the sources. The compiler runs in `folder`, where its modules hide any older ones."""

    def __init__(self, sources: FortranSources, flags: Sequence[str], folder: Path) -> None:
        self.sources = sources
        self.flags = flags
        self.folder = folder
        self.objects = {file.path: f"{number}.o" for number, file in enumerate(sources.files)}

    def compile(self) -> None:
        """Compile every file, on all cores. Raise BuildFailure for the first one that fails."""
        self.folder.mkdir()
        for name, file in self.sources.included.items():
            if name != file.name and name.lower() == file.name.lower():
                (self.folder / name).symlink_to(file)
        with ThreadPoolExecutor(core_count()) as pool:
            for batch in self.sources.batches():
                commands = [self._compiler_arguments(file) for file in batch]
                list(pool.map(partial(_gfortran, folder=self.folder), commands))

    def meter(self) -> CoverageMeter:
        """Return the meter for the compiled files, which knows their lines and routines."""
        return CoverageMeter(self.folder, [*self.sources.folders, self.folder])

    def leave_out(self, paths: Sequence[Path]) -> None:
        """Forget some of the compiled files, so that they are neither linked nor measured."""
        self.sources = replace(
            self.sources, files=[file for file in self.sources.files if file.path not in paths]
        )
        for path in paths:
            (self.folder / self.objects.pop(path)).with_suffix(".gcno").unlink()

    def link(self, name: str, *further_files: str) -> Path:
        """Link the compiled files, and return the program. The flags come last, since libraries must."""
        _gfortran(["-o", name, *self.objects.values(), *further_files, *self.flags], self.folder)
        return self.folder / name

    def _compiler_arguments(self, file: SourceFile) -> list[str]:
        """Return gfortran's arguments for one file. The language is stated, as it knows only some endings."""
        language = "f95" if file.is_free_form else "f77"
        # Capitals often come from DOS or VMS, and then the preprocessor would trip on /* in a comment.
        macros = [flag[2:].partition("=")[0] for flag in self.flags if flag.startswith("-D")]
        has_macros = file.path.suffix.isupper() and any(macro in file.text for macro in macros)
        if file.has_directives or has_macros:
            language += "-cpp-input"
        form = ["-ffree-form"] if file.is_free_form else ["-ffixed-form", "-fd-lines-as-comments"]
        flags = [flag for flag in self.flags if flag.startswith("-") or not flag.endswith(_LINKED_ENDINGS)]
        folders = [f"-I{folder}" for folder in (file.path.parent, *self.sources.folders, self.folder)]
        output = self.objects[file.path]
        return [*form, *flags, *folders, "-x", language, "-c", str(self._readable(file)), "-o", output]

    def _readable(self, file: SourceFile) -> Path:
        """Return a file's path, or that of a copy without the mark with which DOS ended a file."""
        content = file.path.read_bytes()
        if not content.rstrip().endswith(_DOS_END_OF_FILE):
            return file.path
        copy = self.folder / f"{self.objects[file.path]}{file.path.suffix}"
        original_name = b'# 1 "' + os.fsencode(file.path) + b'"\n'  # For errors and coverage.
        copy.write_bytes(original_name + content.rstrip().rstrip(_DOS_END_OF_FILE))
        return copy


def _gfortran(arguments: Sequence[str], folder: Path) -> str:
    """Run gfortran in a folder, and return its output. Raise BuildFailure if it fails.

    Raise InputError if the temporary folder is full, since the FORTRAN is not to blame for that.
    """
    run = subprocess.run(
        ["gfortran", *arguments],
        cwd=folder,
        env=os.environ | {"LC_ALL": "C"},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        errors="replace",
    )
    if run.returncode != 0:
        # The lines with a bar quote the user's source, which may have the same words.
        messages = "\n".join(line for line in run.stderr.splitlines() if " | " not in line)
        for words, number in _WRITE_FAILURES.items():
            if words in messages:
                raise temporary_folder_error("gfortran", OSError(number, os.strerror(number)))
        lines = [
            line for line in run.stderr.replace(f"{Path.cwd()}{os.sep}", "").splitlines() if line.strip()
        ]
        raise BuildFailure("\n".join(lines[:MAX_ERROR_LINES]))
    return run.stdout


def _with_full_path(flag: str) -> str:
    """Return a user's flag with the path in it made absolute, since the compiler runs in another folder."""
    if flag.startswith(("-I", "-L")) and flag[2:]:
        return flag[:2] + str(Path(flag[2:]).absolute())
    if not flag.startswith("-") and Path(flag).exists():
        return str(Path(flag).absolute())
    return flag


def _other_main_programs(meter: CoverageMeter, sources: FortranSources) -> list[Path]:
    """Return the files with a main program other than the one that is meant. Raise InputError if none is.

    The one that is meant is the only one, or else the only one whose file the user named.
    """
    files = sorted({routine.file for routine in meter.program.routines if routine.name == MAIN_PROGRAM})
    if not files:
        raise InputError(
            "the FORTRAN has no main program; add one that reads standard input and prints the results"
        )
    meant = [file for file in files if file in sources.named] or files
    if len(meant) > 1:
        raise InputError(
            f"the FORTRAN has {len(meant)} main programs, in {', '.join(map(shown_path, meant))}; "
            "choose one by naming its file, and no other of them, with a further --fortran"
        )
    return [file.path for file in sources.files if file.path in files and file.path not in meant]


def _first_error(printed: str) -> str:
    """Return the compiler's first error on one line, with its place if it gives one."""
    place = re.search(r"(?m)^(.+:\d+):\d+:", printed)
    error = re.search(r"(?m)^.*(?:[Ee]rror|undefined).*", printed)
    return ": ".join(filter(None, [place and place[1], error and error[0]]))
