"""Show a result as a few lines of text in IPython and notebooks, with unsafe characters escaped."""

import html
import re
from collections.abc import Iterable
from typing import Protocol

# What XML 1.0 forbids, the other control characters, and the marks that reverse the direction of text.
_UNSAFE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\u202a-\u202e\u2066-\u2069\ufffe\uffff]")


def visible(text: str) -> str:
    r"""Return `text` with each character that is unsafe in HTML or XML written as an escape, like `\x1b`."""
    return _UNSAFE.sub(lambda match: python_escape(match[0]), text)


def python_escape(character: str) -> str:
    r"""Return a character as a Python string literal would have it in ASCII, such as `\u70b9`."""
    return ascii(character)[1:-1]


class Printer(Protocol):
    """The part of IPython's pretty printer that a `_repr_pretty_` method of ours uses."""

    def text(self, text: str, /) -> None:
        """Add text to the output."""


class DisplayedAsText:
    """A base class for results that IPython and notebooks show as the text of `_displayed_text`."""

    def __init_subclass__(cls) -> None:
        """Copy `_repr_pretty_` into the subclass.

        IPython ignores an inherited `_repr_pretty_` if the subclass has a `__repr__`, as a dataclass does.
        """
        super().__init_subclass__()
        cls._repr_pretty_ = cls._repr_pretty_  # type: ignore[method-assign]

    def _displayed_text(self) -> str:
        """Return the text to show."""
        raise NotImplementedError

    def _repr_pretty_(self, printer: Printer, cycle: bool) -> None:
        """Show the text in IPython."""
        printer.text(visible(self._displayed_text()))

    def _repr_html_(self) -> str:
        """Return the text for a notebook, in a font of fixed width."""
        return f"<pre>{html.escape(visible(self._displayed_text()))}</pre>"


def summary_text(lines: Iterable[str], warnings: Iterable[str], notices: Iterable[str] = ()) -> str:
    """Return a result's lines, then its warnings, and then the notices that do not repeat a warning."""
    warned = list(warnings)
    return "\n".join(
        [
            *lines,
            *(f"Warning: {message}" for message in warned),
            *(f"Notice: {message}" for message in notices if message not in warned),
        ]
    )
