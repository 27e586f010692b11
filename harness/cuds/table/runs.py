"""Sorts the rows of a tank's table into runs and sections, with each run in order from the bottom up.

A run is one filling or draining of the tank. A section is a range of readings that gets one straight line.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ....port.diagnostics.findings import Finding
from ....port.diagnostics.kinds import WarningKind
from ....port.layout import Label
from ....port.wording import short_list
from ...errors import InputError
from ...reading.layout import LARGEST_ON_CARD, format_briefly
from ...reading.tables import Table
from ...reading.units import known_unit
from ...writing.plurals import counted
from ..deck.checks import FEWEST_POINTS, MOST_RUNS
from ..deck.order import MOST_POINTS
from .amounts import interpret_amounts
from .columns import ADDED, AMOUNT, READING
from .sections import ALL_READINGS, ReadingRange, check_sections, format_range, negated_ranges

MOST_WRITTEN_DECIMALS = 12  # Further decimals in a table are the noise of binary arithmetic.


class StepRows(NamedTuple):
    """One step of a run, as the indices in the table of the rows at its lower and upper ends."""

    lower: int
    upper: int


@dataclass(frozen=True)
class Filling:
    """One run of the table, arranged as a filling."""

    label: Label
    rows: list[int]  # Indices into the table, from the bottom of the tank up.
    sections: list[tuple[int, int]]  # The first and last point of each section, counted from 1.
    top_down: bool = False  # The table lists the rows from the top down.
    no_zero: bool = False  # Nothing in the run says what the tank held at its lowest reading.

    def steps_in_sections(self) -> list[StepRows]:
        """Return each step between neighbouring rows that lies within one of the run's sections."""
        steps: list[StepRows] = []
        for first, last in self.sections:
            steps += (StepRows(lower, upper) for lower, upper in pairwise(self.rows[first - 1 : last]))
        return steps


class Tank:
    """A tank's table, sorted into `runs` and checked.

    `readings`, `levels` and `totals` have an exact value for each row of the table. A total is what the tank
    held at that reading. A level is the reading, or for a gauge that falls as the tank fills, `gauge_zero`
    less the reading. `findings` collects the warnings about the table.
    """

    def __init__(
        self, table: Table, sections: Sequence[ReadingRange], increment: int, gauge: str | None
    ) -> None:
        """Read and check the table. CUDS will fit lines to one point in every `increment`.

        `gauge` says whether the reading "rises" or "falls" as the tank fills, and is None if not given.
        """
        if gauge not in (None, "rises", "falls"):
            raise InputError(f"--gauge is rises or falls, not {gauge!r}")
        self.table = table
        self.gauge_falls = gauge == "falls"
        self._gauge_is_known = gauge is not None
        # The sections are kept in order from the bottom of the tank up.
        self.sections = sorted(sections, reverse=True) if self.gauge_falls else sections
        self.reading_column = str(table.which(READING))
        self.amount_column = str(table.which(AMOUNT))
        unit = known_unit(table.unit(self.amount_column))
        dimension = unit.dimension if unit else None
        self.by_volume = "volume" in self.amount_column or dimension == "volume"
        self.by_weight = "weight" in self.amount_column or "mass" in self.amount_column or dimension == "mass"
        self.findings: list[Finding] = []
        self.printout_notices: list[str] = []  # These matter only to a reader of the printout.

        rows_by_run = self._rows_by_run()
        self.readings = self.exact_values(self.reading_column)
        self.levels = [-reading for reading in self.readings] if self.gauge_falls else self.readings
        self._amounts = self.exact_values(self.amount_column)
        self.totals = list(self._amounts)
        check_sections(sorted(sections) if self.gauge_falls else sections)
        self.runs = [self._read_run(label, rows, increment) for label, rows in rows_by_run.items()]
        for run in self.runs:
            self._check_repeated_rows(run)
            self._check_steps_rise(run)
        self._align_zeros()
        self.gauge_zero = None
        if self.gauge_falls:
            self.gauge_zero = self._reading_when_empty()
            self.levels = [self.gauge_zero - reading for reading in self.readings]

    @property
    def rising_sections(self) -> Sequence[ReadingRange]:
        """Return the sections from the bottom up, with the readings negated if the gauge falls."""
        return negated_ranges(self.sections[::-1]) if self.gauge_falls else self.sections

    @property
    def has_negative_value(self) -> bool:
        """Return whether any reading or total is negative, so that CUDS will misround it (CUDS-E7)."""
        return min(*self.levels, *self.totals) < 0

    def exact_values(self, column: str) -> list[Decimal]:
        """Return a column's numbers exactly as written. Raise InputError if one could never fit a card."""
        too_large = np.flatnonzero(np.abs(self.table.numbers(column)) >= LARGEST_ON_CARD)
        if too_large.size:
            raise InputError(f"{self.table.place(int(too_large[0]))}: {column} is far too large for CUDS")
        return [Decimal(text) for text in self.table.texts(column)]

    def _run_name(self, label: Label) -> str:
        """Return what a message calls a run: "run 2", or "the table" if there is no column of runs."""
        return f"run {short_list([label])}" if self.table.has("run") else "the table"

    def _rows_by_run(self) -> dict[Label, list[int]]:
        """Return the indices of each run's rows. Raise InputError for more runs or rows than CUDS takes."""
        table = self.table
        runs: dict[Label, list[int]] = {}
        for index, label in enumerate(table.labels_or_one("run")):
            runs.setdefault(label, []).append(index)
        if len(runs) > MOST_RUNS:
            raise InputError(
                f"{table.name}: {len(runs)} runs ({short_list(list(runs))}), "
                f"but CUDS takes at most {MOST_RUNS}; "
                "a run is one whole filling, so all its rows have the same name"
            )
        for label, rows in runs.items():
            if len(rows) > MOST_POINTS:
                raise InputError(
                    f"{table.place(rows[MOST_POINTS])}: {self._run_name(label)} has {len(rows)} rows, but "
                    f"CUDS takes at most {MOST_POINTS} in a run; "
                    "give each filling its own name in the column "
                    "run, or join steps"
                )
        return runs

    def _read_run(self, label: Label, rows: list[int], increment: int) -> Filling:
        """Return a run's rows arranged as a filling, and store the tank's content at each in `totals`.

        Add a notice if the run is not a plain filling, and a warning if its amounts seem to be misnamed.
        """
        levels = [self.levels[row] for row in rows]
        amounts = [self._amounts[row] for row in rows]
        contents = interpret_amounts(self.amount_column, levels, amounts)
        if contents.top_down:
            rows = rows[::-1]
        for row, total in zip(rows, contents.totals, strict=True):
            self.totals[row] = total
        name = self._run_name(label)
        if contents.interpretation:
            self.table.notices.append(f"{self.table.name}: {name} is read as {contents.interpretation}")
        if contents.doubt:
            self.findings.append(Finding(WarningKind.MISPAIRED, f"in {name}, {contents.doubt}"))
        if contents.may_be_upside_down and not self._gauge_is_known:
            message = (
                f"in {name}, {self.reading_column} is taken to rise as the tank fills, but the rows would "
                "be the same if it falls, as a distance down to the liquid does. The volumes would then be "
                "upside down. Say which is meant with --gauge rises or --gauge falls"
            )
            self.findings.append(Finding(WarningKind.GAUGE_DIRECTION, message))
        sections = [self._section_points(label, rows, section, increment) for section in self.sections]
        return Filling(label, rows, sections, contents.top_down, contents.no_zero)

    def _section_points(
        self, label: Label, rows: list[int], section: ReadingRange, increment: int
    ) -> tuple[int, int]:
        """Return the first and last point of a run, counted from 1, whose readings lie in `section`.

        Raise InputError if there are too few points for a variance when one in every `increment` is used.
        """
        low, high = section
        points = [point for point, row in enumerate(rows, 1) if low <= float(self.readings[row]) <= high]
        needed = FEWEST_POINTS * increment
        if len(points) >= needed:
            return points[0], points[-1]
        message = f"{self.table.place(rows[0])}: {self._run_name(label)} has {counted(len(points), 'row')}"
        if section != ALL_READINGS:
            message += f" with a {self.reading_column} in the section {format_range(section)}"
        message += f", and a variance needs {needed}"
        if increment > 1:
            message += f" when one point in {increment} is used"
        raise InputError(message)

    def _check_repeated_rows(self, run: Filling) -> None:
        """Raise InputError if a row repeats the one before it in a section. Elsewhere, add a notice."""
        steps_in_sections = run.steps_in_sections()
        for lower, upper in pairwise(run.rows):
            if self.readings[upper] == self.readings[lower] and self._amounts[upper] == self._amounts[lower]:
                message = f"{self.table.place(upper)}: repeats row {self.table.row(lower)}"
                if StepRows(lower, upper) in steps_in_sections:
                    raise InputError(f"{message}; keep one of them, or if both are right, see --sections")
                self.table.notices.append(f"{message}; both are used")

    def _check_steps_rise(self, run: Filling) -> None:
        """Raise InputError if, within a section, a reading falls or the tank's content fails to rise.

        A reading that stays the same only gets a notice.
        """
        steps = run.steps_in_sections()
        falling = [step for step in steps if self.levels[step.upper] < self.levels[step.lower]]
        not_filling = [step for step in steps if self.totals[step.upper] <= self.totals[step.lower]]
        if falling or not_filling:
            raise self._not_a_filling_error(run, falling, not_filling)
        unchanged = [step for step in steps if self.readings[step.upper] == self.readings[step.lower]]
        if unchanged:
            self.table.notices.append(
                f"{self.table.place(unchanged[0].upper)}: the {self.reading_column} does not change, so the "
                "step adds nothing to the variance (CUDS-E6); --sections can leave it out"
            )

    def _not_a_filling_error(
        self, run: Filling, falling: list[StepRows], not_filling: list[StepRows]
    ) -> InputError:
        """Return the error that names a run's first bad step, and says how the user might correct the table.

        `falling` are the steps in which the reading falls. In `not_filling` the content does not rise.
        """
        bad_steps = {*falling, *not_filling}
        step = min(bad_steps)
        if step in falling:
            column, values = self.reading_column, self.readings
        else:
            column, values = self.amount_column, self._amounts
        lower_value = format_briefly(values[step.lower])
        upper_value = format_briefly(values[step.upper])
        name = self._run_name(run.label)
        if run.top_down:
            return InputError(
                f"{self.table.place(step.lower)}: {column} goes from {upper_value} in row "
                f"{self.table.row(step.upper)} to {lower_value}, though {name} is a "
                "draining. Correct the value, or leave the step out with --sections. If the column is each "
                "step's amount, name it removed_volume or removed_weight."
            )
        if column in ADDED:
            fault = f"{column} is {upper_value}, so nothing was added"
        else:
            fault = f"{column} goes from {lower_value} in row {self.table.row(step.lower)} to {upper_value}"
        step_count = len(run.steps_in_sections())
        verb = "do" if len(bad_steps) > 1 else "does"
        advice = self._advice(run, len(bad_steps), readings_fall=bool(falling))
        return InputError(
            f"{self.table.place(step.upper)}: {fault}; {len(bad_steps)} of the {step_count} steps of {name} "
            f"{verb} not rise.\n"
            f"CUDS takes each run to be one filling, row by row, in which both values rise. {advice}"
        )

    def _advice(self, run: Filling, bad_step_count: int, readings_fall: bool) -> str:
        """Return advice on the likeliest reason why some steps of a run do not rise.

        The amounts may be single steps in a column named for totals, or several fillings may be mixed.
        Otherwise one or two values are wrong.
        """
        named_as_totals = self.amount_column not in ADDED
        many_bad_steps = bad_step_count > len(run.steps_in_sections()) / 4
        if bad_step_count == len(run.steps_in_sections()) and not readings_fall and named_as_totals:
            other_way = "rises" if self.gauge_falls else "falls"
            return f"If the {self.reading_column} {other_way} as the tank fills, give --gauge {other_way}."
        if named_as_totals and many_bad_steps and not readings_fall and self._amounts_stay_level(run):
            return (
                f"If {self.amount_column} is what each step added, "
                "name the column added_volume or added_weight."
            )
        if bad_step_count > 2 or not self.table.has("run"):
            advice = (
                "If the rows are of several fillings, "
                "say in a column named run which filling or draining each row belongs to."
            )
            if named_as_totals:
                advice += " If that is not known, keep one row for each level."
            return advice
        return "Correct the value or the order of the rows, or leave the step out with --sections."

    def _amounts_stay_level(self, run: Filling) -> bool:
        """Return whether the amounts in the second half of a run sum to under 1.5 times those in the first.

        That is so for single steps. For running totals the ratio would be about 3.
        """
        half = len(run.rows) // 2
        first_half = sum(self._amounts[row] for row in run.rows[:half])
        second_half = sum(self._amounts[row] for row in run.rows[-half:])
        return 2 * second_half < 3 * first_half

    def _align_zeros(self) -> None:
        """Shift the totals of each draining that has no true zero, so that they agree with a reference run.

        The reference is the run with a true zero that starts lowest. If no run has one, it is the run that
        starts lowest, and a warning says that the volumes count from there.
        """
        reference = min(self.runs, key=lambda run: (run.no_zero, self._lowest_level(run)))
        for run in self.runs:
            if run.no_zero and run is not reference and self._rises(run) and self._rises(reference):
                shared_level = max(self._lowest_level(run), self._lowest_level(reference))
                offset = self._content_at(reference, shared_level) - self._content_at(run, shared_level)
                offset = round(offset, self.written_decimals(self.amount_column))
                for row in run.rows:
                    self.totals[row] += offset
        if reference.no_zero:
            lowest = format_briefly(self.readings[reference.rows[0]])
            start = "highest" if self.gauge_falls else "lowest"
            message = (
                f"the volumes count from the {start} reading, {lowest}, and leave out what was still in the "
                "tank there; if that is known, give what is left in each row"
            )
            self.findings.append(Finding(WarningKind.NO_ZERO, message))

    def _reading_when_empty(self) -> Decimal:
        """Return the reading at which a falling gauge would show an empty tank, to the readings' decimals.

        CUDS lets the errors accumulate from a level of zero, so the levels count from there. It is found by
        extending the first section of the run that starts lowest, and changes no volume.
        """
        run = min(self.runs, key=self._lowest_level)
        first_point, last_point = run.sections[0]
        first, last = run.rows[first_point - 1], run.rows[last_point - 1]
        depth_per_amount = (self.levels[last] - self.levels[first]) / (self.totals[last] - self.totals[first])
        depth = max(self.totals[run.rows[0]], Decimal(0)) * depth_per_amount
        return max(self.readings) + round(depth, self.written_decimals(self.reading_column))

    def written_decimals(self, column: str) -> int:
        """Return the number of decimals with which a column is written in the table, up to 12."""
        return min(self.table.decimals(column), MOST_WRITTEN_DECIMALS)

    def _lowest_level(self, run: Filling) -> Decimal:
        """Return the level at the bottom of a run."""
        return self.levels[run.rows[0]]

    def _rises(self, run: Filling) -> bool:
        """Return whether a run's last level is above its first."""
        return self.levels[run.rows[-1]] > self._lowest_level(run)

    def _content_at(self, run: Filling, level: Decimal) -> Decimal:
        """Return the tank's content at `level` by linear interpolation in a run, or by extending an end."""
        levels, totals = self.levels, self.totals
        rising = [
            StepRows(lower, upper) for lower, upper in pairwise(run.rows) if levels[upper] > levels[lower]
        ]
        lower, upper = next((step for step in rising if levels[step.upper] >= level), rising[-1])
        fraction = (level - levels[lower]) / (levels[upper] - levels[lower])
        return totals[lower] + fraction * (totals[upper] - totals[lower])
