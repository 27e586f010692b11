"""Reads a deck as CALIB will, and refuses what would crash it (CALIB-I5) or be misread (CALIB-I8)."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from ....port.calib.grids import built_in_grid
from ...errors import InputError
from ...messages import CardError, CardPlace, Message, PointNumber
from ...reading.hopper import Card, Hopper
from . import cards as model
from .cards import CalibDeck, Case, GridPoint, Job, Pointing
from .order import cards_in_order

MIRRORED_CASE = "mirrored-case"  # The kind of the notice that a case has the other hand than the header says.
MOST_OPERATORS = 5
FARTHEST = 100  # metres
BEYOND = "`fanfold run comparator` has no such limit"
MOST_POINTINGS = 300
FEWEST_POINTS = 10  # The polynomials have 9 coefficients, and their variance needs one point more.
Place = tuple[float, float]


def check_deck(cards: Sequence[str], name: str, corrected: Collection[int] = ()) -> CalibDeck:
    try:
        return _deck(cards, name, corrected)
    except InputError as error:
        if 19 not in corrected:
            raise
        # With CALIB-E19 mended, a deck that was punched to suit that fault must still be read.
        try:
            kept = _deck(cards, name, set(corrected) - {19})
        except InputError:
            raise error from None
        try:
            deck = _deck(model.in_one_layout(kept), name, corrected)
        except InputError:
            raise _with_hint(error, "CALIB reads this deck if CALIB-E19 is not corrected") from None
        sentence = (
            "the cards are punched in the several layouts that CALIB reads uncorrected, and are "
            "taken so (CALIB-E19)"
        )
        deck.notices.insert(0, Message(sentence, name))
        return deck


def _with_hint(error: InputError, hint: str) -> InputError:
    """Return the same error, at the same place, with a hint after its cause."""
    if isinstance(error, CardError):
        return CardError(replace(error.message, template=f"{error.message.template}; {hint}"))
    return InputError(f"{error}; {hint}")


def _deck(cards: Sequence[str], name: str, corrected: Collection[int]) -> CalibDeck:
    hopper = Hopper(cards, name)
    if hopper.empty:
        raise InputError(f"{name}: there are no cards")
    jobs: list[Job] = []
    notices: list[Message] = []
    ordered = cards_in_order(hopper, 19 in corrected)
    while (header := next(ordered))["comparator"]:
        jobs.append(_job(header, hopper, ordered, notices, corrected))
    if header.text[:72].strip() or not jobs or not hopper.empty:
        raise header.error(
            "comparator", "with no comparator number the deck ends here, and the rest would be lost"
        )
    return CalibDeck(name, hopper.taken, notices, {}, jobs)


def _job(
    header: Card, hopper: Hopper, ordered: Iterator[Card], notices: list[Message], corrected: Collection[int]
) -> Job:
    job = replace(_options(header, hopper, ordered), one_layout=19 in corrected)
    last_column = 18 if job.grid_on_cards else 20
    operators = {
        order: operator
        for order, field in enumerate(model.OPERATORS, 1)
        if (operator := header.require_between(field, 0, 999)) and order <= last_column
    }
    if job.old_header:
        next(ordered)
    first = len(hopper.taken)
    groups = _cases(ordered)
    if len(groups) > last_column:
        why = " with a grid on cards" if job.grid_on_cards else ""
        raise groups[last_column][0].error(
            "case", f"this begins case {last_column + 1}, and CALIB takes {last_column}{why}; {BEYOND}"
        )
    if len(groups) != len(operators) or not groups:
        numbers = ", ".join(f"{_case_number(cards[0])} (card {cards[0].number})" for cards in groups)
        cause = f"it names operators for {len(operators)} cases, but the cards hold {len(groups)}"
        if groups:
            cause += f": {numbers}"
        place = CardPlace(header.source, header.number, f", columns 10-{9 + 3 * last_column} (header card)")
        raise CardError(Message(cause, place))
    _count_operators(header, operators, 11 in corrected)
    cases = [
        Case(_case_number(cards[0]), order, operator, [_pointing(card) for card in cards])
        for cards, (order, operator) in zip(groups, operators.items(), strict=True)
    ]
    notices += _check_layouts(job, header, hopper.taken[first:-1])
    for case, cards, after in zip(cases, groups, [*(cards[0] for cards in groups[1:]), None], strict=True):
        notices += check_case(job, case, cards, after)
    start = hopper.taken[first]
    has_centre = "centre" in start.values and (job.comparator == 15 or _centre_columns(start))
    return replace(job, cases=cases, centre=_micrometres(start, "centre") if has_centre else None)


def _check_layouts(job: Job, header: Card, cards: Sequence[Card]) -> list[Message]:
    """Where the listing does not read the cards as its report says (CALIB-E19)."""
    first, notices = cards[0], []
    if job.one_layout:
        # An STK's right card ends in column 51, and would pass for a PSK's with trailing zeros.
        if job.right_stage and job.comparator == 13 and first.text[51:55].isspace():
            raise first.error("y", "the last four digits are blank")
        return []
    layouts = {card.layout.form: card.layout.title for card in cards}
    if len(layouts) > 1:
        sentence = (
            "these options make CALIB read one job in several layouts unless corrected: "
            f"{', '.join(layouts.values())} (CALIB-E19)"
        )
        notices.append(Message(sentence, header.place()))
    if job.comparator == 14 and _centre_columns(first):
        unless = "" if job.right_stage else " unless corrected"
        sentence = (
            f"comparator 14 passes over the centre in columns 61-69{unless}, and takes 1 m; "
            "the special format is 15 (CALIB-E19)"
        )
        notices.append(Message(sentence, first.place()))
    return notices


def _centre_columns(card: Card) -> str:
    return model.FIRST_SPECIAL.field_text(card.text, "centre").strip()


def _options(header: Card, hopper: Hopper, ordered: Iterator[Card]) -> Job:
    left_handed, grouped, dial, old_header, plot_option = (
        bool(header.require_between(flag, 0, 1)) for flag in model.FLAGS
    )
    comparator = header.require_between("comparator", 1, 15)
    if header["stage"] not in " LR":
        raise header.error("stage", f"{header['stage']!r} is neither R nor blank, nor L for left (CALIB-I8)")
    on_cards = header.require_between("grid", 0, 3) == 3
    if on_cards:
        number, error = header[model.OPERATORS[18]] * 1000 + header[model.OPERATORS[19]], 0.0
        points = _grid_cards(hopper, ordered)
    else:
        number = model.BUILT_IN[header["grid"]]
        points, error = model.known_grid(number), built_in_grid(number)[1]
    return Job(
        comparator, number, points, (), header["date"].rstrip(), on_cards, error,
        left_handed, grouped, dial, old_header, plot_option, header["stage"] == "R",
    )  # fmt: skip


def _grid_cards(hopper: Hopper, ordered: Iterator[Card]) -> list[GridPoint]:
    points: dict[int, GridPoint] = {}
    hint = "the last grid card needs a 1 in column 80"
    while True:
        if hopper.empty:
            raise hopper.peek(model.GRID).error("last", f"the deck ends inside the grid; {hint}")
        card = next(ordered)
        point = card.require_between("point", 1, 25)
        if point in points:
            raise card.error("point", f"the grid has point {point} already; {hint}")
        points[point] = GridPoint(point, _micrometres(card, "x"), _micrometres(card, "y"))
        if card["last"]:
            return list(points.values())


def _cases(ordered: Iterator[Card]) -> list[list[Card]]:
    groups: list[list[Card]] = []
    card = next(ordered)
    while number := _case_number(card):
        if not groups or number != _case_number(groups[-1][0]):
            groups.append([])
        groups[-1].append(card)
        card.require_between("point", 1, 25)
        card.require_between("leg", 0, 4)
        card = next(ordered)
    if any(card.values.values()):
        raise card.error("case", "a card without a case number ends the job, but this one is not blank")
    if card.text[:72].strip():
        raise card.error(
            "case", "these columns are blank or zero: is the comparator number on the header right?"
        )
    return groups


def _case_number(card: Card) -> int:
    number: int = card["case"] + card.values.get("plate", 0) * 100
    return number


def _pointing(card: Card) -> Pointing:
    for axis in "xy":
        if not card[axis] and card.layout.field_text(card.text, axis).isspace():
            raise card.error(axis, "the coordinate is blank: is the comparator number on the header right?")
    if "dial_x" in card.values:
        x, y = (card.require_between(axis, -FARTHEST * 10**6, FARTHEST * 10**6) for axis in "xy")
        return Pointing(card["point"], x, y, card["leg"], card["dial_x"], card["dial_y"])
    return Pointing(card["point"], _micrometres(card, "x"), _micrometres(card, "y"), card["leg"])


def _micrometres(card: Card, name: str) -> float:
    metres: float = card[name]
    if abs(metres) > FARTHEST:
        raise card.error(name, f"{metres:g} metres is out of range")
    return round(metres * 1e6, 6)


def _count_operators(header: Card, operators: dict[int, int], join_gaps: bool) -> None:
    count = 1
    for (before, previous), (order, operator) in pairwise(operators.items()):
        count += operator != previous or (order != before + 1 and not join_gaps)
        if count > MOST_OPERATORS:
            raise header.error(
                model.OPERATORS[order - 1],
                f"this is operator {count}, and CALIB takes {MOST_OPERATORS} (one who comes back, or follows "
                f"a blank column, counts again); {BEYOND}",
            )


def check_case(job: Job, case: Case, cards: Sequence[Card], after: Card | None) -> list[Message]:
    """Raises InputError, or gives notices. `after` is the first card of the next case."""
    stored = _stored(case, cards, after)
    name = f"case {case.order} (number {case.number})"
    if len(stored) > MOST_POINTINGS:
        raise stored[MOST_POINTINGS][1].error(
            "point",
            "{case} has {count} pointings, and CALIB takes {limit}; " + BEYOND,
            case=name,
            count=len(stored),
            limit=MOST_POINTINGS,
        )
    grid = {at.point: (at.x, at.y) for at in job.grid_points}
    measured: dict[int, Place] = {}
    sums: dict[int, Place] = {}
    previous = 0
    for pointing, card in stored:
        if pointing.point not in grid:
            raise card.error("point", "the grid cards have no {point}", point=PointNumber(pointing.point))
        if job.grouped and pointing.point in measured and pointing.point != previous:
            raise card.error(
                "point",
                "{point} comes again, but header column 2 says they are grouped",
                point=PointNumber(pointing.point),
            )
        measured[pointing.point], previous = (pointing.x, pointing.y), pointing.point
        x, y = sums.get(pointing.point, (0.0, 0.0))
        sums[pointing.point] = x + pointing.x, y + pointing.y
    notices = []
    at_origin = {point for point, (x, y) in sums.items() if abs(x) < 1e-6 and abs(y) < 1e-6}
    if at_origin:
        template = (
            "in {case}, {point} is at (0, 0), which CALIB takes for missing unless corrected (CALIB-E6)"
        )
        values = {"case": name, "point": PointNumber(min(at_origin))}
        notices.append(Message(template, cards[0].place(), values))
    points = [point for point in measured if point not in at_origin]
    if len(points) < FEWEST_POINTS:
        raise cards[0].error(
            "case",
            "{case} has too few points to solve: {count}, where the polynomials need {needed}",
            case=name,
            count=len(points),
            needed=FEWEST_POINTS,
        )
    hand = _hand([grid[point] for point in points], [measured[point] for point in points])
    if not hand:
        raise cards[0].error(
            "case", "{case} cannot be solved: its points, or the grid's, lie on one line", case=name
        )
    if (hand < 0) != job.left_handed:
        template = (
            "{case} is a mirror image of the grid as the header has it; unless the "
            "plate was turned over (--updown), column 1 should be {flag}"
        )
        values = {"case": name, "flag": int(hand < 0)}
        notices.append(Message(template, cards[0].place(), values, MIRRORED_CASE))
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
                "leg",
                "leg {leg} of {point} comes again after another leg, which would "
                "spoil the intersection; put each leg's cards together (CALIB-E25)",
                leg=pointing.leg,
                point=PointNumber(pointing.point),
            )
        legs.append(pointing.leg)
        goes_on = following is not None and following["point"] == pointing.point
        if following and goes_on:
            unfinished = len(legs) < 4
            if (following is after and (unfinished or following["leg"] == pointing.leg)) or (
                unfinished and not following["leg"]
            ):
                raise following.error(
                    "leg",
                    "CALIB would take this {card} for another leg of {point}",
                    card="card",
                    point=PointNumber(pointing.point),
                )
        if len(legs) == 4:
            stored.append(run[0])
        if len(legs) == 4 or not goes_on:
            legs = []
    return stored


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
