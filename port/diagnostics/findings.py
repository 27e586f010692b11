"""The statistics with which every method tests its own assumptions. None of this is in the reports.

A suspected fault is always compared with the scatter that remains without it, so that it cannot hide by
inflating the variance. Each limit is a point of the F distribution, and the chance of a false alarm is
divided among all the places that were searched.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import fdtrc

from ..layout import Flags, Floats, Indices, group_sums
from .kinds import WarningKind

MOST_CLEAN_RUNS_WARNED = 0.01  # The share of clean measurements that may get any warning at all.
_MOST_TESTS = 10  # A coordinate transfer passes the most tests. docs/reference/results.md counts them.
FALSE_ALARM_RATE = MOST_CLEAN_RUNS_WARNED / _MOST_TESTS  # The chance that one test warns about clean data.
ENOUGH_DF = 20  # A group with this many degrees of freedom is judged by its own scatter.
_MOST_BLUNDERS = 8  # One search looks for no more than this many.
_LEAST_REDUNDANCY = 1e-6  # With less, the fit follows an observation exactly, and cannot test it.
# A gross blunder bends a nonlinear fit. What explains less than this share of it is only that bending.
_LEAST_SHARE_OF_WORST = 1e-4
_INDISTINGUISHABLE = 0.999  # The squared correlation above which two residuals always move together.


@dataclass(frozen=True)
class Finding:
    """An assumption of a method that the measurements do not meet.

    `rows` are indices into the measurements as given, or into the argument that `source` names.
    """

    kind: str
    message: str
    rows: tuple[int, ...] = ()
    source: str = ""


def implausible_size(what: str, size: float, least: float = 1e3, most: float = 1e7) -> list[Finding]:
    """Return a finding if the size of `what`, in micrometres, suggests a wrong unit, and otherwise none."""
    if least <= size <= most:
        return []
    across = f"only {size:.4g} um" if size < least else f"{size / 1e6:.4g} m"
    message = f"{what} is {across} across; if that is not so, state the right unit"
    return [Finding(WarningKind.IMPLAUSIBLE, message)]


class FitResiduals(NamedTuple):
    """The residuals of a least-squares fit to observations of equal variance."""

    values: Floats
    redundancy: Floats  # The share of each observation's own error that stays in its residual.
    df: int
    project: Callable[[Floats], Floats]  # Gives the residuals of the same fit to any other observations.


class GroupedModel:
    """A linear model in which each group of rows has parameters of its own, and all rows may share others.

    `group` has the group of each row. `per_group` and `common` have the columns of the two kinds of
    parameter. Both are stored in orthonormal form, so time and memory grow with the number of rows alone.
    """

    def __init__(self, group: Indices, per_group: Floats, common: Floats | None = None) -> None:
        self.group = group
        normal_matrices = group_sums(per_group[:, :, None] * per_group[:, None, :], group)
        eigenvalues, eigenvectors = np.linalg.eigh(normal_matrices)
        is_determined = eigenvalues > 1e-13 * eigenvalues[:, -1:]
        scales = is_determined / np.sqrt(np.where(is_determined, eigenvalues, 1))
        to_orthonormal = eigenvectors * scales[:, None, :]
        self.per_group: Floats = np.einsum("ni,nij->nj", per_group, to_orthonormal[group])

        self.common: Floats = np.empty((len(per_group), 0))
        if common is not None:
            self.common = self._orthonormal_remainder(common)
        self.df = len(per_group) - int(is_determined.sum()) - self.common.shape[1]

    @classmethod
    def ungrouped(cls, columns: Floats) -> "GroupedModel":
        """Return an ordinary linear model with these columns."""
        return cls(np.zeros(len(columns), np.intp), columns)

    def _orthonormal_remainder(self, columns: Floats) -> Floats:
        """Return an orthonormal basis for the part of `columns` that the model does not yet explain."""
        lengths = np.linalg.norm(columns, axis=0)
        remainder = np.column_stack([self.project(column) for column in columns.T])
        basis, singular_values, _ = np.linalg.svd(
            remainder / np.where(lengths, lengths, 1), full_matrices=False
        )
        return np.asarray(basis[:, singular_values > 1e-6])

    def project(self, values: Floats) -> Floats:
        """Return what is left of `values` after the model is fitted to them."""
        coefficients = group_sums(self.per_group * values[:, None], self.group)
        fitted = (self.per_group * coefficients[self.group]).sum(axis=1)
        return np.asarray(values - fitted - self.common @ (values @ self.common))

    def residuals(self, values: Floats) -> FitResiduals:
        """Fit the model to `values`, and return the residuals in the form that `find_blunders` takes."""
        redundancy = 1 - (self.per_group**2).sum(axis=1) - (self.common**2).sum(axis=1)
        return FitResiduals(self.project(values), redundancy, self.df, self.project)


def p_value(explained: float, parameters: int, unexplained: float, df: int, floor: float = 0.0) -> float:
    """Return the chance that so many extra `parameters` explain this sum of squares in clean data.

    This is an F test. `unexplained` is the sum of squares that remains, with `df` degrees of freedom. The
    standard deviation that it implies counts as at least `floor`.
    """
    if df <= 0:
        return 1.0
    variance = max(unexplained / df, floor**2)
    if not variance > 0:
        return 1.0
    return float(fdtrc(parameters, df, max(explained, 0.0) / parameters / variance))


class Blunder(NamedTuple):
    """An observation that does not belong with the rest."""

    candidates: tuple[int, ...]  # Its index, and then those of any that the design cannot tell from it.
    size: float  # By how much it is too large.
    p_value: float


class _Elimination:
    """The residuals of a fit from which the worst observations are left out, one after another."""

    def __init__(self, residuals: FitResiduals) -> None:
        self.values = residuals.values.copy()
        self.redundancy = residuals.redundancy.copy()
        self._project = residuals.project
        self._directions: list[Floats] = []  # One unit vector for each observation that was left out.

    @property
    def testable(self) -> Flags:
        """Which observations the others can still check."""
        return self.redundancy > _LEAST_REDUNDANCY

    @property
    def sum_of_squares(self) -> float:
        """The sum of the squared residuals that remain."""
        return float(self.values @ self.values)

    def worst(self) -> tuple[int, float]:
        """Return the observation whose removal lowers the sum of squares most, and by how much it does."""
        gains = np.divide(
            self.values**2, self.redundancy, out=np.zeros(len(self.values)), where=self.testable
        )
        index = int(gains.argmax())
        return index, float(gains[index])

    def leave_out(self, index: int) -> Blunder:
        """Update the residuals as if an observation had not been made, and return it as a suspect."""
        root_redundancy = math.sqrt(self.redundancy[index])
        direction = self._project(np.eye(1, len(self.values), index)[0])
        direction = (
            direction - sum(earlier * earlier[index] for earlier in self._directions)
        ) / root_redundancy
        moves_alike = self.testable & (direction**2 > _INDISTINGUISHABLE * self.redundancy)
        candidates = tuple(dict.fromkeys([index, *np.flatnonzero(moves_alike).tolist()]))
        size = float(self.values[index] / self.redundancy[index])

        self._directions.append(direction)
        self.values -= direction * (self.values[index] / root_redundancy)
        self.redundancy -= direction**2
        return Blunder(candidates, size, p_value=math.nan)


def find_blunders(
    residuals: FitResiduals, floor: float, limit: float = FALSE_ALARM_RATE, leeway: float = 1.0
) -> list[Blunder]:
    """Return the observations that do not belong with the rest, worst first.

    Two blunders hide each other, so the worst observation is left out, then the worst of the rest, and so on.
    The first k are blunders if they are unlikely among all sets of k, and the last of them is unlikely by
    itself, even if its own scatter is `leeway` times that of the rest. Unlikely means a p-value below
    `limit`. `floor` is the least standard deviation that an observation can have.
    """
    fit = _Elimination(residuals)
    total_squares = fit.sum_of_squares
    testable_count = int(fit.testable.sum())
    most = min(_MOST_BLUNDERS, max(residuals.df // 3, 1), residuals.df - 1)
    suspects: list[Blunder] = []
    blunders: list[Blunder] = []
    first_gain = 0.0
    for k in range(1, most + 1):
        worst, gain = fit.worst()
        if gain <= floor**2 or gain < _LEAST_SHARE_OF_WORST * first_gain:
            break
        first_gain = first_gain or gain
        suspects.append(fit.leave_out(worst))

        remaining = fit.sum_of_squares
        df = residuals.df - k
        # Half of the limit goes to a lone blunder, and the larger sets share the other half.
        shares = 2 if k == 1 else 2 * (most - 1)
        set_count = math.comb(testable_count, k)
        p_of_set = p_value(total_squares - remaining, k, remaining, df, floor) * set_count * shares
        if p_of_set < limit and p_value(gain / leeway**2, 1, remaining, df, floor) * testable_count < limit:
            blunders = [suspect._replace(p_value=p_of_set) for suspect in suspects]
    return blunders


def variance_without(residuals: FitResiduals, blunders: list[Blunder]) -> float:
    """Return the variance of an observation once the `blunders` that `find_blunders` gave are left out."""
    fit = _Elimination(residuals)
    for blunder in blunders:
        fit.leave_out(blunder.candidates[0])
    return fit.sum_of_squares / (residuals.df - len(blunders))


class NoisyGroup(NamedTuple):
    """A group of observations that scatters more than the others."""

    group: int
    ratio: float  # Its standard deviation over that of the others.


def noisiest_group(squares: Floats, df: Floats, floor: float, times: float) -> NoisyGroup | None:
    """Return the group whose scatter is significantly over `times` that of the others, if there is one.

    `squares` and `df` have each group's sum of squares and degrees of freedom. The others' standard deviation
    counts as at least `floor`.
    """
    group_df = np.maximum(df, 1e-9)
    others_df = np.maximum(df.sum() - df, 1e-9)
    others_variance = np.maximum((squares.sum() - squares) / others_df, max(floor**2, 1e-300))
    variance_ratios = squares / group_df / others_variance
    testable = (df >= 1) & (others_df >= 1)
    p_values = np.where(testable, fdtrc(group_df, others_df, variance_ratios / times**2), 1.0)
    worst = int(p_values.argmin())
    if p_values[worst] * len(df) < FALSE_ALARM_RATE:
        return NoisyGroup(worst, math.sqrt(variance_ratios[worst]))
    return None


def last_place(values: Floats) -> float:
    """Return the unit of the last decimal that the values use: at most 1, and 0 beyond 12 decimals."""
    largest = float(np.abs(values).max(initial=0))
    for decimals in range(13):
        scaled = values * 10.0**decimals
        if (np.abs(scaled - np.round(scaled)) <= 1e-14 * largest * 10.0**decimals).all():
            return 10.0**-decimals
    return 0.0


def rounding_sd(values: Floats) -> float:
    """Return the scatter that rounding alone gives. Readings that repeat exactly are no better than this."""
    return max(last_place(values) / math.sqrt(12), 1e-12 * float(np.abs(values).max(initial=0)))
