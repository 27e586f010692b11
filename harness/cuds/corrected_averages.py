"""Supplies the averages that CUDS withholds only because its F is too large (CUDS-E5)."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

from .errata import CudsErratum

# A result, or a tree of the same shape with other leaves, such as the expected values of `check`.
ResultTree = Mapping[str, Any]


def add_corrected_averages(
    result: ResultTree, corrected: Collection[int], rerun: Callable[[frozenset[int]], ResultTree]
) -> None:
    """Add a `mended_average` to each comparison of runs that has an average only once F is corrected.

    `corrected` has the errata that were corrected in `result`. `rerun` returns the result of the same deck
    with another set of errata corrected, and is called only if an average is missing.
    """
    comparisons = _all_comparisons(result)
    if CudsErratum.F_TOO_LARGE in corrected or all("average" in comparison for comparison in comparisons):
        return
    with_right_f = _all_comparisons(rerun(frozenset({*corrected, CudsErratum.F_TOO_LARGE})))
    for comparison, corrected_comparison in zip(comparisons, with_right_f, strict=True):
        if "average" not in comparison and "average" in corrected_comparison:
            comparison["mended_average"] = corrected_comparison["average"]


def _all_comparisons(result: ResultTree) -> list[dict[str, Any]]:
    """Return the comparisons of the runs against X, followed by those against R."""
    return [*result.get("x_tests", ()), *result.get("r_tests", ())]
