"""Output that cannot be written is never a traceback, nor exit 1, which means "a difference"."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
FULL = Path("/dev/full")
COMMANDS = [
    "run calib examples/figure6.deck",
    "run scale examples/scale.csv --end 221 --json",
    "cards examples/figure9.deck",
    "diff examples/diff-expected.txt examples/diff-actual.txt",
]


def run(command, stdout):
    words = [sys.executable, "-m", "fanfold", *command.split()]
    done = subprocess.run(words, cwd=ROOT, stdout=stdout, stderr=subprocess.PIPE, text=True, check=False)
    return done.returncode, [
        line for line in done.stderr.splitlines() if not line.startswith(("notice: ", "warning: "))
    ]


@pytest.mark.parametrize("command", COMMANDS)
def test_a_closed_pipe_ends_a_command_quietly(command):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "w") as pipe:
        assert run(command, pipe) == (141, [])


@pytest.mark.skipif(not FULL.exists(), reason="no device that is always full")
@pytest.mark.parametrize("command", COMMANDS)
def test_a_full_disk_is_an_error(command):
    with FULL.open("w") as full:
        assert run(command, full) == (2, ["error: No space left on device"])


def test_apply_writes_utf_8_whatever_the_code_page(cli, tmp_path):
    (tmp_path / "tank.json").write_text(cli("run", "cuds", ROOT / "examples/tank.csv", "--json").stdout)
    (tmp_path / "sites.csv").write_text("site,reading\nŁódź 3,40\nΔ-7,41\n", encoding="utf-8")
    words = [sys.executable, "-m", "fanfold", "apply", "tank.json", "sites.csv"]
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    done = subprocess.run(words, cwd=tmp_path, env=environment, capture_output=True, check=True)
    assert [line.split(",")[0] for line in done.stdout.decode().splitlines()] == ["site", "Łódź 3", "Δ-7"]
