"""Two pytest fixtures. pytest loads this module wherever fanfold is installed, so it imports little."""

import os
import warnings
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

import pytest

if TYPE_CHECKING:
    from ..diff.settings import DiffOptions


@pytest.fixture
def fanfold_check(tmp_path: Path) -> Callable[..., None]:
    """Return a function that fails the test wherever `fanfold check` would fail.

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
    ) -> None:
        """Check a rewrite of `program`. The keywords are options of `fanfold check`; `files` is --deck."""
        from ..check.model import Plan
        from ..check.output.summary import conclusions
        from ..check.output.view import worst_difference_lines
        from ..check.running.campaign import run_check
        from ..check.running.rewrite import command_words
        from ..check.targets import choose_target
        from ..subjects import METHODS, PROGRAMS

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
        result = run_check(plan)
        if not result.passed:
            lines = [*map(str, worst_difference_lines(result)), *conclusions(result)]
            pytest.fail("\n".join(lines), pytrace=False)
        print(*conclusions(result), sep="\n")  # How much was compared, for `pytest -rP` and the JUnit file.

    return check


@pytest.fixture
def fanfold_diff() -> Callable[..., None]:
    """Return a function that fails the test if two printouts differ.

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
    ) -> None:
        """Compare two printouts. The keywords are the options of `fanfold diff`."""
        from ..diff.model import Tolerance
        from ..diff.output.view import as_text
        from ..diff.settings import load_settings
        from ..reading.printouts import Decoded, read_printout

        __tracebackhide__ = True
        tolerance = Tolerance(ulps, absolute, relative, every_digit)
        printouts = [
            Decoded(side, []) if isinstance(side, str) else read_printout(side) for side in (expected, actual)
        ]
        comparison = load_settings(tolerance, **options).compare(*printouts)
        if not comparison.agrees:
            notices = "".join(f"Notice: {notice}.\n" for notice in comparison.notices)
            pytest.fail(as_text(comparison) + notices, pytrace=False)
        # pytest hides what a passing test prints, but lists its warnings.
        for notice in comparison.unused_rule_notices:
            warnings.warn(notice, stacklevel=2)

    return diff
