"""Scenes for a scale, a plate and a tank. One comparison, reading or step has an error of 1."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np

from fanfold import apply_result, calibrate_plate, calibrate_scale, run_cuds
from fanfold.harness.cuds.lines import sections_of
from fanfold.harness.results import without_flags
from fanfold.port.layout import turned
from fanfold.port.scale.series import scheme

from .model import Draw, Fault, Scene, Trial, Variances

SLOPE, STEP, HEEL = 20.0, 5.0, 40.0


def scale(draw: Draw, fault: Fault) -> Trial:
    """Six divisions, two of them cut into five. The true deviations are zero, and the end is measured."""
    simple, cross = (np.array([(i, j, 0.0) for i, j in scheme(*size)]) for size in ((6, False), (5, True)))
    for rows in (simple, cross):
        rows[:, 2] = draw(len(rows))
    simple[7, 2] += fault.of("one comparison")
    found = calibrate_scale(simple, float(draw(1)[0]), end_variance=1.0, cross=[(0, 2, cross)])
    main, interval = found.positions % 1 == 0, found.interval(0.4, 2.6)
    variances: Variances = {
        "a main graduation": (found.sd[main] ** 2, found.deviations[main] ** 2),
        "a subdivision": (found.sd[~main] ** 2, found.deviations[~main] ** 2),
        "an interval": (interval.sd**2, interval.deviation**2),
        "a comparison": ([fit.variance for fit in found.fits], 1),
    }
    return Trial(variances, [one.kind for one in found.findings])


def plate(draw: Draw, fault: Fault) -> Trial:
    truth = 3e4 * np.array([(x, y) for y in range(3) for x in range(4)], dtype=float)
    angles, alpha = np.radians([5.0, 95.0, 185.0, 230.0]), 5e-5
    on_machine = np.array([turned(truth, angle) + 1e4 for angle in angles])
    b, c = on_machine.transpose(2, 0, 1)
    x, y = np.array([b + c * np.tan(alpha), c / np.cos(alpha)]) + draw(2, *b.shape)
    x[1, 5] += fault.of("one reading")
    position, point = np.indices(b.shape).reshape(2, -1).tolist()
    found = calibrate_plate(position, point, x.ravel(), y.ravel(), origin=0, axis=3)
    value, sd = found.estimate, found.sd
    variances: Variances = {
        "a point": (np.array([sd.x, sd.y]) ** 2, (np.array([value.x, value.y]) - truth.T) ** 2),
        "alpha": (sd.alpha**2, (value.alpha - alpha) ** 2),
        "a position's origin": (
            np.array([sd.origin_x, sd.origin_y]) ** 2,
            (np.array([value.origin_x, value.origin_y]) - 1e4) ** 2,
        ),
        "a position's angle": (sd.psi**2, (value.psi - angles) ** 2),
        "`sigma`": (found.sigma**2, 1),
    }
    return Trial(variances, [one.kind for one in found.findings])


def tank(runs: int, rows: int, draw: Draw, fault: Fault, maverick: float = 3.5) -> Trial:
    """With --corrected. `apply` is compared with one more filling, which has errors of its own."""
    x = STEP * np.arange(1, rows + 1)
    errors = draw(runs + 1, rows)
    y = HEEL + SLOPE * x + errors.cumsum(axis=1)
    y[0, rows // 2 :] += fault.of("one step's amount")
    y[0, rows // 2] += fault.of("one row's total")
    y[0] += fault.of("a run is offset")
    y += fault.of("a curve, at its middle") * np.linspace(-1, 1, rows) ** 2
    with tempfile.TemporaryDirectory() as folder:
        lines = (f"{run},{x[at]},{y[run, at]:.3f}\n" for run in range(runs) for at in range(rows))
        (file := Path(folder) / "tank.csv").write_text("run,level,volume\n" + "".join(lines))
        result = run_cuds(file, corrected=True, maverick=maverick)
    warnings = [warning["kind"] for warning in without_flags(result["warnings"])]
    line = sections_of(result)[0].line
    if fault.name or not line:
        return Trial({}, warnings)
    variances: Variances = {
        # Deleting an end point for its error picks the data. It shows where the line is carried to zero.
        ("`alpha_variance` **" if maverick < 99 else "`alpha_variance`"): (
            line["alpha_variance"],
            (line["alpha"] - HEEL) ** 2,
        ),
        "`beta_variance`": (line["beta_variance"], (line["beta"] - SLOPE) ** 2),
        "`residual_variance`": (line["residual_variance"], 1 / STEP),
    }
    inside = np.flatnonzero((line["first_x"] <= x) & (x <= line["last_x"]))
    applied = apply_result(result, x[inside])["rows"]
    volume, systematic, random = np.array(
        [(row["volume"], row["systematic_variance"], row["random_variance"]) for row in applied], dtype=float
    ).T
    return Trial(
        {
            **variances,
            "`apply`: `systematic_variance`": (systematic, (volume - HEEL - SLOPE * x[inside]) ** 2),
            "`apply`: the whole variance": (systematic + random, (volume - y[-1, inside]) ** 2),
        },
        warnings,
    )


SCENES = [
    Scene("scale, 6 divisions", scale, {"one comparison": "blunder"}),
    Scene("plate, 4 positions of 12", plate, {"one reading": "blunder"}),
    Scene("cuds, 1 run of 30", partial(tank, 1, 30)),
    Scene("cuds, 1 run of 8, `--maverick 99`", partial(tank, 1, 8, maverick=99)),
    Scene(
        "cuds, 3 runs of 20",
        partial(tank, 3, 20),
        {
            **dict.fromkeys(("one step's amount", "one row's total"), "blunder"),
            "a run is offset": "runs-offset",
            "a curve, at its middle": "not-straight",
        },
    ),
]
