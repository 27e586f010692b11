"""What `check` expects of CUDS beyond its fields: the mended averages, each line as a whole, and the ties."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import cast

from ....port.cuds import convrt
from ....port.cuds.common import Common
from ....port.runtime.arithmetic import Real, real
from ....port.runtime.devices import Path
from ...check.comparing.expected import DerivedQuantity
from ...check.programs.expected_run import ExpectedRun, FieldQuantity, mark_optional
from ...engines.fields import Tree, meaning
from ...engines.program import Deck
from ...engines.roundings import AmbiguousRoundings
from ..deck.cards import CudsDeck, TankRun

CONDITIONAL_KEYS = {
    **dict.fromkeys(("runs[].points", "runs[].x_sections", "runs[].r_sections"), "conversion"),
    **dict.fromkeys(("calculations[].points", "calculations[].points[].factor"), "contributions"),
    **dict.fromkeys(("x_tests", "r_tests"), "tests"),
    **{f"{letter}_tests[].{name}": "tests" for letter in "xr" for name in ("average", "mended_average")},
}
DISCRETE_KEYS = ("sign", "flag", "probability")
FEEDBACK = {"line": "contributions"}  # A maverick at an end has the line fitted again.
F_ERRATUM, SIGN_ERRATUM = 5, 7
ROUNDED = "xry"  # In the order in which CONVRT rounds them.


def complete_expected(result: ExpectedRun) -> Iterator[DerivedQuantity]:
    _add_mended_averages(result)
    for number, run in enumerate(result.tree["runs"], 1):
        mark_optional(run["title"])
        for key in ("x_sections", "r_sections"):
            for j, section in enumerate(run.get(key, ()), 1):
                for k, line in enumerate(section["calculations"], 1):
                    mark_optional([line["first_point"], line["last_point"]])
                    yield from _along(line, ("runs", number, key, j, "calculations", k))
    for key in ("x_tests", "r_tests"):
        for j, test in enumerate(result.tree.get(key, ()), 1):
            for name in test.keys() & {"average", "mended_average"}:
                yield from _along(test[name], (key, j, name))


def _add_mended_averages(result: ExpectedRun) -> None:
    def tests(tree: Tree) -> list[Tree]:
        return [*tree.get("x_tests", ()), *tree.get("r_tests", ())]

    reference, own = result.reference, tests(result.tree)
    corrected = reference.run.settings.corrected
    if F_ERRATUM in corrected or all("average" in test for test in own):
        return
    mended = ExpectedRun(result.subject, reference.with_corrections(corrected | {F_ERRATUM}))
    for test, again in zip(own, tests(mended.tree), strict=True):
        if "average" not in test and "average" in again:
            test["mended_average"] = mark_optional(again["average"])


def _along(line: Tree, place: Path) -> Iterator[DerivedQuantity]:
    """The volume and its variance at both ends, where an error of the slope is greatest."""
    for end in ("first", "last"):
        x, name = line[f"{end}_x"].value, meaning(place)
        volume = [(line["alpha"], 1.0), (line["beta"], x)]
        yield FieldQuantity(f"{name}, the volume at x = {x:g}", volume, line[f"{end}_y"].tolerance)
        variance = [
            (line["alpha_variance"], 1.0),
            (line["covariance"], 2 * x),
            (line["beta_variance"], x * x),
        ]
        yield FieldQuantity(f"{name}, the variance at x = {x:g}", variance, line["alpha_variance"].tolerance)


def ambiguous_roundings(deck: Deck, corrected: frozenset[int]) -> AmbiguousRoundings:
    return AmbiguousRoundings(
        {
            ("runs", number, "points", point, letter): pair
            for number, run in enumerate(cast(CudsDeck, deck).runs, 1)
            if run.suspect < run.maverick
            for point, letter, pair in open_roundings(run, SIGN_ERRATUM in corrected)
        },
        _forcing,
    )


def open_roundings(run: TankRun, by_size: bool = False) -> Iterator[tuple[int, str, tuple[float, float]]]:
    """Each converted value that is half way to within rounding, unless all its inputs are exact in binary."""
    standard, factor = run.standard_value or 1.0, run.instrument_factor
    total, size, exact_total = 0.0, 0.0, _exact(standard)
    for at in sorted(run.readings, key=lambda reading: reading.number):
        total, size = total + at.y_increment, size + abs(at.y_increment)
        exact_total &= _exact(at.y_increment)
        x, exact_x = at.x * at.dm / at.dt, _exact(at.x) and _exact(at.dm) and _divides(at.dt)
        r = x / factor if factor else 0.0
        y, exact_y = standard * total / at.dt, exact_total and _divides(at.dt)
        # The last item is what the errors scale with: each addition rounds the sum so far.
        for letter, value, decimals, exact, scale in (
            ("x", x, run.x_decimals, exact_x, x),
            ("r", r, run.r_decimals, exact_x and _divides(factor), r),
            ("y", y, run.y_decimals, exact_y, standard * size / at.dt * at.number),
        ):
            power = 10**decimals
            shifted = value * power + (-0.5 if by_size and value < 0 else 0.5)
            reach = 16 * math.ulp(scale * power)
            low, high = int(shifted - reach), int(shifted + reach)
            if low != high and not exact:
                yield at.number, letter, (low / power, high / power)


def _exact(value: float) -> bool:
    """A card has too few digits for any finer fraction of a power of two."""
    return (value * 2**10).is_integer()


def _divides(value: float) -> bool:
    """Whether its reciprocal is exact too, so that a rewrite may multiply by that."""
    return abs(math.frexp(value)[0]) == 0.5


@contextmanager
def _forcing(values: Mapping[Path, float]) -> Iterator[None]:
    """The port is not touched: for the while, CONVRT calls this in the place of ROUNDD.

    Equal levels also stay equal under random rounding. A step of one last bit would make any variance pass.
    """
    roundd, calls, made = convrt.roundd, Counter[int](), dict[tuple[int, int], Real]()

    def forced(com: Common, v: Real, nd: int) -> Real:
        point, which = divmod(calls[com.kilo], len(ROUNDED))
        calls[com.kilo] += 1
        value = values.get(("runs", com.kilo, "points", point + 1, ROUNDED[which]))
        rounded = roundd(com, v, nd) if value is None else real(round(value * 10**nd)) / real(10**nd)
        return made.setdefault((round(float(rounded) * 10**nd), nd), rounded)

    convrt.roundd = forced
    try:
        yield
    finally:
        convrt.roundd = roundd
