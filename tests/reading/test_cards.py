"""Decks as archives hold them, and telling them from tables."""

import subprocess
import sys

import pytest

from fanfold.harness.errors import InputError
from fanfold.harness.reading import cards
from fanfold.harness.reading.cards import read_cards
from fanfold.harness.reading.detect import looks_like_table

LINES = ["TANK 7 (RUN 1), 20.5 C", "", "    1   12.500  -0.125".ljust(72) + "00000030", "    2   13.500", ""]
CARDS = [line.ljust(80) for line in LINES]
TRIMMED = "".join(line + "\n" for line in LINES)
COLUMNS = ("run", "reading", ("volume", "weight"))

FORMS = {
    "trimmed": TRIMMED.encode(),
    "padded": "\n".join(CARDS).encode(),
    "padded past 80": "".join(line.ljust(132) + "\n" for line in LINES).encode(),
    "CRLF": TRIMMED.replace("\n", "\r\n").encode(),
    "CR": TRIMMED.replace("\n", "\r").encode(),
    **{code: TRIMMED.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")},
    "Ctrl-Z": TRIMMED.encode() + b"\x1a",
    "Ctrl-Z on a line": TRIMMED.encode() + b"\x1a\r\n",
    "records": "".join(CARDS).encode(),
    "records and a line end": "".join(CARDS).encode() + b"\n",
    "records and tape padding": "".join(CARDS).encode() + bytes(112),
    "EBCDIC records": "".join(CARDS).encode("cp037"),
    "EBCDIC with LF": TRIMMED.encode("cp037"),
    "EBCDIC with NL": TRIMMED.replace("\n", "\x85").encode("cp037"),
}


@pytest.mark.parametrize("form", FORMS)
def test_form_gives_the_same_cards(form):
    assert read_cards(FORMS[form], "d") == CARDS
    assert not looks_like_table(FORMS[form], COLUMNS)


@pytest.mark.parametrize(
    "data", ["Cuvée Ø\xa0ü 1".encode(), "Cuvée Ø\xa0ü 1".encode("cp1252"), "Cuve\u0301e Ø ü 1".encode()]
)
def test_accents_fold_to_one_column(data):
    assert read_cards(data, "d") == ["Cuvee O u 1".ljust(80)]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("A\n12\t3\n", "d, card 2, column 3: a tab"),
        ("A\n\x0c1\n", r"card 2, column 1: a control character \(code 12\)"),
        ("A\x1aB\n1\n", "card 1, column 2: a control character"),
        ("20 °C\n1\n", r"card 1, column 4: '°' \(U\+00B0\)"),
        ("A\n" + "1" * 80 + "  X\n", "card 2, column 83: text past column 80: 'X'"),
        ("1" * 161, "161 characters are not a whole number of 80-column cards"),
        (" \n", "the file is empty"),
        ("PK\x03\x04", "a workbook or a compressed file"),
    ],
)
def test_faults_are_named(content, message):
    with pytest.raises(InputError, match=message):
        read_cards(content.encode(), "d")


def test_too_many_cards(monkeypatch):
    monkeypatch.setattr(cards, "MAX_CARDS", 4)
    with pytest.raises(InputError, match="more than the limit of 4 cards"):
        read_cards(FORMS["trimmed"], "d")


@pytest.mark.parametrize("title", ["RUN 1 VOLUME 2", "RUN, VOLUME", "TANK VOLUME", "1, 2, 3", "RUN;READING"])
def test_a_title_does_not_make_a_deck_a_table(title):
    assert not looks_like_table(f"{title}\nMAY 5, 1973\n{TRIMMED}".encode(), COLUMNS)


@pytest.mark.parametrize(
    "content",
    [
        "run,reading,volume\n",
        "run,level\n1,2\n",
        "level;litres\n1,5;2\n3;4\n",
        "1,2,3\n4,5,6\n",
        "Tank 7\n\n Volume Pressure\n 1.5 2\n 2.5 3\n",
        "Y X\n------\n1 2\n3 4\n",
        "PK\x03\x04",
    ],
)
def test_a_faulty_table_is_still_a_table(content):
    assert looks_like_table(content.encode(), COLUMNS)


def test_a_deck_is_read_without_heavy_imports():
    code = (
        "import sys, fanfold.harness.reading.cards, fanfold.harness.reading.detect;"
        "assert not {'numpy', 'openpyxl', 'charset_normalizer'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
