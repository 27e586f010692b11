"""Column 1 of a printed line is carriage control, and the ANALYTC cards put a sign there (CALIB-E23)."""

from dataclasses import replace
from itertools import dropwhile

import pytest
from calib_jobs import run_job, simulated
from covering_decks import covering
from program_runs import ENGINES, results, run_cards, switches

from fanfold.harness.calib.errata import CalibErratum
from fanfold.harness.writing.printout import as_text
from fanfold.harness.writing.report.sheets import split_into_sheets

engines = pytest.mark.parametrize("engine", ENGINES)
JOBS = {
    "seed 0": replace(simulated(cases=1, pointings=1), comparator=10),
    "seed 3": replace(simulated(seed=3, cases=1, pointings=1), comparator=12),
    "mirrored": replace(simulated(cases=1, pointings=1, over=(1,)), comparator=10),
}


def first_numbers(lines):
    """Return the mantissa that starts each of the five cards."""
    cards = dropwhile(lambda line: "ANALYTC" not in line, filter(str.strip, lines))
    return [float(card.partition("E")[0]) for card in list(cards)[1:6]]


def expected_mantissas(run):
    """Return the mantissas of SX, and of A and F of both polynomials."""
    found = results(run)["jobs"][0]["calibration"]
    x, y = found["polynomial_x"], found["polynomial_y"]
    return [float(f"{value:.8E}".partition("E")[0]) for value in (found["scale_x"], x[0], x[5], y[0], y[5])]


def test_between_them_the_jobs_put_both_signs_on_every_card():
    for values in zip(*(expected_mantissas(run_job(job)) for job in JOBS.values()), strict=True):
        assert min(values) < 0 < max(values)


@engines
@pytest.mark.parametrize("name", JOBS)
def test_each_lost_sign_gives_a_notice(name, engine):
    run = run_job(JOBS[name], engine=engine)
    assert first_numbers(run.printout().splitlines()) == [abs(value) for value in expected_mantissas(run)]
    assert first_numbers(run.written.punch) == expected_mantissas(run)
    named = [int(message.split("card ")[1][0]) for message in run.notices if "CALIB-E23" in message]
    assert named == [card for card, value in enumerate(expected_mantissas(run), 1) if value < 0]


@engines
@pytest.mark.parametrize("name", JOBS)
def test_the_switch_prints_the_signs_and_changes_nothing_else(name, engine):
    original_run, corrected_run = (
        run_job(JOBS[name], corrected, engine=engine)
        for corrected in ((), {CalibErratum.ANALYTC_CARDS_LOSE_MINUS_SIGNS})
    )
    assert first_numbers(corrected_run.printout().splitlines()) == expected_mantissas(corrected_run)
    assert first_numbers(
        line.text for page in split_into_sheets(corrected_run.written.printer) for line in page
    ) == expected_mantissas(corrected_run)
    assert corrected_run.written.punch == original_run.written.punch
    changed = [
        (a, b)
        for a, b in zip(original_run.written.printer, corrected_run.written.printer, strict=True)
        if a != b
    ]
    assert [b == f" {a}" for a, b in changed] == [True] * 5
    assert not any("CALIB-E23" in message for message in corrected_run.notices)


@pytest.mark.parametrize("program", ["calib", "cuds"])
def test_no_other_number_reaches_column_one(program):
    for deck in covering(program):
        run = run_cards(program, deck.cards, switches(program))
        first = [field for field in run.fields if (field.device, field.column) == ("printer", 0)]
        assert {field.value for field in first} <= {" ", "0"}  # CONTRB's heading is given its control.
        assert {line[:1] for line in run.written.printer} <= {"", *" 012+ST"}


def test_a_minus_in_column_one_skips_two_lines():
    lines = [" A", "-B", "0C"]
    assert as_text(lines) == "A\n\n\nB\n\nC\n"
    bottoms = [line.bottom for line in split_into_sheets(lines)[0] if line.text]
    assert [foot - bottoms[0] for foot in bottoms] == [0, 3 * 12, 5 * 12]
