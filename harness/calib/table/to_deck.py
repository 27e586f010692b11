"""A table of pointings, sorted into cases, held against the grid, and made into a CALIB deck."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import partial
from pathlib import Path

import numpy as np

from ....port.diagnostics.likeness import GROSS_ERROR
from ....port.grids.assumptions import stray_point_error
from ....port.grids.pointing import observe
from ....port.grids.rigid import mirrored
from ....port.layout import (
    MAX_COORDINATE,
    Floats,
    Grid,
    Label,
    centred,
    grid_coordinates,
    group_sums,
    natural_order,
    on_one_line,
)
from ....port.runtime.edit import Descriptor
from ....port.wording import short_list
from ...engines.settings import Settings
from ...errors import InputError
from ...grids.table import BUILT_IN_GRIDS, UNIT_CHOICES, TableLengths, micrometres_per, operators_and_cases
from ...messages import Message
from ...reading.layout import format_briefly, nearest_in_field
from ...reading.tables import Table, locating_errors
from ...run.loading import check_as_table
from ..deck import cards as model
from ..deck.cards import CalibDeck, Case, GridPoint, Job, Pointing, punch_calib
from ..deck.checks import (
    BEYOND,
    FARTHEST,
    FEWEST_POINTS,
    MIRRORED_CASE,
    MOST_OPERATORS,
    MOST_POINTINGS,
    check_deck,
)
from ..schema import CalibTableOptions, PointingTable

MOST_LEG_POINTINGS = 10 * MOST_POINTINGS
DEFAULT_GRID = "1320"
MOST_POINTS = 25
MANN, SPECIAL = 1, 15  # A Mann's stage runs from 0 to 250 mm. The special format says where its middle is.
MANN_STAGE = 250_000


@dataclass(frozen=True)
class TableCase:
    operator: Label
    case: Label
    rows: list[int]  # Indices into the table.

    @property
    def name(self) -> str:
        return f"case {self.case} of operator {self.operator}"


@dataclass
class TableDeck(CalibDeck):
    """With the tables that it was punched from. A built-in grid has none."""

    source: Table = field(kw_only=True)
    cases: list[TableCase] = field(kw_only=True)
    grid: Grid = field(kw_only=True)
    grid_table: Table | None = field(kw_only=True)

    def rows_of(self, case: int, point: Label) -> list[int]:
        points = self.source.labels("point")
        return [row for row in self.cases[case].rows if str(points[row]) == str(point)]


def cases_of(table: Table, most: int) -> list[TableCase]:
    """Each operator's cases together, as CALIB needs them, and otherwise in the table's order."""
    found: dict[Label, dict[Label, list[int]]] = {}
    operators, numbers = operators_and_cases(table)
    for index in range(len(table)):
        found.setdefault(operators[index], {}).setdefault(numbers[index], []).append(index)
    if len(found) > MOST_OPERATORS:
        raise InputError(f"{table.name}: {len(found)} operators, and CALIB takes {MOST_OPERATORS}; {BEYOND}")
    cases = [TableCase(operator, *case) for operator, own in found.items() for case in own.items()]
    if len(cases) > most:
        raise InputError(f"{table.name}: {len(cases)} cases, and CALIB takes {most} on this grid; {BEYOND}")
    points = table.labels("point")
    for case in cases:
        place = f"{table.place(case.rows[0])}: {case.name}"
        if len(case.rows) > (limit := MOST_LEG_POINTINGS if table.has("leg") else MOST_POINTINGS):
            raise InputError(f"{place} has {len(case.rows)} pointings, and CALIB takes {limit}; {BEYOND}")
        if (count := len({points[index] for index in case.rows})) < FEWEST_POINTS:
            raise InputError(
                f"{place} has {count} point{'s' * (count > 1)}, and CALIB needs {FEWEST_POINTS} in each "
                "case; `fanfold run comparator` needs only 3"
            )
    return cases


class Placements:
    """Where each case put the grid. `grid` has the coordinates of each row's point, in micrometres."""

    def __init__(self, table: Table, cases: list[TableCase], grid: Floats) -> None:
        self.table, self.cases, self.grid = table, cases, grid
        self.xy = np.column_stack([table.numbers("x"), table.numbers("y")])
        if (far := np.flatnonzero((np.abs(self.xy) > MAX_COORDINATE).any(axis=1))).size:
            raise InputError(f"{table.place(int(far[0]))}: x or y is far too large; check it")
        self.case = np.empty(len(table), np.intp)
        for number, case in enumerate(cases):
            self.case[case.rows] = number
        for what, xy in (("in the grid", grid), ("as measured", self.xy)):
            if (flat := np.flatnonzero(on_one_line(xy, self.case))).size:
                raise self._error(int(flat[0]), f"cannot be solved: its points lie on one line {what}")

    def check_size(self, lengths: TableLengths, grid: str, chosen: bool, points: Grid) -> None:
        """Refuse a case that is not the grid's size. A unit that nothing states is found from that size."""
        measured, given = (
            group_sums((centred(xy, self.case) ** 2).sum(axis=1), self.case) for xy in (self.xy, self.grid)
        )
        sizes = np.sqrt(measured / given)
        fitting = [
            unit for unit in UNIT_CHOICES if abs(np.median(sizes) * micrometres_per(unit) - 1) < GROSS_ERROR
        ]
        if fitting and not lengths.stated and fitting[0] != lengths.unit:
            lengths.unit = fitting[0]
            self.table.notices.append(
                f"{self.table.name}: took x and y to be in {lengths.unit}, which fits the size of the grid"
            )
        sizes *= lengths.factor
        if abs(sizes[worst := int(np.abs(sizes - 1).argmax())] - 1) > GROSS_ERROR:
            self._name_slip(points, np.flatnonzero(np.abs(sizes - 1) > GROSS_ERROR).tolist())
            if lengths.unit in fitting:
                fix = "look for a mistyped coordinate or point in it"
            elif fitting:
                fix = f"x and y seem to be in {fitting[0]}, not {lengths.unit}"
            else:
                fix = "check the unit and the points" if chosen else "name your own grid with --grid FILE"
            raise self._error(worst, f"is {sizes[worst]:.4g} times the size of grid {grid}; {fix}")

    def _name_slip(self, grid: Grid, wrong: list[int]) -> None:
        """If one point, here or in the grid, is why these cases have the wrong size."""
        case = [self.cases[number] for number in self.case]
        point: Sequence[Label] = self.table.labels("point")
        rows = zip(case, point, self.xy.tolist(), strict=True)
        observed = observe((one.operator, one.case, label, x, y) for one, label, (x, y) in rows)
        cases = [observed.cases.index((self.cases[at].operator, self.cases[at].case)) for at in wrong]
        if error := stray_point_error(
            observed, grid_coordinates(grid, observed.points, "the grid"), cases, "grid", grid
        ):
            raise error

    def left_handed(self, updown: int) -> bool:
        """The header's hand. CALIB lets it change once, at case `updown`."""
        hands = mirrored(self.grid, self.xy, self.case).tolist()
        header = [hand != (order >= updown) for order, hand in enumerate(hands, 1)]
        if len(set(header)) == 1:
            return bool(header[0])
        turned = [index for index, hand in enumerate(hands) if hand != hands[0]]
        if not turned:
            raise InputError(f"{self.table.name}: no case is a mirror image of another; leave out --updown")
        if turned == list(range(turned[0], len(hands))):
            fix = f"if the plate was turned over there, give --updown {turned[0] + 1}"
        else:
            fix = f"CALIB lets the plate be turned over only once; {BEYOND}"
        raise self._error(turned[0], f"is a mirror image of {self.cases[0].name}; {fix}")

    def _error(self, index: int, cause: str) -> InputError:
        case = self.cases[index]
        return InputError(f"{self.table.place(case.rows[0])}: {case.name} {cause}")


def numbering(labels: list[Label], most: int) -> list[int]:
    """Card numbers for labels: their own, if all are different whole numbers that a card holds."""
    own = [label for label in labels if isinstance(label, int) and 1 <= label <= most]
    return own if len(set(own)) == len(labels) else list(range(1, len(labels) + 1))


def renumbered(what: str, names: list[str], numbers: list[int]) -> str:
    pairs = [f"{number} = {name}" for number, name in zip(numbers, names, strict=True)]
    return f"the printout numbers the {what}: {short_list(pairs, 6)}"


def deck_of(table: Table, options: CalibTableOptions, settings: Settings) -> CalibDeck:
    name = options.get("grid", DEFAULT_GRID)
    name = str(name) if isinstance(name, int) else os.fspath(name)
    lengths = TableLengths(table, options.get("unit"))
    grid_table, grid, _ = lengths.master_grid(name, None)
    if len(grid) > MOST_POINTS:
        raise InputError(f"{name}: {len(grid)} points, and CALIB takes {MOST_POINTS}; {BEYOND}")
    labels = natural_order(grid)
    numbers = dict(zip(map(str, labels), numbering(labels, MOST_POINTS), strict=True))
    points = _points(table, grid, name)
    cases = cases_of(table, 20 if name in BUILT_IN_GRIDS else 18)
    by_text = {str(label): xy for label, xy in grid.items()}
    placed = Placements(table, cases, np.array([by_text[point] for point in points]))
    with locating_errors(table, grid=grid_table):
        placed.check_size(lengths, name, "grid" in options, grid)

    notices = _about_grid(name, grid, "grid" in options)
    if labels != list(numbers.values()):
        notices.append(renumbered("points", list(numbers), list(numbers.values())))
    job = _job(options, placed.xy.min() * lengths.factor, placed.xy.max() * lengths.factor)
    job = replace(job, left_handed=placed.left_handed(settings.updown))
    if name in BUILT_IN_GRIDS:
        job = replace(job, grid=int(name))
    else:
        own = _grid_points(name, {numbers[str(label)]: grid[label] for label in labels}, notices)
        job = replace(job, grid_on_cards=True, grid_points=own)
    pointings = _pointings(table, [numbers[point] for point in points], job, lengths.factor, notices)
    job = replace(job, cases=_numbered(cases, pointings, notices))

    def in_table_terms(card: int, message: Message) -> Message:
        """Restate a message about the card of this index with the table's row, case and labels."""
        rows = [(index, case) for case in cases for index in case.rows]
        index, case = rows[card - 1 - len(job.grid_points)]
        point_names = {number: f"point {label}" for label, number in numbers.items()}
        return message.renamed(table.place(index), point_names.__getitem__, case=case.name, card="row")

    deck = check_as_table(
        partial(check_deck, punch_calib([job]), corrected=settings.corrected), in_table_terms
    )
    messages = [Message(text) for text in lengths.notices() + notices]
    # The hands are checked above, against --updown, which the deck's own check does not know.
    messages += [notice for notice in deck.notices if notice.kind != MIRRORED_CASE]
    names: PointingTable = {
        "unit": lengths.unit,
        "grid": Path(name).name,
        "cases": [{"operator": case.operator, "case": case.case} for case in cases],
        "points": [{"number": numbers[str(label)], "point": label} for label in labels],
    }
    return TableDeck(
        table.name, deck.read, messages, lengths.digests(), deck.jobs, names,
        source=table, cases=cases, grid=grid, grid_table=grid_table,
    )  # fmt: skip


def _points(table: Table, grid: Grid, name: str) -> list[str]:
    points, known = list(map(str, table.labels("point"))), set(map(str, grid))
    for index, point in enumerate(points):
        if point not in known:
            fix = "; name your own grid with --grid FILE" * (name in BUILT_IN_GRIDS)
            raise InputError(
                f"{table.place(index)}: grid {name} has no point {short_list([point])}; "
                f"its points are {short_list(natural_order(grid))}{fix}"
            )
    return points


def _about_grid(name: str, grid: Grid, chosen: bool) -> list[str]:
    if not chosen:
        return [
            f"no --grid, so the plate is taken to be the report's grid {name}; for any other plate, "
            "give its own coordinates with --grid FILE"
        ]
    notices = []
    xy = np.array([grid[label] for label in natural_order(grid)])
    size = np.ptp(xy, axis=0).max()
    row, column = np.divmod(np.arange(len(xy)), 5)
    square = np.column_stack([np.ones(len(xy)), row, column])
    if len(xy) < MOST_POINTS or np.abs(square @ np.linalg.lstsq(square, xy)[0] - xy).max() > size / 20:
        notices.append(
            f"{name}: not 5 by 5 points numbered row by row, so the printout's averages by place on the "
            "comparator may mean nothing; the calibration does not use them"
        )
    return notices


def _job(options: CalibTableOptions, least: float, most: float) -> Job:
    comparator = options.get("comparator", MANN if least >= 0 and most <= MANN_STAGE else SPECIAL)
    if comparator not in range(1, SPECIAL + 1):
        raise InputError(f"--comparator is a number from 1 to {SPECIAL}, not {comparator!r}")
    date = f"{options['measured']:%m/%d/%y}" if "measured" in options else ""
    centre = round((least + most) / 2000) * 1000 if comparator == SPECIAL else None
    return Job(comparator, 0, (), (), date, centre=centre)


def _held(
    edit: Descriptor, lengths: list[Decimal], places: list[str], notices: list[str]
) -> list[tuple[float, float]]:
    """Coordinates, x and y in turn, as a card's fields hold them. `places` names each point."""
    held = []
    for index, value in enumerate(lengths):
        metres = nearest_in_field(edit, value.scaleb(-6))
        # A field holds a large number only by giving up decimals that matter.
        if metres is None or abs(metres) > FARTHEST or abs(metres.scaleb(6) - value) > Decimal("0.5"):
            raise InputError(
                f"{places[index // 2]}: {'xy'[index % 2]} is {format_briefly(value)} um, which the "
                f"{edit.width} columns that CALIB has for it cannot hold; {BEYOND}"
            )
        held.append(metres.scaleb(6))
    errors = [abs(a - b) for a, b in zip(held, lengths, strict=True)]
    if worst := max(errors):
        notices.append(
            f"{places[errors.index(worst) // 2]}: coordinates are rounded to fit CALIB's cards, "
            f"by {float(worst):.2g} um here and no more elsewhere"
        )
    return list(zip(map(float, held[::2]), map(float, held[1::2]), strict=True))


def _grid_points(name: str, grid: Grid, notices: list[str]) -> list[GridPoint]:
    exact = [Decimal(f"{value:.12g}") for xy in grid.values() for value in xy]
    held = _held(model.GRID.slots["x"].edit, exact, [f"{name}, point {point}" for point in grid], notices)
    return [GridPoint(point, *xy) for point, xy in zip(grid, held, strict=True)]


def _pointings(
    table: Table, points: list[int], job: Job, factor: float, notices: list[str]
) -> list[Pointing]:
    pairs = zip(table.texts("x"), table.texts("y"), strict=True)
    exact = [Decimal(text) * Decimal(str(factor)) for pair in pairs for text in pair]
    places = [table.place(index) for index in range(len(table))]
    held = _held(job.layout(2).slots["x"].edit, exact, places, notices)
    legs = table.integers("leg").tolist() if table.has("leg") else [0] * len(table)
    for place, leg in zip(places, legs, strict=True):
        if not 0 <= leg <= 4:
            raise InputError(f"{place}: leg is {leg}; write 1 to 4, or 0 for the intersection itself")
    return [Pointing(point, *xy, leg) for point, xy, leg in zip(points, held, legs, strict=True)]


def _numbered(cases: list[TableCase], pointings: list[Pointing], notices: list[str]) -> list[Case]:
    labels: list[Label] = list(dict.fromkeys(case.operator for case in cases))
    operators = dict(zip(labels, numbering(labels, 999), strict=True))
    if labels != list(operators.values()):
        notices.append(renumbered("operators", list(map(str, labels)), list(operators.values())))
    numbers = numbering([case.case for case in cases], 9999)
    if numbers != [case.case for case in cases]:
        notices.append(renumbered("cases", [f"{case.operator}/{case.case}" for case in cases], numbers))
    return [
        Case(number, order, operators[case.operator], [pointings[index] for index in case.rows])
        for order, (number, case) in enumerate(zip(numbers, cases, strict=True), 1)
    ]
