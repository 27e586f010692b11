"""What can become of a value in a comparison, and why."""

from enum import Enum, auto, unique
from typing import NamedTuple

NUMBER = "number"  # The noun of the reasons that count toward the share that was compared.


class Agreement(Enum):
    """How far a value was found to agree. Each value is a key in the JSON."""

    EQUAL = "equal"
    WITHIN_TOLERANCE = "within_tolerance"
    PARTLY_COMPARED = "partly_compared"
    SKIPPED = "skipped"
    DIFFERENT = "different"


class Gap(Enum):
    """What it means for a pass that a value was compared only in part, or not at all."""

    HARMLESS = auto()  # The pass is still a full one, as when only run dates are left out.
    PARTIAL = auto()  # The pass is a partial one.
    INCOMPLETE = auto()  # The pass is a partial one, and --complete turns it into a failure.


_EQUAL, _WITHIN, _PARTLY, _SKIPPED, _DIFFERENT = Agreement


@unique
class Reason(Enum):
    """Why a value has its agreement. The name, in small letters, is a value in the JSON.

    A count, the `noun` and the `phrase` make up a disclosure, such as "2 numbers printed with fewer digits".
    So a phrase must suit both one and many.
    """

    EQUAL = _EQUAL, NUMBER, "equal"
    ROUNDED = _EQUAL, NUMBER, "equal once rounded"
    EQUAL_TO_PRECISE = _EQUAL, NUMBER, "equal to the precise build"
    SAME_LINE = _EQUAL, "line", "paired"
    SAME_VALUE = _EQUAL, "other value", "equal"

    WITHIN_TOLERANCE = _WITHIN, NUMBER, "within tolerance"
    WITHIN_INPUT_ROUNDING = _WITHIN, NUMBER, "within the rounding of the report's printed inputs"
    WITHIN_NOISE = _WITHIN, NUMBER, "within rounding noise"
    WITHIN_ORIGINAL_ERROR = _WITHIN, NUMBER, "no further from the precise build than the original"
    VALUE_WITHIN_NOISE = _WITHIN, "other value", "within rounding noise"

    SIGN_NOT_PRINTED = _PARTLY, NUMBER, "in column 1, where paper does not show a minus sign"
    FEWER_DIGITS = _PARTLY, NUMBER, "printed with fewer digits", Gap.INCOMPLETE
    PARTLY_LEGIBLE = _PARTLY, NUMBER, "that the scan shows only in part"

    ILLEGIBLE = _SKIPPED, NUMBER, "with an illegible digit"
    UNBOUNDED = _SKIPPED, NUMBER, "in which rounding alone could change every digit"
    UNVERIFIED = _SKIPPED, NUMBER, "unverified because the two builds share no digit", Gap.INCOMPLETE
    UNAVAILABLE = _SKIPPED, NUMBER, "that the report gives no way to check"
    REPORT_ERRATUM = _SKIPPED, NUMBER, "in which the report disagrees with itself"
    LEFT_OUT = _SKIPPED, NUMBER, "left out of the answer", Gap.INCOMPLETE
    VALUE_LEFT_OUT = _SKIPPED, "other value", "left out of the answer", Gap.INCOMPLETE
    OUTSIDE_EXCERPT = _SKIPPED, NUMBER, "outside the excerpt", Gap.INCOMPLETE
    TEXT_OUTSIDE_EXCERPT = _SKIPPED, "line", "of text outside the excerpt", Gap.INCOMPLETE
    UNCERTAIN = _SKIPPED, NUMBER, "for which our reading of the listing is uncertain"
    PRINTOUT_WITHOUT_DECK = _SKIPPED, "printout", "without a deck of the same name"
    DECK_WITHOUT_PRINTOUT = _SKIPPED, "deck", "without a printout of the same name"
    REJECTED_FILE = _SKIPPED, "file", "that could not be used as a case"
    UNUSED_FILE = _SKIPPED, "other file", "not belonging to any case", Gap.HARMLESS
    TEXT_UNAVAILABLE = _SKIPPED, "text field", "that the report gives no way to check"
    TEXT_ERRATUM = _SKIPPED, "text field", "in which the report disagrees with itself"
    RUN_DATE = _SKIPPED, "run date", "", Gap.HARMLESS
    PAGE_NUMBER = _SKIPPED, "page number", "", Gap.HARMLESS
    HEADER_LINE = _SKIPPED, "header line", "", Gap.HARMLESS
    IGNORED_LINE = _SKIPPED, "ignored line", ""
    SKIPPED_LINE = _SKIPPED, "skipped line", ""
    WORD = _SKIPPED, "word", ""
    MASKED = _SKIPPED, "masked field", ""
    LINE_NOT_RUN = _SKIPPED, "source line", "that never ran"
    WRITTEN_FILE = _SKIPPED, "file", "that the reference wrote"
    EMPTY_FILE = _SKIPPED, "file", "with nothing to compare"
    BINARY_FILE = _SKIPPED, "file", "with the same bytes but no text", Gap.HARMLESS
    HIDDEN_FILE = _SKIPPED, "hidden file", "", Gap.HARMLESS

    DIFFERENT = _DIFFERENT, NUMBER, "with a difference"
    DIFFERENT_TEXT = _DIFFERENT, "text field", "with a difference"
    DIFFERENT_VALUE = _DIFFERENT, "other value", "with a difference"
    MISSING_LINE = _DIFFERENT, "missing line", ""
    EXTRA_LINE = _DIFFERENT, "extra line", ""
    UNPAIRED_FILE = _DIFFERENT, "file", "without a partner"
    UNMET_REQUIREMENT = _DIFFERENT, "requirement", "not met"
    UNREADABLE_FILE = _DIFFERENT, "file", "that could not be read"
    NO_ANSWER = _DIFFERENT, "input", "with nothing that could be compared"
    ENGINES_DISAGREE = _DIFFERENT, "case", "in which the FORTRAN and the port disagree"

    def __init__(self, agreement: Agreement, noun: str, phrase: str, gap: Gap = Gap.PARTIAL) -> None:
        self.agreement = agreement
        self.noun = noun
        self.phrase = phrase
        self.gap = gap if agreement in (Agreement.PARTLY_COMPARED, Agreement.SKIPPED) else Gap.HARMLESS


class Outcome(NamedTuple):
    """What became of one value, or of `times` values that are alike.

    An `echo` only repeats the input, and so proves nothing. A `detail` is shown with the disclosure: it may
    name a file or an entry of the register.
    """

    reason: Reason
    times: int = 1
    echo: bool = False
    detail: str = ""
