"""Describe the evidence that each routine is right, as `make witness` measured it by planting faults.

A witness is a kind of test that noticed a planted fault. From the strongest to the weakest, the witnesses are
the report's printed figures, its equations solved another way, and the same routine in the other language.
"""

import csv
import re
from dataclasses import dataclass
from functools import cache

from markupsafe import Markup

from ....golden.cases import ROOT, GoldenCase, golden_cases
from ...engines.sources import Routine, routines
from ...writing.plurals import counted
from .frame import link, map_path, render_part

# The kinds of witness, as the columns of witnesses.csv and the site's CSS name them.
PRINTED_FIGURES = "print"
EQUATIONS = "equations"
OTHER_LANGUAGE = "twin"
NOT_MEASURED = "nothing"
WITNESS_LABELS = {
    PRINTED_FIGURES: "the printed figures",
    EQUATIONS: "the equations",
    OTHER_LANGUAGE: "the other engine only",
    NOT_MEASURED: "not measured",
}


@dataclass(frozen=True)
class PlantedFaults:
    """The faults planted in one routine, counted by the strongest witness that noticed each.

    `figures` are the printed figures that were the first to notice any of them.
    """

    by_figures: int
    by_equations: int
    by_other_language: int
    figures: list[GoldenCase]

    @property
    def total(self) -> int:
        """Return the number of faults that any witness noticed."""
        return self.by_figures + self.by_equations + self.by_other_language


@cache
def _planted_faults() -> dict[str, PlantedFaults]:
    """Return the measurements of witnesses.csv by the routine's name."""
    cases = {case.name: case for case in golden_cases()}
    with (ROOT / "witnesses.csv").open(encoding="utf-8", newline="") as file:
        return {
            row["routine"]: PlantedFaults(
                by_figures=int(row[PRINTED_FIGURES]),
                by_equations=int(row[EQUATIONS]),
                by_other_language=int(row[OTHER_LANGUAGE]),
                figures=[cases[name] for name in row["figures"].split()],
            )
            for row in csv.DictReader(file)
        }


def chief_witness(routine: Routine) -> str:
    """Return the strongest witness that, with any stronger ones, noticed over half of a routine's faults."""
    faults = _planted_faults().get(routine.name)
    if faults is None or faults.total == 0:
        return NOT_MEASURED
    if faults.by_figures > faults.total / 2:
        return PRINTED_FIGURES
    if faults.by_figures + faults.by_equations > faults.total / 2:
        return EQUATIONS
    return OTHER_LANGUAGE


def figure_anchor(case: GoldenCase) -> str:
    """Return the id of a printed figure's heading on its program's page."""
    return case.folder.name


def figure_title(case: GoldenCase) -> str:
    """Return a title such as "Figure 30: Summary" for the golden case in the folder `figure30`."""
    name_and_number = re.sub(r"(?<=[a-z])(?=\d)", " ", case.folder.name)
    return f"{name_and_number.capitalize()}: {case.title}"


def routines_witnessed_by(program: str, case: GoldenCase) -> list[Routine]:
    """Return the routines in which the printed figure `case` was the first to notice a planted fault."""
    faults = _planted_faults()
    return [
        routine
        for name, routine in sorted(routines(program).items())
        if name in faults and case in faults[name].figures
    ]


def describe_witnesses(routine: Routine) -> Markup:
    """Return HTML that names the printed figures that witness a routine, and counts its planted faults."""
    witness = chief_witness(routine)
    if witness == NOT_MEASURED:
        return render_part("witnesses.html", faults=None)
    faults = _planted_faults()[routine.name]
    return render_part(
        "witnesses.html",
        faults=faults,
        figures_notice_most=witness == PRINTED_FIGURES,
        figure_links=[
            link(f"{map_path(routine.program)}#{figure_anchor(case)}", figure_title(case))
            for case in faults.figures
        ],
        counts=_describe_counts(faults),
    ).strip()


def _describe_counts(faults: PlantedFaults) -> str:
    """Return a sentence that says how many of the planted faults each witness noticed."""
    clauses = [f"the printed figures noticed {faults.by_figures or 'none'}"]
    if faults.by_equations or faults.by_other_language:
        more = " more" if faults.by_figures and faults.by_equations else ""
        clauses.append(f"the equations, solved another way, noticed {faults.by_equations or 'none'}{more}")
    if faults.by_other_language:
        clauses.append(
            f"{faults.by_other_language} showed only as a difference between the FORTRAN and the port"
        )
    return f"Of {counted(faults.total, 'fault', commas=False)} planted in it, {'; '.join(clauses)}."
