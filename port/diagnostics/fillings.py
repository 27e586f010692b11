"""The tests of what CUDS assumes of a section: it is straight, no row is a blunder, and the runs start alike.

They work on the slope of each step. Its error is that of the report, which accumulates, or else that of the
readings, which does not. The two weigh long and short steps differently, and a fault must show under both.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..layout import Flags, Floats, Indices
from .findings import ENOUGH_DF, FALSE_ALARM_RATE, GroupedModel, find_blunders, last_place, p_value

POWERS = (1, 2)  # Of a step's length, in its weight.
_MOST_CUTS = 80


@dataclass(frozen=True)
class Steps:
    """Those steps of all runs in which X rises. `end` counts a run's points in the section from 0."""

    run: Indices
    end: Indices
    low: Floats  # The readings at its two ends, as the user names them.
    high: Floats
    dx: Floats
    dy: Floats
    floor: float  # The scatter that rounding alone gives to dy.

    def only(self, kept: Flags) -> "Steps":
        columns = self.low[kept], self.high[kept], self.dx[kept], self.dy[kept]
        return Steps(self.run[kept], self.end[kept], *columns, self.floor)

    def weighed(self, power: int) -> tuple[GroupedModel, Floats, Floats, float]:
        """A slope for each run; what it leaves; the root of each weight; and the floor, weighed likewise."""
        root = self.dx ** (power / 2)
        model = GroupedModel(np.unique(self.run, return_inverse=True)[1], root[:, None])
        return (
            model,
            model.project(self.dy / self.dx * root),
            root,
            self.floor * float(np.median(root / self.dx)),
        )


def steps_of(runs: Sequence[Floats]) -> Steps:
    """Each run has a row of reading, X and Y for each point."""
    run = np.repeat(np.arange(len(runs)), [len(one) - 1 for one in runs])
    end = np.concatenate([np.arange(1, len(one)) for one in runs])
    low, high = np.vstack([one[:-1] for one in runs]), np.vstack([one[1:] for one in runs])
    _, dx, dy = (high - low).T
    slope = abs(dy.sum() / dx.sum()) if dx.sum() else 0.0
    floor = max(_rounding(dy, dx), slope * _rounding(dx, dy), 1e-10 * float(np.abs(high[:, 2]).max()))
    return Steps(run, end, low[:, 0], high[:, 0], dx, dy, floor).only(dx > 0)


def _rounding(steps: Floats, others: Floats) -> float:
    """What rounding adds to the steps, if they were read. Those that were set, such as 10 and 20, are exact.

    Fine decimals were read. So were steps that differ by a count, unless the other variable differs alike.
    """
    if not len(steps):
        return 0.0
    steps = np.round(steps, 6)
    count, (values, counts) = last_place(steps), np.unique(steps, return_counts=True)
    usual = values[counts.argmax()]
    if count < min(1, usual / 20):
        return count / math.sqrt(6)
    beside = (steps != usual) & (np.abs(steps - usual) < 1.5 * count)
    if not beside.any() or not (base := np.median(others[steps == usual])) or not usual:
        return 0.0
    follows = np.median((others[beside] / base - 1) / (steps[beside] / usual - 1))
    return count / math.sqrt(6) if follows < 0.5 else 0.0


class StepBlunder(NamedTuple):
    """A blunder in one step, or in the point between two. `size` is in the unit of Y."""

    steps: tuple[int, ...]
    size: float
    chance: float


def diagnose_section(steps: Steps) -> tuple[bool, list[StepBlunder]]:
    """Whether the section is curved, and its blunders. Each can mimic the other; the likelier wins."""
    if len(steps.dx) < 3:
        return False, []
    slips, bend = list(_slips(steps)), _chance_of_bend(steps)
    if not slips:
        return bend < FALSE_ALARM_RATE, []
    if bend <= min(slip.chance for slip in slips) or _form_a_stretch(steps, slips):
        return True, []
    rest = steps.only(~np.isin(np.arange(len(steps.dx)), [at for slip in slips for at in slip.steps]))
    return len(rest.dx) > 2 and _chance_of_bend(rest) < FALSE_ALARM_RATE, slips


def _form_a_stretch(steps: Steps, slips: list[StepBlunder]) -> bool:
    """Steps that err the same way side by side, or at one level in two runs, are the tank's own shape."""
    single = [(slip.steps[0], slip.size > 0) for slip in slips if len(slip.steps) == 1]
    return any(
        up == also and max(steps.low[[a, b]]) <= min(steps.high[[a, b]])
        for (a, up), (b, also) in combinations(single, 2)
    )


def _slips(steps: Steps) -> Iterator[StepBlunder]:
    runs, counts = np.unique(steps.run, return_counts=True)
    batches = [steps.run == run for run in runs] if counts.min() > ENOUGH_DF / 2 else [steps.run >= 0]
    for batch in batches:
        own, index = steps.only(batch), np.flatnonzero(batch)
        first, second = (_slips_by(own, power, FALSE_ALARM_RATE / 2 / len(batches)) for power in POWERS)
        for slip in first:
            if agreed := [other.chance for other in second if set(other.steps) & set(slip.steps)]:
                yield StepBlunder(
                    tuple(index[list(slip.steps)].tolist()), slip.size, max(slip.chance, *agreed)
                )


def _slips_by(steps: Steps, power: int, limit: float) -> list[StepBlunder]:
    model, left, root, floor = steps.weighed(power)
    unit = root / steps.dx  # What an error of 1 in dy becomes.
    joined = (np.diff(steps.run) == 0) & (np.diff(steps.end) == 1)
    found = {one.among[0]: one for one in find_blunders(model.residuals(left), floor, limit)}
    slips: list[StepBlunder] = []
    for at in sorted(found):
        size = found[at].size / float(unit[at])
        if slips and slips[-1].steps == (at - 1,) and joined[at - 1] and -2 < size / slips[-1].size < -0.5:
            slips[-1] = slips[-1]._replace(steps=(at - 1, at))
        else:
            slips.append(StepBlunder((at,), size, found[at].chance))
    if not joined.any():
        return slips

    # A wrong point takes from one step what it gives to the next, and so is one blunder and not two.
    pull, taken = -np.diff(unit * left), np.diff(unit * model.own[:, 0])
    weight = unit[:-1] ** 2 + unit[1:] ** 2 - taken**2
    at = int((pull**2 / weight * joined).argmax())
    gain = float(pull[at] ** 2 / weight[at])
    # Errors of the readings give this contrast half as much variance again as accumulating ones do.
    chance = p_value(gain / 1.5, 1, float(left @ left) - gain, model.df - 1, floor) * int(joined.sum())
    if chance < min([limit, *(slip.chance for slip in slips)]):
        others = [slip for slip in slips if not {at, at + 1} & set(slip.steps)]
        return [StepBlunder((at, at + 1), float(pull[at] / weight[at]), chance), *others]
    return slips


def _chance_of_bend(steps: Steps) -> float:
    """That a straight section shows such a trend in its slopes, or such a stretch with another slope."""
    middle = (steps.low + steps.high) / 2
    across = 2 * (middle - middle.min()) / (np.ptp(middle) or 1.0) - 1
    cuts = _cuts(steps)
    below = (middle < cuts[:, None]).astype(np.float64)
    stretches = np.triu(below.sum(axis=1) - below.sum(axis=1)[:, None] >= 2)
    chances = []
    for power in POWERS:
        model, left, root, floor = steps.weighed(power)
        whole = float(left @ left)
        trends = np.column_stack([model.project(root * across**degree) for degree in (1, 2, 3)])
        gains = np.cumsum((left @ np.linalg.qr(trends)[0]) ** 2).tolist()
        found = [p_value(gain, k, whole - gain, model.df - k, floor) for k, gain in enumerate(gains, 1)]

        pull, weight = below @ (root * left), np.zeros((len(cuts), len(cuts)))
        for run in np.unique(steps.run):
            upto = below @ (root**2 * (steps.run == run))
            inside = upto - upto[:, None]
            weight += inside * (1 - inside / upto[-1])
        usable = stretches & (weight > 1e-9 * (root @ root))
        if usable.any():
            gain = float(((pull - pull[:, None])[usable] ** 2 / weight[usable]).max())
            found.append(p_value(gain, 1, whole - gain, model.df - 1, floor) * int(usable.sum()))
        chances.append(4 * min(found))
    return max(chances)


def _cuts(steps: Steps) -> Floats:
    """The readings at which a section might end: those of the longest run, between two open ends."""
    inner = np.unique(steps.high[steps.run == np.bincount(steps.run).argmax()])[:-1]
    return np.concatenate([[-np.inf], inner[:: len(inner) // _MOST_CUTS + 1], [np.inf]])


def suggest_sections(steps: Steps, most: int, fewest_steps: int) -> tuple[list[tuple[float, float]], bool]:
    """The ends of the fewest sections that pass the tests, or else of the best `most`; and which it is."""
    cuts = _cuts(steps)
    cost = np.zeros((len(cuts), len(cuts)))
    for run in np.unique(steps.run):
        own = steps.only(steps.run == run)
        terms = np.column_stack([np.ones(len(own.dx)), own.dx, own.dy, own.dy**2 / own.dx])
        before, upto = (own.low < cuts[:, None]) @ terms, (own.high <= cuts[:, None]) @ terms
        count, dx, dy, squares = (upto - before[:, None]).transpose(2, 0, 1)
        cost += np.where(count >= fewest_steps, squares - dy**2 / np.where(dx > 0, dx, 1), np.inf)
    best: list[tuple[float, float]] = []
    for count in range(2, most + 1):
        # A step that straddles a corner belongs to neither side. Many pieces mean a curve, with no corner.
        for gap in (0, 1) if count <= 3 else (0,):
            ends = [(float(cuts[i]), float(cuts[j])) for i, j in _cheapest(cost, count, gap)]
            parts = (steps.only((steps.low >= low) & (steps.high <= high)) for low, high in ends)
            if ends and all(diagnose_section(part) == (False, []) for part in parts):
                return ends, True
            best = ends if ends and not gap else best
    return best, False


def _cheapest(cost: Floats, count: int, gap: int) -> list[tuple[int, int]]:
    """`count` pieces from the first cut to the last, each starting `gap` cuts after the one before."""
    total, starts = cost[0], []
    for _ in range(count - 1):
        through = np.concatenate([np.full(gap, np.inf), total[: len(total) - gap]])[:, None] + cost
        starts.append(through.argmin(axis=0))
        total = through.min(axis=0)
    if not np.isfinite(total[-1]):
        return []
    end, pieces = len(cost) - 1, []
    for start in reversed(starts):
        pieces.append((int(start[end]), end))
        end = int(start[end]) - gap
    return [(0, end), *reversed(pieces)]


def pooled_variance(steps: Steps) -> tuple[float, int]:
    """The pooled variance for a unit of X, and its degrees of freedom."""
    if not len(steps.dx):
        return 0.0, 0
    model, left, _, floor = steps.weighed(1)
    return max(float(left @ left) / max(model.df, 1), floor**2), model.df


def run_offsets(
    runs: Sequence[Floats], variance: float, df: int, limit: float
) -> tuple[float, Floats] | None:
    """The first X that all runs reach, and the Y of each there, if they are further apart than errors go.

    The report has the errors accumulate from a reading of zero, and never over less than a step.
    """
    x = max(float(one[0, 1]) for one in runs)
    if len(runs) < 2 or x > min(one[-1, 1] for one in runs):
        return None
    y = np.array([np.interp(x, one[:, 1], one[:, 2]) for one in runs])
    length = max(abs(x), *(float(np.diff(one[:, 1]).mean()) for one in runs))
    explained = float(((y - y.mean()) ** 2).sum()) / length if length else 0.0
    return (x, y) if p_value(explained, len(runs) - 1, variance * df, df) < limit else None
