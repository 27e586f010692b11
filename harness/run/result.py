"""A run's notices and JSON as the user gets them: with a table's labels, and the report's warnings."""

import math
import re
from dataclasses import replace

from ..cuds.deck import CudsDeck
from ..engines.result_json import result_json
from ..engines.run import ProgramRun
from ..writing.results import Json
from .labelled import Labelled
from .names import case_name, run_label
from .warnings import calib_warnings, cuds_warnings


def notices_of(run: ProgramRun) -> list[str]:
    deck = run.deck
    if not isinstance(deck, Labelled):
        return run.notices
    names = {"table": deck.table}

    def labelled(found: re.Match[str]) -> str:
        index = int(found[2]) - 1
        return f"run {run_label(names, index)}" if found[1] == "run" else case_name(names, 0, index)

    notices = [
        text if text in run.deck.notices else re.sub(r"\b(run|case) (\d+)", labelled, text)
        for text in run.notices
    ]
    if any("(CALIB-E18)" in text for text in notices):
        notices.append("`fanfold run comparator` fits the same table's polynomials without that trouble")
    if run.program == "cuds" and any("*****" in line for line in run.written.printer):
        notices.append(
            "numbers too wide for the printout are asterisks there; --summary and --json have them"
        )
    return notices


def full_result(run: ProgramRun) -> Json:
    deck, result = run.deck, result_json(run) | {"notices": notices_of(run)}
    if isinstance(deck, Labelled):
        result["table"] = deck.table
    if isinstance(deck, CudsDeck):
        result["readings_corrected"] = _corrects_readings(deck)
        _add_mended_averages(run, result)
        result["warnings"] = list(cuds_warnings(result, deck.f[9:]))
    else:
        result["warnings"] = list(calib_warnings(result))
    return result


def _add_mended_averages(run: ProgramRun, result: Json) -> None:
    """CUDS-E5 often denies an average to runs that agree. A second run, with it mended, has those."""
    tests = [*result.get("x_tests", ()), *result.get("r_tests", ())]
    if 5 in run.settings.corrected or all("average" in test for test in tests):
        return
    mended = result_json(replace(run, settings=replace(run.settings, corrected=run.settings.corrected | {5})))
    for test, again in zip(tests, [*mended.get("x_tests", ()), *mended.get("r_tests", ())], strict=True):
        if "average" not in test and "average" in again:
            test["mended_average"] = again["average"]


def _corrects_readings(deck: CudsDeck) -> bool:
    """Whether equation 2 did more than move the decimal point."""
    powers = (math.log10(reading.dm / reading.dt) for run in deck.runs for reading in run.readings)
    return any(abs(power - round(power)) > 1e-12 for power in powers)
