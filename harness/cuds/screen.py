"""Whether a deck is worth the tests of `assumptions`, which take longer to load than CUDS takes to run.

The limits here are well short of those tests' own. A table always gets the tests.
"""

import math
from itertools import pairwise
from statistics import median

from .deck.cards import CudsDeck
from .lines import first_sample
from .schema import CudsResult, Run


def looks_odd(deck: CudsDeck, result: CudsResult) -> bool:
    fitted = [
        (cards, run) for cards, run in zip(deck.runs, result["runs"], strict=True) if "x_sections" in run
    ]
    tests = [*result.get("x_tests", ()), *result.get("r_tests", ())]
    inflated = 1 if "CUDS-E5" in result["corrected"] else len(fitted)
    return (
        any(_odd_steps(run, *ends) for cards, run in fitted for ends in cards.sections)
        or any(_apart([run for _, run in fitted], test["section"] - 1) for test in result.get("x_tests", ()))
        # No point of F or of chi-square for P = 0.001 is below these.
        or any((test["f_ratio"] or 0) > 3.2 * inflated or (test["chi_square"] or 0) > 10.8 for test in tests)
    )


def _odd_steps(run: Run, first: int, last: int) -> bool:
    """A step far from the rest, or neighbours that err alike."""
    steps = [(b["x"] - a["x"], b["y"] - a["y"]) for a, b in pairwise(run["points"][first - 1 : last])]
    if len(steps := [(dx, dy) for dx, dy in steps if dx > 0]) < 3:
        return False
    slope = median(dy / dx for dx, dy in steps)
    errors = [(dy - slope * dx) / math.sqrt(dx) for dx, dy in steps]
    alike = sum(a * b for a, b in pairwise(errors)) * min(math.sqrt(len(errors)) / 2, 4)
    return max(map(abs, errors)) > 6 * median(map(abs, errors)) or alike > sum(e * e for e in errors)


def _apart(runs: list[Run], section: int) -> bool:
    lines = [first_sample(run["x_sections"][section])[-1] for run in runs if section < len(run["x_sections"])]
    x = max(line["first_x"] for line in lines)
    y = [(line["alpha"] or 0) + (line["beta"] or 0) * x for line in lines]
    return (max(y) - min(y)) ** 2 > 16 * abs(x) * median(line["residual_variance"] or 0 for line in lines)
