"""Works out what the amounts in a run's rows mean: totals or single steps, of a filling or of a draining.

CUDS knows only fillings, so a draining is reversed: its rows go from the bottom of the tank up, each with the
tank's content at that level.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import accumulate, pairwise
from typing import Literal

import numpy as np

from ....port.diagnostics.findings import FALSE_ALARM_RATE, p_value, rounding_sd
from ....port.layout import Floats
from .columns import ADDED, DRAINING_WORDS, REMOVED

# What a row's amount can mean, with the rows in order from the bottom of the tank up: the total so far, the
# step that is below the row's reading, or the step that is above it.
Meaning = Literal["totals", "below", "above"]


@dataclass(frozen=True)
class Contents:
    """What the tank held at each reading of one run, and how that was read from the table."""

    totals: list[Decimal]  # From the bottom of the tank up.
    top_down: bool  # The table lists the rows from the top down.
    interpretation: str = ""  # How the amounts were read, for a notice. It is empty for a plain filling.
    no_zero: bool = False  # The totals count from the lowest reading, and not from an empty tank.
    doubt: str = ""  # A warning that another meaning fits the readings far better.
    may_be_upside_down: bool = False  # The same rows would come from a gauge that runs the other way.


def interpret_amounts(column: str, readings: list[Decimal], amounts: list[Decimal]) -> Contents:
    """Return what the tank held at each reading of a run, given the run's rows in the table's order.

    The `readings` must rise with the level, so negate those of a gauge that falls as the tank fills.
    `column` is the name of the amounts' column, which usually says whether they are totals or single steps.
    A name such as `removed_volume` may mean either, and is taken as steps unless totals fit far better.
    """
    top_down = _mostly_falls(readings)
    if top_down:
        readings = readings[::-1]
        amounts = amounts[::-1]
    fits = _MeaningFits(readings, amounts)
    if column in ADDED:
        return _from_added_steps(column, amounts, top_down, fits)
    if column in REMOVED and not fits.is_far_better("totals", than="above"):
        return _from_removed_steps(column, amounts, top_down, fits)
    return _from_totals(column, amounts, top_down, fits)


def _from_totals(column: str, amounts: list[Decimal], top_down: bool, fits: "_MeaningFits") -> Contents:
    """Return a run's contents from running totals, either of what is in the tank or of what was drawn off.

    `amounts` are in order from the bottom up, so a total that was drawn off is largest in the first row.
    """
    doubt = fits.doubt_about("totals", column)
    named_as_draining = any(word in column for word in DRAINING_WORDS)
    is_draining = top_down or named_as_draining
    if is_draining and (_mostly_falls(amounts) or max(amounts) <= 0):
        totals = [abs(amounts[0]) - abs(amount) for amount in amounts]
        interpretation = f"a draining, with {column} as the total drawn off"
        return Contents(
            totals,
            top_down,
            interpretation,
            no_zero=True,
            doubt=doubt,
            may_be_upside_down=not named_as_draining and max(amounts) > 0,
        )
    interpretation = f"a draining, with {column} as what is left" if top_down else ""
    # If more was drawn off at the higher readings, those are the lower levels.
    return Contents(amounts, top_down, interpretation, doubt=doubt, may_be_upside_down=named_as_draining)


def _from_added_steps(column: str, amounts: list[Decimal], top_down: bool, fits: "_MeaningFits") -> Contents:
    """Return a run's contents from a column that claims to be the amount added in each step.

    `amounts` are in order from the bottom up. If the table lists them from the top down, the run is a
    draining, unless the amounts clearly belong to a filling that was listed backwards.
    """
    if not top_down:
        return Contents(list(accumulate(amounts)), top_down, doubt=fits.doubt_about("below", column))
    starts_with_content = max(amounts[:-1]) < 0 and sum(amounts) >= 0
    if starts_with_content:
        totals_from_top = list(accumulate(reversed(amounts)))
        interpretation = f"a draining, with the first {column} as what the tank held"
        return Contents(totals_from_top[::-1], top_down, interpretation)
    if min(amounts) >= 0 and fits.is_far_better("below", than="above"):
        interpretation = (
            f"a filling listed from the top down, since each {column} fits the step below its row"
        )
        return Contents(list(accumulate(amounts)), top_down, interpretation)
    return _from_removed_steps(column, amounts, top_down, fits)


def _from_removed_steps(
    column: str, amounts: list[Decimal], top_down: bool, fits: "_MeaningFits"
) -> Contents:
    """Return a run's contents from the amount drawn off before each reading, written with either sign.

    `amounts` are in order from the bottom up. The last one was drawn off above the highest reading, so it
    is not used: amounts of 5, 7 and 9 give contents of 0, 5 and 12.
    """
    drawn_off = [-amount for amount in amounts] if max(amounts) <= 0 else amounts
    totals = list(accumulate(drawn_off[:-1], initial=Decimal(0)))
    interpretation = f"a draining, with {column} as what was drawn off before each reading"
    may_be_filling = column in ADDED and max(amounts) > 0
    return Contents(
        totals,
        top_down,
        interpretation,
        no_zero=True,
        doubt=fits.doubt_about("above", column),
        may_be_upside_down=may_be_filling or not top_down,
    )


def _mostly_falls(values: list[Decimal]) -> bool:
    """Return whether the falling steps outnumber the rising ones by at least half of all the steps."""
    steps = list(pairwise(values))
    falls = sum(after < before for before, after in steps)
    rises = sum(after > before for before, after in steps)
    return falls > rises and 2 * (falls - rises) >= len(steps)


class _MeaningFits:
    """Measures how well each meaning of a run's amounts explains the changes in its readings.

    Under the right meaning, each change of the reading is nearly proportional to that step's amount. The
    amounts in the first and last rows may be anything, so each fit leaves out one step at an end.
    """

    def __init__(self, readings: Sequence[Decimal], amounts: Sequence[Decimal]) -> None:
        """Fit each meaning to a run's readings and amounts, which are in order from the bottom up."""
        levels = np.array(readings, dtype=float)
        rises = np.diff(levels)
        sizes = np.abs(np.array(amounts, dtype=float))
        self.df = len(rises) - 2
        # Coarse readings can fit one meaning exactly by chance. A rise has the rounding of two readings.
        self.least_scatter = max(1e-6 * float(np.abs(rises).max(initial=0)), 2**0.5 * rounding_sd(levels))
        self.sums_of_squares: dict[Meaning, float] = {
            "totals": _residual_sum_of_squares(rises[1:], np.diff(sizes)[1:]),
            "below": _residual_sum_of_squares(rises[:-1], sizes[1:-1]),
            "above": _residual_sum_of_squares(rises[1:], sizes[1:-1]),
        }

    def is_far_better(self, meaning: Meaning, than: Meaning) -> bool:
        """Return whether one meaning fits the readings significantly better than another, by an F test."""
        if self.df <= 0:
            return False
        squares = self.sums_of_squares
        return (
            p_value(squares[than], self.df, squares[meaning], self.df, self.least_scatter) < FALSE_ALARM_RATE
        )

    def doubt_about(self, assumed: Meaning, column: str) -> str:
        """Return a warning if another meaning of `column` fits far better than the assumed one, or ""."""
        best = min(self.sums_of_squares, key=lambda meaning: self.sums_of_squares[meaning])
        if not self.is_far_better(best, than=assumed):
            return ""
        if best == "totals":
            return (
                f"{column} fits the readings far better as the total so far; if so, name it volume or weight"
            )
        if assumed == "totals":
            return f"{column} fits the readings far better as each step's amount; if so, name it added"
        return (
            f"each {column} fits the step after its row far better than the one before; "
            "if the run is a draining, give its rows in the order of measurement"
        )


def _residual_sum_of_squares(rises: Floats, amounts: Floats) -> float:
    """Return the sum of squares that is left when `rises` are fitted as a constant times `amounts`."""
    fitted = amounts * (amounts @ rises) / (amounts @ amounts or 1)
    return float(((rises - fitted) ** 2).sum())
