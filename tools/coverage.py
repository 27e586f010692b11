"""`make coverage`: which lines of the FORTRAN the decks of `fanfold check` reach, by gcov."""

import subprocess
import sys
import tomllib
from pathlib import Path

from fanfold.harness.check.model import Plan
from fanfold.harness.check.programs.decks import ProgramTarget
from fanfold.harness.check.reference.coverage import Coverage, read_coverage
from fanfold.harness.subjects import PROGRAMS
from fanfold.legacy_fortran.loader import execute_here

DECKS = 500
TARGET = 0.98
ROOT = Path(__file__).parent.parent
REASONS = Path(__file__).with_name("unreached.toml")


def run_decks() -> None:
    for program in PROGRAMS:
        target = ProgramTarget(PROGRAMS[program])
        plan = Plan(target, decks=DECKS)
        for source in target.sources(plan):
            deck = target.deck(plan, source)
            calls = deck.program.main_calls(target.port_settings(plan, source, deck))
            execute_here(program, deck.cards, calls)


def program_coverage(build: Path, program: str) -> Coverage:
    """Return the coverage of a program and of its run-time support."""
    # The wrappers are f2py's. The other two try FORMAT and the build's arithmetic, and read no deck.
    notes_files = [
        notes
        for notes in build.glob(f"legacy_fortran/_{program}*.p/*.f.gcno")
        if not any(word in notes.name for word in ("f2pywrappers", "probe", "rounds"))
    ]
    return read_coverage(notes_files)


def statement(name: str, number: int) -> str:
    return (ROOT / "legacy_fortran" / name).read_text().splitlines()[number - 1][6:].strip()


def main(build: Path) -> None:
    for old in build.rglob("*.gcda"):
        old.unlink()
    # gcov's counters are written when a process ends.
    subprocess.run([sys.executable, "-c", "from tools.coverage import run_decks; run_decks()"], check=True)
    reasons = {
        (entry["file"], text): entry["why"]
        for entry in tomllib.loads(REASONS.read_text()).get("unreached", ())
        for text in entry["lines"]
    }
    passed, missed = True, set()
    for program in PROGRAMS:
        coverage = program_coverage(build, program)
        unreached = [
            ("/".join(file.parts[-2:]), number)
            for file in coverage.program.lines
            for number in coverage.missed_lines(file)
        ]
        reached = f"{coverage.reached_count} of {coverage.line_count} lines ({coverage.percent_text})"
        print(f"{program}: {DECKS} decks reach {reached}")
        for name, number in unreached:
            key = name, statement(name, number)
            missed.add(key)
            print(f"  {name}:{number}  {key[1]}\n      {reasons.get(key, 'NO REASON IS GIVEN')}")
        passed &= coverage.percent >= 100 * TARGET
    if not passed or missed != set(reasons):
        stale = "".join(f"\nReached, or gone: {name}  {text}" for name, text in set(reasons) - missed)
        sys.exit(f"Failed: reach {TARGET:.0%}, and list just the other lines in {REASONS.name}.{stale}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
