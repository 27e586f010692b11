"""Tests what CUDS assumes of a tank: that each section is straight, without blunders, and alike in all runs.

The statistics are in port/diagnostics/fillings.py. This module words their findings for a table or a deck.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from ...port.diagnostics.copies import COPY_ADVICE, cannot_repeat_by_chance, find_copies
from ...port.diagnostics.fillings import (
    ACCUMULATING_ERRORS,
    StepBlunder,
    Steps,
    diagnose_section,
    pooled_variance,
    run_offsets,
    steps_of,
    suggest_sections,
)
from ...port.diagnostics.findings import FALSE_ALARM_RATE
from ...port.diagnostics.kinds import WarningKind
from ...port.diagnostics.tank_errors import neighbour_correlation, p_of_one_slope, p_of_one_variance
from ...port.layout import Floats
from ..results import ReportWarning, warning
from ..run.warnings import table_warning
from .deck.cards import MOST_SECTIONS, CudsDeck
from .deck.checks import FEWEST_POINTS
from .lines import gauge_zero, point_name, run_label, tank_units
from .schema import CudsResult
from .table.sections import ALL_READINGS, format_range, negated_ranges
from .table.to_deck import CudsTableDeck

_MOST_INFLATION = 1.5  # The factor by which the zero of the readings may change an uncertainty unremarked.


@dataclass
class TankDiagnosis:
    """What our own tests find. Runs and sections are given by their indices."""

    warnings: list[ReportWarning] = field(default_factory=list)
    curved: set[tuple[int, int]] = field(default_factory=set)  # Each run and section that is not straight.
    agreeing: set[int] = field(default_factory=set)  # The sections in which all runs have one slope.
    unequal_variances: set[int] = field(default_factory=set)  # The sections in which their variances differ.


def diagnose_tank(deck: CudsDeck, result: CudsResult) -> TankDiagnosis:
    """Return the warnings about a table's values, and the outcome of our own tests of the fitted runs.

    The runs are tested together if the deck asks for their average and they have equally many sections.
    Otherwise they need not be of one tank, and each is tested alone.
    """
    diagnosis = TankDiagnosis()
    if isinstance(deck, CudsTableDeck):
        diagnosis.warnings += [table_warning(finding, deck.tank.table) for finding in deck.tank.findings]
    fitted_runs = [index for index, run in enumerate(result["runs"]) if "x_sections" in run]
    section_counts = {len(deck.runs[index].sections) for index in fitted_runs}
    if len(section_counts) == 1 and all(run.average for run in deck.runs):
        _RunGroup(deck, result, fitted_runs, FALSE_ALARM_RATE).diagnose(diagnosis)
    else:
        for index in fitted_runs:
            _RunGroup(deck, result, [index], FALSE_ALARM_RATE / len(fitted_runs)).diagnose(diagnosis)
    return diagnosis


class _RunGroup:
    """Runs of one tank that have the same sections. Runs and sections are given by their indices."""

    def __init__(self, deck: CudsDeck, result: CudsResult, runs: list[int], limit: float) -> None:
        """Prepare the tests. `limit` is the p-value below which each kind of test warns."""
        self.deck = deck
        self.result = result
        self.runs = runs
        self.limit = limit
        self.tank = deck.tank if isinstance(deck, CudsTableDeck) else None
        self.section_count = len(deck.runs[runs[0]].sections)
        self.section_limit = limit / self.section_count
        self.volume_suffix = f" {tank_units(result, runs[0])['y']}".rstrip()  # Such as " L", or nothing.
        # The tests need readings that rise with the volume, so those of a falling gauge are negated.
        self.sign = -1 if self.tank and self.tank.gauge_falls else 1

    def diagnose(self, diagnosis: TankDiagnosis) -> None:
        """Test the runs, and add what is found to `diagnosis`. A copy of a run is left out first."""
        is_averaged = len(self.runs) > 1
        for run, original in self._copies():
            diagnosis.warnings.append(self._copy_warning(run, original))
            self.runs = [other for other in self.runs if other != run]

        variance = 0.0
        offset_warning = None
        clean_stretches = []
        for section in range(self.section_count):
            points_by_run = {run: self._points(run, section) for run in self.runs}
            steps = steps_of(list(points_by_run.values()))
            is_curved, blunders = diagnose_section(steps, self.section_limit)
            if is_curved:
                diagnosis.curved.update((run, section) for run in self.runs)
                diagnosis.warnings.append(self._curve_warning(section, points_by_run, steps))
            else:
                clean_stretches += _runs_without_blunders(steps, blunders)
            diagnosis.warnings += [self._blunder_warning(section, steps, blunder) for blunder in blunders]

            good_steps = _without_blunders(steps, blunders)
            if is_averaged and len(good_steps.dx):
                if p_of_one_slope(good_steps) >= self.section_limit:
                    diagnosis.agreeing.add(section)
                if p_of_one_variance(good_steps) < self.section_limit:
                    diagnosis.unequal_variances.add(section)
            section_variance, df = pooled_variance(good_steps)
            variance = max(variance, section_variance)  # The errors of lower sections have accumulated too.
            if offset_warning is None:
                offset_warning = self._offset_warning(section, points_by_run, variance, df)
                if offset_warning:
                    diagnosis.warnings.append(offset_warning)
        diagnosis.warnings += self._reading_errors_warning(clean_stretches)
        diagnosis.warnings += self._gauge_offset_warning()

    def _points(self, run: int, section: int) -> Floats:
        """Return a row for each point of a run's section: the user's reading times `sign`, X and Y."""
        points = self.result["runs"][run]["points"]
        x = [point["x"] for point in points]
        y = [point["y"] for point in points]
        readings = x
        if self.tank:
            readings = [self.sign * float(self.tank.readings[row]) for row in self.tank.runs[run].rows]
        first, last = self.deck.runs[run].sections[section]
        return np.column_stack([readings, x, y])[first - 1 : last]

    def _copies(self) -> list[tuple[int, int]]:
        """Return each run whose points all occur in another run, with that run, unless chance explains it."""
        if len(self.runs) < 2:
            return []
        sections = [[self._points(run, index) for index in range(self.section_count)] for run in self.runs]
        points = [np.vstack(run_sections) for run_sections in sections]
        group = np.repeat(np.arange(len(points)), [len(run_points) for run_points in points])
        copies = []
        for copy in find_copies(np.vstack(points), group):
            steps_by_section = (steps_of([section]) for section in sections[copy.group])
            fits = [steps.fit_slopes(ACCUMULATING_ERRORS) for steps in steps_by_section if len(steps.dx) > 1]
            if any(
                cannot_repeat_by_chance(
                    math.sqrt(fit.sum_of_squares / fit.model.df), fit.floor, fit.model.df + 2
                )
                for fit in fits
            ):
                copies.append((self.runs[copy.group], self.runs[copy.original]))
        return copies

    def _copy_warning(self, run: int, original: int) -> ReportWarning:
        """Return the warning that a run is a copy of the run `original`."""
        message = (
            f"{self.deck.name}: run {run_label(self.result, run)} has exactly the readings and amounts of "
            f"run {run_label(self.result, original)}; {COPY_ADVICE}"
        )
        return warning(WarningKind.COPIED, message, "runs", run)

    def _reading_errors_warning(self, stretches: list[Steps]) -> Iterator[ReportWarning]:
        """Yield a warning if the errors of these stretches of steps do not accumulate, as CUDS assumes."""
        correlation, chance = neighbour_correlation(stretches)
        if chance < self.limit:
            message = (
                f"{self.deck.name}: the errors do not accumulate, as CUDS assumes, but are in the readings "
                f"(neighbouring steps correlate by {correlation:.2f}). The uncertainties may be several "
                "times too wide. CUDS is the wrong tool for such a tank; least squares or interpolation "
                "suits it"
            )
            yield warning(WarningKind.READING_ERRORS, message, "runs")

    def _gauge_offset_warning(self) -> Iterator[ReportWarning]:
        """Yield a warning if the tank is empty so far from a reading of zero that the uncertainties suffer.

        Equations 25 and 26 let the errors accumulate from zero. Midway along one run's line from X1 to Xn,
        the variance is proportional to X1 + X + (Xn - X1) / 4, where X is the mean of the two.
        """

        def lowest_x(run: int) -> float:
            _, x, _ = self._points(run, section=0)[0]
            return float(x)

        run = min(self.runs, key=lowest_x)
        points = self._points(run, section=0)
        _, first_x, first_y = points[0].tolist()
        _, last_x, last_y = points[-1].tolist()
        if not (last_x > first_x and last_y > first_y) or (self.tank and self.tank.runs[run].no_zero):
            return
        # Below the section the tank's shape is unknown, so the line is extended from the run's lowest point.
        lowest = self.result["runs"][run]["points"][0]
        empty_at = lowest["x"] - max(lowest["y"], 0) * (last_x - first_x) / (last_y - first_y)
        # These are that variance as CUDS has it, and with the readings counted from the empty tank.
        as_stated = 2 * first_x + 0.75 * (last_x - first_x)
        from_empty = as_stated - 2 * empty_at
        if empty_at > 0 and as_stated > _MOST_INFLATION**2 * from_empty > 0:
            effect = f"about {math.sqrt(as_stated / from_empty):.2g} times too wide"
        elif first_x < 0 and from_empty > _MOST_INFLATION**2 * as_stated:
            effect = "too narrow, or missing"
        else:
            return
        message = (
            f"{self.deck.name}: the volume would be zero at a reading of about {empty_at:.5g}, but CUDS "
            f"lets the errors accumulate from a reading of zero, so the uncertainties are {effect}. Subtract "
            "that offset from all readings, here and for `apply`"
        )
        yield warning(WarningKind.GAUGE_OFFSET, message, "runs")

    def _curve_warning(self, section: int, points_by_run: dict[int, Floats], steps: Steps) -> ReportWarning:
        """Return the warning that a section is not straight, with the reading at which a line misses most."""
        misses_by_run = {run: _distances_from_chord(points) for run, points in points_by_run.items()}
        worst_run = max(misses_by_run, key=lambda run: misses_by_run[run].max())
        misses = misses_by_run[worst_run]
        reading, _, _ = points_by_run[worst_run][misses.argmax()]
        message = (
            f"{self.deck.name}: section {section + 1} is not straight: it bends near a reading of "
            f"{self.sign * reading:g}; a line misses it there by {misses.max():.4g}{self.volume_suffix}"
        )
        message += self._advice_on_sections(section, steps)
        return warning(WarningKind.NOT_STRAIGHT, message, "runs", worst_run, "x_sections", section)

    def _advice_on_sections(self, section: int, steps: Steps) -> str:
        """Return a sentence that suggests how to split a curved section, or "" if it cannot be split.

        For a table the sentence gives a complete --sections option, which keeps the other sections.
        """
        most_parts = MOST_SECTIONS - self.section_count + 1
        fewest_steps = FEWEST_POINTS * self.deck.runs[self.runs[0]].largest_increment - 1
        parts, parts_are_straight = suggest_sections(steps, most_parts, fewest_steps)
        if not parts:
            return ""
        # The outer ends stay as the user gave them, and are open for a deck.
        sections = self.tank.rising_sections if self.tank else [ALL_READINGS] * self.section_count
        low, high = sections[section]
        _, end_of_first = parts[0]
        start_of_last, _ = parts[-1]
        parts[0] = (low, end_of_first)
        parts[-1] = (start_of_last, high)
        if self.tank:
            all_sections = [*sections[:section], *parts, *sections[section + 1 :]]
            if self.tank.gauge_falls:
                all_sections = negated_ranges(all_sections)
            advice = f". Try --sections {','.join(map(format_range, all_sections))}"
        else:
            advice = f". Try sections with X in {','.join(map(format_range, parts))}"
        if not parts_are_straight:
            advice += " (CUDS takes no more sections than these, though they are still not straight)"
        return advice

    def _blunder_warning(self, section: int, steps: Steps, blunder: StepBlunder) -> ReportWarning:
        """Return the warning for a blunder, which is one wrong step, or a wrong point between two steps."""
        first_step = blunder.steps[0]
        is_single_step = len(blunder.steps) == 1
        run = self.runs[steps.run[first_step]]
        first_point, last_point = self.deck.runs[run].sections[section]
        point = first_point + int(steps.end[first_step])
        name = point_name(self.result, run, point)
        label = run_label(self.result, run)
        size = f"{abs(blunder.size):.4g}{self.volume_suffix}"
        if is_single_step:
            previous_name = point_name(self.result, run, point - 1)
            direction = "more" if blunder.size > 0 else "less"
            finding = (
                f"the step between {previous_name} and {name} of run {label} holds "
                f"{size} {direction} than its readings imply"
            )
        else:
            finding = f"this point of run {label} is {size} off the line"
        message = (
            f"{self.deck.name}, {name}: {finding}; it may be a blunder, so check the reading and the amount"
        )
        if is_single_step and point in (first_point + 1, last_point):
            message += (
                ". If they are right, the section is not straight at this end, and should stop short of it"
            )
        return warning(WarningKind.BLUNDER, message, "runs", run, "x_sections", section)

    def _offset_warning(
        self, section: int, points_by_run: dict[int, Floats], variance: float, df: int
    ) -> ReportWarning | None:
        """Return a warning if the runs' volumes at one reading differ by more than their errors explain.

        `variance` is that of the volume for one unit of X, and has `df` degrees of freedom.
        """
        # A draining whose zero was taken from another run cannot disagree with it.
        runs = [run for run in self.runs if not (self.tank and self.tank.runs[run].no_zero)]
        if len(runs) < 2:
            return None
        offsets = run_offsets([points_by_run[run] for run in runs], variance, df, self.section_limit)
        if not offsets:
            return None
        reading, volumes = offsets
        if (zero := gauge_zero(self.result)) is not None:
            reading = zero - reading
        lowest_run = run_label(self.result, runs[int(volumes.argmin())])
        highest_run = run_label(self.result, runs[int(volumes.argmax())])
        message = (
            f"{self.deck.name}: the runs are offset from each other in section {section + 1}: at a "
            f"reading of {reading:g}, run {highest_run} holds {volumes.max():.6g}{self.volume_suffix} and "
            f"run {lowest_run} holds {volumes.min():.6g}. The uncertainty does not cover that; "
            "look for liquid left in the tank at the start, a missed step, a shifted zero, "
            "or one filling that was continued as another run"
        )
        return warning(WarningKind.RUNS_OFFSET, message, "runs")


def _without_blunders(steps: Steps, blunders: list[StepBlunder]) -> Steps:
    """Return the steps that no blunder affects."""
    wrong_steps = [index for blunder in blunders for index in blunder.steps]
    return steps.only(~np.isin(np.arange(len(steps.dx)), wrong_steps))


def _runs_without_blunders(steps: Steps, blunders: list[StepBlunder]) -> list[Steps]:
    """Return the steps of each run that has no blunder."""
    spoilt_runs = {steps.run[blunder.steps[0]] for blunder in blunders}
    return [steps.only(steps.run == run) for run in np.unique(steps.run) if run not in spoilt_runs]


def _distances_from_chord(points: Floats) -> Floats:
    """Return how far each point's Y is from the line that joins the ends. A row has a reading, X and Y."""
    _, x, y = points.T
    chord = np.interp(x, [x[0], x[-1]], [y[0], y[-1]])
    return np.asarray(abs(y - chord))
