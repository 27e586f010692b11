"""Reads a CUDS deck as the program will, and refuses what would crash it or be misread (CUDS-I2, CUDS-I7)."""

from collections.abc import Collection, Iterator, Sequence
from itertools import count
from typing import Any

from ....port.cuds.common import Common
from ....port.cuds.convrt import roundd
from ....port.cuds.sectns import sample
from ...errors import InputError
from ...messages import Message, PointNumber
from ...reading.hopper import Card, Hopper
from . import cards as model
from .cards import CudsDeck, Reading, TankRun
from .order import MOST_POINTS, cards_in_order

MOST_RUNS = 9
LARGEST_COUNT = 2**31 - 2  # Each value is rounded through an INTEGER*4.


def check_deck(cards: Sequence[str], name: str, corrected: Collection[int] = ()) -> CudsDeck:
    hopper = Hopper(cards, name)
    ordered = cards_in_order(hopper)
    chi_square, f = next(ordered), next(ordered)
    if hopper.empty:
        raise InputError(f"{name}: there is no run; a deck has two probability cards, and then the runs")
    com = Common(mended=corrected)
    runs: list[TankRun] = []
    notices: list[Message] = []
    for title in ordered:
        if len(runs) == MOST_RUNS:
            raise title.error("title", f"this begins run {MOST_RUNS + 1}, and CUDS takes {MOST_RUNS}")
        runs.append(_run(title, ordered, com, notices))
    if all(run.average for run in runs):
        for compared in {len(runs), sum(bool(run.instrument_factor) for run in runs)} - {0, 1}:
            _check_points(chi_square, f, compared - 1)
    return CudsDeck(
        name, hopper.taken, notices, {}, [*chi_square.values.values()], [*f.values.values()], runs
    )


def _check_points(chi_square: Card, f: Card, df: int) -> None:
    ten, five = chi_square.layout.names[df - 1], chi_square.layout.names[df + 8]
    for card, name in ((chi_square, ten), (chi_square, five), (f, f.layout.names[df + 8])):
        if card[name] <= 0:
            raise card.error(name, f"comparing {df + 1} runs needs a positive value here")
    if chi_square[ten] > chi_square[five]:
        raise chi_square.error(ten, f"{chi_square[ten]} is above the P = 0.05 point, {chi_square[five]}")


def _run(title: Card, ordered: Iterator[Card], com: Common, notices: list[Message]) -> TankRun:
    for name in ("x_decimals", "y_decimals", "r_decimals"):
        title.require_between(name, 0, 4)
    subset = next(ordered)
    subset.require_between("option", 0, 4)
    data = _data_cards(title, ordered)
    heading: dict[str, Any] = {k: v.rstrip() if isinstance(v, str) else v for k, v in title.values.items()}
    run = TankRun(
        readings=[Reading(**{key: card[key] for key in model.DATA.names[:5]}) for card in data],
        sections=list(_sections(subset, len(data))),
        **heading,
        **{key: subset[key] for key in model.SUBSET.names[10:]},
    )
    if run.suspect < run.maverick:
        x, r = _converted(run, sorted(data, key=lambda card: card["number"]), com)
        notices += _check_samples(run, subset, x, 1, com)
        if run.instrument_factor:
            _check_samples(run, subset, r, 2, com)
    return run


def _data_cards(title: Card, ordered: Iterator[Card]) -> list[Card]:
    found: dict[int, Card] = {}
    for card in ordered:
        if card.closes:
            if card["number"]:
                raise card.error("end", "a 1 here closes the run, so the point on this card would be lost")
            break
        number = card["number"]
        if not number:
            raise card.error("number", "the sequence number is missing; a run closes with a 1 in column 80")
        if not 1 <= number <= MOST_POINTS:
            raise card.error("number", f"{number} is not from 1 to {MOST_POINTS}, the most points in a run")
        if number in found:
            raise card.error(
                "number", f"sequence number {number} is repeated from card {found[number].number}"
            )
        for density in ("dt", "dm"):
            if card[density] <= 0:
                raise card.error(density, "the density is zero, blank or negative; 1 means no correction")
        found[number] = card
    if not found:
        raise title.error(None, "the run has no data cards")
    if max(found) > len(found):
        missing = min(set(range(1, max(found))) - set(found))
        following = found[min(number for number in found if number > missing)]
        raise following.error("number", f"sequence number {missing} is missing from this run")
    return list(found.values())


def _sections(subset: Card, points: int) -> Iterator[tuple[int, int]]:
    ended = False
    for index, (first, last) in enumerate(model.ENDS):
        if index and not subset[first] and not subset[last]:
            ended = True
            continue
        if ended:
            raise subset.error(first, "a blank section comes before this one, so CUDS would never reach it")
        for end in (first, last):
            if not 1 <= subset[end] <= points:
                raise subset.error(
                    end, f"point {subset[end]} is outside the run's data, points 1 to {points}"
                )
        if subset[last] <= subset[first]:
            raise subset.error(
                last, f"the section is too short: it runs from {subset[first]} to {subset[last]}"
            )
        yield subset[first], subset[last]


def _converted(run: TankRun, cards: Sequence[Card], com: Common) -> tuple[list[float], list[float]]:
    """X and R by point number, rounded as the program will round them."""
    x, r, total = [0.0], [0.0], 0.0
    for card in cards:
        level = card["x"] * (card["dm"] / card["dt"])
        other = level / run.instrument_factor if run.instrument_factor else 0.0
        total += card["y_increment"]
        volume = (run.standard_value or 1) * total / card["dt"]
        for letter, field, value, decimals in (
            ("X", "x", level, run.x_decimals),
            ("R", "x", other, run.r_decimals),
            ("Y", "y_increment", volume, run.y_decimals),
        ):
            if abs(value) * 10**decimals > LARGEST_COUNT:
                raise card.error(
                    field,
                    "{variable} becomes {value:g}, too large for CUDS at {decimals} decimals",
                    variable=letter,
                    value=value,
                    decimals=decimals,
                )
        x.append(roundd(com, level, run.x_decimals))
        r.append(roundd(com, other, run.r_decimals))
    return x, r


def _check_samples(
    run: TankRun, subset: Card, values: Sequence[float], branch: int, com: Common
) -> list[Message]:
    letter, notices = "XR"[branch - 1], []
    for (first, last), (_, field) in zip(run.sections, model.ENDS, strict=False):
        for nuz in count(1):
            step, _, offset = sample(com, run.option, nuz, branch)
            if not step:
                break
            points = range(first + offset, last + 1, step)
            if len(points) < 3:
                raise subset.error(
                    field,
                    "points {first} to {last} are too short a section for increment {step}: starting at "
                    "{start} there are {count} points of {variable}, and a variance needs 3",
                    first=first,
                    last=last,
                    step=step,
                    start=PointNumber(first + offset),
                    count=len(points),
                    variable=letter,
                )
            if values[points[0]] == values[points[-1]]:
                raise subset.error(
                    field,
                    "there is no change in {variable} from {start} to {end}",
                    variable=letter,
                    start=PointNumber(points[0]),
                    end=PointNumber(points[-1]),
                )
        if falls := [point for point in range(first + 1, last + 1) if values[point] < values[point - 1]]:
            template = (
                "{variable} falls at {point}, which makes its contribution to "
                "the variance negative; the method is for a tank that fills"
            )
            mentioned = {"variable": letter, "point": PointNumber(falls[0])}
            notices.append(Message(template, subset.place(field), mentioned))
    return notices
