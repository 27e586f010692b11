"""Names for the errata of CALIB. golden/register/calib.toml describes each one."""

from enum import IntEnum


class CalibErratum(IntEnum):
    """A fault of the original CALIB. The value is the number in its id: 6 stands for CALIB-E6."""

    LAST_CASE_WEIGHTS = 1
    POOLED_POINTING_ERRORS_TOO_SMALL = 2
    POOLED_POINT_ERRORS_TOO_SMALL = 3
    CORRELATION_WITHOUT_SCATTER = 4
    SUMMARY_LOSES_PART_OF_ALPHA = 5
    POINT_AT_ORIGIN_DROPPED = 6
    LONE_POINTING_SHIFTED = 7
    GRID_CORRECTION_SIGN = 8
    GRID_VARIANCE_DIVISOR = 9
    AVERAGES_ASSUME_NO_MISSING_POINT = 10
    BLANK_CASE_SPLITS_OPERATOR = 11
    MISSING_POINT_MISLEADS_ORIENTATION = 12
    TURNED_PLATE_AXES_MIXED = 13
    SUMMARY_ERRORS_CUT = 14
    FREE_FIT_LEAVES_SCALE = 15
    PLOT_OPTION_REVERSED = 16
    ROOTS_OF_NEGATIVE_VARIANCES = 17
    SINGULAR_FIT_UNNOTICED = 18
    CARD_LAYOUTS_IGNORE_HEADER = 19
    SUMMARY_HEADING_MISLABELLED = 20
    STAR_MISPLACED = 21
    SQUARE_PLATE_WITHOUT_VARIANCES = 22
    ANALYTC_CARDS_LOSE_MINUS_SIGNS = 23
    UNBIASED_GRID_VARIANCE_TOO_SMALL = 24
    REREAD_LEG_SPOILS_POINT = 25
    OTHER_COMPARATORS_CALLED_PSK = 26

    @property
    def id(self) -> str:
        """Return the id that the register and a result's `corrected` list use, such as "CALIB-E6"."""
        return f"CALIB-E{self.value}"
