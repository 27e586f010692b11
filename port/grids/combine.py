"""The accuracy of independent determinations of one grid: the seven steps of NOS 53.

Lengths are micrometres, and numbers in brackets are the report's equations.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..diagnostics.copies import COPY_ADVICE, cannot_repeat_by_chance, find_copies
from ..diagnostics.findings import FALSE_ALARM_RATE, Finding, GroupedModel, p_value, rounding_sd
from ..diagnostics.kinds import WarningKind
from ..diagnostics.likeness import GROSS_ERROR, odd_one_out
from ..display import DisplayedAsText, summary_text
from ..errors import DesignError
from ..layout import MAX_COORDINATE, Floats, Grid, Label, checked_coordinates, natural_order
from ..wording import short_list
from .assumptions import KEPT, disagreeing_rows
from .design_columns import placement_columns
from .estimated_weights import shortfall
from .rigid import best_fit
from .scatter import GridMean, difference_variances, grid_mean

_WIDEST_WEIGHTS = 1e6  # Beyond this ratio the mean is one set, and its differences say nothing.
_NO_VARIANCE = 1e-12  # Square micrometres: what is left of a variance of zero after rounding.


@dataclass(frozen=True)
class Accuracy:
    """The seven steps in numbers. Vectors have an element for each set."""

    difference_variances: Floats  # (step 3)
    own_variances: Floats  # Before the master's is added. NaN for two sets, which cannot be separated.
    set_variances: Floats  # (23). An estimate can be negative.
    weighting: str  # Of the weighted mean: "estimated", "prior" or "equal".
    weights: Floats  # They add up to one.
    mean: GridMean  # The grand mean (step 2), with equal weights.
    mean_variance: float  # (step 5)
    weighted_mean: GridMean  # (step 6)
    weighted_mean_variance: float  # (step 7). It is too small if the weights were estimated (NOS53-E2).
    weighted_mean_variance_unbiased: float = math.nan


@dataclass(frozen=True)
class Combination(DisplayedAsText):
    """Independent sets of one grid's coordinates, and the accuracy of each and of their mean."""

    sets: list[Label]
    points: list[Label]
    xy: Floats  # By set and point.
    master_variances: Floats
    accuracy: Accuracy
    notices: list[str]
    # The assumptions that fail. Their rows count through `xy`, and their messages are among the notices.
    findings: tuple[Finding, ...] = ()

    def _displayed_text(self) -> str:
        """Return the main results and the warnings, for IPython and notebooks."""
        variance = self.accuracy.weighted_mean_variance_unbiased
        lines = [
            f"Combination of the sets {short_list(self.sets)} (.sets).",
            f"Their weights are {short_list([f'{weight:.3f}' for weight in self.accuracy.weights])} "
            "(.accuracy.weights).",
            f"Their mean has {len(self.points)} points (.points), "
            "with coordinates in um (.accuracy.weighted_mean.xy).",
            f"Variance of the mean: {variance:.4g} um^2 (.accuracy.weighted_mean_variance_unbiased).",
        ]
        return summary_text(lines, self.findings, self.notices)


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
    findings = (*_copied_set(names, xy), *_blunders(names, points, xy), *_out_of_place(names, xy))
    notices = [finding.message for finding in findings]
    if len(names) == 2:
        notices.append("two sets give the accuracy of their mean, but not of each set; that takes three")
    # A finding's fault spoils the estimates of the good sets too, which must not be blamed for it.
    if not findings:
        notices += _significantly_negative(names, xy, accuracy.own_variances)
    return Combination(names, points, xy, master, accuracy, notices, findings)


def _by_set(values: Mapping[Any, float], sets: Mapping[Any, Grid], what: str, default: float) -> Floats:
    """Return a value for each set, in order. `what` names the values in an error."""
    if unknown := [name for name in values if name not in sets]:
        raise DesignError(
            f"a {what} is given for {short_list(unknown)}, but the sets are {short_list(list(sets))}"
        )
    return np.array([values.get(name, default) for name in sets], dtype=np.float64)


def seven_steps(xy: Floats, master: Floats, prior: Floats | None = None) -> Accuracy:
    """Carry out steps 2 to 7 for coordinates by set and point.

    `master` has each set's master variance, and `prior` its prior weight.
    """
    k, p, _ = xy.shape
    rows = xy.reshape(-1, 2)
    set_index, point = np.divmod(np.arange(k * p), p)
    equal = np.full(k, 1 / k)
    share = equal if prior is None else prior / prior.sum()
    mean = grid_mean(rows, point, equal[set_index])  # (17)
    first_mean = mean if prior is None else grid_mean(rows, point, share[set_index])
    differences = difference_variances(rows - first_mean.xy[point], set_index)  # (19) and (1)

    if k == 2:
        # Only the sum of the two variances shows. Shared out by the weights, it gives the report's rule
        # for equal weights: the mean's variance is the pooled variance of the differences.
        own_variances = np.full(k, math.nan)
        assumed = share @ differences / share + master
    else:
        own_variances = _solve_variances(differences, share)
        assumed = own_variances + master  # (23)

    weighting = "equal" if prior is None else "prior"
    weights = share
    final_mean = first_mean
    if prior is None and k > 2 and (assumed > _NO_VARIANCE).all():
        weighting, weights = "estimated", 1 / assumed / (1 / assumed).sum()
        final_mean = grid_mean(rows, point, weights[set_index])
    stated = float(weights**2 @ assumed)  # (18b)
    # Equation 1 allows for a common origin, and so overstates the error of the coordinates as they stand.
    squares = (assumed - master) * (p - 1) / p
    unbiased = float(weights**2 @ squares)
    if weighting == "estimated":
        unbiased += shortfall(squares, master * (p - 1) / p, 2 * p)
        observed_variance = float(final_mean.pooled_sd[2]) ** 2
        final_mean = replace(
            final_mean,
            understated=max(unbiased / observed_variance, 1.0) if observed_variance > _NO_VARIANCE else 1.0,
        )
    return Accuracy(
        difference_variances=differences,
        own_variances=own_variances,
        set_variances=own_variances + master,
        weighting=weighting,
        weights=weights,
        mean=mean,
        mean_variance=float(equal**2 @ assumed),  # (18c)
        weighted_mean=final_mean,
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
    coupling = share[rest] ** 2 / diagonal[rest]
    variances = np.empty(len(share))
    variances[heavy] = (differences[heavy] * (1 + coupling.sum()) - coupling @ differences[rest]) / (
        share[rest].sum() ** 2 + diagonal[heavy] * coupling.sum()
    )
    common = differences[heavy] - diagonal[heavy] * variances[heavy]
    variances[rest] = (differences[rest] - common) / diagonal[rest]
    return variances


def _significantly_negative(names: list[Label], xy: Floats, own_variances: Floats) -> Iterator[str]:
    """Yield a notice for each set whose estimated variance is further below zero than chance explains.

    Any two other sets differ from it by its own errors and by theirs. If the sets are independent, those two
    differences cannot correlate negatively. Shifts and turns are removed first, since they are few and can
    be large, as when the sets share an origin on one point.
    """
    k = len(names)
    placement = GroupedModel.ungrouped(placement_columns(xy[0]))
    limit = FALSE_ALARM_RATE / max(k * math.comb(k - 1, 2), 1)  # Shared among all sets and pairs of others.
    for index in np.flatnonzero(own_variances < -_NO_VARIANCE).tolist():
        others = [other for other in range(k) if other != index]
        differences = np.array([placement.project((xy[other] - xy[index]).ravel()) for other in others])
        products = differences @ differences.T
        squares = np.maximum(products.diagonal(), _NO_VARIANCE)
        correlations = products / np.sqrt(np.outer(squares, squares))
        first, second = divmod(int(correlations.argmin()), k - 1)
        explained = min(correlations[first, second], 0) ** 2 * squares[second]
        floor = max(rounding_sd(xy), _NO_VARIANCE**0.5)
        if p_value(explained, 1, squares[second] - explained, placement.df - 1, floor) < limit:
            yield (
                f"the variance estimate is negative for set {names[index]} ({own_variances[index]:.5g} um^2, "
                f"before any master variance is added), by more than chance explains: sets "
                f"{names[others[first]]} and {names[others[second]]} differ from it in opposite directions. "
                "Check that the sets are independent, and that none is a mean of others"
            )


def _require_one_grid(names: list[Label], points: list[Label], xy: Floats) -> None:
    """Raise DesignError if one set is grossly unlike the others, and say how."""
    radius = np.median(np.hypot(*(xy[0] - np.median(xy[0], axis=0)).T))
    if np.abs(xy - xy[0]).max() <= GROSS_ERROR * radius:
        return
    odd = odd_one_out(list(xy), in_place=True)
    if odd is None:
        return
    subject = f"set {names[odd.set_index]}"
    row = odd.set_index * len(points)
    if odd.point is not None:
        subject = f"point {points[odd.point]} of {subject}"
        row += odd.point
    others = "the other sets" if len(names) > 2 else f"set {names[0]}"
    raise DesignError(f"{subject} {odd.describe(others)}", rows=(row,))


def _copied_set(names: list[Label], xy: Floats) -> Iterator[Finding]:
    """Yield a finding if a set repeats another exactly."""
    k, p, _ = xy.shape
    set_of_row, point_of_row = np.divmod(np.arange(k * p), p)
    copy = next(find_copies(np.column_stack([point_of_row, xy.reshape(-1, 2)]), set_of_row), None)
    if copy is None:
        return
    scatter = float((xy - xy[copy.original]).std(axis=(1, 2)).max())
    if not scatter or cannot_repeat_by_chance(scatter, rounding_sd(xy), 2 * p - 3):
        original = names[copy.original]
        message = f"set {names[copy.group]} has exactly the coordinates of set {original}; {COPY_ADVICE}"
        yield Finding(WarningKind.COPIED, message, (copy.group * p,))


def _blunders(names: list[Label], points: list[Label], xy: Floats) -> Iterator[Finding]:
    """Yield a finding for each point at which one set disagrees with the others."""
    k, p, _ = xy.shape
    set_of_row, point_of_row = np.divmod(np.arange(k * p), p)
    for row in disagreeing_rows(xy.reshape(-1, 2), set_of_row, point_of_row, rounding_sd(xy)):
        set_index, point = divmod(row, p)
        mean_of_others = np.delete(xy[:, point], set_index, axis=0).mean(axis=0)
        distance = np.hypot(*(xy[set_index, point] - mean_of_others))
        if k == 2:
            fault = (
                f"point {points[point]} differs by {distance:.3f} um between sets {names[0]} and {names[1]}"
            )
            yield Finding(WarningKind.BLUNDER, f"{fault}; {KEPT} in either", (point, p + point))
        else:
            fault = (
                f"point {points[point]} of set {names[set_index]} is {distance:.3f} um from the other sets"
            )
            message = f"{fault}; {KEPT}, which spoils the mean and every variance"
            yield Finding(WarningKind.BLUNDER, message, (row,))


def _share_origin_and_axis(xy: Floats) -> bool:
    """Return whether all sets have their origin on one point and an axis through another, as a plate's do.

    The errors of those two points then shift and turn each set, and that is part of its real error.
    """
    is_shared = (xy == xy[0]).all(axis=0)  # By point and axis.
    for origin in np.flatnonzero(is_shared.all(axis=1)):
        dx, dy = np.abs(xy[0] - xy[0, origin]).T
        # A turn about the origin would change y of a point that lies along x, and x of one along y.
        if (is_shared[dx > dy, 1]).any() or (is_shared[dy > dx, 0]).any():
            return True
    return False


def _out_of_place(names: list[Label], xy: Floats) -> Iterator[Finding]:
    """Yield a finding if a shift or a turn explains much of the differences between the sets."""
    k, p, _ = xy.shape
    if p <= 2 or _share_origin_and_axis(xy):
        return
    rows = xy.reshape(-1, 2)
    mean = np.tile(xy.mean(axis=0), (k, 1))
    fitted = best_fit(rows, mean, np.repeat(np.arange(k), p)).moved
    squares_before = ((rows - mean) ** 2).reshape(k, -1).sum(axis=1)
    squares_after = ((fitted - mean) ** 2).reshape(k, -1).sum(axis=1)
    explained = squares_before - squares_after
    worst = int(explained.argmax())
    floor = max(rounding_sd(xy), _NO_VARIANCE**0.5)
    if p_value(explained[worst], 3, squares_after[worst], 2 * p - 3, floor) * k < FALSE_ALARM_RATE:
        share = 1 - squares_after.sum() / squares_before.sum()
        message = f"{share:.0%} of the sets' squared differences is a shift or a turn"
        if k > 2:
            message += f", most of all of set {names[worst]}"
        message += ", and counts as error; give all sets the same origin and orientation"
        yield Finding(WarningKind.OUT_OF_PLACE, message)
