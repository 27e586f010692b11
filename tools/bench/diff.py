"""`diff` against Debian's numdiff, and against itself at ten times the size. The printouts are synthetic."""

import random
import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path

from tools.bench.measure import FANFOLD, Figure, run_command

LINES = 100_000
MOST_MB = 300
F_FORMAT, E_FORMAT = "%14.6f", "%15.7E"
Rows = list[list[float]]


def measure() -> list[Figure]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        return [
            _against_numdiff(folder, "1% of lines differ", _few_changed),
            _against_numdiff(folder, "all differ within tolerance", _all_changed, relative="0.1"),
            _against_numdiff(folder, "all fail", _all_changed),
            _against_numdiff(
                folder, "E format, every number within tolerance", _last_digits, "1e-5", E_FORMAT
            ),
            _against_numdiff(folder, "E format, every number fails", _last_digits, form=E_FORMAT),
            _growth(folder, "1% of lines differ", _few_changed),
            _growth(folder, "all fail, blocks missing", lambda rows: _gapped(_all_changed(rows))),
        ]


def _few_changed(rows: Rows) -> Rows:
    return [_changed(row, k) if k % 100 == 7 else row for k, row in enumerate(rows)]


def _all_changed(rows: Rows) -> Rows:
    return [_changed(row, k) for k, row in enumerate(rows)]


def _last_digits(rows: Rows) -> Rows:
    return [[value * (1 + 2e-7) for value in row] for row in rows]


def _changed(row: list[float], k: int) -> list[float]:
    return [value + 0.001 * (column == k % len(row)) for column, value in enumerate(row)]


def _gapped(rows: Rows) -> Rows:
    return [row for k, row in enumerate(rows) if not 400 <= k % 1000 < 450]


def _write(
    folder: Path, lines: int, change: Callable[[Rows], Rows], form: str = F_FORMAT
) -> tuple[Path, Path]:
    rng = random.Random(1)
    rows = [[rng.uniform(-1000, 1000) for _ in range(8)] for _ in range(lines)]
    paths = folder / "expected.txt", folder / "actual.txt"
    for path, side in zip(paths, (rows, change(rows)), strict=True):
        path.write_text("".join((form * 8 + "\n") % tuple(row) for row in side))
    return paths


def _against_numdiff(
    folder: Path, case: str, change: Callable[[Rows], Rows], relative: str = "", form: str = F_FORMAT
) -> Figure:
    """With a tolerance both must pass, and without one both must fail."""
    if shutil.which("numdiff") is None:
        raise RuntimeError("the diff benchmark needs numdiff: apt-get install numdiff")
    paths, status = _write(folder, LINES, change, form), [0 if relative else 1]
    commands: list[list[str | Path]] = [
        [*FANFOLD, "diff", *(["--rel", relative] if relative else []), *paths],
        ["numdiff", *(["-r", relative] if relative else []), *paths],
    ]
    # By turns, so that a busy spell of the machine falls on both.
    turns = [[run_command(command, 1, status) for command in commands] for _ in range(5)]
    ours, peer = (min(runs, key=lambda usage: usage.seconds) for runs in zip(*turns, strict=True))
    ratio = peer.seconds / ours.seconds
    met = ratio >= 3 and ours.peak_mb < MOST_MB
    return Figure(
        f"diff, {LINES:,} lines, {case}: speed",
        "numdiff",
        ratio,
        f"at least 3x, under {MOST_MB} MB",
        met,
        ours.peak_mb,
    )


def _growth(folder: Path, case: str, change: Callable[[Rows], Rows]) -> Figure:
    small, large = (
        run_command([*FANFOLD, "diff", *_write(folder, lines, change)], 2, [1])
        for lines in (LINES // 10, LINES)
    )
    ratio = large.seconds / small.seconds
    work = f"diff, {LINES:,} lines, {case}: time"
    return Figure(work, f"itself at {LINES // 10:,}", ratio, "at most 12x", ratio <= 12, large.peak_mb)
