import string
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fanfold.harness.check.generating import synthetic_deck
from fanfold.harness.cuds.teaching import examples as example_decks
from fanfold.harness.subjects import PROGRAMS
from fanfold.harness.teach.card_guessing import guess_program
from fanfold.harness.teach.card_holes import CARD_ROWS, PUNCH_CODE
from fanfold.harness.teach.card_view import RULER, cards_view

EXAMPLES = Path(__file__).parents[2] / "examples"
FIGURE6, FIGURE9 = EXAMPLES / "figure6.deck", EXAMPLES / "figure9.deck"


def deck_file(tmp_path, cards):
    path = tmp_path / "my.deck"
    path.write_text("".join(f"{card}\n" for card in cards))
    return path


def titled(title):
    return example_decks.cuds(example_decks.tank((100, 203, 299), title=title))


@pytest.mark.parametrize("program", ["calib", "cuds"])
@pytest.mark.parametrize("index", range(25))
def test_a_good_deck_is_read_as_the_checks_read_it(program, index):
    deck = synthetic_deck(PROGRAMS[program], 8, index, cases=1 if index else None)
    assert guess_program([*PROGRAMS.values()], deck.cards) is PROGRAMS[program]
    laid = PROGRAMS[program].teaching.lay_out(deck.cards)
    assert [(card.layout, card.values) for card in laid] == [(card.layout, card.values) for card in deck.read]


def test_a_full_run_needs_no_closing_card():
    run = example_decks.tank([100 * k + k % 3 for k in range(1, 251)])
    cards = example_decks.cuds(run, run)
    del cards[254]
    assert len(PROGRAMS["cuds"].deck_checks.check_deck(cards, "full").runs) == 2
    assert PROGRAMS["cuds"].teaching.lay_out(cards)[254].layout.title == "title card"


def test_fields_stand_under_the_ruler_and_are_decoded(cli):
    lines = cli("cards", FIGURE6, "--card", "1-3").stdout.splitlines()
    ruler, key, card = lines[3:6]
    assert (ruler, len(ruler), ruler[68:70]) == (RULER, 80, "70")
    assert "".join(text for letter, text in zip(key, card, strict=True) if letter == "B") == " 7/17/72"
    rows = [line.split() for line in lines]
    assert ["f", "6-7", "I2", "comparator", "3", "Mann"] in rows
    assert ["3", "20020", "0", "1", "0.24014000", "0.21326100"] in rows


@pytest.mark.parametrize("columns", [80, 160])
@pytest.mark.parametrize("deck", [FIGURE6, FIGURE9])
def test_every_card_is_shown_and_fits(cli, deck, columns):
    result = cli("cards", deck, columns=columns)
    assert result.exit_code == 0
    assert max(map(len, result.stdout.splitlines())) <= columns
    shown = iter(line[:80].rstrip() for line in result.stdout.splitlines())
    assert all(card.rstrip() in shown for card in deck.read_text().splitlines() if card.strip())


def test_a_bad_deck_is_shown_whole_with_each_fault(cli, tmp_path):
    cards = titled("TANK")
    cards[4], cards[5] = cards[4].replace("10000 ", "1OOOO "), cards[5][1:]
    result = cli("cards", deck_file(tmp_path, cards), columns=160)
    assert result.exit_code == 2
    assert "Card 5, columns 1-8 (y_increment): '   1OOOO' cannot be read as F8.2." in result.stdout
    assert "Card 6, columns 51-53 (number): ' 2 ' is 20, since blanks read as zeros." in result.stdout
    assert "Card 8: ends the run" in result.stdout
    assert "card 5, columns 1-8" in result.stderr


def test_cards_after_the_end_are_not_lost(cli, tmp_path):
    result = cli("cards", deck_file(tmp_path, [*FIGURE6.read_text().splitlines(), "STRAY"]), "--card", 150)
    assert result.exit_code == 2
    assert "card after the end of the deck" in result.stdout
    assert "STRAY" in result.stdout


def test_the_program_can_be_said(cli, tmp_path):
    path = deck_file(tmp_path, ["HELLO"])
    assert "--program" in cli("cards", path).stderr
    assert "Card 1: chi-square card" in cli("cards", path, "--program", "cuds").stdout


@pytest.mark.parametrize("numbers", ["0", "5-3", "x", "150"])
def test_a_card_that_is_not_there(cli, numbers):
    result = cli("cards", FIGURE6, "--card", numbers)
    assert (result.exit_code, result.stdout) == (2, "")


def test_a_title_stays_text(cli, tmp_path):
    result = cli("cards", deck_file(tmp_path, titled("[red]<script>=1 :smile:")), "--card", 3, "--holes")
    assert result.stdout.count("[red]<script>=1 :smile:") == 2
    assert "no key for [ ]" in result.stderr


@given(
    st.sampled_from(["calib", "cuds"]),
    st.lists(
        st.text(" 0011234569.-+ER", max_size=80).map(lambda text: text.ljust(80)), min_size=1, max_size=9
    ),
)
def test_any_cards_can_be_shown(program, texts):
    laid = PROGRAMS[program].teaching.lay_out(texts)
    assert [card.text for card in laid] == texts
    assert guess_program([*PROGRAMS.values()], texts) in (*PROGRAMS.values(), None)
    assert list(cards_view(PROGRAMS[program].teaching, laid, 80))


def test_the_code_of_the_029_agrees_with_ebcdic():
    """EBCDIC was made from the card code: the zone gives a byte's first half, and the other rows add up."""
    assert len(set(PUNCH_CODE.values())) == len(PUNCH_CODE) == 61
    for character, rows in PUNCH_CODE.items():
        high, low = divmod(character.encode("cp037")[0], 16)
        if character in " &-0/":
            continue
        zone = {0: {12}, 1: {11}, 2: {0}, 3: set()}[high % 4]
        assert (high > 11) == (character in string.ascii_uppercase + string.digits)
        assert rows == zone | ({low} if low <= 9 else {8, low - 8}), character
    assert [PUNCH_CODE[character] for character in " &-0/"] == [set(), {12}, {11}, {0}, {0, 1}]


@pytest.mark.parametrize(("columns", "top", "margin"), [(80, 4, 0), (160, 5, 5)])
def test_the_drawn_holes_read_back_as_the_card(cli, columns, top, margin):
    lines = cli("cards", FIGURE9, "--card", 3, "--holes", columns=columns).stdout.splitlines()
    assert max(map(len, lines)) <= columns
    rows = [line[margin:].ljust(80) for line in lines[top : top + 12]]
    characters = {holes: character for character, holes in PUNCH_CODE.items()}
    read = "".join(
        characters[frozenset(row for row, line in zip(CARD_ROWS, rows, strict=True) if line[column] == "█")]
        for column in range(80)
    )
    assert read == FIGURE9.read_text().splitlines()[2]
