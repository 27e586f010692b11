"""The public names, and what a start-up may load."""

import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import fanfold

ROOT = Path(__file__).parent.parent


def test_each_public_name_loads_and_is_documented():
    page = (ROOT / "docs/api.md").read_text()
    for name in fanfold.__all__:
        assert getattr(fanfold, name).__name__ == name
        assert f"`{name}" in page, name


def test_the_version_is_the_projects(cli):
    version = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    assert cli("--version").stdout == f"fanfold {version}\n"
    assert f"\nversion: {version}\n" in (ROOT / "CITATION.cff").read_text()


@pytest.mark.parametrize("words", [["--help"], ["run", "--help"], ["run", "calib", "examples/figure6.deck"]])
def test_a_quick_command_loads_no_heavy_library(words):
    command = [sys.executable, "-X", "importtime", "-m", "fanfold", *words]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "click" in loaded
    assert not loaded & {"numpy", "scipy", "matplotlib", "openpyxl", "reportlab"}
