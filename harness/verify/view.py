"""The verdicts on the terminal. Nothing depends on colour: a differing digit stands in brackets."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from rich.console import Group, RenderableType
from rich.text import Text

from ..writing.digits import differing_digits, split_at_marks
from ..writing.terminal import printable
from .facing import ENGINE_NAMES, REPAIRED, SIGNS, cell_name, facing
from .judge import VERDICTS, JudgedCase, JudgedCell
from .report import conclusions, evidence, group, kinds
from .spread import STYLES, spread

ENGINES = {True: ("agree", "green"), False: ("DIFFER", "bold red"), None: ("one", "dim")}
NAME_WIDTH = 14
WIDEST_VALUE = 30


def summary(cases: Sequence[JudgedCase]) -> RenderableType:
    lines = [Text(" ".join([" " * NAME_WIDTH, *VERDICTS, "engines"]), "bold")]
    for title, members in groupby(cases, group):
        lines.append(Text(title, "bold"))
        for case in members:
            name = printable(case.name if case.own else case.name.removeprefix(f"{case.report}-"))
            if len(name) > NAME_WIDTH:
                lines.append(Text(name))
            line = _counts(name * (len(name) <= NAME_WIDTH), case.counts)
            word, style = ENGINES[case.engines_agree]
            lines.append(line.append(word.rjust(8), style))
    for kind, alike in kinds(cases).items():
        total = _counts(kind, {verdict: sum(case.counts[verdict] for case in alike) for verdict in VERDICTS})
        total.stylize("bold")
        lines.append(total)
    return Group(*lines, "")


def _counts(name: str, counts: dict[str, int]) -> Text:
    line = Text(name.ljust(NAME_WIDTH))
    for verdict, count in counts.items():
        line.append(
            " " + (f"{count:,}" if count else "-").rjust(len(verdict)),
            STYLES.get(verdict, "") if count else "dim",
        )
    return line


def closing(cases: Sequence[JudgedCase]) -> RenderableType:
    *lines, last = conclusions(cases)
    return Group(
        *(Text(printable(line)) for line in lines),
        Text(last, "bold green" if last.startswith("Passed") else "bold red"),
    )


def side_by_side(case: JudgedCase, width: int, only_differences: bool = False) -> RenderableType:
    """The figure as a page, and under it the values that are not exact. A user's case lists them all."""
    parts: list[RenderableType] = [
        Text(printable(f"{case.name}: {case.title}"), "bold"),
        Text(printable(case.why)),
        "",
    ]
    cells = [cell for cell in case.cells if cell.verdict == "differs" or not only_differences]
    notes = list(dict.fromkeys(f"{cell.verdict}: {cell.cell.why}" for cell in cells if cell.cell.why))
    if not only_differences and (pages := facing(case)):
        parts += [Text("\n").join(spread(pages, width)), ""]
        cells = [cell for cell in cells if cell.verdict in ("rounding", "erratum", "differs")]
        cells = [cell for cell in cells if cell.verdict == "differs" or cell.cell.column != "wording"]
        signs = [f"{sign} {name}" for name, (sign, _) in SIGNS.items() if case.counts[name] and sign.strip()]
        notes = [f"This figure: {evidence([case])}.", *[f"Signs: {', '.join(signs)}."] * bool(signs), *notes]
    if any(cell.cell.scan is not None for cell in (cells if only_differences else case.cells)):
        notes.append(
            f"{REPAIRED} A model-labelled reading of a damaged scan; --html and --json give the evidence."
        )
    if cells:
        engines = [engine for engine in case.engines if engine != "period"]
        heading = [
            Text(word, "bold") for word in ("cell", "report ", *(ENGINE_NAMES[e] for e in engines), "verdict")
        ]
        parts += [Text("\n").join(_aligned([heading, *(_row(cell, engines) for cell in cells)], width)), ""]
    return Group(*parts, *(Text(note, "dim") for note in notes), *[""] * bool(notes))


def _row(judged: JudgedCell, engines: Sequence[str]) -> list[Text]:
    cell = judged.cell
    values = []
    for engine in engines:
        shown = judged.shown.get(engine, "")
        marks = differing_digits(cell.printed, shown)[1] if judged.verdict not in ("exact", "echo") else []
        parts = ((printable(piece), mark) for piece, mark in split_at_marks(shown, marks))
        values.append(
            Text.assemble(*((f"[{piece}]", "bold red") if mark else piece for piece, mark in parts))
        )
    verdict = Text(judged.verdict, STYLES.get(judged.verdict, "dim"))
    if judged.verdict == "rounding" and judged.bound:
        verdict.append(f" {judged.bound:.1g}", "dim")
    report = Text(printable(cell.printed) + (REPAIRED if cell.scan is not None else " "))
    return [Text(printable(cell_name(judged))), report, *values, verdict]


def _aligned(rows: Sequence[list[Text]], width: int) -> Iterator[Text]:
    """Padded here, since rich's own table is slow at length. What would not fit gets a line of its own."""
    widths = [
        max(len(cell) for cell in column if len(cell) < WIDEST_VALUE or cell is column[0])
        for column in zip(*rows, strict=True)
    ]
    widths[0] = max(len(row[0]) for row in rows)
    widths[0] = max(4, min(widths[0], width - sum(widths[1:]) - 2 * (len(widths) - 1)))
    headings = [cell.plain.strip() for cell in rows[0][1:-1]]
    for name, *values, verdict in rows:
        if any(len(value) >= WIDEST_VALUE for value in values):
            yield Text.assemble(name, ": ", verdict)
            yield from (
                Text.assemble(f"  {label:8} ", value) for label, value in zip(headings, values, strict=True)
            )
            continue
        if len(name) > widths[0]:
            yield name
            name = Text()
        line = Text.assemble(name, " " * (widths[0] - len(name)))
        for value, room in zip(values, widths[1:-1], strict=True):
            line.append(" " * (room + 2 - len(value))).append_text(value)
        yield line.append("  ").append_text(verdict)
