"""The layout of docs/development.md: imports run one way, and the commands know no subject by name."""

import ast
from pathlib import Path

import pytest

from fanfold.harness.subjects import SUBJECTS

ROOT = Path(__file__).parent.parent
PARTS = ("golden", "harness", "legacy_fortran", "port")
SUBJECT_NAMES = tuple(subject.name for subject in SUBJECTS)
COMMANDS = ("verify", "check", "diff", "teach", "apply", "run")
# From the top down. A part may import those of later rows, and of its own row only by SIDEWAYS.
LAYERS = (
    ("cli", "api", "testing"),
    ("subjects",),
    SUBJECT_NAMES,
    COMMANDS,
    ("descriptor",),
    ("protocols",),
    ("engines",),
    ("verdict",),
    ("reading",),
    ("writing",),
    ("messages", "results", "options"),
    ("clock",),
    ("errors", "trees", "__init__", "__version__"),
)
SIDEWAYS = {
    ("calib", "grids"),
    ("verify", "diff"),
    ("verify", "run"),
    ("check", "diff"),
    ("check", "run"),
}
DEPTH = {name: depth for depth, layer in enumerate(LAYERS) for name in layer}


def sources(*folders):
    return [file for folder in folders for file in sorted((ROOT / folder).rglob("*.py"))]


def imported(file, text=None):
    """The path under `fanfold` of each name that a file imports from the package."""
    for node in ast.walk(ast.parse(text or file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            assert not any(alias.name.startswith("fanfold") for alias in node.names), f"{file}: not relative"
        elif isinstance(node, ast.ImportFrom) and node.level:
            above = file.relative_to(ROOT).parts[: -node.level]
            yield from (
                (*above, *filter(None, (node.module or "").split(".")), one.name) for one in node.names
            )
        elif isinstance(node, ast.ImportFrom):
            assert not node.module.startswith("fanfold"), f"{file}: not relative"


def wrong_ways(file, text=None):
    own = file.relative_to(ROOT / "harness").parts[0].removesuffix(".py")
    used = {path[1] for path in imported(file, text) if path[0] == "harness"} - {own}
    return {name for name in used if DEPTH[name] <= DEPTH[own] and (own, name) not in SIDEWAYS}


def subjects_named(file, text=None):
    """By an import of a subject's port, or by a text that is a subject's name or its report's."""
    tree = ast.parse(text or file.read_text(encoding="utf-8"))
    texts = {node.value for node in ast.walk(tree) if isinstance(node, ast.Constant)}
    ports = {path[1] for path in imported(file, text) if path[0] == "port"}
    return (texts | ports) & {*SUBJECT_NAMES, *(subject.report for subject in SUBJECTS)}


@pytest.mark.parametrize("part", PARTS)
def test_only_the_harness_imports_the_other_parts(part):
    used = {path[0] for file in sources(part) for path in imported(file)} - {part}
    assert used == ({*PARTS} - {part} if part == "harness" else set())


def test_imports_run_down():
    assert {str(file): found for file in sources("harness") if (found := wrong_ways(file))} == {}


def test_nothing_below_the_subjects_names_one():
    below = sources(
        *(f"harness/{name}" for name in (*COMMANDS, "protocols", "engines", "verdict", "reading", "writing"))
    )
    assert {str(file): found for file in below if (found := subjects_named(file))} == {}


def test_the_rules_can_be_broken():
    file = ROOT / "harness" / "writing" / "planted.py"
    assert wrong_ways(file, "def f():\n    from ..engines.run import ProgramRun") == {"engines"}
    descriptor = ROOT / "harness" / "descriptor.py"
    assert wrong_ways(descriptor, "if TYPE_CHECKING:\n    from .run.loading import load_deck") == {"run"}
    assert wrong_ways(file, "from .. import cuds") == {"cuds"}
    assert subjects_named(file, "if program == 'calib': from ...port.cuds import cumul") == {"calib", "cuds"}
    with pytest.raises(AssertionError, match="not relative"):
        wrong_ways(file, "from fanfold.harness import errors")


@pytest.mark.parametrize("subject", SUBJECTS, ids=SUBJECT_NAMES)
def test_a_subject_has_its_files(subject):
    for name in ("command", "result", "view", "plots", "golden"):
        assert (ROOT / "harness" / subject.name / f"{name}.py").is_file(), name
    for folder in (f"port/{subject.name}", f"tests/{subject.name}", f"golden/{subject.report}"):
        assert (ROOT / folder).is_dir(), folder
