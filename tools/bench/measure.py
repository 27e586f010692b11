"""What every benchmark shares: a row of the table, a timer, and a runner for whole commands."""

import os
import subprocess
import sys
import time
import tracemalloc
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

FANFOLD = (sys.executable, "-m", "fanfold")

# A child starts with its parent's peak memory, so a small interpreter stands between us and the command.
_LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
status = subprocess.call(sys.argv[2:], stdin=open(sys.argv[1]), stdout=subprocess.DEVNULL)
print(status, time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


@dataclass(frozen=True)
class Figure:
    """`work` measured against `peer` in the same run. `met` is None where there is no target."""

    work: str
    peer: str
    ratio: float
    target: str
    met: bool | None
    peak_mb: float


@dataclass(frozen=True)
class Usage:
    seconds: float
    peak_mb: float


def best_of(work: Callable[[], object], repeats: int = 5) -> float:
    """The shortest time, in seconds, that a call takes."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def allocated_mb(work: Callable[[], object]) -> float:
    """The most memory that a call allocates at once, NumPy's arrays included."""
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def run_command(
    command: Sequence[str | Path],
    repeats: int = 3,
    statuses: Collection[int] = (0,),
    stdin: str | Path = os.devnull,
) -> Usage:
    """The shortest time and the largest peak memory of a whole command, whose output is thrown away."""
    runs = []
    for _ in range(repeats):
        arguments = [sys.executable, "-S", "-c", _LAUNCHER, str(stdin), *map(str, command)]
        done = subprocess.run(arguments, capture_output=True, text=True, check=False)
        fields = done.stdout.split()
        if done.returncode or int(fields[0]) not in statuses:
            raise RuntimeError(f"{' '.join(map(str, command))} failed: {done.stderr}")
        peak = int(fields[2]) * (1 if sys.platform == "darwin" else 1024)
        runs.append(Usage(float(fields[1]), peak / 1e6))
    return Usage(min(run.seconds for run in runs), max(run.peak_mb for run in runs))
