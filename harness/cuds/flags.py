"""Records what CUDS itself flags in its printout: runs that disagree, and maverick steps.

A maverick is a step whose contribution to the variance (ICV) is several times the residual variance (RV).
Clean data often raise these flags. One counts as a warning only if fanfold's own test of the runs fails too.
"""

import math
from collections.abc import Iterator
from itertools import pairwise

from ...port.diagnostics.kinds import WarningKind
from ..results import ReportWarning, report_flag, warning
from ..writing.plurals import plural
from .assumptions import TankDiagnosis
from .deck.cards import CudsDeck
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


def flag_warnings(deck: CudsDeck, result: CudsResult, diagnosis: TankDiagnosis) -> Iterator[ReportWarning]:
    """Yield an entry of `warnings` for everything that CUDS flags. `diagnosis` has our own verdicts."""
    for instrument in INSTRUMENTS:
        yield from _comparison_warnings(deck, result, instrument, diagnosis)
        yield from _uncompared_section_warnings(deck, result, instrument)
        yield from _maverick_warnings(result, instrument, diagnosis)


def _section_name(number: int, instrument: Instrument) -> str:
    """Return what a warning calls a section: "section 2", or "section 2 of the replacement instrument"."""
    return f"section {number}" if instrument == "x" else f"section {number} of the replacement instrument"


def _comparison_warnings(
    deck: CudsDeck, result: CudsResult, instrument: Instrument, diagnosis: TankDiagnosis
) -> Iterator[ReportWarning]:
    """Yield an entry for each section in which CUDS finds that the runs' slopes or variances differ.

    An entry is a warning if our own tests bear CUDS out. Otherwise it is a flag, which is only stored.
    """
    run_count = fitted_run_count(result, instrument)
    averaged = {section.number for section in sections_of(result, instrument=instrument) if section.line}
    for index, comparison in enumerate(comparisons_of(result, instrument)):
        number = comparison["section"]
        name = _section_name(number, instrument)
        path = (f"{instrument}_tests", index)
        if "average" not in comparison:
            critical_f = deck.critical_f[run_count - 2]  # The list begins with the value for two runs.
            message = _describe_disagreement(comparison, critical_f, run_count, number in averaged)
            make_entry = report_flag if number in averaged else warning
            yield make_entry(WarningKind.RUNS_DISAGREE, f"{name}: {message}", *path)
        level = BARTLETT_FAILURES.get(comparison["probability"])
        if level:
            message = f"the runs' variances differ (Bartlett's test, P <= {level})"
            section_index = number - 1
            make_entry = warning if section_index in diagnosis.unequal_variances else report_flag
            yield make_entry(WarningKind.VARIANCES_DIFFER, f"{name}: {message}", *path)


def _describe_disagreement(
    comparison: RunComparison, critical_f: float, run_count: int, has_average: bool
) -> str:
    """Return the message for runs that fail CUDS's F test, which says why if they have an average anyway."""
    f_ratio = comparison["f_ratio"] or math.inf
    finding = f"the runs' slopes do not agree (F = {f_ratio:.2f}, above the critical {critical_f:.2f})"
    if not has_average:
        return f"{finding}, so there is no average"
    if "mended_average" not in comparison:
        return (
            f"CUDS finds that {finding}, and prints no average. "
            "The runs agree at fanfold's significance level, "
            "so their average is used"
        )
    return (
        f"CUDS finds that {finding}, and prints no average. Its F is {run_count} times too large (CUDS-E5); "
        "with that erratum corrected the runs agree, and their average is used"
    )


def _uncompared_section_warnings(
    deck: CudsDeck, result: CudsResult, instrument: Instrument
) -> Iterator[ReportWarning]:
    """Yield an entry for each section that has no average because CUDS did not compare its runs.

    It is a warning if the deck asked for an average, as a table always does.
    """
    compared = {comparison["section"] for comparison in comparisons_of(result, instrument)}
    make_entry = warning if all(run.average for run in deck.runs) else report_flag
    for section in sections_of(result, instrument=instrument):
        if not section.line and section.number not in compared:
            name = _section_name(section.number, instrument)
            message = f"{name}: the runs were not compared, so there is no average"
            yield make_entry(WarningKind.NOT_AVERAGED, message, "runs")


def _maverick_warnings(
    result: CudsResult, instrument: Instrument, diagnosis: TankDiagnosis
) -> Iterator[ReportWarning]:
    """Yield the flags of maverick steps in each section of each run.

    Where a warning says that the section is not straight, the flag adds that the steps may well be good.
    """
    for run_index, run in enumerate(result["runs"]):
        for index, section in enumerate(fitted_sections(run, instrument)):
            name = f"run {run_label(result, run_index)}, {_section_name(index + 1, instrument)}"
            path = ("runs", run_index, f"{instrument}_sections", index)
            for kind, message in _describe_mavericks(result, run_index, first_sample_fits(section)):
                if instrument == "x" and (run_index, index) in diagnosis.curved:
                    message += "; the section is not straight, so these may well be good"
                yield report_flag(kind, f"{name}: {message}", *path)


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
        yield (
            WarningKind.END_DELETED,
            f"CUDS deleted these end points as outliers (mavericks): {', '.join(deleted)}",
        )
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
