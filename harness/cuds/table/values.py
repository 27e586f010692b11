"""Fits a tank's values onto CUDS's data cards, which have 6 columns for a reading and 8 for an amount.

CUDS multiplies a reading by the card's manometer density, and an amount by the standard value (equations 1
and 2). A power of ten moved into those multipliers lets a field hold more digits, and changes no result.
"""

import math
from collections.abc import Callable, Sequence
from decimal import Context, Decimal
from itertools import pairwise

from ....port.runtime.edit import Descriptor
from ...errors import InputError
from ...reading.layout import format_briefly, format_field
from ..deck.cards import DATA, MOST_DECIMALS, TITLE, Reading
from ..deck.checks import LARGEST_COUNT
from .densities import Densities
from .runs import Tank

Values = list[Decimal]
PRINTED_DIGITS = 8  # The most digits of a converted value that fit the printout.
_LARGEST_POWER = 6  # Values are rescaled, or rounded, by no more than this power of ten.
_POWERS = sorted(range(-_LARGEST_POWER, _LARGEST_POWER + 1), key=abs)  # The least rescaling comes first.
_DENSITY_PRECISION = Context(prec=7)


class TankValues:
    """The numbers to punch for a tank's table.

    `readings` has the data card for each row, by the row's index. `standard_value` and the decimals that CUDS
    is to keep of X (the level), Y (the volume) and R (the replacement instrument) go on the title cards.
    """

    def __init__(
        self,
        tank: Tank,
        densities: Densities,
        standard_value: Decimal,
        instrument_factor: Decimal,
        requested_decimals: Sequence[int],
        density_divides_amounts: bool,
    ) -> None:
        """Choose the decimals and the scale of each column, and make the data cards.

        `instrument_factor` is 0 if there is no R. `requested_decimals` has the user's choice for X, Y and R,
        in that order, and may stop short. Without `density_divides_amounts`, the densities correct only the
        readings.
        """
        self._tank = tank
        requested = dict(zip("xyr", requested_decimals, strict=False))
        tank_densities, manometer_densities = self._densities_to_punch(densities, density_divides_amounts)

        # X is the reading times the manometer's density, divided by the tank's.
        x_factors = [dm / dt for dm, dt in zip(manometer_densities, tank_densities, strict=True)]
        x_column = _ConvertedColumn(tank, tank.reading_column, tank.levels, x_factors, requested.get("x"))
        x_power, card_levels = x_column.fit_to_cards(
            value_field=DATA.slots["x"].edit,
            multipliers=manometer_densities,
            multiplier_field=DATA.slots["dm"].edit,
        )
        self.x_decimals = x_column.decimals

        # Y is the amount times the standard value, divided by the tank's density.
        y_factors = [standard_value / dt for dt in tank_densities]
        y_column = _ConvertedColumn(tank, tank.amount_column, tank.totals, y_factors, requested.get("y"))
        y_power, card_increments = y_column.fit_to_cards(
            value_field=DATA.slots["y_increment"].edit,
            multipliers=[standard_value],
            multiplier_field=TITLE.slots["standard_value"].edit,
            to_card_values=self._increments,
        )
        self.y_decimals = y_column.decimals

        # R is X divided by the instrument factor. It is not punched, so only its decimals are needed.
        self.r_decimals = 0
        if instrument_factor:
            r_factors = [x_factor / instrument_factor for x_factor in x_factors]
            r_column = _ConvertedColumn(tank, tank.reading_column, tank.levels, r_factors, requested.get("r"))
            self.r_decimals = r_column.decimals

        # Each column was divided by a power of ten to fit the cards, so its multiplier gains that power.
        self.standard_value = float(standard_value.scaleb(y_power))
        self.readings: dict[int, Reading] = {}
        for run in tank.runs:
            for point, row in enumerate(run.rows, 1):
                self.readings[row] = Reading(
                    point,
                    y_increment=float(card_increments[row]),
                    x=float(card_levels[row]),
                    dt=float(tank_densities[row]),
                    dm=float(manometer_densities[row].scaleb(x_power)),
                )

    def _densities_to_punch(
        self, densities: Densities, density_divides_amounts: bool
    ) -> tuple[Values, Values]:
        """Return the tank's densities and the manometer's, for the card fields `dt` and `dm` of each row."""
        ones = [Decimal(1)] * len(self._tank.table)
        tank_densities = self._card_densities(densities.tank_column, densities.factors) or ones
        # Without its own density the instrument reads the level itself, which needs no correction.
        manometer_densities = (
            self._card_densities(densities.manometer_column, densities.factors) or tank_densities
        )
        if density_divides_amounts:
            return tank_densities, manometer_densities
        # CUDS always divides the amounts by `dt`. To correct only the readings, `dt` is 1 and `dm` the ratio.
        pairs = zip(manometer_densities, tank_densities, strict=True)
        return ones, [_DENSITY_PRECISION.divide(dm, dt) for dm, dt in pairs]

    def _increments(self, totals: Values) -> Values:
        """Return the amount added at each row: its total less the total of the row before it in its run.

        The totals are rounded before they are subtracted, so that the roundings do not add up.
        """
        increments = list(totals)
        for run in self._tank.runs:
            for previous_row, row in pairwise(run.rows):
                increments[row] -= totals[previous_row]
        return increments

    def _card_densities(self, column: str | None, factors: dict[str, float]) -> Values:
        """Return a column of densities times its unit's factor, rounded for the cards, or [] for no column.

        Raise InputError for a density that is not positive or does not fit its field.
        """
        if column is None:
            return []
        table = self._tank.table
        exact = [value * Decimal(str(factors[column])) for value in self._tank.exact_values(column)]
        rounded = [_DENSITY_PRECISION.plus(value) for value in exact]
        for row, value in enumerate(rounded):
            if value <= 0:
                cause = "must be positive"
            elif not format_field(DATA.slots["dt"].edit, value):
                cause = "does not fit the 10 columns that CUDS has for it"
            else:
                continue
            raise InputError(f"{table.place(row)}: {column} {format_briefly(value)} {cause}")
        if rounded != exact and factors[column] == 1:
            table.notices.append(f"{table.name}: {column} is rounded to 7 significant digits")
        return rounded


class _ConvertedColumn:
    """A column of the table that CUDS will multiply by a factor for each row, and round to `decimals`."""

    def __init__(
        self, tank: Tank, name: str, values: Values, factors: Values, requested_decimals: int | None
    ) -> None:
        """Convert the values as CUDS will, and choose `decimals` unless the user has requested a number."""
        self._tank = tank
        self._name = name
        self._values = values
        self._factors = factors
        self._requested_decimals = requested_decimals
        self._converted = [value * factor for value, factor in zip(values, factors, strict=True)]
        for row, value in enumerate(self._converted):
            if abs(value) >= LARGEST_COUNT:
                raise InputError(f"{tank.table.place(row)}: {name} is too large for CUDS; use a larger unit")
        self._has_conversion = set(factors) != {1}
        self._written_decimals = tank.written_decimals(name)
        # The size, after conversion, of one unit in the last place that the table gives.
        self._resolution = min(factors).scaleb(-self._written_decimals)
        self.decimals = self._choose_decimals() if requested_decimals is None else requested_decimals

    def _choose_decimals(self) -> int:
        """Return how many decimals CUDS should keep so as to lose nothing that the table gives.

        That is as many as were written, or after a conversion, enough for the resolution and a guard digit.
        At least two are kept if the printout can show them, and never more than CUDS can handle.
        """
        largest = max(abs(value) for value in self._converted)
        needed = self._written_decimals
        if self._has_conversion:
            needed = 1 - round(math.log10(self._resolution))
        printable = PRINTED_DIGITS - len(str(int(largest)))
        wanted = max(needed, min(2, printable), 0)
        decimals = min(wanted, MOST_DECIMALS)
        while decimals and largest.scaleb(decimals) >= LARGEST_COUNT:
            decimals -= 1
        return decimals

    def fit_to_cards(
        self,
        value_field: Descriptor,
        multipliers: Values,
        multiplier_field: Descriptor,
        to_card_values: Callable[[Values], Values] = list,
    ) -> tuple[int, Values]:
        """Return a power of ten, and the column's values divided by it so that they fit `value_field`.

        CUDS multiplies the values by `multipliers`, so the caller must multiply those by the same power, and
        they must still fit `multiplier_field`. For example, a reading of 123.456 is too wide for 6 columns,
        but can be punched as 1234.56, with its point implied, if the manometer's density is divided by 10.
        Decimals are dropped only if no power makes the values fit. `to_card_values` turns the rounded values
        into those that the cards hold, as totals must be turned into increments.
        """
        table = self._tank.table
        distinct_multipliers = list(set(multipliers))
        powers = [power for power in _POWERS if _all_fit(multiplier_field, distinct_multipliers, power)]
        most_places = self._written_decimals
        if not self._has_conversion:
            most_places = min(most_places, self.decimals)
        for places in range(most_places, -_LARGEST_POWER - 1, -1):
            rounded = [round(value, places) for value in self._values]
            card_values = to_card_values(rounded)
            widest_first = sorted(card_values, key=abs, reverse=True)  # So that a misfit is found at once.
            for power in powers:
                if _all_fit(value_field, widest_first, -power):
                    self._report_lost_digits(rounded, value_field.width)
                    if power:
                        self._tank.printout_notices.append(
                            f"{table.name}: to fit the cards, {self._name} is rescaled by 1E{-power:+} "
                            f"and its factor by 1E{power:+}; the results are in the table's unit"
                        )
                    return power, [value.scaleb(-power) for value in card_values]
        raise InputError(f"{table.name}: {self._name} is too large for CUDS; give it in a larger unit")

    def _report_lost_digits(self, rounded: Values, field_width: int) -> None:
        """Add a notice if punching the `rounded` values loses more than half of the table's last digit.

        Raise InputError if the loss is over a hundredth of a step, unless the user chose the decimals.
        """
        table = self._tank.table
        errors = [
            abs(round(value * factor, self.decimals) - exact)
            for value, factor, exact in zip(rounded, self._factors, self._converted, strict=True)
        ]
        largest_error = max(errors)
        if largest_error <= self._resolution / 2:
            return
        message = (
            f"{table.place(errors.index(largest_error))}: CUDS keeps at most {field_width} digits and "
            f"{self.decimals} decimals, which changes {self._name} by {float(largest_error):.2g} here"
        )
        longest_run = max(len(run.rows) for run in self._tank.runs)
        typical_step = (max(self._converted) - min(self._converted)) / longest_run
        if self._requested_decimals is None and largest_error > typical_step / 100:
            raise InputError(
                f"{message}, which is over a hundredth of a step; give it in a smaller unit, "
                "or measured from a nearer zero"
            )
        table.notices.append(f"{message}, and by no more in any other row")


def _all_fit(field: Descriptor, values: Values, power: int) -> bool:
    """Return whether every value, multiplied by 10 to the `power`, can be punched exactly in a field."""
    return all(format_field(field, value.scaleb(power)) for value in values)
