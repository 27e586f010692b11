"""The record of the compiler, the probe of its arithmetic, and the dialect. `make installs` tries builds."""

import json
import os
import shutil
import subprocess

import pytest
from program_runs import EXAMPLES

from fanfold.harness.engines.build import compiler, explain_disagreement
from fanfold.legacy_fortran.loader import SOURCES

FAULTS = ["", *(SOURCES / "faults.txt").read_text().splitlines()]


@pytest.mark.fortran
def test_a_result_names_the_compiler_only_if_the_fortran_ran(cli):
    port, fortran = (
        json.loads(cli("run", "cuds", EXAMPLES / "figure9.deck", "--json", "--engine", engine).stdout)
        for engine in ("port", "fortran")
    )
    assert "compiler" not in port
    built = fortran["compiler"]
    assert built["version"][0].isdigit()
    assert (SOURCES / f"{built['name']}.flags").read_text().strip() in " ".join(built["flags"])


@pytest.mark.usefixtures("no_fortran")
def test_without_the_fortran_there_is_no_compiler():
    assert compiler() is None


@pytest.mark.fortran
def test_a_sound_build_is_not_blamed():
    assert "-ffp-contract=off" in (said := explain_disagreement("cuds"))
    assert "passes our test" in said


@pytest.mark.skipif(not shutil.which("gfortran"), reason="needs gfortran")
@pytest.mark.parametrize(
    ("flags", "fault"),
    [
        (["-fdefault-real-8"], "precision of REAL"),
        (["-O2", "-ffast-math"], "reorders sums"),
        (["-O2", "-ffinite-math-only"], "NaN"),
        (["-Ofast", "-ffast-math", "-march=native", f"@{SOURCES}/gfortran.flags"], ""),
    ],
)
def test_the_probe_names_what_flags_do_unless_ours_follow_them(tmp_path, flags, fault):
    files = SOURCES / "programs/rounds.f", SOURCES / "support/rounds.f"
    subprocess.run(["gfortran", *flags, *files, "-o", tmp_path / "probe"], check=True)
    found = FAULTS[int(subprocess.check_output(tmp_path / "probe"))]
    assert fault in found
    assert bool(found) == bool(fault)


def test_f2c_takes_everything_but_the_main_programs():
    if not shutil.which("f2c"):
        (pytest.fail if os.environ.get("FANFOLD_REQUIRE_FORTRAN") else pytest.skip)("needs f2c")

    def taken(file):
        command = ["f2c", "-w", f"-I{file.parent}", f"-I{SOURCES / 'support'}"]
        done = subprocess.run(command, input=file.read_bytes(), capture_output=True, check=False)
        return done.returncode == 0

    files = [file for file in SOURCES.glob("*/*.f") if file.parent.name != "programs"]
    assert len(files) > 40
    assert [file.name for file in files if not taken(file)] == []
    assert not taken(SOURCES / "programs/system.f")
