"""A run's result as the user gets it: with a table's names, and its warnings."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import cast

from ..engines.run import ProgramRun
from ..results import ReportWarning, warning
from ..run.warnings import with_corrections
from .deck.cards import CudsDeck
from .lines import LETTERS, first_sample, fitted_in, run_label, sections_of, step_name, tests_of
from .schema import Calculation, Comparison, CudsResult

UNITS = {"x, y, r": "as named in each run's units"}


def result_of(run: ProgramRun) -> CudsResult:
    # These load NumPy, which a deck's plain printout does not need.
    from ..run.erratum_effects import add_erratum_effects
    from .assumptions import beyond_doubt, tested
    from .erratum_effects import figures
    from .table.to_deck import TableDeck

    deck, result = cast(CudsDeck, run.deck), _values(run)
    result["notices"] = notices_of(run)
    _add_mended_averages(run, result)
    own = list(tested(deck, result))
    curved = {one["path"][-1] for one in own if one["kind"] == "not-straight"}
    flags = list(_flags(result, deck.f[9:], curved))
    result["warnings"] = own + flags
    # The report's flags are raised by one clean run in ten. Standard error gets only what is sure.
    result["notices"] += (one["message"] for one in own + [f for f in flags if beyond_doubt(f, result)])
    if isinstance(deck, TableDeck):
        add_erratum_effects(
            run,
            result,
            dict(figures(deck, result)),
            lambda more: dict(figures(deck, _values(with_corrections(run, more | {5})))),
        )
    return result


def _values(run: ProgramRun) -> CudsResult:
    deck, result = cast(CudsDeck, run.deck), cast(CudsResult, run.result(UNITS))
    for cards, values in zip(deck.runs, result["runs"], strict=True):
        values["units"] = {"x": cards.x_unit, "y": cards.y_unit, "r": cards.r_unit}
    if deck.table:
        result["table"] = deck.table
    result["readings_corrected"] = _corrects_readings(deck)
    return result


def notices_of(run: ProgramRun) -> list[str]:
    if not (table := cast(CudsDeck, run.deck).table):
        return run.notices
    notices = run.notices_naming("run", lambda index: f"run {table['runs'][index]['run']}")
    if any("*****" in line for line in run.written.printer):
        notices.append(
            "numbers too wide for the printout are asterisks there; --summary and --json have them"
        )
    return notices


def _add_mended_averages(run: ProgramRun, result: CudsResult) -> None:
    """CUDS-E5 often denies an average to runs that agree. A second run, with it mended, has those."""
    tests = [*result.get("x_tests", ()), *result.get("r_tests", ())]
    if 5 in run.settings.corrected or all("average" in test for test in tests):
        return
    mended = with_corrections(run, {5}).result(UNITS)
    for test, again in zip(tests, [*mended.get("x_tests", ()), *mended.get("r_tests", ())], strict=True):
        if "average" not in test and "average" in again:
            test["mended_average"] = again["average"]


def _corrects_readings(deck: CudsDeck) -> bool:
    """Whether equation 2 did more than move the decimal point."""
    powers = (math.log10(reading.dm / reading.dt) for run in deck.runs for reading in run.readings)
    return any(abs(power - round(power)) > 1e-12 for power in powers)


def _flags(result: CudsResult, f_points: list[float], curved: set[str | int]) -> Iterator[ReportWarning]:
    """What CUDS itself flags. `f_points` are the deck's, for two runs and upward."""
    for letter in LETTERS:
        which = " of the replacement instrument" * (letter == "r")
        runs = sum(f"{letter}_sections" in run for run in result["runs"])
        tests = tests_of(result, letter)
        for index, test in enumerate(tests):
            name, path = f"section {test['section']}{which}", (f"{letter}_tests", index)
            if "average" not in test:
                said = _disagreement(test, f_points[runs - 2], runs)
                yield warning("runs-disagree", f"{name}: {said}", *path)
            if test["probability"].startswith("LESS"):
                said = f"the runs' variances differ (Bartlett's test, P <= {test['probability'][-4:]})"
                yield warning("variances-differ", f"{name}: {said}", *path)
        for section in sections_of(result, letter=letter):
            if not section.line and section.number not in (test["section"] for test in tests):
                said = f"section {section.number}{which}: the runs were not compared, so there is no average"
                yield warning("not-averaged", said, "runs")
        for run, values in enumerate(result["runs"]):
            for index, fits in enumerate(fitted_in(values, letter)):
                name = f"run {run_label(result, run)}, section {index + 1}{which}"
                for kind, said in _mavericks(result, run, first_sample(fits)):
                    said += "; the section is not straight, so these may well be good" * (index in curved)
                    yield warning(kind, f"{name}: {said}", "runs", run, f"{letter}_sections", index)


def _disagreement(test: Comparison, point: float, runs: int) -> str:
    said = f"the runs' slopes do not agree (F = {test['f_ratio'] or math.inf:.2f}, over {point:.2f})"
    if "mended_average" not in test:
        return f"{said}, so there is no average"
    return (
        f"CUDS finds that {said}, and prints no average. Its F is {runs} times too large (CUDS-E5); "
        "with that mended they agree, and that average is used"
    )


def _mavericks(result: CudsResult, run: int, calculations: list[Calculation]) -> Iterator[tuple[str, str]]:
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
