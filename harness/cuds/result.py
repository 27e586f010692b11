"""Builds the result of a CUDS run as the user gets it: with a table's names, notices and warnings."""

import math
from typing import TYPE_CHECKING, cast

from ..engines.run import ProgramRun
from ..results import OutputNotices, without_flags
from ..run.warnings import with_corrections
from .averages import add_accepted_averages
from .corrected_averages import add_corrected_averages
from .deck.cards import CudsDeck
from .errata import CudsErratum
from .schema import CudsResult

if TYPE_CHECKING:
    from .table.to_deck import CudsTableDeck

UNITS = {"x, y, r": "as named in each run's units"}
OVERFLOWED_FIELD = "*****"  # What FORTRAN prints in place of a number that is too wide.


def result_of(run: ProgramRun) -> CudsResult:
    """Return a run's complete result: its numbers, notices and warnings, and the errata that change it."""
    # These load NumPy and SciPy, which a deck's plain printout does not need.
    from ..run.erratum_effects import KeyResults, add_erratum_effects
    from .assumptions import diagnose_tank
    from .erratum_effects import key_results
    from .flags import flag_warnings
    from .table.to_deck import CudsTableDeck

    deck = cast(CudsDeck, run.deck)
    result = _result_without_warnings(run)
    result["notices"] = notices_of(run)
    add_corrected_averages(
        result, run.settings.corrected, lambda errata: with_corrections(run, errata).result(UNITS)
    )

    diagnosis = diagnose_tank(deck, result)
    add_accepted_averages(result, diagnosis.agreeing)
    result["warnings"] = [*diagnosis.warnings, *flag_warnings(deck, result, diagnosis)]
    result["notices"] += [warning["message"] for warning in without_flags(result["warnings"])]

    if isinstance(deck, CudsTableDeck):

        def key_results_with(errata: frozenset[int]) -> KeyResults:
            """Return the key results with these errata corrected, and CUDS-E5 too, which hides averages."""
            rerun = _result_without_warnings(with_corrections(run, errata | {CudsErratum.F_TOO_LARGE}))
            add_accepted_averages(rerun, diagnosis.agreeing)
            return key_results(deck, rerun)

        add_erratum_effects(run, result, key_results(deck, result), key_results_with)
    return result


def _result_without_warnings(run: ProgramRun) -> CudsResult:
    """Return the numbers that CUDS printed, with the units and the table's names that only the deck has."""
    deck = cast(CudsDeck, run.deck)
    result = cast(CudsResult, run.result(UNITS))
    for deck_run, run_result in zip(deck.runs, result["runs"], strict=True):
        run_result["units"] = {"x": deck_run.x_unit, "y": deck_run.y_unit, "r": deck_run.r_unit}
    if deck.table:
        result["table"] = deck.table
    result["readings_corrected"] = _corrects_readings(deck)
    return result


def notices_of(run: ProgramRun) -> list[str]:
    """Return a run's notices. For a table they use its labels, and report numbers too wide to print."""
    table = cast(CudsDeck, run.deck).table
    if not table:
        return run.notices
    notices = run.notices_naming("run", lambda index: f"run {table['runs'][index]['run']}")
    if any(OVERFLOWED_FIELD in line for line in run.written.printer):
        notices.append(
            "some numbers are too wide for the printout, which has asterisks in their place; "
            "--summary and --json show them"
        )
    return notices


def output_notices(run: ProgramRun) -> OutputNotices:
    """Return the notices of how a table's values and texts were changed to fit the cards."""
    deck = cast(CudsDeck, run.deck)
    if not deck.table:
        return OutputNotices([], [])
    return OutputNotices(cast("CudsTableDeck", deck).tank.printout_notices, [])


def _corrects_readings(deck: CudsDeck) -> bool:
    """Return whether the densities change any reading (equation 2) by more than moving its decimal point.

    A ratio of densities that is a power of ten only serves to fit the readings onto the cards.
    """
    powers = (math.log10(reading.dm / reading.dt) for run in deck.runs for reading in run.readings)
    return any(abs(power - round(power)) > 1e-12 for power in powers)
