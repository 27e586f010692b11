"""How every method tests its own assumptions, and what it says when one fails. None of it is in the reports.

A fault is always held against the scatter that is left without it, so that it cannot hide by swelling the
variance. Each limit is a point of the F distribution, shared out over all the places that were searched.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import fdtrc

from ..layout import Floats, Indices, group_sums

FALSE_ALARM_RATE = (
    1e-3  # The chance that one test speaks of clean data. A result has passed a few such tests.
)
MOST_BLUNDERS = 8  # That are looked for at once.
ENOUGH_DF = 20  # A group with this many degrees of freedom is judged by its own scatter.


@dataclass(frozen=True)
class Finding:
    """`rows` are indices into the measurements as given, or into the argument that `source` names."""

    kind: str
    message: str
    rows: tuple[int, ...] = ()
    source: str = ""


def implausible_size(what: str, size: float, least: float = 1e3, most: float = 1e7) -> list[Finding]:
    """A size in micrometres that suggests a wrong unit, which is mostly a factor of 1000."""
    if least <= size <= most:
        return []
    across = f"only {size:.4g} um" if size < least else f"{size / 1e6:.4g} m"
    return [Finding("implausible", f"{what} is {across} across; if that is not so, state the right unit")]


class Residuals(NamedTuple):
    """What least squares leaves of observations of equal variance. `project` does the same to any vector."""

    values: Floats
    redundancy: Floats  # The share of each observation's own error that stays in its residual.
    df: int
    project: Callable[[Floats], Floats]


class Blunder(NamedTuple):
    """`among` has the observation, and then any that the design cannot tell from it."""

    among: tuple[int, ...]
    size: float  # By how much it is too large.
    chance: float


class GroupedModel:
    """A linear model in which each group of rows has its `own` parameters, and all share the `common` ones.

    Both sets of columns are kept orthonormal, so time and memory grow with the rows alone.
    """

    def __init__(self, group: Indices, own: Floats, common: Floats | None = None) -> None:
        self.group = group
        values, vectors = np.linalg.eigh(group_sums(own[:, :, None] * own[:, None, :], group))
        held = values > 1e-13 * values[:, -1:]
        root = vectors * (held / np.sqrt(np.where(held, values, 1)))[:, None, :]
        self.own: Floats = np.einsum("ni,nij->nj", own, root[group])
        self.common: Floats = np.empty((len(own), 0))
        if common is not None:
            lengths = np.linalg.norm(common, axis=0)
            rest = np.column_stack([self.project(column) for column in common.T]) / np.where(
                lengths, lengths, 1
            )
            left, singular, _ = np.linalg.svd(rest, full_matrices=False)
            self.common = left[:, singular > 1e-6]
        self.df = len(own) - int(held.sum()) - self.common.shape[1]

    @classmethod
    def of(cls, columns: Floats) -> "GroupedModel":
        return cls(np.zeros(len(columns), np.intp), columns)

    def project(self, values: Floats) -> Floats:
        fitted = (self.own * group_sums(self.own * values[:, None], self.group)[self.group]).sum(axis=1)
        return np.asarray(values - fitted - self.common @ (values @ self.common))

    def residuals(self, values: Floats) -> Residuals:
        redundancy = 1 - (self.own**2).sum(axis=1) - (self.common**2).sum(axis=1)
        return Residuals(self.project(values), redundancy, self.df, self.project)


def p_value(explained: float, parameters: int, left: float, df: int, floor: float = 0.0) -> float:
    """That clean data give so many parameters this sum of squares. No scatter counts as below `floor`."""
    variance = max(left / df, floor**2) if df > 0 else 0.0
    return float(fdtrc(parameters, df, max(explained, 0.0) / parameters / variance)) if variance > 0 else 1.0


def find_blunders(
    residuals: Residuals, floor: float, limit: float = FALSE_ALARM_RATE, leeway: float = 1.0
) -> list[Blunder]:
    """The observations that do not belong, worst first.

    The worst is left out, then the worst of the rest, and so on, since two blunders hide each other. A set
    of k counts if it is unlikely among all sets of k, and its last member is unlikely by itself, even if its
    own scatter is `leeway` times that of the rest.
    """
    left, redundancy = residuals.values.copy(), residuals.redundancy.copy()
    whole, count = float(left @ left), int((redundancy > 1e-6).sum())
    most = min(MOST_BLUNDERS, max(residuals.df // 3, 1), residuals.df - 1)
    directions: list[Floats] = []
    suspects: list[tuple[tuple[int, ...], float, float]] = []
    found: list[Blunder] = []
    for k in range(1, most + 1):
        testable = redundancy > 1e-6
        gains = np.divide(left**2, redundancy, out=np.zeros(len(left)), where=testable)
        worst = int(gains.argmax())
        gain, df = float(gains[worst]), residuals.df - k
        # A gross blunder bends the fit beyond the linear, which would pass for small ones.
        if gain <= floor**2 or (suspects and gain < 1e-4 * suspects[0][2]):
            break
        column = residuals.project(np.eye(1, len(left), worst)[0])
        column = (column - sum(one * one[worst] for one in directions)) / math.sqrt(redundancy[worst])
        twins = np.flatnonzero(testable & (column**2 > 0.999 * redundancy)).tolist()
        suspects.append((tuple(dict.fromkeys([worst, *twins])), float(left[worst] / redundancy[worst]), gain))
        directions.append(column)
        left -= column * (left[worst] / math.sqrt(redundancy[worst]))
        redundancy -= column**2
        rest = float(left @ left)
        share = 2 if k == 1 else 2 * (most - 1)  # Half of the limit goes to a lone blunder.
        together = p_value(whole - rest, k, rest, df, floor) * math.comb(count, k) * share
        if together < limit and p_value(gain / leeway**2, 1, rest, df, floor) * count < limit:
            found = [Blunder(among, size, together) for among, size, _ in suspects]
    return found


def noisiest_group(squares: Floats, df: Floats, floor: float, times: float) -> tuple[int, float] | None:
    """The group whose scatter is surely over `times` that of the others, and the ratio of the two."""
    own, others = np.maximum(df, 1e-9), np.maximum(df.sum() - df, 1e-9)
    rest = np.maximum((squares.sum() - squares) / others, max(floor**2, 1e-300))
    chances = np.where((df >= 1) & (others >= 1), fdtrc(own, others, squares / own / rest / times**2), 1.0)
    worst = int(chances.argmin())
    if not chances[worst] * len(df) < FALSE_ALARM_RATE:
        return None
    return worst, math.sqrt(squares[worst] / own[worst] / rest[worst])


def last_place(values: Floats) -> float:
    """The unit of the last decimal that the values use, at most 1."""
    size = float(np.abs(values).max(initial=0))
    for decimals in range(13):
        scaled = values * 10.0**decimals
        if (np.abs(scaled - np.round(scaled)) <= 1e-14 * size * 10.0**decimals).all():
            return 10.0**-decimals
    return 0.0


def rounding_sd(values: Floats) -> float:
    """The scatter that rounding alone gives. Readings that repeat exactly are no better than this."""
    return max(last_place(values) / math.sqrt(12), 1e-12 * float(np.abs(values).max(initial=0)))
