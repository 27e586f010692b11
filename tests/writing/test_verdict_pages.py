"""The page and the record of what was run, as `diff`, `check` and `verify` write them."""

import gzip
import hashlib
import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from site_pages import faults, parse, text_of

from fanfold.golden.entries import register
from fanfold.harness.writing.ci_report import FacingLine
from fanfold.harness.writing.differences import QuotedValue, ShownDifference
from fanfold.harness.writing.fitting import MOST_COLUMNS, fit_pages
from fanfold.harness.writing.register_links import RegisterLinks
from fanfold.harness.writing.table import DisplayCell

EXAMPLES = Path(__file__).parents[2] / "examples"
OLD = " RUN 1\n ALPHA = 1.500  BETA = 3.141593\n"
NEW = " RUN 1\n ALPHA = 1.501  BETA = 3.241593\n"


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "100000000")
    Path("old.txt").write_text(OLD)
    Path("new.txt").write_text(NEW)


@pytest.fixture
def written(cli):
    """Run a command, and return its page and its record, after checking that the page is sound."""

    def run(*words):
        record = json.loads(cli(*words, "--json", "--html", "page.html").stdout)["provenance"]
        data = Path("page.html").read_bytes()
        assert list(faults({"index.html": data})) == []
        page = parse(data).find("body/main")
        for text in (record["command"], *(file["sha256"] for file in record["inputs"])):
            assert text in text_of(page)
        return page, record

    return run


def sha256(path):
    return hashlib.sha256(Path(path).read_bytes()).hexdigest()


def hashes(record):
    return {Path(file["name"]).name: file["sha256"] for file in record["inputs"]}


def worst(page):
    """Return the two lines of the worst difference, and what is marked in them."""
    lines = page.findall("div[@class='difference']/dl/dd")
    return [text_of(line) for line in lines], ["".join(map(text_of, line.iter("mark"))) for line in lines]


def test_diff_opens_with_its_verdict_and_then_the_worst_difference_in_its_lines(written):
    page, _ = written("diff", "old.txt", "new.txt")
    assert page.find("section").get("class") == "banner failed"
    assert text_of(page.find("section/p")).startswith("Failed: 2 numbers")
    assert "3 of 3 numbers compared in full." in text_of(page.find("section"))
    assert page.findtext("h2") == "The worst difference"
    assert worst(page) == ([OLD.splitlines()[1], NEW.splitlines()[1]], ["141593", "241593"])


def test_a_pass_that_left_something_out_is_not_green(written):
    page, _ = written("diff", "old.txt", "old.txt")
    assert page.find("section").get("class") == "banner passed"
    Path("new.txt").write_text(OLD.replace("3.141593", "3."))
    page, _ = written("diff", "old.txt", "new.txt")
    assert page.find("section").get("class") == "banner partial"
    assert "fewer digits" in text_of(page.find("section"))


def test_the_record_of_diff(written):
    Path("old.gz").write_bytes(gzip.compress(OLD.encode()))
    Path("rules.toml").write_text('ignore = ["<RUN>"]\n')
    page, record = written("diff", "old.gz", "new.txt", "--ulps", "2", "--rules", "rules.toml")
    assert record["date"] == "1973-03-03T09:46:40+00:00"
    assert (
        record["command"] == "fanfold diff old.gz new.txt --ulps 2 --rules rules.toml --json --html page.html"
    )
    assert (record["settings"]["ulps"], record["settings"]["asa"], record["compiler"]) == (2, "auto", None)
    assert hashes(record) == {name: sha256(name) for name in ("old.gz", "new.txt", "rules.toml")}
    assert 'ignore = ["<RUN>"]' in text_of(page)


def test_standard_input_is_hashed_as_it_was_read():
    words = [sys.executable, "-m", "fanfold", "diff", "old.txt", "-", "--json"]
    done = subprocess.run(words, input=NEW.encode(), capture_output=True, check=False)
    assert hashes(json.loads(done.stdout)["provenance"])["standard input"] == sha256("new.txt")


def test_folders_open_with_the_worst_difference_of_any_file(written):
    for folder, texts in {"a": (OLD, OLD), "b": (OLD.replace("1.500", "1.501"), NEW)}.items():
        Path(folder).mkdir()
        for name, text in zip(("first", "key #2"), texts, strict=True):
            Path(folder, name).write_text(text)
    page, record = written("diff", "a", "b")
    assert worst(page)[1] == ["141593", "241593"]
    assert "key #2" in text_of(page.find("div[@class='difference']/p"))
    assert {file["name"]: file["sha256"] for file in record["inputs"]} == {
        str(path): sha256(path) for path in Path().glob("[ab]/*")
    }


def test_check_names_and_hashes_both_programs(written):
    Path("deck").write_text("1\n")
    page, record = written(
        "check", "--reference", "cat old.txt", "--command", "cat new.txt", "--deck", "deck"
    )
    assert record["programs"] == {"checked": "cat new.txt", "reference": "cat old.txt"}
    assert hashes(record) == {
        "cat": sha256(shutil.which("cat")),
        **{name: sha256(name) for name in ("old.txt", "new.txt", "deck")},
    }
    assert "seed" not in record["settings"]
    assert worst(page)[0] == [OLD.splitlines()[1], NEW.splitlines()[1]]


def test_check_of_a_printout_shows_its_lines(cli, written):
    printout = cli("run", "cuds", EXAMPLES / "figure9.deck").stdout
    line = next(line for line in printout.splitlines() if "BETA" in line and "." in line)
    wrong = line.replace(".", "9.", 1)
    Path("new.txt").write_text(printout.replace(line, wrong))
    page, _ = written("check", "cuds", "--command", "cat new.txt", "--deck", EXAMPLES / "figure9.deck")
    assert [shown.strip() for shown in worst(page)[0]] == [line.strip(), wrong.strip()]


@pytest.mark.fortran
def test_verify_records_its_compiler_and_explains_the_errata_that_it_names(written):
    page, record = written("verify", "cuds")
    assert record["compiler"]["version"] in text_of(page)
    explained = {box.get("id"): text_of(box) for box in page.iter("aside")}
    assert explained and all(register()[entry_id].text in text for entry_id, text in explained.items())
    assert "printed.txt" in hashes(record)
    assert "Signature" in text_of(page)


def test_own_cases_face_and_record_their_settings(cli, written):
    Path("cases").mkdir()
    shutil.copy(EXAMPLES / "figure9.deck", "cases/tank.deck")
    printout = cli("run", "cuds", "cases/tank.deck").stdout
    line = next(line for line in printout.splitlines() if "BETA" in line and "." in line)
    wrong = line.replace(".", "9.", 1)
    Path("cases/tank.printout").write_text(printout.replace(line, wrong))
    Path("cases/tank.toml").write_text('title = "Tank <12>"\n')
    page, record = written("verify", "--cases", "cases")
    assert hashes(record) == {path.name: sha256(path) for path in Path("cases").iterdir()}
    assert 'title = "Tank <12>"' in text_of(page)
    assert page.find(".//table[@class='facing']") is not None
    assert worst(page)[0][0].split()[:2] == wrong.split()[:2]


def test_the_date_makes_a_page_repeatable_and_a_bad_one_is_refused(cli, monkeypatch):
    pages = []
    for _ in range(2):
        cli("diff", "old.txt", "new.txt", "--html", "page.html")
        pages.append(Path("page.html").read_text())
    assert pages[0] == pages[1] and "1973-03-03 09:46:40+00:00" in pages[0]
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "yesterday")
    done = cli("diff", "old.txt", "new.txt", "--json")
    assert (done.exit_code, done.stdout) == (2, "")
    assert "SOURCE_DATE_EPOCH is 'yesterday'" in done.stderr


def test_a_report_folder_takes_the_date_and_explains_its_errata(cli):
    assert cli("run", "cuds", EXAMPLES / "figure9.deck", "--corrected=E4", "--out", "out").exit_code == 0
    assert b"/CreationDate (D:19730303094640" in Path("out/printout.pdf").read_bytes()
    page = parse(Path("out/index.html").read_bytes())
    assert "fanfold run cuds figure9.deck --corrected=E4" in map(text_of, page.iter("code"))
    assert page.find(".//a[@href='#CUDS-E4']") is not None
    assert register()["CUDS-E4"].text in text_of(page.find(".//aside[@id='CUDS-E4']"))


def test_jinja2_is_imported_only_for_a_page():
    script = (
        "import sys; from fanfold.harness.cli import cli;"
        "cli(sys.argv[1:], standalone_mode=False); print('jinja2' in sys.modules)"
    )
    for option, imported in (("--junit=j.xml", "False"), ("--html=p.html", "True")):
        words = [sys.executable, "-c", script, "diff", "old.txt", "new.txt", "--json", option]
        assert (
            subprocess.run(words, capture_output=True, text=True, check=True).stdout.split()[-1] == imported
        )


def test_only_ids_of_the_register_become_links():
    links = RegisterLinks()
    assert links.linked("<CUDS-E4> TANK-E1") == '&lt;<a href="#CUDS-E4">CUDS-E4</a>&gt; TANK-E1'
    assert register()["CUDS-E4"] in links.entries()


def test_a_value_far_along_a_line_stays_in_view():
    line = "1.0 " * 1000 + "2.57" + " 1.0" * 1000
    quoted = QuotedValue("expected", "2.57", "1", line, 4000)
    (_, shown), _ = ShownDifference("", quoted, QuotedValue("actual", "2.67")).marked_lines()
    assert len(shown.text) < 400
    assert [shown.text[start:end] for start, end in shown.marks] == ["57"]


def test_wide_pages_lose_only_the_blanks_that_all_their_lines_share():
    texts = ["A" + " " * MOST_COLUMNS + "  1.5", "BB" + " " * MOST_COLUMNS + "22.5"]
    fitted = fit_pages([FacingLine("1", [DisplayCell(text)], [DisplayCell(text)]) for text in texts])
    assert [line.right[0].text for line in fitted.lines] == ["A   1.5", "BB 22.5"]
