"""`verify --cases` on archives as users keep them: any endings, stray files, excerpts and errata."""

import json
import re
import shutil
from pathlib import Path
from xml.etree import ElementTree

import pytest
from program_runs import run_cards

from fanfold.harness.cuds.deck.cards import Reading, TankRun, punch_cuds
from fanfold.harness.diff.rules import NO_RULES
from fanfold.harness.errors import InputError
from fanfold.harness.subjects import PROGRAMS
from fanfold.harness.verify.archive import read_archive
from fanfold.harness.verify.own_cases import judge_own_cases

EXAMPLE = Path(__file__).parents[2] / "examples" / "archive"
READINGS = [Reading(point, 100 + point**2 % 7, round(1.37 * point, 2)) for point in range(1, 21)]
CARDS = punch_cuds([1] * 18, [1] * 18, [TankRun("SMALL", READINGS, [(1, 20)], 50, 99)])
DECK = "\n".join(CARDS) + "\n"
PRINTOUT = run_cards("cuds", CARDS).printout()
ALPHA = re.search(r"ALPHA +(\S+)", PRINTOUT)[1]
WRONG_ALPHA = f"{float(ALPHA) + 0.1:.4f}"
ONE_PAGE = next(page for page in PRINTOUT.split("\f") if ALPHA in page)


@pytest.fixture
def archive(tmp_path):
    """Return a function that writes files, given by name with their text, and returns their folder."""

    def write(files):
        for name, text in files.items():
            (tmp_path / "archive" / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / "archive" / name).write_text(text)
        return tmp_path / "archive"

    return write


def empty(*names):
    return dict.fromkeys(names, "")


def pairs(folder):
    return {name: (case.deck.name, case.printout.name) for name, case in read_archive(folder).cases.items()}


def every_output(cli, folder):
    """Verify a folder. Return the exit status, and the text of the terminal, JSON, JUnit and HTML."""
    junit, html = folder.with_name("out.xml"), folder.with_name("out.html")
    done = cli("verify", "--cases", folder, "--junit", junit, "--html", html, columns=500)
    as_json = cli("verify", "--cases", folder, "--json").stdout
    return done.exit_code, [done.stdout, as_json, junit.read_text(), html.read_text()]


@pytest.mark.parametrize(
    ("deck", "printout"),
    [("TANK13.DECK", "TANK13.LST"), ("t.dat", "t.printout"), ("T.Crd", "t.prt"), ("run.1.inp", "RUN.1.OUT")],
)
def test_the_usual_endings_pair_in_any_case(archive, deck, printout):
    assert pairs(archive(empty(deck, printout))) == {deck.rpartition(".")[0]: (deck, printout)}


def test_a_released_ending_is_preferred_and_the_other_file_is_named(archive):
    folder = archive(empty("a.deck", "a.dat", "a.txt", "a.prt", "A.OUT"))
    assert pairs(folder) == {"a": ("a.deck", "a.txt")}
    assert {file.name for file in read_archive(folder).other_files} == {"a.dat", "a.prt", "A.OUT"}


def test_decks_whose_names_differ_only_in_capitals_keep_their_own_printouts(archive):
    folder = archive(empty("a.deck", "a.lst", "A.deck", "A.lst"))
    if len(list(folder.iterdir())) < 4:
        pytest.skip("this file system ignores capitals")
    assert pairs(folder) == {"a": ("a.deck", "a.lst"), "A": ("A.deck", "A.lst")}


@pytest.mark.parametrize(
    ("names", "message"),
    [
        (("a.deck", "a.lst", "b.deck"), "b.deck: it needs one printout"),
        (("a.dat", "a.inp", "a.lst"), "one deck, but there is also a.inp"),
        (("a.deck", "a.prt", "a.prn"), "one printout, but there is also a.prt"),
        (("a.dat", "sub/a.lst"), "there is no case"),
    ],
)
def test_files_that_cannot_be_paired_without_a_guess_are_refused(archive, names, message):
    with pytest.raises(InputError, match=message):
        read_archive(archive(empty(*names)))


def test_a_wrong_printout_in_capitals_fails_beside_a_good_case(cli, archive):
    wrong = PRINTOUT.replace(ALPHA, WRONG_ALPHA)
    folder = archive({"a.deck": DECK, "a.printout": PRINTOUT, "TANK13.DECK": DECK, "TANK13.LST": wrong})
    done = cli("verify", "--cases", folder)
    assert done.exit_code == 1
    assert f"yours  ALPHA [{WRONG_ALPHA}]" in done.stdout
    assert "differs only by" not in done.stdout


@pytest.mark.parametrize(
    "strays",
    [
        {"x.dat": "1 2 3\n", "x.txt": "Notes of 1973.\n"},
        {"x.dat": DECK, "x.txt": "This deck was punched again on 3 May.\n"},
        {"x.dat": DECK, "x.out": "\0\1\2"},
        empty("x.dat", "x.in", "x.txt"),
        {"OLD.DECK": DECK},
    ],
)
def test_files_that_release_726667b_did_not_read_leave_a_gap_if_they_are_no_case(cli, archive, strays):
    status, outputs = every_output(cli, archive({"a.deck": DECK, "a.lst": PRINTOUT} | strays))
    assert status == 0
    assert outputs[0].splitlines()[-1].startswith("Passed, with gaps")
    assert [name for name in strays for text in outputs if name not in text] == []


@pytest.mark.parametrize(
    ("files", "names", "status"),
    [
        ({"x.dat": DECK, "x.txt": PRINTOUT.replace(ALPHA, WRONG_ALPHA)}, [], 1),
        ({"x.dat": DECK, "x.txt": re.search(f".*{ALPHA}.*", PRINTOUT)[0].replace(ALPHA, WRONG_ALPHA)}, [], 1),
        ({"X.DECK": "1 2 3\n", "X.LST": PRINTOUT}, [], 2),
        ({"x.dat": "1 2 3\n", "x.txt": PRINTOUT, "x.toml": ""}, [], 2),
        ({"x.dat": "1 2 3\n", "x.txt": PRINTOUT}, ["a", "x"], 2),
    ],
)
def test_a_faulty_case_is_not_taken_for_unrelated_files(cli, archive, files, names, status):
    folder = archive({"a.deck": DECK, "a.lst": PRINTOUT} | files)
    assert cli("verify", "--cases", folder, *names).exit_code == status


def test_every_file_in_no_case_is_named_in_every_output(cli, archive):
    strays = [*(f"lost{number}.LST" for number in range(7)), "lonely.dat", "sub/photo.png", "orphan.toml"]
    status, outputs = every_output(cli, archive({"a.deck": DECK, "a.lst": PRINTOUT} | empty(*strays)))
    assert status == 0
    assert outputs[0].splitlines()[-1].startswith("Passed, with gaps")
    assert [name for name in strays for text in outputs if name not in text] == []


@pytest.mark.parametrize(
    ("name", "decision"),
    [("lost.lst", "passed_in_part"), ("lonely.dat", "passed_in_part"), ("README.txt", "passed")],
)
def test_only_a_stray_deck_or_printout_leaves_a_gap(cli, archive, name, decision):
    folder = archive({"a.deck": DECK, "a.lst": PRINTOUT} | empty(name, ".git/HEAD", "site.toml"))
    done = cli("verify", "--cases", folder, "--rules", folder / "site.toml", "--json")
    summary = json.loads(done.stdout)["summary"]
    assert summary["decision"] == decision
    assert [outcome["detail"] for outcome in summary["outcomes"] if outcome["detail"]] == [name]


def test_an_excerpt_gives_its_share_of_the_whole_run_in_every_output(cli, archive):
    folder = archive({"a.deck": DECK, "a.lst": PRINTOUT})
    whole = json.loads(cli("verify", "--cases", folder, "--json").stdout)
    status, outputs = every_output(cli, archive({"a.lst": ONE_PAGE, "A.TOML": "excerpt = true"}))
    part = json.loads(outputs[1])
    inside, total = (each["cases"][0]["cells"]["exact"] for each in (part, whole))
    assert status == 0
    assert 0 < inside < total
    assert all(f"{inside} of {total:,} values; an excerpt" in text for text in outputs)
    assert part["summary"]["decision"] == "passed_in_part"
    assert part["summary"]["total"] == whole["summary"]["total"]
    assert not list(ElementTree.fromstring(outputs[2]).iter("failure"))


def test_a_printout_that_looks_like_an_excerpt_is_called_so_and_its_faults_are_not_buried(cli, archive):
    done = cli("verify", "--cases", archive({"a.deck": DECK, "a.lst": ONE_PAGE.replace(ALPHA, WRONG_ALPHA)}))
    assert done.exit_code == 1
    assert "a looks like an excerpt" in done.stdout
    assert f"[{WRONG_ALPHA}]" in done.stdout
    assert len(done.stdout.splitlines()) < 50


def test_one_lost_line_is_no_excerpt(cli, archive):
    lost = re.sub(rf".*{ALPHA}.*\n", "", PRINTOUT, count=1)
    done = cli("verify", "--cases", archive({"a.deck": DECK, "a.lst": lost}))
    assert done.exit_code == 1
    assert "ALPHA" in done.stdout
    assert "excerpt" not in done.stdout


@pytest.mark.parametrize(("site", "settings", "advice"), [("E4", "", '["CUDS-E4"]'), ("", '"E4"', "[]")])
def test_a_printout_that_differs_only_by_an_erratum_says_so(cli, archive, site, settings, advice):
    folder = archive({"a.deck": DECK, "a.toml": f"corrected = [{settings}]"})
    options = [f"--corrected={site}"] if site else []
    archive({"a.lst": cli("run", "cuds", folder / "a.deck", *options).stdout})
    done = cli("verify", "--cases", folder, columns=200)
    assert done.exit_code == 1
    assert "a differs only by CUDS-E4" in done.stdout
    assert f"put corrected = {advice} in a.toml" in done.stdout
    assert "more differences" in done.stdout
    assert len(done.stdout.splitlines()) < 70
    assert cli("verify", "--cases", archive({"a.toml": f"corrected = {advice}"})).exit_code == 0


def test_a_letter_for_a_digit_shows_its_line_and_no_part_of_it_is_reproduced(cli, archive):
    mistyped = f"{ALPHA[:-4]}O{ALPHA[-3:]}"
    folder = archive({"a.deck": DECK, "a.lst": PRINTOUT.replace(ALPHA, mistyped, 1)})
    text = cli("verify", "--cases", folder).stdout
    assert f"yoursALPHA{mistyped}" in re.sub(r"[ \[\]]", "", text)
    (case,) = json.loads(cli("verify", "--cases", folder, "--json").stdout)["cases"]
    assert case["cells"]["rounding"] == 0


def test_facing_pages_have_every_line_of_the_archive_beside_its_partner(archive):
    folder = archive({"a.deck": DECK, "a.lst": f"SITE BANNER\n{PRINTOUT}"})
    (case,) = judge_own_cases(PROGRAMS, read_archive(folder).cases, NO_RULES).judged
    banner, *lines = [
        ["".join(cell.text for cell in side).replace("<", " ").split() for side in (line.left, line.right)]
        for line in case.facing.lines
    ]
    assert banner == [["SITE", "BANNER"], ["(no", "such", "line)", "!"]]
    assert [left for left, _ in lines] == [line.split() for line in PRINTOUT.split("\n") if line.strip()]
    assert all(left == right for left, right in lines if "COMPUTER" not in left)


def test_the_example_archive_passes_when_it_is_copied(cli, tmp_path):
    done = cli("verify", "--cases", shutil.copytree(EXAMPLE, tmp_path / "mine"), "--json")
    assert done.exit_code == 0
    assert all("made by fanfold" in case["title"] for case in json.loads(done.stdout)["cases"])


def test_broken_links_and_odd_names_are_named_like_any_file(cli, archive):
    folder = archive({"a.deck": DECK, "a.lst": PRINTOUT, "<b>[red].png": ""})
    (folder / "loop").symlink_to("loop")
    (folder / "gone.out").symlink_to("nowhere")
    status, (terminal, _, _, html) = every_output(cli, folder)
    assert status == 0
    assert all(name in terminal for name in ("loop", "gone.out", "<b>[red].png"))
    assert "&lt;b&gt;[red].png" in html


def test_facing_pages_fold_all_that_an_excerpt_lacks():
    files = {"TANK12": read_archive(EXAMPLE).cases["TANK12"]}
    (case,) = judge_own_cases(PROGRAMS, files, NO_RULES).judged
    assert 1 <= sum(bool(line.remark) for line in case.facing.lines) <= 3
    assert all(line.left and line.right for line in case.facing.lines if not line.remark)
