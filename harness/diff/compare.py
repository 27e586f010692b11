"""Compare two printouts: read them, blank their stamps, pair their rows, and judge the fields."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import compress
from operator import ne, not_
from typing import TYPE_CHECKING

from .fields.judging import UNREAD, RowJudge
from .fields.tokens import count_numbers
from .model import (
    Asa,
    Comparison,
    Counts,
    FieldComparison,
    Known,
    Needed,
    Outcome,
    PassedOver,
    Sides,
    Stamps,
    Tolerance,
    Transcript,
)
from .pages import carriage
from .pages.cells import Headings
from .pages.meaning import Meanings
from .pages.printout import Printout, as_printed, split_lines
from .ranking import Differences, needed, rank
from .rows.align import Aligner, Rows
from .rows.matching import pair_rows, unpaired
from .rules import NO_RULES, Rules, unused_rule_notice
from .scopes import Exclusion, Lines, Tolerances, blank_words

if TYPE_CHECKING:
    from .bulk import Bulk

# With fewer changed rows than this, judging them one by one is quicker than loading NumPy.
MANY_ROWS = 1500

_PRINTED_DIGITS = Tolerance()
_SIDES = ("expected", "actual")


def compare(
    expected: str,
    actual: str,
    tolerance: Tolerance = _PRINTED_DIGITS,
    known: Known | None = None,
    *,
    asa: Asa = "auto",
    rules: Rules = NO_RULES,
    transcript: Transcript = "expected",
    skip_stamps: bool = True,
) -> Comparison:
    """Compare the texts of two printouts.

    `asa` says which of them has carriage control in column 1, and `transcript` which may have ? for a digit.
    """
    lines = split_lines(expected), split_lines(actual)
    forms, excluded = _read_forms(lines, asa, rules)
    sides = ours, theirs = [
        as_printed(text, excluded[k].lines, forms[k]) for k, text in enumerate((expected, actual))
    ]
    stamps, blocks = _read_pages(sides, (expected, actual) if skip_stamps else ())
    headings = [Headings(side) for side in sides]
    words, silent = zip(
        *(blank_words(s) if rules.numbers_only else (0, set[int]()) for s in sides), strict=True
    )
    tolerances = Tolerances(tolerance, rules, Lines(lines[0], forms[0].asa), ours, Meanings(headings[0]))
    judge = RowJudge(ours, theirs, tolerances, known, transcript)
    work = _Work(judge)
    partners, excused = pair_rows(judge, blocks, silent, work.align)
    if rules.columns:
        judge.hold_to_columns(headings, partners)
    lone = unpaired(ours, theirs, partners, [excused[k] | silent[k] for k in (0, 1)])

    def fields() -> Iterator[FieldComparison]:
        for i, j in enumerate([*partners, -1]):
            yield from lone.get(i, ())
            if j >= 0:
                yield from judge.findings(i, j)

    differences, counts, bounds = work.judge_all(partners, lone)
    used = {*excluded[0].used, *excluded[1].used, *tolerances.used()}
    idle = [unused_rule_notice(rule) for rule in rules.each() if rule not in used]
    notices = [form.notice for form in forms if form.notice]
    notices += [*excluded[0].notices, *excluded[1].notices, *tolerances.notices, *idle]
    notices += _advice(counts, forms, lines, work.built)
    skipped = sum(side.ignored for side in excluded), sum(side.skipped for side in excluded)
    return Comparison(
        differences,
        counts,
        len(partners) - partners.count(-1) - sum(partners[row] >= 0 for row in ours.numbered),
        PassedOver(stamps.dates, stamps.pages, len(excused[0]) + len(excused[1]), *skipped, sum(words)),
        Sides(forms[0].asa, forms[1].asa),
        tolerance,
        notices,
        fields,
        lines,
        bounds,
        stamps.first,
        [(rule.name, rule.tolerance) for rule in rules.tolerances],
        idle,
    )


class _Work:
    """Judges rows one by one, and in bulk where many have changed."""

    def __init__(self, judge: RowJudge) -> None:
        self.judge = judge
        self.bulk: Bulk | None = None
        self.built: list[FieldComparison] = []

    def align(self, aligner: Aligner, left: Rows, right: Rows) -> None:
        if self.judge.known is None and aligner.has_changed(left, right, MANY_ROWS):
            from .bulk import Bulk

            self.bulk = Bulk(self.judge)
            self.bulk.align(aligner, left, right)
        else:
            aligner.align(left, right)

    def judge_all(
        self, partners: Sequence[int], lone: dict[int, list[FieldComparison]]
    ) -> tuple[Sequence[FieldComparison], Counts, Needed]:
        ours, theirs = self.judge.expected.rows, self.judge.actual.rows
        tally = Counter[str]()
        rows: Sequence[int] = range(len(ours))
        texts, across = ours, partners
        if self.bulk:
            rows = self.bulk.settle(tally)
            texts, across = [ours[i] for i in rows], [partners[i] for i in rows]
        # An unpaired row meets a row at index -1 that is like no other.
        changed = list(map(ne, texts, map([*theirs, "\n"].__getitem__, across)))
        outcomes: list[Outcome] = []
        unequal = {i for i in compress(rows, changed) if partners[i] >= 0}
        for i in sorted({*unequal, *lone}):
            self.built += lone.get(i, ())
            if i in unequal:
                self.built += self.judge.differences(i, partners[i], outcomes)
        same = list(compress(texts, map(not_, changed)))
        tally.update(outcomes)
        tally.update(dict(zip(("equal", "illegible"), count_numbers(same), strict=True)))
        numbers = sorted((found for found in self.built if found.kind == "number"), key=rank)
        rest = [found for found in self.built if found.kind != "number"]
        if self.bulk and (failures := self.bulk.failures):
            differences = Differences(numbers, failures.worst_first, len(failures), rest)
            return differences, Counts(**tally), needed(numbers, failures.needed())
        return numbers + rest, Counts(**tally), needed(numbers, Needed())


def _read_forms(
    lines: Sequence[list[str]], asa: Asa, rules: Rules
) -> tuple[Sequence[carriage.Form], list[Exclusion]]:
    """What the rules pass over says nothing of the form, but a pattern may leave the control out."""
    excluded = [Exclusion(lines[k], rules, False, _SIDES[k]) for k in (0, 1)]
    forms = carriage.detect(excluded[0].lines, excluded[1].lines, asa)
    if excluded[0].used or excluded[1].used:
        # The evidence may all be in the titles that were passed over.
        forms = max(forms, carriage.detect(lines[0], lines[1], asa), key=lambda two: two[0].asa + two[1].asa)
    return forms, [
        Exclusion(lines[k], rules, True, _SIDES[k]) if forms[k].asa else excluded[k] for k in (0, 1)
    ]


def _read_pages(sides: Sequence[Printout], texts: Sequence[str]) -> tuple[Stamps, Sequence[Sequence[range]]]:
    """Blank the stamps, and find the repeated headers. A table of bare numbers loads neither module."""
    stamps = Stamps()
    # Every stamp has one of these letters.
    if any(letter in text for text in texts for letter in "UGTMugtm"):
        from .pages.stamps import blank_stamps

        stamps = blank_stamps(sides)
    if not any(side.tops for side in sides) or sides[0].rows == sides[1].rows:
        return stamps, ([], [])
    from .pages.headers import repeated_headers

    return stamps, repeated_headers(*sides)


def _advice(
    counts: Counts,
    forms: Sequence[carriage.Form],
    lines: Sequence[list[str]],
    differences: Sequence[FieldComparison],
) -> Iterator[str]:
    if counts.fewer_digits:
        yield (
            f"the actual printout has fewer digits in {counts.fewer_digits:,} of its numbers, so the "
            "expected digits beyond them went unchecked; --every-digit makes that a difference"
        )
    if any(found.note == UNREAD for found in differences):
        yield "a ? stands for an illegible digit only in a transcript; --transcript says which side is one"
    for k, name in enumerate(_SIDES):
        # A difference in column 1 may come from carriage control that was not evident.
        places = (
            ((found.expected, found.actual), (found.actual, found.expected))[k] for found in differences
        )
        first = [a.line for a, b in places if a.column == 1 and a.text and not (b.column == 1 and b.text)]
        if forms[k].doubtful and first and any(line[:1] == " " for line in lines[k]):
            yield f"column 1 of the {name} printout was read as data; if it is carriage control, use --asa"
        elif forms[k].asa and (signed := [line for line in first if lines[k][line - 1][0] in "-12"]):
            yield f"in line {min(signed)} of the {name} printout, column 1 was read as part of a number"
