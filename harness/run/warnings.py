"""What the reports say to watch for. Each warning has the `path` of its subject in the JSON."""

import math
from collections.abc import Iterator
from itertools import accumulate, pairwise

from ..cuds.lines import first_sample, sections_of
from ..writing.results import Json
from .names import case_name, point_name, run_label, step_name

SUSPECTED_SHIFT, EVIDENT_SHIFT = 2, 4  # Micrometres, for a comparator that counts whole ones.
BLUNDER = 6  # Robust standard deviations, as in `run comparator`.
BEND = 1.63  # Kolmogorov's point for P = 0.01.


def _warning(kind: str, message: str, *path: str | int) -> Json:
    return {"kind": kind, "message": message, "path": list(path)}


def closeout(case: Json) -> float | None:
    """The farthest that a return to the first point lay from the first pointings on it."""
    checks = case.get("closeout", {}).get("checks", ())
    shifts = accumulate(complex(check["dx"], check["dy"]) for check in checks)
    return max((round(abs(shift), 6) for shift in shifts), default=None)


def calib_warnings(result: Json) -> Iterator[Json]:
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
            yield _warning(kind, f"{said}, {advice}", "jobs", number, "cases", index, "closeout")
        if None in shifts:
            first, more = case_name(result, number, shifts.index(None)), shifts.count(None) - 1
            said = f"{first} and {more} more do" if more else f"{first} does"
            advice = "not return to the first point, so a shift of the plate would go unseen"
            yield _warning("no-closeout", f"{said} {advice}", "jobs", number, "cases")
        yield from _blunder(result, number)


def _blunder(result: Json, job: int) -> Iterator[Json]:
    """CALIB rejects nothing, so one mistyped digit would spoil a calibration without a word."""
    sizes = sorted(
        (abs(point[axis]), index, point["point"])
        for index, case in enumerate(result["jobs"][job]["cases"])
        for point in case["final_nonlinear"]["points"]
        for axis in ("vx", "vy")
        if point[axis] is not None
    )
    if sizes and sizes[-1][0] > max(BLUNDER * sizes[len(sizes) * 9 // 10][0] / 1.645, 0.01):
        size, index, point = sizes[-1]
        said = (
            f"{point_name(result, point)} in {case_name(result, job, index)} has a residual of {size:.1f} um"
        )
        path = "jobs", job, "cases", index, "final_nonlinear"
        yield _warning("blunder", f"{said}, far beyond the others; check its pointings", *path)


def cuds_warnings(result: Json, f_points: list[float]) -> Iterator[Json]:
    """`f_points` are the deck's, for two runs and upward."""
    yield from _bends(result)
    for letter in "xr":
        which = " of the replacement instrument" * (letter == "r")
        runs = sum(f"{letter}_sections" in run for run in result["runs"])
        tests = result.get(f"{letter}_tests", [])
        for index, test in enumerate(tests):
            name, path = f"section {test['section']}{which}", (f"{letter}_tests", index)
            if "average" not in test:
                said = _disagreement(test, f_points[runs - 2], runs)
                yield _warning("runs-disagree", f"{name}: {said}", *path)
            if test["probability"].startswith("LESS"):
                said = f"the runs' variances differ (Bartlett's test, P <= {test['probability'][-4:]})"
                yield _warning("variances-differ", f"{name}: {said}", *path)
        for section in sections_of(result, letter=letter):
            if not section.line and section.number not in (test["section"] for test in tests):
                said = f"section {section.number}{which}: the runs were not compared, so there is no average"
                yield _warning("not-averaged", said, "runs")
        for run, values in enumerate(result["runs"]):
            for index, section in enumerate(values.get(f"{letter}_sections", ())):
                name = f"run {run_label(result, run)}, section {index + 1}{which}"
                for kind, said in _mavericks(result, run, first_sample(section)):
                    yield _warning(kind, f"{name}: {said}", "runs", run, f"{letter}_sections", index)


def _disagreement(test: Json, point: float, runs: int) -> str:
    said = f"the runs' slopes do not agree (F = {test['f_ratio'] or math.inf:.2f}, over {point:.2f})"
    if "mended_average" not in test:
        return f"{said}, so there is no average"
    return (
        f"CUDS finds that {said}, and prints no average. Its F is {runs} times too large (CUDS-E5); "
        "with that mended they agree, and that average is used"
    )


def _bends(result: Json) -> Iterator[Json]:
    """A bend swells the variance and so hides from the mavericks. It shows as a long way from the line.

    If errors only accumulate, that distance is a Brownian bridge, whose maximum has Kolmogorov's law.
    """
    worst: dict[int, tuple[float, float, int]] = {}
    for run, values in enumerate(result["runs"]):
        for index, section in enumerate(values.get("x_sections", ())):
            line = first_sample(section)[-1]
            variance = (line["residual_variance"] or 0) * (line["last_x"] - line["first_x"])
            for point in line.get("points", ()) if variance > 0 else ():
                distance = abs(point["y"] - line["alpha"] - line["beta"] * point["x"]) / math.sqrt(variance)
                if distance > worst.get(index, (BEND,))[0]:
                    worst[index] = distance, point["x"], run
    for index, (_, x, run) in sorted(worst.items()):
        said = f"section {index + 1} is not straight: it bends near a reading of {x:g}; end a section there"
        yield _warning("not-straight", said, "runs", run, "x_sections", index)


def _mavericks(result: Json, run: int, calculations: list[Json]) -> Iterator[tuple[str, str]]:
    deleted = [
        step_name(result, run, before[end])
        for before, after in pairwise(calculations)
        for end in ("first_point", "last_point")
        if before[end] != after[end]
    ]
    if deleted:
        yield "end-deleted", f"deleted from the ends as mavericks: {', '.join(deleted)}"
    kept = [
        f"{step_name(result, run, point['point'])} (ICV/RV {point['ratio']:.1f})"
        for point in calculations[-1].get("points", ())
        if point["flag"] == "MAVERICK"
    ]
    if kept:
        yield "maverick", f"maverick step{'s' * (len(kept) > 1)}, kept in the fit: {', '.join(kept)}"
