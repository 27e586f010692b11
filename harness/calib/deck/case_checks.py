"""Checks that CALIB can store and solve one case, which is one placement of the grid plate."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from ...messages import Message, PointNumber
from ...reading.hopper import Card
from .cards import MAX_LEG, Case, Job, Pointing

MIRRORED_CASE = "mirrored-case"  # The kind of the notice that a case has the other hand than the header says.
NO_LIMIT_HINT = "`fanfold run comparator` has no such limit"
MAX_POINTINGS = 300
MIN_POINTS = 10  # The polynomials have 9 coefficients, and their variance needs one point more.
# A spread across a line of under 1 in 10,000 of that along it is only the error of measurement.
COLLINEAR_VARIANCE_RATIO = 1e-8
Position = tuple[float, float]


class _PunchedPointing(NamedTuple):
    pointing: Pointing
    card: Card


def check_case(job: Job, case: Case, cards: Sequence[Card], next_case_card: Card | None) -> list[Message]:
    """Return the notices about a case, or raise InputError if CALIB could not store or solve it.

    `cards` are the case's own, and `next_case_card` is the first card of the next case, if there is one.
    """
    stored = _stored_pointings(case, cards, next_case_card)
    name = f"case {case.order} (number {case.number})"
    if len(stored) > MAX_POINTINGS:
        raise stored[MAX_POINTINGS].card.error(
            "point",
            "{case} has {count} pointings, but CALIB takes at most {limit}; " + NO_LIMIT_HINT,
            case=name,
            count=len(stored),
            limit=MAX_POINTINGS,
        )
    _check_point_numbers(job, stored)
    notices = []
    at_origin = _points_at_origin(stored)
    if at_origin:
        template = (
            "in {case}, {point} is at (0, 0), which CALIB takes for missing unless corrected (CALIB-E6)"
        )
        values = {"case": name, "point": PointNumber(min(at_origin))}
        notices.append(Message(template, cards[0].place(), values))
    measured = {
        pointing.point: (pointing.x, pointing.y) for pointing, _ in stored if pointing.point not in at_origin
    }
    return notices + _check_geometry(job, measured, name, cards[0])


def _check_point_numbers(job: Job, stored: Sequence[_PunchedPointing]) -> None:
    """Raise InputError if a point is not in the grid, or comes again though the header says "grouped"."""
    grid_numbers = {point.point for point in job.grid_points}
    seen: set[int] = set()
    previous = None
    for pointing, card in stored:
        if pointing.point not in grid_numbers:
            raise card.error("point", "the grid cards have no {point}", point=PointNumber(pointing.point))
        if job.grouped and pointing.point in seen and pointing.point != previous:
            raise card.error(
                "point",
                "{point} comes again later, but header column 2 says that each point's cards are together",
                point=PointNumber(pointing.point),
            )
        seen.add(pointing.point)
        previous = pointing.point


def _points_at_origin(stored: Sequence[_PunchedPointing]) -> set[int]:
    """Return the numbers of the points whose pointings average to (0, 0)."""
    sums: dict[int, Position] = {}
    for pointing, _ in stored:
        x, y = sums.get(pointing.point, (0.0, 0.0))
        sums[pointing.point] = x + pointing.x, y + pointing.y
    return {point for point, (x, y) in sums.items() if abs(x) < 1e-6 and abs(y) < 1e-6}


def _check_geometry(job: Job, measured: dict[int, Position], name: str, first_card: Card) -> list[Message]:
    """Return a notice if a case is mirrored against the header's word, and otherwise none.

    `measured` has a reading for each point, and `name` is the case's name in messages. Raise InputError if
    the points are too few, or lie on one line.
    """
    if len(measured) < MIN_POINTS:
        raise first_card.error(
            "case",
            "{case} has too few points to solve: {count}, where the polynomials need {needed}",
            case=name,
            count=len(measured),
            needed=MIN_POINTS,
        )
    grid = {point.point: (point.x, point.y) for point in job.grid_points}
    is_mirrored = _is_mirror_image([grid[point] for point in measured], list(measured.values()))
    if is_mirrored is None:
        raise first_card.error(
            "case", "{case} cannot be solved: its points, or the grid's, lie on one line", case=name
        )
    if is_mirrored == job.left_handed:
        return []
    template = (
        "{case} is a mirror image of the grid as the header has it; unless the "
        "plate was turned over (--updown), column 1 should be {flag}"
    )
    return [Message(template, first_card.place(), {"case": name, "flag": int(is_mirrored)}, MIRRORED_CASE)]


def _stored_pointings(
    case: Case, cards: Sequence[Card], next_case_card: Card | None
) -> list[_PunchedPointing]:
    """Return the pointings that CALIB stores for a case. Raise InputError if it would misread the legs.

    A leg is a reading on one of the four lines that run from a point. CALIB stores every plain pointing, and
    one pointing for each complete set of four legs. It drops an incomplete set.
    """
    punched = [_PunchedPointing(*pair) for pair in zip(case.pointings, cards, strict=True)]
    runs = [list(run) for _, run in groupby(punched, lambda item: (item.pointing.point, item.pointing.leg))]
    following_cards = [*(run[0].card for run in runs[1:]), next_case_card]
    stored = []
    legs_seen: list[int] = []
    for run, following in zip(runs, following_cards, strict=True):
        pointing, card = run[0]
        if not pointing.leg:
            stored += run
            continue
        if pointing.leg in legs_seen:
            raise card.error(
                "leg",
                "leg {leg} of {point} comes again after another leg, which would "
                "spoil the intersection; put each leg's cards together (CALIB-E25)",
                leg=pointing.leg,
                point=PointNumber(pointing.point),
            )
        legs_seen.append(pointing.leg)
        is_complete = len(legs_seen) == MAX_LEG
        if following is not None and following["point"] == pointing.point:
            _check_card_after_leg(following, pointing, is_complete, starts_case=following is next_case_card)
        else:
            legs_seen = []
        if is_complete:
            stored.append(run[0])
            legs_seen = []
    return stored


def _check_card_after_leg(card: Card, leg: Pointing, is_complete: bool, starts_case: bool) -> None:
    """Raise InputError if CALIB would wrongly take `card` for a further leg of the same point as `leg`.

    `is_complete` says that all four legs have been read, and `starts_case` that `card` begins the next case.
    """
    repeats_last_leg = starts_case and card["leg"] == leg.leg
    interrupts_legs = not is_complete and (starts_case or not card["leg"])
    if repeats_last_leg or interrupts_legs:
        raise card.error(
            "leg",
            "CALIB would take this {card} for another leg of {point}",
            card="card",
            point=PointNumber(leg.point),
        )


def _is_mirror_image(grid: Sequence[Position], measured: Sequence[Position]) -> bool | None:
    """Return whether the measured points are a mirror image of the grid's, or None if either is a line.

    The determinant of the two sets' cross-covariance is negative for a mirror image, however it is turned.
    """
    for first, second in ((grid, grid), (measured, measured), (grid, measured)):
        xx, xy, yx, yy = _cross_products(first, second)
        determinant = xx * yy - xy * yx
        if abs(determinant) <= COLLINEAR_VARIANCE_RATIO * (xx * xx + xy * xy + yx * yx + yy * yy):
            return None
    return determinant < 0  # That of the last pair.


def _cross_products(first: Sequence[Position], second: Sequence[Position]) -> list[float]:
    """Return the sums of products xx, xy, yx and yy of two sets of points, each about its own centroid."""
    second_axes = _centred_axes(second)
    return [
        sum(a * b for a, b in zip(first_axis, second_axis, strict=True))
        for first_axis in _centred_axes(first)
        for second_axis in second_axes
    ]


def _centred_axes(points: Sequence[Position]) -> list[list[float]]:
    """Return the points' x values and their y values, each less their mean."""
    axes = []
    for values in zip(*points, strict=True):
        mean = sum(values) / len(values)
        axes.append([value - mean for value in values])
    return axes
