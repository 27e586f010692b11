import ast
import csv
import re
import shlex
from base64 import b64encode
from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest
from site_pages import faults, parse, text_of

from fanfold.golden.entries import register
from fanfold.harness.engines.sources import CITATION, routines
from fanfold.harness.subjects import PROGRAMS
from fanfold.harness.teach.blocks import python_source
from fanfold.harness.teach.calls import callees
from fanfold.harness.teach.card_holes import PUNCH_CODE
from fanfold.harness.teach.course import all_routines, entries_of
from fanfold.harness.teach.equations import equations_of
from fanfold.harness.teach.site import build
from fanfold.harness.teach.site.build import site_files
from fanfold.harness.teach.site.cards import cards_page
from fanfold.harness.teach.site.frame import render_page
from fanfold.harness.teach.site.routine import cards_cited
from fanfold.legacy_fortran import loader

ROOT = Path(__file__).parents[2]
ROUTINES = all_routines(PROGRAMS)


@cache
def site():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(loader, "available", lambda: False)
        return site_files(PROGRAMS)


def page(path):
    return parse(site()[path])


def fact(tree, label):
    items = list(tree.find(".//dl"))
    return next(
        (value for term, value in zip(items[::2], items[1::2], strict=True) if term.text == label), None
    )


@pytest.fixture
def explain(cli, monkeypatch):
    """Return the command, with the files that are already made."""
    monkeypatch.setattr(build, "site_files", lambda *_: site())
    return lambda *arguments: cli("explain", *arguments)


def test_no_link_is_broken_and_nothing_is_fetched():
    assert list(faults(site())) == []
    assert len(site()) > len(ROUTINES) + len(register())


FETCHING_PICTURE = b64encode(b'<svg><use href="https://example.org/a.svg#b"/></svg>').decode()


@pytest.mark.parametrize(
    ("planted", "fault"),
    [
        ('<a href="b.html">b</a>', "broken link"),
        ('<a href="../index.html">up</a>', "broken link"),
        ('<a href="/index.html">root</a>', "broken link"),
        ('<a href="index.html#b">b</a>', "broken link"),
        ('<a href="https://example.org/">out</a>', "broken link"),
        ('<p id="a"></p>', "twice"),
        ('<img src="https://example.org/a.png">', "fetches"),
        ('<img srcset="a.png">', "srcset"),
        (f'<img src="data:image/svg+xml;base64,{FETCHING_PICTURE}">', "fetches"),
        ("<script></script>", "script"),
        ("<style>@import 'a.css';</style>", "fetches"),
        ('<p style="background: url(a.png)"></p>', "fetches"),
    ],
)
def test_the_search_for_faults_finds_them(planted, fault):
    sound = '<html><a id="a" href="index.html#a">a</a>{}</html>'
    assert not list(faults({"index.html": sound.format("").encode()}))
    assert fault in " ".join(faults({"index.html": sound.format(planted).encode()}))


def test_a_page_that_no_link_reaches_is_a_fault():
    assert list(faults(dict.fromkeys(("index.html", "a.html"), b"<html></html>")))


@pytest.mark.parametrize("name", ROUTINES)
def test_a_routine_has_a_page_that_loses_nothing(name):
    routine = ROUTINES[name]
    tree = page(f"{routine.program}/{name}.html")
    assert tree.findtext(".//h1") == name.upper()
    python = [line for part in python_source(routine) for line in part]
    for language, lines, comment in (
        ("FORTRAN", routine.text.splitlines(), "C "),
        ("Python", python, r" *#"),
    ):
        shown = "".join(map(text_of, tree.iterfind(f".//div[@data-language='{language}']"))).splitlines()
        assert [line for line in shown if not re.match(comment, line)] == [
            line for line in lines if not re.match(comment, line)
        ]
    assert len(tree.findall(".//span[@class='cite']")) == len(CITATION.findall(routine.text))
    formulas = [line for _, *lines in equations_of(routine).values() for line in lines]
    assert sorted(node.get("alttext") for node in tree.iter("math")) == sorted(formulas)
    assert {node.findtext("p/a") for node in tree.iter("aside")} == {
        entry.id for entry in entries_of(routine)
    }


def test_an_equation_and_an_erratum_stand_at_their_code():
    def block_with(path, statement):
        return next(node for node in page(path).iter("section") if statement in text_of(node))

    assert "(47)" in block_with("calib/exact.html", "ADMBC = A*D - B*C").findtext(".//figcaption/b")
    divisor = block_with("cuds/cumul.html", "RV = RV/JCNT")
    assert register()["CUDS-E4"].text in text_of(divisor)
    fortran, python = map(text_of, divisor.iterfind(".//span[@class='line switch']"))
    assert "MEND(4)" in fortran
    assert "mend[4]" in python
    assert "IF" in [node.text for node in divisor.iterfind(".//span[@class='k']")]


def test_callers_and_callees_are_links():
    tree = page("calib/exact.html")
    assert [node.get("href") for node in fact(tree, "called by")] == ["../calib/linear.html"]
    assert "../calib/squares.html" in [node.get("href") for node in fact(tree, "calls")]
    assert [node.text for node in tree.iterfind(".//pre//a[@href='../calib/squares.html']")] == [
        "SQUARES",
        "squares",
    ]


@pytest.mark.parametrize("name", ROUTINES)
def test_a_page_claims_the_witnesses_that_were_measured_and_no_other(name):
    with (ROOT / "golden" / "witnesses.csv").open(encoding="utf-8") as file:
        row = next((row for row in csv.DictReader(file) if row["routine"] == name), {"figures": ""})
    description = fact(page(f"{ROUTINES[name].program}/{name}.html"), "evidence")
    figures = [
        f"{PROGRAMS[row['program']].report}-{a.get('href').partition('#')[2]}" for a in description.iter("a")
    ]
    assert figures == row["figures"].split()
    assert text_of(description).startswith("No printed figure") == (not figures)
    if figures:
        by_figures, others = int(row["print"]), int(row["equations"]) + int(row["twin"])
        assert f"the printed figures noticed {by_figures}" in text_of(description)
        assert text_of(description).startswith("Only in part") == (by_figures <= others)


def test_a_witness_is_named_by_its_figure():
    assert "Figure 30: Summary" in text_of(fact(page("calib/exact.html"), "evidence"))


def test_the_maps_colours_are_the_manuals_chief_witnesses():
    manual = (ROOT / "docs" / "appendices" / "routines.md").read_text(encoding="utf-8")
    classes = {"figures": "print", "equations": "equations", "engines only": "twin"}
    rows = re.findall(r"^\| ([A-Z0-9]+) \| (figures|equations|engines only) \|", manual, re.MULTILINE)
    chiefs = {routine: classes[evidence] for routine, evidence in rows}
    boxes = [box for name in PROGRAMS for box in page(f"maps/{name}.html").iterfind(".//li/a")]
    assert {box.text for box in boxes} == set(map(str.upper, ROUTINES))
    for box in boxes:
        assert box.get("class").split()[0] == f"by-{chiefs.get(box.text, 'nothing')}", box.text


def test_citations_are_joined_only_where_they_touch():
    text = "[B 9-12] [A 5-5] [B 1-8] [B 3-4] [B 14-20]"
    assert cards_cited(replace(ROUTINES["exact"], text=text)) == "A 5, B 1-12, B 14-20"


@pytest.mark.parametrize("program", PROGRAMS)
def test_the_map_has_the_calls_that_the_port_makes(program):
    """The map is read from the FORTRAN, so the port is a second opinion."""
    drawn = {
        item.findtext("a").lower(): [node.text.lower() for node in item.iterfind("ul/li/a")]
        for item in page(f"maps/{program}.html").iterfind(".//li[@class='calls']")
    }
    for name, routine in routines(program).items():
        nodes = ast.walk(ast.parse("\n".join(python_source(routine).function)))
        called = {
            node.func.id for node in nodes if isinstance(node, ast.Call) and isinstance(node.func, ast.Name)
        }
        differing = set(drawn.get(name, ())) ^ (called & set(routines(program)))
        assert differing <= {"clear", "clearv"} - called, name  # The port's new arrays need no clearing.
    assert [node.name for node in callees(ROUTINES["calib"])][:3] == ["start", "header", "readin"]


def punched(drawing):
    """Read a drawn card by the standard's measures: columns 0.087 inch apart, and rows 0.25."""
    columns = [set() for _ in range(80)]
    for left, top in re.findall(r"M([\d.]+) ([\d.]+)", drawing.find("path[@class='holes']").get("d")):
        row = round((float(top) + 6.25) / 25) - 1
        columns[round((float(left) + 2.75 - 25) / 8.7)].add((12, 11, *range(10))[row])
    keys = {holes: key for key, holes in PUNCH_CODE.items()}
    return "".join(keys[frozenset(holes)] for holes in columns).rstrip()


@pytest.mark.parametrize("program", PROGRAMS)
def test_the_drawn_holes_read_as_the_deck(program):
    *cards, _ = page(f"cards/{program}.html").iterfind(".//svg[@class='card']")
    deck = (ROOT / "examples" / PROGRAMS[program].teaching.DECK).read_text().splitlines()
    assert list(map(punched, cards)) == [line.rstrip().upper() for line in deck]


def test_a_field_is_marked_over_its_columns_and_read():
    card = page("cards/calib.html").findall(".//div[@class='punched']")[1]
    mark = next(node for node in card.iter("g") if node.findtext("title") == "x")
    left, width = (float(mark.find("rect").get(key)) for key in ("x", "width"))
    assert (left, width) == pytest.approx((25 + 8.7 * 10.5, 87))
    rows = [[text_of(cell) for cell in row] for row in card.iter("tr")]
    assert [mark.findtext("text"), "12-21", "F10.8", "x", "0.24014000  m"] in rows


def test_what_a_card_says_stays_text():
    texts = [text.ljust(80) for text in ("", "", '<script>"&</script>')]
    tree = parse(render_page(cards_page(PROGRAMS["cuds"], texts), PROGRAMS).encode())
    assert tree.find(".//script") is None
    assert '<script>"&</script>' in map(text_of, tree.iter("td"))


def test_the_register_is_complete():
    listed = [row.findtext("td/a") for row in page("register/index.html").iterfind(".//tbody/tr")]
    assert sorted(listed) == sorted(register())
    for entry in register().values():
        shown = text_of(page(f"register/{entry.id.lower()}.html").find("body"))
        assert all(text in shown for text in (entry.title, entry.text, entry.evidence, entry.correction))
        if entry.kind == "reading":
            assert "model-labelled" in shown


def test_the_index_lists_every_other_page_in_order():
    links = page("contents/index.html").findall(".//li/a")
    pages = {path for path in site() if path.endswith(".html")} - {"contents/index.html"}
    assert sorted(link.get("href").removeprefix("../") for link in links) == sorted(pages)
    names = [link.text.partition(":")[0] for link in links]
    assert names.index("AXES") < names.index("CALIB-E2") < names.index("CALIB-E10") < names.index("WMEAN")


def test_a_routine_is_marked_as_the_listings_or_ours():
    assert text_of(fact(page("calib/exact.html"), "origin")).startswith("The listing's.")
    assert text_of(fact(page("cuds/cumul.html"), "origin")).startswith("Ours.")
    tree = page("maps/cuds.html")
    rows = tree.iterfind(".//table[@class='routines']/tbody/tr")
    assert [text_of(row[0]) for row in rows if row[1].text != "ours"] == ["CUDS"]
    assert [box.text for box in tree.iterfind(".//li/a") if "ours" not in box.get("class")] == ["CUDS"]
    assert "has 1 routine, which our reconstruction divides into 14" in " ".join(
        text_of(page("index.html")).split()
    )


def test_every_file_that_a_command_names_is_in_the_site():
    named = {name for data in site().values() for name in re.findall(r"examples/[\w.-]*\w", data.decode())}
    assert "examples/scale.csv" in named
    assert named <= set(site())


def test_the_commands_of_a_page_run_in_the_sites_folder(cli, explain, tmp_path, monkeypatch):
    assert explain("--out", tmp_path).exit_code == 0
    monkeypatch.chdir(tmp_path)
    for path in ("register/cuds-e4.html", "register/calib-e13.html"):
        commands = [shlex.split(text_of(node))[2:] for node in page(path).iterfind(".//pre/b")]
        for command, value in zip(commands, page(path).iter("samp"), strict=True):
            assert value.text in cli(*command).stdout.split()
    tree = page("calib/nonlin.html")
    assert "makes 1 call of it" in text_of(tree)
    assert ": 1 call" in cli(*shlex.split(text_of(tree.find(".//pre/b")))[2:]).stdout
    assert "never calls it" in text_of(page("calib/micron.html"))


def test_a_rerun_replaces_its_own_pages_and_no_other_file(explain, tmp_path, monkeypatch):
    (tmp_path / "notes.html").write_text("mine")
    earlier = site() | {"calib/exact.html": b"old", "calib/gone.html": b"old"}
    with monkeypatch.context() as patch:
        patch.setattr(build, "site_files", lambda *_: earlier)
        assert explain("--out", tmp_path).exit_code == 0
    result = explain("--out", tmp_path)
    assert (result.exit_code, result.stdout) == (0, "")
    assert str(tmp_path / "index.html") in result.stderr
    written = {path.relative_to(tmp_path).as_posix(): path.read_bytes() for path in tmp_path.rglob("[!.]*.*")}
    assert written == site() | {"notes.html": b"mine"}

    edited = tmp_path / "lessons" / "tanks.html"
    edited.write_text("for my class")
    result = explain("--out", tmp_path)
    assert (result.exit_code, edited.read_text()) == (2, "for my class")
    assert "lessons/tanks.html" in result.stderr
    assert explain("--out", tmp_path, "--force").exit_code == 0
    assert edited.read_bytes() == site()["lessons/tanks.html"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("exact", "--out", "a"), "takes no name"),
        (("--deck", "--out", "a"), "no --deck"),
        (("--force",), "goes with --out"),
        (("--pyodide", "."), "--pyodide goes with --out"),
        (("--out", ""), "needs the name"),
        (("--out", "file"), "needs a folder"),
    ],
)
def test_bad_usage(explain, tmp_path, monkeypatch, arguments, cause):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "file").touch()
    result = explain(*arguments)
    assert (result.exit_code, [path.name for path in tmp_path.iterdir()]) == (2, ["file"])
    assert cause in result.stderr
