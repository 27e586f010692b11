"""Shows the verdicts on the terminal. Nothing depends on colour: a differing digit stands in brackets."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from rich.console import Group, RenderableType
from rich.rule import Rule
from rich.table import Table
from rich.text import Text

from ..verdict.model import Verdict
from ..writing.ci_report import Facing
from ..writing.digits import differing_digits, split_at_marks
from ..writing.plurals import counted
from ..writing.table import DisplayCell
from ..writing.terminal import printable
from .conclusions import cases_by_category, describe_evidence, group_title, summary_sentences
from .facing import ENGINE_NAMES, INEXACT_VERDICTS, LEGENDS, REPAIRED, cell_name, facing_pages, mark_reasons
from .judged import VERDICTS, WORDING_COLUMN, JudgedCase, JudgedCell
from .terminal_pages import STYLES, draw_pages

# The word and its style, by whether the FORTRAN and the port agree. None means that one engine ran.
AGREEMENT_LABELS = {True: ("agree", "green"), False: ("DIFFER", "bold red"), None: ("one", "dim")}
ENGINES_MEANING = (
    'Whether the FORTRAN and its Python port agree. "one" means that only one ran: '
    "the method has no FORTRAN, or the FORTRAN is not built."
)
NAME_WIDTH = 14
LONG_VALUE = 30  # A value with this many characters is not put in a column.
COLUMN_GAP = "  "
MAX_DIFFERENCES = 20  # Of a user's case, in its table.
MAX_QUOTED_LINES = 5


class _ValueRow(NamedTuple):
    """A row of the table of values. `values` has the report's value, and then each engine's."""

    name: Text
    values: list[Text]
    verdict: Text


def verification(
    cases: Sequence[JudgedCase], verdict: Verdict, width: int, every_figure: bool
) -> Iterator[RenderableType]:
    """Yield all that `verify` shows: the verdict, a summary, details, and the counts with their key.

    The details are of the cases that differ, or with `every_figure` of all. The verdict is repeated at the
    end, since the first line may have scrolled out of sight. `width` is that of the terminal.
    """
    headline = Text(printable(verdict.headline), "bold green" if verdict.passed else "bold red")
    yield headline
    yield Rule(style="green" if verdict.passed else "red")
    yield from (Text(printable(sentence)) for sentence in summary_sentences(cases, verdict))
    yield ""
    for case in cases:
        if every_figure or case.counts["differs"]:
            yield Rule(style="dim")
            yield case_details(case, width, only_differences=not every_figure)
    yield _section_rule("Printed values in each case")
    yield counts_table(cases)
    yield _section_rule("What the columns mean")
    yield _column_key(cases)
    yield ""
    yield headline


def _section_rule(title: str) -> Rule:
    """Return a line across the terminal that starts with the title of a section."""
    return Rule(Text(title, "bold"), align="left", style="dim")


def counts_table(cases: Sequence[JudgedCase]) -> RenderableType:
    """Return the table of how many cells have each verdict, with a row for each case and rows of totals."""
    lines = [Text(" ".join([" " * NAME_WIDTH, *VERDICTS, "engines"]), "bold")]
    for title, report_cases in groupby(cases, group_title):
        lines.append(Text(title, "bold"))
        for case in report_cases:
            name = printable(case.name if case.own else case.name.removeprefix(f"{case.report}-"))
            if len(name) > NAME_WIDTH:  # A long name gets a line of its own.
                lines.append(Text(name))
                name = ""
            word, style = AGREEMENT_LABELS[case.engines_agree]
            lines.append(_counts_row(name, case.counts).append(word.rjust(len(" engines")), style))
    for category, members in cases_by_category(cases).items():
        totals = {verdict: sum(case.counts[verdict] for case in members) for verdict in VERDICTS}
        row = _counts_row(category, totals)
        row.stylize("bold")
        lines.append(row)
    return Group(*lines, "")


def _counts_row(name: str, counts: dict[str, int]) -> Text:
    """Return a name and the count of each verdict, aligned under the verdicts' names. Zero is a dash."""
    row = Text(name.ljust(NAME_WIDTH))
    for verdict, count in counts.items():
        text = f"{count:,}" if count else "-"
        style = STYLES.get(verdict, "") if count else "dim"
        row.append(" " + text.rjust(len(verdict)), style)
    return row


def _column_key(cases: Sequence[JudgedCase]) -> RenderableType:
    """Return what each column of the table of counts means, leaving out the columns that are empty."""
    key = Table.grid(padding=(0, 2))
    for verdict in VERDICTS:
        if any(case.counts[verdict] for case in cases):
            key.add_row(Text(verdict, STYLES.get(verdict, "")), Text(LEGENDS[verdict].meaning))
    key.add_row(Text("engines"), Text(ENGINES_MEANING))
    return key


def case_details(case: JudgedCase, width: int, only_differences: bool = False) -> RenderableType:
    """Return a case's title, its figure beside ours, a table of the values that are not exact, and notes.

    With `only_differences`, the figure is left out, and the table has only the cells that differ. `width` is
    that of the terminal.
    """
    parts: list[RenderableType] = [
        Text(printable(f"{case.name}: {case.title}"), "bold"),
        Text(printable(case.why)),
        "",
    ]
    if case.own:
        return Group(*parts, *_own_case_details(case, width, only_differences))
    shown_cells = case.cells
    if only_differences:
        shown_cells = [cell for cell in case.cells if cell.verdict == "differs"]
    table_cells = shown_cells
    notes = []
    pages = None if only_differences else facing_pages(case)
    if pages:
        parts += [Text("\n").join(draw_pages(pages, width)), ""]
        table_cells = [cell for cell in shown_cells if _is_listed_under_figure(cell)]
        notes += _figure_notes(case)
    if table_cells:
        parts += [_values_table(table_cells, case.engines, width), ""]

    notes += mark_reasons(shown_cells)
    if any(judged.cell.scan is not None for judged in shown_cells):
        notes.append(
            f"{REPAIRED} The scan is damaged here, so a model read the value (model-labelled); "
            f"--html and --json give the evidence."
        )
    if notes:
        parts += [*(Text(note, "dim") for note in notes), ""]
    return Group(*parts)


def _own_case_details(case: JudgedCase, width: int, only_differences: bool) -> Iterator[RenderableType]:
    """Yield the notices on a user's case, a table of its values, and the first of the lines that differ.

    The table has only the first differences. Without `only_differences` it has every other value too.
    """
    for notice in case.notices:
        yield Text(printable(f"{notice}."), "bold")
        yield ""
    differences = [cell for cell in case.listed_cells if cell.verdict == "differs"]
    cells = differences[:MAX_DIFFERENCES]
    if not only_differences:
        cells = [cell for cell in case.listed_cells if cell.verdict != "differs"] + cells
    if cells:
        yield _values_table(cells, case.engines, width, printed_heading="yours")
        if len(differences) > MAX_DIFFERENCES:
            hidden = counted(len(differences) - MAX_DIFFERENCES, "more difference")
            yield Text(f"and {hidden} (--html and --json show all)", "dim")
        yield ""
    if case.facing:
        yield from _differing_lines(case.facing)


def _differing_lines(pages: Facing) -> Iterator[RenderableType]:
    """Yield the first few of a user's lines in which a value differs, each above our line."""
    lines = [
        line
        for line in pages.lines
        if line.margin and any(cell.verdict == "differs" for cell in (*line.left, *line.right))
    ]
    for line in lines[:MAX_QUOTED_LINES]:
        yield Text(f"Line {line.margin}:", "bold")
        yield _quoted_line("yours", line.left)
        yield _quoted_line("ours", line.right)
    if lines:
        yield ""


def _quoted_line(label: str, cells: Sequence[DisplayCell]) -> Text:
    """Return a line of a printout after a label, single spaced, with brackets round what differs."""
    signs = {legend.sign for legend in LEGENDS.values()}
    pieces = []
    for cell in cells:
        if cell.verdict and cell.text in signs:
            pieces.append(" ")
        else:
            pieces.append(f"[{cell.text}]" if cell.verdict == "differs" else cell.text)
    return Text(printable(f"  {label:5}  {' '.join(''.join(pieces).split())}"))


def _is_listed_under_figure(judged: JudgedCell) -> bool:
    """Return whether a cell is a value whose digits are not the report's, or a line that differs."""
    if judged.cell.column == WORDING_COLUMN:
        return judged.verdict == "differs"
    return judged.verdict in INEXACT_VERDICTS


def _figure_notes(case: JudgedCase) -> list[str]:
    """Return notes that say how much of a figure is reproduced, and what the signs in it mean."""
    notes = [f"This figure: {describe_evidence([case])}."]
    signs = [
        f"{legend.sign} {verdict}"
        for verdict, legend in LEGENDS.items()
        if case.counts[verdict] and legend.sign.strip()
    ]
    if signs:
        notes.append(f"Signs: {', '.join(signs)}.")
    return notes


def _values_table(
    cells: Sequence[JudgedCell], engines: Sequence[str], width: int, printed_heading: str = "report"
) -> Text:
    """Return a table of the report's values beside the engines', without those in period arithmetic."""
    engines = [engine for engine in engines if engine != "period"]
    # The space after the heading stands above the sign of a repaired value.
    value_headings = [f"{printed_heading} ", *(ENGINE_NAMES[engine] for engine in engines)]
    heading = _ValueRow(
        Text("cell", "bold"), [Text(word, "bold") for word in value_headings], Text("verdict", "bold")
    )
    return Text("\n").join(_align_rows(heading, [_value_row(cell, engines) for cell in cells], width))


def _value_row(judged: JudgedCell, engines: Sequence[str]) -> _ValueRow:
    """Return a cell's row in the table of values. The verdict `rounding` is followed by the bound."""
    repair_sign = " " if judged.cell.scan is None else REPAIRED
    values = [Text(printable(judged.cell.printed) + repair_sign)]
    values += [_engine_value(judged, engine) for engine in engines]
    verdict = Text(judged.verdict, STYLES.get(judged.verdict, "dim"))
    if judged.verdict == "rounding" and judged.bound:
        verdict.append(f" {judged.bound:.1g}", "dim")
    return _ValueRow(Text(printable(cell_name(judged))), values, verdict)


def _engine_value(judged: JudgedCell, engine: str) -> Text:
    """Return an engine's value for a cell, with brackets round the digits that are not the report's."""
    shown = judged.shown.get(engine, "")
    if judged.verdict in ("exact", "echo"):
        return Text(printable(shown))
    _, marks = differing_digits(judged.cell.printed, shown)
    text = Text()
    for piece, is_marked in split_at_marks(shown, marks):
        if is_marked:
            text.append(f"[{printable(piece)}]", "bold red")
        else:
            text.append(printable(piece))
    return text


def _align_rows(heading: _ValueRow, body: Sequence[_ValueRow], width: int) -> Iterator[Text]:
    """Yield the lines of the table of values, padded into columns for a terminal of this width.

    A name that does not fit gets a line of its own, and so does each value of a row with a long value.
    The padding is done here because rich's own table is slow for many rows.
    """
    rows = [heading, *body]
    value_widths = [_column_width(column) for column in zip(*(row.values for row in rows), strict=True)]
    verdict_width = _column_width([row.verdict for row in rows])
    other_columns_width = sum(len(COLUMN_GAP) + size for size in (*value_widths, verdict_width))
    longest_name = max(len(row.name) for row in rows)
    name_width = max(len(heading.name), min(longest_name, width - other_columns_width))

    for name, values, verdict in rows:
        if any(len(value) >= LONG_VALUE for value in values):
            yield Text.assemble(name, ": ", verdict)
            for label, value in zip(heading.values, values, strict=True):
                yield Text.assemble(f"  {label.plain.strip():8} ", value)
            continue
        if len(name) > name_width:
            yield name
            name = Text()
        line = Text.assemble(name, " " * (name_width - len(name)))
        for value, value_width in zip(values, value_widths, strict=True):
            line.append(COLUMN_GAP + " " * (value_width - len(value))).append_text(value)
        yield line.append(COLUMN_GAP).append_text(verdict)


def _column_width(column: Sequence[Text]) -> int:
    """Return the length of the longest text in a column, leaving out those too long for any column."""
    return max(len(text) for text in column if len(text) < LONG_VALUE)
