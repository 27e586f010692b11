"""Views: numbers spelled out, in a table that stays cheap at any length and never cuts one.

`rich.table.Table` measures and wraps every cell, which takes minutes for 100,000 rows.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from rich.cells import cell_len, chop_cells
from rich.console import Console, ConsoleOptions, Group, RenderableType, RenderResult
from rich.segment import Segment
from rich.style import Style
from rich.text import Text

from ..results import Envelope, ReportWarning, Row
from .terminal import printable

GAP = "  "
ARC_SECONDS_PER_RADIAN = math.degrees(3600)  # Of arc in a radian.


@dataclass(frozen=True)
class Columns:
    """Cells by heading. The first column names the rows; those that do not fit continue in a block below."""

    title: str
    columns: Mapping[str, Sequence[str]]

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        names, *others = (_padded(k, *column) for k, column in enumerate(self.columns.items()))
        for number, block in enumerate(_blocks(names, others, options.max_width)):
            yield Segment.line()
            yield Text(printable(self.title) + (", continued" if number else ""), style="bold")
            lines = map(GAP.join, zip(*block, strict=True))
            heading = next(lines)
            width = cell_len(heading)
            yield from _line(heading, width, options.max_width, Style(bold=True))
            rule = "-" if options.ascii_only else "─"
            yield Segment(rule * min(width, options.max_width) + "\n", Style(dim=True))
            for line in lines:
                yield from _line(line.rstrip(), width, options.max_width)


def _padded(index: int, heading: str, cells: Sequence[str]) -> list[str]:
    texts = [printable(heading), *(map(printable, cells) if index == 0 else cells)]
    widths = [len(text) if text.isascii() else cell_len(text) for text in texts]
    widest = max(widths)
    pad = str.rjust if index else str.ljust
    return [pad(text, widest - width + len(text)) for text, width in zip(texts, widths, strict=True)]


def _blocks(names: list[str], others: list[list[str]], room: int) -> Iterator[list[list[str]]]:
    block = [names]
    for column in others:
        if len(block) > 1 and cell_len(GAP.join(cells[0] for cells in [*block, column])) > room:
            yield block
            block = [names]
        block.append(column)
    yield block


def _line(text: str, width: int, room: int, style: Style | None = None) -> Iterator[Segment]:
    """The console would crop a line that is still too long, so it is folded."""
    for part in [text] if width <= room else chop_cells(text, room):
        yield Segment(part + "\n", style)


def number_formatter(uncertainty: float, largest: float) -> Callable[[float | None], str]:
    """Spells values to three digits of their `uncertainty`, or, without one, to seven of the `largest`."""
    # Exact synthetic data leave an uncertainty that is only rounding error.
    step = uncertainty / 100 if uncertainty > 1e-12 * largest else (largest or 1.0) / 1e6
    decimals = max(0, -math.floor(math.log10(max(step, 1e-300))))
    return lambda value: "unknown" if value is None or math.isnan(value) else f"{value:z.{decimals}f}"


def format_fixed(value: float | None, decimals: int = 3) -> str:
    return "-" if value is None else f"{value:z.{decimals}f}"


def format_deviation(variance: float | None) -> str:
    """A standard deviation. A negative estimate of a variance has none, and says so."""
    if variance is not None and variance < -1e-12:
        return "negative"
    return format_fixed(None if variance is None else math.sqrt(abs(variance)))


def number_column(rows: Iterable[Row], key: str, decimals: int = 3) -> list[str]:
    return [format_fixed(row[key], decimals) for row in rows]


def text_column(rows: Iterable[Row], key: str) -> list[str]:
    return [str(row[key]) for row in rows]


def view_heading(title: str, result: Envelope) -> Text:
    return Text(printable(f"{title}: {result['inputs'][0]['name']}"), style="bold")


def plain_text(*lines: str) -> Text:
    return Text(printable("\n".join(lines)))


@dataclass(frozen=True)
class Warnings:
    """The end of a view. A page gives the warnings first instead, and so leaves this out."""

    warnings: Sequence[ReportWarning]
    always: bool = False  # Whether to say that there are none.

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        if self.warnings or self.always:
            yield from (Text(), Text("Warnings" if self.warnings else "No warnings.", style="bold"))
            yield from (plain_text(f"- {warning['message']}") for warning in self.warnings)


def view_parts(view: RenderableType) -> Iterator[Columns | str]:
    """A view's tables, and its paragraphs as plain text."""
    if isinstance(view, Group):
        for part in view.renderables:
            yield from view_parts(part)
    elif isinstance(view, Columns):
        yield view
    elif isinstance(view, Text):
        yield view.plain.strip()
    elif isinstance(view, Warnings) and view.always and not view.warnings:
        yield "No warnings."
