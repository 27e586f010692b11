"""Recovers from Figure 29 of NOS 57 the last case, which is not printed, and two relations of the others."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction

SECOND = math.radians(1 / 3600)
Pair = tuple[float, float]
# Points that quarter turns of the plate exchange. Each four begins with its worst damaged row.
QUARTERS = ((21, 1, 5, 25), (2, 10, 24, 16), (3, 15, 23, 11), (4, 20, 22, 6), (7, 9, 19, 17), (12, 8, 14, 18))
Sums = Mapping[int, tuple[complex, complex]]  # By point: residuals in the comparator's system and the grid's.


def uncorrected(adjusted: Pair, parameters: Sequence[float]) -> Pair:
    """Return the raw reading that equations 34 and 59 correct to `adjusted`. Both are in micrometres.

    `parameters` are alpha in seconds of arc, the scales of x and y in um/m, and then the polynomials'
    coefficients A to J, for x and y by turns.
    """
    seconds, x_ppm, y_ppm, *coefficients = parameters
    adjusted_x, adjusted_y = adjusted
    x, y = adjusted
    for _ in range(3):  # The polynomials are undone by iteration. Each round gains four digits.
        # The terms are x^4, y^4, x^3, y^3, and so on down to 1, with x and y in metres.
        terms = [(value * 1e-6) ** power for power in (4, 3, 2, 1) for value in (x, y)] + [1.0]
        x = adjusted_x - 1e6 * _dot_product(coefficients[0::2], terms)
        y = adjusted_y - 1e6 * _dot_product(coefficients[1::2], terms)
    # Then the scales and the skew are undone.
    alpha = seconds * SECOND
    return (x - y * math.tan(alpha)) / (1 + x_ppm * 1e-6), y / math.cos(alpha) / (1 + y_ppm * 1e-6)


def _dot_product(coefficients: Sequence[float], terms: Sequence[float]) -> float:
    return sum(coefficient * term for coefficient, term in zip(coefficients, terms, strict=True))


def nearest_mean(value: float) -> Fraction:
    """Return the nearest multiple of 1/30 um.

    Any mean of 5, 6, 10 or 15 readings in whole micrometres, as in Figure 6, is such a multiple.
    """
    return Fraction(round(30 * value), 30)


def last_case_cards(adjusted: Sequence[Pair], parameters: Sequence[float]) -> list[str]:
    """Return pointing cards whose mean at each point is the raw reading behind its `adjusted` coordinates.

    `parameters` are as for `uncorrected`. Only the means are recovered: the single pointings and the case's
    number are filler. A mean of 7.4 um, for example, becomes the five pointings 7, 7, 7, 8 and 8.
    """
    cards = []
    for point, pair in enumerate(adjusted, 1):
        means = [nearest_mean(value) for value in uncorrected(pair, parameters)]
        count = math.lcm(5, *(mean.denominator for mean in means))
        for step in range(count):
            x, y = (math.floor(mean + Fraction(step, count)) for mean in means)
            cards.append(f"  2004 0{point:2} {100 * x:10}{100 * y:10}".ljust(80))
    return cards


def completed(totals: Sums, known: Sums, turn: complex) -> Sums:
    """Return the residuals' totals over four cases, with the illegible points worked out from the others.

    A residual is a complex number, x + iy. In each group of QUARTERS, the first point is computed from the
    other three. `known` sums the last case and the case a half turn from it, and multiplying by `turn` takes
    the grid's axes to the last case's. The rest of each total comes from the two cases a quarter turn either
    way. Whatever their residuals are, they cancel in two sums over each group, and these give one point.
    """
    repaired = dict(totals)
    for first, *others in QUARTERS:
        plus = minus = 0j
        for quarter_turns, point in enumerate(others, 1):
            rest, rest_grid = (total - part for total, part in zip(totals[point], known[point], strict=True))
            plus -= 1j**quarter_turns * (rest + rest_grid * turn)
            minus -= (-1j) ** quarter_turns * (rest - rest_grid * turn)
        first_known, first_known_grid = known[first]
        repaired[first] = first_known + (plus + minus) / 2, first_known_grid + (plus - minus) / (2 * turn)
    return repaired
