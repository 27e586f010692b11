"""Reads a deck as CALIB will, and refuses what would crash it (CALIB-I5) or be misread (CALIB-I8)."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from ....port.calib.grids import built_in_grid
from ...errors import InputError
from ...messages import CardError, CardPlace, Message
from ...reading.hopper import Card, Hopper
from ..errata import CalibErratum
from . import cards as model
from .cards import CalibDeck, Case, GridPoint, Job, Pointing
from .case_checks import NO_LIMIT_HINT, check_case
from .order import DATA_COLUMNS, cards_in_order

MAX_OPERATORS = 5
MAX_METRES = 100  # No coordinate may be larger.


def check_deck(cards: Sequence[str], name: str, corrected: Collection[int] = ()) -> CalibDeck:
    """Return the deck that these cards make, or raise InputError if CALIB could not run it.

    `name` stands for the deck in messages, and `corrected` has the errata that the run will correct.
    """
    try:
        return _read_deck(cards, name, corrected)
    except InputError as error:
        if CalibErratum.CARD_LAYOUTS_IGNORE_HEADER not in corrected:
            raise
        return _read_mixed_layouts(cards, name, corrected, error)


def _read_mixed_layouts(
    cards: Sequence[str], name: str, corrected: Collection[int], error: InputError
) -> CalibDeck:
    """Return a deck that was punched to suit CALIB-E19, converted for a run that corrects this erratum.

    Uncorrected, CALIB may read one job in several layouts. `error` came from reading the cards in one layout,
    and is raised again if they cannot be read in several either, or cannot be converted.
    """
    try:
        original = _read_deck(cards, name, set(corrected) - {CalibErratum.CARD_LAYOUTS_IGNORE_HEADER})
    except InputError:
        raise error from None
    try:
        deck = _read_deck(model.in_one_layout(original), name, corrected)
    except InputError:
        raise _with_hint(error, "CALIB reads this deck if CALIB-E19 is not corrected") from None
    sentence = (
        "the cards mix several layouts, as the uncorrected CALIB expects, "
        "so they are read that way (CALIB-E19)"
    )
    deck.notices.insert(0, Message(sentence, name))
    return deck


def _with_hint(error: InputError, hint: str) -> InputError:
    """Return the same error, at the same place, with a hint after its cause."""
    if isinstance(error, CardError):
        return CardError(replace(error.message, template=f"{error.message.template}; {hint}"))
    return InputError(f"{error}; {hint}")


def _read_deck(cards: Sequence[str], name: str, corrected: Collection[int]) -> CalibDeck:
    """Read and check every job of a deck. Raise InputError if cards follow the one that ends the deck."""
    hopper = Hopper(cards, name)
    if hopper.empty:
        raise InputError(f"{name}: there are no cards")
    jobs: list[Job] = []
    notices: list[Message] = []
    card_stream = cards_in_order(hopper, CalibErratum.CARD_LAYOUTS_IGNORE_HEADER in corrected)
    header = next(card_stream)
    while header["comparator"]:
        jobs.append(_read_job(header, hopper, card_stream, notices, corrected))
        header = next(card_stream)
    if header.text[DATA_COLUMNS].strip() or not jobs or not hopper.empty:
        raise header.error(
            "comparator", "with no comparator number the deck ends here, and the rest would be lost"
        )
    return CalibDeck(name, hopper.taken, notices, {}, jobs)


def _read_job(
    header: Card,
    hopper: Hopper,
    card_stream: Iterator[Card],
    notices: list[Message],
    corrected: Collection[int],
) -> Job:
    """Read and check the job that starts with `header`, and add its notices to `notices`.

    `card_stream` gives the following cards in their layouts. It takes them from `hopper`, which keeps them.
    """
    one_layout = CalibErratum.CARD_LAYOUTS_IGNORE_HEADER in corrected
    job = replace(_read_options(header, hopper, card_stream), one_layout=one_layout)
    operators = _read_operators(header, _max_cases(job))
    if job.old_header:
        next(card_stream)
    first_index = len(hopper.taken)
    cards_by_case = _read_cases(card_stream)
    _check_case_count(job, header, cards_by_case, len(operators))
    _check_operator_count(header, operators, CalibErratum.BLANK_CASE_SPLITS_OPERATOR in corrected)
    cases = [
        Case(_case_number(cards[0]), order, operator, [_read_pointing(card) for card in cards])
        for cards, (order, operator) in zip(cards_by_case, operators.items(), strict=True)
    ]
    pointing_cards = hopper.taken[first_index:-1]  # The last card taken is the blank one that ends the job.
    notices += _check_layouts(job, header, pointing_cards)
    next_case_cards = [*(cards[0] for cards in cards_by_case[1:]), None]
    for case, cards, next_case_card in zip(cases, cards_by_case, next_case_cards, strict=True):
        notices += check_case(job, case, cards, next_case_card)
    return replace(job, cases=cases, centre=_read_centre(job, pointing_cards[0]))


def _max_cases(job: Job) -> int:
    return model.MAX_CASES_WITH_GRID_CARDS if job.grid_on_cards else model.MAX_CASES


def _read_operators(header: Card, max_cases: int) -> dict[int, int]:
    """Return the operators on a header card, by the order of their cases from 1. Blank fields are skipped."""
    operators = {}
    for order, field in enumerate(model.OPERATORS, 1):
        operator = header.require_between(field, 0, model.MAX_OPERATOR_NUMBER)
        if operator and order <= max_cases:
            operators[order] = operator
    return operators


def _check_case_count(job: Job, header: Card, cards_by_case: list[list[Card]], header_count: int) -> None:
    """Raise InputError if a job has no cases, too many, or not the `header_count` that its header names."""
    max_cases = _max_cases(job)
    first_cards = [cards[0] for cards in cards_by_case]
    if len(first_cards) > max_cases:
        condition = " with a grid on cards" if job.grid_on_cards else ""
        raise first_cards[max_cases].error(
            "case",
            f"this begins case {max_cases + 1}, but CALIB takes at most {max_cases}{condition}; "
            f"{NO_LIMIT_HINT}",
        )
    if len(first_cards) != header_count or not first_cards:
        cause = f"it names operators for {header_count} cases, but the cards hold {len(first_cards)}"
        if first_cards:
            cause += ": " + ", ".join(f"{_case_number(card)} (card {card.number})" for card in first_cards)
        last_column = 9 + 3 * max_cases  # Each operator has three columns, from column 10.
        detail = f", columns 10-{last_column} (header card)"
        place = CardPlace(header.source, header.number, detail, range(10, last_column + 1))
        raise CardError(Message(cause, place))


def _read_centre(job: Job, first_card: Card) -> float | None:
    """Return the middle of the stage in micrometres, if the job's first pointing card gives it."""
    if "centre" in first_card.values and (job.comparator == model.SPECIAL or _centre_columns(first_card)):
        return _micrometres(first_card, "centre")
    return None


def _check_layouts(job: Job, header: Card, cards: Sequence[Card]) -> list[Message]:
    """Return notices where CALIB reads a job's pointing `cards` otherwise than NOS 57 says (CALIB-E19).

    With that erratum corrected there are none, but a card that is too short for its layout raises InputError.
    """
    first, notices = cards[0], []
    if job.one_layout:
        # An STK's right card ends in column 51, and would pass for a PSK's with trailing zeros.
        if job.right_stage and job.comparator == model.PSK_RIGHT and first.text[51:55].isspace():
            raise first.error("y", "the last four digits are blank")
        return []
    layouts = {card.layout.form: card.layout.title for card in cards}
    if len(layouts) > 1:
        sentence = (
            "these options make CALIB read one job in several layouts unless corrected: "
            f"{', '.join(layouts.values())} (CALIB-E19)"
        )
        notices.append(Message(sentence, header.place()))
    if job.comparator == model.LAST_STK and _centre_columns(first):
        unless = "" if job.right_stage else " unless corrected"
        sentence = (
            f"comparator 14 ignores the centre in columns 61-69{unless}, and takes 1 m; "
            "the special format is 15 (CALIB-E19)"
        )
        notices.append(Message(sentence, first.place()))
    return notices


def _centre_columns(card: Card) -> str:
    """Return the text in the columns where a first special card gives the middle of the stage."""
    return model.FIRST_SPECIAL.field_text(card.text, "centre").strip()


def _read_options(header: Card, hopper: Hopper, card_stream: Iterator[Card]) -> Job:
    """Return a job without cases, from its header card and any grid cards that follow the header."""
    left_handed, grouped, dial, old_header, plot_option = (
        bool(header.require_between(flag, 0, 1)) for flag in model.FLAGS
    )
    comparator = header.require_between("comparator", 1, model.MAX_COMPARATOR)
    if header["stage"] not in " LR":
        raise header.error("stage", f"{header['stage']!r} is neither R nor blank, nor L for left (CALIB-I8)")
    on_cards = header.require_between("grid", 0, model.GRID_ON_CARDS) == model.GRID_ON_CARDS
    if on_cards:
        grid_number = header[model.GRID_THOUSANDS_FIELD] * 1000 + header[model.GRID_UNITS_FIELD]
        grid_points = _read_grid(hopper, card_stream)
        grid_error = 0.0
    else:
        grid_number = model.BUILT_IN[header["grid"]]
        grid_points = model.known_grid(grid_number)
        _, grid_error = built_in_grid(grid_number)
    return Job(
        comparator=comparator,
        grid=grid_number,
        grid_points=grid_points,
        cases=(),
        date=header["date"].rstrip(),
        grid_on_cards=on_cards,
        grid_error=grid_error,
        right_stage=header["stage"] == "R",
        left_handed=left_handed,
        grouped=grouped,
        dial=dial,
        old_header=old_header,
        plot_option=plot_option,
    )


def _read_grid(hopper: Hopper, card_stream: Iterator[Card]) -> list[GridPoint]:
    """Read grid cards up to the one that is marked as the last, and return their points."""
    points: dict[int, GridPoint] = {}
    hint = "the last grid card needs a 1 in column 80"
    while True:
        if hopper.empty:
            raise hopper.peek(model.GRID).error("last", f"the deck ends inside the grid; {hint}")
        card = next(card_stream)
        point = card.require_between("point", 1, model.MAX_POINTS)
        if point in points:
            raise card.error("point", f"the grid has point {point} already; {hint}")
        points[point] = GridPoint(point, _micrometres(card, "x"), _micrometres(card, "y"))
        if card["last"]:
            return list(points.values())


def _read_cases(card_stream: Iterator[Card]) -> list[list[Card]]:
    """Read a job's pointing cards and the blank card that ends them, and return the cards of each case."""
    groups: list[list[Card]] = []
    card = next(card_stream)
    while number := _case_number(card):
        if not groups or number != _case_number(groups[-1][0]):
            groups.append([])
        groups[-1].append(card)
        card.require_between("point", 1, model.MAX_POINTS)
        card.require_between("leg", 0, model.MAX_LEG)
        card = next(card_stream)
    if any(card.values.values()):
        raise card.error("case", "a card without a case number ends the job, but this one is not blank")
    if card.text[DATA_COLUMNS].strip():
        raise card.error(
            "case", "these columns are blank or zero: is the comparator number on the header right?"
        )
    return groups


def _case_number(card: Card) -> int:
    """Return the case's number on a pointing card. A PSK's card has the hundreds in its `plate` field."""
    number: int = card["case"] + card.values.get("plate", 0) * 100
    return number


def _read_pointing(card: Card) -> Pointing:
    """Return the pointing on a card. Raise InputError if a coordinate is blank or out of range."""
    for axis in "xy":
        if not card[axis] and card.layout.field_text(card.text, axis).isspace():
            raise card.error(axis, "the coordinate is blank: is the comparator number on the header right?")
    if "dial_x" in card.values:
        x, y = (card.require_between(axis, -MAX_METRES * 10**6, MAX_METRES * 10**6) for axis in "xy")
        return Pointing(card["point"], x, y, card["leg"], card["dial_x"], card["dial_y"])
    return Pointing(card["point"], _micrometres(card, "x"), _micrometres(card, "y"), card["leg"])


def _micrometres(card: Card, name: str) -> float:
    """Return a card's field, which is in metres, in micrometres. Raise InputError if it is out of range."""
    metres: float = card[name]
    if abs(metres) > MAX_METRES:
        raise card.error(name, f"{metres:g} metres is out of range")
    return round(metres * 1e6, 6)


def _check_operator_count(header: Card, operators: dict[int, int], join_gaps: bool) -> None:
    """Raise InputError if CALIB would count more operators on the header card than it can store.

    `operators` maps each case's order to its operator. CALIB counts a new operator at every change, and also
    after a blank field unless `join_gaps` says that CALIB-E11 is corrected.
    """
    count = 1
    for (previous_order, previous_operator), (order, operator) in pairwise(operators.items()):
        follows_gap = order != previous_order + 1
        if operator != previous_operator or (follows_gap and not join_gaps):
            count += 1
        if count > MAX_OPERATORS:
            raise header.error(
                model.OPERATORS[order - 1],
                f"this is operator {count}, but CALIB takes at most {MAX_OPERATORS} (one who comes back, "
                "or follows "
                f"a blank column, counts again); {NO_LIMIT_HINT}",
            )
