"""The page that runs a deck, without a browser: its files, and the answers that its worker gets."""

import json
import re
import shlex
import subprocess
import sys
import zipfile
from functools import cache
from importlib import resources
from io import BytesIO
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import pytest
from site_pages import faults, parse

from fanfold.golden.entries import switches
from fanfold.harness.cli.browser import answer
from fanfold.harness.diff.compare import MANY_ROWS
from fanfold.harness.diff.output.changes import find_changes
from fanfold.harness.subjects import PROGRAMS
from fanfold.harness.teach.site.python_files import python_archive
from fanfold.harness.teach.site.runner import example_decks

EXAMPLES = Path(__file__).parents[2] / "examples"
RUNTIME = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "pyodide-lock.json", "python_stdlib.zip")


@cache
def decks():
    return {
        deck.name: (name, deck)
        for name, subject in PROGRAMS.items()
        for deck in example_decks(PROGRAMS, subject)
    }


def request(name, old="", new="", **choices):
    """Return the page's request to run an example, with the first `old` in its cards replaced."""
    program, deck = decks()[name]
    assert old in deck.cards
    return {
        "action": "run",
        "program": program,
        "name": name,
        "options": deck.options,
        "original": deck.cards,
        "cards": deck.cards.replace(old, new, 1),
        "corrected": [],
        "arithmetic": "ieee",
    } | choices


def ask(question):
    return json.loads(answer(json.dumps(question)))


def marked(pieces):
    return [piece["text"] for piece in pieces if piece["change"]]


@pytest.fixture
def runtime(tmp_path):
    """A folder with files of the names that Pyodide's have."""
    folder = tmp_path / "runtime"
    folder.mkdir()
    for name in (*RUNTIME, "console.html"):
        (folder / name).write_text(name)
    return folder


def test_the_site_gains_the_page_and_loses_it_again(cli, runtime, tmp_path):
    def read_site():
        files = (path for path in site.rglob("[!.]*") if path.is_file())
        return {path.relative_to(site).as_posix(): path.read_bytes() for path in files}

    site = tmp_path / "my site"
    result = cli("explain", "--out", site, "--pyodide", runtime)
    assert shlex.split(result.stderr.splitlines()[-1])[-4:] == [
        "--bind",
        "127.0.0.1",
        "--directory",
        str(site),
    ]
    files = read_site()
    fetched = {"run/worker.js", "run/python.zip", *(f"pyodide/{name}" for name in RUNTIME)}
    assert set(faults(files)) == {f"{path}: no link leads to it" for path in fetched}

    links = {
        path: [link.get("href") for link in parse(data).iterfind(".//a[@class='try']")]
        for path, data in files.items()
        if b'class="try"' in data
    }
    assert {"lessons/tanks.html", "lessons/comparators.html", "register/cuds-e4.html"} <= set(links)
    for address in (address for addresses in links.values() for address in addresses):
        query = {key: value for key, (value,) in parse_qs(urlsplit(address).query).items()}
        program, deck = decks()[query.pop("example")]
        assert 1 <= int(query.pop("card", 1)) <= deck.cards.count("\n")
        assert set(query.pop("corrected", "").split(",")) <= {"", *(entry.id for entry in switches(program))}
        assert query in ({}, {"arithmetic": "period"})

    assert cli("explain", "--out", site).exit_code == 0
    assert set(files) - set(read_site()) == {*fetched, "run/index.html"}
    assert not [
        path for path, data in read_site().items() if re.search(b"run/index|run in the browser", data)
    ]


@pytest.mark.parametrize(
    ("path", "cause"),
    [
        ("absent", "absent does not exist"),
        ("runtime/pyodide.mjs", "pyodide.mjs is not a folder"),
        ("runtime", "runtime lacks pyodide.asm.wasm, python_stdlib.zip;"),
    ],
)
def test_a_wrong_path_is_named_and_nothing_is_written(cli, runtime, tmp_path, path, cause):
    (runtime / "pyodide.asm.wasm").unlink()
    (runtime / "python_stdlib.zip").write_text("")
    result = cli("explain", "--out", tmp_path / "site", "--pyodide", tmp_path / path)
    assert (result.exit_code, (tmp_path / "site").exists()) == (2, False)
    assert cause in result.stderr


def test_the_page_offers_every_example_deck_as_it_is():
    for file in EXAMPLES.glob("*.deck"):
        assert decks()[file.name][1].cards.splitlines() == list(
            map(str.rstrip, file.read_text().splitlines())
        )


def test_the_archive_is_whole_though_the_package_is_in_two_folders(tmp_path, monkeypatch):
    """After `pip install -e`, the folder of the top package holds none of its parts."""
    archive = python_archive()
    find_files = resources.files
    monkeypatch.setattr(resources, "files", lambda name: tmp_path if name == "fanfold" else find_files(name))
    assert python_archive() == archive


def test_the_archive_needs_only_the_standard_library(tmp_path):
    """A table is refused, and so many changed rows that NumPy would be used are marked without it."""
    zipfile.ZipFile(BytesIO(python_archive())).extractall(tmp_path)
    requests = [
        request("figure9.deck", corrected=["CUDS-E4"], arithmetic="period"),
        request("calib-e13.deck", corrected=["CALIB-E13"]),
        request("figure9.deck", cards=(EXAMPLES / "tank.csv").read_text()),
    ]
    script = f"""
import json, sys
sys.path.insert(0, sys.argv[1])
from fanfold.harness.cli.browser import answer, find_changes
for request in json.load(sys.stdin):
    print(answer(json.dumps(request)))
old, new = ("".join(f"ROW {{row}} {{x}}\\n" for row in range({2 * MANY_ROWS})) for x in (1.5, 2.5))
print(find_changes(old, new).summary)
"""
    words = [sys.executable, "-I", "-S", "-c", script, tmp_path]
    process = subprocess.run(words, input=json.dumps(requests), capture_output=True, text=True)
    assert process.stderr == ""
    *answers, summary = process.stdout.splitlines()
    tank, comparator, table = map(json.loads, answers)
    assert "45.5836" in marked(tank["pieces"])
    assert marked(comparator["pieces"])
    assert "--updown" in comparator["command"]
    assert "card decks only" in table["messages"]
    assert summary == f"{2 * MANY_ROWS:,} numbers changed"


@pytest.mark.parametrize(
    ("old", "new", "columns"),
    [
        ("4068", "4O68", [9, 10, 11, 12, 13, 14]),
        ("  4068", "\t4068", [9]),
        ("4068", "40\ud800", [9, 10, 11, 12, 13, 14]),
    ],
)
def test_a_bad_card_gets_the_commands_message_and_its_columns(cli, tmp_path, monkeypatch, old, new, columns):
    question = request("figure9.deck", old, new)
    result = ask(question)
    monkeypatch.chdir(tmp_path)
    Path("figure9.deck").write_text(question["cards"], errors="replace")
    assert result["messages"] == cli(*shlex.split(result["command"])[1:]).stderr != ""
    assert result["place"] == {"card": 34, "columns": columns}


def test_an_error_of_the_whole_deck_has_no_place():
    result = ask(request("figure9.deck", cards=""))
    assert (result["failed"], result["place"]) == (True, None)
    assert "empty" in result["messages"]


@pytest.mark.parametrize(
    ("card", "column", "text"),
    [(34, 14, "(columns 9-14, F6.2) reads as 40.68"), (34, 70, "is not read"), (999, 1, "")],
)
def test_the_field_at_the_cursor_is_described(card, column, text):
    cards = decks()["figure9.deck"][1].cards
    result = ask({"action": "describe", "program": "cuds", "cards": cards, "card": card, "column": column})
    assert result["text"].endswith(text)
    assert bool(result["text"]) == bool(text)


@pytest.mark.parametrize(
    ("earlier", "printout", "marks", "summary"),
    [
        ("\f A = 1.5  B = 2.5\n", "\f A = 1.5  B = 2.5\n", [], "nothing changed"),
        ("\f A = 1.5  B = 2.5\n", "\f A = 1.5  B = -2.6\n", ["-2.6"], "1 number changed"),
        (" A = 1.5\n", " A = 1.52\n", ["1.52"], "1 number changed"),
        (" A = 1.5\n", " A = 1.5\n SUSPECT POINT\n", ["SUSPECT POINT"], "1 line appeared"),
        (" A = 1.5\n SUSPECT POINT\n", " A = 1.5\n", [], "1 line disappeared"),
        (" A = 1.5\n", "\f A = 1.5\n", [], "only the layout of the pages changed"),
    ],
)
def test_changes_are_marked_and_counted(earlier, printout, marks, summary):
    changes = find_changes(earlier, printout)
    assert "".join(piece["text"] for piece in changes.pieces) == printout
    assert (marked(changes.pieces), changes.summary) == (marks, summary)
