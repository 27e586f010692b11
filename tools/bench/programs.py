"""The port against the FORTRAN of `make programs`, and the commands whose time a user waits for."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from fanfold.harness.engines.running import run_port
from fanfold.harness.engines.settings import Settings
from fanfold.harness.run.loading import load_deck
from fanfold.harness.subjects import PROGRAMS
from fanfold.legacy_fortran.loader import execute_here
from fanfold.port.runtime.format import read_floats
from tools.bench.inputs import calib_deck, cuds_deck
from tools.bench.measure import FANFOLD, Figure, allocated_mb, best_of, run_command

DECKS = 1000
COMPILED = Path(__file__).parents[2] / "build" / "programs"
DATE = "1973-03-16"
# The largest ratios allowed: of the whole command to the stand-alone program, and of the port to the FORTRAN
# from cards to lines in one process.
COMMAND_TARGETS = {"calib": 3.5}
IN_PROCESS_TARGETS = {"calib": 1.5, "cuds": 2}


def measure() -> list[Figure]:
    with tempfile.TemporaryDirectory() as name:
        return [
            *_engines("calib", "20 cases", calib_deck(Path(name, "calib"), 20)),
            *_engines("cuds", "9 runs of 250 points", cuds_deck(Path(name, "cuds"), 9)),
            *_waits(calib_deck(Path(name, "four"), 4)),
        ]


def _engines(program: str, size: str, file: Path) -> Iterator[Figure]:
    ours = [*FANFOLD, "run", program, str(file), "--asa", "--date", DATE]
    theirs = [str(COMPILED / program), DATE]
    printouts = {
        subprocess.run(command, input=file.read_bytes(), capture_output=True, check=True).stdout
        for command in (ours, theirs)
    }
    if len(printouts) > 1:
        raise RuntimeError(f"{theirs[0]} and the port print differently, so their times cannot be compared")
    # By turns, so that a busy moment falls on both.
    turns = [[run_command(command, 1, stdin=file) for command in (ours, theirs)] for _ in range(11)]
    port, compiled = (min(turn[side].seconds for turn in turns) for side in (0, 1))
    ratio, peer = port / compiled, f"build/programs/{program}: {compiled * 1000:.0f} ms"
    most = COMMAND_TARGETS.get(program)
    target, met = (f"at most {most}x", ratio <= most) if most else ("", None)
    yield Figure(f"run {program} --asa, {size}: time", peer, ratio, target, met, turns[0][0].peak_mb)
    floor = run_command([sys.executable, "-c", "import click, dataclasses, pathlib"], 11)
    yield Figure(
        "of that, Python and click starting", peer, floor.seconds / compiled, "", None, floor.peak_mb
    )
    ratio = port / run_command([*ours, "--engine", "fortran"], 5).seconds
    yield Figure("the same command", "--engine fortran", ratio, "at most 3x", ratio <= 3, turns[0][0].peak_mb)
    cards, calls = load_deck(PROGRAMS[program], file).cards, PROGRAMS[program].program.main_calls(Settings())

    def printed() -> list[str]:
        read_floats.cache_clear()
        return run_port(program, cards, calls).printer

    def printed_by_fortran() -> list[str]:
        return execute_here(program, cards, calls).printer

    times = [(best_of(printed, 1), best_of(printed_by_fortran, 1)) for _ in range(11)]
    port_times, fortran_times = zip(*times, strict=True)
    ratio = min(port_times) / min(fortran_times)
    most = IN_PROCESS_TARGETS[program]
    work = "the same, cards to lines in one process"
    yield Figure(work, "the FORTRAN", ratio, f"at most {most}x", ratio <= most, allocated_mb(printed))


def _waits(four_cases: Path) -> Iterator[Figure]:
    peer = "import numpy"
    start = run_command([sys.executable, "-c", peer], 15).seconds
    usage = run_command([*FANFOLD, "--help"], 15)
    ratio = usage.seconds / start
    yield Figure("--help: time", peer, ratio, "at most 1.5x", ratio <= 1.5, usage.peak_mb)
    for work, words, limit, repeats in (
        ("verify", ["verify"], 3, 3),
        ("run calib --digits, 4 cases", ["run", "calib", str(four_cases), "--digits"], 5, 3),
        (f"check calib, {DECKS:,} decks of 4 cases", f"check calib --cases 4 --decks {DECKS}".split(), 60, 1),
    ):
        usage = run_command([*FANFOLD, *words], repeats)
        seconds = usage.seconds
        yield Figure(
            f"{work}: {seconds:.1f} s",
            peer,
            seconds / start,
            f"under {limit} s",
            seconds < limit,
            usage.peak_mb,
        )
