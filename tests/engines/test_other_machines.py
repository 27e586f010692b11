"""Our FORTRAN with foreign run-time settings, with a full disk, and without its run-time library."""

import json
import os
import resource
import subprocess
import sys
from importlib import import_module
from pathlib import Path
from types import SimpleNamespace

import pytest
from program_runs import EXAMPLES

from fanfold.legacy_fortran import loader

pytestmark = pytest.mark.fortran
FIGURE9 = EXAMPLES / "figure9.deck"


def fanfold(*words, file_size_limit=None, **variables):
    """Run the command in a new process, with further environment variables."""

    def limit_file_size():
        if file_size_limit:
            resource.setrlimit(resource.RLIMIT_FSIZE, (file_size_limit, file_size_limit))

    return subprocess.run(
        [sys.executable, "-m", "fanfold", *map(str, words)],
        env=os.environ | variables,
        preexec_fn=limit_file_size,
        capture_output=True,
        text=True,
        check=False,
    )


@pytest.mark.parametrize(
    "variables", [{"GFORTRAN_CONVERT_UNIT": "big_endian"}, {"GFORTRAN_OPTIONAL_PLUS": "y"}], ids=str
)
def test_run_time_variables_do_not_reach_our_fortran(cli, variables):
    words = ["run", "cuds", FIGURE9, "--engine", "fortran", "--json"]
    assert json.loads(fanfold(*words, **variables).stdout) == json.loads(cli(*words).stdout)


def test_a_rewrite_gets_the_run_time_variables_and_is_judged_as_without_them(cli, tmp_path):
    def double_slopes(pairs):
        return {key: 2 * value if key == "beta" else value for key, value in pairs}

    wrong = json.loads(cli("run", "cuds", FIGURE9, "--json").stdout, object_pairs_hook=double_slopes)
    (tmp_path / "wrong.json").write_text(json.dumps(wrong))
    command = f"""sh -c 'test "$GFORTRAN_CONVERT_UNIT" = big_endian && cat {tmp_path}/wrong.json'"""
    words = ["check", "cuds", "--command", command, "--deck", FIGURE9, "--save", tmp_path, "--json"]
    done = fanfold(*words, GFORTRAN_CONVERT_UNIT="big_endian")
    (deck,) = json.loads(done.stdout)["decks"]
    assert (done.returncode, deck["verdict"], deck["stage"]) == (1, "differs", "line")


@pytest.mark.parametrize("command", ["run calib {} --engine fortran", "check calib --deck {}"])
def test_a_failed_write_of_the_fortran_is_an_error_that_names_the_folder(tmp_path, command):
    words = [word.format(EXAMPLES / "four-cases.deck") for word in command.split()]
    done = fanfold(*words, file_size_limit=65_536, TMPDIR=str(tmp_path))
    assert (done.returncode, done.stdout) == (2, "")
    assert f"error: {tmp_path}: the FORTRAN cannot write to this temporary folder" in done.stderr


def test_a_command_whose_output_was_cut_short_is_not_judged(tmp_path):
    (tmp_path / "in.txt").write_text("1.5\n")
    careless = "sh -c 'seq 100000; true'"
    words = ["check", "--reference", careless, "--command", careless, "--deck", tmp_path / "in.txt"]
    done = fanfold(*words, file_size_limit=4096, TMPDIR=str(tmp_path))
    assert done.returncode == 2
    assert "the command cannot write to this temporary folder" in done.stderr


DAMAGE = {"end": lambda data: data[:-2], "gap": lambda data: data[:100] + bytes(100) + data[200:]}
LOSSES = [
    *((device, "end") for device in ("printer", "punch", "notices", "tape", "film")),
    *((device, "gap") for device in ("printer", "tape", "film")),
]


@pytest.mark.parametrize(("device", "damage"), LOSSES)
def test_a_loss_in_any_output_is_noticed(monkeypatch, device, damage):
    """A stand-in for the compiled module writes whole files, and then one file is damaged."""

    def record(content):
        length = len(content).to_bytes(4, sys.byteorder)
        return length + content + length

    files = dict.fromkeys(("printer", "punch", "notices"), b" 1.5\n" * 100 + b"END OF FILE\n")
    files["tape"] = record(bytes(8)) * 100 + record(b"END OF FILE")
    files["film"] = record(b"LINESG" + bytes(24)) * 100 + record(b"END OF FILE")

    def write_files(folder):
        for name, data in files.items():
            Path(os.fsdecode(folder), name).write_bytes(data)

    module = SimpleNamespace(openio=write_files, cuds=int, markio=int, closio=int)
    monkeypatch.setattr(loader, "_module", lambda _: module)
    monkeypatch.setattr(loader, "_common", lambda _: {})
    assert loader.execute_here("cuds", [], [loader.Call("cuds")]).reals() == [0.0] * 100
    files[device] = DAMAGE[damage](files[device])
    with pytest.raises(OSError, match="was lost"):
        loader.execute_here("cuds", [], [loader.Call("cuds")])


@pytest.fixture
def broken_library(tmp_path):
    """Return the variables under which the FORTRAN finds an empty file in place of its run-time library."""
    if sys.platform != "linux" or import_module("fanfold._compiler").COMPILER[0] != "gfortran":
        pytest.skip("needs a FORTRAN that loads libgfortran.so.5")
    (tmp_path / "libgfortran.so.5").touch()
    return {"LD_LIBRARY_PATH": str(tmp_path)}


def test_verify_uses_the_port_if_the_fortran_cannot_load(broken_library):
    done = fanfold("verify", "cuds-figure9", "--json", **broken_library)
    assert (done.returncode, json.loads(done.stdout)["fortran"]) == (0, False)
    assert "installed but cannot be loaded" in done.stderr
    assert "libgfortran.so.5" in done.stderr
