"""Converts the two density columns of a tank's table to the units that equations 1 and 2 need.

Equation 1 divides a weight by the density of the tank's liquid, which gives a volume. Equation 2 multiplies a
reading by the density of the manometer's liquid and divides it by the tank's, which gives a level.
"""

from collections.abc import Iterator

import numpy as np

from ....port.diagnostics.findings import Finding
from ....port.diagnostics.kinds import WarningKind
from ...errors import InputError
from ...reading.tables import Table
from ...reading.units import conversion_factor, known_unit
from .columns import DENSITY, MANOMETER_DENSITY

LIGHTEST, HEAVIEST = 0.05, 25.0  # Kilograms to the litre, from liquid hydrogen to beyond any metal.
LARGEST_CHANGE = 1.5  # No liquid's density changes by this factor during a calibration.
SMALL_VOLUME = 1e-2  # In litres. A unit below this, such as the millilitre, is too small for a tank.
WATER_UNIT = "kg/L"  # The unit in which water has a density of 1, as it has in a relative density.


class Densities:
    """The density columns of a table, and the conversion that each needs.

    `tank_column` and `manometer_column` are their names, or None for a column that the table lacks.
    `factors` has the number to multiply each column by. `volume_unit` is the unit of a weight divided by the
    tank's density, or "" if that is not known.
    """

    def __init__(self, table: Table, weight_unit: str | None = None) -> None:
        """Find the columns and their factors. Give `weight_unit` if the density must convert weights."""
        self.table = table
        self.tank_column = table.which(DENSITY)
        self.manometer_column = table.which(MANOMETER_DENSITY)
        self.volume_unit = ""
        self.factors: dict[str, float] = {}

        tank_unit = None
        target_unit: str | None = WATER_UNIT  # Without the tank's density, its liquid is taken to be water.
        if self.tank_column:
            tank_unit = table.unit(self.tank_column)
            target_unit = tank_unit
            if weight_unit:
                target_unit, self.volume_unit = self._units_for_weight(weight_unit, tank_unit)
            self.factors[self.tank_column] = self._factor(self.tank_column, tank_unit, target_unit)
        if self.manometer_column:
            manometer_unit = table.unit(self.manometer_column) or tank_unit
            self.factors[self.manometer_column] = self._factor(
                self.manometer_column, manometer_unit, target_unit
            )

    def _units_for_weight(self, weight_unit: str, density_unit: str | None) -> tuple[str | None, str]:
        """Return the unit that the density needs in order to divide a weight, and the unit of the quotient.

        A weight in lb and a density in kg/L give ("lb/L", "L"). A density that is relative or has no unit is
        used as it stands, with a notice unless the weight is in kg, and the quotient's unit is then "".
        Raise InputError for a density in any other unit that cannot be converted.
        """
        if density_unit:
            units = _units_of_division(weight_unit, density_unit)
            if units:
                return units
            if not _is_relative_density(density_unit):
                raise InputError(
                    f"{self.table.name}: cannot divide a weight in {weight_unit} by a {self.tank_column} in "
                    f"{density_unit}; give them in units such as kg and kg/L, or convert with "
                    "--standard-value"
                )
        if conversion_factor(weight_unit, "kg") != 1:
            self.table.notices.append(
                f"{self.table.name}: {self.tank_column} has no unit, "
                f"so it is taken to be in {weight_unit} per unit of volume"
            )
        return density_unit, ""

    def _factor(self, column: str, unit: str | None, target_unit: str | None) -> float:
        """Return the factor that converts a density column to `target_unit`, with a notice unless it is 1.

        If either unit is not stated, the column is used as it stands.
        """
        if not unit or not target_unit:
            return 1.0
        factor = conversion_factor(_absolute_unit(unit), _absolute_unit(target_unit))
        if factor is None:
            raise InputError(
                f"{self.table.name}: cannot convert {column} from {unit} to {target_unit}; "
                "give the densities in one unit, such as kg/L"
            )
        if factor != 1:
            self.table.notices.append(
                f"{self.table.name}: {column} is converted from {unit} to {target_unit}"
            )
        return factor

    def findings(self) -> Iterator[Finding]:
        """Yield a warning for densities that no liquid has. They suggest a unit that is wrong or missing."""
        converted_medians = {}
        for column, factor in self.factors.items():
            values = self.table.numbers(column)
            median = float(np.median(values))
            converted_medians[column] = median * factor
            outliers = np.flatnonzero((values > median * LARGEST_CHANGE) | (values < median / LARGEST_CHANGE))
            if outliers.size:
                outlier = values[outliers[0]]
                message = f"{column} is {outlier:g}, where most rows have about {median:g}; check its unit"
                yield Finding(WarningKind.IMPLAUSIBLE, message, tuple(outliers.tolist()))
            unit = known_unit(self.table.unit(column))
            if unit and not LIGHTEST < median * unit.size < HEAVIEST:
                message = f"no liquid has a {column} of {median:g} {unit.name}; check the unit"
                yield Finding(WarningKind.IMPLAUSIBLE, message)
                return
        if self.manometer_column:
            tank_density = converted_medians[self.tank_column] if self.tank_column else 1
            ratio = converted_medians[self.manometer_column] / tank_density
            if not 1 / HEAVIEST < ratio < HEAVIEST:
                message = (
                    f"{self.manometer_column} multiplies the readings by {ratio:.4g} (equation 2); "
                    "if it is a density at all, put the units in the headings"
                )
                yield Finding(WarningKind.IMPLAUSIBLE, message)


def _units_of_division(weight_unit: str, density_unit: str) -> tuple[str, str] | None:
    """Return the unit to convert a density to before it divides a weight, and the unit of that volume.

    "lb" and "kg/L" give ("lb/L", "L"). Return None if the two units cannot be related.
    """
    mass = known_unit(weight_unit)
    density = known_unit(density_unit)
    numerator, _, denominator = density_unit.partition("/")
    if mass and density and density.parts:
        density_mass, density_volume = density.parts
        if density_volume.size < SMALL_VOLUME and mass != density_mass:
            volume_unit = "L"  # For example, kilograms divided by g/mL are litres.
        else:
            volume_unit = denominator.strip() or density_volume.name
        return f"{mass.name}/{volume_unit}", volume_unit
    # Units that we do not know need no conversion if the weight cancels, as in "lb" and "lb/drum".
    if denominator and conversion_factor(numerator, weight_unit) == 1:
        return density_unit, denominator.strip()
    return None


def _is_relative_density(unit_name: str) -> bool:
    """Return whether a density's unit says that it is a ratio to the density of water."""
    unit = known_unit(unit_name)
    return unit is not None and unit.dimension == "ratio"


def _absolute_unit(unit_name: str) -> str:
    """Return a density's unit as a mass for each volume. A relative density counts as kg/L."""
    return WATER_UNIT if _is_relative_density(unit_name) else unit_name
