"""Whether column 1 of a printout is carriage control or data.

Reading data as control would hide a sign or a leading digit, so control is assumed only on evidence.
"""

import re
from collections.abc import Sequence

from .model import Asa

# T and S set the line density on the CDC 6600, and 2 skips to the foot of the page.
CONTROLS = " 0-1+TS2"

_PAPER = 140  # Columns. The search for a title would be slow on a line of any length.
_NEVER_CONTROL = re.compile(rf"[^{re.escape(CONTROLS)}]|[TS][A-Za-z]")
_JOINED_TO_NUMBER = re.compile(r"[-+012](?:[0-9?]|\.|[EeDd][-+0-9])")
_JOINED_TO_WORD = re.compile(r"[01][A-Za-z]{3}")
_TITLE = re.compile(r"[01TS]\s*$|[01]\s\s+(?:[^0-9]*[A-Za-z]{2}[^0-9]*$|.*\bPAGE\b|\s{8}.*[A-Za-z]{3})")


def detect(expected: Sequence[str], actual: Sequence[str], asa: Asa) -> tuple[bool, bool]:
    if asa != "auto":
        return asa in ("both", "expected"), asa in ("both", "actual")
    sides = expected, actual
    marked = [marked_lines(side) for side in sides]
    evident = [_is_evident(side, lines) for side, lines in zip(sides, marked, strict=True)]
    one, other = (evident[k] or _partner_shows_it(marked[k], sides[1 - k], evident[1 - k]) for k in (0, 1))
    return one, other


def marked_lines(lines: Sequence[str]) -> list[str]:
    """The lines with something in column 1; none if any of them cannot be carriage control."""
    marked = [line for line in lines if line and line[0] != " "]
    return [] if any(map(_NEVER_CONTROL.match, marked)) else marked


def _is_evident(lines: Sequence[str], marked: Sequence[str]) -> bool:
    """Titles with a 0 or 1 before them must outnumber the lines that may begin with a number."""
    if not marked:
        return False
    titles = sum(1 for line in marked if _JOINED_TO_WORD.match(line))
    if any(line[:1] == " " and not line.isspace() for line in lines):
        titles += sum(1 for line in marked if _TITLE.match(line[:_PAPER]))
    return titles > sum(1 for line in marked if _JOINED_TO_NUMBER.match(line))


def _partner_shows_it(marked: Sequence[str], partner: Sequence[str], partner_is_asa: bool) -> bool:
    """The other side has control too, or has these lines without column 1 after a skip."""
    if not marked:
        return False
    if partner_is_asa:
        return not any(map(_JOINED_TO_NUMBER.match, marked))
    skips = [line for line in marked if line[0] in "01-" and line[1:].strip()]
    if not skips:
        return False
    after_skip = {
        _outline(line)
        for before, line in zip(["x", *partner], partner, strict=False)
        if line.startswith("\f") or not before.strip()
    }
    # A joined character could be a lost sign or digit, unless other lines show control standing alone.
    shown = [line for line in skips if _outline(line[1:]) in after_skip and _outline(line) not in after_skip]
    alone = sum(1 for line in shown if not _JOINED_TO_NUMBER.match(line))
    return 2 * len(shown) >= len(skips) and 2 * alone > len(shown)


def _outline(line: str) -> str:
    """The words of a line, with any number as good as another."""
    return " ".join(re.sub(r"[-+]?[0-9.?]+(?:[EeDd][-+ ]?[0-9]+)?", " # ", line).split())
