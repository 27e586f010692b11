"""`check --fortran` on the example program and on our own two: the verdict, the coverage, and shrinking."""

import json
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from fanfold.harness.check.reference.coverage import CodeSet, Coverage

pytestmark = pytest.mark.skipif(not shutil.which("gfortran"), reason="needs gfortran")

ROOT = Path(__file__).parents[2]
PYTHON = f"{shlex.quote(sys.executable)} -IS"
DRIP = "0.004 8 30 0.007\n"
TURBULENT = [f"{20 + index / 8} 150 {400 + index} 0.05\n" for index in range(999)]


@pytest.fixture(autouse=True)
def example(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples/pipes", tmp_path / "pipes")
    monkeypatch.chdir(tmp_path / "pipes")


def slipped(old, new):
    text = Path("new.py").read_text()
    assert old in text
    Path("new.py").write_text(text.replace(old, new))


@pytest.fixture
def check(cli):
    def run(*options, deck="inputs", old=("--fortran", "old")):
        return cli("check", *old, "--command", f"{PYTHON} new.py", "--deck", deck, *options, columns=300)

    return run


def test_the_right_rewrite_passes_with_no_tolerance_and_the_unreached_routine_is_named(check):
    before = sorted(Path().rglob("*"))
    done = check("--html", "../page.html")
    assert done.exit_code == 0, done.output
    assert "equal to the precise build" in done.stdout
    assert "Routines that never ran: FLAMIN (friction.f:11)." in done.stdout
    assert "of the reference's lines ran" in done.stdout
    assert "FLAMIN = 64.0 / RE" in Path("../page.html").read_text()
    assert sorted(Path().rglob("*")) == before


def test_strict_leaves_the_precise_build_out(check):
    result = json.loads(check("--strict", "--json").stdout)
    assert (result["passed"], result["precise"]) == (False, None)


@pytest.mark.parametrize(("old", "new"), [("2.51 *", "2.5101 *"), ("PI = 3.14159265", "PI = 3.14159")])
def test_a_wrong_constant_fails_as_in_diff(check, old, new):
    slipped(old, new)
    done = check()
    assert done.exit_code == 1
    for phrase in (
        "^",
        "with a difference",
        "The printouts would agree with --ulps",
        "the precise build prints",
    ):
        assert phrase in done.stdout
    relative = done.stdout.partition("of 2 inputs would pass")[2].splitlines()[0].split()[-1].rstrip(".")
    assert check("--rel", relative).exit_code == 0


def test_a_fault_in_the_unreached_routine_needs_fail_under_or_an_input(check):
    slipped("64 /", "46 /")
    done = check("--json", "--fail-under", "100", "--junit", "j.xml")
    result = json.loads(done.stdout)
    assert (done.exit_code, result["passed"]) == (1, False)
    assert [deck["verdict"] for deck in result["decks"]] == ["passed", "passed"]
    assert {file["file"]: file["unreached"] for file in result["coverage"]["files"]} == {
        "old/friction.f": [[11, 14]],
        "old/pipes.f": [[12, 12]],
    }
    assert "--fail-under" in next(ElementTree.parse("j.xml").iter("failure")).get("message")
    done = check("--fail-under", "100", "--deck", "drip.txt")
    assert done.exit_code == 1
    assert "Coverage: 100.0%" in done.stdout
    assert ": 2 passed, 1 differed." in done.stdout


@pytest.mark.parametrize(
    ("reached", "required", "is_under"),
    [(9000, 90, False), (8996, 90, False), (8994, 90, True), (9999, 100, True), (10_000, 100, False)],
)
def test_fail_under_rounds_as_coverage_py_does(reached, required, is_under):
    program, ran = (CodeSet({Path("a.f"): range(count)}, []) for count in (10_000, reached))
    assert Coverage(program, ran).is_under(required) is is_under


def test_a_thousand_lines_shrink_to_the_one_that_matters(check, cli):
    slipped("64 /", "46 /")
    Path("long.txt").write_text("".join([*TURBULENT[:617], DRIP, *TURBULENT[617:]]))
    result = json.loads(check("--shrink", "--json", deck="long.txt").stdout)
    assert Path(result["saved"]["deck"]).read_text() == DRIP
    assert cli(*shlex.split(result["saved"]["repeat"])[1:]).exit_code == 1


def test_runs_that_shrink_or_follow_the_stop_add_no_coverage(check):
    # EMPTY runs only without a 7, and LATE only on the sixth input, which follows five failures.
    Path("count.f90").write_text(
        "integer k, n, s\nn = 0\ndo\nread (*,*,iostat=s) k\nif (s /= 0) exit\nif (k == 7) n = n + 1\n"
        "if (k == 9) call late\nend do\nif (n == 0) call empty\nprint *, n\nend\n"
        "subroutine empty\nend\nsubroutine late\nend\n"
    )
    Path("new.py").write_text("print(0)")
    Path("many").mkdir()
    for index in range(6):
        Path(f"many/{index}").write_text("9\n" if index == 5 else "1\n7\n2\n")
    result = json.loads(check("--shrink", "--json", deck="many", old=("--fortran", "count.f90")).stdout)
    assert Path(result["saved"]["deck"]).read_text() == "7\n"
    assert [routine["name"] for routine in result["coverage"]["unreached_routines"]] == ["EMPTY", "LATE"]


def test_a_program_with_its_own_build_gets_the_same(check):
    Path("build").mkdir()
    sources = "../old/pipes.f", "../old/friction.f"
    for words in (["--coverage", "-o", "old"], ["-fdefault-real-8", "-o", "old8"]):
        subprocess.run(["gfortran", *words, *sources], cwd="build", check=True)
    subprocess.run(
        ["build/old"], input=DRIP.encode(), check=True, capture_output=True
    )  # These are old counts.
    assert check(old=("--reference", "build/old")).exit_code == 1
    counts = {file: file.read_bytes() for file in Path("build").glob("*.gcda")}
    assert counts

    done = check("--precise", "build/old8", "--coverage", "build", old=("--reference", "build/old"))
    assert done.exit_code == 0
    assert "Routines that never ran: FLAMIN" in done.stdout
    done = check("--coverage", "build", "--fail-under", "50", old=("--reference", "build/old8"))
    assert "the reference wrote no coverage data" in done.stdout
    assert done.stdout.splitlines()[-1] == "Failed: the coverage of 0.0% is less than --fail-under=50."
    assert counts == {file: file.read_bytes() for file in Path("build").glob("*.gcda")}


@pytest.mark.parametrize(
    ("program", "support", "deck"),
    [("cuds", ["tape.f"], "figure9.deck"), ("calib", ["film.f", "spell.f"], "figure6.deck")],
)
def test_our_stand_alone_programs_agree_with_the_port(cli, program, support, deck):
    paths = [program, f"programs/{program}.f", "programs/system.f", *(f"support/{name}" for name in support)]
    old = [f"--fortran={ROOT / 'legacy_fortran' / path}" for path in paths]
    port = f"{shlex.quote(sys.executable)} -m fanfold run {program} {{deck}} --asa"
    done = cli("check", *old, "--command", port, "--deck", ROOT / "examples" / deck, "--json")
    result = json.loads(done.stdout)
    assert result["passed"]
    assert result["compared"] > 300
    assert 50 < result["coverage"]["percent"] < 100
    assert result["precise"] == {"not_used_for": []}


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("cuds --shrink", "--shrink is for your own program"),
        ("cuds --fortran old", "--fortran takes the place of cuds"),
        ("--fortran old --reference cat", "--reference does not go with --fortran"),
        ("--fortran old --precise cat", "--precise does not go with --fortran"),
        ("--reference cat --fflags=-O2", "--fflags does not go with --reference"),
        ("--reference cat --fail-under 50", "--fail-under needs --fortran, or --coverage"),
        ("--fortran old --fail-under 101", "from 0 to 100"),
        ("--reference cat --coverage inputs", "inputs: there is no .gcno file here"),
        ("--reference cat --precise ./absent", "--precise: './absent' is not a program"),
        ("--fortran absent.f", "absent.f: no such file"),
        ("--fortran inputs", "inputs: this folder has no FORTRAN file"),
        ("--fortran old --fflags=-fno-such", "unrecognized command-line option"),
        ("--fortran old --html old/pipes.f", "would overwrite an input"),
    ],
)
def test_bad_usage_is_refused(cli, words, message):
    done = cli("check", *shlex.split(words), "--command", "cat", "--deck", "inputs")
    assert (done.exit_code, message in done.stderr) == (2, True), done.stderr
