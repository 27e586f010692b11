"""The parts of a result's view on the terminal: its heading, tables, formatted numbers and warnings."""

import io
import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from rich.cells import cell_len, chop_cells
from rich.console import Console, ConsoleOptions, Group, RenderableType, RenderResult
from rich.segment import Segment
from rich.style import Style
from rich.text import Text

from ..results import Envelope, ReportWarning, Row, without_flags
from .table import GAP, LEFT, RIGHT, padded_row
from .terminal import printable

ARC_SECONDS_PER_RADIAN = math.degrees(3600)
_ROUNDING_ERROR = 1e-12  # A variance or a relative uncertainty below this is only floating-point noise.
_SMALLEST_STEP = 1e-300  # Keeps the logarithm of a step finite.


@dataclass(frozen=True)
class Columns:
    """A table for the terminal, given as the cells of each column by its heading.

    The first column names the rows. Columns that do not fit the terminal continue in a block below, so no
    number is ever cut. We do not use `rich.table.Table`, which takes minutes to measure 100,000 rows.
    """

    title: str
    columns: Mapping[str, Sequence[str]]

    @property
    def row_count(self) -> int:
        """Return the number of rows, without the heading."""
        first_column = next(iter(self.columns.values()))
        return len(first_column)

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        """Yield the table in as many blocks as the terminal's width needs, each under the title."""
        (name_heading, names), *others = self.columns.items()
        name_column = _measure_column(name_heading, map(printable, names))
        value_columns = [_measure_column(heading, cells) for heading, cells in others]
        title = printable(self.title)
        for index, block in enumerate(_split_into_blocks(name_column, value_columns, options.max_width)):
            yield Segment.line()
            yield Text(title if index == 0 else f"{title}, continued", style="bold")
            yield from _render_block(block, options)


@dataclass(frozen=True)
class _MeasuredColumn:
    """The heading and cells of a column, as one list, and the width of the widest of them."""

    texts: list[str]
    width: int


def _measure_column(heading: str, cells: Iterable[str]) -> _MeasuredColumn:
    """Return a column together with the width that it needs on the terminal."""
    texts = [printable(heading), *cells]
    return _MeasuredColumn(texts, max(map(_display_width, texts)))


def _display_width(text: str) -> int:
    """Return how many terminal columns `text` fills. Measuring is slow, so ASCII text is only counted."""
    return len(text) if text.isascii() else cell_len(text)


def _split_into_blocks(
    name_column: _MeasuredColumn, value_columns: Sequence[_MeasuredColumn], max_width: int
) -> Iterator[list[_MeasuredColumn]]:
    """Yield groups of columns that fit `max_width`. Each has the names and at least one column of values."""
    block = [name_column]
    for column in value_columns:
        width_with_column = sum(earlier.width + len(GAP) for earlier in block) + column.width
        if len(block) > 1 and width_with_column > max_width:
            yield block
            block = [name_column]
        block.append(column)
    yield block


def _render_block(block: Sequence[_MeasuredColumn], options: ConsoleOptions) -> Iterator[Segment]:
    """Yield the headings, a rule and the rows of a block. Names are aligned left, and values right."""
    widths = [column.width for column in block]
    alignments = LEFT + RIGHT * (len(block) - 1)
    rows = zip(*(column.texts for column in block), strict=True)
    lines = ("".join(padded_row(row, widths, alignments, _display_width)) for row in rows)
    heading = next(lines)
    block_width = cell_len(heading)
    rule = "-" if options.ascii_only else "─"
    yield from _fold_line(heading, block_width, options.max_width, Style(bold=True))
    yield Segment(rule * min(block_width, options.max_width) + "\n", Style(dim=True))
    for line in lines:
        yield from _fold_line(line.rstrip(), block_width, options.max_width)


def _fold_line(line: str, block_width: int, max_width: int, style: Style | None = None) -> Iterator[Segment]:
    """Yield a line of a block, in several parts if the block is so wide that the console would crop it."""
    parts = [line] if block_width <= max_width else chop_cells(line, max_width)
    for part in parts:
        yield Segment(part + "\n", style)


def number_formatter(uncertainty: float, largest: float) -> Callable[[float | None], str]:
    """Return a function that formats values with enough decimals to show three digits of `uncertainty`.

    Exact data leave an uncertainty that is only rounding error. Then the decimals are chosen to show seven
    digits of the `largest` value. None and NaN are formatted as "unknown".

    >>> number_formatter(uncertainty=0.25, largest=1000)(12.34567)
    '12.346'
    """
    is_uncertain = uncertainty > _ROUNDING_ERROR * largest
    step = uncertainty / 100 if is_uncertain else (largest or 1.0) / 1e6
    decimals = max(0, -math.floor(math.log10(max(step, _SMALLEST_STEP))))

    def format_value(value: float | None) -> str:
        if value is None or math.isnan(value):
            return "unknown"
        return format_fixed(value, decimals)

    return format_value


def format_fixed(value: float | None, decimals: int = 3) -> str:
    """Return `value` with a fixed number of decimals and never a negative zero, or "-" for None."""
    return "-" if value is None else f"{value:z.{decimals}f}"


def format_deviation(variance: float | None) -> str:
    """Return the standard deviation of `variance` as text, or "negative" if the estimate is below zero."""
    if variance is None:
        return format_fixed(None)
    if variance < -_ROUNDING_ERROR:
        return "negative"
    return format_fixed(math.sqrt(abs(variance)))


def number_column(rows: Iterable[Row], key: str, decimals: int = 3) -> list[str]:
    """Return the number under `key` in each row, formatted with `decimals` decimals."""
    return [format_fixed(row[key], decimals) for row in rows]


def text_column(rows: Iterable[Row], key: str) -> list[str]:
    """Return the value under `key` in each row, as text."""
    return [str(row[key]) for row in rows]


def view_heading(title: str, result: Envelope) -> Text:
    """Return the first line of a view: `title` and the name of the result's first input file, in bold."""
    return Text(printable(f"{title}: {result['inputs'][0]['name']}"), style="bold")


def plain_text(*lines: str) -> Text:
    """Return the lines as one unstyled paragraph, with any control characters escaped."""
    return Text(printable("\n".join(lines)))


@dataclass(frozen=True)
class Warnings:
    """The list of warnings that ends a view. With `always`, an empty list is shown as "No warnings."."""

    warnings: Sequence[ReportWarning]
    always: bool = False

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        """Yield an empty line, a heading, and a line for each warning."""
        if not self.warnings and not self.always:
            return
        yield Text()
        yield Text("Warnings" if self.warnings else "No warnings.", style="bold")
        for warning in self.warnings:
            yield plain_text(f"- {warning['message']}")


def flags_and_warnings(warnings: Sequence[ReportWarning], report: str) -> Iterator[RenderableType]:
    """Yield the end of a summary: a line that counts the flags of a `report`, then the warnings."""
    counts = Counter(stored["kind"] for stored in warnings if stored.get("flag"))
    if counts:
        listed = ", ".join(f"{kind} ({count})" for kind, count in counts.items())
        yield plain_text(
            f"\n{report} also sets flags of its own, which are common in good data: {listed}. "
            "--json lists them."
        )
    yield Warnings(without_flags(warnings), always=True)


def view_parts(view: RenderableType, with_warnings: bool = False) -> Iterator[Columns | str]:
    """Yield a view's tables, and its paragraphs as plain text, for use in HTML.

    By default the warnings are left out, since a report's page lists them in a section of its own.
    """
    if isinstance(view, Group):
        for part in view.renderables:
            yield from view_parts(part, with_warnings)
    elif isinstance(view, Columns):
        yield view
    elif isinstance(view, Text):
        yield view.plain.strip()
    elif isinstance(view, Warnings) and view.always and not view.warnings:
        yield "No warnings."
    elif isinstance(view, Warnings) and with_warnings:
        yield from (f"Warning: {warning['message']}" for warning in view.warnings)


def plain_lines(view: RenderableType, width: int) -> list[str]:
    """Return the lines of a view at the given width, without colour, whatever the user's terminal is."""
    buffer = io.StringIO()
    plain_console = Console(
        file=buffer,
        width=width,
        height=60,
        color_system=None,
        force_terminal=False,
        force_jupyter=False,
        legacy_windows=False,
        markup=False,
        emoji=False,
        highlight=False,
    )
    plain_console.print(view)
    return buffer.getvalue().removesuffix("\n").split("\n")
