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
    """`fanfold_check("calib", "my-calib {deck}")` fails the test where `fanfold check` would fail.

    In place of a command it takes a function, from the parsed input to the result.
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
        from ..check.model import Plan
        from ..check.report import conclusions, worst_lines
        from ..check.running.campaign import run_check
        from ..check.running.rewrite import command_words
        from ..check.targets import choose_target
        from ..subjects import METHODS, PROGRAMS

        __tracebackhide__ = True
        target = choose_target(PROGRAMS, METHODS, program, corrected, routine=routine)
        words, function = (None, command) if callable(command) else (command_words(command), None)
        own = [Path(files)] if isinstance(files, str | os.PathLike) else [Path(file) for file in files]
        result = run_check(Plan(target, words, decks, seed, own, timeout, tmp_path, complete, function))
        if not result.passed:
            pytest.fail("\n".join([*map(str, worst_lines(result)), *conclusions(result)]), pytrace=False)
        print(*conclusions(result), sep="\n")  # The share, for `pytest -rP` and the JUnit file.

    return check


@pytest.fixture
def fanfold_diff() -> Callable[..., None]:
    """`fanfold_diff(expected, actual, ulps=1)` compares two printouts: each is its text, or a Path."""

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
        from ..diff.model import Tolerance
        from ..diff.output.view import as_text
        from ..diff.settings import load_settings
        from ..reading.printouts import Decoded, read_printout

        __tracebackhide__ = True
        tolerance = Tolerance(ulps, absolute, relative, every_digit)
        texts = [
            Decoded(side, []) if isinstance(side, str) else read_printout(side) for side in (expected, actual)
        ]
        comparison = load_settings(tolerance, **options).compare(*texts)
        if not comparison.agrees:
            notices = "".join(f"Notice: {text}.\n" for text in comparison.notices)
            pytest.fail(as_text(comparison) + notices, pytrace=False)
        # pytest hides what a passing test prints, but lists its warnings.
        for text in comparison.unused_rule_notices:
            warnings.warn(text, stacklevel=2)

    return diff
