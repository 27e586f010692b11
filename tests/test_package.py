"""The import rule, the public names, and what a start-up may load."""

import ast
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import fanfold

ROOT = Path(__file__).parent.parent
PARTS = ("golden", "harness", "legacy_fortran", "port")


def imported(file):
    """Every module that a file imports, with the names taken from it."""
    for node in ast.walk(ast.parse(file.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            above = ["fanfold", *file.relative_to(ROOT).parts][: -node.level] if node.level else []
            yield from (".".join(filter(None, [*above, node.module, one.name])) for one in node.names)


def parts_used_by(part):
    names = {name for file in (ROOT / part).rglob("*.py") for name in imported(file)}
    return {name.split(".")[1] for name in names if name.startswith("fanfold.")} - {part, "__version__"}


@pytest.mark.parametrize("part", PARTS)
def test_only_the_harness_imports_the_other_parts(part):
    assert parts_used_by(part) == ({*PARTS} - {part} if part == "harness" else set())


def test_each_public_name_loads_and_is_documented():
    page = (ROOT / "docs/api.md").read_text()
    for name in fanfold.__all__:
        assert getattr(fanfold, name).__name__ == name
        assert f"`{name}" in page, name


def test_the_version_is_the_projects(cli):
    version = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    assert cli("--version").stdout == f"fanfold {version}\n"


@pytest.mark.parametrize("words", [["--help"], ["run", "--help"], ["run", "calib", "examples/figure6.deck"]])
def test_a_quick_command_loads_no_heavy_library(words):
    command = [sys.executable, "-X", "importtime", "-m", "fanfold", *words]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "click" in loaded
    assert not loaded & {"numpy", "scipy", "matplotlib", "openpyxl", "reportlab"}
