"""Read gcov's data: which lines and routines a program has, and which of them ran."""

import json
import math
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ...errors import InputError
from ...results import Json

# gfortran's own routines: the body that a routine shares with its entries, and the helpers of derived types.
_GENERATED_ROUTINE = re.compile(r"master\.\d+\.|__\w+_MOD___|_GLOBAL__")
_MODULE_ROUTINE = re.compile(r"__(\w+?)_MOD_(\w+)")
_MAIN_SYMBOLS = ("MAIN__", "main")
MAIN_PROGRAM = "the main program"  # It stands in place of a routine's name.


class CoveredRoutine(NamedTuple):
    """A subroutine, function or entry, with the place of its first line."""

    file: Path
    line: int
    name: str


@dataclass(frozen=True)
class CodeSet:
    """Some lines and routines of a program: either all that it has, or those that ran."""

    lines: Mapping[Path, Sequence[int]]  # For each source file, the numbers of the lines in order.
    routines: Sequence[CoveredRoutine]


@dataclass(frozen=True)
class Coverage:
    """The executable lines and the routines of a program, and those among them that ran."""

    program: CodeSet
    reached: CodeSet

    @property
    def line_count(self) -> int:
        """Return how many executable lines the program has."""
        return sum(map(len, self.program.lines.values()))

    @property
    def reached_count(self) -> int:
        """Return how many of the lines ran."""
        return self.line_count - sum(len(self.missed_lines(file)) for file in self.program.lines)

    @property
    def percent(self) -> float:
        """Return the share of the lines that ran, from 0 to 100."""
        return 100 * self.reached_count / self.line_count

    @property
    def percent_text(self) -> str:
        """Return the share to one decimal. It is rounded down, so that 100.0% means every line."""
        return f"{math.floor(1000 * self.reached_count / self.line_count) / 10:.1f}%"

    def is_under(self, required_percent: float) -> bool:
        """Return whether the share falls short, by the rule of coverage.py with a precision of 1.

        The share is rounded to one decimal first, except that 100 requires every line.
        """
        if required_percent == 100:
            return self.reached_count < self.line_count
        return round(self.percent, 1) < required_percent

    def missed_lines(self, file: Path) -> list[int]:
        """Return the numbers of a file's executable lines that never ran."""
        reached = set(self.reached.lines.get(file, ()))
        return [line for line in self.program.lines[file] if line not in reached]

    def missed_ranges(self, file: Path) -> list[tuple[int, int]]:
        """Return the first and last line of each stretch of a file in which no executable line ran."""
        missed = set(self.missed_lines(file))
        ranges: list[tuple[int, int]] = []
        previous = None
        for line in self.program.lines[file]:
            if line in missed and previous in missed:
                ranges[-1] = ranges[-1][0], line
            elif line in missed:
                ranges.append((line, line))
            previous = line
        return ranges

    def missed_routines(self) -> list[CoveredRoutine]:
        """Return the routines that were never called, in the order of the sources."""
        return sorted(set(self.program.routines) - set(self.reached.routines))


def union(code_sets: Iterable[CodeSet]) -> CodeSet:
    """Return the lines and routines that are in any of the sets."""
    lines: dict[Path, set[int]] = {}
    routines: set[CoveredRoutine] = set()
    for code_set in code_sets:
        routines.update(code_set.routines)
        for file, numbers in code_set.lines.items():
            lines.setdefault(file, set()).update(numbers)
    return CodeSet({file: sorted(lines[file]) for file in sorted(lines)}, sorted(routines))


def read_coverage(notes_files: Sequence[Path], include_folders: Sequence[Path] = ()) -> Coverage:
    """Return the coverage that gcov finds in some .gcno files, and in the .gcda files beside them.

    gcov gives an INCLUDE file without its folder, so it is looked for in `include_folders` too.
    """
    run = subprocess.run([_gcov(), "--json-format", "--stdout", *notes_files], capture_output=True)
    errors = [line for line in run.stderr.decode(errors="replace").splitlines() if "assuming not" not in line]
    if run.returncode != 0:
        cause = "\n".join(errors[:3])
        raise InputError(
            f"gcov cannot read the coverage data; gcov and the compiler must be of the same version\n{cause}"
        )
    program, reached = [], []
    for document in run.stdout.splitlines():
        unit = json.loads(document.decode(errors="surrogateescape"), strict=False)
        compiled_in = Path(unit.get("current_working_directory", "."))
        source_folders = [(compiled_in / entry["file"]).parent for entry in unit["files"]]
        for entry in unit["files"]:
            file = _locate(entry["file"], [compiled_in, *source_folders, *include_folders])
            program.append(_code_set(file, entry, least_count=0))
            reached.append(_code_set(file, entry, least_count=1))
    return Coverage(union(program), union(reached))


def _code_set(file: Path, entry: Json, least_count: int) -> CodeSet:
    """Return the lines and routines of one file in gcov's JSON that ran at least `least_count` times."""
    lines = []
    for line in entry["lines"]:
        symbol = line.get("function_name", "")
        is_generated = "_MOD___" in symbol  # The compiler wrote this routine of a module.
        if line["count"] >= least_count and not is_generated:
            lines.append(line["line_number"])
    routines = [
        CoveredRoutine(file, function["start_line"], _routine_name(function["demangled_name"]))
        for function in entry["functions"]
        if function["execution_count"] >= least_count and not _GENERATED_ROUTINE.match(function["name"])
    ]
    return CodeSet({file: lines} if lines else {}, routines)


def _routine_name(symbol: str) -> str:
    """Return the name in the source for a symbol: SOLVE for `solve_`, `solve.0` and `__tools_MOD_solve`."""
    if symbol in _MAIN_SYMBOLS:
        return MAIN_PROGRAM
    in_module = _MODULE_ROUTINE.fullmatch(symbol)
    if in_module:
        return in_module[2].upper()
    external_or_internal = re.fullmatch(r"([\w$]+)(?:_|\.\d+)", symbol)
    return external_or_internal[1].upper() if external_or_internal else symbol


def _locate(name: str, folders: Sequence[Path]) -> Path:
    """Return the real path of a source file in the first folder that has it, or else in the first folder."""
    paths = [folder / name for folder in folders]
    return next((path for path in paths if path.is_file()), paths[0]).resolve()


@cache
def _gcov() -> str:
    """Return the path of gcov. One named for gfortran's version is preferred, since they must match."""
    names = ["gcov"]
    if shutil.which("gfortran"):
        version = subprocess.run(["gfortran", "-dumpversion"], capture_output=True, text=True).stdout
        names.insert(0, f"gcov-{version.strip().partition('.')[0]}")
    for name in names:
        if path := shutil.which(name):
            return path
    raise InputError("coverage is measured with gcov, which was not found; it comes with GCC")


class CoverageMeter:
    """Measures single runs of a program that was compiled with --coverage, and whose notes are in `folder`.

    Each run writes its counts into a folder of its own. So runs at the same time do not mix, a run counts
    only if it is read, and counts that lie in the build folder are neither read nor changed.
    """

    def __init__(self, folder: Path, include_folders: Sequence[Path] = ()) -> None:
        """Read which lines the program has, which are none if the folder has no notes of the compiler."""
        self._include_folders = include_folders
        self._notes_by_name: dict[str, list[Path]] = {}
        with tempfile.TemporaryDirectory(prefix="fanfold-") as without_counts:
            links: list[Path] = []
            for notes in sorted(folder.resolve().rglob("*.gcno")):
                self._notes_by_name.setdefault(notes.name, []).append(notes)
                links.append(Path(without_counts, f"{len(links)}.gcno"))
                links[-1].symlink_to(notes)
            self.program = read_coverage(links, include_folders).program if links else union([])

    def reached(self, counts_folder: Path) -> CodeSet:
        """Return what ran in a run that was given the variables `redirect_counts(counts_folder)`."""
        links = []
        for counts in counts_folder.rglob("*.gcda"):
            link = counts.with_suffix(".gcno")
            candidates = self._notes_by_name.get(link.name)
            if candidates:
                link.symlink_to(_most_alike(link, candidates))
                links.append(link)
        return read_coverage(links, self._include_folders).reached if links else union([])


def redirect_counts(folder: Path) -> dict[str, str]:
    """Return the environment variables that make a program write its coverage counts under `folder`."""
    return {"GCOV_PREFIX": str(folder), "GCOV_PREFIX_STRIP": "0"}


def _most_alike(path: Path, candidates: Sequence[Path]) -> Path:
    """Return the candidate whose last folders are most like those of `path`. A build may have been moved."""

    def shared_parts(candidate: Path) -> list[bool]:
        """Return whether each part matches, from the file's name up. An early match outranks later ones."""
        return [ours == theirs for ours, theirs in zip(path.parts[::-1], candidate.parts[::-1], strict=False)]

    return max(candidates, key=shared_parts)
