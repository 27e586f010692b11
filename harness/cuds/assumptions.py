"""fanfold's own tests of a tank's runs, in the words of the table or the deck."""

from collections.abc import Iterator

import numpy as np
from scipy.special import chdtrc, fdtrc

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
from ...port.layout import Floats
from ..results import ReportWarning, warning
from ..run.warnings import table_warning
from .deck.cards import ENDS, CudsDeck
from .lines import Letter, run_label, step_name, tank_units, tests_of
from .schema import CudsResult
from .table.runs import span
from .table.to_deck import TableDeck


def tested(deck: CudsDeck, result: CudsResult) -> Iterator[ReportWarning]:
    if isinstance(deck, TableDeck):
        yield from (table_warning(finding, deck.tank.table) for finding in deck.tank.findings)
    fitted = [index for index, run in enumerate(result["runs"]) if "x_sections" in run]
    counts = {len(deck.runs[index].sections) for index in fitted}
    # The runs of a deck that asks for no average need not be of one tank.
    together = len(counts) == 1 and all(run.average for run in deck.runs)
    for runs in [fitted] if together else [[index] for index in fitted]:
        yield from _Runs(deck, result, runs).warnings()


def beyond_doubt(flag: ReportWarning, result: CudsResult) -> bool:
    """Whether this is a test that CUDS fails at P = 0.10, and that fails at fanfold's level too."""
    if flag["kind"] not in ("runs-disagree", "variances-differ"):
        return False
    letter: Letter = "x" if flag["path"][0] == "x_tests" else "r"
    runs = sum(f"{letter}_sections" in run for run in result["runs"])
    test = tests_of(result, letter)[int(flag["path"][1])]
    if flag["kind"] == "variances-differ":
        return bool(chdtrc(runs - 1, test["chi_square"] or 0) < FALSE_ALARM_RATE)
    ratio = (test["f_ratio"] or np.inf) / (1 if "CUDS-E5" in result["corrected"] else runs)
    return bool(fdtrc(runs - 1, test["df"], ratio) < FALSE_ALARM_RATE)


class _Runs:
    """Runs of one tank, with the same sections."""

    def __init__(self, deck: CudsDeck, result: CudsResult, runs: list[int]) -> None:
        self.deck, self.result, self.runs = deck, result, runs
        self.tank = deck.tank if isinstance(deck, TableDeck) else None
        self.sections = len(deck.runs[runs[0]].sections)
        self.units = {name: f" {unit}".rstrip() for name, unit in tank_units(result, runs[0]).items()}

    def warnings(self) -> Iterator[ReportWarning]:
        variance, apart = 0.0, False
        for section in range(self.sections):
            points = [self._points(run, section) for run in self.runs]
            steps = steps_of(points)
            curved, slips = diagnose_section(steps)
            if curved:
                yield self._bend(section, points, steps)
            yield from (self._blunder(section, steps, slip) for slip in slips)
            wrong = [at for slip in slips for at in slip.steps]
            own, df = pooled_variance(steps.only(~np.isin(np.arange(len(steps.dx)), wrong)))
            variance = max(variance, own)  # The errors of the sections below have accumulated too.
            # A draining whose zero was taken from another run cannot disagree with it.
            zeroed = [k for k, run in enumerate(self.runs) if not (self.tank and self.tank.runs[run].no_zero)]
            if len(zeroed) > 1 and not apart:
                found = run_offsets(
                    [points[k] for k in zeroed], variance, df, FALSE_ALARM_RATE / self.sections
                )
                if found:
                    apart = True
                    yield self._offset(section, [self.runs[k] for k in zeroed], *found)

    def _points(self, run: int, section: int) -> Floats:
        first, last = self.deck.runs[run].sections[section]
        xy = np.array([(point["x"], point["y"]) for point in self.result["runs"][run]["points"]])
        readings = (
            [float(self.tank.readings[at]) for at in self.tank.runs[run].rows] if self.tank else xy[:, 0]
        )
        return np.column_stack([readings, xy])[first - 1 : last]

    def _bend(self, section: int, points: list[Floats], steps: Steps) -> ReportWarning:
        def away(one: Floats) -> Floats:
            return np.asarray(abs(one[:, 2] - np.interp(one[:, 1], one[[0, -1], 1], one[[0, -1], 2])))

        worst = max(range(len(points)), key=lambda k: away(points[k]).max())
        reading, miss = points[worst][away(points[worst]).argmax(), 0], away(points[worst]).max()
        said = (
            f"{self.deck.name}: section {section + 1} is not straight: it bends near a reading of "
            f"{reading:g}; a line misses it there by {miss:.4g}{self.units['y']}"
        )
        every = self.deck.runs[self.runs[0]].option or 4
        ends, enough = suggest_sections(steps, len(ENDS) + 1 - self.sections, 3 * every - 1)
        if ends:
            asked = self.tank.sections if self.tank else [(-np.inf, np.inf)] * self.sections
            ends[0], ends[-1] = (asked[section][0], ends[0][1]), (ends[-1][0], asked[section][1])
            spans = ",".join(
                map(span, [*asked[:section], *ends, *asked[section + 1 :]] if self.tank else ends)
            )
            said += f". Try --sections {spans}" if self.tank else f". Try sections with X in {spans}"
            said += "" if enough else " (the best that CUDS has room for, though still not straight)"
        return warning("not-straight", said, "runs", self.runs[worst], "x_sections", section)

    def _blunder(self, section: int, steps: Steps, slip: StepBlunder) -> ReportWarning:
        run = self.runs[steps.run[slip.steps[0]]]
        point = self.deck.runs[run].sections[section][0] + int(steps.end[slip.steps[0]])
        name, before = (step_name(self.result, run, at) for at in (point, point - 1))
        size = f"{abs(slip.size):.4g}{self.units['y']}"
        label = run_label(self.result, run)
        if len(slip.steps) > 1:
            said = f"{name}: this point of run {label} is {size} off the line"
        else:
            said = (
                f"{name}: the step between {before} and {name} of run {label} holds "
                f"{size} {'more' if slip.size > 0 else 'less'} than its readings call for"
            )
        said = f"{self.deck.name}, {said}; it may be a blunder, so check the reading and the amount"
        first, last = self.deck.runs[run].sections[section]
        if len(slip.steps) == 1 and point in (first + 1, last):
            said += (
                ". If they are right, the section is not straight at this end, and should stop short of it"
            )
        return warning("blunder", said, "runs", run, "x_sections", section)

    def _offset(self, section: int, runs: list[int], x: float, y: Floats) -> ReportWarning:
        low, high = (run_label(self.result, runs[int(at)]) for at in (y.argmin(), y.argmax()))
        said = (
            f"{self.deck.name}: the runs are offset from each other in section {section + 1}: at a "
            f"reading of {x:g}, run {high} holds {y.max():.6g}{self.units['y']} and run {low} holds "
            f"{y.min():.6g}. The uncertainty does not cover that; "
            "look for a heel, a missed step or a shifted zero"
        )
        return warning("runs-offset", said, "runs")
