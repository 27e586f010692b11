"""Whether CALIB can solve one case."""

from collections.abc import Sequence
from itertools import groupby

from ..reading.layout import Card
from .deck import Case, Job, Pointing

MOST_POINTINGS = 300
FEWEST_POINTS = 10  # The polynomials have 9 coefficients, and their variance needs one point more.
Place = tuple[float, float]


def check_case(job: Job, case: Case, cards: Sequence[Card], after: Card | None) -> list[str]:
    """Raises InputError, or gives notices. `after` is the first card of the next case."""
    stored = _stored(case, cards, after)
    name = f"case {case.order} (number {case.number})"
    if len(stored) > MOST_POINTINGS:
        raise stored[MOST_POINTINGS][1].error(
            "point",
            f"{name} has {len(stored)} pointings, and CALIB takes {MOST_POINTINGS}; "
            "`fanfold run comparator` has no such limit",
        )
    grid = {at.point: (at.x, at.y) for at in job.grid_points}
    measured: dict[int, Place] = {}
    previous = 0
    for pointing, card in stored:
        if pointing.point not in grid:
            raise card.error("point", f"the grid cards have no point {pointing.point}")
        if job.grouped and pointing.point in measured and pointing.point != previous:
            raise card.error(
                "point",
                f"point {pointing.point} comes again, but header column 2 says they are grouped",
            )
        measured[pointing.point], previous = (pointing.x, pointing.y), pointing.point
    notices = []
    at_origin = {point for point in measured if _mean_is_zero(point, stored)}
    if at_origin:
        notices.append(
            f"{cards[0].place()}: in {name}, point {min(at_origin)} is at (0, 0), which CALIB takes for "
            "missing unless corrected (CALIB-E6)"
        )
    points = [point for point in measured if point not in at_origin]
    if len(points) < FEWEST_POINTS:
        raise cards[0].error(
            "case",
            f"{name} has too few points to solve: {len(points)}, where the polynomials need {FEWEST_POINTS}",
        )
    hand = _hand([grid[point] for point in points], [measured[point] for point in points])
    if not hand:
        raise cards[0].error("case", f"{name} cannot be solved: its points, or the grid's, lie on one line")
    if (hand < 0) != job.left_handed:
        notices.append(
            f"{cards[0].place()}: {name} is a mirror image of the grid as the header has it; unless the "
            f"plate was turned over (--updown), column 1 should be {int(hand < 0)}"
        )
    return notices


def _stored(case: Case, cards: Sequence[Card], after: Card | None) -> list[tuple[Pointing, Card]]:
    """The pointings that CALIB stores: plain ones, and one for each set of four legs."""
    stored = []
    legs: list[int] = []
    runs = [
        list(run)
        for _, run in groupby(zip(case.pointings, cards, strict=True), lambda p: (p[0].point, p[0].leg))
    ]
    for run, following in zip(runs, [*(run[0][1] for run in runs[1:]), after], strict=True):
        pointing, card = run[0]
        if not pointing.leg:
            stored += run
            continue
        if pointing.leg in legs:
            raise card.error(
                "leg", f"leg {pointing.leg} of point {pointing.point} comes again after another leg"
            )
        legs.append(pointing.leg)
        goes_on = following is not None and following["point"] == pointing.point
        if following and goes_on:
            unfinished = len(legs) < 4
            if (following is after and (unfinished or following["leg"] == pointing.leg)) or (
                unfinished and not following["leg"]
            ):
                raise following.error(
                    "leg", f"CALIB would take this card for another leg of point {pointing.point}"
                )
        if len(legs) == 4:
            stored.append(run[0])
        if len(legs) == 4 or not goes_on:
            legs = []
    return stored


def _mean_is_zero(point: int, stored: Sequence[tuple[Pointing, Card]]) -> bool:
    own = [pointing for pointing, _ in stored if pointing.point == point]
    return abs(sum(at.x for at in own)) < 1e-6 and abs(sum(at.y for at in own)) < 1e-6


def _hand(grid: Sequence[Place], measured: Sequence[Place]) -> int:
    """1 if the two sets have the same hand, -1 if they are mirror images, 0 if either lies on a line."""

    def determinant(one: Sequence[Place], other: Sequence[Place]) -> tuple[float, float]:
        centre = [sum(axis) / len(one) for axis in zip(*one, strict=True)]
        middle = [sum(axis) / len(other) for axis in zip(*other, strict=True)]
        (a, b), (c, d) = (
            [
                sum((p[i] - centre[i]) * (q[j] - middle[j]) for p, q in zip(one, other, strict=True))
                for j in (0, 1)
            ]
            for i in (0, 1)
        )
        return a * d - b * c, a * a + b * b + c * c + d * d

    found = [determinant(grid, grid), determinant(measured, measured), determinant(grid, measured)]
    # A spread across the line of under 1 in 10,000 of that along it is only the error of measurement.
    if any(abs(value) <= 1e-8 * size for value, size in found):
        return 0
    return 1 if found[2][0] > 0 else -1
