"""Whether column 1 of a printout is carriage control or data.

Reading data as control would hide a sign or a leading digit, so control is assumed only on evidence.
"""

import re
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass

from ..fields.tokens import NUMBER
from ..fields.values import approximate_value
from ..model import Asa

_PAPER = 140  # Columns. The search for a title would be slow on a line of any length.
_MOST_STRAYS = 1000
_NEVER = re.compile(r"[3-9.\f](?![0-9]* [a-z])")  # No message begins so.
# T and S set the line density on the CDC 6600, and 2 skips to the foot of the page.
_COUNTED = r"[0-9]+ (?:warning|error|underflow|overflow|exception)"
_CONTROL = re.compile(rf"(?!{_COUNTED})[-+012]|[TS](?:\s*$|\s\s)")
_JOINED_TO_NUMBER = re.compile(r"[-+012](?:[0-9?]|\.|[EeDd][-+0-9])")
_CHANGES_THE_NUMBER = re.compile(r"[-12](?:[0-9?]|\.[0-9?])|[12](?:\.|[EeDd][-+0-9])|-(?i:inf)")
_SURE_TITLE = re.compile(r"[01][A-Za-z]{3}|0\*\*\* ?[A-Z]|1\s.*\bPAGE\b")
_TITLE = re.compile(r"[01]\s\s+(?:[^0-9]*[A-Za-z]{2}[^0-9]*$|\s{8}.*[A-Za-z]{3})")
_ALONE = re.compile(r"[01TS]\s*$")
# What run-time libraries and shells write among a program's lines.
_MESSAGE = re.compile(
    r"(?i)\W*(?:warning|note|error|stop|fortran|forrtl|ieee|at line|ih[cno]\d|afb\d|[\w./-]+:\s+[a-z]+ [a-z])"
    rf"|{_COUNTED}"
)


@dataclass(frozen=True)
class Form:
    """`whole_lines` are those of a printout with control whose column 1 is data all the same."""

    asa: bool = False
    whole_lines: frozenset[int] = frozenset()
    doubtful: bool = False  # Column 1 could be control, and was read as data.
    notice: str = ""


class _Side:
    def __init__(self, lines: Sequence[str], forced: bool) -> None:
        self.lines = lines
        self.marked: dict[int, str] = {}
        self.strays: dict[int, str] = {}
        self.possible = True
        for index in [index for index, line in enumerate(lines) if line and line[0] != " "]:
            line = lines[index][:_PAPER]
            (self.marked if _CONTROL.match(line) else self.strays)[index] = line
            if (
                not forced
                and index in self.strays
                and (_NEVER.match(line) or len(self.strays) > _MOST_STRAYS)
            ):
                self.possible = False
                break
        # Each kind of line that cannot have control speaks against it, unless it is a message.
        self.against = {_outline(line) for line in self.strays.values() if not _MESSAGE.match(line)}
        self.possible &= bool(self.marked)
        self.joined = self.count(_JOINED_TO_NUMBER) if self.possible else 0
        self.sure = self.count(_SURE_TITLE)
        self.indented = any(line[:1] == " " and not line.isspace() for line in lines)

    def count(self, pattern: re.Pattern[str]) -> int:
        return sum(1 for line in self.marked.values() if pattern.match(line))

    def is_evident(self) -> bool:
        """Titles with a 0 or 1 before them must outnumber the lines that may begin with data."""
        if not self.possible:
            return False
        titles = self.sure
        if not self.against and self.indented:
            titles += self.count(_TITLE)
        # One 0 or 1 alone on a line may be a result, unless it begins the printout.
        alone = self.count(_ALONE) if self.indented else 0
        return (titles > 0 or alone > 1 or 0 in self.marked) and titles + alone > self.joined + len(
            self.against
        )


def detect(expected: Sequence[str], actual: Sequence[str], asa: Asa) -> tuple[Form, Form]:
    # Where the line that sorts last begins with a blank, none has a control. That is quick to see.
    if asa == "neither" or (asa == "auto" and max(max(expected), max(actual)) < "!"):
        return Form(), Form()
    asked = [asa in ("both", "expected"), asa in ("both", "actual")]
    sides = _Side(expected, asked[0]), _Side(actual, asked[1])
    if asa == "auto":
        evident = [side.is_evident() for side in sides]
        taken = [evident[k] or _partner_shows_it(sides[k], sides[1 - k], evident[1 - k]) for k in (0, 1)]
        if all(taken) and _differ_in_column_one(*sides):
            taken = [False, False]
        refused = [False, False]
    else:
        refused = [asked[k] and _is_contradicted(sides[k]) for k in (0, 1)]
        taken = [asked[k] and not refused[k] for k in (0, 1)]
        if all(taken) and not sides[0].is_evident() and _differ_in_column_one(*sides):
            notice = (
                "no title shows carriage control, and the lines differ in column 1, so it was read as data"
            )
            return Form(notice=notice), Form()

    def form(k: int, name: str) -> Form:
        if refused[k]:
            line = next(index for index, text in sides[k].strays.items() if not _MESSAGE.match(text)) + 1
            notice = (
                f"line {line} of the {name} printout has no carriage control, so column 1 was read as data"
            )
            return Form(notice=notice)
        if taken[k]:
            return _with_control(sides[k], () if taken[1 - k] else sides[1 - k].lines, name)
        return Form(doubtful=asa == "auto" and sides[k].possible and not sides[k].against)

    return form(0, "expected"), form(1, "actual")


def _is_contradicted(side: _Side) -> bool:
    """The user says that there is control. That holds unless the lines speak clearly against it."""
    return len(side.against) > side.sure + side.count(_TITLE) + side.count(_ALONE)


def _with_control(side: _Side, rendered: Sequence[str], name: str) -> Form:
    """A control that touches a number may be its sign or first digit, unless the other side skipped."""
    touching = [index for index, line in side.marked.items() if _CHANGES_THE_NUMBER.match(line)]
    skips = Counter(_skips(rendered)) if touching else Counter()
    whole, signs = set(side.strays), []
    for index in touching:
        control, text = side.lines[index][0], side.lines[index][1:]
        blanks = _blank_lines_before(side.lines, index) + 2
        skip = "\f" if control == "1" else blanks if control == "-" else None, _sketch(text)
        if skips[skip] > 0:
            skips[skip] -= 1
            signs += [index + 1] * (control == "-")
        elif not (control == "1" and re.search(r"\bPAGE\b", text)):
            whole.add(index)
    notice = signs and (
        f"{len(signs):,} of the {name} printout's lines, first line {signs[0]}, begin with a minus that "
        "touches a number; the other printout took it for carriage control, and so lacks that sign"
    )
    return Form(True, frozenset(whole), notice=notice or "")


def _skips(rendered: Sequence[str]) -> Iterator[tuple[object, Hashable]]:
    """Each line that follows a form feed or blank lines, with that feed or their count."""
    gap: list[str] = []
    for line in rendered:
        if not line.strip():
            gap.append(line)
        elif gap or line[0] == "\f":
            yield "\f" if "\f" in "".join(gap) + line[0] else len(gap), _sketch(line)
            gap = []


def _blank_lines_before(lines: Sequence[str], index: int) -> int:
    blanks = 0
    while index > 0 and lines[index - 1].strip() in ("", "0", "-"):
        index -= 1
        blanks += {"0": 2, "-": 3}.get(lines[index][:1], 1)
    return blanks


def _sketch(line: str) -> Hashable:
    first = NUMBER.search(line)
    return _outline(line), first and f"{approximate_value(first[0]):.2e}"


def _differ_in_column_one(expected: _Side, actual: _Side) -> bool:
    """Line for line the same printout, but for column 1: that may be a flag or a count that has changed."""
    if expected.sure or actual.sure:
        return False
    ours, theirs = ([line for line in side.lines if line.strip()] for side in (expected, actual))
    return len(ours) == len(theirs) and any(
        one[0] != other[0] and _outline(one[1:]) == _outline(other[1:])
        for one, other in zip(ours, theirs, strict=True)
    )


def _partner_shows_it(side: _Side, partner: _Side, partner_is_asa: bool) -> bool:
    """The other side has control too, or has these lines without column 1 after a skip."""
    if not side.possible or (partner_is_asa and not side.against <= partner.against):
        return False
    if partner_is_asa:
        return not side.joined
    skips = [line for line in side.marked.values() if line[0] in "01-" and line[1:].strip()]
    if len(skips) < max(1, len(side.against)):
        return False
    after_skip = {
        _outline(line[: _PAPER - 1 + line.startswith("\f")])
        for before, line in zip(["x", *partner.lines], partner.lines, strict=False)
        if line.startswith("\f") or not before.strip()
    }
    if not after_skip:
        return False
    # A joined character could be a lost sign or digit, unless other lines show control standing alone.
    shown = [line for line in skips if _outline(line[1:]) in after_skip and _outline(line) not in after_skip]
    alone = sum(1 for line in shown if not _JOINED_TO_NUMBER.match(line))
    if side.against and not any(re.search("[A-Za-z]{3}", line) and line[0] != "-" for line in shown):
        return False
    return 2 * len(shown) >= len(skips) and 2 * alone > len(shown)


def _outline(line: str) -> str:
    """The words of a line, with any number as good as another."""
    return " ".join(re.sub(r"[-+]?[0-9.?]+(?:[EeDd][-+ ]?[0-9]+)?", " # ", line).split())
