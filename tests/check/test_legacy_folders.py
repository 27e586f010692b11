"""`check --fortran` on what real folders of old FORTRAN hold, and on programs that promotion breaks."""

import json
import shutil
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(not shutil.which("gfortran"), reason="needs gfortran")


def fixed(*statements):
    return "".join(f"      {statement}\n" for statement in statements)


def write(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text, newline="")


@pytest.fixture
def check(cli, tmp_path, monkeypatch):
    """Check a shell script on the input 2, against files in a folder with a blank in its name."""
    monkeypatch.chdir(tmp_path)
    write({"in/two": "2\n"})

    def run(files, script, *options):
        write({"new.sh": script} | {f"old code/{name}": text for name, text in files.items()})
        return cli("check", "--fortran", "old code", "--command", "sh new.sh", "--deck", "in", *options)

    return run


def test_endings_modules_and_includes_of_every_kind(check):
    files = {
        "A MAIN.FOR": (
            "C     A comment with /* in it.\n"
            + fixed("USE OUTER", "INCLUDE 'SIZES.INC'", "INCLUDE 'shared.f'").replace("\n", "\r\n")
            + fixed(
                "READ *, X".ljust(66) + "MAIN0040",
                "PRINT *, TWICE(X), N, M, KOUNT(), KOUNT(), MACRO()",
                "END",
            )
            + "\x1a"
        ),
        "b.f90": "module outer ! The first\n  use :: inner\nend module\n",
        "c.f90": (
            "submodule (inner) body\ncontains\nmodule procedure twice\ntwice = 2 * x\nend procedure\nend\n"
        ),
        "lib/z.F90": (
            "module inner\ninterface\nmodule function twice(x)\nend function\nend interface\n"
            "contains\nsubroutine unused\nend subroutine\nend module inner\n"
        ),
        "inner.mod": "Left by another compiler.",
        "inc/sizes.inc": fixed("PARAMETER (N=5)"),
        "shared.f": fixed("PARAMETER (M=6)"),
        "kount.f77": fixed("FUNCTION KOUNT()", "K = K + 1", "KOUNT = K", "END"),
        "macro.F": fixed("FUNCTION MACRO()")
        + "#ifdef NINE\n"
        + fixed("MACRO = 9")
        + "#endif\n"
        + fixed("END"),
        ".backup/old.f": "not FORTRAN",
        "README": "not FORTRAN",
    }
    done = check(files, "echo 4.00000000 5 6 1 2 9", "--fflags", "-DNINE -O0")
    assert done.exit_code == 0, done.output
    assert "Routines that never ran: UNUSED (z.F90:7)." in done.stdout
    assert "Note:" not in done.stdout


MAIN = fixed("PRINT *, 1.5", "END")


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"a.f": fixed("X = = 1", "END")}, "old code/a.f:1:"),
        ({"a.f": fixed("CALL ABSENT", "END")}, "absent_"),
        ({"a.f": fixed("INCLUDE 'absent.inc'", "END")}, "absent.inc"),
        ({"a.f": MAIN, "b.f": MAIN}, "2 main programs, in old code/a.f, old code/b.f"),
        ({"a.f": fixed("SUBROUTINE S", "END")}, "no main program"),
        ({"a.f": ""}, "no main program"),
        ({"a.f90": "module m\nend\n", "b.f90": "module M\nend\n"}, "both define the module M"),
        ({"a.f90": "module a\nuse b\nend\n", "b.f90": "module b\nuse a\nend\n"}, "each other's modules"),
    ],
)
def test_a_build_that_fails_exits_with_2(check, files, message):
    done = check(files, "echo 1.5")
    assert (done.exit_code, message in done.stderr) == (2, True), done.stderr


def test_one_of_several_main_programs_is_chosen_by_its_file(check):
    files = {"a.f": fixed("CALL ABSENT", "END"), "b.f": MAIN}
    done = check(files, "echo 1.5", "--fortran", "old code/b.f", "--fail-under", "100")
    assert done.exit_code == 0, done.output


def test_files_are_read_from_copies_and_written_apart(check):
    write({"table.dat": "10\n", "result.dat": "archived", "fort.9": "1000\n", "in/three": "3\n"})
    program = fixed(
        "READ *, K",
        "OPEN (1, FILE='table.dat', STATUS='OLD')",
        "OPEN (2, FILE='beside.dat', STATUS='OLD')",
        "OPEN (3, FILE='result.dat')",
        "OPEN (4, FILE='new.dat', STATUS='NEW')",
        "READ (1,*) L",
        "READ (2,*) M",
        "READ (9,*) N",
        "WRITE (3,*) K",
        "PRINT *, K + L + M + N",
        "END",
    )
    done = check({"a.f": program, "beside.dat": "100\n"}, "read k; echo $((k + 1110))")
    assert done.exit_code == 0, done.output
    assert "2 files that the reference wrote (new.dat, result.dat)" in done.stdout
    assert Path("result.dat").read_text() == "archived"
    assert not Path("new.dat").exists()


@pytest.mark.parametrize(
    ("ending", "status", "verdict"),
    [
        ("STOP 77", 0, "passed"),
        ("STOP 77", 77, "passed"),
        ("STOP 77", 1, "crashed"),
        ("ERROR STOP 3", 0, "gave nothing to compare"),
        ("READ *, X, Y", 0, "gave nothing to compare"),
    ],
)
def test_a_stop_with_a_number_is_a_normal_end(check, ending, status, verdict):
    done = check({"a.f": fixed("PRINT *, 15", ending, "END")}, f"echo 15; exit {status}")
    assert f"on 1 input: 1 {verdict}." in done.stdout
    assert ("STOP with status 77" in done.stdout) == (verdict == "passed")


def test_a_program_that_promotion_does_not_compile_is_checked_without_it(check):
    program = fixed("INTEGER, PARAMETER :: N = 1 / (8 - KIND(1.0))", "PRINT '(F5.2)', 1.5", "END")
    done = check({"a.f": program}, "echo 1.50")
    assert done.exit_code == 0
    assert "could not be built with more precise reals" in done.stdout


PADDED_COMMON = fixed(
    "COMMON /C/ PAD, X", "READ *, X", "CALL SHOW", "END",
    "SUBROUTINE SHOW", "COMMON /C/ IPAD, JX", "EQUIVALENCE (JY, Y)", "JY = JX",
    "PRINT '(F8.4)', Y * 2.5", "END",
)  # fmt: skip


@pytest.mark.parametrize("wrong", ["0.0000", "4.9000", "5.0001"])
def test_a_build_that_promotion_has_broken_excuses_nothing(check, wrong):
    done = check({"a.f": PADDED_COMMON}, f"echo {wrong}")
    assert done.exit_code == 1
    assert "it prints 0.0000 for 5.0000 in line 1, which rounding does not explain" in done.stdout


def test_a_last_digit_that_printing_moves_does_not_vouch_for_a_broken_build(check):
    program = fixed(
        "READ *, X", "PRINT '(F5.2)', X / 3 + 0.1 * KIND(X)", "END"
    )  # 1.07, and 1.47 if promoted.
    assert check({"a.f": program}, "echo 1.47").exit_code == 1


def test_digits_that_cancel_or_underflow_are_unverified_and_not_a_broken_build(check):
    program = fixed(
        "READ *, X",
        "Y = X / 3.0",
        "PRINT '(2E14.6)', Y, (Y + 1E8) - 1E8",
        "PRINT '(E14.6)', EXP(-60 * X)",
        "END",
    )
    result = json.loads(
        check({"a.f": program}, "echo 0.666667E+00 0.666667E+00; echo 0.766765E-52", "--json").stdout
    )
    assert (result["passed"], result["compared"], result["due"]) == (True, 1, 3)
    assert "unverified" in {outcome["reason"] for outcome in result["summary"]["outcomes"]}


@pytest.mark.parametrize(
    ("call", "rewritten"), [("SIN(PI * X)", "-0.244929E-15"), ("COS(PI / X)", "0.612323E-16")]
)
def test_a_zero_that_the_rounding_of_pi_spoils_is_not_a_broken_build(check, call, rewritten):
    program = fixed("PI = 4 * ATAN(1.0)", "READ *, X", f"PRINT '(E14.6, F12.9)', {call}, X / 3", "END")
    result = json.loads(check({"a.f": program}, f"echo {rewritten} 0.666666667", "--json").stdout)
    assert (result["passed"], result["compared"], result["due"]) == (True, 1, 2)
    assert check({"a.f": program}, f"echo {rewritten} 0.666666767").exit_code == 1


def test_the_report_says_where_the_unverified_numbers_are(check):
    program = fixed("READ *, X", "PRINT *, 'SIZE =', X", "PRINT *, 'REST =', (X / 3 + 1E8) - 1E8", "END")
    done = check({"a.f": program}, "echo SIZE = 2.00000000; echo REST = 0.00000000")
    assert "Unverified: REST (first in line 2 for in/two)." in done.stdout


def test_list_directed_output_is_judged_although_the_precise_build_prints_more(check):
    program = fixed("READ *, X", "PRINT *, X / 3, X / 7", "PRINT *, X / 9, X / 11", "END")
    right = f"echo {2 / 3} {2 / 7}; echo {2 / 9} {2 / 11}"
    assert check({"a.f": program}, right, "--complete").exit_code == 0
    assert check({"a.f": program}, right.replace(str(2 / 9), "0.2222225000000000")).exit_code == 1
