"""Cards typed by column from the report's header table and its listing's FORMATs, and what CALIB reads."""

from functools import partial

import pytest
from calib_jobs import simulated
from program_runs import ENGINES, overpunched, results, run_cards, typed

from fanfold.harness.calib.deck.cards import punch_calib
from fanfold.harness.calib.deck.checks import check_deck
from fanfold.harness.calib.errata import CalibErratum
from fanfold.harness.engines.routines import call_routine
from fanfold.harness.errors import InputError

pytestmark = pytest.mark.parametrize("engine", ENGINES)
READINGS = [(at.point, at.x, at.y) for at in simulated(cases=1, pointings=1).cases[0].pointings]
NOISE = "9" * 20  # The other stage's coordinates.
ONE_LAYOUT = {CalibErratum.CARD_LAYOUTS_IGNORE_HEADER}


def header(comparator, flags="00000", stage=" "):
    return typed((1, flags), (6, f"{comparator:2}{stage}"), (10, " 18"), (72, "12/27/69"), (80, "1"))


def mann(point, x, y, leg=" "):
    return typed((3, f" 2001{leg}{point:2}"), (12, f"{x * 100:10}{y * 100:10}"))


def mann_with_points(point, x, y, leg=" "):
    return typed((3, f" 2001{leg}{point:2}"), (12, f"{x / 1e6:10.7f}{y / 1e6:10.7f}"))


def mann_with_blanks(point, x, y, leg=" "):
    """Whole micrometres, with the hundredths left blank."""
    return typed((3, f" 2001{leg}{point:2}"), (12, f"{x:8}  {y:8}  "))


def stk_right(point, x, y, leg=" "):
    return typed((3, f" 2001{leg}{point:2}"), (12, NOISE), (32, f"{x * 100:10}{y * 100:10}"))


def stk_dials(point, x, y, leg=" ", off=(0, 0)):
    counters = f"{x + off[0]:9}{y + off[1]:10}"
    return typed((3, f"{x % 10}{y % 10}"), (5, f"201{leg}{point:2}"), (11, counters))


def psk_left(point, x, y, leg=" "):
    return typed((2, f"01{leg}{point:02}"), (8, " 20"), (20, f"{x:06}"), (30, f"{y:06}"), (40, NOISE))


def psk_right(point, x, y, leg=" "):
    return typed((2, f"  2001{leg}{point:02}"), (20, NOISE), (40, f"{x:06}"), (50, f"{y:06}"))


def special(point, x, y, leg=" "):
    return overpunched(mann(point, x, y, leg), 61, "   140000")


# The header, the card, the case's number and the middle of the stage in micrometres.
FORMATS = {
    "Mann": (header(3), mann, 2001, 125_000),
    "Mann, with points": (header(9), mann_with_points, 2001, 125_000),
    "Mann, with blanks": (header(1), mann_with_blanks, 2001, 125_000),
    "STK-1A left": (header(10), mann, 2001, 1_000_000),
    "STK-1B left": (header(11), mann, 2001, 1_000_000),
    "STK-1A right": (header(10, stage="R"), stk_right, 2001, 1_000_000),
    "STK-1B right": (header(11, stage="R"), stk_right, 2001, 1_000_000),
    "STK-1B dials": (header(11, "00100"), stk_dials, 201, 1_500_000),
    "PSK left": (header(12), psk_left, 2001, 300_000),
    "PSK right": (header(13), psk_right, 2001, 300_000),
    "other": (header(14), mann, 2001, 1_000_000),
    "special": (header(15), special, 2001, 140_000),
}


def read(cards, engine, corrected=()):
    run = run_cards("calib", cards, corrected, engine=engine)
    return run, results(run)["jobs"][0]


def is_centred(run, middle):
    return f"X ={middle / 1e6 + 0.1:9.6f}M.".replace("= 0.", "=  .") in run.printout()


def coordinates(job):
    """To a picometre: a card holds decimal metres, and the program binary ones."""
    return [(at["point"], round(at["x"], 6), round(at["y"], 6)) for at in job["cases"][0]["pointings"]]


@pytest.mark.parametrize("corrected", [(), ONE_LAYOUT], ids=["kept", "corrected"])
@pytest.mark.parametrize("name", FORMATS)
def test_each_format_gives_the_coordinates(name, corrected, engine):
    head, card, number, middle = FORMATS[name]
    run, job = read([head, *(card(*reading) for reading in READINGS)], engine, corrected)
    assert coordinates(job) == READINGS
    assert not any("CALIB-E19" in message for message in run.notices)
    assert job["cases"][0]["free"]["number"] == number
    assert is_centred(run, middle)
    # The checks read the cards for themselves.
    assert [(at.point, at.x, at.y) for at in run.deck.jobs[0].cases[0].pointings] == READINGS


@pytest.mark.parametrize("name", FORMATS)
def test_four_legs_give_their_intersection(name, engine):
    """The legs come in any order, with repeats, at unequal distances, on lines that are not square."""
    head, card, *_ = FORMATS[name]
    point, x, y = READINGS[4]
    legs = [(2, -30, 200), (1, 299, 61), (1, 301, 59), (4, 60, -400), (3, -100, -20)]
    cards = [card(*reading) for reading in READINGS]
    cards[4:5] = [card(point, x + dx, y + dy, leg) for leg, dx, dy in legs]
    assert coordinates(read([head, *cards], engine)[1]) == READINGS


@pytest.mark.parametrize("first", [1, 2])
def test_legs_along_the_axes(first, engine):
    point, x, y = READINGS[4]
    steps = [(300, 0), (0, 200), (-100, 0), (0, -400)]
    cards = [mann(*reading) for reading in READINGS]
    cards[4:5] = [mann(point, x + dx, y + dy, (first + k) % 4 + 1) for k, (dx, dy) in enumerate(steps)]
    assert coordinates(read([header(3), *cards], engine)[1]) == READINGS


def test_a_point_with_three_legs_is_rejected(engine):
    point, x, y = READINGS[4]
    cards = [mann(*reading) for reading in READINGS]
    cards[4:5] = [mann(point, x + 300, y, 1), mann(point, x, y + 300, 2), mann(point, x - 300, y, 3)]
    run, job = read([header(3), *cards], engine)
    assert "POINT NUMBER  5 IS REJECTED BECAUSE ONLY 3 LEGS WERE READ." in run.printout()
    assert coordinates(job) == READINGS[:4] + READINGS[5:]


def test_parallel_legs_give_a_notice(engine):
    point, x, y = READINGS[4]
    cards = [mann(*reading) for reading in READINGS]
    cards[4:5] = [mann(point, x + 100 * leg, y, leg) for leg in (1, 2, 3, 4)]
    run, job = read([header(3), *cards], engine)
    assert "NO INTERSECTION FOR PARALLEL LINES" in run.printout()
    assert any("parallel" in notice for notice in run.notices)
    assert coordinates(job)[4] == (point, x + 100, y)


def test_dials_roll_over_in_both_directions(engine):
    """Every last digit, with the counter up to 4 ahead or behind."""
    cases = [(digit, off) for digit in range(10) for off in range(-4, 5)]
    wanted, cards = [], []
    for k, (digit, off) in enumerate(cases):
        point, x, y = READINGS[k % 25]
        wanted.append((point, x // 10 * 10 + digit, y // 10 * 10 + 9 - digit))
        cards.append(stk_dials(*wanted[-1], off=(off, -off)))
    assert coordinates(read([header(11, "00100"), *cards], engine)[1]) == wanted


def test_an_old_header_is_passed_over(engine):
    cards = [header(3, "00010"), "ANY TEXT AT ALL", *(mann(*reading) for reading in READINGS)]
    assert coordinates(read(cards, engine)[1]) == READINGS


def test_grouping_does_not_change_the_results(engine):
    again = [(point, x + 1, y - 2) for point, x, y in READINGS]
    apart, together = READINGS + again, sorted(READINGS + again)
    ungrouped, grouped = (
        read([header(3, flags), *(mann(*reading) for reading in readings)], engine)[1]
        for flags, readings in (("00000", apart), ("01000", together))
    )
    assert ungrouped["linear"] == grouped["linear"]
    assert ungrouped["pointing"] == grouped["pointing"]


@pytest.mark.parametrize(
    ("code", "number", "last"),
    [("0", 773, (100000.9, 100001.9)), ("1", 1320, (99997.86, 99999.31)), ("2", 778, (100000.17, 100001.97))],
)
def test_column_80_chooses_the_grid_and_column_1_its_hand(code, number, last, engine):
    for hand in (0, 1):
        head = overpunched(header(3, f"{hand}0000"), 80, code)
        grid = read([head, *(mann(*reading) for reading in READINGS)], engine)[1]["grid"]
        point = grid["points"][24]
        assert grid["number"] == number
        assert (round(point["x"], 6), round(point["y"], 6)) == (last[::-1] if hand else last)


def test_a_grid_on_cards(engine):
    head = overpunched(overpunched(header(3), 64, "  4321"), 80, "3")
    given = [(k + 1, (k % 5 - 2) * 50_000, (k // 5 - 2) * 50_000) for k in range(25)]
    grid = [mann(*point) for point in reversed(given)]
    grid[-1] = overpunched(grid[-1], 80, "1")
    found = read([head, *grid, *(mann(*reading) for reading in READINGS)], engine)[1]["grid"]
    assert found["number"] == 4321
    assert [(at["point"], round(at["x"], 6), round(at["y"], 6)) for at in found["points"]] == given


def test_options_that_mix_layouts_give_a_notice(engine):
    """With R on a PSK, the first card alone is read as an STK's (CALIB-E19)."""
    cards = [stk_right(*READINGS[0]), *(psk_right(*reading) for reading in READINGS[1:])]
    run, job = read([header(13, stage="R"), *cards], engine)
    assert coordinates(job) == READINGS
    assert "CALIB-E19" in run.notices[0]


# Options under which the listing changes its layout within a job, and the one card that the report means.
MIXED = {
    "PSK right, with R": (header(13, stage="R"), psk_right, 300_000),
    "PSK left, with R": (header(12, stage="R"), psk_left, 300_000),
    "special, with R": (header(15, stage="R"), special, 140_000),
    "dials, with R": (header(11, "00100", "R"), stk_dials, 1_500_000),
    "Mann, with R": (header(3, stage="R"), stk_right, 1_000_000),
    "STK-1A, with column 3": (header(10, "00100"), mann, 1_000_000),
    "other, with column 3": (header(14, "00100"), special, 140_000),
}


@pytest.mark.parametrize("name", MIXED)
def test_with_e19_corrected_every_card_of_a_job_has_one_layout(name, engine):
    head, card, middle = MIXED[name]
    point, x, y = READINGS[4]
    cards = [card(*reading) for reading in READINGS]
    steps = [(300, 0), (0, 200), (-100, 0), (0, -400)]
    cards[4:5] = [card(point, x + dx, y + dy, leg) for leg, (dx, dy) in enumerate(steps, 1)]
    run, job = read([head, *cards], engine, ONE_LAYOUT)
    assert coordinates(job) == READINGS
    assert is_centred(run, middle)
    assert not any("CALIB-E19" in message for message in run.notices)
    assert check_deck(punch_calib(run.deck.jobs), "again", ONE_LAYOUT).jobs == run.deck.jobs


def test_with_e19_kept_the_first_card_of_a_psk_with_r_is_misread(engine):
    run, job = read([header(13, stage="R"), *(psk_right(*reading) for reading in READINGS)], engine)
    assert coordinates(job)[0] != READINGS[0]
    assert coordinates(job)[1:] == READINGS[1:]
    assert "several layouts unless corrected" in run.notices[0]


@pytest.mark.parametrize(
    ("name", "first", "after_leg"),
    [
        ("PSK right, with R", stk_right, psk_right),
        ("PSK left, with R", stk_right, psk_left),
        ("special, with R", stk_right, special),
        ("dials, with R", stk_right, stk_right),
        ("Mann, with R", stk_right, mann),
        ("STK-1A, with column 3", mann, partial(stk_dials, off=(4, -4))),
    ],
)
def test_a_deck_punched_to_suit_the_fault_is_still_read_when_it_is_corrected(name, first, after_leg, engine):
    head, usual, _ = MIXED[name]
    point, x, y = READINGS[4]
    steps = [(0, 200), (-100, 0), (0, -400)]
    cards = [first(*READINGS[0]), *(usual(*at) for at in READINGS[1:4]), usual(point, x + 300, y, 1)]
    cards += [after_leg(point, x + dx, y + dy, leg) for leg, (dx, dy) in enumerate(steps, 2)]
    cards += [after_leg(*READINGS[5]), *(usual(*at) for at in READINGS[6:])]
    # A dial card can hold case 201 only, and the other stage's columns are left blank.
    cards = [card.replace(NOISE, " " * 20) for card in cards]
    if name.startswith(("dials", "STK")):
        cards = [overpunched(card, 3, "  201") if card[2:7] == " 2001" else card for card in cards]
    for corrected in ((), ONE_LAYOUT):
        run, job = read([head, *cards], engine, corrected)
        assert coordinates(job) == READINGS
        assert "several layouts" in run.notices[0]


def test_a_centre_that_is_no_number_is_refused_only_when_it_is_read(engine):
    cards = [header(14), *(overpunched(mann(*reading), 61, "LEWIS") for reading in READINGS)]
    assert coordinates(read(cards, engine)[1]) == READINGS
    with pytest.raises(InputError, match=r"card 2, columns 61-69 .* if CALIB-E19 is not corrected"):
        read(cards, engine, ONE_LAYOUT)


@pytest.mark.parametrize(("punched", "middle"), [("   140000", 140_000), ("        0", 0)])
def test_comparator_14_passes_over_a_centre_unless_corrected(punched, middle, engine):
    cards = [header(14), *(overpunched(mann(*reading), 61, punched) for reading in READINGS)]
    original_run, corrected_run = (read(cards, engine, corrected)[0] for corrected in ((), ONE_LAYOUT))
    assert is_centred(original_run, 1_000_000)
    assert "card 2" in original_run.notices[0]
    assert "CALIB-E19" in original_run.notices[0]
    assert is_centred(corrected_run, middle)
    assert not any("CALIB-E19" in message for message in corrected_run.notices)


def test_l_in_column_8_is_printed_and_means_what_a_blank_does(engine):
    (blank, plain), (left, job) = (
        read([header(10, stage=stage), *(mann(*reading) for reading in READINGS)], engine) for stage in " L"
    )
    assert job["calibration"] == plain["calibration"]
    assert left.printout().replace(" 10L\n", " 10\n") == blank.printout() != left.printout()


def test_the_listing_takes_a_leg_that_comes_again_for_a_new_one(engine):
    """Why the order 1, 3, 1, 2, 4 is refused (CALIB-E25): the crossing comes before leg 4 is read."""
    cards = [mann(5, 100_000, 100_300, 3), mann(5, 100_000, 99_700, 1), mann(5, 100_300, 100_000, 2)]
    cards.append(mann(5, 99_700, 100_000, 4))
    found = call_routine(
        "calib", "legs", 2001, 0, 1, 5, 0.1, 0.0997, engine=engine, common={"nocomp": 3}, cards=cards
    )
    assert (found.outputs["n"], found.outputs["leg"]) == (1, 4)
    assert abs(found.common["ymeas"][0] - 0.1) > 1e-4


def test_grid_778_is_read_so_that_its_errors_have_no_shift_and_no_turn(engine):
    """Values rounded to 0.01 um leave 0.014 in a sum, and 0.029 in the moment, as a deviation (CALIB-R1)."""
    cards = [overpunched(header(3), 80, "2"), *(mann(*reading) for reading in READINGS)]
    x, y = ([at[axis] for at in read(cards, engine)[1]["grid"]["points"]] for axis in "xy")
    moment = sum((k % 5 - 2) * y[k] - (k // 5 - 2) * x[k] for k in range(25))
    assert max(abs(sum(x)) / 0.014, abs(sum(y)) / 0.014, abs(moment) / 0.029) < 3
