"""The tests of what Reeve's method assumes: one rigid plate, right side up, and readings of one variance."""

import math
from collections.abc import Iterator

import numpy as np

from ..diagnostics.copies import COPY_ADVICE, cannot_repeat_by_chance, find_copies
from ..diagnostics.findings import Blunder, Finding, GroupedModel, find_blunders, noisiest_group
from ..diagnostics.kinds import WarningKind
from ..diagnostics.likeness import GROSS_ERROR, SetFault, odd_one_out
from ..errors import DesignError
from ..layout import Floats, group_sums
from .design import Design
from .equations import Linearised

LOOSE = 1e-3  # A sigma of this share of the plate's radius is no measuring machine's.
_NOISY_RATIO = 2  # Only a position that fits this many times worse than the others is named.
_LEAST_SINE = 0.1  # Positions that are turned by less than this cannot compare the two axes.
_MOST_CELLS = 1e6  # The largest matrix of the machine's parameters that the tests build.


def gross_fault(design: Design, single_points: bool = True) -> DesignError | None:
    """Return the error for a position that is mirrored or in another unit, if there is one.

    With `single_points`, a stray point or a different shape counts too. Without, they are left to the fit,
    since a machine that is far out of square also changes the shape.
    """
    odd = odd_one_out(list(_readings(design)))
    if odd is None or (not single_points and odd.fault in (SetFault.STRAY_POINT, SetFault.SHAPE)):
        return None
    if message := _unequal_axes(design):
        return DesignError(message)
    position, point = design.rows
    subject = f"position {design.positions[odd.set_index]}"
    at_fault = position == odd.set_index
    if odd.point is not None:
        subject = f"point {design.points[odd.point]} in {subject}"
        at_fault &= point == odd.point
    return DesignError(f"{subject} {odd.describe('the other positions')}", rows=(int(at_fault.argmax()),))


def _readings(design: Design) -> Floats:
    """Return X and Y by position and point, with NaN for a point that a position lacks."""
    readings = np.stack([design.readings.real, design.readings.imag], axis=2)
    readings[~design.seen] = np.nan
    return readings


def _unequal_axes(design: Design) -> str:
    """Return a message if the positions have one shape only when y is rescaled in all of them, or else "".

    If Y is k times too large, the linear map between two positions has -sin / k and k sin off its diagonal.
    """
    readings = _readings(design)
    pairs = []
    for position in range(1, len(readings)):
        shared = design.seen[0] & design.seen[position]
        if shared.sum() > 3:
            source = np.column_stack([readings[0, shared], np.ones(shared.sum())])
            coefficients, *_ = np.linalg.lstsq(source, readings[position, shared])
            pairs.append((float(coefficients[0, 1]), float(coefficients[1, 0])))
    y_from_x, x_from_y = min(pairs, key=math.prod, default=(0.0, 0.0))
    if -y_from_x * x_from_y < _LEAST_SINE**2:
        return ""
    factor = math.sqrt(-y_from_x / x_from_y)
    if abs(factor - 1) <= GROSS_ERROR or odd_one_out(list(readings / (1, factor))):
        return ""
    return f"in every position, y is {factor:.3g} times as large as x for one length; give x and y one unit"


def findings(fit: Linearised, floor: float) -> Iterator[Finding]:
    """Yield a fault of the whole, or else the blunders, or else any misfit.

    `floor` is the scatter that rounding gives to the readings.
    """
    design = fit.design
    position, point = design.rows
    residuals = _testing_model(fit).residuals(fit.z[position, :, point].ravel())._replace(df=design.df)
    floor = max(floor / design.size, 1e-9)
    scatter = math.sqrt(residuals.values @ residuals.values / design.df)
    if scatter > LOOSE and (message := _unequal_axes(design)):
        yield Finding(WarningKind.MISFIT, message)
        return
    copy = next(find_copies(np.column_stack([point, _readings(design)[position, point]]), position), None)
    if copy and cannot_repeat_by_chance(scatter, floor, 2 * (position == copy.group).sum() - 3):
        message = (
            f"position {design.positions[copy.group]} has exactly the readings of position "
            f"{design.positions[copy.original]}; {COPY_ADVICE}"
        )
        yield Finding(WarningKind.COPIED, message, (int((position == copy.group).argmax()),))
        return
    blunders = find_blunders(residuals, floor)
    if blunders:
        yield from _blunder_findings(design, blunders)
        return

    squares = group_sums(residuals.values**2, np.repeat(position, 2))
    df = group_sums(residuals.redundancy, np.repeat(position, 2))
    noisy = noisiest_group(squares, df, floor, _NOISY_RATIO)
    if noisy:
        message = (
            f"position {design.positions[noisy.group]} fits {noisy.ratio:.3g} times worse than the others; "
            "the plate may have moved while it was measured"
        )
        first_row = int((position == noisy.group).argmax())
        yield Finding(WarningKind.MISFIT, message, (first_row,))
    elif scatter > max(10 * LOOSE, 3 * floor):
        message = (
            f"the positions agree only to {scatter:.1%} of the plate's radius; "
            "check the labels, and that x and y have one unit"
        )
        yield Finding(WarningKind.MISFIT, message)


def _testing_model(fit: Linearised) -> GroupedModel:
    """Return the fit as a model grouped by point. Its rows are X and Y of each measurement in turn."""
    position, point = fit.design.rows
    m = len(fit.design.positions)
    row_count = 2 * len(position)
    machine_columns = None
    # With very many readings the positions' few parameters take up next to nothing of any one.
    if row_count * 3 * m <= _MOST_CELLS:
        slopes = fit.by_machine()[position, :, :, point].transpose(0, 2, 1)
        poses = np.eye(m)[position][:, None, :, None] * slopes[:, :, None, 1:]
        machine_columns = np.column_stack([slopes[:, :, 0].ravel(), poses.reshape(row_count, -1)])
    return GroupedModel(np.repeat(point, 2), fit.by_point[position].reshape(row_count, 2), machine_columns)


def _blunder_findings(design: Design, blunders: list[Blunder]) -> Iterator[Finding]:
    """Yield one finding for each measurement that has a blunder in X, in Y or in both."""
    position, point = design.rows
    suspects = (tuple(dict.fromkeys(index // 2 for index in blunder.candidates)) for blunder in blunders)
    for rows in dict.fromkeys(suspects):
        same_point = np.flatnonzero(point == point[rows[0]]).tolist()
        if len(same_point) == 2:  # Two readings cannot show which of them is wrong.
            rows = tuple(same_point)
        names = " or ".join(
            f"point {design.points[point[row]]} in position {design.positions[position[row]]}" for row in rows
        )
        yield Finding(
            WarningKind.BLUNDER, f"{names} fits far worse than the rest; it is kept, so check it", rows
        )
