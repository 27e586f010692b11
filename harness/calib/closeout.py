"""Judges the close-out of each case: the return to its first point, which shows whether the plate moved.

NOS 57 sets fixed limits, which clean pointings often pass. Those give a flag. A warning needs a shift that
the scatter of the operator's own pointings does not explain.
"""

from collections.abc import Iterator
from itertools import accumulate, groupby
from typing import NamedTuple

import numpy as np

from ...port.diagnostics.findings import FALSE_ALARM_RATE, p_value, rounding_sd
from ...port.diagnostics.kinds import WarningKind
from ...port.grids.pointing import FINEST
from ...port.layout import Floats
from ..results import ReportWarning, report_flag, warning
from .names import case_name
from .schema import CalibResult, CaseResult, JobResult

SUSPECTED_SHIFT, EVIDENT_SHIFT = 2, 4  # Micrometres, for a comparator that counts whole ones.


class _Visit(NamedTuple):
    """Consecutive pointings on one point."""

    point: int
    xy: Floats


def closeout_shift(case: CaseResult) -> float | None:
    """Return how far the plate seems to have moved during a case, in micrometres, or None if unknown.

    CALIB gives the shift at each return since the last one, so the result is the length of the largest
    running total.
    """
    checks = case.get("closeout", {}).get("checks", ())
    shifts = accumulate(complex(check["dx"], check["dy"]) for check in checks)
    return max((round(abs(shift), 6) for shift in shifts), default=None)


def closeout_warnings(result: CalibResult, job_index: int) -> Iterator[ReportWarning]:
    """Yield a warning or a flag for each case whose plate moved, and a flag for all that never return."""
    job = result["jobs"][job_index]
    shifts = [closeout_shift(case) for case in job["cases"]]
    moved_cases = _moved_cases(job)
    cases_path = ("jobs", job_index, "cases")
    for case_index, shift in enumerate(shifts):
        has_moved = case_index in moved_cases
        if shift is None or not (has_moved or shift > SUSPECTED_SHIFT):
            continue
        kind = WarningKind.SHIFT_SUSPECTED
        if shift >= EVIDENT_SHIFT:
            kind = WarningKind.PLATE_SHIFTED
            advice = f"{EVIDENT_SHIFT} um or more, so the plate moved; measure the case again"
        elif shift > SUSPECTED_SHIFT:
            advice = f"over {SUSPECTED_SHIFT} um, so the plate may have moved"
        else:
            advice = "far more than its pointings scatter, so the plate may have moved"
        message = (
            f"{case_name(result, job_index, case_index)} misses its first point by {shift:.2f} um on "
            f"returning to it (the close-out); that is {advice}"
        )
        make_entry = warning if has_moved else report_flag
        yield make_entry(kind, message, *cases_path, case_index, "closeout")
    if None in shifts:
        first_name = case_name(result, job_index, shifts.index(None))
        other_count = shifts.count(None) - 1
        subject = f"{first_name} and {other_count} more do" if other_count else f"{first_name} does"
        message = f"{subject} not return to the first point, so a shift of the plate would go unseen"
        yield report_flag(WarningKind.NO_CLOSEOUT, message, *cases_path)


def _moved_cases(job: JobResult) -> set[int]:
    """Return the indices of the cases with a return that is significantly far from the first pointings."""
    visits = [_visits(case) for case in job["cases"]]
    operators = [case["pointing"]["operator"] for case in job["cases"]]
    p_values = []
    for index, case_visits in enumerate(visits):
        returns = [visit for visit in case_visits[1:] if visit.point == case_visits[0].point]
        if not returns:
            continue
        same_operator = [other for other, operator in enumerate(operators) if operator == operators[index]]
        variances, df = _pointing_variances([visit for other in same_operator for visit in visits[other]])
        if not df:
            # No pointing was repeated. The residuals of the fit include the error of a pointing.
            sigma = job["summary"]["after_nonlinear"] or job["summary"]["after_linear"] or 0.0
            variances = np.maximum(variances, sigma**2)
            df = max(len(case_visits) - 10, 1)  # Equation 59 has nine terms, and one visit is a return.
        first = case_visits[0].xy
        for visit in returns:
            shift = visit.xy.mean(axis=0) - first.mean(axis=0)
            explained = float((shift**2 / variances).sum()) / (1 / len(first) + 1 / len(visit.xy))
            p_values.append((index, p_value(explained, 2, df, df)))
    return {index for index, chance in p_values if chance * len(p_values) < FALSE_ALARM_RATE}


def _visits(case: CaseResult) -> list[_Visit]:
    """Return a case's visits to its points, in the order of measurement."""
    complete = (row for row in case["pointings"] if None not in (row["x"], row["y"]))
    return [
        _Visit(point, np.array([(row["x"], row["y"]) for row in rows]))
        for point, rows in groupby(complete, key=lambda row: row["point"])
    ]


def _pointing_variances(visits: list[_Visit]) -> tuple[Floats, int]:
    """Return the variances of a pointing's x and y within the visits, and their degrees of freedom.

    Neither is less than rounding gives.
    """
    deviations = np.vstack([visit.xy - visit.xy.mean(axis=0) for visit in visits])
    df = len(deviations) - len(visits)
    floor = max(FINEST, rounding_sd(np.vstack([visit.xy for visit in visits]).round(6)))
    return np.maximum((deviations**2).sum(axis=0) / max(df, 1), floor**2), df
