"""Find the equations of the report that a routine carries out."""

import re
import tomllib
from functools import cache
from pathlib import Path

from ..engines.sources import Routine

UNNUMBERED = ""  # Stands for the number of an equation that has none in the report.

_EQUATION_REFERENCE = re.compile(r"[Ee]quations? \d(?:[\d, ]|to|and)*")
_NUMBER_OR_RANGE = re.compile(r"(\d+)(?: to (\d+))?")


@cache
def program_equations(program: str) -> dict[str, str]:
    """Return a program's equations.toml. Each key is an equation's number, or else a routine's name."""
    file = Path(__file__).parents[1] / program / "teaching" / "equations.toml"
    return tomllib.loads(file.read_text("utf-8"))


def cited_equation_numbers(comment: str) -> set[int]:
    """Return the numbers of the equations that a comment cites.

    >>> sorted(cited_equation_numbers("Equations 34 and 39 to 41."))
    [34, 39, 40, 41]
    """
    numbers: set[int] = set()
    for reference in _EQUATION_REFERENCE.findall(comment):
        for first, last in _NUMBER_OR_RANGE.findall(reference):
            numbers.update(range(int(first), int(last or first) + 1))
    return numbers


def equations_of(routine: Routine) -> dict[str, list[str]]:
    """Return a routine's equations by number, each as a title followed by its formulas."""
    cited = {str(number) for number in cited_equation_numbers(routine.purpose)}
    equations = {}
    for key, text in program_equations(routine.program).items():
        if key in cited:
            equations[key] = text.splitlines()
        elif key == routine.name:
            equations[UNNUMBERED] = text.splitlines()
    return equations
