"""A table's pointings sorted into cases, and held against the grid: size, hand and CALIB's limits."""

from dataclasses import dataclass

import numpy as np

from ...port.grids.rigid import mirrored
from ...port.layout import LARGEST, Floats, Label, centred, on_one_line, some, sums
from ..errors import InputError
from ..grids.table import MICROMETRES, Lengths
from ..reading.tables import Table
from .case_checks import FEWEST_POINTS, MOST_POINTINGS
from .deck_checks import BEYOND, MOST_OPERATORS

MOST_LEG_POINTINGS = 10 * MOST_POINTINGS
SAME_SIZE = 0.01  # No comparator is out by a hundredth, so more than this is another grid or unit.


@dataclass(frozen=True)
class TableCase:
    operator: Label
    case: Label
    rows: list[int]  # Indices into the table.

    @property
    def name(self) -> str:
        return f"case {self.case} of operator {self.operator}"


def cases_of(table: Table, most: int) -> list[TableCase]:
    """Each operator's cases together, as CALIB needs them, and otherwise in the table's order."""
    found: dict[Label, dict[Label, list[int]]] = {}
    operators, numbers = table.labels("operator"), table.labels("case")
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
        if (far := np.flatnonzero((np.abs(self.xy) > LARGEST).any(axis=1))).size:
            raise InputError(f"{table.place(int(far[0]))}: x or y is far too large; check it")
        self.case = np.empty(len(table), np.intp)
        for number, case in enumerate(cases):
            self.case[case.rows] = number
        for what, xy in (("in the grid", grid), ("as measured", self.xy)):
            if (flat := np.flatnonzero(on_one_line(xy, self.case))).size:
                raise self._error(int(flat[0]), f"cannot be solved: its points lie on one line {what}")

    def check_size(self, lengths: Lengths, grid: str, chosen: bool) -> None:
        """Refuse a case that is not the grid's size. A unit that nothing states is found from that size."""
        measured, given = (
            sums((centred(xy, self.case) ** 2).sum(axis=1), self.case) for xy in (self.xy, self.grid)
        )
        sizes = np.sqrt(measured / given)
        fitting = [u for u, um in MICROMETRES.items() if abs(np.median(sizes) * um - 1) < SAME_SIZE]
        if fitting and not lengths.stated and fitting[0] != lengths.unit:
            lengths.unit = fitting[0]
            self.table.notices.append(
                f"{self.table.name}: took x and y to be in {lengths.unit}, which fits the size of the grid"
            )
        sizes *= lengths.factor
        if abs(sizes[worst := int(np.abs(sizes - 1).argmax())] - 1) > SAME_SIZE:
            if lengths.unit in fitting:
                fix = "look for a mistyped coordinate or point in it"
            elif fitting:
                fix = f"x and y seem to be in {fitting[0]}, not {lengths.unit}"
            else:
                fix = "check the unit and the points" if chosen else "name your own grid with --grid FILE"
            raise self._error(worst, f"is {sizes[worst]:.4g} times the size of grid {grid}; {fix}")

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
    return f"the printout numbers the {what}: {some(pairs, 6)}"
