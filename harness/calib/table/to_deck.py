"""Makes a CALIB deck from a table of pointings."""

import os
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import partial
from pathlib import Path

import numpy as np

from ....port.layout import (
    Grid,
    Label,
    natural_order,
)
from ....port.runtime.edit import Descriptor
from ....port.wording import short_list
from ...engines.settings import Settings
from ...errors import InputError
from ...grids.table import BUILT_IN_GRIDS, TableLengths
from ...messages import Message
from ...reading.layout import format_briefly, nearest_in_field
from ...reading.tables import Table, locating_errors
from ...run.loading import check_as_table
from ..deck import cards as model
from ..deck.cards import MAX_POINTS, SPECIAL, CalibDeck, CardRole, Case, GridPoint, Job, Pointing, punch_calib
from ..deck.case_checks import MIRRORED_CASE, NO_LIMIT_HINT
from ..deck.checks import MAX_METRES, check_deck
from ..schema import CalibTableOptions, PointingTable
from .cases import Placements, TableCase, cases_of

DEFAULT_GRID = "1320"
MANN = 1  # A comparator's number on the header card.
MANN_STAGE = 250_000  # A Mann's readings run from 0 to this many micrometres.
MAX_CASE_NUMBER = 9999


@dataclass
class CalibTableDeck(CalibDeck):
    """A deck with the tables that it was made from. `grid_table` is None for a built-in grid."""

    source: Table = field(kw_only=True)
    cases: list[TableCase] = field(kw_only=True)
    grid: Grid = field(kw_only=True)
    grid_table: Table | None = field(kw_only=True)

    def rows_of(self, case_index: int, point: Label) -> list[int]:
        """Return the indices of the table's rows that measure one point in one case."""
        points = self.source.labels("point")
        return [row for row in self.cases[case_index].rows if str(points[row]) == str(point)]


def _card_numbers(labels: list[Label], max_number: int) -> list[int]:
    """Return a number to punch for each label.

    These are the labels themselves if all are distinct integers from 1 to `max_number`, or else 1, 2, 3...
    """
    usable = [label for label in labels if isinstance(label, int) and 1 <= label <= max_number]
    if len(set(usable)) == len(labels):
        return usable
    return list(range(1, len(labels) + 1))


def _renumbering_notice(what: str, names: list[str], numbers: list[int]) -> str:
    """Return a notice of the number that the printout uses for each name. `what` is, say, "points"."""
    pairs = [f"{number} = {name}" for number, name in zip(numbers, names, strict=True)]
    return f"the printout shows the {what} by number: {short_list(pairs, 6)}"


def deck_of(table: Table, options: CalibTableOptions, settings: Settings) -> CalibDeck:
    """Return the checked CALIB deck, of one job, that has a table's pointings.

    Cards hold only numbers in fixed columns, so labels may be renumbered and coordinates rounded. The deck's
    notices say where that happened. Raise InputError if CALIB could not run the table.
    """
    name = options.get("grid", DEFAULT_GRID)
    name = str(name) if isinstance(name, int) else os.fspath(name)
    lengths = TableLengths(table, options.get("unit"))
    grid_table, grid, _ = lengths.master_grid(name, None)
    if len(grid) > MAX_POINTS:
        raise InputError(f"{name}: {len(grid)} points, but CALIB takes at most {MAX_POINTS}; {NO_LIMIT_HINT}")
    labels = natural_order(grid)
    numbers = dict(zip(map(str, labels), _card_numbers(labels, MAX_POINTS), strict=True))
    points = _point_labels(table, grid, name)
    cases = cases_of(table, model.MAX_CASES if name in BUILT_IN_GRIDS else model.MAX_CASES_WITH_GRID_CARDS)
    by_text = {str(label): xy for label, xy in grid.items()}
    placements = Placements(table, cases, np.array([by_text[point] for point in points]))
    with locating_errors(table, grid=grid_table):
        placements.check_size(lengths, name, "grid" in options, grid)

    notices = _grid_notices(name, grid, "grid" in options)
    if labels != list(numbers.values()):
        notices.append(_renumbering_notice("points", list(numbers), list(numbers.values())))
    job = _job_without_cases(
        options, placements.measured_xy.min() * lengths.factor, placements.measured_xy.max() * lengths.factor
    )
    job = replace(job, left_handed=placements.left_handed(settings.updown))
    if name in BUILT_IN_GRIDS:
        job = replace(job, grid=int(name))
    else:
        grid_points = _grid_points(name, {numbers[str(label)]: grid[label] for label in labels}, notices)
        job = replace(job, grid_on_cards=True, grid_points=grid_points)
    pointings = _pointings(table, [numbers[point] for point in points], job, lengths.factor, notices)
    job = replace(job, cases=_numbered_cases(cases, pointings, notices))

    deck = _check_in_table_terms(job, table, cases, numbers, settings)
    messages = [Message(text) for text in lengths.notices() + notices]
    # The hands are checked above, against --updown, which the deck's own check does not know.
    messages += [notice for notice in deck.notices if notice.kind != MIRRORED_CASE]
    names: PointingTable = {
        "unit": lengths.unit,
        "grid": Path(name).name,
        "cases": [{"operator": case.operator, "case": case.case} for case in cases],
        "points": [{"number": numbers[str(label)], "point": label} for label in labels],
    }
    return CalibTableDeck(
        table.name, deck.read, messages, lengths.digests(), deck.jobs, names,
        source=table, cases=cases, grid=grid, grid_table=grid_table,
    )  # fmt: skip


def _check_in_table_terms(
    job: Job, table: Table, cases: list[TableCase], point_numbers: dict[str, int], settings: Settings
) -> CalibDeck:
    """Punch a job and return the checked deck. Errors and notices name the table's rows and labels.

    `point_numbers` has the number on the cards for each point's label.
    """

    def restate(card_index: int, message: Message) -> Message:
        """Return a message about a card, reworded to name the table's row, case and points."""
        rows = [(row, case) for case in cases for row in case.rows]
        leading_cards = 1 + len(job.grid_points)  # The header and the grid come before the pointings.
        row, case = rows[card_index - leading_cards]
        point_names = {number: f"point {label}" for label, number in point_numbers.items()}
        return message.renamed(table.place(row), point_names.__getitem__, case=case.name, card="row")

    return check_as_table(partial(check_deck, punch_calib([job]), corrected=settings.corrected), restate)


def _point_labels(table: Table, grid: Grid, name: str) -> list[str]:
    """Return each row's point label as text. Raise InputError if the grid called `name` lacks a point."""
    points, known = list(map(str, table.labels("point"))), set(map(str, grid))
    for index, point in enumerate(points):
        if point not in known:
            advice = "; name your own grid with --grid FILE" if name in BUILT_IN_GRIDS else ""
            raise InputError(
                f"{table.place(index)}: grid {name} has no point {short_list([point])}; "
                f"its points are {short_list(natural_order(grid))}{advice}"
            )
    return points


def _grid_notices(name: str, grid: Grid, grid_was_given: bool) -> list[str]:
    """Return a notice if the default grid was assumed, or if the user's grid is not 5 by 5 points."""
    if not grid_was_given:
        return [
            f"no --grid, so the plate is taken to be the report's grid {name}; for any other plate, "
            "give its own coordinates with --grid FILE"
        ]
    if not _is_five_by_five(grid):
        return [
            f"{name}: not 5 by 5 points numbered row by row, so the printout's averages by place on the "
            "comparator may mean nothing; the calibration does not use them"
        ]
    return []


def _is_five_by_five(grid: Grid) -> bool:
    """Return whether a grid's points, in order, form five even rows of five, to a twentieth of its size."""
    if len(grid) < MAX_POINTS:
        return False
    xy = np.array([grid[label] for label in natural_order(grid)])
    row, column = np.divmod(np.arange(len(xy)), 5)
    design = np.column_stack([np.ones(len(xy)), row, column])
    coefficients, *_ = np.linalg.lstsq(design, xy)
    return bool(np.abs(design @ coefficients - xy).max() <= np.ptp(xy, axis=0).max() / 20)


def _job_without_cases(options: CalibTableOptions, lowest: float, highest: float) -> Job:
    """Return a job with the comparator and the date from `options`, but with no grid or cases yet.

    `lowest` and `highest` are the extreme readings in micrometres. By default the comparator is a Mann if
    they fit its stage. Otherwise the job has the special format, whose first card gives the middle of the
    stage.
    """
    fits_mann = lowest >= 0 and highest <= MANN_STAGE
    comparator = options.get("comparator", MANN if fits_mann else SPECIAL)
    if comparator not in range(1, SPECIAL + 1):
        raise InputError(f"--comparator is a number from 1 to {SPECIAL}, not {comparator!r}")
    date = f"{options['measured']:%m/%d/%y}" if "measured" in options else ""
    centre = round((lowest + highest) / 2000) * 1000 if comparator == SPECIAL else None
    return Job(comparator, grid=0, grid_points=(), cases=(), date=date, centre=centre)


def _fit_to_cards(
    edit: Descriptor, lengths: list[Decimal], places: list[str], notices: list[str]
) -> list[tuple[float, float]]:
    """Return (x, y) pairs in micrometres, rounded to what a card's field can hold in metres.

    `edit` is the field's FORTRAN format. `lengths` has x and y of each point in turn, and `places` names each
    point for messages. Any rounding adds a notice to `notices`, and more than 0.5 um raises InputError.
    """
    rounded = []
    for index, value in enumerate(lengths):
        metres = nearest_in_field(edit, value.scaleb(-6))
        # A field holds a large number only by giving up decimals that matter.
        if metres is None or abs(metres) > MAX_METRES or abs(metres.scaleb(6) - value) > Decimal("0.5"):
            point_index, axis_index = divmod(index, 2)
            raise InputError(
                f"{places[point_index]}: {'xy'[axis_index]} is {format_briefly(value)} um, which the "
                f"{edit.width} columns that CALIB has for it cannot hold; {NO_LIMIT_HINT}"
            )
        rounded.append(metres.scaleb(6))
    errors = [abs(a - b) for a, b in zip(rounded, lengths, strict=True)]
    worst = max(errors)
    if worst:
        notices.append(
            f"{places[errors.index(worst) // 2]}: coordinates are rounded to fit CALIB's cards, "
            f"by {float(worst):.2g} um here, and by no more in any other row"
        )
    return list(zip(map(float, rounded[::2]), map(float, rounded[1::2]), strict=True))


def _grid_points(name: str, grid: Grid, notices: list[str]) -> list[GridPoint]:
    """Return the points of the user's grid, rounded to fit grid cards. Any rounding adds a notice."""
    exact = [Decimal(f"{value:.12g}") for xy in grid.values() for value in xy]
    rounded = _fit_to_cards(
        model.GRID.slots["x"].edit, exact, [f"{name}, point {point}" for point in grid], notices
    )
    return [GridPoint(point, *xy) for point, xy in zip(grid, rounded, strict=True)]


def _pointings(
    table: Table, points: list[int], job: Job, factor: float, notices: list[str]
) -> list[Pointing]:
    """Return a pointing for each row of a table, rounded to fit the job's cards.

    `points` has each row's point number, and `factor` converts the table's unit to micrometres.
    """
    pairs = zip(table.texts("x"), table.texts("y"), strict=True)
    exact = [Decimal(text) * Decimal(str(factor)) for pair in pairs for text in pair]
    places = [table.place(index) for index in range(len(table))]
    rounded = _fit_to_cards(job.layout(CardRole.USUAL).slots["x"].edit, exact, places, notices)
    legs = table.integers("leg").tolist() if table.has("leg") else [0] * len(table)
    for place, leg in zip(places, legs, strict=True):
        if not 0 <= leg <= model.MAX_LEG:
            raise InputError(f"{place}: leg is {leg}; write 1 to 4, or 0 for the intersection itself")
    return [Pointing(point, *xy, leg) for point, xy, leg in zip(points, rounded, legs, strict=True)]


def _numbered_cases(cases: list[TableCase], pointings: list[Pointing], notices: list[str]) -> list[Case]:
    """Return the deck's cases, with numbers for the labels of operators and cases.

    `pointings` has one for each row of the table. A notice is added where the numbers are not the labels.
    """
    labels: list[Label] = list(dict.fromkeys(case.operator for case in cases))
    operators = dict(zip(labels, _card_numbers(labels, model.MAX_OPERATOR_NUMBER), strict=True))
    if labels != list(operators.values()):
        notices.append(_renumbering_notice("operators", list(map(str, labels)), list(operators.values())))
    numbers = _card_numbers([case.case for case in cases], MAX_CASE_NUMBER)
    if numbers != [case.case for case in cases]:
        notices.append(
            _renumbering_notice("cases", [f"{case.operator}/{case.case}" for case in cases], numbers)
        )
    return [
        Case(number, order, operators[case.operator], [pointings[index] for index in case.rows])
        for order, (number, case) in enumerate(zip(numbers, cases, strict=True), 1)
    ]
