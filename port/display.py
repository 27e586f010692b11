"""Show a result as a few lines of text in IPython and notebooks."""

from collections.abc import Collection, Iterable
from typing import TYPE_CHECKING, Protocol

from .escaping import escape, visible

if TYPE_CHECKING:
    from .diagnostics.findings import Finding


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
        return f"<pre>{escape(self._displayed_text())}</pre>"


def summary_text(lines: Iterable[str], findings: Iterable["Finding"], notices: Iterable[str] = ()) -> str:
    """Return a result's lines, then a warning for each finding, and then the other notices."""
    warnings = [finding.message for finding in findings]
    warning_lines = [f"Warning: {message}" for message in warnings]
    return "\n".join([*lines, *warning_lines, *notice_lines(notices, warnings)])


def notice_lines(notices: Iterable[str], warnings: Collection[str]) -> list[str]:
    """Return a line for each notice that does not repeat one of the warnings."""
    return [f"Notice: {notice}" for notice in notices if notice not in warnings]
