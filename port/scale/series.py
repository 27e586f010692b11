"""The two schemes of comparisons by Hansen and Pérard (Thwaite and Leslie, sections III and IV)."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..errors import DesignError
from ..layout import Flags

Place = Callable[[int], str]
NAMED = 10  # How many of the missing comparisons, which may be millions, a message lists.


@dataclass(frozen=True, eq=False)
class Series:
    """One calibration. Each comparison says: graduation j - graduation i - separation (j - i) = b.

    In a simple calibration i and j count main graduations, and `size` is n. In a cross calibration
    i runs along the first of `divisions` and j along the second, and `size` is m.
    """

    name: str
    divisions: tuple[int, int] | None
    size: int
    i: NDArray[np.int64]
    j: NDArray[np.int64]
    b: NDArray[np.float64]

    def positions(self, side: int) -> list[Fraction]:
        """Return where the graduations that i (side 0) or j (side 1) counts lie, in main divisions."""
        if self.divisions is None:
            return [Fraction(step) for step in range(self.size + 1)]
        return [self.divisions[side] + Fraction(step, self.size) for step in range(self.size + 1)]

    def missing(self) -> str:
        """Return a list in words of the full scheme's comparisons that were not made. It may be empty."""
        n, cross = self.size, self.divisions is not None
        full = n * n + 2 * n - 1 if cross else (n - 1) * (n + 2) // 2
        count = full - np.count_nonzero(abs(self.j - self.i) < n)
        if not count:
            return ""
        made = set(zip(self.i.tolist(), self.j.tolist(), strict=True))
        first = islice((f"{i}/{j}" for i, j in scheme(n, cross) if (i, j) not in made), NAMED)
        listed = ", ".join(first)
        return f"{listed} and {count - NAMED} more" if count > NAMED else listed


def scheme(size: int, cross: bool) -> Iterator[tuple[int, int]]:
    """Yield every comparison (i, j) of a full calibration, in the order of the report's matrices."""
    for span in range(1 - size if cross else 1, size):
        for i in range(max(0, -span), min(size, size - span) + 1):
            yield i, i + span


def make_series(
    rows: ArrayLike, divisions: tuple[int, int] | None = None, name: str = "", place: Place | None = None
) -> Series:
    """Check rows of (i, j, b). `name` and `place` say in a message where they came from."""
    cross = divisions is not None
    if not name:
        name = "cross calibration {}:{}".format(*divisions) if divisions else "simple calibration"
    try:
        table = np.asarray(rows, dtype=float)
    except (TypeError, ValueError) as error:
        raise DesignError(f"{name}: expected rows of three numbers, i, j and b") from error
    if table.ndim != 2 or table.shape[1] != 3 or not len(table):
        raise DesignError(f"{name}: expected rows of three numbers, i, j and b")
    pairs = table[:, :2]

    def refuse(bad: Flags | np.bool_, cause: str) -> None:
        """Raise DesignError for the first comparison that `bad` marks, if there is one."""
        if bad.any():
            index = int(bad.argmax())
            where = place(index) if place else f"{name}, row {index + 1}"
            raise DesignError(f"{where}: comparison {pairs[index, 0]:.15g}/{pairs[index, 1]:.15g} {cause}")

    refuse(~np.isfinite(table).all(axis=1), "has a value that is not a finite number")
    refuse(((pairs < 0) | (pairs % 1 != 0)).any(axis=1), "must count graduations in whole numbers from 0")
    if not cross:
        refuse(pairs[:, 0] >= pairs[:, 1], "must have i less than j")
    # A comparison reaches two graduations. Past that the design is singular, and may not fit in memory.
    refuse(
        (pairs > 2 * len(table) + 1).any(axis=1),
        f"implies more graduations than {len(table)} comparisons can determine; count them 0, 1, 2, ...",
    )
    i, j = pairs.astype(np.int64).T
    size = int(pairs.max())
    repeated = np.ones(len(table), dtype=bool)
    repeated[np.unique(i * (size + 1) + j, return_index=True)[1]] = False
    refuse(repeated, "is given twice")
    if size < 2:
        raise DesignError(f"{name}: there is no graduation between 0 and {size} to calibrate")
    return Series(name, divisions, size, i, j, table[:, 2])


def full_series(size: int, cross: bool) -> Series:
    """Return a full scheme with nothing observed, which is all that the normal matrix depends on."""
    return make_series([(i, j, 0) for i, j in scheme(size, cross)], (0, 1) if cross else None)
