"""Sizes that point to a wrong unit, and a plate that is another of the built-in grids."""

from collections.abc import Iterator

import numpy as np

from ...port.diagnostics.findings import FALSE_ALARM_RATE, Finding, GroupedModel, implausible_size, p_value
from ...port.grids.assumptions import distortion
from ...port.grids.comparator import ComparatorCalibration
from ...port.grids.pointing import FINEST
from ...port.layout import Floats, grid_coordinates
from .table import BUILT_IN_GRIDS, load_built_in_grid

BEYOND_SCATTER = 30  # Half way to the factor of 1000 between two units.


def extent_findings(xy: Floats, source: str = "") -> Iterator[Finding]:
    for found in implausible_size("the grid", float(np.ptp(xy, axis=0).max())):
        yield Finding(found.kind, f"{found.message} with --unit, or in the headings", source=source)


def prior_findings(option: str, sd: float, scatter: float, unit: str) -> Iterator[Finding]:
    """An error that is stated beforehand, held against the scatter in which it would show."""
    if sd > BEYOND_SCATTER * scatter > BEYOND_SCATTER * FINEST or 0 < sd < min(
        FINEST, scatter / BEYOND_SCATTER
    ):
        said = (
            f"{option} means a standard error of {sd:.4g} um, where the measurements scatter by "
            f"{scatter:.3g} um; it is taken in the table's unit, {unit}"
        )
        yield Finding("implausible", said)


def grid_findings(found: ComparatorCalibration, name: str) -> Iterator[Finding]:
    """The built-in grids have one layout, and only their ruling errors tell them apart."""
    if name not in BUILT_IN_GRIDS:
        yield from extent_findings(found.grid, "grid")
        return
    model = GroupedModel.of(distortion(found.grid))
    measured = found.grid + found.final.grid.corrections
    squares = {
        other: float((model.project((measured - given).ravel()) ** 2).sum())
        for other in BUILT_IN_GRIDS
        for given in [grid_coordinates(load_built_in_grid(other)[0], found.observed.points, "the grid")]
    }
    best = min(squares, key=squares.__getitem__)
    if p_value(squares[name], model.df, squares[best], model.df, FINEST) < FALSE_ALARM_RATE:
        ratio = np.sqrt(squares[name] / max(squares[best], FINEST**2))
        yield Finding(
            "wrong-grid",
            f"the plate fits grid {best} {ratio:.2g} times better than grid {name}; check --grid",
        )
