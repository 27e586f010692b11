"""Standard output for results, standard error for notices."""

import re
import sys
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.console import Console

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def printable(text: str) -> str:
    """Users' text with its control characters spelled out, so that it cannot drive a terminal."""
    return _CONTROL.sub(lambda found: f"\\x{ord(found[0]):02x}", text)


def console() -> "Console":
    """A console that reads no markup: users' text stays text, and style comes from `rich.text.Text`."""
    from rich.console import Console

    class PipedConsole(Console):
        def on_broken_pipe(self) -> None:
            raise BrokenPipeError  # rich would exit with 1, which here means "a difference".

    return PipedConsole(markup=False, emoji=False, highlight=False)


def notice(text: str) -> None:
    print(f"notice: {printable(text)}", file=sys.stderr)


def counted(count: int, thing: str, form: str = "") -> str:
    return f"{count:{form}} {thing}{'s' * (count != 1)}"
