"""Two pytest fixtures. pytest loads this module wherever fanfold is installed, so it imports little."""

import os
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import pytest


@pytest.fixture
def fanfold_check(tmp_path: Path) -> Callable[..., None]:
    """`fanfold_check("calib", "my-calib {deck}")` fails the test where `fanfold check` would fail."""

    def check(
        program: str,
        command: str | Sequence[str],
        *,
        decks: int = 50,
        seed: int = 0,
        corrected: bool | str | Iterable[str] = False,
        timeout: float = 30,
    ) -> None:
        from ..check.campaign import run_check
        from ..check.model import Plan
        from ..check.programs import ProgramTarget
        from ..check.report import conclusions
        from ..check.rewrite import command_words
        from ..engines.settings import errata_numbers
        from ..subjects import program_named

        __tracebackhide__ = True
        target = ProgramTarget(program_named(program), errata_numbers(program, corrected))
        plan = Plan(target, command_words(command), decks, seed, timeout=timeout, save_in=tmp_path)
        if not (result := run_check(plan)).passed:
            pytest.fail("\n".join(conclusions(result)), pytrace=False)

    return check


@pytest.fixture
def fanfold_diff() -> Callable[..., None]:
    """`fanfold_diff(expected, actual, ulps=1)` compares two printouts: each is its text, or a Path."""

    def diff(expected: str | os.PathLike[str], actual: str | os.PathLike[str], **tolerance: float) -> None:
        from ..diff.compare import compare
        from ..diff.model import Tolerance
        from ..diff.view import view
        from ..reading.text import decode, read_bytes
        from ..writing.terminal import console

        __tracebackhide__ = True
        texts = [
            side if isinstance(side, str) else decode(read_bytes(Path(side)), str(side))
            for side in (expected, actual)
        ]
        comparison = compare(texts[0], texts[1], Tolerance(**tolerance))  # type: ignore[arg-type]
        if not comparison.agrees:
            terminal = console()
            with terminal.capture() as shown:
                terminal.print(view(comparison))
            pytest.fail(shown.get(), pytrace=False)

    return diff
