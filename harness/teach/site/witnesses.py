"""What holds a routine to the report, as `make witness` measured it by planting faults."""

import csv
import re
from dataclasses import dataclass
from functools import cache
from itertools import accumulate

from ....golden.cases import ROOT, GoldenCase, golden_cases
from ...engines.sources import Routine, routines
from ...writing.terminal import counted
from .frame import link, map_path

GRADES = {
    "print": "the print",
    "equations": "the equations",
    "twin": "its twin alone",
    "nothing": "not measured",
}


@dataclass(frozen=True)
class Witness:
    """How many faults each kind of witness was the first to notice."""

    counts: dict[str, int]
    figures: list[GoldenCase]


@cache
def measured() -> dict[str, Witness]:
    cases = {case.name: case for case in golden_cases()}
    with (ROOT / "witnesses.csv").open(encoding="utf-8", newline="") as file:
        return {
            row["routine"]: Witness(
                {kind: int(row[kind]) for kind in GRADES if kind in row},
                [cases[name] for name in row["figures"].split()],
            )
            for row in csv.DictReader(file)
        }


def grade(routine: Routine) -> str:
    """Its chief witness: the best that, with those before it, noticed more than half of the faults."""
    counts = measured()[routine.name].counts if routine.name in measured() else {}
    noticed = zip(counts, accumulate(counts.values()), strict=True)
    return next((kind for kind, so_far in noticed if 2 * so_far > sum(counts.values())), "nothing")


def figure_anchor(case: GoldenCase) -> str:
    return case.folder.name


def figure_title(case: GoldenCase) -> str:
    return re.sub(r"(?<=[a-z])(?=\d)", " ", case.folder.name).capitalize() + f": {case.title}"


def witnessed_by(program: str, case: GoldenCase) -> list[Routine]:
    return [
        routine
        for name, routine in sorted(routines(program).items())
        if name in measured() and case in measured()[name].figures
    ]


def testimony(routine: Routine) -> str:
    if grade(routine) == "nothing":
        return "<b>No printed figure is known to witness it:</b> it offers no place for a planted fault."
    found = measured()[routine.name]
    in_print, solved, twin = found.counts.values()
    figures = "; ".join(
        link(f"{map_path(routine.program)}#{figure_anchor(case)}", figure_title(case))
        for case in found.figures
    )
    said = [f"the print noticed {in_print or 'none'}"]
    if solved or twin:
        more = " more" * bool(in_print and solved)
        said.append(f"the equations, solved another way, noticed {solved or 'none'}{more}")
    said += [f"{twin} got past both"] * bool(twin)
    verdict = f"{figures}." if in_print else "<b>No printed figure witnesses it.</b>"
    if in_print and grade(routine) != "print":
        verdict = f"<b>Only in part:</b> {verdict}"
    planted = counted(in_print + solved + twin, "fault")
    return f'{verdict} <span class="note">Of {planted} planted in it, {"; ".join(said)}.</span>'
