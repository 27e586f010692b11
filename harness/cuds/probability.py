"""The two cards of probability points that CUDS's user had to look up."""

from scipy.special import chdtri, fdtri

DEGREES = range(1, 10)
LARGEST = 99.99  # Of a field. Only a run alone, which is never tested, has few enough degrees to pass it.


def chi_square_points() -> list[float]:
    return [round(float(chdtri(df, p)), 2) for p in (0.10, 0.05) for df in DEGREES]


def f_points(pooled_df: int) -> list[float]:
    """CUDS reads only the second half."""
    return [
        min(round(float(fdtri(df, pooled_df, 1 - p)), 2), LARGEST) for p in (0.05, 0.10) for df in DEGREES
    ]
