"""Calibrates a two-dimensional reference plate on a machine that is not square (Reeve, NBSIR 74-532)."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..diagnostics.findings import Finding, rounding_sd
from ..display import DisplayedAsText, summary_text
from ..errors import DesignError
from ..layout import Floats, Label
from ..wording import short_list
from .assumptions import LOOSE, findings, gross_fault
from .design import Design, make_design
from .equations import Linearised, Parameters, Partitioned
from .start import initial_estimates

# Section 3.3's omega, in radians and in radii of the plate, so that it holds in any unit of length.
CONVERGED = 1e-9
MOST_ITERATIONS = 50


@dataclass(frozen=True, eq=False)
class PlateParameters:
    """A value for each of Reeve's parameters. Lengths are in the unit of the readings, angles in radians."""

    alpha: float  # How far the machine's Y axis is out of square.
    x: Floats  # By point, in the plate's own axes.
    y: Floats
    origin_x: Floats  # By position: Xp and Yp, where the plate's origin lay on the machine.
    origin_y: Floats
    psi: Floats  # By position: the plate's angle, from the machine's X axis towards its Y axis.


@dataclass(frozen=True, eq=False)
class PlateCalibration(DisplayedAsText):
    """A calibrated plate. `points` and `positions` order the arrays of `estimate`, `sd` and `history`."""

    points: list[Label]
    positions: list[Label]
    origin: Label
    axis: Label
    estimate: PlateParameters
    sd: PlateParameters
    correlation: Floats  # Of each point's x and y.
    sigma: float  # s, the standard deviation of one reading.
    df: int
    residuals: Floats  # Observed less fitted X and Y, a row for each measurement as given.
    history: tuple[PlateParameters, ...]  # The initial estimates, then those after each iteration.
    # The last fit, and the readings as given.
    _tested: tuple[Linearised, Floats] | None = field(default=None, repr=False)

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        """The assumptions that fail. They are tested when first asked for: that takes longer than the fit."""
        if self._tested is None:
            return ()
        fit, readings = self._tested
        return tuple(findings(fit, rounding_sd(readings)))

    def _displayed_text(self) -> str:
        """Return the main results and the warnings, for IPython and notebooks."""
        lines = [
            f"Reference plate, measured in {len(self.positions)} positions (.positions).",
            f"It has {len(self.points)} points (.points), with coordinates (.estimate.x, .estimate.y).",
            f"The machine's axes miss a right angle by {self.estimate.alpha:.3e} rad (.estimate.alpha).",
            f"Standard deviation of one reading: {self.sigma:.3g} (.sigma).",
        ]
        return summary_text(lines, self.findings)


class _NoFit(DesignError):
    """The iteration has failed, which a gross fault in one position may explain."""


def calibrate_plate(
    position: Iterable[Label],
    point: Iterable[Label],
    x: ArrayLike,
    y: ArrayLike,
    *,
    origin: Label | None = None,
    axis: Label | None = None,
) -> PlateCalibration:
    """Calibrate a plate from the machine's readings (x, y) of each `point` in each `position`.

    The point `origin` becomes (0, 0) and `axis` lies on the positive x axis; by default they are far
    apart. Raises `DesignError` if the measurements cannot be solved.
    """
    try:
        design = make_design(position, point, x, y)
        try:
            return _calibrate(design, origin, axis, np.asarray([x, y], dtype=float))
        except _NoFit as error:
            if cause := gross_fault(design):
                raise DesignError(f"the iteration does not converge: {cause}", rows=cause.rows) from None
            raise DesignError(*error.args) from None
    except MemoryError as error:
        raise DesignError(
            "there is not enough memory for so many positions; are the columns position and point exchanged?"
        ) from error


def _calibrate(
    design: Design, origin: Label | None, axis: Label | None, readings: Floats
) -> PlateCalibration:
    """Solve a checked design. `readings` has x and y as given, to show how finely they were read."""
    start, p, q = initial_estimates(design, origin, axis)
    history, normal = _iterate(design, start, p, q)
    # Section 3.4
    model = Linearised(design, history[-1])
    z = model.z
    s = math.sqrt(np.vdot(z, z) / design.df)
    if s > LOOSE and (error := gross_fault(design, single_points=False)):
        raise error
    (xx, xy), (_, yy) = normal.point_cofactors()
    sd_origin_x, sd_origin_y, sd_psi = s * np.sqrt(_pose_cofactors(design, history[-1], normal))
    sigma = s * design.size
    sd = PlateParameters(
        s * math.sqrt(normal.m_dot[0, 0]),
        sigma * np.sqrt(xx),
        sigma * np.sqrt(yy),
        sd_origin_x * design.size,
        sd_origin_y * design.size,
        sd_psi,
    )
    # Whole turns are taken off every iteration alike, so that the history still adds up.
    turns = np.floor(history[-1].poses[:, 2] / math.tau)
    estimates = tuple(_in_user_units(design, beta, turns) for beta in history)
    return PlateCalibration(
        points=design.points,
        positions=design.positions,
        origin=design.points[p],
        axis=design.points[q],
        estimate=estimates[-1],
        sd=sd,
        correlation=np.divide(xy, np.sqrt(xx * yy), out=np.zeros_like(xy), where=yy > 0),
        sigma=sigma,
        df=design.df,
        residuals=z[design.rows[0], :, design.rows[1]] * design.size,
        history=estimates,
        _tested=(model, readings),
    )


def _iterate(design: Design, start: Parameters, p: int, q: int) -> tuple[list[Parameters], Partitioned]:
    """Solve the linearised model until no parameter moves (section 3.3).

    Return every estimate and the last normal equations. Point `p` is the origin, and `q` is on the x axis.
    """
    history = [start]
    for _ in range(MOST_ITERATIONS):
        try:
            normal = Partitioned(Linearised(design, history[-1]), p, q)
        except np.linalg.LinAlgError:
            break
        except DesignError:
            if len(history) == 1:
                raise
            break  # The design was regular at the start, so the estimates have run away.
        step = normal.step()
        history.append(history[-1] + step)
        # Past these the axes have changed places or direction, and no machine is that far out.
        if not (abs(history[-1].alpha) < math.pi / 4 and history[-1].points[0, q] > 0):
            break
        if step.largest() < CONVERGED:
            return history, normal
    raise _NoFit(
        "the iteration does not converge; check the headings and labels, and that the plate was turned "
        f"between positions. Furthest from the initial estimates: {_worst(design, start)}"
    )


def _worst(design: Design, beta: Parameters) -> str:
    """Return the names of the readings that miss the estimates `beta` most, for a message."""
    misfit = np.linalg.norm(Linearised(design, beta).z, axis=1)
    j, i = np.nonzero(misfit >= misfit.max() / 2)
    order = np.argsort(-misfit[j, i], kind="stable")
    return short_list([f"point {design.points[i[k]]} in position {design.positions[j[k]]}" for k in order])


def _in_user_units(design: Design, beta: Parameters, turns: Floats) -> PlateParameters:
    """Return the estimates in the unit of the readings, less so many whole `turns` of each position."""
    u = beta.poses[:, 0] * design.size + design.centre.real
    v = beta.poses[:, 1] * design.size + design.centre.imag
    x, y = beta.points * design.size + 0.0  # Adding zero turns -0.0 into 0.0.
    psi = beta.poses[:, 2] - math.tau * turns
    return PlateParameters(beta.alpha, x, y, u - v * math.sin(beta.alpha), v * math.cos(beta.alpha), psi)


def _pose_cofactors(design: Design, beta: Parameters, normal: Partitioned) -> Floats:
    """Return the diagonal of M for Xp = U - V sin(alpha), Yp = V cos(alpha) and psi, as 3 by m."""
    m = len(design.positions)
    sin, cos = math.sin(beta.alpha), math.cos(beta.alpha)
    v = beta.poses[:, 1] + design.centre.imag / design.size
    slopes = np.zeros((3, m, 4))  # By alpha, U, V and psi.
    slopes[0, :, 0], slopes[0, :, 1], slopes[0, :, 2] = -v * cos, 1, -sin
    slopes[1, :, 0], slopes[1, :, 2] = -v * sin, cos
    slopes[2, :, 3] = 1
    blocks = normal.m_dot[normal.blocks]
    cofactors: Floats = np.einsum("kja,jab,kjb->kj", slopes, blocks, slopes)
    return cofactors
