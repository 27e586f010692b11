"""The record of the compiler, and the probe of its arithmetic. `make installs` tries whole builds."""

import shutil
import subprocess

import pytest

from fanfold.harness.engines.build import compiler, why_engines_part
from fanfold.legacy_fortran.loader import SOURCES

FAULTS = ["", *(SOURCES / "faults.txt").read_text().splitlines()]


@pytest.mark.usefixtures("no_fortran")
def test_without_the_fortran_there_is_no_compiler():
    assert compiler() is None


@pytest.mark.fortran
def test_a_sound_build_is_not_blamed():
    assert "-ffp-contract=off" in (said := why_engines_part("cuds"))
    assert "passes our probe" in said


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
