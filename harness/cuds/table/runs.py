"""A tank's table sorted into runs and sections, each run from the bottom up."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

import numpy as np

from ....port.diagnostics.findings import Finding
from ....port.layout import Label
from ....port.wording import short_list
from ...errors import InputError
from ...reading.layout import LARGEST_ON_CARD, format_briefly
from ...reading.tables import Table
from ...reading.units import known_unit
from ..deck.cards import ENDS
from ..deck.checks import MOST_RUNS
from ..deck.order import MOST_POINTS
from .amounts import contents
from .columns import ADDED, AMOUNT, NO_ZERO, READING

WHOLE_TANK = ((-np.inf, np.inf),)


@dataclass(frozen=True)
class Filling:
    """One run. `rows` are indices into the table; `sections` are first and last points, counted from 1."""

    label: Label
    rows: list[int]
    sections: list[tuple[int, int]]
    turned: bool = False  # The table has it from the top down.
    no_zero: bool = False  # Nothing in it says what the tank held.


class Tank:
    """`readings` and the cumulative `totals` are exact, with one for each row of the table."""

    def __init__(self, table: Table, sections: Sequence[tuple[float, float]], every: int) -> None:
        self.table, self.sections = table, sections
        self.reading, self.amount = str(table.which(READING)), str(table.which(AMOUNT))
        unit = known_unit(table.unit(self.amount))
        self.by_volume = "volume" in self.amount or bool(unit and unit.dimension == "volume")
        self.by_weight = any(word in self.amount for word in ("weight", "mass")) or bool(
            unit and unit.dimension == "mass"
        )
        self.findings: list[Finding] = []
        runs = self._rows_by_run()
        self.readings, self._amounts = self.exact(self.reading), self.exact(self.amount)
        self.totals = list(self._amounts)
        _check_sections(sections)
        self.runs = [self._run(label, rows, every) for label, rows in runs.items()]
        for run in self.runs:
            self._check_filling(run)
        self._share_zero()

    def _run(self, label: Label, rows: list[int], every: int) -> Filling:
        found = contents(self.amount, [self.readings[at] for at in rows], [self._amounts[at] for at in rows])
        rows = rows[::-1] if found.turned else rows
        for at, total in zip(rows, found.totals, strict=True):
            self.totals[at] = total
        if found.how:
            self.table.notices.append(f"{self.table.name}: {self._name(label)} is read as {found.how}")
        if found.doubt:
            self.findings.append(Finding("mispaired", f"in {self._name(label)}, {found.doubt}"))
        sections = [self._section(label, rows, ends, every) for ends in self.sections]
        return Filling(label, rows, sections, found.turned, found.no_zero)

    def _share_zero(self) -> None:
        """A draining without a zero takes it from a run that has one, or else from the lowest reading."""
        model = min(self.runs, key=lambda run: (run.no_zero, self.readings[run.rows[0]]))

        def content(run: Filling, reading: Decimal) -> Decimal:
            steps = [(a, b) for a, b in pairwise(run.rows) if self.readings[b] > self.readings[a]]
            a, b = next((step for step in steps if self.readings[step[1]] >= reading), steps[-1])
            share = (reading - self.readings[a]) / (self.readings[b] - self.readings[a])
            return self.totals[a] + share * (self.totals[b] - self.totals[a])

        def moves(run: Filling) -> bool:
            return self.readings[run.rows[-1]] > self.readings[run.rows[0]]

        for run in self.runs:
            if run.no_zero and run is not model and moves(run) and moves(model):
                reading = max(self.readings[one.rows[0]] for one in (run, model))
                shift = round(
                    content(model, reading) - content(run, reading), min(self.table.decimals(self.amount), 12)
                )
                for at in run.rows:
                    self.totals[at] += shift
        if model.no_zero:
            self.table.notices.append(
                f"{self.table.name}: {NO_ZERO} {format_briefly(self.readings[model.rows[0]])}, and leave out "
                "what was "
                "still in the tank there; if that is known, give what is left in each row"
            )

    def exact(self, column: str) -> list[Decimal]:
        if (far := np.flatnonzero(np.abs(self.table.numbers(column)) >= LARGEST_ON_CARD)).size:
            raise InputError(f"{self.table.place(int(far[0]))}: {column} is far too large for CUDS")
        return list(map(Decimal, self.table.texts(column)))

    def _name(self, label: Label) -> str:
        return f"run {short_list([label])}" if self.table.has("run") else "the table"

    def _rows_by_run(self) -> dict[Label, list[int]]:
        table = self.table
        runs: dict[Label, list[int]] = {}
        for index, label in enumerate(table.labels_or_one("run")):
            runs.setdefault(label, []).append(index)
        if len(runs) > MOST_RUNS:
            raise InputError(
                f"{table.name}: {len(runs)} runs ({short_list(list(runs))}), and CUDS takes {MOST_RUNS}; "
                "a run is one whole filling, so all its rows have the same name"
            )
        for label, rows in runs.items():
            if len(rows) > MOST_POINTS:
                raise InputError(
                    f"{table.place(rows[MOST_POINTS])}: {self._name(label)} has {len(rows)} rows, "
                    f"and CUDS takes {MOST_POINTS} in a run; give each filling its own name in the column "
                    "run, or join steps"
                )
        return runs

    def _section(
        self, label: Label, rows: list[int], ends: tuple[float, float], every: int
    ) -> tuple[int, int]:
        inside = [point for point, at in enumerate(rows, 1) if ends[0] <= float(self.readings[at]) <= ends[1]]
        if len(inside) < 3 * every:
            where = "" if ends == WHOLE_TANK[0] else f" with a {self.reading} in the section {span(ends)}"
            raise InputError(
                f"{self.table.place(rows[0])}: {self._name(label)} has {len(inside)} "
                f"row{'s' * (len(inside) != 1)}{where}, and a variance needs {3 * every}"
                + f" when one point in {every} is used"
                * (every > 1)
            )
        return inside[0], inside[-1]

    def _check_filling(self, run: Filling) -> None:
        """Within a section both values must rise. A reading that stands still only gets a notice."""
        table = self.table
        steps = [step for first, last in run.sections for step in pairwise(run.rows[first - 1 : last])]
        for before, at in pairwise(run.rows):
            if (self.readings[at], self._amounts[at]) == (self.readings[before], self._amounts[before]):
                said = f"{table.place(at)}: repeats row {table.row(before)}"
                if (before, at) in steps:
                    raise InputError(f"{said}; keep one of them, or if both are right, see --sections")
                table.notices.append(f"{said}; both are used")
        falls = [(a, b) for a, b in steps if self.readings[b] < self.readings[a]]
        stalls = [(a, b) for a, b in steps if self.totals[b] <= self.totals[a]]
        if falls or stalls:
            raise self._not_a_filling(run, len(steps), falls, stalls)
        if still := [b for a, b in steps if self.readings[b] == self.readings[a]]:
            table.notices.append(
                f"{table.place(still[0])}: the {self.reading} does not change, so the step adds nothing "
                "to the variance (CUDS-E6); --sections can leave it out"
            )

    def _not_a_filling(
        self, run: Filling, steps: int, falls: list[tuple[int, int]], stalls: list[tuple[int, int]]
    ) -> InputError:
        before, at = first = min(falls + stalls)
        column, values = (self.reading, self.readings) if first in falls else (self.amount, self._amounts)
        if run.turned:
            return InputError(
                f"{self.table.place(before)}: {column} goes from {format_briefly(values[at])} in row "
                f"{self.table.row(at)} to {format_briefly(values[before])}, "
                f"though {self._name(run.label)} is a "
                "draining. Mend the value, or leave the step out with --sections. If the column is each "
                "step's amount, name it removed_volume or removed_weight."
            )
        if column in ADDED:
            fault = f"{column} is {format_briefly(values[at])}, so nothing was added"
        else:
            earlier = f"{format_briefly(values[before])} in row {self.table.row(before)}"
            fault = f"{column} goes from {earlier} to {format_briefly(values[at])}"
        count = len({*falls, *stalls})
        mixed = "say in a column named run which filling or draining each row belongs to"
        half = len(run.rows) // 2
        early, late = (sum(self._amounts[at] for at in rows) for rows in (run.rows[:half], run.rows[-half:]))
        if not falls and count > steps / 4 and 2 * late < 3 * early and self.amount not in ADDED:
            fix = f"If {self.amount} is what each step added, name the column added_volume or added_weight."
        elif count > 2 or not self.table.has("run"):
            fix = f"If the rows are of several fillings, {mixed}."
            if self.amount not in ADDED:
                fix += " If that is not known, keep one row for each level."
        else:
            fix = "Mend the value or the order of the rows, or leave the step out with --sections."
        return InputError(
            f"{self.table.place(at)}: {fault}; {count} of the {steps} steps of {self._name(run.label)} "
            f"{'do' if count > 1 else 'does'} not rise.\n"
            f"CUDS takes each run to be one filling, row by row, in which both values rise. {fix}"
        )


def _check_sections(sections: Sequence[tuple[float, float]]) -> None:
    if not 1 <= len(sections) <= len(ENDS):
        raise InputError(f"--sections: CUDS takes 1 to {len(ENDS)} sections, not {len(sections)}")
    for ends in sections:
        if not ends[0] < ends[1]:
            raise InputError(f"--sections: {span(ends)} must run from a lower reading to a higher")
    for lower, upper in pairwise(sections):
        if upper[0] < lower[1]:
            raise InputError(
                f"--sections: {span(upper)} starts below the end of {span(lower)}; "
                "give them from the bottom up, without overlap"
            )


def span(ends: tuple[float, float]) -> str:
    return ":".join("" if np.isinf(end) else f"{end:.12g}" for end in ends)
