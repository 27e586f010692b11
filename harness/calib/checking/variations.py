"""Changes to a simulated CALIB job, each of which makes a valid deck that is unusual in one way.

Every series of generated decks takes them in turn. Each function returns the changed job.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import groupby
from random import Random

from ..deck.cards import MAX_OPERATOR_NUMBER, CardRole, Job, Pointing
from ..deck.case_checks import MAX_POINTINGS

Variation = Callable[[Random, Job], Job]


def _change_pointings(job: Job, change: Callable[[Sequence[Pointing]], Sequence[Pointing]]) -> Job:
    """Return the job with `change` applied to the pointings of each case."""
    return replace(job, cases=[replace(case, pointings=change(case.pointings)) for case in job.cases])


def _by_point(pointings: Sequence[Pointing]) -> list[list[Pointing]]:
    """Return the groups of successive pointings on the same point."""
    return [list(group) for _, group in groupby(pointings, lambda pointing: pointing.point)]


def has_psk_cards(job: Job) -> bool:
    """Return whether a job has a PSK's cards, which hold only whole micrometres from 0 to 1 m."""
    return any("plate" in job.layout(role).slots for role in CardRole)


def unchanged(random: Random, job: Job) -> Job:
    """Return the job as it is."""
    return job


def _largest_case_number(job: Job) -> int:
    """Return the largest case number that all the pointing cards of a job can hold."""
    digit_counts = []
    for layout in map(job.layout, CardRole):
        fields = [layout.slots[name] for name in ("plate", "case") if name in layout.slots]
        digit_counts.append(sum(field.edit.width for field in fields))
    return int(10 ** min(digit_counts)) - 1


def full_case_numbers(random: Random, job: Job) -> Job:
    """Give the cases two numbers in turn, which fill their field and differ only in their first digit.

    On a PSK's card, only the plate then tells one case from the next.
    """
    largest = _largest_case_number(job)
    first_place = (largest + 1) // 10
    higher = random.randint(5 * first_place, largest)
    numbers = (higher, higher - random.randint(1, 4) * first_place)
    cases = [replace(case, number=numbers[index % 2]) for index, case in enumerate(job.cases)]
    return replace(job, cases=cases)


def returning_operators(random: Random, job: Job) -> Job:
    """Let two operators with three-digit numbers take turns, so that one comes back after the other."""
    numbers = random.sample(range(100, MAX_OPERATOR_NUMBER + 1), 2)
    first_operator = job.cases[0].operator
    cases = [replace(case, operator=numbers[(case.operator - first_operator) % 2]) for case in job.cases]
    return replace(job, cases=cases)


def pointings_in_rounds(random: Random, job: Job) -> Job:
    """Measure each point once, and then each again in another order, so that its cards are far apart."""

    def change(pointings: Sequence[Pointing]) -> list[Pointing]:
        first_round = []
        second_round = []
        for group in _by_point([pointing for pointing in pointings if not pointing.leg]):
            first_round.append(group[0])
            second_round += group[1:] or [replace(group[0], x=round(group[0].x + 1, 3))]
        return first_round + random.sample(second_round, len(second_round))

    return _change_pointings(replace(job, grouped=False), change)


def unequal_repeats(random: Random, job: Job) -> Job:
    """Give each point from one to six pointings. Points that are read by their legs stay as they are."""

    def change(pointings: Sequence[Pointing]) -> list[Pointing]:
        changed = []
        for group in _by_point(pointings):
            changed += group if group[0].leg else _repeated(random, group[0], random.randint(1, 6))
        return changed

    return _change_pointings(job, change)


def _repeated(random: Random, pointing: Pointing, count: int) -> list[Pointing]:
    """Return `count` pointings within a micrometre of this one."""
    return [
        replace(
            pointing,
            x=round(pointing.x + random.randint(-1, 1), 3),
            y=round(pointing.y + random.randint(-1, 1), 3),
        )
        for _ in range(count)
    ]


def most_pointings(random: Random, job: Job) -> Job:
    """Repeat the first case's last pointing, until that case has as many as CALIB can store."""
    first, *others = job.cases
    plain = [pointing for pointing in first.pointings if not pointing.leg]
    pointings = plain + _repeated(random, plain[-1], MAX_POINTINGS - len(plain))
    return replace(job, cases=[replace(first, pointings=pointings), *others])


def readings_that_fill_their_fields(random: Random, job: Job) -> Job:
    """Move the counters' zero until the readings are below -1 m, and need every column of a plain card.

    A PSK's six columns are full already.
    """
    if has_psk_cards(job):
        return job
    pointings = [pointing for case in job.cases for pointing in case.pointings]
    x_offset = -1_000_001 - round(max(pointing.x for pointing in pointings))
    y_offset = -1_000_001 - round(max(pointing.y for pointing in pointings))

    def change(pointings: Sequence[Pointing]) -> list[Pointing]:
        return [
            replace(pointing, x=round(pointing.x + x_offset, 2), y=round(pointing.y + y_offset, 2))
            for pointing in pointings
        ]

    return _change_pointings(job, change)


def odd_date(random: Random, job: Job) -> Job:
    """Write the date of measurement in another form, or leave it out."""
    return replace(job, date=random.choice(["", "12-31-69", "3 MAY 71", "1972"]))


# Their number shares no factor with that of the card formats, so each variation meets several formats.
# `full_case_numbers` comes twice so that it meets more of them, since its field differs between formats.
VARIATIONS: tuple[Variation, ...] = (
    full_case_numbers,
    pointings_in_rounds,
    unchanged,
    readings_that_fill_their_fields,
    full_case_numbers,
    unequal_repeats,
    returning_operators,
    odd_date,
    most_pointings,
)
