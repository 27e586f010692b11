"""`make fuzz`: damaged decks, tables, results and printouts, through the real commands.

Any input must give a result or exit 2: never a traceback, a hang, or output that is not JSON.
"""

import json
import re
import signal
import sys
import tempfile
import traceback
import warnings
from collections import Counter
from functools import cache, partial
from io import BytesIO
from pathlib import Path
from random import Random

import click
from click.testing import CliRunner
from openpyxl import Workbook

from fanfold.harness.cli import cli
from fanfold.harness.engines.workers import core_count, worker_pool

EXAMPLES = Path(__file__).parent.parent / "examples"
SAVED = Path("fanfold-failures")
SECONDS = 30
# A sound input, which is an example or what a command prints, and the command that reads it as {}.
TARGETS = (
    ("figure6.deck", "run calib {}"),
    ("four-cases.deck", "run calib {} --summary"),
    ("figure6.deck", "run calib {} --json --engine fortran"),
    ("figure6.deck", "cards {}"),
    ("figure9.deck", "run cuds {} --json"),
    ("three-runs.deck", "run cuds {} --summary"),
    ("three-runs.deck", "run cuds {} --json --engine fortran"),
    ("comparator.csv", "run calib {} --json"),
    ("tank.csv", "run cuds {} --json"),
    ("tank.xlsx", "run cuds {} --json"),
    ("comparator.csv", "run comparator {} --grid 1320"),
    ("scale.csv", "run scale {} --end 221"),
    ("plate-synthetic.csv", "run plate {}"),
    ("combine.csv", "run combine {}"),
    ("transfer.csv", "run transfer {} --master @comparator.csv --grid 1320"),
    ("run calib @figure6.deck --asa", "diff {} @diff-expected.txt"),
    ("diff-actual.txt", "diff @diff-expected.txt {} --json"),
    ("run cuds @tank.csv --corrected --json", "apply {} @tank.csv"),
    ("run comparator @comparator.csv --grid 1320 --json", "apply {} @comparator.csv"),
)
NUMBERS = b"0 -0 1 -1 26 251 99999 1e308 -1e308 1e-320 NaN inf null 1,5 . - 1D5 ** [] {} 0.0000001".split()
BYTES = b" \t\r\n\f\0\x1a,;\"'.+-eED?*=<[09\xff\xc3"


def words(command: str, file: Path | None = None) -> list[str]:
    """`@name` is an example."""
    return [
        str(file) if word == "{}" else str(EXAMPLES / word[1:]) if word[0] == "@" else word
        for word in command.split()
    ]


@cache
def sound(source: str) -> bytes:
    if " " in source:
        return CliRunner().invoke(cli, words(source), catch_exceptions=False).stdout_bytes
    if source.endswith(".xlsx"):
        book, saved = Workbook(), BytesIO()
        for line in sound(source.replace(".xlsx", ".csv")).decode().splitlines():
            book.worksheets[0].append(line.split(","))
        book.save(saved)
        return saved.getvalue()
    return (EXAMPLES / source).read_bytes()


def damage(data: bytes, random: Random) -> bytes:
    at, lines = random.randrange(len(data) + 1), data.splitlines(keepends=True) or [b""]
    # The first lines steer the reading of the rest, so they get more than their share.
    row = random.randrange(min(len(lines), random.choice([5, len(lines)])))
    before, line, after = b"".join(lines[:row]), lines[row], b"".join(lines[row + 1 :])
    column, byte = random.randrange(len(line) + 1), bytes([random.choice(BYTES)])
    match random.randrange(9):
        case 0:
            return data[:at]
        case 1:
            return before + line * random.choice([0, 2, 300 * (len(line) < 200)]) + after
        case 2:
            return before + after + line
        case 3:
            return before + line[:column] + byte * random.choice([0, 1, 2]) + line[column + 1 :] + after
        case 4:
            return before + line[:column] + b"%d" % random.randrange(10) + line[column + 1 :] + after
        case 5:
            return data[:at] + random.randbytes(3) + data[at + 3 :]
        case 6:
            return data.decode("latin-1").encode(random.choice(["utf-16", "cp037", "utf-8-sig"]))
    if not (numbers := list(re.finditer(rb"-?\.?\d[\d.]*", line))):
        return data
    found = random.choice(numbers)
    other = random.choice(NUMBERS).rjust(len(found[0]))
    return before + line[: found.start()] + other + line[found.end() :] + after


def attempt(seed: int, index: int) -> str:
    random = Random(f"{seed} {index}")
    source, command = TARGETS[index % len(TARGETS)]
    data = sound(source)
    for _ in range(random.choice([0, *[1] * 20, *[2, 3] * 5, 8])):
        data = damage(data, random)
    suffix = "" if " " in source else Path(source).suffix
    signal.signal(signal.SIGALRM, _hung)
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        file = Path(folder, f"input{suffix}")
        file.write_bytes(data)
        signal.alarm(SECONDS)
        try:
            done = CliRunner().invoke(cli, words(command, file), catch_exceptions=False)
            if done.exit_code not in (0, 2, int(command.startswith("diff"))):
                raise AssertionError(f"exit {done.exit_code}")
            if done.exit_code == 2 and data == sound(source):
                raise AssertionError(f"the sound input is refused: {done.stderr}")
            if done.exit_code != 2 and "--json" in command:
                json.loads(done.stdout)
            return f"exit {done.exit_code}"
        except Exception:
            SAVED.mkdir(exist_ok=True)
            kept = SAVED / f"fuzz-{seed}-{index}{suffix}"
            kept.write_bytes(data)
            print(f"fanfold {' '.join(words(command, kept))}\n{traceback.format_exc(-3)}", flush=True)
            return "FAILED"
        finally:
            signal.alarm(0)


def _hung(*_: object) -> None:
    raise AssertionError(f"no answer in {SECONDS} s")


@click.command()
@click.option("--runs", default=10_000, show_default=True)
@click.option("--seed", default=0, show_default=True)
def main(runs: int, seed: int) -> None:
    with worker_pool(core_count()) as pool:
        ends = Counter(pool.map(partial(attempt, seed), range(runs), chunksize=20))
    print(f"{runs:,} inputs: {', '.join(f'{count:,} {end}' for end, count in sorted(ends.items()))}")
    sys.exit("FAILED" in ends)


if __name__ == "__main__":
    main()
