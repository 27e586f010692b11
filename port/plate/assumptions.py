"""The tests of what Reeve's method assumes: one rigid plate, right side up, and readings of one variance."""

from collections.abc import Iterator

import numpy as np

from ..diagnostics.findings import Finding, GroupedModel, find_blunders, noisiest_group
from ..diagnostics.likeness import odd_one_out
from ..errors import DesignError
from ..layout import group_sums
from .design import Design
from .equations import Linearised

LOOSE = 1e-3  # A sigma of this share of the plate's radius is no measuring machine's.
_WORSE = 2
_MOST_CELLS = 1e6


def gross_fault(design: Design, single_points: bool = True) -> DesignError | None:
    """A position that is mirrored or in another unit, or a point far astray."""
    readings = np.stack([design.readings.real, design.readings.imag], axis=2)
    readings[~design.seen] = np.nan
    odd = odd_one_out(list(readings), "the other positions")
    # A machine far out of square changes the shape too, and the fit allows for that.
    if odd is None or (not single_points and (odd.point is not None or "shape" in odd.fault)):
        return None
    own = (design.rows[0] == odd.which) & (True if odd.point is None else design.rows[1] == odd.point)
    what = "" if odd.point is None else f"point {design.points[odd.point]} in "
    return DesignError(f"{what}position {design.positions[odd.which]} {odd.fault}", rows=(int(own.argmax()),))


def findings(fit: Linearised, floor: float) -> Iterator[Finding]:
    """`floor` is the scatter that the rounding of the readings gives."""
    design = fit.design
    position, point = design.rows
    m, rows = len(design.positions), 2 * len(position)
    common = None
    # With very many readings the positions' few parameters take up next to nothing of any one.
    if rows * 3 * m <= _MOST_CELLS:
        slopes = fit.by_machine()[position, :, :, point].transpose(0, 2, 1)
        poses = np.eye(m)[position][:, None, :, None] * slopes[:, :, None, 1:]
        common = np.column_stack([slopes[:, :, 0].ravel(), poses.reshape(rows, -1)])
    model = GroupedModel(np.repeat(point, 2), fit.by_point[position].reshape(rows, 2), common)
    left = model.residuals(fit.z[position, :, point].ravel())._replace(df=design.df)
    floor = max(floor / design.size, 1e-9)

    found = find_blunders(left, floor)
    for among in dict.fromkeys(tuple(dict.fromkeys(at // 2 for at in one.among)) for one in found):
        # A point that was measured twice cannot say which reading is wrong.
        same = np.flatnonzero(point == point[among[0]]).tolist()
        among = tuple(same) if len(same) == 2 else among
        names = " or ".join(
            f"point {design.points[point[at]]} in position {design.positions[position[at]]}" for at in among
        )
        yield Finding("blunder", f"{names} fits far worse than the rest; it is kept, so check it", among)
    if found:
        return
    squares, df = (group_sums(values, np.repeat(position, 2)) for values in (left.values**2, left.redundancy))
    sigma = float(np.sqrt(squares.sum() / design.df))
    if worst := noisiest_group(squares, df, floor, _WORSE):
        said = f"position {design.positions[worst[0]]} fits {worst[1]:.3g} times worse than the others"
        first = int((position == worst[0]).argmax())
        yield Finding("misfit", f"{said}; the plate may have moved while it was measured", (first,))
    elif sigma > max(10 * LOOSE, 3 * floor):
        said = f"the positions agree only to {sigma:.1%} of the plate's radius"
        yield Finding("misfit", f"{said}; check the labels, and that x and y have one unit")
