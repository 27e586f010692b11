"""Tests what CUDS assumes of a tank: that each section is straight, without blunders, and alike in all runs.

The statistics are in port/diagnostics/fillings.py. This module words their findings for a table or a deck.
"""

from collections.abc import Iterator

import numpy as np

from ...port.diagnostics.fillings import (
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
from ...port.layout import Floats
from ..results import ReportWarning, warning
from ..run.warnings import table_warning
from .deck.cards import MOST_SECTIONS, CudsDeck
from .deck.checks import FEWEST_POINTS
from .lines import point_name, run_label, tank_units
from .schema import CudsResult
from .table.runs import ALL_READINGS, format_range
from .table.to_deck import CudsTableDeck


def assumption_warnings(deck: CudsDeck, result: CudsResult) -> Iterator[ReportWarning]:
    """Yield the warnings about a table's values, and then those from our own tests of the fitted runs.

    The runs are tested together if the deck asks for their average and they have equally many sections.
    Otherwise they need not be of one tank, and each is tested alone.
    """
    if isinstance(deck, CudsTableDeck):
        for finding in deck.tank.findings:
            yield table_warning(finding, deck.tank.table)
    fitted_runs = [index for index, run in enumerate(result["runs"]) if "x_sections" in run]
    section_counts = {len(deck.runs[index].sections) for index in fitted_runs}
    if len(section_counts) == 1 and all(run.average for run in deck.runs):
        yield from _RunGroup(deck, result, fitted_runs).warnings()
    else:
        for index in fitted_runs:
            yield from _RunGroup(deck, result, [index]).warnings()


class _RunGroup:
    """Runs of one tank that have the same sections. Runs and sections are given by their indices."""

    def __init__(self, deck: CudsDeck, result: CudsResult, runs: list[int]) -> None:
        self.deck = deck
        self.result = result
        self.runs = runs
        self.tank = deck.tank if isinstance(deck, CudsTableDeck) else None
        self.section_count = len(deck.runs[runs[0]].sections)
        self.volume_suffix = f" {tank_units(result, runs[0])['y']}".rstrip()  # Such as " L", or nothing.

    def warnings(self) -> Iterator[ReportWarning]:
        """Yield a warning for each curved section, each blunder, and the first section with offset runs."""
        variance = 0.0
        offset_warning = None
        for section in range(self.section_count):
            points_by_run = {run: self._points(run, section) for run in self.runs}
            steps = steps_of(list(points_by_run.values()))
            is_curved, blunders = diagnose_section(steps)
            if is_curved:
                yield self._curve_warning(section, points_by_run, steps)
            for blunder in blunders:
                yield self._blunder_warning(section, steps, blunder)
            section_variance, df = pooled_variance(_without_blunders(steps, blunders))
            variance = max(variance, section_variance)  # The errors of lower sections have accumulated too.
            if offset_warning is None:
                offset_warning = self._offset_warning(section, points_by_run, variance, df)
                if offset_warning:
                    yield offset_warning

    def _points(self, run: int, section: int) -> Floats:
        """Return a row for each point of a run's section: the reading as the user gave it, X and Y."""
        points = self.result["runs"][run]["points"]
        x = [point["x"] for point in points]
        y = [point["y"] for point in points]
        readings = x
        if self.tank:
            readings = [float(self.tank.readings[row]) for row in self.tank.runs[run].rows]
        first, last = self.deck.runs[run].sections[section]
        return np.column_stack([readings, x, y])[first - 1 : last]

    def _curve_warning(self, section: int, points_by_run: dict[int, Floats], steps: Steps) -> ReportWarning:
        """Return the warning that a section is not straight, with the reading at which a line misses most."""
        misses_by_run = {run: _distances_from_chord(points) for run, points in points_by_run.items()}
        worst_run = max(misses_by_run, key=lambda run: misses_by_run[run].max())
        misses = misses_by_run[worst_run]
        reading, _, _ = points_by_run[worst_run][misses.argmax()]
        message = (
            f"{self.deck.name}: section {section + 1} is not straight: it bends near a reading of "
            f"{reading:g}; a line misses it there by {misses.max():.4g}{self.volume_suffix}"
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
        low, high = self.tank.sections[section] if self.tank else ALL_READINGS
        _, end_of_first = parts[0]
        start_of_last, _ = parts[-1]
        parts[0] = (low, end_of_first)
        parts[-1] = (start_of_last, high)
        if self.tank:
            all_sections = [*self.tank.sections[:section], *parts, *self.tank.sections[section + 1 :]]
            advice = f". Try --sections {','.join(map(format_range, all_sections))}"
        else:
            advice = f". Try sections with X in {','.join(map(format_range, parts))}"
        if not parts_are_straight:
            advice += " (the best that CUDS has room for, though still not straight)"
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
                f"{size} {direction} than its readings call for"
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
        significance = FALSE_ALARM_RATE / self.section_count
        offsets = run_offsets([points_by_run[run] for run in runs], variance, df, significance)
        if not offsets:
            return None
        reading, volumes = offsets
        lowest_run = run_label(self.result, runs[int(volumes.argmin())])
        highest_run = run_label(self.result, runs[int(volumes.argmax())])
        message = (
            f"{self.deck.name}: the runs are offset from each other in section {section + 1}: at a "
            f"reading of {reading:g}, run {highest_run} holds {volumes.max():.6g}{self.volume_suffix} and "
            f"run {lowest_run} holds {volumes.min():.6g}. The uncertainty does not cover that; "
            "look for a heel, a missed step or a shifted zero"
        )
        return warning(WarningKind.RUNS_OFFSET, message, "runs")


def _without_blunders(steps: Steps, blunders: list[StepBlunder]) -> Steps:
    """Return the steps that no blunder affects."""
    wrong_steps = [index for blunder in blunders for index in blunder.steps]
    return steps.only(~np.isin(np.arange(len(steps.dx)), wrong_steps))


def _distances_from_chord(points: Floats) -> Floats:
    """Return how far each point's Y is from the line that joins the ends. A row has a reading, X and Y."""
    _, x, y = points.T
    chord = np.interp(x, [x[0], x[-1]], [y[0], y[-1]])
    return np.asarray(abs(y - chord))
