"""Decide whether column 1 of a printout is carriage control or data.

A FORTRAN line printer did not print column 1, but obeyed it (the ASA convention): a blank moves to the next
line, 0 skips one line, - skips two, 1 begins a page, and + prints over the last line. A printout in which
these have already become blank lines and form feeds is called rendered here.

Reading data as control would hide a sign or a leading digit, so control is assumed only on evidence:

    1RESULTS OF RUN       A 1 or 0 before a title is evidence, so column 1
    0   X       Y         of these three lines is control.
       1.5     2.5

    12.5   3.0            Here the 1 and the minus touch numbers, and no title
    -1.5   4.0            shows control, so column 1 is data.
"""

import re
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..fields.tokens import NUMBER
from ..fields.values import approximate_value
from ..model import Asa, Sides

_PAPER_COLUMNS = 140  # Only these are examined, since the search for a title is slow on a very long line.
_MOST_LINES_WITHOUT_CONTROL = 1000
_LINES_ADVANCED = {"0": 2, "-": 3}  # Any other control of a blank line advances the paper by one line.

_RULES_OUT_CONTROL = re.compile(r"[3-9.\f](?![0-9]* [a-z])")  # Neither a control nor a message begins so.
_COUNT_OF_ERRORS = r"[0-9]+ (?:warning|error|underflow|overflow|exception)"
# T and S set the line density on the CDC 6600, and 2 skips to the foot of the page.
_CONTROL = re.compile(rf"(?!{_COUNT_OF_ERRORS})[-+012]|[TS](?:\s*$|\s\s)")
_JOINED_TO_NUMBER = re.compile(r"[-+012](?:[0-9?]|\.|[EeDd][-+0-9])")
_CHANGES_THE_NUMBER = re.compile(r"[-12](?:[0-9?]|\.[0-9?])|[12](?:\.|[EeDd][-+0-9])|-(?i:inf)")
_CERTAIN_TITLE = re.compile(r"[01][A-Za-z]{3}|0\*\*\* ?[A-Z]|1\s.*\bPAGE\b")
_LIKELY_TITLE = re.compile(r"[01]\s\s+(?:[^0-9]*[A-Za-z]{2}[^0-9]*$|\s{8}.*[A-Za-z]{3})")
_CONTROL_ALONE = re.compile(r"[01TS]\s*$")
# What run-time libraries and shells write among a program's lines.
_MESSAGE = re.compile(
    r"(?i)\W*(?:warning|note|error|stop|fortran|forrtl|ieee|at line|ih[cno]\d|afb\d|[\w./-]+:\s+[a-z]+ [a-z])"
    rf"|{_COUNT_OF_ERRORS}"
)


@dataclass(frozen=True)
class CarriageControl:
    """The decision on how to read column 1 of one printout."""

    asa: bool = False  # Whether column 1 is carriage control.
    data_lines: frozenset[int] = frozenset()  # The indices of lines whose column 1 is data all the same.
    doubtful: bool = False  # Column 1 could be control, and was read as data.
    notice: str = ""


class _Skip(NamedTuple):
    """A movement of the paper, and the line that is printed after it."""

    new_page: bool
    blank_lines: int  # This is 0 for a new page.
    fingerprint: Hashable


class _Evidence:
    """What the lines of one printout show for and against carriage control in column 1."""

    def __init__(self, lines: Sequence[str], forced: bool) -> None:
        """Sort the lines by their column 1. With `forced`, the user has stated that it is control."""
        self.lines = lines
        # Both have the lines by index. A line that begins with a blank shows nothing, and is in neither.
        self.control_lines: dict[int, str] = {}
        self.other_lines: dict[int, str] = {}
        ruled_out = False
        for index in [index for index, line in enumerate(lines) if line and line[0] != " "]:
            line = lines[index][:_PAPER_COLUMNS]
            if _CONTROL.match(line):
                self.control_lines[index] = line
                continue
            self.other_lines[index] = line
            too_many = len(self.other_lines) > _MOST_LINES_WITHOUT_CONTROL
            if not forced and (too_many or _RULES_OUT_CONTROL.match(line)):
                ruled_out = True
                break
        self.control_is_possible = bool(self.control_lines) and not ruled_out
        # Each kind of line that cannot have control counts against it once, unless it is a message.
        self.against = {_outline(line) for line in self.other_lines.values() if not _MESSAGE.match(line)}
        self.joined_to_numbers = self.count(_JOINED_TO_NUMBER) if self.control_is_possible else 0
        self.certain_titles = self.count(_CERTAIN_TITLE)
        self.has_indented_lines = any(line[:1] == " " and not line.isspace() for line in lines)

    def count(self, pattern: re.Pattern[str]) -> int:
        """Return how many of the lines that begin with a control character match the pattern."""
        return sum(1 for line in self.control_lines.values() if pattern.match(line))

    def shows_control(self) -> bool:
        """Return whether this printout by itself shows that column 1 is carriage control.

        In favour are titles after a 0 or 1, as in "1RESULTS", and a control character alone on a line. They
        must outnumber the lines in which it touches a number, as in "12.5", plus the kinds of line that begin
        with a character that is no control (`against`).
        """
        if not self.control_is_possible:
            return False
        titles = self.certain_titles
        if not self.against and self.has_indented_lines:
            titles += self.count(_LIKELY_TITLE)
        lone_controls = self.count(_CONTROL_ALONE) if self.has_indented_lines else 0
        # A single 0 or 1 alone on a line may be a result, unless it begins the printout.
        begins_with_control = 0 in self.control_lines
        if not (titles > 0 or lone_controls > 1 or begins_with_control):
            return False
        return titles + lone_controls > self.joined_to_numbers + len(self.against)

    def contradicts_control(self) -> bool:
        """Return whether the kinds of line that cannot have control outnumber all the signs of control."""
        signs_of_control = self.certain_titles + self.count(_LIKELY_TITLE) + self.count(_CONTROL_ALONE)
        return len(self.against) > signs_of_control


def detect_control(expected: Sequence[str], actual: Sequence[str], asa: Asa) -> Sides[CarriageControl]:
    """Return how to read column 1 of each printout, given their lines and the user's `--asa` option.

    Column 1 is either data or carriage control, which tells a line printer to skip lines (0, -) or begin a
    page (1). With "auto" the lines decide. A printout that the user names has control unless its lines
    contradict that. A rendered printout is one whose controls have already become blank lines and form feeds.
    """
    # If the line that sorts last begins with a blank, no line has a control. That is quick to see.
    if asa == "neither" or (asa == "auto" and max(max(expected), max(actual)) < "!"):
        return Sides(CarriageControl(), CarriageControl())
    forced = Sides(asa in ("both", "expected"), asa in ("both", "actual"))
    evidence = Sides(_Evidence(expected, forced.expected), _Evidence(actual, forced.actual))
    if asa == "auto":
        has_control = _infer_control(evidence)
    else:
        has_control = Sides(
            forced.expected and not evidence.expected.contradicts_control(),
            forced.actual and not evidence.actual.contradicts_control(),
        )
        if all(has_control) and not evidence.expected.shows_control() and _differ_in_column_one(*evidence):
            notice = (
                "no title shows carriage control, and the lines differ in column 1, so it was read as data"
            )
            return Sides(CarriageControl(notice=notice), CarriageControl())

    rendered_other = Sides[Sequence[str]](
        expected=() if has_control.actual else actual,
        actual=() if has_control.expected else expected,
    )
    decisions = []
    for name, side, is_forced, is_control, rendered in zip(
        Sides._fields, evidence, forced, has_control, rendered_other, strict=True
    ):
        if is_control:
            decisions.append(_read_as_control(side, rendered, name))
        elif is_forced:
            decisions.append(CarriageControl(notice=_contradiction_notice(side, name)))
        else:
            doubtful = asa == "auto" and side.control_is_possible and not side.against
            decisions.append(CarriageControl(doubtful=doubtful))
    return Sides(*decisions)


def stated_control(asa: Asa) -> Sides[CarriageControl]:
    """Return carriage control for just the printouts that the user has named, whatever their lines show."""
    return Sides(CarriageControl(asa in ("both", "expected")), CarriageControl(asa in ("both", "actual")))


def _infer_control(evidence: Sides[_Evidence]) -> Sides[bool]:
    """Return whether each printout has carriage control, by its own lines or by those of the other.

    Two printouts that are alike but for column 1 are both read as data, so that the difference is reported.
    """
    expected, actual = evidence
    evident = Sides(expected.shows_control(), actual.shows_control())
    has_control = Sides(
        evident.expected or _other_side_shows_control(expected, actual, evident.actual),
        evident.actual or _other_side_shows_control(actual, expected, evident.expected),
    )
    if all(has_control) and _differ_in_column_one(expected, actual):
        return Sides(False, False)
    return has_control


def _contradiction_notice(side: _Evidence, side_name: str) -> str:
    """Return the notice that names the first line to contradict the user's `--asa` option."""
    index = next(index for index, text in side.other_lines.items() if not _MESSAGE.match(text))
    return (
        f"line {index + 1} of the {side_name} printout has no carriage control, so column 1 was read as data"
    )


def _read_as_control(side: _Evidence, rendered: Sequence[str], side_name: str) -> CarriageControl:
    """Return the decision for a printout with carriage control, with the lines that are exceptions.

    A control that touches a number may be its sign or first digit, so such a line is read as data. It is
    read as control only if the other printout made the same skip: "-1.5" is a skip and then 1.5 if the other
    has 1.5 after two blank lines. `rendered` has the other printout's lines, or none if it has control too.
    """
    ambiguous = [index for index, line in side.control_lines.items() if _CHANGES_THE_NUMBER.match(line)]
    other_skips = Counter(_rendered_skips(rendered)) if ambiguous else Counter()
    data_lines = set(side.other_lines)
    lost_signs = []  # The numbers of the lines whose minus was read as control.
    for index in ambiguous:
        line = side.lines[index]
        skip = _skip_of_control(side.lines, index)
        if skip is not None and other_skips[skip] > 0:
            other_skips[skip] -= 1
            if line[0] == "-":
                lost_signs.append(index + 1)
        elif not (line[0] == "1" and re.search(r"\bPAGE\b", line[1:])):
            data_lines.add(index)
    notice = ""
    if lost_signs:
        notice = (
            f"{len(lost_signs):,} of the {side_name} printout's lines, first line {lost_signs[0]}, begin "
            "with a minus that touches a number; the other printout took it for carriage control, and so "
            "lacks that sign"
        )
    return CarriageControl(True, frozenset(data_lines), notice=notice)


def _skip_of_control(lines: Sequence[str], index: int) -> _Skip | None:
    """Return the skip that a line makes if its leading 1 or minus is control, and None for other lines.

    A skip is a movement of the paper, with a key for the text after it. A 1 begins a page, and a minus leaves
    two blank lines.
    """
    control, text = lines[index][0], lines[index][1:]
    if control == "1":
        return _Skip(True, 0, _fingerprint(text))
    if control == "-":
        return _Skip(False, _blank_lines_before(lines, index) + 2, _fingerprint(text))
    return None


def _rendered_skips(rendered: Sequence[str]) -> Iterator[_Skip]:
    """Yield a skip for each line of a rendered printout that follows a form feed or blank lines.

    In a rendered printout, carriage control has already become form feeds and blank lines. A skip is such a
    movement of the paper, with a key for the text after it.
    """
    blank_lines: list[str] = []
    for line in rendered:
        if not line.strip():
            blank_lines.append(line)
        elif blank_lines or line[0] == "\f":
            new_page = line[0] == "\f" or "\f" in "".join(blank_lines)
            yield _Skip(new_page, 0 if new_page else len(blank_lines), _fingerprint(line))
            blank_lines = []


def _blank_lines_before(lines: Sequence[str], index: int) -> int:
    """Return how many blank lines a printer makes of the lines without text just before `lines[index]`."""
    count = 0
    while index > 0 and lines[index - 1].strip() in ("", "0", "-"):
        index -= 1
        count += _LINES_ADVANCED.get(lines[index][:1], 1)
    return count


def _fingerprint(line: str) -> Hashable:
    """Return a key to find a line in the other printout: its words and, roughly, its first number."""
    first_number = NUMBER.search(line)
    rough_value = f"{approximate_value(first_number[0]):.2e}" if first_number else None
    return _outline(line), rough_value


def _differ_in_column_one(expected: _Evidence, actual: _Evidence) -> bool:
    """Return whether the printouts are equally long, and two like lines begin with different characters.

    Column 1 may then be a flag or a count that has changed, unless a title shows for certain that it is
    carriage control.
    """
    if expected.certain_titles or actual.certain_titles:
        return False
    expected_lines = [line for line in expected.lines if line.strip()]
    actual_lines = [line for line in actual.lines if line.strip()]
    return len(expected_lines) == len(actual_lines) and any(
        expected_line[0] != actual_line[0] and _outline(expected_line[1:]) == _outline(actual_line[1:])
        for expected_line, actual_line in zip(expected_lines, actual_lines, strict=True)
    )


def _other_side_shows_control(side: _Evidence, other: _Evidence, other_has_control: bool) -> bool:
    """Return whether the other printout shows that this one has carriage control.

    It does if it has control itself and nothing here suggests data: no control character touches a number,
    and each kind of line without control (`against`) is in the other printout too. It also does if it has
    blank lines and form feeds where the controls of this one would make them.
    """
    if not side.control_is_possible:
        return False
    if other_has_control:
        return side.against <= other.against and not side.joined_to_numbers
    return _is_rendered_in(side, other.lines)


def _is_rendered_in(side: _Evidence, other_lines: Sequence[str]) -> bool:
    """Return whether at least half the skips that column 1 would order are seen in the other printout.

    For example, the line "0 SUM 4.5" is confirmed if the other printout has " SUM 4.5" after a blank line.
    """
    skipping = [line for line in side.control_lines.values() if line[0] in "01-" and line[1:].strip()]
    if len(skipping) < max(1, len(side.against)):
        return False
    after_skip = _outlines_after_skips(other_lines)
    if not after_skip:
        return False
    confirmed = [
        line for line in skipping if _outline(line[1:]) in after_skip and _outline(line) not in after_skip
    ]
    # If some lines cannot have control, one confirmed line must have words after a 0 or a 1.
    has_confirmed_title = any(re.search("[A-Za-z]{3}", line) and line[0] != "-" for line in confirmed)
    if side.against and not has_confirmed_title:
        return False
    # A character that touches a number could be a lost sign or digit, so most of them must stand free.
    standing_free = sum(1 for line in confirmed if not _JOINED_TO_NUMBER.match(line))
    return 2 * len(confirmed) >= len(skipping) and 2 * standing_free > len(confirmed)


def _outlines_after_skips(rendered: Sequence[str]) -> set[str]:
    """Return the outlines of the lines that begin with a form feed or follow a blank line."""
    outlines = set()
    after_blank = False
    for line in rendered:
        if line.startswith("\f"):
            outlines.add(_outline(line[:_PAPER_COLUMNS]))
        elif after_blank:
            outlines.add(_outline(line[: _PAPER_COLUMNS - 1]))  # The line has lost its control column.
        after_blank = not line.strip()
    return outlines


def _outline(line: str) -> str:
    """Return the words of a line with # for each number: "X =  1.5" gives "X = #"."""
    return " ".join(re.sub(r"[-+]?[0-9.?]+(?:[EeDd][-+ ]?[0-9]+)?", " # ", line).split())
