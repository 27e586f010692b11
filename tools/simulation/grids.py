"""Scenes for comparator, transfer and combine. One observation, or one set, has an error of 1 um."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from fanfold import calibrate_comparator, combine_sets, transfer_grid
from fanfold.port.grids.pointing import Pointing
from fanfold.port.grids.rigid import best_fit
from fanfold.port.layout import Floats, Grid, turned

from .model import Draw, Fault, Scene, Trial, Variances

SCALES, ALPHA = np.array([1 + 12e-6, 1 - 8e-6]), 5e-5
REPEATS = 2


def square(side: int) -> Floats:
    steps = np.linspace(-1e5, 1e5, side)
    return np.array([(x, y) for y in steps for x in steps])


def labelled(xy: Floats) -> Grid:
    return {point: (x, y) for point, (x, y) in enumerate(xy.tolist())}


def pointings(draw: Draw, plate: Floats, cases: int, fault: Fault, sd: float = 1.0) -> list[Pointing]:
    """In quarter turns. Half of an observation's variance is the comparator's, and half the pointings'."""
    rows: list[Pointing] = []
    for case in range(cases):
        stage = turned(plate, np.radians(11.3 + 90 * case)) + 130e3
        y = stage[:, 1] / np.cos(ALPHA)
        read = np.column_stack([stage[:, 0] - y * np.sin(ALPHA), y]) / SCALES
        read = read[:, None] + sd * (draw(len(plate), 1, 2) * 0.5**0.5 + draw(len(plate), REPEATS, 2))
        if case == 1:
            read[len(plate) // 3, 0, 0] += fault.of("one pointing")
            read[len(plate) // 3, :, 0] += fault.of("one point of a case")
            read[len(plate) // 2 :, :, 0] += fault.of("the plate slips half way")
        rows += [(1, case, point, x, y) for point, own in enumerate(read.tolist()) for x, y in own]
    return rows


def comparator(side: int, draw: Draw, fault: Fault) -> Trial:
    """On an exact grid, as the report's variances assume."""
    grid = square(side)
    rows = pointings(draw, grid, 4, fault)
    grid[len(grid) // 3, 0] += fault.of("one point of the grid")
    found = calibrate_comparator(rows, labelled(grid), grid_sd=0)
    truth, polynomials = np.array([*SCALES, ALPHA]), found.polynomials
    pointing = found.observed.precision.pooled()
    assert polynomials
    # The terms of degree 2 to 4. Those below belong to the scales and the placements as well.
    higher = np.column_stack([polynomials.x, polynomials.y])[:6] ** 2
    stated = polynomials.covariance_unbiased.diagonal()[:6, None]
    variances: Variances = {
        "one pointing": (pointing.sd**2, 1),
        "a mean of pointings": (pointing.sd_mean**2, 1 / REPEATS),
        "a case's scales and alpha": (
            found.cases.covariance.diagonal(axis1=1, axis2=2),
            (found.cases.parameters - truth) ** 2,
        ),
        "a case's `sigma`": (found.cases.sigma**2, 1),
        "the scales": (found.linear.covariance.diagonal()[:2], (found.linear.parameters - truth)[:2] ** 2),
        "alpha": (found.linear.covariance[2, 2], (found.linear.parameters[2] - ALPHA) ** 2),
        "`linear.sigma`": (found.linear.sigma**2, 1),
        "`polynomial.sigma` *": (polynomials.sigma**2, 1),
        "`polynomial.sigma_unbiased`": (polynomials.sigma_unbiased**2, 1),
        "`polynomial.covariance_unbiased`, A and B": (stated[:2], higher[:2]),
        "the same, C and D": (stated[2:4], higher[2:4]),
        "the same, E and F": (stated[4:], higher[4:]),
        "`variances.random` *": (found.variances.random, 0.5),
        "`variances.random_unbiased`": (found.variances.random_unbiased, 0.5),
        "`grid.final.random_variance`": (found.final.grid.random_variance, found.final.grid.corrections**2),
    }
    return Trial(variances, [one.kind for one in found.findings])


def ruled_grid(side: int, draw: Draw, fault: Fault) -> Trial:
    """The grid's own errors have a variance of 1, and an observation's a quarter of that."""
    grid = square(side)
    found = calibrate_comparator(pointings(draw, grid + draw(*grid.shape), 4, fault, 0.5), labelled(grid))
    errors = found.final.grid
    variances: Variances = {
        "`grid.final.variance` *": (errors.variance, 1),
        "`grid.final.variance_unbiased`": (errors.variance_unbiased, 1),
        "`grid.linear.variance_unbiased`": (found.after_linear.grid.variance_unbiased, 1),
    }
    return Trial(variances, [one.kind for one in found.findings])


_MASTER = calibrate_comparator(
    pointings(lambda *shape: np.zeros(shape), square(5), 4, Fault()), labelled(square(5))
)


def transfer(side: int, cases: int, draw: Draw, fault: Fault) -> Trial:
    """On a comparator whose calibration is exact, since the stated errors are of the cases alone."""
    nominal = square(side)
    plate = nominal + draw(*nominal.shape)
    rows = pointings(draw, plate, cases, fault)
    nominal[len(nominal) // 3, 0] += fault.of("one nominal point")
    found = transfer_grid(rows, _MASTER, nominal=labelled(nominal))
    real = best_fit(found.mean.xy, plate, np.zeros(len(plate), np.intp)).moved - plate
    variances: Variances = {
        "`sd_x`, `sd_y`, `accuracy` *": (found.mean.sd[:, :2] ** 2, real**2),
        "`sd_x_unbiased`, `sd_y_unbiased`": (found.mean.sd_unbiased[:, :2] ** 2, real**2),
        "`accuracy_unbiased`": (found.accuracy_unbiased**2, real**2),
    }
    return Trial(variances, [one.kind for one in found.findings])


def combine(side: int, own: Sequence[float], draw: Draw, fault: Fault) -> Trial:
    truth = square(side)
    sets = truth + draw(len(own), *truth.shape) * np.sqrt(own)[:, None, None]
    sets[0, len(truth) // 3, 0] += fault.of("one point of a set")
    sets[0, :, 0] += fault.of("a set is shifted")
    found = combine_sets({name: labelled(xy) for name, xy in enumerate(sets)})
    accuracy = found.accuracy
    plain, weighted = ((mean.xy - truth) ** 2 for mean in (accuracy.mean, accuracy.weighted_mean))
    variances: Variances = {
        "`set_variances`": (accuracy.set_variances, own),
        "`grand_mean.variance`": (accuracy.mean_variance, plain),
        "the grand mean's `sd_x`, `sd_y`": (accuracy.mean.sd[:, :2] ** 2, plain),
        "`variance` *": (accuracy.weighted_mean_variance, weighted),
        "`variance_unbiased`": (accuracy.weighted_mean_variance_unbiased, weighted),
        "`sd_x`, `sd_y` *": (accuracy.weighted_mean.sd[:, :2] ** 2, weighted),
        "`sd_x_unbiased`, `sd_y_unbiased`": (accuracy.weighted_mean.sd_unbiased[:, :2] ** 2, weighted),
    }
    if len(set(own)) > 1 or len(own) > 3:
        variances = {name: variances[name] for name in ("`variance` *", "`variance_unbiased`")}
    return Trial(variances, [one.kind for one in found.findings])


SCENES = [
    Scene(
        "comparator, 5 x 5",
        partial(comparator, 5),
        {
            **dict.fromkeys(("one pointing", "one point of a case", "one point of the grid"), "blunder"),
            "the plate slips half way": "misfit",
        },
    ),
    *(Scene(f"comparator, ruled {side} x {side}", partial(ruled_grid, side)) for side in (3, 4, 5)),
    Scene(
        "transfer, 12 cases of 5 x 5",
        partial(transfer, 5, 12),
        dict.fromkeys(("one point of a case", "one nominal point"), "blunder"),
    ),
    Scene("transfer, 4 cases of 4 x 4", partial(transfer, 4, 4)),
    Scene(
        "combine, 3 like sets of 25",
        partial(combine, 5, (1, 1, 1)),
        {"one point of a set": "blunder", "a set is shifted": "out-of-place"},
    ),
    Scene("combine, variances 1, 2, 4", partial(combine, 5, (1, 2, 4))),
    Scene("combine, 5 like sets of 25", partial(combine, 5, (1,) * 5)),
]
