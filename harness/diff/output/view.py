"""A comparison on the terminal: each difference in its own two lines, with the digits marked."""

import os
import sys
from collections.abc import Iterable, Iterator, Sequence

from ...writing.digits import Span, differing_digits, split_at_marks
from ...writing.terminal import console, printable
from ..model import Comparison, FieldComparison, LocatedText
from .summary import advice, blocks, detail_lines, others, relative_size, size, verdict_sentence

# Stretches of text, each with its style. rich is loaded only where the styles will show.
Line = Sequence[tuple[str, str]]

LIMIT = 20
PAPER = 200  # Columns of a line that are shown, where no terminal is narrower.
_LINES_OF_A_BLOCK = 3
_LONGEST = 300
_MARK = "bold red"


def as_text(comparison: Comparison, limit: int = LIMIT) -> str:
    return "".join(_plain(line) for line in lines(comparison, limit, PAPER))


def width() -> int:
    """The columns that `show` has for a line."""
    return console().width if sys.stdout.isatty() else PAPER


def show(shown: Iterable[Line]) -> None:
    if not (sys.stdout.isatty() or os.environ.get("FORCE_COLOR") or os.environ.get("TTY_COMPATIBLE")):
        sys.stdout.writelines(map(_plain, shown))
        return
    from rich.text import Text

    terminal = console()
    for line in shown:
        terminal.print(Text.assemble(*line), soft_wrap=True)


def lines(comparison: Comparison, limit: int, columns: int) -> Iterator[Line]:
    """At most `limit` numbers and as many other differences; 0 shows all."""
    count, rest = comparison.counts.differs, blocks(others(comparison))
    for _, number in zip(range(min(limit, count) or count), comparison.differences, strict=False):
        yield from _field(number, comparison, columns)
    yield from _more(count, limit)
    for block in rest[: limit or None]:
        yield from _field(block[0], comparison, columns) if block[0].kind == "text" else _block(block, limit)
    yield from _more(len(rest), limit)
    yield [(verdict_sentence(comparison), "bold green" if comparison.agrees else "bold red")]
    for text in (*advice(comparison), *detail_lines(comparison)):
        yield [(printable(text), "")]


def _plain(line: Line) -> str:
    return "".join(text for text, _ in line) + "\n"


def _field(difference: FieldComparison, comparison: Comparison, columns: int) -> Iterator[Line]:
    places = difference.expected, difference.actual
    one, other = (printable(_short(place.text, 40)) or "nothing" for place in places)
    sizes = [f"relative {relative_size(difference)}"] * (difference.relative is not None)
    sizes += [f"{size(difference)} in the last place"] * (difference.ulps is not None)
    title = printable(difference.meaning) or difference.kind.capitalize()
    spellings = one if one == other and difference.note else f"{one} against {other}"
    yield [(title, "bold"), (": " + ", ".join(filter(None, [spellings, *sizes, difference.note])), "")]
    marks = differing_digits(places[0].text, places[1].text)
    labels = [f"{place.line}:{place.column}" for place in places]
    for k, name in enumerate(("expected", "actual")):
        margin = f"  {name:8} {labels[k]:>{max(map(len, labels))}} | "
        # Where the other side has a sign or a digit that this one lacks, the whole field is marked.
        spans = marks[k] or [(0, len(places[k].text))]
        source = comparison.sources[k][places[k].line - 1]
        yield from _source(margin, source, places[k], spans, max(30, columns - len(margin)))
    yield []


def _source(margin: str, line: str, place: LocatedText, marks: Sequence[Span], room: int) -> Iterator[Line]:
    """The line, cut round the field if it is too long, and carets below it for where there is no colour."""
    start = place.column - 1
    # Columns count from the last form feed or carriage return.
    strikes = line.replace("\r", "\f").split("\f")
    text = next((strike for strike in strikes if strike.startswith(place.text, start) and strike), None)
    if text is None:
        text = max(strikes, key=len)
        start = max(0, text.find(place.text))
    text = text.rstrip()
    first = 0 if len(text) <= room else max(0, min(start - room // 2, len(text) - room + 3))
    last = len(text) if len(text) - first + 3 * bool(first) <= room else first + room - 6
    spans = [(min(start + a, last) - first, min(start + b, last) - first) for a, b in marks]
    shown, carets = [("..." * bool(first), "dim")], "   " * bool(first)
    for piece, marked in split_at_marks(text[first:last], spans):
        piece = (" " * len(carets) + printable(piece)).expandtabs()[len(carets) :]
        shown.append((piece, _MARK * marked))
        carets += ("^" * len(piece) or "^") if marked else " " * len(piece)
    yield [(margin, "dim"), *shown, ("..." * (last < len(text)), "dim")]
    yield [(" " * (len(margin) - 2) + "| ", "dim"), (carets.rstrip(), _MARK)]


def _block(block: Sequence[FieldComparison], limit: int) -> Iterator[Line]:
    first = block[0]
    missing = first.kind == "missing_line"
    places = [finding.expected if missing else finding.actual for finding in block]
    span = f"line {places[0].line}" if len(places) == 1 else f"lines {places[0].line} to {places[-1].line}"
    if missing:
        yield [("Missing", "bold"), (f": expected {span}, at actual line {first.actual.line}", "")]
    else:
        yield [("Extra", "bold"), (f": actual {span}, at expected line {first.expected.line}", "")]
    shown = places[: _LINES_OF_A_BLOCK if limit else None]
    for place in shown:
        yield [(f"  {'-' if missing else '+'} {printable(_short(place.text, _LONGEST))}", "")]
    if len(places) > len(shown):
        yield [(f"    and {len(places) - len(shown):,} more", "dim")]
    yield []


def _short(text: str, longest: int) -> str:
    return text if len(text) <= longest else text[:longest] + "..."


def _more(count: int, limit: int) -> list[Line]:
    return [[(f"and {count - limit:,} more (--limit 0 shows all)", "dim")], []] if 0 < limit < count else []
