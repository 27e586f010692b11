"""Compare a rewrite's printout with the reference's as `diff` does, and record the outcome for the check."""

import math
import re
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple

from ....port.runtime.devices import Field
from ...diff.compare import compare
from ...diff.fields.values import approximate_value
from ...diff.known_fields import known_fields, uncertain_outcome
from ...diff.model import Comparison, FieldComparison
from ...diff.outcomes import field_outcome, omissions
from ...diff.output.quoting import quoted_values
from ...diff.pages.printout import split_lines
from ...engines.fields import is_real, shown_value
from ...engines.reference import ReferenceRun
from ...protocols.expected_run import ExpectedRun
from ..comparing.answers import AcceptedNumber, AnswerComparer
from ..comparing.outcomes import AnswerComparison, AnswerDifference, NoAnswer, lacking_digits

PRINTOUT_KEY = "the printout"  # Stands for all of a printout in the sets of keys.
DRAWINGS_KEY = "the drawings"
SKIPPED_SIGN = (
    "a minus sign in column 1 was taken for carriage control, "
    "so only the blank lines before it show that sign"
)
LINES_SKIPPED_BY_MINUS = 2
# Extra lines fail a printout in any case. One that is this many times as long as ours fails unread.
MAX_LENGTH_RATIO = 3
# Missing text fails a printout too. One that is long, and has under this share of our words, fails unread.
MIN_SHARE_OF_WORDS = 0.1
LONG_PRINTOUT = 2000  # Characters.
_WORD = re.compile(r"[\w.]+")
_LETTERS = re.compile(r"[A-Z]{3,}")


class PrintedReal(NamedTuple):
    """A real of the reference, for which the rewrite printed a legible number."""

    field: Field
    compared: FieldComparison
    value: float  # As the rewrite printed it.


def excess_output(reference: ReferenceRun, printout: str) -> AnswerDifference | None:
    """Return a difference if a printout is far longer than the reference's, and so slow to pair with it."""
    our_count = len(_WORD.findall(reference.run.printout()))
    limit = MAX_LENGTH_RATIO * our_count
    if next(islice(_WORD.finditer(printout), limit, None), None) is None:
        return None
    return AnswerDifference(
        stage=reference.stage_at(1),
        meaning="the length of the printout, which is too great to compare it line by line",
        expected=f"{our_count:,} words and numbers",
        actual=f"more than {limit:,}",
    )


def unrelated_output(reference: ReferenceRun, printout: str) -> AnswerDifference | None:
    """Return a difference if a long printout has hardly any of our words, and so is slow to pair."""
    if len(printout) < LONG_PRINTOUT:
        return None
    our_words = set(_LETTERS.findall(reference.run.printout().upper()))
    shared_words = our_words.intersection(_LETTERS.findall(printout.upper()))
    if len(shared_words) >= MIN_SHARE_OF_WORDS * len(our_words):
        return None
    return AnswerDifference(
        stage=reference.stage_at(1),
        meaning="the text of the printout, which is too unlike ours to compare it line by line",
        expected=f"{len(our_words):,} different words",
        actual=f"{len(shared_words):,} of them",
    )


def printed_reals(reference: ReferenceRun, printout: str) -> Iterator[PrintedReal]:
    """Yield each real of the reference for which a rewrite's printout has a legible number."""
    return _reals_in(reference, _diff(reference, printout).fields())


def judge_printout(run: ExpectedRun, printout: str, comparer: AnswerComparer) -> None:
    """Compare a rewrite's printout with the reference's, and add the outcome to `comparer`.

    The comparer is also given the error of each real, so that it can go on to the derived quantities.
    """
    reference = run.reference
    diff = _diff(reference, printout)
    if not diff.counts.compared:
        raise NoAnswer("nothing to check", "its output has no computed number that the printout has")
    comparison = comparer.comparison
    _record_coverage(reference, comparison)
    fields = list(diff.fields())

    # Record the reals. A minus sign in column 1 is also a carriage control, so a rewrite that obeys the
    # controls loses it. Such a number is compared again with its sign restored.
    expected_lines = split_lines(reference.run.printout(asa=True))
    actual_lines = split_lines(printout)
    restored_signs = set()  # Where the reference has the numbers that were compared again with a minus sign.
    for real in _reals_in(reference, fields):
        if not diff.asa.actual and _lost_minus_sign(real, expected_lines, actual_lines):
            restored_signs.add(_position(real.compared))
            _compare_as_negative(run, real, comparer)
        else:
            _record_real(run, real, comparer)

    # Record the other differences. One that rests on an uncertain reading of the listing does not fail.
    for difference in sorted(diff.differences, key=_position):
        if uncertain := uncertain_outcome(reference, difference):
            comparison.outcomes.append(uncertain)
        elif difference.kind != "number" or _position(difference) not in restored_signs:
            comparison.differences.append(_answer_difference(reference, diff, difference))
    for field in fields:
        if field.outcome != "differs" and _position(field) not in restored_signs:
            _record_agreement(reference, diff, field, comparison)
    comparison.outcomes += omissions(diff)


def _diff(reference: ReferenceRun, printout: str) -> Comparison:
    """Compare a printout with the reference's, allowing for the rounding noise of each field."""
    return compare(reference.run.printout(asa=True), printout, known=partial(known_fields, reference))


def _reals_in(reference: ReferenceRun, fields: Iterable[FieldComparison]) -> Iterator[PrintedReal]:
    """Yield each real of the reference that `diff` paired with a legible number."""
    for compared in fields:
        if compared.kind != "number":
            continue
        field = reference.field_at(compared.expected.line, compared.expected.column)
        text = compared.actual.text
        if field and is_real(field) and text and "?" not in text:
            yield PrintedReal(field, compared, approximate_value(text))


def _record_agreement(
    reference: ReferenceRun, diff: Comparison, field: FieldComparison, comparison: AnswerComparison
) -> None:
    """Record the outcome of a number that does not differ. Keep the first that lacks digits, to show it."""
    comparison.outcomes.append(field_outcome(field))
    if field.outcome == "fewer_digits" and PRINTOUT_KEY not in comparison.missing_if_complete:
        comparison.missing_if_complete[PRINTOUT_KEY] = lacking_digits(
            _answer_difference(reference, diff, field)
        )


def _record_coverage(reference: ReferenceRun, comparison: AnswerComparison) -> None:
    """Record in `comparison` which stages and keys a printout covers."""
    comparison.stages = {field.stage for fields in reference.fields_by_line.values() for field in fields}
    comparison.checked.add(PRINTOUT_KEY)
    if reference.run.port.drawings():
        comparison.unchecked.add(DRAWINGS_KEY)


def _lost_minus_sign(real: PrintedReal, expected_lines: list[str], actual_lines: list[str]) -> bool:
    """Return whether a number in column 1 of a paper printout was printed with a minus sign.

    The printer takes column 1 for carriage control, where "-" means to skip two lines. So all that is left
    of the sign is that two more blank lines precede the number than in our printout with carriage control.
    """
    if real.field.column != 0 or not real.value > 0:
        return False
    expected_blanks = _blank_lines_before(expected_lines, real.compared.expected.line)
    actual_blanks = _blank_lines_before(actual_lines, real.compared.actual.line)
    return actual_blanks == expected_blanks + LINES_SKIPPED_BY_MINUS


def _blank_lines_before(lines: list[str], line_number: int) -> int:
    """Return how many blank lines come directly before a line, which is counted from 1."""
    count = 0
    for line in reversed(lines[: line_number - 1]):
        if line.strip():
            break
        count += 1
    return count


def _compare_as_negative(run: ExpectedRun, real: PrintedReal, comparer: AnswerComparer) -> None:
    """Compare a real whose minus sign was lost to carriage control, with the sign put back."""
    comparer.comparison.notices.append(SKIPPED_SIGN)
    place = f"line {real.compared.actual.line}: the number after two blank lines, which stand for a minus"
    comparer.compare_float(run.expected_field(real.field), -real.value, (place,))


def _record_real(run: ExpectedRun, real: PrintedReal, comparer: AnswerComparer) -> None:
    """Pass the outcome of `diff` for one real to the comparer, unless the real lacks digits."""
    expected = run.expected_field(real.field)
    error = real.value - shown_value(real.field)
    if real.compared.outcome == "differs":
        comparer.rejected.add(expected)
    elif real.compared.outcome != "fewer_digits" and math.isfinite(error):
        comparer.accepted[expected] = AcceptedNumber(real.value, error)


def _position(compared: FieldComparison) -> tuple[int, int]:
    """Return the line and column of a compared field in the reference's printout."""
    return compared.expected.line, compared.expected.column


def _answer_difference(
    reference: ReferenceRun, diff: Comparison, compared: FieldComparison
) -> AnswerDifference:
    """Convert a difference that `diff` found to a difference of the check, which also has a stage."""
    field = reference.field_at(compared.expected.line, compared.expected.column)
    return AnswerDifference(
        stage=field.stage if field else reference.stage_at(compared.expected.line),
        meaning=f"line {compared.actual.line}: {compared.meaning or compared.kind.replace('_', ' ')}",
        expected=compared.expected.text,
        actual=compared.actual.text,
        size=compared.ulps,
        path=field.path if field and compared.meaning else (),
        outcome=field_outcome(compared),
        in_lines=quoted_values(compared, diff),
    )
