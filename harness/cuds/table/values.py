"""A tank's values on CUDS's data cards, which have 6 columns for a reading and 8 for an amount.

CUDS multiplies a reading by the card's manometer density, and an amount by the standard value (equations 1
and 2). A power of ten moved into those factors lets a field hold more digits, and changes no result.
"""

import math
from collections.abc import Callable, Sequence
from decimal import Context, Decimal
from itertools import pairwise

from ....port.runtime.edit import Descriptor
from ...errors import InputError
from ...reading.layout import format_briefly, format_field
from ..deck.cards import DATA, TITLE, Reading
from ..deck.checks import LARGEST_COUNT
from .densities import Densities
from .runs import Tank

Values = list[Decimal]
MOST_DECIMALS = 4
PRINTED_DIGITS = 8
_SHIFTS = sorted(range(-6, 7), key=abs)
_DENSITY_DIGITS = Context(prec=7)


class TankValues:
    """`readings` has the data card of each row. `decimals` are those of X, Y and R, as asked or as needed."""

    def __init__(
        self,
        tank: Tank,
        densities: Densities,
        standard: Decimal,
        factor: Decimal | None,
        asked: Sequence[int],
    ) -> None:
        self._tank, self._table = tank, tank.table
        ones = [Decimal(1)] * len(tank.table)
        dt = self._densities(densities.tank, densities.factors) or ones
        # Without its own density the instrument reads the level itself, which needs no correction.
        dm = self._densities(densities.manometer, densities.factors) or dt
        x_factors, y_factors = [m / t for m, t in zip(dm, dt, strict=True)], [standard / t for t in dt]
        wishes: list[int | None] = [*asked, None, None, None]

        x = _Column(tank, tank.reading, tank.readings, x_factors, wishes[0])
        x_shift, readings = x.punched(DATA.slots["x"].edit, dm, DATA.slots["dm"].edit, list)
        y = _Column(tank, tank.amount, tank.totals, y_factors, wishes[1])
        y_shift, added = y.punched(
            DATA.slots["y_increment"].edit, [standard], TITLE.slots["standard_value"].edit, self._steps
        )
        self.standard_value = float(standard.scaleb(y_shift))
        self.decimals = [x.decimals, y.decimals, 0]
        if factor:
            r_factors = [each / factor for each in x_factors]
            self.decimals[2] = _Column(tank, tank.reading, tank.readings, r_factors, wishes[2]).decimals
        self.readings = {
            at: Reading(point, *map(float, (added[at], readings[at], dt[at], dm[at].scaleb(x_shift))))
            for run in tank.runs
            for point, at in enumerate(run.rows, 1)
        }

    def _steps(self, totals: Values) -> Values:
        """Differences of rounded totals, so that the roundings do not add up."""
        steps = list(totals)
        for run in self._tank.runs:
            for before, at in pairwise(run.rows):
                steps[at] -= totals[before]
        return steps

    def _densities(self, column: str | None, factors: dict[str, float]) -> Values:
        if column is None:
            return []
        exact = [value * Decimal(str(factors[column])) for value in self._tank.exact(column)]
        held = list(map(_DENSITY_DIGITS.plus, exact))
        for at, value in enumerate(held):
            if value <= 0 or not format_field(DATA.slots["dt"].edit, value):
                cause = (
                    "must be positive" if value <= 0 else "does not fit the 10 columns that CUDS has for it"
                )
                raise InputError(f"{self._table.place(at)}: {column} {format_briefly(value)} {cause}")
        if held != exact and factors[column] == 1:
            self._table.notices.append(f"{self._table.name}: {column} is rounded to 7 significant digits")
        return held


class _Column:
    """Values, each with the factor by which CUDS converts it before rounding it to `decimals`."""

    def __init__(self, tank: Tank, name: str, values: Values, factors: Values, asked: int | None) -> None:
        self._tank, self._name, self._values, self._factors, self._asked = tank, name, values, factors, asked
        self._converted = [value * factor for value, factor in zip(values, factors, strict=True)]
        if far := [at for at, value in enumerate(self._converted) if abs(value) >= LARGEST_COUNT]:
            raise InputError(f"{tank.table.place(far[0])}: {name} is too large for CUDS; use a larger unit")
        self._plain = set(factors) == {1}
        self._written = min(tank.table.decimals(name), 12)
        self._last_place = min(factors).scaleb(-self._written)
        self.decimals = self._enough_decimals() if asked is None else asked

    def _enough_decimals(self) -> int:
        """All that were written and a guard digit after a conversion. Two, if they can be printed."""
        largest = max(map(abs, self._converted))
        needed = self._written if self._plain else 1 - round(math.log10(self._last_place))
        decimals = min(max(needed, min(2, PRINTED_DIGITS - len(str(int(largest)))), 0), MOST_DECIMALS)
        while decimals and largest.scaleb(decimals) >= LARGEST_COUNT:
            decimals -= 1
        return decimals

    def punched(
        self, edit: Descriptor, carriers: Values, carrier: Descriptor, on_cards: Callable[[Values], Values]
    ) -> tuple[int, Values]:
        """The power of ten that goes into `carriers`, and the cards' values, keeping the most decimals."""
        table = self._tank.table
        shifts = [
            k for k in _SHIFTS if all(format_field(carrier, value.scaleb(k)) for value in set(carriers))
        ]
        for places in range(min(self._written, self.decimals if self._plain else 12), -7, -1):
            rounded = [round(value, places) for value in self._values]
            cards = on_cards(rounded)
            widest_first = sorted(cards, key=abs, reverse=True)
            for shift in shifts:
                if all(format_field(edit, value.scaleb(-shift)) for value in widest_first):
                    self._report_loss(rounded, edit)
                    if shift:
                        table.notices.append(
                            f"{table.name}: to fit the cards, {self._name} is rescaled by 1E{-shift:+} "
                            f"and its factor by 1E{shift:+}; the results are in the table's unit"
                        )
                    return shift, [value.scaleb(-shift) for value in cards]
        raise InputError(f"{table.name}: {self._name} is too large for CUDS; give it in a larger unit")

    def _report_loss(self, rounded: Values, edit: Descriptor) -> None:
        errors = [
            abs(round(value * factor, self.decimals) - exact)
            for value, factor, exact in zip(rounded, self._factors, self._converted, strict=True)
        ]
        if (worst := max(errors)) <= self._last_place / 2:
            return
        said = (
            f"{self._tank.table.place(errors.index(worst))}: CUDS keeps at most {edit.width} digits and "
            f"{self.decimals} decimals, which changes {self._name} by {float(worst):.2g} here"
        )
        step = (max(self._converted) - min(self._converted)) / max(len(run.rows) for run in self._tank.runs)
        if self._asked is None and worst > step / 100:
            raise InputError(
                f"{said}, over a hundredth of a step; give it in a smaller unit, "
                "or measured from a nearer zero"
            )
        self._tank.table.notices.append(f"{said} and no more elsewhere")
