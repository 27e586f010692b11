"""What `fanfold run calib` refuses, and what it finishes with a notice."""

import json
from dataclasses import replace

import pytest
from bad_decks import assert_refused, finished, punched
from calib_jobs import edited, simulated, without
from program_runs import ENGINES, overpunched

from fanfold.harness.calib.deck.cards import Pointing, punch_calib

JOB = simulated(cases=2, pointings=1)
GOOD = punch_calib([JOB])  # The header, cards 2 to 26 and 27 to 51, and two blank cards.
ON_CARDS = punch_calib([simulated(0, cases=1, pointings=1)])  # The grid is on cards 2 to 26.


def deck(job):
    return lambda _: punch_calib([job])


def many_cases(count, base=GOOD, first=1):
    head = overpunched(base[0], 10, "  1" * min(count, 18 if first > 1 else 20))
    cases = [overpunched(card, 3, f"{k:5}") for k in range(1, count + 1) for card in base[first : first + 25]]
    return lambda _: [head, *base[1:first], *cases]


def legs(*numbers):
    """Card 6 becomes one card for each of these legs."""
    return lambda cards: [*cards[:5], *(overpunched(cards[5], 8, str(leg)) for leg in numbers), *cards[6:]]


REFUSED = {
    "a letter in a coordinate": (punched(7, 17, "O"), "card 7,", "columns 12-21", "is not a number"),
    "a letter in a point": (punched(7, 10, "I"), "card 7,", "columns 9-10", "not a whole number"),
    "a letter in the header": (punched(1, 12, "X"), "card 1,", "columns 10-12", "not a whole number"),
    "a blank coordinate": (punched(7, 22, " " * 10), "card 7,", "columns 22-31", "blank"),
    "a coordinate out of range": (punched(7, 12, "    1.0E+5"), "card 7,", "columns 12-21", "out of range"),
    "point 26": (punched(30, 9, "26"), "card 30,", "columns 9-10", "26 is not from 1 to 25"),
    "point 0": (punched(30, 9, "  "), "card 30,", "columns 9-10", "0 is not from 1 to 25"),
    "leg 5": (punched(4, 8, "5"), "card 4,", "column 8", "5 is not from 0 to 4"),
    "a leg twice": (legs(1, 2, 1, 3), "card 8,", "column 8", "leg 1 of point 5 comes again"),
    "a leg twice among four": (legs(1, 3, 1, 2, 4), "card 8,", "cards together", "CALIB-E25"),
    "a plain card among legs": (legs(1, 2, 0), "card 8,", "column 8", "another leg of point 5"),
    "301 pointings": (lambda c: [c[0], *[c[1]] * 277, *c[2:]], "card 302,", "case 1", "301 pointings", "300"),
    "21 cases": (many_cases(21), "card 502,", "columns 3-7", "case 21", "takes at most 20"),
    "19 cases on a grid of cards": (many_cases(19, ON_CARDS, 26), "card 477,", "case 19", "takes at most 18"),
    "6 operators": (
        deck(simulated(cases=1, pointings=1, operators=range(1, 7))),
        *("card 1,", "columns 25-27", "operator 6", "takes at most 5"),
    ),
    "a case too many": (punched(1, 13, "   "), "card 1,", "columns 10-69", "for 1 cases", "hold 2"),
    "a case too few": (punched(1, 16, "  1"), "card 1,", "columns 10-69", "for 3 cases", "hold 2"),
    "a wrong case number": (punched(9, 3, " 2007"), "columns 10-69", "hold 4", "2007 (card 9)"),
    "a header alone": (lambda c: c[:1], "card 1,", "hold 0"),
    "nine points": (deck(without(JOB, {2: range(10, 26)})), "card 27,", "case 2", "too few points", "9,"),
    "points on a line": (
        deck(edited(JOB, lambda case: [replace(point, y=point.x) for point in case.pointings])),
        *("card 2,", "case 1", "one line"),
    ),
    "grouped, but not": (
        lambda c: [overpunched(c[0], 2, "1"), *c[1:26], c[1], *c[26:]],
        *("card 27,", "columns 9-10", "point 1 comes again"),
    ),
    "an option of 2": (punched(1, 1, "2"), "card 1,", "column 1", "2 is not from 0 to 1"),
    "comparator 16": (punched(1, 6, "16"), "card 1,", "columns 6-7", "16 is not from 1 to 15"),
    "no comparator": (punched(1, 6, "  "), "card 1,", "columns 6-7", "would be lost"),
    "the wrong comparator": (punched(1, 6, "13"), "card 2,", "PSK right card"),
    "stage r": (punched(1, 8, "r"), "card 1,", "column 8", "neither R nor blank", "CALIB-I8"),
    "grid 4": (punched(1, 80, "4"), "card 1,", "column 80", "4 is not from 0 to 3"),
    "no case number": (punched(51, 3, "     "), "card 51,", "columns 3-7", "not blank"),
    "cards after the end": (lambda c: [*c, *c], "card 53,", "would be lost"),
    "no end to the grid": (lambda _: punched(26, 80, " ")(ON_CARDS), "card 27,", "a 1 in column 80"),
    "only half a grid": (lambda _: ON_CARDS[:12], "card 13,", "column 80", "ends inside the grid"),
    "a point not on the grid": (lambda _: [ON_CARDS[0], *ON_CARDS[2:]], "card 26,", "no point 1"),
}  # fmt: skip


@pytest.mark.parametrize("name", REFUSED)
def test_a_bad_deck_is_refused_with_the_place_and_the_cause(name, cli, tmp_path):
    spoil, *words = REFUSED[name]
    assert_refused(cli, tmp_path, "calib", spoil(GOOD), *words)


AT_THE_LIMIT = {
    "300 pointings": lambda c: [c[0], *[c[1]] * 276, *c[2:]],
    "20 cases": many_cases(20),
    "5 operators": deck(simulated(cases=1, pointings=1, operators=range(1, 6))),
    "ten points": deck(without(JOB, {2: (2, 4, 6, 8, 9, 10, 12, 13, 14, 16, 17, 18, 20, 22, 24)})),
    "no blank cards at the end": lambda c: c[:-2],
}


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("name", AT_THE_LIMIT)
def test_a_deck_at_the_limit_runs(name, engine, cli, tmp_path):
    assert_complete(finished(cli, tmp_path, "calib", AT_THE_LIMIT[name](GOOD), engine)[0])


def assert_complete(printout):
    pages = (
        "INPUT DATA",
        "POINTING PRECISION",
        "FREE ADJ",
        "NON-LINEAR ADJ",
        "CALIBRATION SUMMARY",
        "HEADER CARDS",
    )
    assert [page for page in pages if page not in printout] == []


@pytest.mark.parametrize("engine", ENGINES)
def test_a_singular_polynomial_fit_costs_nothing_else(engine, cli, tmp_path):
    """Three rows, square to the axes, cannot fix a quartic."""
    job = without(simulated(cases=1, degrees=0), {1: range(16, 26)})
    printout, notices = finished(cli, tmp_path, "calib", punch_calib([job]), engine)
    assert "the polynomial fit of case 1 is singular" in notices
    assert "the polynomial fit of all cases is singular" in notices
    assert_complete(printout)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_negative_variance_prints_i_and_is_null_in_the_json(engine, cli, tmp_path):
    """The grid is far better than its stated error, so nothing is left for random errors."""
    cards = punch_calib([simulated(778, cases=2, grid_sd=0, noise=0, pointing_sd=0.3)])
    printout, notices = finished(cli, tmp_path, "calib", cards, engine)
    assert "random comparator errors is negative" in notices
    assert " I = STANDARD ERROR OF RANDOM (IRREGULAR) COMPARATOR ERRORS" in printout
    assert_complete(printout)
    result = json.loads(finished(cli, tmp_path, "calib", cards, engine, "--json")[0])
    assert result["jobs"][0]["summary"]["random_error"] is None


@pytest.mark.parametrize("engine", ENGINES)
def test_readings_without_any_error_still_give_the_complete_printout(engine, cli, tmp_path):
    job = simulated(0, cases=2)
    exact = [Pointing(point.point, point.x + 125_000, point.y + 125_000) for point in job.grid_points] * 2
    printout, _ = finished(cli, tmp_path, "calib", punch_calib([edited(job, lambda _: exact)]), engine)
    assert printout.count("WERE IDENTICAL") == 50
    assert_complete(printout)


def test_the_wrong_hand_gives_a_notice(cli, tmp_path):
    notices = finished(cli, tmp_path, "calib", punched(1, 1, "1")(GOOD), "port")[1]
    assert "case 1 (number 2001) is a mirror image" in notices
    assert "column 1 should be 0" in notices


def test_a_valid_deck_gives_no_notice(cli, tmp_path):
    assert finished(cli, tmp_path, "calib", punch_calib([simulated()]), "port")[1] == ""
