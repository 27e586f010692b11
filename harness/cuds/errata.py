"""Names for the errata of CUDS. golden/register/cuds.toml describes each one."""

from enum import IntEnum


class CudsErratum(IntEnum):
    """A fault of the original CUDS. The value is the number in its id: 5 stands for CUDS-E5."""

    SIGN_FROM_WRONG_POINT = 1
    R_STARTS_LATE = 2
    AVERAGES_RESTORE_DELETED_ENDS = 3
    SLOPE_COSTS_NO_DEGREE_OF_FREEDOM = 4
    F_TOO_LARGE = 5
    STEP_WITHOUT_CHANGE_COUNTED = 6
    NEGATIVE_VALUES_MISROUNDED = 7
    LAST_RUN_DECIDES_ON_R = 8
    ONLY_LAST_CALCULATION_AVERAGED = 9
    ONE_F_POINT_FOR_ALL_SECTIONS = 10
    R_AVERAGES_LACK_BLANKS = 11

    @property
    def id(self) -> str:
        """Return the id that the register and a result's `corrected` list use, such as "CUDS-E5"."""
        return f"CUDS-E{self.value}"
