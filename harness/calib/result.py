"""A run's result as the user gets it: with a table's names, and the warnings that the report asks for."""

from collections.abc import Iterator
from functools import partial
from itertools import accumulate
from typing import cast

from ..engines.run import ProgramRun
from ..writing.results import ReportWarning, warning
from .deck import CalibDeck
from .schema import CalibResult, Case, PointingTable

UNITS = {
    "length": "um",
    "sum_vv, covariance": "um^2",
    "correlation": "percent",
    "alpha, theta": "rad",
    "ppm": "um/m",
    "polynomial": "m, for coordinates in m",
}
SUSPECTED_SHIFT, EVIDENT_SHIFT = 2, 4  # Micrometres, for a comparator that counts whole ones.
BLUNDER = 6  # Robust standard deviations, as in `run comparator`.


def result_of(run: ProgramRun) -> CalibResult:
    result = cast(CalibResult, run.result(UNITS) | {"notices": notices_of(run)})
    if table := cast(CalibDeck, run.deck).table:
        result["table"] = table
    result["warnings"] = list(_warnings(result))
    return result


def notices_of(run: ProgramRun) -> list[str]:
    if not (table := cast(CalibDeck, run.deck).table):
        return run.notices
    notices = run.notices_naming("case", partial(_table_case, table))
    if any("(CALIB-E18)" in text for text in notices):
        notices.append("`fanfold run comparator` fits the same table's polynomials without that trouble")
    return notices


def _table_case(table: PointingTable, index: int) -> str:
    return "case {case} of operator {operator}".format(**table["cases"][index])


def case_name(result: CalibResult, job: int, index: int) -> str:
    if "table" in result:
        return _table_case(result["table"], index)
    name = f"case {result['jobs'][job]['cases'][index]['free']['number']}"
    return name + f" of job {job + 1}" * (len(result["jobs"]) > 1)


def point_name(result: CalibResult, number: int) -> str:
    points = result["table"]["points"] if "table" in result else ()
    return f"point {next((point['point'] for point in points if point['number'] == number), number)}"


def closeout(case: Case) -> float | None:
    """The farthest that a return to the first point lay from the first pointings on it."""
    checks = case.get("closeout", {}).get("checks", ())
    shifts = accumulate(complex(check["dx"], check["dy"]) for check in checks)
    return max((round(abs(shift), 6) for shift in shifts), default=None)


def _warnings(result: CalibResult) -> Iterator[ReportWarning]:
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
        yield from _blunder(result, number)


def _blunder(result: CalibResult, job: int) -> Iterator[ReportWarning]:
    """CALIB rejects nothing, so one mistyped digit would spoil a calibration without a word."""
    sizes = sorted(
        (abs(value), index, point["point"])
        for index, case in enumerate(result["jobs"][job]["cases"])
        for point in case["final_nonlinear"]["points"]
        for value in (point["vx"], point["vy"])
        if value is not None
    )
    if sizes and sizes[-1][0] > max(BLUNDER * sizes[len(sizes) * 9 // 10][0] / 1.645, 0.01):
        size, index, point = sizes[-1]
        said = (
            f"{point_name(result, point)} in {case_name(result, job, index)} has a residual of {size:.1f} um"
        )
        path = "jobs", job, "cases", index, "final_nonlinear"
        yield warning("blunder", f"{said}, far beyond the others; check its pointings", *path)
