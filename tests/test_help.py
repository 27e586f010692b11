"""Every command's help, and every public function's docstring, lists its options and has an example."""

import doctest
import inspect
import pydoc
import re
import shlex
import subprocess
import sys
import typing
from pathlib import Path

import click
import pytest

import fanfold
from fanfold.harness.cli import cli as root_command

ROOT = Path(__file__).parents[1]
FUNCTIONS = [name for name in fanfold.__all__ if inspect.isfunction(getattr(fanfold, name))]


def all_commands(command=root_command, words=()):
    yield words, command
    if isinstance(command, click.Group):
        context = click.Context(command)
        for name in command.list_commands(context):
            yield from all_commands(command.get_command(context, name), (*words, name))


COMMANDS = dict(all_commands())


def parse(words):
    """Parse the words of a command without running it. Raise a usage error if they are wrong."""
    path = max((path for path in COMMANDS if tuple(words[: len(path)]) == path), key=len)
    COMMANDS[path].make_context("fanfold", list(words[len(path) :]))


@pytest.mark.parametrize("words", COMMANDS, ids=lambda words: " ".join(words) or "fanfold")
def test_the_help_of_every_command_has_a_valid_example_of_it(cli, words):
    text = cli(*words, "--help").stdout
    _, examples = re.split(r"Examples?:\n", text)
    shown = [shlex.split(line.partition(" > ")[0])[1:] for line in examples.splitlines()]
    assert any(tuple(example[: len(words)]) == words for example in shown)
    for example in shown:
        parse(example)
    assert all((ROOT / file).exists() for file in re.findall(r"examples/[\w./-]+", examples))
    options = [each for each in COMMANDS[words].params if isinstance(each, click.Option)]
    assert [option.name for option in options if not option.help] == []


def test_a_wrong_example_would_be_noticed():
    with pytest.raises(click.UsageError):
        parse(["run", "cuds", "tank.csv", "--section", "0:58"])


def test_the_help_of_check_names_every_program_and_placeholder(cli):
    text = cli("check", "--help").stdout
    assert "[PROGRAM]" in text.splitlines()[0]
    for word in (*COMMANDS["check",].params[0].type.choices, "{deck}", "{options}", "{json}", "{punch}"):
        assert word in text


def keywords_of(function):
    """Return a function's parameters, with the keys of its `**options` if their type lists them."""
    for name, parameter in inspect.signature(function).parameters.items():
        if typing.get_origin(parameter.annotation) is typing.Unpack:
            yield from typing.get_args(parameter.annotation)[0].__annotations__
        else:
            yield name


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_public_function_lists_its_options_and_is_in_the_packages_help(name):
    function = getattr(fanfold, name)
    documented = re.findall(r"^ {4}(\w+): ", inspect.getdoc(function), re.MULTILINE)
    assert sorted(documented) == sorted(keywords_of(function))
    assert re.search(rf"\b{name}\b", fanfold.__doc__)


@pytest.mark.parametrize("name", ["fanfold", *FUNCTIONS])
def test_the_call_in_a_docstring_gives_what_it_shows(name, monkeypatch):
    monkeypatch.chdir(ROOT)
    text = getattr(fanfold, name, fanfold).__doc__
    assert name == "fanfold" or f"fanfold.{name}(" in text
    example = doctest.DocTestParser().get_doctest(str(text), {"fanfold": fanfold}, name, None, None)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert attempted and not failed


def test_the_mark_for_pytest_is_hidden_from_help_and_still_works(tmp_path):
    assert "PYTEST" not in pydoc.render_doc(fanfold)
    (tmp_path / "test_nothing.py").write_text("def test_nothing(): pass\n")
    code = "import fanfold, pytest; raise SystemExit(pytest.main(['-Werror']))"
    (tmp_path / "conftest.py").write_text("import pytest\npytest.register_assert_rewrite('fanfold')\n")
    done = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
