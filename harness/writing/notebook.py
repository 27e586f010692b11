"""Show a view in IPython and in notebooks, as text and as HTML."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from rich.console import Group, RenderableType

from ...port.display import Printer, notice_lines
from ..results import Json, Row
from .columns import Columns, plain_lines, plain_text, view_parts
from .table import DisplayTable

TEXT_WIDTH = 100


def view_as_text(view: RenderableType) -> str:
    """Return a view as plain text."""
    return "\n".join(line.rstrip() for line in plain_lines(view, TEXT_WIDTH)).strip("\n")


def view_as_html(view: RenderableType) -> str:
    """Return a view as a fragment of HTML, in which users' text is escaped."""
    from .pages import render  # It loads Jinja2.

    return render("notebook.html", parts=list(_html_parts(view)), links=None)


def _html_parts(view: RenderableType) -> Iterator[str | tuple[str, DisplayTable]]:
    """Yield each paragraph of a view, and each table together with its title."""
    for part in view_parts(view, with_warnings=True):
        if isinstance(part, Columns):
            yield part.title, DisplayTable(list(part.columns), list(zip(*part.columns.values(), strict=True)))
        elif part:
            yield part


class DisplayedResult(dict[str, Any]):
    """A result's dictionary, which IPython and notebooks show as a summary.

    A copy or a pickle of it is a plain dictionary, so that a stored result does not depend on this class.
    """

    def __init__(
        self,
        result: Row | Iterable[tuple[str, Any]] = (),
        view: Callable[[Any], RenderableType] | None = None,
    ) -> None:
        """Take the result's keys and values, and the function that makes its summary.

        Code that rebuilds a dictionary by its type, as `dataclasses.asdict` does, gives no `view`.
        """
        super().__init__(result)
        self._view = view

    def __reduce__(self) -> tuple[type[Json], tuple[Json]]:
        """Return how `pickle` and `copy` rebuild the result: as a plain dictionary."""
        return dict, (dict(self),)

    def _repr_pretty_(self, printer: Printer, cycle: bool) -> None:
        """Show the summary in IPython."""
        summary = self._summary()
        printer.text(repr(self) if summary is None else view_as_text(summary))

    def _repr_html_(self) -> str | None:
        """Return the summary for a notebook, or None if it is to show the text instead."""
        summary = self._summary()
        return None if summary is None else view_as_html(summary)

    def _summary(self) -> RenderableType | None:
        """Return the view, the other notices and the keys.

        Return None if there is no view, or if the user has removed a key that the summary needs.
        """
        if self._view is None:
            return None
        try:
            in_view = {warning["message"] for warning in self.get("warnings", ())}
            notices = notice_lines(self["notices"], in_view)
            keys = f"This result is a dictionary with the keys {', '.join(self)}."
            view = self._view(self)
            list(view_parts(view))  # A view is computed lazily, and any error must be raised here.
            return Group(view, plain_text("", *notices, keys))
        except (LookupError, TypeError):
            return None
