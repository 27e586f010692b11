"""Turns what CUDS itself flags in its printout into warnings: runs that disagree, and maverick steps.

A maverick is a step whose contribution to the variance (ICV) is several times the residual variance (RV).
"""

import math
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise

from scipy.special import chdtrc, fdtrc

from ...port.diagnostics.findings import FALSE_ALARM_RATE
from ...port.diagnostics.kinds import WarningKind
from ..results import ReportWarning, warning
from ..writing.plurals import plural
from .errata import CudsErratum
from .lines import (
    INSTRUMENTS,
    Instrument,
    comparisons_of,
    first_sample_fits,
    fitted_run_count,
    fitted_sections,
    point_name,
    run_label,
    sections_of,
)
from .schema import Calculation, CudsResult, RunComparison

# The verdicts that CUDS prints when the runs fail Bartlett's test of equal variances, and the level of each.
BARTLETT_FAILURES = {"LESS THAN OR EQUAL TO P = 0.10": "0.10", "LESS THAN OR EQUAL TO P = 0.05": "0.05"}


def flag_warnings(
    result: CudsResult, critical_f: Sequence[float], curved_sections: Collection[str | int]
) -> Iterator[ReportWarning]:
    """Yield a warning for everything that CUDS flags in a result.

    `critical_f` has the deck's critical values of F for two runs, three runs, and so on. `curved_sections`
    has the indices of the sections that our own tests find not straight.
    """
    for instrument in INSTRUMENTS:
        yield from _comparison_warnings(result, instrument, critical_f)
        yield from _uncompared_section_warnings(result, instrument)
        yield from _maverick_warnings(result, instrument, curved_sections)


def is_significant(flag: ReportWarning, result: CudsResult) -> bool:
    """Return whether a warning is for a comparison of runs that also fails at our own, far stricter, level.

    CUDS tests at P = 0.10, so one set of clean runs in ten fails. F is first corrected for CUDS-E5.
    """
    if flag["kind"] not in (WarningKind.RUNS_DISAGREE, WarningKind.VARIANCES_DIFFER):
        return False
    key, index = flag["path"]
    instrument: Instrument = "x" if key == "x_tests" else "r"
    run_count = fitted_run_count(result, instrument)
    comparison = comparisons_of(result, instrument)[int(index)]
    if flag["kind"] == WarningKind.VARIANCES_DIFFER:
        return bool(chdtrc(run_count - 1, comparison["chi_square"] or 0) < FALSE_ALARM_RATE)
    f_ratio = comparison["f_ratio"] or math.inf
    if CudsErratum.F_TOO_LARGE.id not in result["corrected"]:
        f_ratio /= run_count
    return bool(fdtrc(run_count - 1, comparison["df"], f_ratio) < FALSE_ALARM_RATE)


def _section_name(number: int, instrument: Instrument) -> str:
    """Return what a warning calls a section: "section 2", or "section 2 of the replacement instrument"."""
    return f"section {number}" if instrument == "x" else f"section {number} of the replacement instrument"


def _comparison_warnings(
    result: CudsResult, instrument: Instrument, critical_f: Sequence[float]
) -> Iterator[ReportWarning]:
    """Yield a warning for each section in which CUDS finds that the runs' slopes or variances differ.

    `critical_f` has the deck's critical values of F for two runs, three runs, and so on.
    """
    run_count = fitted_run_count(result, instrument)
    for index, comparison in enumerate(comparisons_of(result, instrument)):
        name = _section_name(comparison["section"], instrument)
        path = (f"{instrument}_tests", index)
        if "average" not in comparison:
            message = _describe_disagreement(comparison, critical_f[run_count - 2], run_count)
            yield warning(WarningKind.RUNS_DISAGREE, f"{name}: {message}", *path)
        if level := BARTLETT_FAILURES.get(comparison["probability"]):
            message = f"the runs' variances differ (Bartlett's test, P <= {level})"
            yield warning(WarningKind.VARIANCES_DIFFER, f"{name}: {message}", *path)


def _describe_disagreement(comparison: RunComparison, critical_f: float, run_count: int) -> str:
    """Return the message for runs that fail CUDS's F test, which says so if only CUDS-E5 makes them fail."""
    f_ratio = comparison["f_ratio"] or math.inf
    finding = f"the runs' slopes do not agree (F = {f_ratio:.2f}, over {critical_f:.2f})"
    if "mended_average" not in comparison:
        return f"{finding}, so there is no average"
    return (
        f"CUDS finds that {finding}, and prints no average. Its F is {run_count} times too large (CUDS-E5); "
        "with that mended they agree, and that average is used"
    )


def _uncompared_section_warnings(result: CudsResult, instrument: Instrument) -> Iterator[ReportWarning]:
    """Yield a warning for each section that has no average because CUDS did not compare its runs."""
    compared = {comparison["section"] for comparison in comparisons_of(result, instrument)}
    for section in sections_of(result, instrument=instrument):
        if not section.line and section.number not in compared:
            name = _section_name(section.number, instrument)
            message = f"{name}: the runs were not compared, so there is no average"
            yield warning(WarningKind.NOT_AVERAGED, message, "runs")


def _maverick_warnings(
    result: CudsResult, instrument: Instrument, curved_sections: Collection[str | int]
) -> Iterator[ReportWarning]:
    """Yield the warnings about maverick steps in each section of each run.

    In the `curved_sections`, which are given by index, the warning adds that the steps may well be good.
    """
    for run_index, run in enumerate(result["runs"]):
        for index, section in enumerate(fitted_sections(run, instrument)):
            name = f"run {run_label(result, run_index)}, {_section_name(index + 1, instrument)}"
            for kind, message in _describe_mavericks(result, run_index, first_sample_fits(section)):
                if index in curved_sections:
                    message += "; the section is not straight, so these may well be good"
                yield warning(kind, f"{name}: {message}", "runs", run_index, f"{instrument}_sections", index)


def _describe_mavericks(
    result: CudsResult, run_index: int, fits: list[Calculation]
) -> Iterator[tuple[WarningKind, str]]:
    """Yield a kind and a message for the mavericks deleted from a section's ends, and for those it kept.

    `fits` are the successive lines of one sample. CUDS fits again each time that it deletes an end point.
    """
    deleted = []
    for fit, next_fit in pairwise(fits):
        for end in ("first_point", "last_point"):
            if fit[end] != next_fit[end]:
                deleted.append(point_name(result, run_index, fit[end]))
    if deleted:
        yield WarningKind.END_DELETED, f"deleted from the ends as mavericks: {', '.join(deleted)}"
    kept = [
        f"{point_name(result, run_index, step['point'])} (ICV/RV {step['ratio']:.1f})"
        for step in fits[-1].get("points", ())
        if step["flag"] == "MAVERICK"
    ]
    if kept:
        yield (
            WarningKind.MAVERICK,
            f"maverick {plural('step', len(kept))}, kept in the fit: {', '.join(kept)}",
        )
