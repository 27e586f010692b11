"""A run's result as the user gets it: with a table's names, and its warnings."""

from collections.abc import Iterator
from functools import partial
from itertools import accumulate
from typing import cast

from ...port.calib import polyfit
from ...port.diagnostics.kinds import WarningKind
from ..engines.run import ProgramRun
from ..results import ReportWarning, warning
from ..run.warnings import with_corrections
from .deck.cards import CalibDeck
from .names import case_name, table_case_name
from .schema import CalibResult, CaseResult

UNITS = {
    "length": "um",
    "sum_vv, covariance": "um^2",
    "correlation": "percent",
    "alpha, theta": "rad",
    "ppm": "um/m",
    "polynomial": "m, for coordinates in m",
}
SUSPECTED_SHIFT, EVIDENT_SHIFT = 2, 4  # Micrometres, for a comparator that counts whole ones.


def result_of(run: ProgramRun) -> CalibResult:
    """Return a run's result with its notices and warnings.

    If the input was a table, the result also has the table's labels and the effects of CALIB's errata.
    """
    # This loads NumPy, which a deck's plain printout does not need.
    from .assumptions import assumption_warnings

    deck = cast(CalibDeck, run.deck)
    result = cast(CalibResult, run.result(UNITS) | {"notices": notices_of(run)})
    if deck.table:
        result["table"] = deck.table
    job_indices = range(len(result["jobs"]))
    result["warnings"] = []
    for job_index in job_indices:
        result["warnings"] += _closeout_warnings(result, job_index)
    for job_index in job_indices:
        result["warnings"] += assumption_warnings(deck, result, job_index)
    for entry in result["warnings"]:
        if entry["kind"] != WarningKind.NO_CLOSEOUT:
            result["notices"].append(entry["message"])
    if deck.table:
        _add_erratum_effects(run, result)
    return result


def _add_erratum_effects(run: ProgramRun, result: CalibResult) -> None:
    """Record in `result` how its main figures would change if CALIB's errata were corrected."""
    from ..run.erratum_effects import KeyResults, add_erratum_effects
    from .erratum_effects import key_results  # This loads NumPy.

    def key_results_with(corrections: frozenset[int]) -> KeyResults:
        return key_results(cast(CalibResult, with_corrections(run, corrections).result(UNITS)))

    add_erratum_effects(run, result, key_results(result), key_results_with)


def notices_of(run: ProgramRun) -> list[str]:
    """Return a run's notices. If the input was a table, they name the cases by its labels."""
    table = cast(CalibDeck, run.deck).table
    if not table:
        return run.notices
    notices = run.notices_naming("case", partial(table_case_name, table))
    if run.wrote_notice(polyfit.F1, polyfit.F2):  # A polynomial fit is singular (CALIB-E18).
        notices.append("`fanfold run comparator` fits the same table's polynomials without that trouble")
    return notices


def closeout_shift(case: CaseResult) -> float | None:
    """Return how far the plate seems to have moved during a case, in micrometres, or None if unknown.

    An operator closes out by returning to the first point. CALIB gives the shift at each return since the
    last one, so the result is the length of the largest running total.
    """
    checks = case.get("closeout", {}).get("checks", ())
    shifts = accumulate(complex(check["dx"], check["dy"]) for check in checks)
    return max((round(abs(shift), 6) for shift in shifts), default=None)


def _closeout_warnings(result: CalibResult, job_index: int) -> Iterator[ReportWarning]:
    """Yield a warning for each case whose plate moved, and one for all that never return to their start."""
    shifts = [closeout_shift(case) for case in result["jobs"][job_index]["cases"]]
    cases_path = ("jobs", job_index, "cases")
    for case_index, shift in enumerate(shifts):
        if shift is None or shift <= SUSPECTED_SHIFT:
            continue
        if shift >= EVIDENT_SHIFT:
            kind = WarningKind.PLATE_SHIFTED
            advice = f"{EVIDENT_SHIFT} um or more: the plate moved; measure the case again"
        else:
            kind = WarningKind.SHIFT_SUSPECTED
            advice = f"over {SUSPECTED_SHIFT} um: the plate may have moved"
        name = case_name(result, job_index, case_index)
        message = f"{name} closes out {shift:.2f} um from its start, {advice}"
        yield warning(kind, message, *cases_path, case_index, "closeout")
    if None in shifts:
        first_name = case_name(result, job_index, shifts.index(None))
        other_count = shifts.count(None) - 1
        subject = f"{first_name} and {other_count} more do" if other_count else f"{first_name} does"
        message = f"{subject} not return to the first point, so a shift of the plate would go unseen"
        yield warning(WarningKind.NO_CLOSEOUT, message, *cases_path)
