"""Reads a CUDS deck as the program will, and refuses what would crash it or be misread (CUDS-I2, CUDS-I7)."""

from collections.abc import Collection, Iterator, Sequence
from itertools import count
from typing import Any, Literal

from ....port.cuds.common import Common
from ....port.cuds.convrt import roundd
from ....port.cuds.sectns import sample
from ...errors import InputError
from ...messages import Message, PointNumber
from ...reading.hopper import Card, Hopper
from .cards import (
    MOST_DECIMALS,
    READING_FIELDS,
    SECTION_FIELDS,
    SUBSET_SETTINGS,
    TABULATED_DF,
    CudsDeck,
    Reading,
    TankRun,
)
from .order import MOST_POINTS, cards_in_order

MOST_RUNS = 9
FEWEST_POINTS = 3  # A line through fewer points has no residual variance.
LARGEST_COUNT = 2**31 - 2  # Each value is rounded through an INTEGER*4.

Variable = Literal["X", "R"]  # The level, or the replacement instrument's reading.
_BRANCH_CODES = {"X": 1, "R": 2}  # How the program's argument IB names each variable.


def check_deck(cards: Sequence[str], name: str, corrected: Collection[int] = ()) -> CudsDeck:
    """Return the deck that these cards hold, or raise InputError with the place and cause of its first fault.

    `name` is what messages call the deck. `corrected` has the errata that will be corrected when it is run.
    """
    hopper = Hopper(cards, name)
    remaining_cards = cards_in_order(hopper)
    chi_square_card = next(remaining_cards)
    f_card = next(remaining_cards)
    if hopper.empty:
        raise InputError(f"{name}: there is no run; a deck has two probability cards, and then the runs")
    com = Common(corrected=corrected)
    runs: list[TankRun] = []
    notices: list[Message] = []
    for title_card in remaining_cards:
        if len(runs) == MOST_RUNS:
            raise title_card.error(
                "title", f"this begins run {MOST_RUNS + 1}, but CUDS takes at most {MOST_RUNS}"
            )
        runs.append(_read_run(title_card, remaining_cards, com, notices))
    if all(run.average for run in runs):
        # CUDS compares all the runs against X, and those that have an instrument factor against R.
        runs_with_r = [run for run in runs if run.instrument_factor]
        for run_count in {len(runs), len(runs_with_r)} - {0, 1}:
            _check_critical_values(chi_square_card, f_card, run_count)
    return CudsDeck(
        name,
        hopper.taken,
        notices,
        inputs={},
        chi_square=list(chi_square_card.values.values()),
        f=list(f_card.values.values()),
        runs=runs,
    )


def _check_critical_values(chi_square_card: Card, f_card: Card, run_count: int) -> None:
    """Raise InputError unless the two probability cards have usable values for comparing so many runs.

    Each card has two halves, and each half has a field for 1 to 9 degrees of freedom.
    """
    in_first_half = TABULATED_DF.index(run_count - 1)
    in_second_half = in_first_half + len(TABULATED_DF)
    ten_percent = chi_square_card.layout.names[in_first_half]
    five_percent = chi_square_card.layout.names[in_second_half]
    f_field = f_card.layout.names[in_second_half]
    for card, field in ((chi_square_card, ten_percent), (chi_square_card, five_percent), (f_card, f_field)):
        if card[field] <= 0:
            raise card.error(field, f"comparing {run_count} runs needs a positive value here")
    if chi_square_card[ten_percent] > chi_square_card[five_percent]:
        raise chi_square_card.error(
            ten_percent,
            f"{chi_square_card[ten_percent]} is above the P = 0.05 point, {chi_square_card[five_percent]}",
        )


def _read_run(
    title_card: Card, remaining_cards: Iterator[Card], com: Common, notices: list[Message]
) -> TankRun:
    """Read and check the run that starts with `title_card`, and add any notices about it to `notices`.

    `com` is the port's COMMON storage, which tells its routines which errata are corrected.
    """
    for field in ("x_decimals", "y_decimals", "r_decimals"):
        title_card.require_between(field, 0, MOST_DECIMALS)
    subset_card = next(remaining_cards)
    subset_card.require_between("option", 0, 4)
    data_cards = _read_data_cards(title_card, remaining_cards)
    settings: dict[str, Any] = {field: subset_card[field] for field in SUBSET_SETTINGS}
    for field, value in title_card.values.items():
        settings[field] = value.rstrip() if isinstance(value, str) else value
    run = TankRun(
        readings=[Reading(**{field: card[field] for field in READING_FIELDS}) for card in data_cards],
        sections=list(_read_sections(subset_card, len(data_cards))),
        **settings,
    )
    if not run.is_skipped:
        x, r = _converted_readings(run, sorted(data_cards, key=lambda card: card["number"]), com)
        _check_samples(run, subset_card, x, "X", com)
        notices += _falling_level_notices(run, subset_card, x)
        if run.instrument_factor:
            _check_samples(run, subset_card, r, "R", com)
    return run


def _read_data_cards(title_card: Card, remaining_cards: Iterator[Card]) -> list[Card]:
    """Return a run's data cards, in the deck's order, and consume the card that closes the run.

    Raise InputError unless they are numbered from 1 without a gap or a repeat, and have positive densities.
    """
    cards_by_point: dict[int, Card] = {}
    for card in remaining_cards:
        number = card["number"]
        if card.closes:
            if number:
                raise card.error("end", "a 1 here closes the run, so the point on this card would be lost")
            break
        if not number:
            raise card.error("number", "the sequence number is missing; a run closes with a 1 in column 80")
        if not 1 <= number <= MOST_POINTS:
            raise card.error("number", f"{number} is not from 1 to {MOST_POINTS}, the most points in a run")
        if number in cards_by_point:
            earlier_card = cards_by_point[number]
            raise card.error(
                "number", f"sequence number {number} is repeated from card {earlier_card.number}"
            )
        for density in ("dt", "dm"):
            if card[density] <= 0:
                raise card.error(density, "the density is zero, blank or negative; 1 means no correction")
        cards_by_point[number] = card
    if not cards_by_point:
        raise title_card.error(None, "the run has no data cards")
    if max(cards_by_point) > len(cards_by_point):
        missing = next(number for number in count(1) if number not in cards_by_point)
        following = min(number for number in cards_by_point if number > missing)
        raise cards_by_point[following].error("number", f"sequence number {missing} is missing from this run")
    return list(cards_by_point.values())


def _read_sections(subset_card: Card, point_count: int) -> Iterator[tuple[int, int]]:
    """Yield the first and last point of each section on a subset card, and refuse an unusable section."""
    follows_blank_section = False
    for index, (first_field, last_field) in enumerate(SECTION_FIELDS):
        first = subset_card[first_field]
        last = subset_card[last_field]
        if index > 0 and not first and not last:
            follows_blank_section = True
            continue
        if follows_blank_section:
            raise subset_card.error(
                first_field, "a blank section comes before this one, so CUDS would never reach it"
            )
        for field, point in ((first_field, first), (last_field, last)):
            if not 1 <= point <= point_count:
                raise subset_card.error(
                    field, f"point {point} is outside the run's data, points 1 to {point_count}"
                )
        if last <= first:
            raise subset_card.error(last_field, f"the section is too short: it runs from {first} to {last}")
        yield first, last


def _converted_readings(
    run: TankRun, data_cards: Sequence[Card], com: Common
) -> tuple[list[float], list[float]]:
    """Return the level X and the replacement instrument's reading R at each point, rounded as CUDS will.

    `data_cards` are in the order of their points. Both lists are indexed by point number, so index 0 is
    unused. Raise InputError if X, R or the volume Y is too large for CUDS to round.
    """
    x_values = [0.0]
    r_values = [0.0]
    total_added = 0.0
    for card in data_cards:
        x = card["x"] * (card["dm"] / card["dt"])
        r = x / run.instrument_factor if run.instrument_factor else 0.0
        total_added += card["y_increment"]
        y = (run.standard_value or 1) * total_added / card["dt"]
        for variable, field, value, decimals in (
            ("X", "x", x, run.x_decimals),
            ("R", "x", r, run.r_decimals),
            ("Y", "y_increment", y, run.y_decimals),
        ):
            if abs(value) * 10**decimals > LARGEST_COUNT:
                raise card.error(
                    field,
                    "{variable} becomes {value:g}, too large for CUDS at {decimals} decimals",
                    variable=variable,
                    value=value,
                    decimals=decimals,
                )
        x_values.append(roundd(com, x, run.x_decimals))
        r_values.append(roundd(com, r, run.r_decimals))
    return x_values, r_values


def _check_samples(
    run: TankRun, subset_card: Card, values: Sequence[float], variable: Variable, com: Common
) -> None:
    """Raise InputError if CUDS would fit a line to too few points, or to points that start and end level.

    CUDS fits a line to each sample of each section: every point, every second point, and so on, as the run's
    option says. `values` has X or R, as `variable` says, by point number.
    """
    for (first, last), (_, last_field) in zip(run.sections, SECTION_FIELDS, strict=False):
        for sample_number in count(1):
            increment, _, offset = sample(com, run.option, sample_number, _BRANCH_CODES[variable])
            if not increment:  # There are no more samples.
                break
            points = range(first + offset, last + 1, increment)
            if len(points) < FEWEST_POINTS:
                raise subset_card.error(
                    last_field,
                    "points {first} to {last} are too short a section for increment {step}: starting at "
                    "{start} there are {count} points of {variable}, and a variance needs 3",
                    first=first,
                    last=last,
                    step=increment,
                    start=PointNumber(first + offset),
                    count=len(points),
                    variable=variable,
                )
            if values[points[0]] == values[points[-1]]:
                raise subset_card.error(
                    last_field,
                    "there is no change in {variable} from {start} to {end}",
                    variable=variable,
                    start=PointNumber(points[0]),
                    end=PointNumber(points[-1]),
                )


def _falling_level_notices(run: TankRun, subset_card: Card, x: Sequence[float]) -> Iterator[Message]:
    """Yield a notice for the first point in each section at which the level falls. `x` is by point number."""
    for (first, last), (_, last_field) in zip(run.sections, SECTION_FIELDS, strict=False):
        falling_points = [point for point in range(first + 1, last + 1) if x[point] < x[point - 1]]
        if falling_points:
            yield Message(
                "{variable} falls at {point}, which makes its contribution to "
                "the variance negative; the method is for a tank that fills",
                subset_card.place(last_field),
                {"variable": "X", "point": PointNumber(falling_points[0])},
            )
