"""Test `--out` on every `run` command, as a user sees it."""

import base64
import json
import os
import re
import shutil
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

import pytest
from PIL import Image

EXAMPLES = Path(__file__).parents[2] / "examples"
DATE = ("--date", "1973-03-16T08:13")
HOSTILE = "=<script>$x$[red]&"
COMMANDS = {
    "calib figure6.deck": ["job-1-residuals"],
    "cuds figure9.deck": ["run-1-x"],
    "scale scale.csv --end 221 --cross 0:2=scale-cross.csv": ["deviations"],
    "scale --inverse simple:4": [],
    "plate plate-synthetic.csv": ["ellipses", "residuals"],
    "comparator comparator.csv --grid 1320": ["corrections", "ellipses", "residuals"],
    "transfer transfer.csv --master comparator.csv --grid 1320 --nominal transfer-nominal.csv": [
        *("corrections", "differences", "ellipses", "reseau", "residuals")
    ],
    "combine combine.csv": ["differences", "reseau"],
}

pytestmark = pytest.mark.filterwarnings("error")


class Page(HTMLParser):
    """The tags, the addresses and the text of an HTML file."""

    def __init__(self, path):
        super().__init__()
        self.tags, self.addresses, self.text = set(), [], ""
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.addresses += [value for name, value in attrs if name in ("href", "src")]

    def handle_data(self, data):
        self.text += data


def contents(folder):
    """Return the bytes of every file under a folder, by relative path."""
    return {p.relative_to(folder).as_posix(): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def svg_text(path):
    """Return the text of an SVG file, after checking that it has no script."""
    root = ElementTree.parse(path).getroot()
    assert not [node for node in root.iter() if node.tag.endswith("script")]
    return " ".join(root.itertext())


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_writes_a_complete_report(cli, tmp_path, monkeypatch, command):
    monkeypatch.chdir(EXAMPLES)
    words = ["run", *command.split(), *DATE]
    done = cli(*words, "--json", "--out", tmp_path)
    files = contents(tmp_path)
    assert done.exit_code == 0
    assert "index.html" in done.stderr.splitlines()[-1]
    assert files["result.json"].decode() == done.stdout
    assert files["printout.txt"].decode().endswith(cli(*words, columns=132).stdout)
    assert files["printout.pdf"].startswith(b"%PDF")
    assert sorted(path.stem for path in tmp_path.glob("plots/*.svg")) == COMMANDS[command]
    assert ("cards.txt" in files) == ("microfilm/frame-001.png" in files) == command.startswith("calib")

    addresses = Page(tmp_path / "index.html").addresses
    links = {address for address in addresses if not address.startswith(("#", "data:"))}
    assert links == files.keys() - {"index.html", ".fanfold-report.json"}
    embedded = {base64.b64decode(a.partition(",")[2]) for a in addresses if a.startswith("data:")}
    assert embedded == {data for name, data in files.items() if name.endswith(".svg")}
    for path in tmp_path.glob("*/*.svg"):
        assert svg_text(path).strip()
        assert not re.search(r"https?://(?!www\.w3\.org/(2000/svg|1999/xlink))", path.read_text("utf-8"))
        with Image.open(path.with_suffix(".png")) as image:
            darkest, lightest = image.convert("L").getextrema()
        assert darkest < 64 < lightest


@pytest.mark.parametrize(("program", "example"), [("calib", "figure6.deck"), ("combine", "combine.csv")])
def test_the_same_bytes_in_another_process_and_folder(cli, tmp_path, program, example):
    (tmp_path / "matplotlibrc").write_text("axes.facecolor: red\ntext.usetex: True\nsavefig.dpi: 20\n")
    shutil.copy(EXAMPLES / example, tmp_path)
    cli("run", program, EXAMPLES / example, *DATE, "--out", tmp_path / "here")
    subprocess.run(
        [sys.executable, "-m", "fanfold", "run", program, example, *DATE, "--out", "there"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONHASHSEED": "7", "COLUMNS": "40", "FORCE_COLOR": "1", "TZ": "Asia/Tokyo"},
        check=True,
        capture_output=True,
    )
    assert contents(tmp_path / "here") == contents(tmp_path / "there")


def test_a_notice_names_its_file_without_the_folder(cli, tmp_path):
    table = tmp_path / "sets.csv"
    table.write_text("set,point,x,y\na,1,0,0\na,2,9,0\nb,1,0,0\nb,2,9.01,0\n")
    done = cli("run", "combine", table, "--out", tmp_path / "out")
    assert f"{table}: the grid is only" in done.stderr
    result = json.loads((tmp_path / "out/result.json").read_text())
    assert "sets.csv: the grid is only" in result["notices"][-1] == result["warnings"][0]["message"]
    assert not [name for name, data in contents(tmp_path / "out").items() if bytes(tmp_path) in data]


@pytest.mark.fortran
def test_both_engines_give_the_same_printout_cards_and_film(cli, tmp_path):
    for engine in ("port", "fortran"):
        cli("run", "calib", EXAMPLES / "figure6.deck", *DATE, "--engine", engine, "--out", tmp_path / engine)
    port, fortran = contents(tmp_path / "port"), contents(tmp_path / "fortran")
    naming_the_engine = {"index.html", "result.json", ".fanfold-report.json"}
    assert {name for name in port if port[name] != fortran[name]} == naming_the_engine


@pytest.mark.parametrize(
    ("program", "example", "old", "new", "picture"),
    [
        ("cuds", "figure9.deck", "8.3-H TANK CALIBRA", HOSTILE, "plots/run-1-x.svg"),
        ("calib", "figure6.deck", " 7/17/72", "<b>$x$&]", "microfilm/frame-001.svg"),
        ("combine", "combine.csv", "Mann", HOSTILE, "plots/differences.svg"),
    ],
)
def test_users_text_stays_text(cli, tmp_path, program, example, old, new, picture):
    source, out = tmp_path / f"[red]&amp;{example}", tmp_path / "out"
    source.write_text((EXAMPLES / example).read_text().replace(old, new))
    assert cli("run", program, source, "--out", out).exit_code == 0
    page = Page(out / "index.html")
    assert new in page.text and source.name in page.text and "script" not in page.tags
    assert new in svg_text(out / picture)
    assert new in (out / "printout.txt").read_text("utf-8")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--force"], "--force goes with --out"),
        (["--green-bars"], "--green-bars goes with --out"),
        (["--out", ""], "needs the name of a folder"),
        (["--out", "sets.csv"], "this is not one"),
        (["--out", "sets.csv/below"], "cannot write"),
        (["--out", "out", "--date", "today"], "not an ISO date"),
        (["--out", "out", "--weight", "nobody=1"], "nobody"),
    ],
)
def test_a_refusal_prints_and_writes_nothing(cli, tmp_path, monkeypatch, options, cause):
    monkeypatch.chdir(tmp_path)
    shutil.copy(EXAMPLES / "combine.csv", "sets.csv")
    done = cli("run", "combine", "sets.csv", *options)
    assert (done.exit_code, done.stdout) == (2, "")
    assert cause in done.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["sets.csv"]


@pytest.mark.parametrize(
    ("example", "command"),
    [
        ("scale-cross.csv", ["scale", EXAMPLES / "scale.csv", "--end", "1", "--cross", "0:2=printout.txt"]),
        ("figure9.deck", ["cuds", "printout.txt"]),
        ("pointings-grid.csv", ["calib", EXAMPLES / "pointings.csv", "--grid", "printout.txt"]),
        ("pointings-grid.csv", ["comparator", EXAMPLES / "pointings.csv", "--grid", "printout.txt"]),
    ],
)
def test_even_force_spares_an_input(cli, tmp_path, monkeypatch, example, command):
    monkeypatch.chdir(tmp_path)
    shutil.copy(EXAMPLES / example, "printout.txt")
    done = cli("run", *command, "--out", tmp_path, "--force")
    assert done.exit_code == 2 and "a file that this run uses" in done.stderr
    assert contents(tmp_path) == {"printout.txt": (EXAMPLES / example).read_bytes()}
