"""A tank's two densities, brought into the units that equations 1 and 2 need."""

from collections.abc import Iterator

import numpy as np

from ....port.diagnostics.findings import Finding
from ...errors import InputError
from ...reading.tables import Table
from ...reading.units import conversion_factor, known_unit
from .columns import DENSITY, MANOMETER_DENSITY

LIGHTEST, HEAVIEST = 0.05, 25.0  # Kilograms to the litre, from liquid hydrogen to beyond any metal.
STEADY = 1.5  # No liquid's density changes by this factor during a calibration.


class Densities:
    """`factors` has what to multiply each column by. `volume` is the unit of a weight over the density."""

    def __init__(self, table: Table, weight: str | None = None) -> None:
        """`weight` is the unit of the amounts, if they are weights that nothing else converts."""
        self.table, self.volume = table, ""
        self.tank, self.manometer = table.which(DENSITY), table.which(MANOMETER_DENSITY)
        own, other = (table.unit(column) if column else None for column in (self.tank, self.manometer))
        # Without the tank's density the manometer's is held against water.
        target = self._for_weight(weight, own) if self.tank and weight else own if self.tank else "kg/L"
        self.factors: dict[str, float] = {}
        for column, unit in ((self.tank, own), (self.manometer, other or own)):
            if column:
                self.factors[column] = self._factor(column, unit, target) if unit and target else 1.0

    def _for_weight(self, weight: str, unit: str | None) -> str | None:
        """The unit in which the density goes into that weight."""
        mass, density = known_unit(weight), known_unit(unit)
        top, _, per = (unit or "").partition("/")
        if mass and density and density.parts:
            volume = density.parts[1]
            # Kilograms over grams to the millilitre are litres.
            self.volume = (
                "L" if volume.size < 1e-2 and mass != density.parts[0] else per.strip() or volume.name
            )
            return f"{mass.name}/{self.volume}"
        if per and conversion_factor(top, weight) == 1:
            self.volume = per.strip()
        elif unit and not (density and density.dimension == "ratio"):
            raise InputError(
                f"{self.table.name}: cannot divide a weight in {weight} by a {self.tank} in {unit}; "
                "give them in units such as kg and kg/L, or convert with --standard-value"
            )
        elif conversion_factor(weight, "kg") != 1:
            self.table.notices.append(
                f"{self.table.name}: {self.tank} has no unit, so it is taken as {weight} to a unit of volume"
            )
        return unit

    def _factor(self, column: str, unit: str, target: str) -> float:
        found = conversion_factor(
            *("kg/L" if (one := known_unit(u)) and one.dimension == "ratio" else u for u in (unit, target))
        )
        if found is None:
            raise InputError(
                f"{self.table.name}: cannot convert {column} from {unit} to {target}; "
                "give the densities in one unit, such as kg/L"
            )
        if found != 1:
            self.table.notices.append(f"{self.table.name}: {column} is converted from {unit} to {target}")
        return found

    def findings(self) -> Iterator[Finding]:
        """Values that no liquid has. They mean a unit that is wrong, or not stated."""
        usual = {}
        for column, to_target in self.factors.items():
            values, unit = self.table.numbers(column), known_unit(self.table.unit(column))
            median = float(np.median(values))
            usual[column] = median * to_target
            if (odd := np.flatnonzero((values > median * STEADY) | (values < median / STEADY))).size:
                said = (
                    f"{column} is {values[odd[0]]:g}, where most rows have about {median:g}; check its unit"
                )
                yield Finding("implausible", said, tuple(odd.tolist()))
            if unit and not LIGHTEST < median * unit.size < HEAVIEST:
                yield Finding(
                    "implausible", f"no liquid has a {column} of {median:g} {unit.name}; check the unit"
                )
                return
        if (
            self.manometer
            and not 1 / HEAVIEST < (ratio := usual[self.manometer] / usual.get(self.tank or "", 1)) < HEAVIEST
        ):
            said = f"{self.manometer} multiplies the readings by {ratio:.4g} (equation 2)"
            yield Finding("implausible", f"{said}; if it is a density at all, put the units in the headings")
