"""Finds the converted values that CUDS could round either way, and makes the port take a chosen way.

CUDS rounds X, R and Y to the decimals on the title card, and all later work uses the rounded values. A value
such as 2.345 at two decimals goes up or down with the last bit of the arithmetic that produced it.
"""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager
from typing import NamedTuple

from ....port.cuds.common import Common
from ....port.cuds.convrt import roundd
from ....port.runtime.arithmetic import Real, real
from ....port.runtime.devices import Path
from ..deck.cards import TankRun

ROUNDING_ORDER = ("x", "r", "y")  # The order in which CONVRT rounds the values of each point.
ARITHMETIC_ERROR_ULPS = 16  # How far another order of operations may move a converted value.
FINEST_BINARY_FRACTION = 2**-10  # A card has too few digits to hold a smaller power of two.


class HalfWayValue(NamedTuple):
    """A converted value that lies half way between two roundings. `variable` is "x", "r" or "y"."""

    point: int
    variable: str
    neighbours: tuple[float, float]


class _ConvertedValue(NamedTuple):
    """X, R or Y at one point, before CUDS rounds it to `decimals`."""

    point: int
    variable: str
    value: float
    decimals: int
    is_exact: bool  # Every order of operations gives the same bits.
    error_scale: float  # The size of the number whose last bit measures the error of the arithmetic.


def half_way_values(run: TankRun, negatives_corrected: bool = False) -> Iterator[HalfWayValue]:
    """Yield each converted value of a run whose rounding depends on the order of the arithmetic.

    A value whose inputs are all exact in binary is left out, since it has only one right rounding.
    `negatives_corrected` says that CUDS-E7 is corrected, so that negative values round like positive ones.
    """
    for converted in _converted_values(run):
        if converted.is_exact:
            continue
        power = 10**converted.decimals
        half = -0.5 if negatives_corrected and converted.value < 0 else 0.5
        shifted = converted.value * power + half
        error_bound = ARITHMETIC_ERROR_ULPS * math.ulp(converted.error_scale * power)
        lower = int(shifted - error_bound)
        upper = int(shifted + error_bound)
        if lower != upper:
            yield HalfWayValue(converted.point, converted.variable, (lower / power, upper / power))


def _converted_values(run: TankRun) -> Iterator[_ConvertedValue]:
    """Yield X, R and Y of each point in turn, as equations 1 and 2 give them before rounding."""
    standard_value = run.standard_value or 1.0
    factor = run.instrument_factor
    total_added = 0.0
    total_magnitude = 0.0
    total_is_exact = _is_exact_in_binary(standard_value)
    for reading in sorted(run.readings, key=lambda reading: reading.number):
        point = reading.number
        division_is_exact = _is_power_of_two(reading.dt)

        x = reading.x * reading.dm / reading.dt
        x_is_exact = _is_exact_in_binary(reading.x) and _is_exact_in_binary(reading.dm) and division_is_exact
        yield _ConvertedValue(point, "x", x, run.x_decimals, x_is_exact, error_scale=x)

        r = x / factor if factor else 0.0
        r_is_exact = x_is_exact and _is_power_of_two(factor)
        yield _ConvertedValue(point, "r", r, run.r_decimals, r_is_exact, error_scale=r)

        total_added += reading.y_increment
        total_magnitude += abs(reading.y_increment)
        total_is_exact = total_is_exact and _is_exact_in_binary(reading.y_increment)
        y = standard_value * total_added / reading.dt
        y_is_exact = total_is_exact and division_is_exact
        # Each addition rounds the sum so far, so the error grows with the number of points.
        error_scale = standard_value * total_magnitude / reading.dt * point
        yield _ConvertedValue(point, "y", y, run.y_decimals, y_is_exact, error_scale)


def _is_exact_in_binary(value: float) -> bool:
    """Return whether a decimal number from a card is stored without rounding, as 2.25 is and 2.1 is not."""
    return (value / FINEST_BINARY_FRACTION).is_integer()


def _is_power_of_two(divisor: float) -> bool:
    """Return whether dividing by `divisor` is exact, even in a rewrite that multiplies by its reciprocal."""
    mantissa, _ = math.frexp(divisor)
    return abs(mantissa) == 0.5


def forcing_roundings(forced_values: Mapping[Path, float]) -> AbstractContextManager[None]:
    """Return a context in which one run of the port rounds the given converted values as stated.

    Each key is a path in the result, such as ("runs", 1, "points", 4, "x"). Other values round as usual.

    Values that round to the same decimal number also get the same bits, even under random rounding.
    Otherwise two equal levels could differ by one last bit, and that step would make any variance pass.
    """
    calls_by_run = Counter[int]()
    first_rounded: dict[tuple[int, int], Real] = {}  # By the value in last places, and its decimals.

    def forced_roundd(com: Common, v: Real, nd: int) -> Real:
        """Round `v` to `nd` decimals, or to its forced value. The count of calls identifies the value.

        This stands in for CUDS's ROUNDD, which is called once for each variable of each point of a run.
        """
        run_number = com.kilo
        point_index, variable_index = divmod(calls_by_run[run_number], len(ROUNDING_ORDER))
        calls_by_run[run_number] += 1
        path = ("runs", run_number, "points", point_index + 1, ROUNDING_ORDER[variable_index])
        power = 10**nd
        if path in forced_values:
            rounded = real(round(forced_values[path] * power)) / real(power)
        else:
            rounded = roundd.original(com, v, nd)
        # Values that round alike become one and the same number, so that their difference is exactly 0.
        in_last_places = round(float(rounded) * power)
        return first_rounded.setdefault((in_last_places, nd), rounded)

    return roundd.replaced_by(forced_roundd)
