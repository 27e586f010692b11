"""The manual is true: its commands print what it shows, its Python runs, and its links lead somewhere."""

import os
import re
import shlex
import shutil
import sys
from pathlib import Path

import pytest
from doc_pages import anchors, code_blocks, commands, file_name, first_missing, links, run, stands_alone

import fanfold
from fanfold.golden.entries import register
from fanfold.harness.diff.compare import compare
from fanfold.legacy_fortran import loader

ROOT = Path(__file__).parents[1]
PAGES = [
    page.relative_to(ROOT).as_posix() for page in [*ROOT.glob("*.md"), *sorted(ROOT.glob("docs/**/*.md"))]
]
# An editable install has no folder of examples to copy. Its user has those of the checkout.
EDITABLE = not Path(fanfold.__path__[0], "examples").is_dir()


def read(page):
    return (ROOT / page).read_text(encoding="utf-8")


def steps(page):
    return [
        (language, body)
        for language, body in code_blocks(read(page))
        if language == "console" or file_name(body) or (language == "python" and stands_alone(body))
    ]


@pytest.fixture
def scratch(tmp_path, monkeypatch, page):
    """A folder in which `fanfold` and `python` are the ones under test.

    A tutorial starts with nothing, as the user of a wheel does. Other pages get a copy of the examples.
    """
    (tmp_path / "work").mkdir()
    if EDITABLE or not page.startswith("docs/tutorials/"):
        shutil.copytree(ROOT / "examples", tmp_path / "work" / "examples")
    for name, arguments in (("python", ""), ("fanfold", " -m fanfold")):
        (tmp_path / name).write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)}{arguments} "$@"\n')
        (tmp_path / name).chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.chdir(tmp_path / "work")


@pytest.mark.usefixtures("scratch")
@pytest.mark.parametrize("page", [page for page in PAGES if re.search("```(console|python)", read(page))])
def test_the_code_of_a_page_runs(cli, page):
    for language, body in steps(page):
        if name := file_name(body):
            Path(name).write_text(body, encoding="utf-8")
            continue
        if language == "python":
            try:
                exec(compile(body, page, "exec"), {"__name__": "__main__"})
            except Exception as error:
                skip_without_fortran(str(error))
                raise
            continue
        for command in commands(body):
            if EDITABLE and "fanfold.__path__" in command.line:
                continue
            status, stdout, both = run(command.line, cli)
            missing = (
                None if first_missing(command.shown, stdout) is None else first_missing(command.shown, both)
            )
            if (status, missing) != (command.status, None):
                skip_without_fortran(both)
                pytest.fail(
                    f"$ {command.line}\nexit {status}; first line not found: {missing!r}\n{both[:6000]}"
                )


def skip_without_fortran(said):
    if not loader.available() and "FORTRAN" in said:
        pytest.skip("the rest of this page needs the compiled FORTRAN")


@pytest.mark.parametrize("page", PAGES)
def test_relative_links_lead_somewhere(page):
    for link in links(read(page)):
        path, _, anchor = link.partition("#")
        target = (ROOT / page).parent / path if path else ROOT / page
        assert target.exists(), link
        assert not anchor or target.suffix != ".md" or anchor in anchors(read(target)), link


@pytest.mark.parametrize(
    ("shown", "missing"),
    [
        ("a b", None),
        ("b c", None),
        ("e", "e"),
        ("a c", "c"),
        ("... b d", None),
        ("a ... c ... d", None),
        ("... d ... a", "a"),
    ],
)
def test_shown_lines_must_come_in_order_and_together(shown, missing):
    assert first_missing(shown.split(), "a\nb\nc\nb\nd\n") == missing


def test_the_table_of_spellings_is_true():
    rows = re.findall(
        r"^\| `([^`]+)` \| `([^`]+)` \| (\w+) \|$", read("docs/reference/diff.md"), re.MULTILINE
    )
    assert len(rows) > 10
    for expected, actual, outcome in rows:
        assert {field.outcome for field in compare(expected, actual).fields()} == {outcome}, expected


def test_the_errata_page_is_in_step_with_the_register():
    rows = re.findall(r"^\| (\w+-[EIR]\d+) \| (.*) \|$", read("docs/appendices/errata.md"), re.MULTILINE)
    assert sorted(name for name, _ in rows) == sorted(register())
    for name, row in rows:
        entry, cells = register()[name], row.split(" | ")
        assert entry.title in cells, name
        if entry.kind == "erratum":
            assert cells[-1] == ("yes" if entry.correction else "no"), name
