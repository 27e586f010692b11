"""Two pytest fixtures, and a summary of the tests that passed with gaps.

pytest loads this module wherever fanfold is installed, so it imports little.
"""

import os
import textwrap
import warnings
from collections.abc import Callable, Generator, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

import pytest

from .gaps import collecting_gaps, note_gaps

if TYPE_CHECKING:
    from ..diff.settings import DiffOptions
    from ..verdict.model import Verdict

# The gaps go into a section of the test's report, since pytest-xdist sends that back from its workers.
_SECTION = "fanfold gaps"


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_protocol(item: pytest.Item) -> Generator[None, None, None]:
    """Add to the report of a test what each of its passing comparisons left out."""
    with collecting_gaps(lambda text: item.add_report_section("call", _SECTION, text)):
        yield


def pytest_terminal_summary(terminalreporter: Any) -> None:
    """List the tests that passed although something was compared only in part, or not at all."""
    gaps = [
        (report.nodeid, text)
        for report in terminalreporter.stats.get("passed", [])
        for _, text in report.get_sections(f"Captured {_SECTION}")
    ]
    if gaps:
        terminalreporter.section("fanfold: passed with gaps", yellow=True)
    for test, text in sorted(gaps):
        terminalreporter.line(test)
        terminalreporter.line(textwrap.indent(text, "  "))


@pytest.fixture
def fanfold_check(tmp_path: Path) -> Callable[..., "Verdict"]:
    """Return a function that fails the test wherever `fanfold check` would fail, and returns the verdict.

    Call it as `fanfold_check("calib", "my-calib {deck}")`. In place of a command it also takes a function,
    from the parsed input to the result.
    """

    def check(
        program: str,
        command: str | Sequence[str] | Callable[[dict[str, Any]], object],
        *,
        decks: int = 50,
        seed: int = 0,
        corrected: bool | str | Iterable[str] = False,
        timeout: float = 30,
        complete: bool = False,
        routine: str | None = None,
        files: Iterable[str | os.PathLike[str]] = (),
    ) -> "Verdict":
        """Check a rewrite of `program`. The keywords are options of `fanfold check`; `files` is --deck."""
        from ..check.model import Plan
        from ..check.output.summary import conclusions, explained_verdict
        from ..check.output.view import worst_difference_lines
        from ..check.running.campaign import run_check
        from ..check.running.rewrite import command_words
        from ..check.targets import choose_target
        from ..subjects import METHODS, PROGRAMS
        from ..writing.option_names import python_keywords

        __tracebackhide__ = True
        if isinstance(files, str | os.PathLike):
            files = [files]
        plan = Plan(
            target=choose_target(PROGRAMS, METHODS, program, corrected, routine=routine),
            command=None if callable(command) else command_words(command),
            function=command if callable(command) else None,
            decks=decks,
            seed=seed,
            files=[Path(file) for file in files],
            timeout=timeout,
            save_in=tmp_path,
            complete=complete,
        )
        with python_keywords():
            result = run_check(plan)
            report = "\n".join([*map(str, worst_difference_lines(result)), *conclusions(result)])
            verdict = explained_verdict(result)
        if not verdict.passed:
            pytest.fail(report, pytrace=False)
        print(report)  # How much was compared, for `pytest -rP` and the JUnit file.
        note_gaps(verdict)
        return replace(verdict, report=report)

    return check


@pytest.fixture
def fanfold_diff() -> Callable[..., "Verdict"]:
    """Return a function that fails the test if two printouts differ, and else returns the verdict.

    Call it as `fanfold_diff(expected, actual, ulps=1)`. Each printout is its text, or a Path.
    """

    def diff(
        expected: str | os.PathLike[str],
        actual: str | os.PathLike[str],
        *,
        ulps: float = 0,
        absolute: float = 0,
        relative: float = 0,
        every_digit: bool = False,
        **options: "Unpack[DiffOptions]",
    ) -> "Verdict":
        """Compare two printouts. The keywords are the options of `fanfold diff`."""
        from ..diff.from_python import diff_printouts

        __tracebackhide__ = True
        verdict = diff_printouts(
            expected,
            actual,
            ulps=ulps,
            absolute=absolute,
            relative=relative,
            every_digit=every_digit,
            **options,
        )
        if not verdict.passed:
            notices = "".join(f"Notice: {notice}.\n" for notice in verdict.notices)
            pytest.fail(verdict.report + notices, pytrace=False)
        # pytest hides what a passing test prints, but lists its warnings.
        for notice in verdict.notices:
            warnings.warn(notice, stacklevel=2)
        note_gaps(verdict)
        return verdict

    return diff
