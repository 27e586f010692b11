"""`make witness`: plant faults in each routine of the port, and see what notices.

It rewrites golden/witnesses.csv, and the table in the docs.
A fault goes first to `verify` on the port alone, and if that passes, to the tests that solve the reports'
equations another way. Only the trials that execute the faulty statement are run.
"""

import ast
import csv
import hashlib
import io
import re
import signal
import sys
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache, partial
from importlib import import_module
from itertools import groupby
from pathlib import Path
from types import FrameType
from typing import Any, NamedTuple
from unittest.mock import patch

from fanfold.golden.cases import GoldenCase, golden_cases
from fanfold.harness.engines.workers import core_count, worker_pool
from fanfold.harness.subjects import PROGRAMS, SUBJECTS
from fanfold.harness.verify import printouts
from fanfold.harness.verify.judge import judge_case
from fanfold.harness.writing.files import write_atomically
from tools.mutants import Mutant, mutants

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs" / "appendices" / "routines.md"
DATA = ROOT / "golden" / "witnesses.csv"
HEADING = "## The table\n"
FAULTS = 8  # For each routine.
SECONDS = 5  # Of processor time. A sound trial takes under one.
WITNESSES = ("print", "equations", "twin")


class Trial(NamedTuple):
    """`run` raises AssertionError if it finds a fault. `lines` are the port's lines that it executes."""

    witness: str  # A golden case's name, or "equations".
    run: Callable[[], None]
    lines: set[tuple[str, int]]


def _verify(case: GoldenCase) -> None:
    with patch.object(printouts, "ENGINES", ("port",)):
        if not judge_case(SUBJECTS, case).passed:
            raise AssertionError(f"{case.name} differs")


def _equations(program: str) -> Iterator[Callable[[], None]]:
    sys.path[:0] = [str(ROOT / "tests" / folder) for folder in ("support", program)]
    tests = import_module(f"test_{program}_equations")
    for name in tests.SCENES:
        tests.peer(name)  # Solved once, and not while it is traced.
        yield partial(tests.test_every_result_follows_the_equations, name)
    if program == "calib":
        cards = import_module("test_calib_cards")
        yield tests.test_pointing_ellipses_are_the_contours_of_the_covariance
        yield partial(cards.test_four_legs_give_their_intersection, next(iter(cards.FORMATS)), "port")
        yield from (partial(cards.test_legs_along_the_axes, first, "port") for first in (1, 2))


@cache
def trials(program: str) -> list[Trial]:
    runs: list[tuple[str, Callable[[], None]]] = [
        (case.name, partial(_verify, case))
        for case in golden_cases()
        if case.report == PROGRAMS[program].report
    ]
    runs += [("equations", run) for run in _equations(program)]
    return [Trial(witness, run, _executed(program, run)) for witness, run in runs]


def _executed(program: str, run: Callable[[], None]) -> set[tuple[str, int]]:
    lines, package = set(), f"fanfold.port.{program}."

    def note(frame: FrameType, *_: object) -> Any:
        if not (module := frame.f_globals.get("__name__", "")).startswith(package):
            return None
        lines.add((module.removeprefix(package), frame.f_lineno))
        return note

    sys.settrace(note)
    try:
        run()
    finally:
        sys.settrace(None)
    return lines


@contextmanager
def planted(mutant: Mutant) -> Iterator[None]:
    function = mutant.target()
    sound, function.__code__ = function.__code__, mutant.code()
    try:
        yield
    finally:
        function.__code__ = sound


def witness(mutant: Mutant) -> str | None:
    """Return the kind of check that first catches a planted fault, or "twin" if no trial catches it.

    Only the comparison with the FORTRAN is left to catch such a fault. Return None if the fault stops the
    program, because that does not show whether anything checks the results.
    """
    nodes = list(ast.walk(mutant.function))
    node = nodes[mutant.node]
    assert isinstance(node, ast.expr | ast.stmt)
    start = max(n.lineno for n in nodes if isinstance(n, ast.stmt) and n.lineno <= node.lineno)
    lines = {(mutant.module, line) for line in range(start, (node.end_lineno or start) + 1)}
    reaching = [trial for trial in trials(mutant.program) if trial.lines & lines]
    signal.signal(signal.SIGVTALRM, _time_out)
    with planted(mutant):
        for trial in reaching:
            signal.setitimer(signal.ITIMER_VIRTUAL, SECONDS)
            try:
                trial.run()
            except AssertionError:
                return trial.witness
            except Exception:
                return None
            finally:
                signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    return "twin"


def _time_out(*_: object) -> None:
    raise TimeoutError


def tally(faults: Sequence[Mutant]) -> Counter[str]:
    """Drawn by a hash of each name, so that an edit to the port leaves the rest of the sample as it is."""
    found: Counter[str] = Counter()
    for mutant in sorted(faults, key=lambda m: hashlib.sha256(m.name.encode()).digest()):
        if found.total() < FAULTS and (word := witness(mutant)):
            found[word] += 1
    return found


def measured(program: str, wanted: Sequence[str]) -> list[dict[str, str]]:
    every = mutants(program, ROOT / "port" / program)
    routines = {
        name: list(faults)
        for name, faults in groupby(every, lambda mutant: mutant.function.name)
        if name in wanted or not wanted
    }
    if routines:
        trials(program)  # Once, for every forked worker.
    with worker_pool(core_count()) as pool:
        tallies = dict(zip(routines, pool.map(tally, routines.values()), strict=True))
    rows = []
    for name, found in sorted(tallies.items()):
        figures = sorted(set(found) - set(WITNESSES))
        counts = sum(found[figure] for figure in figures), found["equations"], found["twin"]
        numbers = dict(zip(WITNESSES, map(str, counts), strict=True))
        rows.append({"program": program, "routine": name, **numbers, "figures": " ".join(figures)})
    return rows


def main_evidence(counts: Sequence[int]) -> str:
    """Return the first kind of evidence that, with the stronger kinds, notices over half of the faults."""
    noticed = 0
    for label, count in zip(("figures", "equations", "engines only"), counts, strict=True):
        noticed += count
        if 2 * noticed > sum(counts):
            return label
    return "every fault stops it"


def tables(rows: Sequence[Mapping[str, str]]) -> str:
    lines = []
    for program, alike in groupby(rows, lambda row: row["program"]):
        lines += [
            "",
            f"| {program.upper()} | main evidence | figures | equations | engines only | which figures |",
        ]
        lines.append("|---" * 6 + "|")
        totals = [0] * len(WITNESSES)
        for row in alike:
            counts = [int(row[word]) for word in WITNESSES]
            totals = [total + count for total, count in zip(totals, counts, strict=True)]
            figures = ", ".join(sorted(re.findall(r"figure(\d+)", row["figures"]), key=int))
            numbers = " | ".join(str(count or "-") for count in counts)
            lines.append(f"| {row['routine'].upper()} | {main_evidence(counts)} | {numbers} | {figures} |")
        lines.append(f"| **all** | | {' | '.join(map(str, totals))} | |")
    return "\n".join(lines) + "\n"


def stored() -> list[dict[str, str]]:
    return list(csv.DictReader(DATA.read_text().splitlines()))


def main(wanted: Sequence[str]) -> None:
    """With the names of some routines, it measures those alone and keeps the other rows."""
    wanted = [name.lower() for name in wanted]
    rows = [row for program in PROGRAMS for row in measured(program, wanted)]
    if unknown := set(wanted) - {row["routine"] for row in rows}:
        sys.exit(f"no fault can be planted in {', '.join(sorted(unknown))}")
    print(tables(rows), end="")
    rows += [row for row in stored() if wanted and row["routine"] not in wanted]
    rows.sort(key=lambda row: (row["program"], row["routine"]))
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([rows[0], *(row.values() for row in rows)])
    write_atomically(DATA, text.getvalue())
    write_atomically(PAGE, PAGE.read_text().partition(HEADING)[0] + HEADING + tables(rows))


if __name__ == "__main__":
    main(sys.argv[1:])
