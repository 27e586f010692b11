"""What Figure 29 of NOS 57 gives of the cases that are not printed: the last one whole, and two relations."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction

SECOND = math.radians(1 / 3600)
Pair = tuple[float, float]
# Points that quarter turns of the plate exchange. Each four begins with its worst damaged row.
QUARTERS = ((21, 1, 5, 25), (2, 10, 24, 16), (3, 15, 23, 11), (4, 20, 22, 6), (7, 9, 19, 17), (12, 8, 14, 18))
Sums = Mapping[int, tuple[complex, complex]]  # By point: residuals in the comparator's system and the grid's.


def uncorrected(adjusted: Pair, parameters: Sequence[float]) -> Pair:
    """Undo equations 59 and 34, in micrometres.

    `parameters` are alpha in seconds, the scalers in um/m, and the coefficients A to J, X and Y by turns.
    """
    seconds, x_ppm, y_ppm, *coefficients = parameters
    x, y = adjusted
    for _ in range(3):  # Each round gains four digits.
        terms = [(v * 1e-6) ** power for power in (4, 3, 2, 1) for v in (x, y)] + [1.0]
        x, y = (
            adjusted[k] - 1e6 * sum(c * term for c, term in zip(coefficients[k::2], terms, strict=True))
            for k in (0, 1)
        )
    alpha = seconds * SECOND
    return (x - y * math.tan(alpha)) / (1 + x_ppm * 1e-6), y / math.cos(alpha) / (1 + y_ppm * 1e-6)


def nearest_mean(value: float) -> Fraction:
    """A mean of 5, 10 or 15 whole micrometres, as in Figure 6, is a whole number of thirtieths."""
    return Fraction(round(30 * value), 30)


def last_case_cards(adjusted: Sequence[Pair], parameters: Sequence[float]) -> list[str]:
    """Cards with each point's recovered mean. The single pointings and the case's number are filler."""
    cards = []
    for point, pair in enumerate(adjusted, 1):
        means = [nearest_mean(value) for value in uncorrected(pair, parameters)]
        count = math.lcm(5, *(mean.denominator for mean in means))
        for k in range(count):
            x, y = (math.floor(mean + Fraction(k, count)) for mean in means)
            cards.append(f"  2004 0{point:2} {100 * x:10}{100 * y:10}".ljust(80))
    return cards


def completed(totals: Sums, known: Sums, turn: complex) -> Sums:
    """The totals of four cases, with the first of each four points worked out from the other three.

    `known` sums the last case and the one a half turn from it, and `turn` takes the grid's axes to the last
    case's. What is left comes from two cases a quarter turn either way. Whatever their residuals are, they
    cancel in two sums over each four points, and so the two sums give one point.
    """
    found = dict(totals)
    for first, *others in QUARTERS:
        plus = minus = 0j
        for k, point in enumerate(others, 1):
            v, v_grid = (total - part for total, part in zip(totals[point], known[point], strict=True))
            plus -= 1j**k * (v + v_grid * turn)
            minus -= (-1j) ** k * (v - v_grid * turn)
        found[first] = known[first][0] + (plus + minus) / 2, known[first][1] + (plus - minus) / (2 * turn)
    return found
