"""What `check` expects of CUDS beyond its printed fields, and which of those fields need special care."""

from collections.abc import Iterator
from typing import cast

from ....port.runtime.devices import Path
from ...engines.fields import Tree, describe_path
from ...engines.program import Deck
from ...engines.roundings import AmbiguousRoundings
from ...protocols.expected import DerivedQuantity
from ...protocols.expected_run import ExpectedRun, field_quantity, mark_optional
from ..corrected_averages import add_corrected_averages
from ..deck.cards import CudsDeck
from ..errata import CudsErratum
from .roundings import forcing_roundings, half_way_values

# The keys that only some results have, each with the stage that decides whether it is there.
CONDITIONAL_KEYS = {
    "runs[].points": "conversion",
    "runs[].x_sections": "conversion",
    "runs[].r_sections": "conversion",
    "calculations[].points": "contributions",
    "calculations[].points[].factor": "contributions",
    "x_tests": "tests",
    "r_tests": "tests",
    "x_tests[].average": "tests",
    "x_tests[].mended_average": "tests",
    "r_tests[].average": "tests",
    "r_tests[].mended_average": "tests",
}
DISCRETE_KEYS = ("sign", "flag", "probability")
FEEDBACK = {"line": "contributions"}  # After a maverick at an end is deleted, the line is fitted again.


def complete_expected(expected: ExpectedRun) -> Iterator[DerivedQuantity]:
    """Add the corrected averages to the expected tree, and yield the quantities derived from each line.

    This also marks as optional the values that a rewrite need not give, even under `--complete`.
    """

    def rerun(corrected: frozenset[int]) -> Tree:
        """Return the expected tree of the same deck with these errata corrected."""
        return ExpectedRun(expected.reference.with_corrections(corrected)).tree

    add_corrected_averages(expected.tree, expected.reference.run.settings.corrected, rerun)
    for run_number, run in enumerate(expected.tree["runs"], 1):
        mark_optional(run["title"])
        for path, calculation in _calculations(run, run_number):
            mark_optional([calculation["first_point"], calculation["last_point"]])
            yield from _quantities_at_ends(calculation, path)
    for key in ("x_tests", "r_tests"):
        for number, comparison in enumerate(expected.tree.get(key, ()), 1):
            if "average" in comparison:
                yield from _quantities_at_ends(comparison["average"], (key, number, "average"))
            if "mended_average" in comparison:
                mark_optional(comparison["mended_average"])
                yield from _quantities_at_ends(comparison["mended_average"], (key, number, "mended_average"))


def _calculations(run: Tree, run_number: int) -> Iterator[tuple[Path, Tree]]:
    """Yield the path and the tree of each line that CUDS fitted in a run. Numbers in a path count from 1."""
    for key in ("x_sections", "r_sections"):
        for section_number, section in enumerate(run.get(key, ()), 1):
            for number, calculation in enumerate(section["calculations"], 1):
                yield ("runs", run_number, key, section_number, "calculations", number), calculation


def _quantities_at_ends(line: Tree, path: Path) -> Iterator[DerivedQuantity]:
    """Yield the volume and its variance at both ends of a line, where an error in the slope shows most.

    Each quantity is a weighted sum of the line's expected values: the volume is 1 * alpha + x * beta.
    """
    name = describe_path(path)
    for end in ("first", "last"):
        x = line[f"{end}_x"].value
        volume_terms = [(line["alpha"], 1.0), (line["beta"], x)]
        yield field_quantity(f"{name}, the volume at x = {x:g}", volume_terms, line[f"{end}_y"].tolerance)
        variance_terms = [
            (line["alpha_variance"], 1.0),
            (line["covariance"], 2 * x),
            (line["beta_variance"], x * x),
        ]
        yield field_quantity(
            f"{name}, the variance at x = {x:g}", variance_terms, line["alpha_variance"].tolerance
        )


def ambiguous_roundings(deck: Deck, corrected: frozenset[int]) -> AmbiguousRoundings:
    """Return the converted values of a deck that a right rewrite may round either up or down."""
    negatives_corrected = CudsErratum.NEGATIVE_VALUES_MISROUNDED in corrected
    neighbours: dict[Path, tuple[float, float]] = {}
    for run_number, run in enumerate(cast(CudsDeck, deck).runs, 1):
        if run.is_skipped:
            continue
        for value in half_way_values(run, negatives_corrected):
            neighbours["runs", run_number, "points", value.point, value.variable] = value.neighbours
    return AmbiguousRoundings(neighbours, forcing_roundings)
