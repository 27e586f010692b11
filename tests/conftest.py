import json
import os
import socket

import pytest
from click.testing import CliRunner
from hypothesis import settings

from fanfold.harness.cli import cli as root_command
from fanfold.harness.engines.settings import NO_FORTRAN
from fanfold.legacy_fortran import loader

# On import, approvaltests would fetch scripts from the network.
os.environ["APPROVALTESTS_DISABLE_SCRIPT_DOWNLOADS"] = "1"

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


def pytest_runtest_setup(item):
    if item.get_closest_marker("fortran") and not loader.available():
        (pytest.fail if os.environ.get("FANFOLD_REQUIRE_FORTRAN") else pytest.skip)(NO_FORTRAN)


@pytest.fixture(autouse=True)
def no_network():
    """Gives the attempts. They fail the test at its end too, since a library may swallow the error."""
    attempts = []

    def refuse(*arguments, **_):
        attempts.append(arguments)
        raise OSError("tests do not use the network")

    def connect(self, address, local=socket.socket.connect):
        return refuse(address) if self.family in (socket.AF_INET, socket.AF_INET6) else local(self, address)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(socket, "getaddrinfo", refuse)
        patch.setattr(socket.socket, "connect", connect)
        yield attempts
    assert not attempts, "the test reached for the network"


@pytest.fixture
def cli():
    """Run `fanfold ARGS` in this process. An exception that would be a traceback fails the test."""

    def run(*args, columns=80):
        runner = CliRunner(env={"COLUMNS": str(columns)})
        return runner.invoke(
            root_command,
            [os.fspath(a) if isinstance(a, os.PathLike) else str(a) for a in args],
            catch_exceptions=False,
        )

    return run


@pytest.fixture
def no_fortran(monkeypatch):
    """As on a machine that had no compiler."""
    monkeypatch.setattr(loader, "available", lambda: False)


@pytest.fixture
def apply(cli, tmp_path):
    """Run `fanfold apply` on a result (a dict, or the file's text) and a table's text."""

    def run(result, table, *options):
        (tmp_path / "r.json").write_text(result if isinstance(result, str) else json.dumps(result))
        (tmp_path / "new.csv").write_bytes(table.encode() if isinstance(table, str) else table)
        return cli("apply", tmp_path / "r.json", tmp_path / "new.csv", *options)

    return run
