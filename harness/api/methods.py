"""The methods that have no program listing, as functions that take values or files.

The calculations are those of `port`. This module adds the reading of files and the built-in grids.
"""

import os
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from ...port.grids import combine, comparator, transfer
from ...port.grids.pointing import Pointing
from ...port.layout import Label
from ...port.plate import calibration as plate
from ...port.scale import calibration as scale
from ..errors import InputError
from ..grids.plausible import grid_findings
from ..grids.result import load_combine
from ..grids.table import GridInputs
from ..plate.result import load_plate
from ..scale.result import load_comparisons

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

File = str | os.PathLike[str]
Coordinates = Mapping[Any, tuple[float, float]]


def calibrate_scale(
    comparisons: "ArrayLike | File",
    end: float,
    *,
    end_variance: float = 0.0,
    start: float = 0.0,
    start_variance: float = 0.0,
    ends_covariance: float = 0.0,
    cross: "Iterable[tuple[int, int, ArrayLike | File]]" = (),
) -> scale.ScaleCalibration:
    """Calibrate a linear scale, and return the deviation of each graduation from its nominal place.

    Raise `DesignError` if the comparisons cannot be solved.

    Args:
        comparisons: Rows of (i, j, b), or a table's file with those columns. b is the distance from
            graduation i to graduation j, less the separation of the microscopes. Graduations count from 0.
        end: The deviation of the last graduation.
        end_variance: The variance of `end`.
        start: The deviation of the first graduation.
        start_variance: The variance of `start`.
        ends_covariance: The covariance of `start` and `end`.
        cross: Cross calibrations, each as (K, L, rows), of the main divisions that start at graduations K and
            L, with i along K and j along L. If `comparisons` is a file, give files in place of the rows.

    >>> found = fanfold.calibrate_scale("examples/scale.csv", end=221, end_variance=117)
    >>> len(found.deviations), round(float(found.deviations[-1]))
    (5, 221)
    """
    ends = {
        "end": end,
        "end_variance": end_variance,
        "start": start,
        "start_variance": start_variance,
        "ends_covariance": ends_covariance,
    }
    crosses = list(cross)
    if any(_is_file(rows) != _is_file(comparisons) for _, _, rows in crosses):
        raise InputError("give the comparisons and the cross calibrations all as files, or all as rows")
    if not isinstance(comparisons, str | os.PathLike):
        return scale.calibrate_scale(comparisons, cross=cast(Any, crosses), **ends)
    loaded = load_comparisons({"file": comparisons, "cross": crosses, "interval": (), "inverse": None} | ends)
    _warn(notice for table in loaded.tables for notice in table.notices)
    return scale.solve_scale(loaded.series, (start, end), (start_variance, end_variance), ends_covariance)


def calibrate_plate(
    position: Iterable[Label] | File,
    point: Iterable[Label] | None = None,
    x: "ArrayLike | None" = None,
    y: "ArrayLike | None" = None,
    *,
    origin: Label | None = None,
    axis: Label | None = None,
) -> plate.PlateCalibration:
    """Calibrate a reference plate, and return its coordinates and the squareness of the measuring machine.

    Raise `DesignError` if the measurements cannot be solved.

    Args:
        position: For each reading, the position of the plate on the machine. In place of the four columns,
            this may be a table's file with the columns position, point, x and y.
        point: For each reading, the point that was measured.
        x: The machine's readings of x.
        y: The machine's readings of y.
        origin: The point that becomes (0, 0). By default, one at the edge of the plate.
        axis: The point that lies on the positive x axis. By default, one far from the origin.

    >>> found = fanfold.calibrate_plate("examples/plate-synthetic.csv", origin=1, axis=2)
    >>> float(found.estimate.x[0]), float(found.estimate.y[0])
    (0.0, 0.0)
    """
    if point is not None and x is not None and y is not None:
        return plate.calibrate_plate(cast(Iterable[Label], position), point, x, y, origin=origin, axis=axis)
    if not _is_file(position) or any(column is not None for column in (point, x, y)):
        raise TypeError("calibrate_plate takes either the four columns position, point, x and y, or one file")
    labels = {"origin": origin, "axis": axis}
    typed_labels = {name: None if label is None else str(label) for name, label in labels.items()}
    loaded = load_plate({"file": position} | typed_labels)
    _warn(loaded.table.notices)
    return plate.calibrate_plate(
        loaded.position, loaded.point, loaded.x, loaded.y, origin=loaded.origin, axis=loaded.axis
    )


def calibrate_comparator(
    pointings: Iterable[Pointing] | File, grid: Coordinates | int | File, *, grid_sd: float | None = None
) -> comparator.ComparatorCalibration:
    """Calibrate a two-axis comparator from measurements of a known grid, and return its corrections.

    Lengths are in micrometres, unless the headings of a file give another unit. Raise `DesignError` if the
    pointings do not determine the scales and the angle between the axes.

    Args:
        pointings: Rows of (operator, case, point, x, y), or a table's file with those columns. A case is one
            placement of the grid on the comparator.
        grid: The known coordinates, as {point: (x, y)}, as the number of a built-in grid (773, 778 or 1320),
            or as a table's file with the columns point, x and y.
        grid_sd: The standard error of the grid's coordinates. It enters only the analysis of variance. A
            built-in grid has its own.

    >>> found = fanfold.calibrate_comparator("examples/comparator.csv", 1320)
    >>> fanfold.correct([(100_000, 150_000)], found.correction).shape
    (1, 2)
    """
    rows = _read_pointings(pointings)
    if isinstance(grid, Mapping) or hasattr(grid, "items"):
        return comparator.calibrate_comparator(rows, cast(Coordinates, grid), grid_sd=grid_sd)
    files = GridInputs(None)
    grid_name = os.fspath(grid) if isinstance(grid, os.PathLike) else str(grid)
    _, coordinates, sd = files.master_grid(grid_name, grid_sd)
    _warn(files.notices())
    calibration = comparator.calibrate_comparator(rows, coordinates, grid_sd=sd)
    doubts = list(grid_findings(calibration, grid_name))
    return replace(
        calibration,
        findings=(*calibration.findings, *doubts),
        notices=[*calibration.notices, *(doubt.message for doubt in doubts)],
    )


def transfer_grid(
    pointings: Iterable[Pointing] | File,
    master: comparator.ComparatorCalibration,
    *,
    nominal: Coordinates | File | None = None,
    linear: bool = False,
    weighted: bool = True,
) -> transfer.GridTransfer:
    """Calibrate a new grid from its measurements on a calibrated comparator, and return its coordinates.

    Lengths are in micrometres, unless the headings of a file give another unit. Raise `DesignError` if the
    pointings cannot be solved.

    Args:
        pointings: Rows of (operator, case, point, x, y) on the new grid, or a file with those columns.
        master: The result of `calibrate_comparator` for the same comparator.
        nominal: The intended coordinates, as {point: (x, y)} or as a table's file. They set only the origin
            and the direction of the result.
        linear: Whether to leave out the comparator's polynomials, and correct only its scales and angle.
        weighted: Whether to weight each case by its precision. Otherwise all cases count the same.

    >>> master = fanfold.calibrate_comparator("examples/comparator.csv", 1320)
    >>> found = fanfold.transfer_grid("examples/transfer.csv", master)
    >>> found.observed.points[0], found.mean.xy.shape[1]
    ('A1', 2)
    """
    if isinstance(nominal, str | os.PathLike):
        files = GridInputs(None)
        _, nominal = files.points(nominal)
        _warn(files.notices())
    rows = _read_pointings(pointings)
    return transfer.transfer_grid(rows, master, nominal=nominal, linear=linear, weighted=weighted)


def combine_sets(
    sets: Mapping[Any, Coordinates] | File,
    *,
    master_variances: Mapping[Any, float] | None = None,
    weights: Mapping[Any, float] | None = None,
) -> combine.Combination:
    """Return the accuracy of independent sets of coordinates for one grid, and their weighted mean.

    Lengths are in micrometres, unless the headings of a file give another unit. Raise `DesignError` if the
    sets cannot be combined.

    Args:
        sets: The coordinates as {set: {point: (x, y)}}, or a table's file with the columns set, point, x and
            y. All sets have the same points, origin and orientation.
        master_variances: For each set that was made by coordinate transfer, the variance of its master grid,
            in square micrometres.
        weights: A prior weight for every set, in proportion to 1 / variance.

    >>> found = fanfold.combine_sets("examples/combine.csv", master_variances={"Mann": 0.09, "PSK": 0.09})
    >>> found.accuracy.weighted_mean.xy.shape
    (25, 2)
    """
    if isinstance(sets, str | os.PathLike):
        loaded = load_combine({"file": Path(sets), "unit": None, "master_variances": (), "weights": ()})
        _warn(loaded.files.notices())
        sets = loaded.sets
    return combine.combine_sets(sets, master_variances=master_variances, weights=weights)


def _is_file(value: object) -> bool:
    """Return whether an argument is the name of a file."""
    return isinstance(value, str | os.PathLike)


def _read_pointings(pointings: Iterable[Pointing] | File) -> Iterable[Pointing]:
    """Return the pointings in a file, in micrometres. Return any other pointings as they are."""
    if not isinstance(pointings, str | os.PathLike):
        return pointings
    files = GridInputs(None)
    _, rows = files.pointings(pointings)
    _warn(files.notices())
    return rows


def _warn(notices: Iterable[str]) -> None:
    """Give the notices from reading a file as Python warnings."""
    for notice in notices:
        warnings.warn(notice, stacklevel=3)
