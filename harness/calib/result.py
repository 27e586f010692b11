"""A run's result as the user gets it: with a table's names, and its warnings."""

from collections.abc import Iterator
from functools import partial
from itertools import accumulate
from typing import cast

from ...port.calib import polyfit
from ..engines.run import ProgramRun
from ..results import ReportWarning, warning
from ..run.warnings import with_corrections
from .deck.cards import CalibDeck
from .names import case_name, table_case
from .schema import CalibResult, Case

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
    from .assumptions import tested  # It loads NumPy, which a deck's plain printout does not need.

    deck = cast(CalibDeck, run.deck)
    result = cast(CalibResult, run.result(UNITS) | {"notices": notices_of(run)})
    if deck.table:
        result["table"] = deck.table
    result["warnings"] = list(_closeouts(result))
    for job_index in range(len(result["jobs"])):
        result["warnings"] += tested(deck, result, job_index)
    result["notices"] += (one["message"] for one in result["warnings"] if one["kind"] != "no-closeout")
    if deck.table:
        from ..run.erratum_effects import add_erratum_effects
        from .erratum_effects import figures

        add_erratum_effects(
            run,
            result,
            dict(figures(result)),
            lambda more: dict(figures(cast(CalibResult, with_corrections(run, more).result(UNITS)))),
        )
    return result


def notices_of(run: ProgramRun) -> list[str]:
    if not (table := cast(CalibDeck, run.deck).table):
        return run.notices
    notices = run.notices_naming("case", partial(table_case, table))
    if run.wrote_notice(polyfit.F1, polyfit.F2):  # A polynomial fit is singular (CALIB-E18).
        notices.append("`fanfold run comparator` fits the same table's polynomials without that trouble")
    return notices


def closeout(case: Case) -> float | None:
    """The farthest that a return to the first point lay from the first pointings on it."""
    checks = case.get("closeout", {}).get("checks", ())
    shifts = accumulate(complex(check["dx"], check["dy"]) for check in checks)
    return max((round(abs(shift), 6) for shift in shifts), default=None)


def _closeouts(result: CalibResult) -> Iterator[ReportWarning]:
    for number, job in enumerate(result["jobs"]):
        shifts = list(map(closeout, job["cases"]))
        for index, shift in enumerate(shifts):
            if shift is None or shift <= SUSPECTED_SHIFT:
                continue
            said = f"{case_name(result, number, index)} closes out {shift:.2f} um from its start"
            if shift >= EVIDENT_SHIFT:
                kind, advice = (
                    "plate-shifted",
                    f"{EVIDENT_SHIFT} um or more: the plate moved; measure the case again",
                )
            else:
                kind, advice = "shift-suspected", f"over {SUSPECTED_SHIFT} um: the plate may have moved"
            yield warning(kind, f"{said}, {advice}", "jobs", number, "cases", index, "closeout")
        if None in shifts:
            first, more = case_name(result, number, shifts.index(None)), shifts.count(None) - 1
            said = f"{first} and {more} more do" if more else f"{first} does"
            advice = "not return to the first point, so a shift of the plate would go unseen"
            yield warning("no-closeout", f"{said} {advice}", "jobs", number, "cases")
