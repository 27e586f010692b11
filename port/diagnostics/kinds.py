"""The kinds of warning. Their values are released: they are the `kind` of a warning in a result's JSON."""

from enum import StrEnum


class WarningKind(StrEnum):
    """What a warning is about. docs/reference/results.md describes each kind."""

    # From our tests of what a method assumes.
    BLUNDER = "blunder"
    MISFIT = "misfit"
    WRONG_GRID = "wrong-grid"
    OUT_OF_PLACE = "out-of-place"
    NOT_STRAIGHT = "not-straight"
    RUNS_OFFSET = "runs-offset"
    MISPAIRED = "mispaired"
    IMPLAUSIBLE = "implausible"
    ERRATUM = "erratum"
    COPIED = "copied"
    NOT_TURNED = "not-turned"
    SINGULAR_FIT = "singular-fit"
    READING_ERRORS = "reading-errors"
    GAUGE_DIRECTION = "gauge-direction"
    GAUGE_OFFSET = "gauge-offset"
    NO_ZERO = "no-zero"
    DIVIDED_BY_DENSITY = "divided-by-density"

    # The rest are the reports' own flags. One is a warning only if a test of ours fails too.
    # From CALIB's return to the first point of a case.
    SHIFT_SUSPECTED = "shift-suspected"
    PLATE_SHIFTED = "plate-shifted"
    NO_CLOSEOUT = "no-closeout"

    # From the tests that CUDS prints.
    MAVERICK = "maverick"
    END_DELETED = "end-deleted"
    RUNS_DISAGREE = "runs-disagree"
    VARIANCES_DIFFER = "variances-differ"
    NOT_AVERAGED = "not-averaged"

    def __repr__(self) -> str:
        """Show the kind as the plain string that users of `findings` compare it with."""
        return repr(self.value)
