"""Find sizes that suggest a wrong unit, and plates that fit another of the built-in grids better."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...port.diagnostics.findings import FALSE_ALARM_RATE, Finding, GroupedModel, implausible_size, p_value
from ...port.diagnostics.kinds import WarningKind
from ...port.grids.comparator import ComparatorCalibration
from ...port.grids.design_columns import distortion_columns
from ...port.grids.pointing import FINEST
from ...port.layout import Floats, grid_coordinates
from .table import BUILT_IN_GRIDS, load_built_in_grid

_IMPLAUSIBLE_RATIO = 30  # On a logarithmic scale, half way to the factor of 1000 between two units.


def extent_findings(xy: Floats, source: str = "") -> Iterator[Finding]:
    """Yield a finding if a grid is implausibly small or large. `source` names the table that it is from."""
    extent = float(np.ptp(xy, axis=0).max())
    for finding in implausible_size("the grid", extent):
        yield replace(finding, message=f"{finding.message} with --unit, or in the headings", source=source)


def prior_findings(option: str, sd: float, scatter: float, unit: str) -> Iterator[Finding]:
    """Yield a finding if the standard error `sd` of an option is far from the measurements' `scatter`.

    Both are in micrometres. `unit` is the table's, in which the option was read.
    """
    is_too_large = scatter > FINEST and sd > _IMPLAUSIBLE_RATIO * scatter
    is_too_small = 0 < sd < min(FINEST, scatter / _IMPLAUSIBLE_RATIO)
    if is_too_large or is_too_small:
        message = (
            f"{option} means a standard error of {sd:.4g} um, where the measurements scatter by "
            f"{scatter:.3g} um; it is taken in the table's unit, {unit}"
        )
        yield Finding(WarningKind.IMPLAUSIBLE, message)


def grid_findings(calibration: ComparatorCalibration, name: str) -> Iterator[Finding]:
    """Yield a finding if the grid `name` is of an implausible size, or another built-in grid fits far better.

    The built-in grids have one layout, and only their ruling errors tell them apart.
    """
    if name not in BUILT_IN_GRIDS:
        yield from extent_findings(calibration.grid, "grid")
        return
    model = GroupedModel.ungrouped(distortion_columns(calibration.grid))
    measured = calibration.grid + calibration.final.grid.corrections
    squares = {}
    for candidate in BUILT_IN_GRIDS:
        grid, _ = load_built_in_grid(candidate)
        differences = measured - grid_coordinates(grid, calibration.observed.points, "the grid")
        squares[candidate] = float((model.project(differences.ravel()) ** 2).sum())
    best = min(squares, key=squares.__getitem__)
    if p_value(squares[name], model.df, squares[best], model.df, FINEST) < FALSE_ALARM_RATE:
        ratio = np.sqrt(squares[name] / max(squares[best], FINEST**2))
        message = f"the plate fits grid {best} {ratio:.2g} times better than grid {name}; check --grid"
        yield Finding(WarningKind.WRONG_GRID, message)
