"""Every default series has each thing that a valid input may vary, whatever its seed."""

import re
from functools import cache
from itertools import pairwise
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fanfold.harness.check.card_styles import field_styles, in_mixed_styles
from fanfold.harness.check.model import Plan
from fanfold.harness.check.targets import choose_target
from fanfold.harness.cuds.checking.generate import CHI_SQUARE, F_POINTS
from fanfold.harness.reading.layout import format_field
from fanfold.harness.subjects import METHODS, PROGRAMS
from fanfold.port.runtime.edit import Descriptor, read

SEEDS = (0, 1973)


@cache
def series(name, seed):
    """Return the inputs that a default check of a rewrite generates."""
    target = choose_target(PROGRAMS, METHODS, name, False)
    plan = Plan(target, ["rewrite", "{json}"], seed=seed)
    # A method's properties come in short cycles, and each of its tables costs a solution.
    return [target.make_input(plan, index) for index in range(plan.decks if name in PROGRAMS else 14)]


def missing(properties, items):
    return [name for name, holds in properties.items() if not any(map(holds, items))]


def in_point_order(run):
    return sorted(run.readings, key=lambda reading: reading.number)


def level_steps(run):
    return [after.x - before.x for before, after in pairwise(in_point_order(run))]


def has_decimals(value, decimals):
    return round(value, decimals - 1) != value


def factors(deck):
    return [bool(run.instrument_factor) for run in deck.runs]


CUDS_RUNS = {
    "DT changes": lambda run: len({reading.dt for reading in run.readings}) > 9,
    "DM changes": lambda run: len({reading.dm for reading in run.readings}) > 9,
    "no correction for density": lambda run: {reading.dt for reading in run.readings} == {1},
    "X falls at a step": lambda run: min(level_steps(run)) < 0 < sum(level_steps(run)),
    "X falls throughout": lambda run: max(level_steps(run)) <= 0,
    "X is negative": lambda run: min(reading.x for reading in run.readings) < 0,
    "an amount is negative": lambda run: min(reading.y_increment for reading in run.readings) < -20,
    "an amount fills its field": lambda run: run.readings[0].y_increment >= 100_000,
    "a reading fills its field": lambda run: run.readings[0].x >= 1000,
    "the densities fill their fields": lambda run: min(run.readings[0].dt, run.readings[0].dm) >= 1000,
    "the thresholds fill their fields": lambda run: run.suspect >= 10,
    "the standard value fills its field": lambda run: run.standard_value >= 10,
    "no standard value": lambda run: run.standard_value == 0,
    "an amount has three decimals": lambda run: any(has_decimals(at.y_increment, 3) for at in run.readings),
    "a reading has three decimals": lambda run: any(has_decimals(at.x, 3) for at in run.readings),
    "the factor is above 1": lambda run: run.instrument_factor > 1,
    "the factor is negative": lambda run: run.instrument_factor < 0,
    "250 points": lambda run: len(run.readings) == 250,
    "cards in order": lambda run: list(run.readings) == in_point_order(run),
    "cards out of order": lambda run: list(run.readings) != in_point_order(run),
    "sections out of order": lambda run: list(run.sections) != sorted(run.sections),
    "sections overlap": lambda run: any(a[1] > b[0] for a, b in pairwise(sorted(run.sections))),
    "a section starts above point 99": lambda run: max(run.sections)[0] > 99,
    "points outside every section": lambda run: min(run.sections)[0] > 1,
    "a section of three points": lambda run: any(last - first == 2 for first, last in run.sections),
    "column 72 is above 1": lambda run: run.average > 1,
    "thresholds the wrong way round": lambda run: run.suspect > run.maverick,
    "no thresholds": lambda run: run.maverick == 0,
    "a full title": lambda run: len(run.title) == 40,
    "no title, date or units": lambda run: (run.title, run.year, run.x_unit) == ("", 0, ""),
    **{f"option {code}": lambda run, code=code: run.option == code for code in range(5)},
    **{f"{count} sections": lambda run, count=count: len(run.sections) == count for count in range(1, 6)},
    **{
        f"{name} is {count}": lambda run, name=name, count=count: getattr(run, name) == count
        for name in ("x_decimals", "y_decimals", "r_decimals")
        for count in range(5)
    },
}
CUDS_DECKS = {
    "the true probability points": lambda deck: tuple(deck.chi_square) == CHI_SQUARE,
    "other chi-square points": lambda deck: min(deck.chi_square) > 0 and tuple(deck.chi_square) != CHI_SQUARE,
    "other F points": lambda deck: min(deck.f) > 0 and tuple(deck.f) != F_POINTS,
    "blank probability cards": lambda deck: not any(deck.chi_square),
    "runs of unequal length": lambda deck: len({len(run.readings) for run in deck.runs}) > 1,
    "only the last run lacks R": lambda deck: factors(deck) == [True, True, False],
    "only the first run lacks R": lambda deck: factors(deck) == [False, True, True],
    "one run declines the average": lambda deck: (
        deck.runs[-1].average > min(run.average for run in deck.runs)
    ),
    "no last closing card": lambda deck: deck.read[-1].is_supplied,
    **{f"{count} runs": lambda deck, count=count: len(deck.runs) == count for count in range(1, 10)},
}


def pointings(job):
    return [pointing for case in job.cases for pointing in case.pointings]


def is_in_rounds(case):
    return sum(a.point != b.point for a, b in pairwise(case.pointings)) > 30


CALIB_JOBS = {
    **{
        f"readings have {count} decimals": lambda job, count=count: any(
            has_decimals(at.x, count) and not has_decimals(at.x, count + 1) for at in pointings(job)
        )
        for count in (1, 2, 3)
    },
    "whole micrometres": lambda job: all(at.x == int(at.x) for at in pointings(job)),
    "readings fill their fields": lambda job: max(max(at.x, at.y) for at in pointings(job)) < -1e6,
    "a point at (0, 0)": lambda job: any(at.x == at.y == 0 for at in pointings(job)),
    "legs": lambda job: any(at.leg for at in pointings(job)),
    "pointings in rounds": lambda job: is_in_rounds(job.cases[0]),
    "300 pointings": lambda job: len(job.cases[0].pointings) == 300,
    "a case number of five digits": lambda job: job.cases[0].number > 9999,
    "a PSK's plate of three digits": lambda job: job.comparator in (12, 13) and job.cases[0].number > 9999,
    "an operator of three digits": lambda job: job.cases[0].operator > 99,
    "20 cases": lambda job: len(job.cases) == 20,
    "18 cases and a grid on cards": lambda job: len(job.cases) == 18 and job.grid_on_cards,
    "five cases": lambda job: len(job.cases) == 5,
    "another form of date": lambda job: "/" not in job.date,
    "the middle of the stage is 0": lambda job: job.centre == 0,
    "the middle of the stage has six digits": lambda job: (job.centre or 0) % 10 > 0,
    **{f"comparator {n}": lambda job, n=n: job.comparator == n for n in (1, 3, 10, 11, 12, 13, 14, 15)},
    **{
        f"{flag} is {value}": lambda job, flag=flag, value=value: getattr(job, flag) == value
        for flag in ("left_handed", "grouped", "dial", "plot_option", "right_stage", "grid_on_cards")
        for value in (False, True)
    },
    "an old header": lambda job: job.old_header,
}

# The letter of a field, and what its text looks like.
STYLES = {
    "an implied point": ("F", r" +[1-9]\d*"),
    "a punched point": ("F", r" *\d*\.\d+"),
    "justified to the left": ("F", r"\d*\.\d+ +"),
    "an exponent after E": ("F", r".*\dE-?\d"),
    "an exponent after D": ("F", r".*\dD-?\d"),
    "an exponent with only a sign": ("F", r".*\d[+-]\d"),
    "an exponent without a point": ("F", r" *\d+E\d"),
    "a plus sign": ("F", r" *\+\d+"),
    "a blank inside a real": ("F", r" *\d+ +\d+"),
    "a blank after a real": ("F", r" *\d+ +"),
    "a blank after an integer": ("I", r" *\d+ +"),
    "leading zeros": ("I", r"0+[1-9]\d*"),
    "a signed integer": ("I", r" *\+\d+"),
}


@pytest.mark.parametrize("seed", SEEDS)
def test_the_cuds_series_varies_all_that_a_deck_may(seed):
    decks = [each.deck for each in series("cuds", seed)]
    assert missing(CUDS_DECKS, decks) == []
    assert missing(CUDS_RUNS, [run for deck in decks for run in deck.runs]) == []


@pytest.mark.parametrize("seed", SEEDS)
def test_the_calib_series_varies_all_that_a_deck_may(seed):
    decks = [each.deck for each in series("calib", seed)]
    assert missing(CALIB_JOBS, [job for deck in decks for job in deck.jobs]) == []
    assert {len(deck.jobs) for deck in decks} == {1, 2}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("program", PROGRAMS)
def test_the_series_punches_numbers_in_every_style(program, seed):
    cards = [card for each in series(program, seed)[:6] for card in each.deck.read]
    fields = {
        (slot.edit.letter, card.field_text(name))
        for card in cards
        for name, slot in card.layout.slots.items()
    }
    absent = [
        name
        for name, (letter, pattern) in STYLES.items()
        if not any(kind == letter and re.fullmatch(pattern, text) for kind, text in fields)
    ]
    assert absent == []
    assert any(card.text[55:60].isdigit() for card in cards if "x" in card.values), "unread columns"


def test_a_rewrite_gets_no_closing_card_that_the_deck_left_out():
    left_out, closed = series("cuds", 0)[4], series("cuds", 0)[0]
    assert left_out.data().splitlines()[-1][79:] != b"1"
    assert closed.data().splitlines()[-1][79:] == b"1"


@given(st.integers(-9_999_999, 99_999_999), st.integers(0, 7), st.sampled_from("FI"))
def test_every_style_of_a_field_reads_as_the_same_number(digits, zeros, letter):
    edit = Descriptor(letter, 8, 2 if letter == "F" else 0)
    text = str(int(digits / 10**zeros) * 10**zeros).rjust(8)
    assert {read(edit, style) for style in field_styles(edit, text)} == {read(edit, text)}
    assert {len(style) for style in field_styles(edit, text)} == {8}


def test_the_styles_are_those_of_the_docstring():
    edit = Descriptor("F", 6, 2)
    shown = {
        "  1230",
        "001230",
        " +1230",
        "  123 ",
        "  12.3",
        "12.3  ",
        ".123E2",
        ".123D2",
        ".123+2",
        " 123E1",
    }
    assert shown <= set(field_styles(edit, format_field(edit, 12.3)))


@pytest.mark.parametrize("program", PROGRAMS)
def test_mixed_styles_leave_a_deck_as_it_was_read(program):
    for each in series(program, 0)[:8:2]:
        restyled = in_mixed_styles(each.deck.read, Random(0), range(61, 70))
        assert restyled != each.deck.cards
        assert PROGRAMS[program].deck_checks.check_deck(restyled, "").parsed() == each.deck.parsed()


def test_a_shrunk_deck_keeps_the_style_of_its_cards():
    original = series("cuds", 0)[1]
    smaller = next(original.smaller())
    assert len(smaller.deck.cards) < len(original.deck.cards)
    assert set(smaller.deck.cards) <= set(original.deck.cards)


def labels(table, column):
    return list(dict.fromkeys(row[column] for row in table["rows"]))


def is_scattered(values):
    return all(isinstance(value, int) for value in values) and max(values) > len(values) + 1


def is_unsorted_text(values):
    return all(isinstance(value, str) for value in values) and values != sorted(values)


def pointing_counts(table):
    keys = [(row["operator"], row["case"], row["point"]) for row in table["rows"]]
    return {keys.count(key) for key in keys[:60]}


def has_text(table, column):
    return isinstance(table["rows"][0][column], str)


GRID_TABLES = {
    "columns in another order": lambda table: next(iter(table["rows"][0])) == "y",
    "operators with names": lambda table: has_text(table, "operator"),
    "operators with scattered numbers": lambda table: is_scattered(labels(table, "operator")),
    "cases with names": lambda table: has_text(table, "case"),
    "cases with scattered numbers": lambda table: is_scattered(labels(table, "case")),
    "two operators": lambda table: len(labels(table, "operator")) == 2,
    "three cases": lambda table: len(labels(table, "case")) == 3,
    "six cases": lambda table: len(labels(table, "case")) == 6,
    "some points read once": lambda table: {1, 5} <= pointing_counts(table),
    "negative readings": lambda table: min(row["x"] for row in table["rows"]) < 0,
    "two decimals": lambda table: any(has_decimals(row["x"], 2) for row in table["rows"]),
    "a grid with its origin at a corner": lambda table: min(row["x"] for row in table["grid"]) > -100,
    "a grid with scattered numbers": lambda table: is_scattered([row["point"] for row in table["grid"]]),
    "a grid with letters": lambda table: isinstance(table["grid"][0]["point"], str),
}
TABLES = {
    "scale": {
        "columns in another order": lambda table: next(iter(table["rows"][0])) == "b",
        "three divisions": lambda table: max(labels(table, "j")) == 3,
        "twelve divisions": lambda table: max(labels(table, "j")) == 12,
        "two decimals": lambda table: any(has_decimals(row["b"], 2) for row in table["rows"]),
        "an end with a fraction": lambda table: has_decimals(table["end"], 1),
        "only the start is uncertain": lambda table: table["start_variance"] > table["end_variance"] == 0,
        "two cross calibrations": lambda table: len(table["cross"]) == 2,
        "intervals": lambda table: table["intervals"],
    },
    "plate": {
        "columns in another order": lambda table: next(iter(table["rows"][0])) == "y",
        "negative readings": lambda table: min(row["x"] for row in table["rows"]) < 0,
        "points with names": lambda table: has_text(table, "point"),
        "points with scattered numbers": lambda table: is_scattered(labels(table, "point")),
        "positions with names": lambda table: has_text(table, "position"),
        "positions with scattered numbers": lambda table: is_scattered(labels(table, "position")),
    },
    "comparator": GRID_TABLES | {"every point read once": lambda table: pointing_counts(table) == {1}},
    "transfer": GRID_TABLES,
    "combine": {
        "columns in another order": lambda table: next(iter(table["rows"][0])) == "y",
        "sets in no order": lambda table: is_unsorted_text(labels(table, "set")),
        "points with scattered numbers": lambda table: is_scattered(labels(table, "point")),
        "an origin off the grid": lambda table: min(row["x"] for row in table["rows"]) > 0,
        "weights": lambda table: table["weights"],
    },
}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("method", TABLES)
def test_a_methods_series_varies_its_tables(method, seed):
    assert missing(TABLES[method], [each.given for each in series(method, seed)]) == []
