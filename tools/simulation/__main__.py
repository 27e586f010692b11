"""Prints the tables of docs/uncertainties.md, and exits with 1 if a figure is beyond its limit."""

import sys
from collections import defaultdict

import click

from . import grids, others
from .model import on_clean_data, smallest_caught

SCENES = [*grids.SCENES, *others.SCENES]
WITHIN, MOST_FALSE = 0.05, 0.01


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def table(*headings: str) -> None:
    print()
    row(*headings)
    print("|---" * len(headings) + "|")


@click.command()
@click.option("--trials", default=2000, help="Of each scene on clean data. A tenth as many get each fault.")
@click.argument("words", nargs=-1)
def main(trials: int, words: tuple[str, ...]) -> None:
    """WORDS choose the scenes that have one in their name."""
    scenes = [scene for scene in SCENES if not words or any(word in scene.name for word in words)]
    beyond = []
    rates: dict[str, list[tuple[float, str]]] = defaultdict(list)
    table("scene", "variance of", "stated / real")
    for scene in scenes:
        ratios, warned = on_clean_data(scene, trials)
        for index, (name, ratio) in enumerate(ratios.items()):
            row("" if index else scene.name, name.replace("*", "\\*"), f"{ratio:.3f}")
            # A star marks a report's own formula, which is kept though it is known to be out.
            if not name.endswith("*") and not abs(ratio - 1) <= WITHIN:
                beyond.append(f"{scene.name}: {name}")
        for kind in {*warned, *scene.faults.values()}:
            rates[kind].append((warned.get(kind, 0.0), scene.name))

    table("warning", "most clean trials that got it", "in")
    for kind, found in sorted(rates.items(), key=lambda item: (item[0].startswith("flag"), item[0])):
        rate, name = max(found)
        row(kind, f"{rate:.2%}", name if rate else "")
        if not kind.startswith("flag") and rate > MOST_FALSE:
            beyond.append(f"{name}: {kind}")

    table("scene", "fault", "warning", "caught 9 times in 10, in sd")
    for scene in scenes:
        for index, (fault, kind) in enumerate(scene.faults.items()):
            row(
                "" if index else scene.name, fault, kind, f"{smallest_caught(scene, fault, trials // 10):.2g}"
            )
    print(f"\nBeyond the limits: {'; '.join(beyond)}" if beyond else "\nEvery figure is within its limit.")
    sys.exit(bool(beyond))


if __name__ == "__main__":
    main()
