"""The equations A X = a of simple and cross calibrations, and their least-squares solution.

Thwaite and Leslie number no equations; sections III and IV state these for each scheme in turn.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ..diagnostics.findings import FitResiduals
from ..errors import DesignError
from ..layout import Floats
from ..wording import short_list
from .series import Series

SIGNS = np.array([-1.0, -1.0, 1.0])  # Of the separation, graduation i and graduation j in each equation.


@dataclass(frozen=True, eq=False)
class Solution:
    """The estimates X, separations first, and how they depend on the graduations taken as known."""

    estimates: Floats
    inverse: Floats  # (A'A)^-1
    gain: Floats  # d(estimate) / d(known graduation): k/n in section III, K and L in section IV.
    residuals: Floats
    df: int

    @property
    def variance(self) -> float:
        """s^2, or NaN where no comparison is spare."""
        return float(self.residuals @ self.residuals) / self.df if self.df else np.nan


class Equations:
    """A simple calibration, or cross calibrations that are solved together.

    The columns are the separations of each series, the `unknown` graduations, then the `known` ones, which
    the report moves to the right-hand side. A row has three entries, so only their `columns` are kept.
    """

    def __init__(self, series: Sequence[Series]) -> None:
        self.series = series
        sides = [(member.positions(0), member.positions(1)) for member in series]
        self.known = sorted({side[end] for pair in sides for side in pair for end in (0, -1)})
        self.unknown = sorted({position for pair in sides for side in pair for position in side[1:-1]})
        self.spans = [np.unique(member.j - member.i) for member in series]
        self.separations = sum(map(len, self.spans))
        self.order = self.separations + len(self.unknown)
        column = {position: self.separations + k for k, position in enumerate(self.unknown + self.known)}
        blocks, first = [], 0
        for member, spans, pair in zip(series, self.spans, sides, strict=True):
            left, right = (np.array([column[position] for position in side]) for side in pair)
            separation = first + np.searchsorted(spans, member.j - member.i)
            blocks.append(np.column_stack([separation, left[member.i], right[member.j]]))
            first += len(spans)
        self.columns = np.concatenate(blocks)
        self.b = np.concatenate([member.b for member in series])

    def normal(self) -> Floats:
        """Return A'A, followed by a column for each known graduation."""
        width = self.order + len(self.known)
        cells = self.columns[:, :, None] * width + self.columns[:, None, :]
        products = np.broadcast_to(np.outer(SIGNS, SIGNS), cells.shape)
        sums = np.bincount(cells.ravel(), products.ravel(), width * width)
        return np.asarray(sums, dtype=float).reshape(width, width)[: self.order]

    def remainder(self, known: Floats, estimates: Floats | None = None) -> Floats:
        """Return a, which is b corrected for the known graduations; or, given estimates, a - A X."""
        values = np.concatenate([np.zeros(self.order) if estimates is None else estimates, known])
        remainder: Floats = self.b - values[self.columns] @ SIGNS
        return remainder

    def project(self, a: Floats) -> Floats:
        """Return A'a."""
        sums = np.bincount(self.columns.ravel(), np.outer(a, SIGNS).ravel(), self.order)
        return np.asarray(sums[: self.order], dtype=float)

    def solve(self, known: Floats) -> Solution:
        """Solve the equations, given the deviations of the known graduations."""
        normal = self.normal()
        self._require_regular(normal[:, : self.order])
        inverse = np.asarray(np.linalg.inv(normal[:, : self.order]), dtype=float)
        estimates = inverse @ self.project(self.remainder(known))
        # The report's a'a - X'A'a subtracts two nearly equal sums; the residuals themselves lose no digits.
        residuals = self.remainder(known, estimates)
        gain = -inverse @ normal[:, self.order :]
        return Solution(estimates, inverse, gain, residuals, len(self.b) - self.order)

    def residuals(self, solution: Solution) -> FitResiduals:
        """Return the residuals in the form in which they are searched for blunders."""
        inverse = np.pad(solution.inverse, (0, len(self.known)))
        leverage = sum(
            SIGNS[a] * SIGNS[b] * inverse[self.columns[:, a], self.columns[:, b]] for a, b in np.ndindex(3, 3)
        )

        def residuals_of(a: Floats) -> Floats:
            """Return the residuals of the same equations for another vector a."""
            return np.asarray(a - (inverse[:, : self.order] @ self.project(a))[self.columns] @ SIGNS)

        return FitResiduals(solution.residuals, 1 - np.asarray(leverage), solution.df, residuals_of)

    def _require_regular(self, normal: Floats) -> None:
        """Raise DesignError, naming the undetermined graduations, if the normal matrix is singular."""
        nullity = self.order - np.linalg.matrix_rank(normal, hermitian=True)
        if not nullity:
            return
        freedom = np.linalg.norm(np.linalg.eigh(normal)[1][self.separations :, :nullity], axis=1)
        loose = [self.unknown[k] for k in np.flatnonzero(freedom > 1e-6 * freedom.max())]
        gaps = [
            f"{member.name} lacks the comparisons (i/j) {gap}"
            for member in self.series
            if (gap := member.missing())
        ]
        raise DesignError(
            f"{'; '.join(gaps)}. That leaves these graduations undetermined: "
            + short_list([format_position(position) for position in loose])
        )


def format_position(position: Fraction | float) -> str:
    """Return a position in main divisions, to the four decimals that identify a graduation."""
    return f"{float(position):.4f}".rstrip("0").rstrip(".")
