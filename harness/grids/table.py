"""Reads the tables of comparator, transfer and combine, and turns their lengths into micrometres."""

import unicodedata
from pathlib import Path

import numpy as np

from ...port.calib.grids import built_in_grid
from ...port.grids.correction import METRE
from ...port.grids.pointing import Pointing
from ...port.layout import LARGEST, Grid
from ..errors import InputError
from ..reading.tables import Table, read_table
from ..writing.results import Json, Unit, envelope

MICROMETRES: dict[Unit, float] = {"um": 1.0, "mm": 1e3, "m": METRE, "in": 25400.0}
BUILT_IN = ("773", "778", "1320")
_SPELLINGS: dict[Unit, tuple[str, ...]] = {
    "um": ("um", "\N{GREEK SMALL LETTER MU}m", "micron", "micrometre", "micrometer"),
    "mm": ("mm", "millimetre", "millimeter"),
    "m": ("m", "metre", "meter"),
    "in": ("in", "inch", "inches"),
}
_UNITS = {word + plural: unit for unit, words in _SPELLINGS.items() for word in words for plural in ("", "s")}
del _UNITS["ms"]


class GridInputs:
    """The tables of one run. The run's unit is `--unit`, else the first table's heading, else micrometres.

    Without `--unit`, a later table may state another unit in its own headings.
    """

    def __init__(self, unit: Unit | None) -> None:
        self._asked = unit
        self._tables: list[Table] = []
        self.unit: Unit = unit or "um"

    @property
    def factor(self) -> float:
        """Micrometres in the run's unit."""
        return MICROMETRES[self.unit]

    def read(self, path: Path | str, *labels: str) -> tuple[Table, list[float], list[float]]:
        """A table with these columns of labels, and its x and y."""
        table = read_table(path, required=(*labels, "x", "y"))
        stated = self._stated_unit(table)
        if stated and not self._tables:
            self.unit = stated
        self._tables.append(table)
        factor = MICROMETRES[stated or self.unit]
        x, y = table.numbers("x"), table.numbers("y")
        for name, values in (("x", x), ("y", y)):
            if (far := np.flatnonzero(np.abs(values) > LARGEST / factor)).size:
                raise InputError(f"{table.place(int(far[0]))}: {name} is over 1000 km; check it and the unit")
        return table, (x * factor).tolist(), (y * factor).tolist()

    def pointings(self, path: Path) -> list[Pointing]:
        table, x, y = self.read(path, "operator", "case", "point")
        operator, case, point = (table.labels(name) for name in ("operator", "case", "point"))
        return list(zip(operator, case, point, x, y, strict=True))

    def points(self, path: Path | str) -> Grid:
        table, x, y = self.read(path, "point")
        table.require_unique("point")
        return dict(zip(table.labels("point"), zip(x, y, strict=True), strict=True))

    def master_grid(self, grid: str, sd: float | None) -> tuple[Grid, float | None]:
        """A built-in grid or a file's, and its a priori standard error."""
        sd = None if sd is None else sd * self.factor
        if grid in BUILT_IN:
            metres, own_sd = built_in_grid(int(grid))
            points = {n: (round(x * METRE, 6), round(y * METRE, 6)) for n, (x, y) in enumerate(metres, 1)}
            return points, own_sd if sd is None else sd
        try:
            return self.points(grid), sd
        except InputError as error:
            if grid.isdigit():
                raise InputError(f"{error}; the built-in grids are {', '.join(BUILT_IN)}") from None
            raise

    def result(self, kind: str, units: dict[str, str], notices: list[str]) -> Json:
        """The opening keys of the run's result."""
        opening = envelope(kind, {"length": "um", "variance": "um^2", **units}, self.digests())
        return opening | {"unit": self.unit, "notices": self.notices() + notices}

    def digests(self) -> dict[str, str]:
        short = len({table.file_name for table in self._tables}) == len({t.name for t in self._tables})
        return {table.file_name if short else table.name: table.sha256 for table in self._tables}

    def notices(self) -> list[str]:
        return [text for table in self._tables for text in table.notices]

    def _stated_unit(self, table: Table) -> Unit | None:
        stated = set()
        for column in ("x", "y"):
            if written := table.unit(column):
                unit = _UNITS.get(unicodedata.normalize("NFKC", written).strip(" .").lower())
                if unit:
                    stated.add(unit)
                else:
                    table.notices.append(
                        f"{table.name}: the heading of {column} says {written!r}, which is not um, mm, m or "
                        "in, and was ignored"
                    )
        if len(stated) > 1:
            raise InputError(f"{table.name}: the headings give x and y different units; use one")
        if stated and self._asked and self._asked not in stated:
            raise InputError(f"{table.name}: the headings say {stated.pop()}, but --unit says {self._asked}")
        return stated.pop() if stated else None


class Lengths(GridInputs):
    """`stated` is the unit that the option or the table's headings give, if either does."""

    def __init__(self, table: Table, unit: Unit | None, default: Unit = "um") -> None:
        if unit not in (None, *MICROMETRES):
            raise InputError(f"--unit is one of {', '.join(MICROMETRES)}, not {unit!r}")
        super().__init__(unit)
        self.stated = self._stated_unit(table) or unit
        self.unit = self.stated or default
        self._tables.append(table)
