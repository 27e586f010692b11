"""`make programs`: the FORTRAN on its own prints what `run --asa` does."""

import subprocess
from datetime import datetime
from functools import cache
from pathlib import Path

import pytest
from covering_decks import covering
from program_runs import DATE, EXAMPLES, example, run_cards

pytestmark = pytest.mark.fortran
ROOT = Path(__file__).parents[2]
GOLDEN = {"calib": "nos57", "cuds": "cuds"}
WHEN = f"{DATE:%Y-%m-%dT%H:%M}"


@cache
def built(program):
    subprocess.run(["make", f"build/programs/{program}"], cwd=ROOT, check=True, capture_output=True)
    return ROOT / "build/programs" / program


def feed(program, deck, *arguments):
    done = subprocess.run([built(program), *arguments], input=deck.encode(), capture_output=True, check=False)
    return done.returncode, done.stdout.decode(), done.stderr.decode()


@pytest.mark.parametrize("program", GOLDEN)
def test_golden_decks_as_they_are_and_as_people_save_them(cli, program):
    files = sorted((ROOT / "golden" / GOLDEN[program]).glob("*/input.deck"))
    assert files
    for file in files:
        wanted = cli("run", program, file, "--asa", "--date", WHEN).stdout
        cards = [card.rstrip() for card in file.read_text().rstrip().split("\n")]
        unclosed = cards[:-1] if program == "cuds" else cards
        for deck in (file.read_text(), "\r\n".join(cards) + "\r\n" * 4, "\n".join(unclosed)):
            assert feed(program, deck, WHEN)[:2] == (0, wanted), file


@pytest.mark.parametrize("program", GOLDEN)
def test_generated_decks_with_their_notices_and_punched_cards(program, tmp_path):
    for number, deck in enumerate(covering(program)):
        run, punch = run_cards(program, deck.cards), tmp_path / str(number)
        status, printed, notices = feed(program, deck.text(), WHEN, punch)
        assert (status, printed) == (0, run.printout(asa=True)), deck.name
        assert notices.splitlines() == run.port.notices
        assert [card.rstrip() for card in punch.read_text().splitlines()] == run.port.punch


def test_the_date_is_today_unless_it_is_given():
    deck, before = (EXAMPLES / "figure9.deck").read_text(), datetime.now()
    printed = feed("cuds", deck)[1]
    assert any(f"RUN ON {day:%m/%d/%y   AT  %H HRS  %M MIN}" in printed for day in (before, datetime.now()))
    assert "RUN ON 12/29/72   AT  00 HRS  00 MIN" in feed("cuds", deck, "1972-12-29")[1]


@pytest.mark.parametrize(
    ("deck", "arguments", "cause"),
    [
        ("\n\n", [], "no cards"),
        ("1\n1\t2\n", [], "card 2 is not 80 columns of plain ASCII"),
        ("é\n", [], "card 1 is not"),
        ("1" * 81, [], "card 1 is not"),
        ("1", ["my.deck"], "the deck comes on standard input"),
        ("1", [WHEN, "a", "b"], "at most"),
    ],
)
def test_what_would_be_misread_is_refused(deck, arguments, cause):
    status, printed, said = feed("cuds", deck, *arguments)
    assert (status, printed) == (2, "")
    assert cause in said
    assert said.count("\n") == 1


def test_the_punch_overwrites_no_file(tmp_path):
    (kept := tmp_path / "kept").write_text("mine")
    assert feed("calib", "\n".join(example("figure6.deck")), WHEN, kept)[0] == 2
    assert kept.read_text() == "mine"
