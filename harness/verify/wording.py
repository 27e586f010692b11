"""Compares the wording and the order of an engine's printout with a page of a report."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...golden.lines import FigureLine, Key, Parts
from ..diff.compare import compare
from ..diff.rules import Rules


class PagePosition(NamedTuple):
    """The position of a line on a report's page, or of a line that only we print.

    `PagePosition(4)` is the page's line with index 4. `PagePosition(4, lines_above=1)` is an extra line of
    ours just above that line.
    """

    line_index: int
    lines_above: int = 0

    def reading_order(self) -> tuple[int, int]:
        """Return a key that sorts positions from the top of the page to the bottom."""
        return self.line_index, -self.lines_above


class _Alignment(NamedTuple):
    """How the report's lines pair with ours. Every line is given by its index in its own list."""

    pairs: list[tuple[int, int]]  # A line of the report, and our line for it.
    missing: set[int]  # The report's lines for which we print nothing.
    changed: set[int]  # The report's lines whose partner has other words or numbers.


def line_text(parts: Parts, values: Mapping[Key, str]) -> str:
    """Return the text of a figure's line, single spaced, with `values` in place of the printed values."""
    pieces = [part if isinstance(part, str) else f" {values.get(part.key, part.text)} " for part in parts]
    return " ".join("".join(pieces).split())


def wording_differences(
    page: Sequence[FigureLine], values: Mapping[Key, str], printout: Sequence[str]
) -> dict[PagePosition, str]:
    """Return our line at each position where the printout differs from the page, or "" if we print none.

    The values are judged elsewhere, with their bounds. So the page is filled in with the engine's own
    `values`, and must then equal the printout. That also shows that each value stands in its place.
    Where the page has a gap, the printout may have any lines.

    For example, the page `A`, `B` and the printout `A`, `X`, `B` give `{PagePosition(1, 1): "X"}`.
    """
    page_indices = [index for index, line in enumerate(page) if line.parts]
    report_lines = [line_text(page[index].ours, values) for index in page_indices]
    our_lines = [" ".join(line.split()) for line in printout if line.strip()]
    alignment = _align(report_lines, our_lines)
    differences = {PagePosition(page_indices[report_index]): "" for report_index in alignment.missing}

    # A last pair, just past the end of both sides, catches our extra lines at the bottom.
    pairs = [*alignment.pairs, (len(report_lines), len(our_lines))]
    page_indices.append(len(page))
    next_page_index = 0
    next_our_index = 0
    for report_index, our_index in pairs:
        page_index = page_indices[report_index]
        follows_gap = any(line.gap for line in page[next_page_index:page_index])
        if not follows_gap:
            for extra in range(next_our_index, our_index):
                differences[PagePosition(page_index, lines_above=our_index - extra)] = our_lines[extra]
        if report_index in alignment.changed:
            differences[PagePosition(page_index)] = our_lines[our_index]
        next_page_index = page_index + 1
        next_our_index = our_index + 1
    return differences


def _align(report_lines: Sequence[str], our_lines: Sequence[str]) -> _Alignment:
    """Pair the report's lines with ours, as `fanfold diff` does. Dates count, and spacing does not."""
    comparison = compare(
        "\n".join(report_lines),
        "\n".join(our_lines),
        asa="neither",
        rules=Rules(columns=False),
        skip_stamps=False,
    )
    missing, extra, changed = set(), set(), set()
    for field in comparison.fields():  # Its line numbers count from 1.
        if field.kind == "missing_line":
            missing.add(field.expected.line - 1)
        elif field.kind == "extra_line":
            extra.add(field.actual.line - 1)
        elif field.outcome not in ("equal", "illegible"):
            changed.add(field.expected.line - 1)
    paired_in_report = [index for index in range(len(report_lines)) if index not in missing]
    paired_in_ours = [index for index in range(len(our_lines)) if index not in extra]
    return _Alignment(list(zip(paired_in_report, paired_in_ours, strict=True)), missing, changed)


def fill_illegible_digits(parts: Parts, values: Mapping[Key, str], printout: Sequence[str]) -> Parts:
    """Return the parts of a figure's line, with the digit that we print in place of each `?` in its text.

    For example, `RUN 9/??/71` becomes `RUN 9/17/71` if the printout has that line. `values` are the texts
    of the line's values in the printout. If no line of the printout fits, the parts are unchanged.
    """
    if not any("?" in part for part in parts if isinstance(part, str)):
        return parts
    pattern = re.escape(line_text(parts, values).replace(" ", "")).replace(r"\?", r"(\d)")
    for line in printout:
        match = re.fullmatch(pattern, "".join(line.split()))
        if match:
            break
    else:
        return parts
    digits = iter(match.groups())
    return tuple(
        re.sub(r"\?", lambda _: next(digits, "?"), part) if isinstance(part, str) else part for part in parts
    )
