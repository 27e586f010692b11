"""What a run's amounts mean: totals or steps, of a filling or of a draining.

CUDS knows only fillings, so a draining is turned round: its rows go from the bottom up, with the tank's
content at each.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import accumulate, pairwise
from typing import Literal

import numpy as np

from ....port.diagnostics.findings import FALSE_ALARM_RATE, p_value
from .columns import ADDED, REMOVED

Values = list[Decimal]
# With the rows from the bottom up: a total so far, or the step that is below the row, or the one above it.
Meaning = Literal["totals", "below", "above"]


@dataclass(frozen=True)
class Contents:
    """`totals` go from the bottom up. With `no_zero` they count from the lowest reading."""

    totals: Values
    turned: bool  # The table has the rows from the top down.
    how: str = ""  # How they were read, if not as a plain filling.
    no_zero: bool = False
    doubt: str = ""  # Another meaning that fits the readings far better.


def contents(column: str, readings: Values, amounts: Values) -> Contents:
    """Of one run, from its rows in the table's order."""
    turned = _trend(readings) < 0
    if turned:
        readings, amounts = readings[::-1], amounts[::-1]
    fits = _Fits(readings, amounts)
    says_drained = any(word in column for word in ("drained", "removed", "withdrawn"))
    stepwise = column in ADDED or (column in REMOVED and not fits.better("totals", "above"))

    if not stepwise:
        doubt = fits.doubt("totals", column)
        if (turned or says_drained) and (_trend(amounts) < 0 or max(amounts) <= 0):
            how = f"a draining, with {column} as the total drawn off"
            return Contents([abs(amounts[0]) - abs(amount) for amount in amounts], turned, how, True, doubt)
        return Contents(amounts, turned, f"a draining, with {column} as what is left" * turned, False, doubt)
    if column in ADDED and not turned:
        return Contents(list(accumulate(amounts)), turned, doubt=fits.doubt("below", column))
    if column in ADDED and max(amounts[:-1]) < 0 <= sum(amounts):
        how = f"a draining, with the first {column} as what the tank held"
        return Contents(list(accumulate(amounts[::-1]))[::-1], turned, how)
    if column in ADDED and min(amounts) >= 0 and fits.better("below", "above"):
        how = f"a filling listed from the top down, since each {column} fits the step below its row"
        return Contents(list(accumulate(amounts)), turned, how)
    drawn = [-amount for amount in amounts] if max(amounts) <= 0 else amounts
    how = f"a draining, with {column} as what was drawn off before each reading"
    return Contents(
        list(accumulate(drawn[:-1], initial=Decimal(0))), turned, how, True, fits.doubt("above", column)
    )


def _trend(values: Values) -> int:
    """How many more steps rise than fall, if that is most of them."""
    balance = sum((after > before) - (after < before) for before, after in pairwise(values))
    return balance if 2 * abs(balance) >= len(values) - 1 else 0


class _Fits:
    """How well each meaning explains the steps of the reading. The end rows' amounts may be anything."""

    def __init__(self, readings: Sequence[Decimal], amounts: Sequence[Decimal]) -> None:
        dx, given = np.diff(np.array(readings, dtype=float)), np.abs(np.array(amounts, dtype=float))
        self.df, self.floor = len(dx) - 2, 1e-6 * float(np.abs(dx).max(initial=0))
        self.squares: dict[Meaning, float] = {}
        pairs = {
            "totals": (dx[1:], np.diff(given)[1:]),
            "below": (dx[:-1], given[1:-1]),
            "above": (dx[1:], given[1:-1]),
        }
        for meaning in ("totals", "below", "above"):
            steps, dy = pairs[meaning]
            self.squares[meaning] = float(((steps - dy * (dy @ steps) / (dy @ dy or 1)) ** 2).sum())

    def better(self, one: Meaning, other: Meaning) -> bool:
        return (
            self.df > 0
            and p_value(self.squares[other], self.df, self.squares[one], self.df, self.floor)
            < FALSE_ALARM_RATE
        )

    def doubt(self, taken: Meaning, column: str) -> str:
        best = min(self.squares, key=self.squares.__getitem__)
        if not self.better(best, taken):
            return ""
        if best == "totals":
            return (
                f"{column} fits the readings far better as the total so far; if so, name it volume or weight"
            )
        if taken == "totals":
            return f"{column} fits the readings far better as each step's amount; if so, name it added"
        return (
            f"each {column} fits the step after its row far better than the one before; "
            "if the run is a draining, give its rows in the order of measurement"
        )
