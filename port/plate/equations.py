"""Reeve's measurement equations (section 3.2), and their partitioned normal equations (Appendix B).

With b = x cos(psi) - y sin(psi) and c = x sin(psi) + y cos(psi), the machine reads

    X = b + Xp + (c + Yp) tan(alpha) = b + c tan(alpha) + U
    Y =          (c + Yp) sec(alpha) =     c sec(alpha) + V

U and V, the machine's readings of point p, stand in for Xp and Yp here. The solution is the same, and its
precision does not fall with the distance from the machine's zero.
"""

import math
from dataclasses import dataclass

import numpy as np

from ..errors import DesignError
from ..layout import Floats
from .design import Design, named

# The least share of alpha's effect that turning the plate must set apart from the plate's own shape.
# Positions that differ by about 20 seconds of arc reach it.
LEAST_SQUARENESS = 1e-8


@dataclass(frozen=True, eq=False)
class Parameters:
    """The vector beta, or a change in it."""

    alpha: float
    poses: Floats  # m by 3: U, V and psi.
    points: Floats  # 2 by n: x and y.

    def __add__(self, step: "Parameters") -> "Parameters":
        return Parameters(self.alpha + step.alpha, self.poses + step.poses, self.points + step.points)

    def largest(self) -> float:
        """Return the largest magnitude of any element."""
        return float(np.max([abs(self.alpha), abs(self.poses).max(), abs(self.points).max()]))


class Linearised:
    """The model about one set of estimates. An omitted measurement has weight zero (section 4)."""

    def __init__(self, design: Design, beta: Parameters) -> None:
        self.design = design
        self.tan, self.sec = math.tan(beta.alpha), 1 / math.cos(beta.alpha)
        cos, sin = np.cos(beta.poses[:, 2]), np.sin(beta.poses[:, 2])
        turn = np.array([[cos, -sin], [sin, cos]]).transpose(2, 0, 1)
        skew = np.array([[1, self.tan], [0, self.sec]])
        self.weight = design.seen[:, None, :].astype(float)
        self.turned = turn @ beta.points * self.weight  # m by 2 by n: b and c.
        self.by_point = skew @ turn  # m by 2 by 2: d(X, Y) / d(x, y), the same for every point.
        observed = np.stack([design.readings.real, design.readings.imag], axis=1)
        self.z: Floats = observed - skew @ self.turned - beta.poses[:, :2, None] * self.weight

    def by_machine(self) -> Floats:
        """Return d(X, Y) / d(alpha, U, V, psi), as m by 4 by 2 by n.

        This is the compact T-dot (Appendix A, PLATE-R1).
        """
        m, _, n = self.z.shape
        b, c = self.turned[:, 0], self.turned[:, 1]
        t = np.zeros((m, 4, 2, n))
        t[:, 0, 0], t[:, 0, 1] = c * self.sec**2, c * (self.sec * self.tan)
        t[:, 1, 0] = t[:, 2, 1] = self.weight[:, 0]
        t[:, 3, 0], t[:, 3, 1] = b * self.tan - c, b * self.sec
        return t


class Partitioned:
    """N delta = b, split into the machine's 3m + 1 parameters (dot) and the points' 2n (double dot).

    The numbers in the comments are the steps of Appendix B. Nothing is larger than (3m + 1) by 2n.
    """

    def __init__(self, model: Linearised, p: int, q: int) -> None:
        m, _, n = model.z.shape
        t = model.by_machine()
        flat = t.reshape(m, 4, 2 * n)
        back = model.by_point.transpose(0, 2, 1)
        # 2.1 to 2.5. Alpha is common to all positions; the other three parameters belong to one.
        columns = np.column_stack([np.zeros(m, dtype=int), np.arange(1, 3 * m + 1).reshape(m, 3)])
        self.blocks = columns[:, :, None], columns[:, None, :]
        n_dot = np.zeros((3 * m + 1, 3 * m + 1))
        np.add.at(n_dot, self.blocks, flat @ flat.transpose(0, 2, 1))
        n_bar = _gather(back[:, None] @ t)
        xx, xy, _, yy = (back @ model.by_point).reshape(m, 4).T @ model.weight[:, 0]
        self.b_dot = _gather(flat @ model.z.reshape(m, 2 * n, 1))[:, 0]
        self.b_ddot = (back @ model.z).sum(axis=0)
        # 3.1. Zeros in the inverse hold xp, yp and yq at zero, as the report's unit diagonal does.
        self.a = np.array([[yy, -xy], [-xy, xx]]) / (xx * yy - xy * xy)
        self.a[:, :, p] = 0
        self.a[:, :, q] = [[1 / xx[q], 0], [0, 0]]
        # 3.2 to 3.5
        self.b = np.einsum("kin,ijn->kjn", n_bar, self.a).reshape(-1, 2 * n)
        c = n_dot - self.b @ n_bar.reshape(-1, 2 * n).T
        _require_squareness(model.design, c, n_dot[0, 0])
        self.m_dot = np.linalg.inv(c)

    def step(self) -> Parameters:
        """Return delta, the change in the parameters (steps 4 and 5)."""
        machine = self.m_dot @ (self.b_dot - self.b @ self.b_ddot.ravel())
        points = (self.a * self.b_ddot).sum(axis=1) - (machine @ self.b).reshape(2, -1)
        return Parameters(float(machine[0]), machine[1:].reshape(-1, 3), points)

    def point_cofactors(self) -> Floats:
        """Return the 2 by 2 blocks on the diagonal of M-double-dot, as 2 by 2 by n (step 6)."""
        shape = (len(self.b), 2, -1)
        f = (self.m_dot @ self.b).reshape(shape)
        cofactors: Floats = self.a + np.einsum("kin,kjn->ijn", f, self.b.reshape(shape))
        return cofactors


def _gather(by_position: Floats) -> Floats:
    """Return m by 4 rows as 3m + 1, by adding up the rows for alpha."""
    rest = by_position[:, 1:].reshape(-1, *by_position.shape[2:])
    return np.concatenate([by_position[:, 0].sum(axis=0, keepdims=True), rest])


def _require_squareness(design: Design, c: Floats, total: float) -> None:
    """Raise DesignError if the positions do not determine alpha, the only parameter still in doubt.

    `c` is the machine's normal matrix with the points eliminated, and `total` is alpha's element before that.
    """
    independent = c[0, 0] - c[0, 1:] @ np.linalg.solve(c[1:, 1:], c[1:, 0])
    # `total` vanishes too if every point lies along the X axis; the plate's radius is 1.
    if not independent > LEAST_SQUARENESS * max(total, 1.0):
        raise DesignError(
            f"{named('position', design.positions, range(len(design.positions)))} cannot tell the machine's "
            "squareness (alpha) from the plate's shape; turn the plate between positions, and not only by "
            "180 degrees (points in a line also need a diagonal position)"
        )
