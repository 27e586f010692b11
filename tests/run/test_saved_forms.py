"""Test that `run` reads each form in which people save a table, or archives keep a deck."""

import io
from pathlib import Path

import openpyxl
import pytest
from grid_simulation import GRID_1320, table
from own_measurements import fillings, json_of, refusal, sitting

EXAMPLES = Path(__file__).parents[2] / "examples"
RESULTS = {"calib": "jobs", "cuds": "runs"}
DECKS = {"calib": "figure6.deck", "cuds": "figure9.deck"}
TABLES = {
    "calib": table(
        [("Müller", *row[1:3], row[3] + 0.5, row[4]) for row in sitting(GRID_1320, cases=1, pointings=1)]
    ),
    "cuds": table([("Früh", *row[1:]) for row in fillings(runs=1, steps=8)], "run,reading,volume"),
}


def by_row(text, change):
    """Return a CSV text with `change` applied to the cells of each row."""
    return "".join(",".join(change(line.split(","))) + "\n" for line in text.splitlines())


def workbook(text):
    """Return a CSV text as the bytes of an Excel workbook."""
    book, data = openpyxl.Workbook(), io.BytesIO()
    for line in text.splitlines():
        book.active.append([float(cell) if cell[0].isdigit() else cell for cell in line.split(",")])
    book.save(data)
    return data.getvalue()


def records(text):
    """Return a deck as records of 80 characters, with no line ends."""
    return "".join(line.ljust(80) for line in text.splitlines())


COMMON_FORMS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
}
TABLE_FORMS = COMMON_FORMS | {
    "Windows code page": lambda text: text.encode("cp1252"),
    "TSV": lambda text: text.replace(",", "\t"),
    "xlsx": workbook,
    "decimal commas": lambda text: text.replace(",", ";").replace(".", ","),
    "letter case": lambda text: text[: text.index("\n")].upper() + text[text.index("\n") :],
    "spacing": lambda text: text.replace(",", " ,  "),
    "column order": lambda text: by_row(text, reversed),
    "extra column": lambda text: by_row(text, lambda cells: ["note", *cells]),
    "empty rows": lambda text: text.replace("\n", "\n\n,,\n"),
    "title": lambda text: "Calibration of 3 May, room 12\n\n" + text,
}
DECK_FORMS = COMMON_FORMS | {
    "trimmed": lambda text: "".join(line.rstrip() + "\n" for line in text.splitlines()),
    "padded": lambda text: "".join(line.ljust(80) + "\n" for line in text.splitlines()),
    "no closing cards": lambda text: text.rstrip().removesuffix(" " * 79 + "1").rstrip(),
    "records": records,
    "EBCDIC records": lambda text: records(text).encode("cp037"),
}


@pytest.fixture(params=RESULTS)
def program(request):
    return request.param


@pytest.fixture
def run(cli, tmp_path, program):
    def run(content):
        (tmp_path / "input").write_bytes(content.encode() if isinstance(content, str) else content)
        return cli("run", program, tmp_path / "input", "--json")

    return run


@pytest.mark.parametrize("form", TABLE_FORMS)
def test_a_table_in_this_form_gives_the_clean_result(run, program, form):
    clean, saved = json_of(run(TABLES[program])), json_of(run(TABLE_FORMS[form](TABLES[program])))
    assert saved[RESULTS[program]] == clean[RESULTS[program]]
    assert "ü" in str(saved["table"])


@pytest.mark.parametrize("form", DECK_FORMS)
def test_a_deck_in_this_form_gives_the_clean_result(run, program, form):
    text = (EXAMPLES / DECKS[program]).read_text()
    assert json_of(run(DECK_FORMS[form](text)))[RESULTS[program]] == json_of(run(text))[RESULTS[program]]


@pytest.mark.parametrize(("ending", "words"), [("\t", "a tab"), (" " * 80 + "X", "past column 80")])
def test_an_impossible_card_is_named(run, program, ending, words):
    cards = (EXAMPLES / DECKS[program]).read_text().splitlines()
    cards[5] = cards[5].rstrip() + ending
    message = refusal(run("\n".join(cards)))
    assert "card 6" in message and words in message


def test_a_file_past_the_limit_is_refused_unread(cli, tmp_path, program):
    with (tmp_path / "large").open("wb") as file:
        file.truncate(50_000_001)
    assert "limit of 50 MB" in refusal(cli("run", program, tmp_path / "large"))
