"""Measure `diff` against Debian's numdiff, and against itself on other printouts. All are synthetic."""

import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from tools.bench import printouts
from tools.bench.measure import FANFOLD, Figure, Usage, run_command
from tools.bench.printouts import PrintoutPair, labelled, table

LINES = 100_000
MOST_MB = 300
_TURNS = 5
_LABEL_RULES = "[[tolerance]]\nlabel = 'ENERGY'\nrel = 1e-5\n\n[[tolerance]]\nlabel = '*'\nrel = 1e-4\n"

_FEW_CHANGED = PrintoutPair(printouts.few_changed, table("%14.6f"))
_ALL_CHANGED = PrintoutPair(printouts.all_changed, table("%14.6f"))
_WITH_GAPS = PrintoutPair(printouts.changed_with_gaps, table("%14.6f"))
_E_FORMAT = PrintoutPair(printouts.last_digits_changed, table("%15.7E"))
_OTHER_DECIMALS = PrintoutPair(printouts.unchanged, table("%12.5f"), table("%15.7f"))
_LABELLED = PrintoutPair(printouts.last_digits_changed, labelled("RESIDUAL"))
_OTHER_WORD = PrintoutPair(printouts.unchanged, labelled("RESIDUAL"), labelled("ERROR"))
_ENDF = PrintoutPair(printouts.last_digits_changed, printouts.endf_record)
_ENDF_IN_E_FORMAT = PrintoutPair(printouts.last_digits_changed, printouts.endf_numbers_in_e_format)

Command = Sequence[str | Path]


class _Race(NamedTuple):
    """Describes one comparison with numdiff. Both programs must pass if they have options, and else fail."""

    name: str
    pair: PrintoutPair
    least_ratio: float
    our_options: Command = ()
    numdiff_options: Command = ()


def measure() -> list[Figure]:
    if shutil.which("numdiff") is None:
        raise RuntimeError("the diff benchmark needs numdiff: apt-get install numdiff")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        rules = folder / "rules.toml"
        rules.write_text(_LABEL_RULES)
        tables = [
            _Race("1% of lines differ", _FEW_CHANGED, 4),
            _Race("all differ within tolerance", _ALL_CHANGED, 4, ["--rel", "0.1"], ["-r", "0.1"]),
            _Race("all fail", _ALL_CHANGED, 4),
        ]
        others = [
            _Race("E format, every number within tolerance", _E_FORMAT, 3, ["--rel", "1e-5"], ["-r", "1e-5"]),
            _Race("E format, every number fails", _E_FORMAT, 3),
            _Race("5 decimals against 7", _OTHER_DECIMALS, 1.5, ["--abs", "1e-5"], ["-a", "1e-5"]),
            _Race("a label rule on every line", _LABELLED, 1.5, ["--rules", rules], ["-a", "1e-3"]),
            _Race("one word changed on every line", _OTHER_WORD, 1),
        ]
        return [
            *(_against_numdiff(folder, race) for race in tables),
            *(_against_numdiff(folder, race, strict=True) for race in tables),
            *(_against_numdiff(folder, race) for race in others),
            _endf_against_e_format(folder),
            _growth(folder, "1% of lines differ", _FEW_CHANGED),
            _growth(folder, "all fail, blocks missing", _WITH_GAPS),
        ]


def _against_numdiff(folder: Path, race: _Race, strict: bool = False) -> Figure:
    """Return how many times as fast as numdiff `diff` is."""
    paths = race.pair.write(folder, LINES)
    name, options = race.name, list(race.our_options)
    if strict:
        name += ", --strict"
        options.append("--strict")
    ours, peer = _fastest_runs(
        [*FANFOLD, "diff", *options, *paths],
        ["numdiff", *race.numdiff_options, *paths],
        status=0 if race.our_options else 1,
    )
    ratio = peer.seconds / ours.seconds
    target = f"at least {race.least_ratio}x, under {MOST_MB} MB"
    met = ratio >= race.least_ratio and ours.peak_mb < MOST_MB
    return Figure(f"diff, {LINES:,} lines, {name}: speed", "numdiff", ratio, target, met, ours.peak_mb)


def _endf_against_e_format(folder: Path) -> Figure:
    """Return how much longer `diff` takes when fields touch. numdiff cannot read such fields."""
    other_folder = folder / "e_format"
    other_folder.mkdir()
    endf, e_format = _fastest_runs(
        [*FANFOLD, "diff", "--rel", "1e-5", *_ENDF.write(folder, LINES)],
        [*FANFOLD, "diff", "--rel", "1e-5", *_ENDF_IN_E_FORMAT.write(other_folder, LINES)],
        status=0,
    )
    ratio = endf.seconds / e_format.seconds
    work = f"diff, {LINES:,} lines, ENDF fields that touch: time"
    return Figure(work, "itself in E format", ratio, "at most 3x", ratio <= 3, endf.peak_mb)


def _fastest_runs(*commands: Command, status: int) -> list[Usage]:
    """Return the fastest run of each command. They take turns, so that a busy spell falls on all of them."""
    turns = [[run_command(command, 1, [status]) for command in commands] for _ in range(_TURNS)]
    return [min(runs, key=lambda usage: usage.seconds) for runs in zip(*turns, strict=True)]


def _growth(folder: Path, name: str, pair: PrintoutPair) -> Figure:
    """Return how much longer `diff` takes on ten times as many lines."""
    small, large = (
        run_command([*FANFOLD, "diff", *pair.write(folder, lines)], 2, [1]) for lines in (LINES // 10, LINES)
    )
    ratio = large.seconds / small.seconds
    work = f"diff, {LINES:,} lines, {name}: time"
    return Figure(work, f"itself at {LINES // 10:,}", ratio, "at most 12x", ratio <= 12, large.peak_mb)
