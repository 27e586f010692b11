"""The accuracy of independent determinations of one grid: the seven steps of NOS 53.

Lengths are micrometres, and numbers in brackets are the report's equations.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..diagnostics.findings import FALSE_ALARM_RATE, Finding, p_value, rounding_sd
from ..diagnostics.likeness import GROSS_ERROR, odd_one_out
from ..errors import DesignError
from ..layout import MAX_COORDINATE, Floats, Grid, Label, checked_coordinates, natural_order
from ..wording import short_list
from .assumptions import KEPT, dissenters
from .estimated_weights import shortfall
from .rigid import best_fit
from .scatter import GridMean, difference_variances, grid_mean

_WIDEST_WEIGHTS = 1e6  # Beyond this ratio the mean is one set, and its differences say nothing.
_NO_VARIANCE = 1e-12  # Square micrometres: what is left of a variance of zero after rounding.


@dataclass(frozen=True)
class Accuracy:
    """The seven steps in numbers. Vectors have an element for each set."""

    difference_variances: Floats  # (step 3)
    own_variances: Floats  # Before the master's is added. NaN for two sets, which cannot be told apart.
    set_variances: Floats  # (23). An estimate can be negative.
    weighting: str  # Of the weighted mean: "estimated", "prior" or "equal".
    weights: Floats  # They add up to one.
    mean: GridMean  # The grand mean (step 2), with equal weights.
    mean_variance: float  # (step 5)
    weighted_mean: GridMean  # (step 6)
    weighted_mean_variance: float  # (step 7). It is too small if the weights were estimated (NOS53-E2).
    weighted_mean_variance_unbiased: float = math.nan


@dataclass(frozen=True)
class Combination:
    sets: list[Label]
    points: list[Label]
    xy: Floats  # By set and point.
    master_variances: Floats
    accuracy: Accuracy
    notices: list[str]
    # The assumptions that fail. Their rows count through `xy`, and their messages are among the notices.
    findings: tuple[Finding, ...] = ()


def combine_sets(
    sets: Mapping[Any, Grid],
    *,
    master_variances: Mapping[Any, float] | None = None,
    weights: Mapping[Any, float] | None = None,
) -> Combination:
    """Combine sets {name: {point: (x, y)}} of the same points, all in one origin and orientation.

    `master_variances` gives, for a set made by coordinate transfer, the variance of its master grid.
    `weights` are prior weights, one for every set, in proportion to the reciprocals of their variances.
    """
    names = list(sets)
    if len(names) < 2:
        raise DesignError(f"combining needs two sets or more; the sets are: {short_list(names) or 'none'}")
    points = natural_order(point for grid in sets.values() for point in grid)
    for name, grid in sets.items():
        if len(grid) < len(points):
            absent = short_list([point for point in points if point not in grid])
            raise DesignError(f"set {name} lacks point {absent}; every set needs every point")
    if len(points) < 2:
        raise DesignError("the sets need two points or more")
    xy = checked_coordinates([grid[point] for grid in sets.values() for point in points]).reshape(
        len(names), -1, 2
    )

    master = _by_set(master_variances or {}, sets, "master variance", 0.0)
    if (bad := np.flatnonzero(~((master >= 0) & (master <= MAX_COORDINATE**2)))).size:
        raise DesignError(f"the master variance of set {names[bad[0]]} cannot be {master[bad[0]]:g}")
    prior = _by_set(weights, sets, "weight", math.nan) if weights else None
    if prior is not None:
        if (bad := np.flatnonzero(~(np.isfinite(prior) & (prior > 0)))).size:
            raise DesignError(
                f"set {short_list([names[i] for i in bad])}: every set needs a weight above zero"
            )
        prior = prior / prior.max()
        if prior.min() < 1 / _WIDEST_WEIGHTS:
            raise DesignError(
                f"the weight of set {names[prior.argmin()]} is under a millionth of the largest"
            )
    _require_one_grid(names, points, xy)
    accuracy = seven_steps(xy, master, prior)
    findings = (*_blunders(names, points, xy), *_out_of_place(names, xy))
    # Such a fault spoils the estimates of the good sets too, which must not be blamed for it.
    notices = [finding.message for finding in findings] + _notices(names, accuracy, blame=not findings)
    return Combination(names, points, xy, master, accuracy, notices, findings)


def _by_set(values: Mapping[Any, float], sets: Mapping[Any, Grid], what: str, default: float) -> Floats:
    if unknown := [name for name in values if name not in sets]:
        raise DesignError(
            f"a {what} is given for {short_list(unknown)}, but the sets are {short_list(list(sets))}"
        )
    return np.array([values.get(name, default) for name in sets], dtype=np.float64)


def seven_steps(xy: Floats, master: Floats, prior: Floats | None = None) -> Accuracy:
    """Steps 2 to 7 for coordinates by set and point."""
    k, p, _ = xy.shape
    rows, (which, point) = xy.reshape(-1, 2), np.divmod(np.arange(k * p), p)
    equal = np.full(k, 1 / k)
    share = equal if prior is None else prior / prior.sum()
    mean = grid_mean(rows, point, equal[which])  # (17)
    first = mean if prior is None else grid_mean(rows, point, share[which])
    differences = difference_variances(rows - first.xy[point], which)  # (19) and (1)

    if k == 2:
        # Only the sum of the two variances shows. Shared out by the weights, it gives the report's rule
        # for equal weights: the mean's variance is the pooled variance of the differences.
        own = np.full(k, math.nan)
        assumed = share @ differences / share + master
    else:
        own = _solve_variances(differences, share)
        assumed = own + master  # (23)

    weighting, weights, final = "equal" if prior is None else "prior", share, first
    if prior is None and k > 2 and (assumed > _NO_VARIANCE).all():
        weighting, weights = "estimated", 1 / assumed / (1 / assumed).sum()
        final = grid_mean(rows, point, weights[which])
    stated = float(weights**2 @ assumed)  # (18b)
    # Equation 1 allows for a common origin, and so overstates the error of the coordinates as they stand.
    squares = (assumed - master) * (p - 1) / p
    unbiased = float(weights**2 @ squares)
    if weighting == "estimated":
        unbiased += shortfall(squares, master * (p - 1) / p, 2 * p)
        seen = float(final.pooled_sd[2]) ** 2
        final = replace(final, understated=max(unbiased / seen, 1.0) if seen > _NO_VARIANCE else 1.0)
    return Accuracy(
        difference_variances=differences,
        own_variances=own,
        set_variances=own + master,
        weighting=weighting,
        weights=weights,
        mean=mean,
        mean_variance=float(equal**2 @ assumed),  # (18c)
        weighted_mean=final,
        weighted_mean_variance=stated,
        weighted_mean_variance_unbiased=unbiased + float(weights**2 @ master),
    )


def _solve_variances(differences: Floats, share: Floats) -> Floats:
    """Solve F v = differences (22) without forming F: row i is (1 - 2 u_i) v_i + c, where c = sum(u^2 v).

    The report's closed form divides by 1 - 2 u, which is zero for a set with half of the weight. Only the
    heaviest set can have so much, so it is solved for together with c.
    """
    heavy = int(share.argmax())
    rest = np.arange(len(share)) != heavy
    diagonal = 1 - 2 * share
    pull = share[rest] ** 2 / diagonal[rest]
    variances = np.empty(len(share))
    variances[heavy] = (differences[heavy] * (1 + pull.sum()) - pull @ differences[rest]) / (
        share[rest].sum() ** 2 + diagonal[heavy] * pull.sum()
    )
    common = differences[heavy] - diagonal[heavy] * variances[heavy]
    variances[rest] = (differences[rest] - common) / diagonal[rest]
    return variances


def _notices(names: list[Label], accuracy: Accuracy, blame: bool) -> list[str]:
    notices = []
    if len(names) == 2:
        notices.append("two sets give the accuracy of their mean, but not of each set; that takes three")
    if blame and (negative := np.flatnonzero(accuracy.own_variances < -_NO_VARIANCE)).size:
        found = short_list(
            [f"{names[index]} ({accuracy.own_variances[index]:.5g} um^2)" for index in negative]
        )
        notices.append(
            f"the variance estimate is negative for set {found}, before any master variance is added: it is "
            "too small to be seen beside the others, or the sets are not independent"
        )
    if len(names) > 2 and accuracy.weighting == "equal":
        notices.append("a variance that is not above zero gives no weight, so the mean has equal weights")
    return notices


def _require_one_grid(names: list[Label], points: list[Label], xy: Floats) -> None:
    radius = np.median(np.hypot(*(xy[0] - np.median(xy[0], axis=0)).T))
    gross = np.abs(xy - xy[0]).max() > GROSS_ERROR * radius
    others = "the other sets" if len(names) > 2 else f"set {names[0]}"
    if gross and (odd := odd_one_out(list(xy), others, in_place=True)):
        what = "" if odd.point is None else f"point {points[odd.point]} of "
        row = odd.which * len(points) + (odd.point or 0)
        raise DesignError(f"{what}set {names[odd.which]} {odd.fault}", rows=(row,))


def _blunders(names: list[Label], points: list[Label], xy: Floats) -> Iterator[Finding]:
    k, p, _ = xy.shape
    which, point = np.divmod(np.arange(k * p), p)
    for row in dissenters(xy.reshape(-1, 2), which, point, rounding_sd(xy)):
        own, at = divmod(row, p)
        away = np.hypot(*(xy[own, at] - np.delete(xy[:, at], own, axis=0).mean(axis=0)))
        if k == 2:
            said = f"point {points[at]} differs by {away:.3f} um between sets {names[0]} and {names[1]}"
            yield Finding("blunder", f"{said}; {KEPT} in either", (at, p + at))
        else:
            said = f"point {points[at]} of set {names[own]} is {away:.3f} um from the other sets"
            yield Finding("blunder", f"{said}; {KEPT}, which spoils the mean and every variance", (row,))


def _out_of_place(names: list[Label], xy: Floats) -> Iterator[Finding]:
    """Differences that a shift or a turn would remove are no errors of the sets."""
    k, p, _ = xy.shape
    rows, which = xy.reshape(-1, 2), np.repeat(np.arange(k), p)
    mean = np.tile(xy.mean(axis=0), (k, 1))
    whole, left = (
        ((v - mean) ** 2).reshape(k, -1).sum(axis=1) for v in (rows, best_fit(rows, mean, which).moved)
    )
    worst = int((whole - left).argmax())
    floor = max(rounding_sd(xy), _NO_VARIANCE**0.5)
    if p > 2 and p_value(whole[worst] - left[worst], 3, left[worst], 2 * p - 3, floor) * k < FALSE_ALARM_RATE:
        said = (
            f"{1 - left.sum() / whole.sum():.0%} of the sets' squared differences is a shift or a turn"
            + f", most of all of set {names[worst]}" * (k > 2)
            + ", and counts as error; give all sets the same origin and orientation"
        )
        yield Finding("out-of-place", said)
