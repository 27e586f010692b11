"""A run's result as the user gets it: with a table's names, and its warnings."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, cast

from ...port.calib import guards, handon, polyfit, summary
from ...port.diagnostics.kinds import WarningKind
from ..engines.run import ProgramRun
from ..results import OutputNotices, ReportWarning, warning, without_flags
from ..run.warnings import with_corrections
from .deck.cards import CalibDeck
from .names import table_case_name

if TYPE_CHECKING:  # A deck's plain printout starts sooner without the types of results.
    from .schema import CalibResult

UNITS = {
    "length": "um",
    "sum_vv, covariance": "um^2",
    "correlation": "percent",
    "alpha, theta": "rad",
    "ppm": "um/m",
    "polynomial": "m, for coordinates in m",
}


def result_of(run: ProgramRun) -> "CalibResult":
    """Return a run's result with its notices and warnings.

    If the input was a table, the result also has the table's labels and the effects of CALIB's errata.
    """
    # These load NumPy, which a deck's plain printout does not need.
    from .assumptions import assumption_warnings
    from .closeout import closeout_warnings

    deck = cast(CalibDeck, run.deck)
    result = cast("CalibResult", run.result(UNITS) | {"notices": notices_of(run)})
    if deck.table:
        result["table"] = deck.table
    job_indices = range(len(result["jobs"]))
    result["warnings"] = []
    for job_index in job_indices:
        result["warnings"] += closeout_warnings(result, job_index)
    for job_index in job_indices:
        result["warnings"] += assumption_warnings(deck, result, job_index)
    result["notices"] += [entry["message"] for entry in without_flags(result["warnings"])]
    result["warnings"] += _singular_fit_warnings(run)  # CALIB's own notices have these already.
    if deck.table:
        _add_erratum_effects(run, result)
    return result


def _add_erratum_effects(run: ProgramRun, result: "CalibResult") -> None:
    """Record in `result` how its main figures would change if CALIB's errata were corrected."""
    from ..run.erratum_effects import KeyResults, add_erratum_effects
    from .erratum_effects import key_results  # This loads NumPy.

    def key_results_with(corrections: frozenset[int]) -> KeyResults:
        return key_results(cast("CalibResult", with_corrections(run, corrections).result(UNITS)))

    add_erratum_effects(run, result, key_results(result), key_results_with)


def notices_of(run: ProgramRun) -> list[str]:
    """Return a run's notices. A table's name the cases by its labels, and leave out the `output_notices`."""
    table = cast(CalibDeck, run.deck).table
    if not table:
        return run.notices
    printout_notices, card_notices = output_notices(run)
    notices = run.notices_naming("case", partial(table_case_name, table))
    notices = [notice for notice in notices if notice not in {*printout_notices, *card_notices}]
    if run.notices_written_with(polyfit.F1, polyfit.F2):  # A polynomial fit is singular (CALIB-E18).
        notices.append("`fanfold run comparator` fits the same table's polynomials without that trouble")
    return notices


def output_notices(run: ProgramRun) -> OutputNotices:
    """Return the notices of negative variances (CALIB-E17) and of a listed card's lost sign (CALIB-E23).

    A part of the variance that is found by subtraction is often negative in clean data, and no correction
    depends on it.
    """
    notices = OutputNotices([], [notice.text for notice in run.notices_written_with(handon.F2)])
    for notice in run.notices_written_with(guards.NEGATIVE):
        if summary.PUNCHED_ERRORS in notice.values:
            notices.cards.append(notice.text)
        elif "summary" in notice.path:
            notices.printout.append(notice.text)
    return notices


def _singular_fit_warnings(run: ProgramRun) -> Iterator[ReportWarning]:
    """Yield a warning for each job whose polynomials, which `apply` uses, come from a singular fit."""
    for notice in run.notices_written_with(polyfit.F2):
        job_number = cast(int, notice.path[1])  # The path starts with "jobs" and the job's number.
        yield warning(WarningKind.SINGULAR_FIT, notice.text, "jobs", job_number - 1)
