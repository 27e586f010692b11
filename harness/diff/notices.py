"""Word the notices of a comparison, which tell the user how it read the printouts and applied the rules."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from ..writing.option_names import option_name, switch_name
from .fields.judging import ILLEGIBLE_RESULT_NOTE
from .model import Counts, FieldComparison, LocatedText, Sides
from .pages.carriage import CarriageControl
from .preparing import PreparedPrintouts
from .rules import unused_rule_notice
from .scopes import Tolerances

if TYPE_CHECKING:
    from .compare import RowComparer


def notices_of_unused_rules(prepared: PreparedPrintouts, tolerances: Tolerances) -> list[str]:
    """Return a notice for each of the user's rules that matched nothing in either printout."""
    expected, actual = prepared.filtered
    used_rules = {*expected.used_rules, *actual.used_rules, *tolerances.used_rules()}
    return [unused_rule_notice(rule) for rule in prepared.rules.all_rules() if rule not in used_rules]


def all_notices(
    prepared: PreparedPrintouts, comparer: "RowComparer", counts: Counts, unused_rule_notices: Sequence[str]
) -> list[str]:
    """Return the notices of a finished comparison: on reading the files, on the rules, and on the numbers."""
    tolerances = comparer.judge.tolerances
    return [
        *(control.notice for control in prepared.controls if control.notice),
        *prepared.filtered.expected.notices,
        *prepared.filtered.actual.notices,
        *tolerances.notices,
        *unused_rule_notices,
        *tolerances.whole_number_notices(),
        *_digit_notices(counts, comparer.single_differences),
        *_scale_notices(tolerances, comparer),
        *_column_one_notices(prepared.controls, prepared.lines, comparer.single_differences),
    ]


def _digit_notices(counts: Counts, differences: Sequence[FieldComparison]) -> Iterator[str]:
    """Yield the notices about digits that the actual printout lacks, and about a ? outside a transcript."""
    if counts.fewer_digits:
        yield (
            f"the actual printout has fewer digits in {counts.fewer_digits:,} of its numbers, so the "
            "expected digits beyond them went unchecked; "
            f"{switch_name('--every-digit')} makes that a difference"
        )
    if any(difference.note == ILLEGIBLE_RESULT_NOTE for difference in differences):
        yield (
            "a ? stands for an illegible digit only in a printout that was typed from paper; "
            f"{option_name('--transcript')} says which printout that is"
        )


def _scale_notices(tolerances: Tolerances, comparer: "RowComparer") -> Iterator[str]:
    """Yield a notice if numbers differ to which an absolute bound was not applied.

    An absolute bound is withheld where an exponent may follow a number, as in "6.172 X 10**4".
    """
    if not any(choice.absolute or choice.rel_to != "value" for choice in tolerances.choices):
        return
    first = comparer.first_with_scale_in_doubt()
    if first:
        yield (
            f"no absolute bound was applied to numbers such as {first.text} in line {first.line} of the "
            "expected printout, because an exponent may follow them; "
            f"{option_name('--rel')} and {option_name('--ulps')} do apply"
        )


def _column_one_notices(
    controls: Sides[CarriageControl], lines: Sides[list[str]], differences: Sequence[FieldComparison]
) -> Iterator[str]:
    """Yield a notice for each printout whose differences may come from the way that column 1 was read.

    Column 1 is either data or carriage control, which moves the paper. The notice comes if a differing field
    starts in column 1 on one side only. A printout is `doubtful` if it could have control, but was read as
    data. In a printout that has control, a -, 1 or 2 in column 1 may be a control or the start of a number,
    so the notice names the first differing line in which it was read as part of a number.
    """
    suspect_lines = Sides(
        _lines_differing_in_column_one((field.expected, field.actual) for field in differences),
        _lines_differing_in_column_one((field.actual, field.expected) for field in differences),
    )
    for name, control, texts, line_numbers in zip(Sides._fields, controls, lines, suspect_lines, strict=True):
        if control.doubtful and line_numbers and any(text[:1] == " " for text in texts):
            yield (
                f"column 1 of the {name} printout was read as data; "
                f"if it is carriage control, use {option_name('--asa')}"
            )
        elif control.asa:
            ambiguous = [number for number in line_numbers if texts[number - 1][0] in "-12"]
            if ambiguous:
                first = min(ambiguous)
                yield f"in line {first} of the {name} printout, column 1 was read as part of a number"


def _lines_differing_in_column_one(pairs: Iterable[tuple[LocatedText, LocatedText]]) -> list[int]:
    """Return the first field's line number for each pair in which only that field begins in column 1."""
    return [
        field.line
        for field, other in pairs
        if field.column == 1 and field.text and not (other.column == 1 and other.text)
    ]
