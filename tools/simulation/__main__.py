"""Prints the tables of docs/appendices/uncertainties.md, and exits with 1 if a figure is beyond its limit."""

import sys

import click

from fanfold.port.diagnostics.findings import MOST_CLEAN_RUNS_WARNED

from . import grids, others
from .commands import EXPERIMENTS, count_alarms
from .model import Scene, smallest_caught, variance_ratios

SCENES = [*grids.SCENES, *others.SCENES]
TABLES = ("variances", "alarms", "faults")
WITHIN = 0.05


def row(*cells: str) -> None:
    """Print a row of a Markdown table."""
    print("| " + " | ".join(cells) + " |", flush=True)


def table(*headings: str) -> None:
    """Print the head of a Markdown table."""
    print()
    row(*headings)
    print("|---" * len(headings) + "|")


def print_variances(scenes: list[Scene], trials: int) -> list[str]:
    """Print each stated variance over the real one, and return those that are beyond the limit."""
    beyond = []
    table("scene", "variance of", "stated / real")
    for scene in scenes:
        for index, (name, ratio) in enumerate(variance_ratios(scene, trials).items()):
            row("" if index else scene.name, name.replace("*", "\\*"), f"{ratio:.3f}")
            # A star marks a report's own formula, which is kept though it is known to be out.
            if not name.endswith("*") and not abs(ratio - 1) <= WITHIN:
                beyond.append(f"{scene.name}: {name}")
    return beyond


def print_alarms(names: list[str], trials: int) -> list[str]:
    """Print what the commands show for clean data, and return the experiments that are beyond the limits."""
    beyond = []
    table("clean data", "refused", "any warning", "which", "other notices", "the report's flags")
    for name in names:
        tally = count_alarms(EXPERIMENTS[name], trials)
        which = ", ".join(f"{kind} ({count})" for kind, count in tally.kinds.most_common())
        warned, noticed, flagged = (count / trials for count in (tally.warned, tally.noticed, tally.flagged))
        row(name, str(tally.refused), f"{warned:.1%}", which, f"{noticed:.1%}", f"{flagged:.0%}")
        if tally.refused or warned + noticed > MOST_CLEAN_RUNS_WARNED:
            beyond.append(f"{name}: false alarms")
    return beyond


def print_faults(scenes: list[Scene], trials: int) -> None:
    """Print the smallest size at which each fault is caught."""
    table("scene", "fault", "warning", "caught 9 times in 10, in sd")
    for scene in scenes:
        for index, (fault, kind) in enumerate(scene.faults.items()):
            row("" if index else scene.name, fault, kind, f"{smallest_caught(scene, fault, trials):.2g}")


@click.command()
@click.option(
    "--trials", default=2000, help="For a variance. Half as many count alarms, and a tenth find a fault."
)
@click.option(
    "--table", "tables", type=click.Choice(TABLES), multiple=True, default=TABLES, help="Print only this."
)
@click.argument("words", nargs=-1)
def main(trials: int, tables: tuple[str, ...], words: tuple[str, ...]) -> None:
    """WORDS choose the scenes that have one in their name."""

    def is_chosen(name: str) -> bool:
        return not words or any(word in name for word in words)

    scenes = [scene for scene in SCENES if is_chosen(scene.name)]
    beyond = []
    if "variances" in tables:
        beyond += print_variances(scenes, trials)
    if "alarms" in tables:
        beyond += print_alarms(list(filter(is_chosen, EXPERIMENTS)), trials // 2)
    if "faults" in tables:
        print_faults(scenes, trials // 10)
    print(f"\nBeyond the limits: {'; '.join(beyond)}" if beyond else "\nEvery figure is within its limit.")
    sys.exit(bool(beyond))


if __name__ == "__main__":
    main()
