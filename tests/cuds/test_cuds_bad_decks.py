"""Cards typed from the listing's FORMATs, what `fanfold run cuds` refuses, and what gets a notice."""

import json
from dataclasses import replace

import pytest
from bad_decks import assert_refused, finished, punched
from cuds_runs import cards_of, filled, spilled
from program_runs import ENGINES, typed

from fanfold.harness.cuds.deck.cards import Reading

RUN = filled(1, 20, warm=False)
GOOD = cards_of([RUN])  # Two probability cards, the title, the subset card, and points on cards 5 to 24.


@pytest.mark.parametrize("engine", ENGINES)
def test_cards_typed_by_column(engine, cli, tmp_path):
    cards = [
        *GOOD[:2],
        typed((1, "TANK 8.3-H"), (41, " 050000"), (48, " 91771"), (54, "INCHESLITERSPERCEN213400000")),
        typed((1, "  1  4"), (71, "10"), (73, " 1502.50")),
        typed((1, "   20000"), (9, "   400"), (15, "    800000"), (25, "   1600000"), (51, "  3")),
        typed((1, "100."), (9, "1.0"), (15, "0.8"), (25, "1.6"), (51, "  1")),
        typed((1, "   16000"), (9, "   500"), (15, "    800000"), (25, "   1600000"), (51, "  4")),
        typed((1, "   120  "), (9, "   2  "), (15, "    8     "), (25, "   16     "), (51, "  2")),
        typed((80, "1")),
    ]  # fmt: skip
    (run,) = json.loads(finished(cli, tmp_path, "cuds", cards, engine, "--json")[0])["runs"]
    assert (run["title"], run["month"], run["day"], run["year"]) == ("TANK 8.3-H", 9, 17, 71)
    assert run["units"] == {"x": "INCHES", "y": "LITERS", "r": "PERCEN"}
    points = [(point["x"], point["y"], point["r"]) for point in run["points"]]
    assert points == [(2, 62.5, 0.5), (4, 137.5, 1), (8, 262.5, 2), (10, 362.5, 2.5)]
    rows = run["x_sections"][0]["calculations"][0]["points"]
    # The numerators are 0, 25 and -25, over steps of 2, 4 and 2.
    assert [(row["ratio"], row["flag"]) for row in rows] == [(0, ""), (1, ""), (2, "SUSPECT")]


def deck(*runs):
    """Return a change that replaces the good deck with a deck of these runs."""
    return lambda _: cards_of(runs)


def with_levels(level):
    """Return the good run with each level replaced by `level(reading)`."""
    return replace(RUN, readings=[replace(r, x=level(r)) for r in RUN.readings])


def deck_of_251_points(_):
    """Return a deck whose run has one point more than CUDS takes."""
    cards = cards_of([filled(1, 250, warm=False)])
    return [*cards[:-1], cards[-2][:50] + "251", cards[-1]]


# Each case has a function that damages the good deck, and then the words that the error must contain.
REFUSED = {
    "a letter in a number": (punched(9, 12, "O"), "card 9,", "columns 9-14", "is not a number"),
    "a repeated number": (punched(9, 51, "  2"), "card 9,", "columns 51-53", "2 is repeated from card 6"),
    "a missing number": (lambda c: [*c[:8], *c[9:]], "card 9,", "columns 51-53", "5 is missing"),
    "a blank number": (punched(9, 51, "   "), "card 9,", "columns 51-53", "number is missing"),
    "a section past the data": (punched(4, 4, " 21"), "card 4,", "columns 4-6", "21 is outside", "1 to 20"),
    "a section from 0": (punched(4, 1, "  0"), "card 4,", "columns 1-3", "0 is outside"),
    "a section backwards": (punched(4, 1, " 15 10"), "card 4,", "columns 4-6", "from 15 to 10"),
    "a section of two points": (punched(4, 1, " 19"), "card 4,", "columns 4-6", "too short", "increment 1"),
    "a section short for its increment": (
        deck(replace(RUN, option=4, sections=[(1, 11)])),
        *("card 4,", "columns 4-6", "too short", "increment 4", "starting at point 4"),
    ),
    "a section short for R's late start": (
        deck(filled(1, option=2, sections=[(1, 6)])),
        *("card 4,", "columns 4-6", "starting at point 3", "points of R"),
    ),
    "a section after a blank": (punched(4, 13, "  5 15"), "card 4,", "columns 13-15", "blank section"),
    "a zero density": (punched(9, 15, "0".rjust(10)), "card 9,", "columns 15-24", "density is zero"),
    "a blank manometer density": (punched(9, 25, " " * 10), "card 9,", "columns 25-34", "density is zero"),
    "no change in X": (deck(with_levels(lambda r: 5)), "card 4,", "columns 4-6", "no change in X"),
    "no change in R as rounded": (
        deck(replace(with_levels(lambda r: r.number / 100), instrument_factor=9.0)),
        *("card 4,", "columns 4-6", "no change in R"),
    ),
    "251 points": (deck_of_251_points, "card 255,", "columns 51-53", "251 is not from 1 to 250"),
    "ten runs": (deck(*[RUN] * 10), "card 210,", "run 10", "takes at most 9"),
    "five decimals": (punched(3, 73, "5"), "card 3,", "column 73", "5 is not from 0 to 4"),
    "option 5": (punched(4, 71, "5"), "card 4,", "column 71", "5 is not from 0 to 4"),
    "a volume past an INTEGER*4": (
        deck(replace(spilled(RUN, {5: 300_000}), y_decimals=4)),
        *("card 9,", "columns 1-8", "too large"),
    ),
    "a point on the closing card": (punched(24, 80, "1"), "card 24,", "column 80", "would be lost"),
    "a run without data": (lambda c: [*c[:4], c[-1]], "card 3 ", "no data cards"),
    "no run": (lambda c: c[:2], "there is no run"),
    "no probability cards": (lambda c: c[2:], "card 1,", "columns 1-4", "chi-square card"),
    "a blank F point": (lambda _: punched(2, 37, "    ")(cards_of([RUN] * 2)), "card 2,", "columns 37-40"),
    "chi square out of order": (lambda _: punched(1, 1, " 500")(cards_of([RUN] * 2)), "card 1,", "is above"),
}  # fmt: skip


@pytest.mark.parametrize("name", REFUSED)
def test_a_bad_deck_is_refused_with_the_place_and_the_cause(name, cli, tmp_path):
    damage, *words = REFUSED[name]
    assert_refused(cli, tmp_path, "cuds", damage(GOOD), *words)


def test_correcting_e2_lets_the_short_section_run(cli, tmp_path):
    cards = REFUSED["a section short for R's late start"][0](GOOD)
    assert "FIRST R" in finished(cli, tmp_path, "cuds", cards, "port", "--corrected", "E2")[0]


STRAIGHT = replace(RUN, readings=[Reading(n, 110.1, round(0.7 * n, 2)) for n in range(1, 21)])
# A troubled run, and its notices when an ordinary run follows it.
TROUBLED = {
    "end points deleted until too few": (
        replace(RUN, suspect=0.01, maverick=0.02),
        "too few points are left",
    ),
    "a perfect fit": (STRAIGHT, "the fit is perfect", "section 1 is not compared"),
    "test values out of order": (replace(RUN, suspect=9.0), "run 1 is passed over", "not compared"),
    "a falling level": (with_levels(lambda r: 1 if r.number == 9 else r.x), "X falls at point 9"),
}


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("name", TROUBLED)
def test_trouble_gives_a_notice_and_the_rest_of_the_printout(name, engine, cli, tmp_path):
    run, *words = TROUBLED[name]
    printout, notices = finished(cli, tmp_path, "cuds", cards_of([run, filled(2, 20, warm=False)]), engine)
    assert [word for word in words if word not in notices] == []
    assert "BARTLETTS TEST" in printout.rpartition("SYNTHETIC RUN 2")[2]
    assert "NaN" not in printout
    assert "Inf" not in printout


@pytest.mark.parametrize("engine", ENGINES)
def test_deletion_stops_at_three_points_and_a_perfect_fit_flags_nothing(engine, cli, tmp_path):
    cards = cards_of([TROUBLED["end points deleted until too few"][0], STRAIGHT])
    runs = json.loads(finished(cli, tmp_path, "cuds", cards, engine, "--json")[0])["runs"]
    shortened, (perfect,) = (run["x_sections"][0]["calculations"] for run in runs)
    assert [fit["last_point"] - fit["first_point"] for fit in shortened] == list(range(19, 1, -1))
    assert perfect["residual_variance"] == 0
    assert {(row["ratio"], row["flag"]) for row in perfect["points"]} == {(0, "")}


def test_a_missing_closing_card_is_supplied(cli, tmp_path):
    closed, unclosed = (
        finished(cli, tmp_path, "cuds", c, "port", "--date", "1973-03-16") for c in (GOOD, GOOD[:-1])
    )
    assert closed == unclosed
    assert closed[1] == ""
