"""The tables of (A'A)^-1 in Thwaite and Leslie's appendices, exactly and for any size."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import DesignError
from ..layout import Floats
from .equations import Equations
from .series import full_series

Integers = NDArray[Any]  # Of Python integers, which have no largest value.
STEP = 24  # Bits gained in each pass. It keeps every product below 2**53, where floats are exact.


@dataclass(frozen=True)
class InverseTable:
    """(A'A)^-1 is `rows` over `divisor`, in lowest terms. `unknowns` names the rows, and the columns."""

    unknowns: list[str]
    divisor: int
    rows: list[list[int]]

    @property
    def column_sums(self) -> list[int]:
        """The sum of each column of `rows`."""
        return [sum(column) for column in zip(*self.rows, strict=True)]


def inverse_table(size: int, *, cross: bool = False) -> InverseTable:
    """Return the exact inverse of the normal matrix of a scale's calibration, as integers over one divisor.

    Args:
        size: The number of divisions of a simple calibration, or of parts in a cross calibration.
        cross: Whether the calibration is a cross calibration.

    >>> table = fanfold.inverse_table(4)
    >>> len(table.unknowns), len(table.rows)
    (6, 6)
    """
    if size < 2:
        raise DesignError(f"an inverse table needs a size of at least 2, not {size}")
    equations = Equations([full_series(size, cross)])
    unknowns = [f"lambda{span}" for span in equations.spans[0]]
    unknowns += [f"{name}{step}" for name in (("Xk", "Xl") if cross else ("X",)) for step in range(1, size)]
    rows, divisor = exact_inverse(equations.normal()[:, : equations.order])
    return InverseTable(unknowns, divisor, rows.tolist())


def exact_inverse(matrix: Floats) -> tuple[Integers, int]:
    """Return the inverse of a well-conditioned matrix of small integers, as integers and their divisor.

    Elimination in fractions takes minutes at order 400. This is long division instead: floating point
    proposes the next bits, and an exact remainder keeps `matrix @ quotient + remainder == 2**bits * I`.
    """
    approximate = np.linalg.inv(matrix)
    remainder = np.eye(len(matrix))
    quotient = np.zeros(matrix.shape, dtype=object)
    norm = int(abs(matrix).sum(axis=1).max())
    bits = 0
    while True:
        for _ in range(max(2, bits // STEP)):
            digits = np.rint(approximate @ remainder * 2**STEP)
            remainder = remainder * 2**STEP - matrix @ digits
            quotient = (quotient << STEP) + digits.astype(np.int64).astype(object)
            bits += STEP
        if fractions := _as_fractions(quotient, bits, norm, int(abs(remainder).max())):
            return fractions


def _as_fractions(quotient: Integers, bits: int, norm: int, remainder: int) -> tuple[Integers, int] | None:
    """Return the fractions that `quotient / 2**bits` approximates, if there are enough bits to prove them."""
    one, largest = 1 << bits, 1 << bits // 2 - 1
    divisor, tried = 1, 0
    while tried < divisor <= largest:
        scaled = quotient * divisor
        rows = (scaled + one // 2) >> bits
        misses = abs(scaled - (rows << bits))
        # This bounds `one` times the error of `matrix @ rows == divisor * I`. A whole number below 1 is 0.
        if divisor * remainder + norm * misses.max() < one:
            common = math.gcd(divisor, *rows.flat)
            return rows // common, divisor // common
        worst = quotient[misses.argmax() // len(quotient)]
        denominators = (Fraction(cell, one).limit_denominator(largest).denominator for cell in worst)
        divisor, tried = math.lcm(divisor, *denominators), divisor
    return None
