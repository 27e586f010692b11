"""The tests of what Reeve's method assumes: one rigid plate, right side up, and readings of one variance."""

from collections.abc import Iterator

import numpy as np

from ..diagnostics.findings import Blunder, Finding, GroupedModel, find_blunders, noisiest_group
from ..diagnostics.kinds import WarningKind
from ..diagnostics.likeness import SetFault, odd_one_out
from ..errors import DesignError
from ..layout import group_sums
from .design import Design
from .equations import Linearised

LOOSE = 1e-3  # A sigma of this share of the plate's radius is no measuring machine's.
_NOISY_RATIO = 2  # Only a position that fits this many times worse than the others is named.
_MOST_CELLS = 1e6  # The largest matrix of the machine's parameters that the tests build.


def gross_fault(design: Design, single_points: bool = True) -> DesignError | None:
    """Return the error for a position that is mirrored or in another unit, if there is one.

    With `single_points`, a stray point or a different shape counts too. Without, they are left to the fit,
    since a machine that is far out of square also changes the shape.
    """
    readings = np.stack([design.readings.real, design.readings.imag], axis=2)
    readings[~design.seen] = np.nan
    odd = odd_one_out(list(readings))
    if odd is None or (not single_points and odd.fault in (SetFault.STRAY_POINT, SetFault.SHAPE)):
        return None
    position, point = design.rows
    subject = f"position {design.positions[odd.set_index]}"
    at_fault = position == odd.set_index
    if odd.point is not None:
        subject = f"point {design.points[odd.point]} in {subject}"
        at_fault &= point == odd.point
    return DesignError(f"{subject} {odd.describe('the other positions')}", rows=(int(at_fault.argmax()),))


def findings(fit: Linearised, floor: float) -> Iterator[Finding]:
    """Yield the blunders, or else any misfit. `floor` is the scatter that rounding gives to the readings."""
    design = fit.design
    position, point = design.rows
    residuals = _testing_model(fit).residuals(fit.z[position, :, point].ravel())._replace(df=design.df)
    floor = max(floor / design.size, 1e-9)
    blunders = find_blunders(residuals, floor)
    if blunders:
        yield from _blunder_findings(design, blunders)
        return

    squares = group_sums(residuals.values**2, np.repeat(position, 2))
    df = group_sums(residuals.redundancy, np.repeat(position, 2))
    sigma = float(np.sqrt(squares.sum() / design.df))
    noisy = noisiest_group(squares, df, floor, _NOISY_RATIO)
    if noisy:
        message = (
            f"position {design.positions[noisy.group]} fits {noisy.ratio:.3g} times worse than the others; "
            "the plate may have moved while it was measured"
        )
        first_row = int((position == noisy.group).argmax())
        yield Finding(WarningKind.MISFIT, message, (first_row,))
    elif sigma > max(10 * LOOSE, 3 * floor):
        message = (
            f"the positions agree only to {sigma:.1%} of the plate's radius; "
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
