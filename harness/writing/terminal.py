"""Write to the terminal: results go to standard output, and notices to standard error."""

import re
import sys
from collections.abc import Collection, Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.console import Console

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def printable(text: str) -> str:
    r"""Return `text` with its control characters escaped (`\x1b`), so that it cannot drive a terminal."""
    return _CONTROL.sub(lambda match: f"\\x{ord(match[0]):02x}", text)


def console() -> "Console":
    """Return a console that reads no markup, so users' text stays text. Style it with `rich.text.Text`."""
    from rich.console import Console

    class PipedConsole(Console):
        """A console that leaves a closed pipe to our own error handling."""

        def on_broken_pipe(self) -> None:
            raise BrokenPipeError  # rich would exit with 1, which here means "a difference".

    return PipedConsole(markup=False, emoji=False, highlight=False)


def notice(text: str) -> None:
    """Print a notice to standard error."""
    print(f"notice: {printable(text)}", file=sys.stderr)


def print_notices(notices: Iterable[str], warnings: Collection[str]) -> None:
    """Print notices to standard error. Those that are among the `warnings` are labelled as warnings."""
    for text in notices:
        if text in warnings:
            print(f"warning: {printable(text)}", file=sys.stderr)
        else:
            notice(text)
