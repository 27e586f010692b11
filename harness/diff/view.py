"""A comparison on the terminal."""

from collections.abc import Sequence

from rich.console import Group, RenderableType
from rich.text import Text

from ..writing.digits import differing_digits, marked
from ..writing.terminal import printable
from .model import Comparison, Finding, Place
from .summary import blocks, details, size, verdict

LIMIT = 20
_HEADINGS = ("line:col", "expected", "line:col", "actual", "last place")
_LINES_OF_A_BLOCK = 3
_LONGEST = 300


def view(comparison: Comparison, limit: int = LIMIT) -> RenderableType:
    """At most `limit` numbers and as many other differences; 0 shows all."""
    numbers = [difference for difference in comparison.differences if difference.kind == "number"]
    others = blocks(comparison.differences)
    parts: list[RenderableType] = []
    if numbers:
        parts += [_numbers(numbers[: limit or None]), *_rest(len(numbers), limit), ""]
    if others:
        parts += [line for block in others[: limit or None] for line in _block(block, limit)]
        parts += [*_rest(len(others), limit), ""]
    parts.append(Text(verdict(comparison), style="bold green" if comparison.agrees else "bold red"))
    return Group(*parts, *map(Text, details(comparison)))


def _numbers(differences: Sequence[Finding]) -> Group:
    """Padded here, since rich's own table is slow at length and would fold a long number."""
    rows = [[Text(heading, style="bold") for heading in _HEADINGS]]
    meanings = [Text("meaning" * any(difference.meaning for difference in differences), style="bold")]
    for difference in differences:
        one, other = _spellings(difference)
        rows.append([_at(difference.expected), one, _at(difference.actual), other, Text(size(difference))])
        meanings.append(Text(printable(difference.meaning)))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = []
    for row, meaning in zip(rows, meanings, strict=True):
        line = Text()
        for cell, width in zip(row, widths, strict=True):
            line.append(" " * (width - len(cell))).append_text(cell).append("  ")
        line.append_text(meaning).rstrip()
        lines.append(line)
    return Group(*lines)


def _block(block: Sequence[Finding], limit: int) -> list[Text]:
    first = block[0]
    if first.kind == "text":
        one, other = _spellings(first)
        return [
            Text.assemble(
                ("Text", "bold"), " at expected ", _at(first.expected), ", actual ", _at(first.actual)
            ),
            Text.assemble("  - ", one),
            Text.assemble("  + ", other),
        ]
    missing = first.kind == "missing_line"
    places = [finding.expected if missing else finding.actual for finding in block]
    span = f"line {places[0].line}" if len(places) == 1 else f"lines {places[0].line} to {places[-1].line}"
    if missing:
        head = Text.assemble(("Missing", "bold"), f": expected {span}, at actual line {first.actual.line}")
    else:
        head = Text.assemble(("Extra", "bold"), f": actual {span}, at expected line {first.expected.line}")
    shown = places[: _LINES_OF_A_BLOCK if limit else None]
    lines = [Text(f"  {'-' if missing else '+'} {printable(_short(place.text))}") for place in shown]
    more = [Text(f"    and {len(places) - len(shown):,} more", style="dim")] * (len(places) > len(shown))
    return [head, *lines, *more]


def _spellings(difference: Finding) -> list[Text]:
    texts = _short(difference.expected.text), _short(difference.actual.text)
    return [
        marked(text, marks) if text else Text("(nothing)", style="dim")
        for text, marks in zip(texts, differing_digits(*texts), strict=True)
    ]


def _short(text: str) -> str:
    return text if len(text) <= _LONGEST else text[:_LONGEST] + "..."


def _at(place: Place) -> Text:
    return Text(f"{place.line}:{place.column}", style="dim")


def _rest(count: int, limit: int) -> list[Text]:
    return (
        [Text(f"and {count - limit:,} more (--limit 0 shows all)", style="dim")] if 0 < limit < count else []
    )
