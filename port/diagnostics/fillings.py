"""The tests of what CUDS assumes of a section: it is straight, no row is a blunder, and the runs start alike.

The tests work on the slope of each step. A step's error is either the report's, which accumulates, or that of
the readings, which does not. The two weight long and short steps differently, and a fault must show under
both.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..layout import Flags, Floats, Indices
from .findings import ENOUGH_DF, FALSE_ALARM_RATE, GroupedModel, find_blunders, last_place, p_value

# The power of a step's length in its weight, for each of the two kinds of error.
ACCUMULATING_ERRORS = 1
READING_ERRORS = 2
_TREND_DEGREES = (1, 2, 3)
_MOST_CUTS = 80  # The most readings that are tried as the end of a section.
_MOST_CORNERED_SECTIONS = 3  # A tank that needs more sections is curved, and has no sharp corners.


class SlopeFit(NamedTuple):
    """A weighted fit of one slope to the steps of each run."""

    model: GroupedModel
    residuals: Floats  # Weighted, one for each step.
    root_weights: Floats
    floor: float  # The scatter that rounding alone gives to the weighted residuals.

    @property
    def sum_of_squares(self) -> float:
        """The sum of the squared weighted residuals."""
        return float(self.residuals @ self.residuals)

    def p_of_gain(self, gain: float, parameters: int = 1) -> float:
        """Return the chance that so many more parameters lower the sum of squares by `gain` in clean data."""
        return p_value(gain, parameters, self.sum_of_squares - gain, self.model.df - parameters, self.floor)


@dataclass(frozen=True)
class Steps:
    """The steps of all runs of a section in which X rises. Each array has an element for each step."""

    run: Indices
    end: Indices  # The step's last point, counted from 0 among its run's points in the section.
    low: Floats  # The readings at the step's two ends, negated if they fall as the tank fills.
    high: Floats
    dx: Floats
    dy: Floats
    floor: float  # The scatter that rounding alone gives to dy.

    def only(self, kept: Flags) -> "Steps":
        """Return the steps for which `kept` is true."""
        return Steps(
            self.run[kept],
            self.end[kept],
            self.low[kept],
            self.high[kept],
            self.dx[kept],
            self.dy[kept],
            self.floor,
        )

    def fit_slopes(self, power: int) -> SlopeFit:
        """Fit a slope to each run, weighting each step by this power of its length."""
        root_weights = self.dx ** (power / 2)
        run_index = np.unique(self.run, return_inverse=True)[1]
        model = GroupedModel(run_index, root_weights[:, None])
        residuals = model.project(self.dy / self.dx * root_weights)
        floor = self.floor * float(np.median(root_weights / self.dx))
        return SlopeFit(model, residuals, root_weights, floor)


def steps_of(runs: Sequence[Floats]) -> Steps:
    """Return the rising steps of a section. Each run has a row of reading, X and Y for each point."""
    run = np.repeat(np.arange(len(runs)), [len(points) - 1 for points in runs])
    end = np.concatenate([np.arange(1, len(points)) for points in runs])
    starts = np.vstack([points[:-1] for points in runs])
    ends = np.vstack([points[1:] for points in runs])
    _, dx, dy = (ends - starts).T
    slope = abs(dy.sum() / dx.sum()) if dx.sum() else 0.0
    arithmetic_noise = 1e-10 * float(np.abs(ends[:, 2]).max())
    floor = max(_step_rounding_sd(dy, dx), slope * _step_rounding_sd(dx, dy), arithmetic_noise)
    return Steps(run, end, starts[:, 0], ends[:, 0], dx, dy, floor).only(dx > 0)


def _step_rounding_sd(steps: Floats, other_steps: Floats) -> float:
    """Return the scatter that rounding adds to the steps of one variable, or 0 if they are exact.

    Steps that were set, such as 10 and 20, are exact. Steps with fine decimals were read, and so rounded. So
    were steps that differ by one count, unless `other_steps`, those of the other variable, differ alike.
    """
    if not len(steps):
        return 0.0
    steps = np.round(steps, 6)
    resolution = last_place(steps)
    sd_if_rounded = resolution / math.sqrt(6)  # Of a difference of two rounded readings.
    values, counts = np.unique(steps, return_counts=True)
    usual = values[counts.argmax()]
    has_fine_decimals = resolution < min(1, usual / 20)
    if has_fine_decimals:
        return sd_if_rounded

    one_count_off = (steps != usual) & (np.abs(steps - usual) < 1.5 * resolution)
    usual_other = np.median(other_steps[steps == usual])
    if not (one_count_off.any() and usual and usual_other):
        return 0.0
    # The other variable's relative change over this one's: about 1 if the odd steps are real, 0 if rounded.
    response = np.median((other_steps[one_count_off] / usual_other - 1) / (steps[one_count_off] / usual - 1))
    return sd_if_rounded if response < 0.5 else 0.0


class StepBlunder(NamedTuple):
    """A blunder in one step, or in the point between two. `size` is in the unit of Y."""

    steps: tuple[int, ...]
    size: float
    p_value: float


def diagnose_section(steps: Steps, limit: float = FALSE_ALARM_RATE) -> tuple[bool, list[StepBlunder]]:
    """Return whether the section is curved, and its blunders. Each can mimic the other; the likelier wins.

    `limit` is the p-value below which either counts.
    """
    if len(steps.dx) < 3:
        return False, []
    blunders = list(_step_blunders(steps, limit))
    p_of_bend = _p_of_bend(steps)
    if not blunders:
        return p_of_bend < limit, []
    if p_of_bend <= min(blunder.p_value for blunder in blunders) or _are_the_tanks_shape(steps, blunders):
        return True, []
    wrong = [step for blunder in blunders for step in blunder.steps]
    rest = steps.only(~np.isin(np.arange(len(steps.dx)), wrong))
    return len(rest.dx) > 2 and _p_of_bend(rest) < limit, blunders


def _are_the_tanks_shape(steps: Steps, blunders: list[StepBlunder]) -> bool:
    """Return whether two steps err the same way side by side, or at one level in two runs."""
    in_one_step = [blunder for blunder in blunders if len(blunder.steps) == 1]
    for first, second in combinations(in_one_step, 2):
        pair = [first.steps[0], second.steps[0]]
        same_sign = (first.size > 0) == (second.size > 0)
        if same_sign and max(steps.low[pair]) <= min(steps.high[pair]):
            return True
    return False


def _step_blunders(steps: Steps, limit: float) -> Iterator[StepBlunder]:
    """Yield the blunders that show under both kinds of error. Runs that are long enough are tested apart."""
    runs, step_counts = np.unique(steps.run, return_counts=True)
    if step_counts.min() > ENOUGH_DF / 2:
        batches = [steps.run == run for run in runs]
    else:
        batches = [np.ones(len(steps.run), dtype=bool)]
    limit /= 2 * len(batches)
    for in_batch in batches:
        batch = steps.only(in_batch)
        index_in_section = np.flatnonzero(in_batch)
        under_reading_errors = _blunders_with_weights(batch, READING_ERRORS, limit)
        for blunder in _blunders_with_weights(batch, ACCUMULATING_ERRORS, limit):
            confirming = [
                other.p_value for other in under_reading_errors if set(other.steps) & set(blunder.steps)
            ]
            if confirming:
                wrong_steps = tuple(index_in_section[list(blunder.steps)].tolist())
                yield StepBlunder(wrong_steps, blunder.size, max(blunder.p_value, *confirming))


def _blunders_with_weights(steps: Steps, power: int, limit: float) -> list[StepBlunder]:
    """Return the blunders with a p-value below `limit`, when a step's weight is this power of its length."""
    fit = steps.fit_slopes(power)
    per_unit_dy = fit.root_weights / steps.dx  # What an error of 1 in dy adds to a weighted residual.
    joins_next = (np.diff(steps.run) == 0) & (np.diff(steps.end) == 1)
    outliers = find_blunders(fit.model.residuals(fit.residuals), fit.floor, limit)
    by_step = {outlier.candidates[0]: outlier for outlier in outliers}

    blunders: list[StepBlunder] = []
    for step in sorted(by_step):
        size = by_step[step].size / float(per_unit_dy[step])
        follows_blunder = bool(blunders) and blunders[-1].steps == (step - 1,) and joins_next[step - 1]
        if follows_blunder and -2 < size / blunders[-1].size < -0.5:
            # The two errors roughly cancel, so the point between the steps is what is wrong.
            blunders[-1] = blunders[-1]._replace(steps=(step - 1, step))
        else:
            blunders.append(StepBlunder((step,), size, by_step[step].p_value))
    if not joins_next.any():
        return blunders

    wrong_point = _likeliest_wrong_point(fit, per_unit_dy, joins_next)
    if wrong_point.p_value < min([limit, *(blunder.p_value for blunder in blunders)]):
        elsewhere = [blunder for blunder in blunders if not set(wrong_point.steps) & set(blunder.steps)]
        return [wrong_point, *elsewhere]
    return blunders


def _likeliest_wrong_point(fit: SlopeFit, per_unit_dy: Floats, joins_next: Flags) -> StepBlunder:
    """Return the point between two steps whose error would explain most of the residuals.

    A wrong point takes from one step what it gives to the next, and so is one blunder and not two.
    `per_unit_dy` turns dy into a weighted residual, and `joins_next` marks the steps that touch the next.
    """
    contrasts = -np.diff(per_unit_dy * fit.residuals)
    absorbed_by_slope = np.diff(per_unit_dy * fit.model.per_group[:, 0])
    variances = per_unit_dy[:-1] ** 2 + per_unit_dy[1:] ** 2 - absorbed_by_slope**2
    step = int((contrasts**2 / variances * joins_next).argmax())
    gain = float(contrasts[step] ** 2 / variances[step])
    # Errors of the readings give this contrast half as much variance again as accumulating ones do.
    p_of_point = p_value(gain / 1.5, 1, fit.sum_of_squares - gain, fit.model.df - 1, fit.floor)
    size = float(contrasts[step] / variances[step])
    return StepBlunder((step, step + 1), size, p_of_point * int(joins_next.sum()))


def _p_of_bend(steps: Steps) -> float:
    """Return the chance that a straight section shows such a trend in its slopes, or such an odd stretch."""
    test_count = len(_TREND_DEGREES) + 1
    p_values = []
    for power in (ACCUMULATING_ERRORS, READING_ERRORS):
        fit = steps.fit_slopes(power)
        p_values.append(test_count * min(*_p_of_trends(steps, fit), _p_of_odd_stretch(steps, fit)))
    return max(p_values)


def _p_of_trends(steps: Steps, fit: SlopeFit) -> list[float]:
    """Return the p-values of a linear, a quadratic and a cubic trend of the slope with the reading."""
    middles = (steps.low + steps.high) / 2
    positions = 2 * (middles - middles.min()) / (np.ptp(middles) or 1.0) - 1  # From -1 to 1.
    trends = np.column_stack(
        [fit.model.project(fit.root_weights * positions**degree) for degree in _TREND_DEGREES]
    )
    orthonormal_trends = np.linalg.qr(trends)[0]
    gains = np.cumsum((fit.residuals @ orthonormal_trends) ** 2).tolist()
    return [fit.p_of_gain(gain, degree) for degree, gain in enumerate(gains, 1)]


def _p_of_odd_stretch(steps: Steps, fit: SlopeFit) -> float:
    """Return the p-value of the stretch whose slope differs most from the rest, or else infinity.

    A stretch lies between two cuts, and the matrices here have an element for each pair of cuts.
    """
    cuts = _possible_cuts(steps)
    below_cut = ((steps.low + steps.high) / 2 < cuts[:, None]).astype(np.float64)
    has_two_steps = np.triu(_between_cuts(below_cut.sum(axis=1)) >= 2)
    contrasts = _between_cuts(below_cut @ (fit.root_weights * fit.residuals))
    variances = np.zeros((len(cuts), len(cuts)))
    for run in np.unique(steps.run):
        weight_below = below_cut @ (fit.root_weights**2 * (steps.run == run))
        weight_inside = _between_cuts(weight_below)
        variances += weight_inside * (1 - weight_inside / weight_below[-1])
    testable = has_two_steps & (variances > 1e-9 * (fit.root_weights @ fit.root_weights))
    if not testable.any():
        return math.inf
    gain = float((contrasts[testable] ** 2 / variances[testable]).max())
    return fit.p_of_gain(gain) * int(testable.sum())


def _between_cuts(totals_below: Floats) -> Floats:
    """Return the matrix of totals between cut i and cut j, given the total below each cut."""
    return totals_below - totals_below[:, None]


def _possible_cuts(steps: Steps) -> Floats:
    """Return the readings at which a section might end: those of the longest run, between two open ends."""
    longest_run = np.bincount(steps.run).argmax()
    inner = np.unique(steps.high[steps.run == longest_run])[:-1]
    stride = len(inner) // _MOST_CUTS + 1
    return np.concatenate([[-np.inf], inner[::stride], [np.inf]])


def suggest_sections(steps: Steps, most: int, fewest_steps: int) -> tuple[list[tuple[float, float]], bool]:
    """Return the ends of the fewest sections that pass the tests, and True.

    If even `most` sections fail, return the ends of those that fit best, and False. Each section has at
    least `fewest_steps` steps of every run.
    """
    cuts = _possible_cuts(steps)
    costs = _section_costs(steps, cuts, fewest_steps)
    best: list[tuple[float, float]] = []
    for count in range(2, most + 1):
        # A step that straddles a corner belongs to neither side, so a gap between the sections is tried too.
        gaps = (0, 1) if count <= _MOST_CORNERED_SECTIONS else (0,)
        for gap in gaps:
            ends = [(float(cuts[i]), float(cuts[j])) for i, j in _cheapest_partition(costs, count, gap)]
            if not ends:
                continue
            if all(_passes_tests(steps, low, high) for low, high in ends):
                return ends, True
            if gap == 0:
                best = ends
    return best, False


def _passes_tests(steps: Steps, low: float, high: float) -> bool:
    """Return whether the steps between two readings are straight and free of blunders."""
    is_curved, blunders = diagnose_section(steps.only((steps.low >= low) & (steps.high <= high)))
    return not is_curved and not blunders


def _section_costs(steps: Steps, cuts: Floats, fewest_steps: int) -> Floats:
    """Return the residual sum of squares of a section from cut i to cut j; infinite if it is too short."""
    costs = np.zeros((len(cuts), len(cuts)))
    for run in np.unique(steps.run):
        run_steps = steps.only(steps.run == run)
        terms = np.column_stack(
            [np.ones(len(run_steps.dx)), run_steps.dx, run_steps.dy, run_steps.dy**2 / run_steps.dx]
        )
        started_before = (run_steps.low < cuts[:, None]) @ terms
        ended_by = (run_steps.high <= cuts[:, None]) @ terms
        count, dx, dy, squares = (ended_by - started_before[:, None]).transpose(2, 0, 1)
        costs += np.where(count >= fewest_steps, squares - dy**2 / np.where(dx > 0, dx, 1), np.inf)
    return costs


def _cheapest_partition(costs: Floats, count: int, gap: int) -> list[tuple[int, int]]:
    """Return the first and last cut of each of `count` sections, chosen for the least total cost.

    The sections span all the cuts, and each starts `gap` cuts after the one before it ends. The list is
    empty if there is no such partition. The method is dynamic programming, one section at a time.
    """
    total_up_to = costs[0]  # The least cost of the sections so far, for each cut at which they may end.
    best_starts = []
    for _ in range(count - 1):
        total_before = np.concatenate([np.full(gap, np.inf), total_up_to[: len(total_up_to) - gap]])
        totals = total_before[:, None] + costs
        best_starts.append(totals.argmin(axis=0))
        total_up_to = totals.min(axis=0)
    if not np.isfinite(total_up_to[-1]):
        return []

    end = len(costs) - 1
    later_sections = []
    for start_for_end in reversed(best_starts):
        start = int(start_for_end[end])
        later_sections.append((start, end))
        end = start - gap
    return [(0, end), *reversed(later_sections)]


def pooled_variance(steps: Steps) -> tuple[float, int]:
    """Return the variance for a unit of X, pooled over the runs, and its degrees of freedom."""
    if not len(steps.dx):
        return 0.0, 0
    fit = steps.fit_slopes(ACCUMULATING_ERRORS)
    return max(fit.sum_of_squares / max(fit.model.df, 1), fit.floor**2), fit.model.df


def run_offsets(
    runs: Sequence[Floats], variance: float, df: int, limit: float
) -> tuple[float, Floats] | None:
    """Return the highest X at which a run starts and each run's Y there, if those differ more than errors do.

    A run that ends below that X is extended to it. Each run has a row of reading, X and Y for each point.
    `variance` and `df` are from `pooled_variance`, and `limit` is the p-value below which the runs differ.
    """
    x = max(float(points[0, 1]) for points in runs)
    first_x, first_y = np.array([points[0, 1:] for points in runs]).T
    last_x, last_y = np.array([points[-1, 1:] for points in runs]).T
    if len(runs) < 2 or not (last_x > first_x).all():
        return None
    gaps = np.maximum(x - last_x, 0)
    y = np.array([np.interp(x, points[:, 1], points[:, 2]) for points in runs])
    y += gaps * (last_y - first_y) / (last_x - first_x)
    # The variance of a run's Y is `variance` times the length of X over which its errors have accumulated.
    # The report counts that length from a reading of zero. It is taken here to be at least one step.
    length = max(abs(x), *(float(np.diff(points[:, 1]).mean()) for points in runs))
    length += float((gaps**2 / (last_x - first_x)).max())  # The error of an extended run's slope adds this.
    explained = float(((y - y.mean()) ** 2).sum()) / length
    if p_value(explained, len(runs) - 1, variance * df, df) < limit:
        return x, y
    return None
