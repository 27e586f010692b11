"""Comparator, transfer and combine as `check` sees them: stages, what each result is, and options."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import product

import numpy as np

from ....port.grids.correction import METRE, POWERS, Correction, correct, terms
from ....port.layout import Floats, Grid
from ...protocols.method import (
    ANGLE,
    COEFFICIENT,
    COVARIANCE,
    EXACT,
    FACTOR,
    GIVEN_LENGTH,
    GIVEN_VARIANCE,
    LABEL,
    LENGTH,
    LENGTHS_COVARIANCE,
    RATIO,
    VARIANCE,
    Filing,
    Key,
    Method,
    Place,
    Rows,
    Whole,
    keys,
    rows_of,
)
from ...reading.tables import as_label
from ...results import Json
from ..table import BUILT_IN_GRIDS, GridInputs
from . import generate

COMPARATOR_STAGES = {
    "pointing": "means and precision, equations 1 to 32",
    "free fit": "the hand of each case, and a shift and a turn alone",
    "linear fit": "each case alone, equations 40 to 55",
    "case polynomials": "equations 59 and 60",
    "weighted mean": "equations 56 to 58",
    "final linear": "the residuals after equation 34",
    "common polynomials": "equations 59, 61 and 62",
    "final residuals": "after equation 63",
    "grid corrections": "equations 64 and 65",
    "summary": "the analysis of variance, equations 66 to 68",
}
TRANSFER_STAGES = {f"master's {stage}": f"NOS 57: {text}" for stage, text in COMPARATOR_STAGES.items()} | {
    "pointing": "step 3",
    "provisional mean": "steps 4 to 6",
    "scaling": "steps 7 and 8",
    "final mean": "step 9",
    "precision": "step 10",
}
COMBINE_STAGES = {
    "grand mean": "steps 1 and 2",
    "differences": "step 3",
    "set variances": "steps 4 and 5",
    "weighted mean": "step 6",
    "accuracy": "step 7",
}

SPREADS = "sd_x sd_y sd_point sd_unit_x sd_unit_y sd_unit_point"
UNBIASED = "variance_unbiased variance_x_unbiased variance_y_unbiased"  # Ours, and not the reports'.
GRID_VARIANCES = "variance variance_x variance_y random_variance random_variance_x random_variance_y"


def _pointing(*places: str) -> dict[str, Key]:
    kinds = {
        "count df": EXACT,
        "sd_x sd_y sd_point sd_mean_x sd_mean_y sd_mean_point": LENGTH,
        "covariance": LENGTHS_COVARIANCE,
        "correlation": RATIO,
    }
    labels = "operators[].operator operators[].points[].point cases[].operator cases[].case points[].point"
    found = keys("pointing", "", {f"{labels} cases[].points[].point": LABEL, "points[].cases": EXACT})
    for place in ("", "operators[].", "operators[].points[].", "cases[].", *places):
        found |= keys("pointing", f"{place}pointing.", kinds)
    return found


COMPARATOR_KEYS = (
    _pointing("points[].")
    | keys("pointing", "cases[].points[].", {"x y": LENGTH, "count": EXACT, "covariance": LENGTHS_COVARIANCE})
    | keys("pointing", "", {"calibration.range.x calibration.range.y": LENGTH})
    | keys("free fit", "", {"points[].x points[].y grid.sd": GIVEN_LENGTH})
    | keys("free fit", "cases[].", {"left_handed": EXACT, "points[].residuals.before": LENGTH})
    | keys("linear fit", "cases[].", {"scale_x scale_y": FACTOR, "rotation alpha": ANGLE, "df": EXACT})
    | keys("linear fit", "cases[].", {"covariance": COVARIANCE, "sigma points[].residuals.case": LENGTH})
    | keys("case polynomials", "cases[].polynomial.", {"x y": COEFFICIENT, "sigma": LENGTH, "df": EXACT})
    | keys("weighted mean", "calibration.", {"scale_x scale_y": FACTOR, "alpha": ANGLE})
    | keys("weighted mean", "linear.", {"sigma": LENGTH, "df": EXACT, "covariance": COVARIANCE})
    | keys("final linear", "", {"cases[].points[].residuals.linear": LENGTH})
    | keys("common polynomials", "calibration.", {"polynomial_x polynomial_y": COEFFICIENT})
    | keys("common polynomials", "polynomial.", {"sigma": LENGTH, "df": EXACT, "covariance": COVARIANCE})
    | keys("final residuals", "", {"cases[].points[].residuals.final": LENGTH})
    | keys("grid corrections", "points[].", {"correction_x correction_y": LENGTH, "balanced": EXACT})
    | keys("grid corrections", "grid.linear.", {GRID_VARIANCES: VARIANCE})
    | keys("grid corrections", "grid.final.", {GRID_VARIANCES: VARIANCE})
    | keys("grid corrections", "grid.linear.", {UNBIASED: VARIANCE}, optional=True)
    | keys("grid corrections", "grid.final.", {UNBIASED: VARIANCE}, optional=True)
    | keys(
        "summary", "variances.", {"total linear nonlinear pointing random": VARIANCE, "grid": GIVEN_VARIANCE}
    )
)
TRANSFER_KEYS = (
    {f"master.{name}": key._replace(stage=f"master's {key.stage}") for name, key in COMPARATOR_KEYS.items()}
    | _pointing()
    | keys("provisional mean", "", {"frame corrections": LABEL})
    | keys("provisional mean", "cases[].", {"left_handed": EXACT, "pointing_weight": RATIO})
    | keys("provisional mean", "points[].", {"nominal": GIVEN_LENGTH, "provisional": LENGTH})
    | keys("scaling", "cases[].", {"scale": FACTOR, "sigma sigma_unscaled": LENGTH})
    | keys("scaling", "precision.", {"unscaled.sigma unscaled.sd_sigma scaled.sigma scaled.sd_sigma": LENGTH})
    | keys("final mean", "", {"cases[].weight": RATIO, "points[].x points[].y": LENGTH})
    | keys("final mean", "cases[].", {"points[].residual": LENGTH})
    | keys("precision", "points[].", {SPREADS: LENGTH})
    | keys("precision", "pooled.", {SPREADS: LENGTH})
    | keys("precision", "", {"accuracy": LENGTH})
)
COMBINE_KEYS = (
    keys("grand mean", "sets[].", {"set points[].point": LABEL, "points[].x points[].y": GIVEN_LENGTH})
    | keys("grand mean", "grand_mean.points[].", {"point": LABEL, f"x y {SPREADS}": LENGTH})
    | keys("grand mean", "grand_mean.pooled.", {SPREADS: LENGTH})
    | keys("differences", "sets[].", {"difference_variance": VARIANCE})
    | keys("set variances", "", {"set_variances.* sets[].variance grand_mean.variance": VARIANCE})
    | keys("set variances", "", {"sets[].master_variance": GIVEN_VARIANCE})
    | keys("weighted mean", "", {"weighting": EXACT, "sets[].weight": RATIO})
    | keys("weighted mean", "points[].", {"point": LABEL, f"x y {SPREADS}": LENGTH})
    | keys("weighted mean", "pooled.", {SPREADS: LENGTH})
    | keys("accuracy", "", {"variance": VARIANCE})
    | keys("accuracy", "", {"variance_unbiased": VARIANCE}, optional=True)
)


def _wholes(result: Json, under: str = "") -> Iterator[Whole]:
    """Coefficients in metres nearly cancel, so each is loose where their sum is not.

    Five places along each axis fix a quartic, and the sums are taken at those 25 places of the range.
    """
    found, start = (result[under], (under,)) if under else (result, ())
    said, owner = (f"{under}, ", f"{under}'s ") if under else ("", "")
    calibration, key = found["calibration"], f"{under}." * bool(under)
    scale_x, scale_y, alpha = (calibration[name] for name in ("scale_x", "scale_y", "alpha"))
    ranges = (calibration["range"][axis] for axis in "xy")
    raw = np.array(list(product(*(np.linspace(low, high, 5) for low, high in ranges))))
    powers = terms(correct(raw, Correction(scale_x, scale_y, alpha)) / METRE) * METRE

    def weighted(place: Place, weights: Floats) -> list[tuple[Place, float]]:
        return [((*start, *place, *index), float(weights[index])) for index in np.ndindex(weights.shape)]

    for (x, y), row in zip(raw.tolist(), powers, strict=True):
        at, sin, cos = f"at ({x:.0f}, {y:.0f}) um", math.sin(alpha), math.cos(alpha)
        slopes = {  # Of equation 34.
            "x": {"scale_x": x, "scale_y": y * sin, "alpha": scale_y * y * cos},
            "y": {"scale_y": y * cos, "alpha": -scale_y * y * sin},
        }
        for axis in "xy":
            parts: list[tuple[Place, float]] = [
                ((*start, "calibration", n), w) for n, w in slopes[axis].items()
            ]
            stage = "weighted mean"
            if found["polynomial"]:
                parts += weighted(("calibration", f"polynomial_{axis}"), row)
                stage = "common polynomials"
            yield Whole(
                f"{said}calibration, the corrected {axis} {at}",
                f"{key}calibration",
                owner + stage,
                LENGTH,
                parts,
            )
        if found["polynomial"]:
            parts = weighted(("polynomial", "covariance"), np.outer(row, row))
            name = f"{said}polynomial, covariance, the variance of the correction {at}"
            yield Whole(name, f"{key}polynomial", f"{owner}common polynomials", VARIANCE, parts)
        for (index, case), axis in product(enumerate(found["cases"]), "xy"):
            if case["polynomial"]:
                name = f"{said}case {index + 1}, polynomial, {axis} {at}"
                parts = weighted(("cases", index, "polynomial", axis), row)
                yield Whole(name, f"{key}cases[].polynomial", f"{owner}case polynomials", LENGTH, parts)


def _has_polynomials(result: Json) -> bool:
    """Wherever there are points enough. Whether a poor layout bears them is our own judgment."""
    fits = [(case["polynomial"], len(case["points"])) for case in result["cases"]]
    fits.append((result["polynomial"], sum(count for _, count in fits)))
    return all(fit or count <= len(POWERS) for fit, count in fits)


def _points(grid: Grid) -> Rows:
    return rows_of(generate.POINTS, ((point, *xy) for point, xy in grid.items()))


def _read_grid(inputs: GridInputs, options: Json) -> Json:
    _, grid, sd = inputs.master_grid(name := options["grid"], options["grid_sd"])
    return {"grid_name": name if name in BUILT_IN_GRIDS else None, "grid": _points(grid), "grid_sd": sd}


def _read_comparator(options: Json, result: Json) -> Json:
    inputs = GridInputs(options["unit"])
    rows = rows_of(generate.POINTINGS, inputs.pointings(options["file"])[1])
    return {"unit": "um", "rows": rows} | _read_grid(inputs, options)


def _read_transfer(options: Json, result: Json) -> Json:
    inputs = GridInputs(options["unit"])
    rows, master = (
        rows_of(generate.POINTINGS, inputs.pointings(options[name])[1]) for name in ("file", "master")
    )
    return {
        "unit": "um",
        "rows": rows,
        "master": master,
        **_read_grid(inputs, options),
        "nominal": _points(inputs.points(options["nominal"])[1]) if options["nominal"] else None,
        "linear": options["linear"],
        "unweighted": options["unweighted"],
    }


def _read_sets(options: Json, result: Json) -> Json:
    sets = result["sets"]
    rows = ((one["set"], at["point"], at["x"], at["y"]) for one in sets for at in one["points"])
    return {
        "unit": "um",
        "rows": rows_of(generate.SETS, rows),
        "master_variances": {
            str(one["set"]): one["master_variance"] for one in sets if one["master_variance"]
        },
        "weights": {str(as_label(name, [sets[0]["set"]])): weight for name, weight in options["weights"]},
    }


def _grid_options(given: Json, file: Filing) -> list[str]:
    name, sd = given["grid_name"], given["grid_sd"]
    its_own = generate.built_in(name)["grid_sd"] if name else None
    return [
        "--grid",
        name or file("grid", given["grid"]),
        *(["--grid-sd", repr(sd)] if sd != its_own else []),
    ]


def _transfer_options(given: Json, file: Filing) -> list[str]:
    words = ["--master", file("master", given["master"]), *_grid_options(given, file)]
    words += ["--nominal", file("nominal", given["nominal"])] if given["nominal"] else []
    return words + [f"--{flag}" for flag in ("linear", "unweighted") if given[flag]]


def _set_options(given: Json, file: Filing) -> list[str]:
    flags = {"--master-variance": given["master_variances"], "--weight": given["weights"]}
    return [
        word
        for flag, by_set in flags.items()
        for item in by_set.items()
        for word in (flag, "{}={!r}".format(*item))
    ]


METHODS = {
    "comparator": Method(
        COMPARATOR_STAGES,
        COMPARATOR_KEYS,
        headlines={
            "calibration": "a corrected coordinate",
            "calibration.alpha": "alpha",
            "points[].correction_x": "a grid correction",
            "linear.sigma": "sigma",
        },
        readings=["x", "y"],
        groups=["operator", "case", "point"],
        examples={"nos57/figure6": generate.figure6},
        draw=generate.random_comparator,
        read=_read_comparator,
        options=_grid_options,
        defaults={},
        fixed=generate.built_in("1320"),
        usual=_has_polynomials,
        wholes=_wholes,
        ignored={"unit", "name"},
    ),
    "transfer": Method(
        TRANSFER_STAGES,
        TRANSFER_KEYS,
        headlines={
            "points[].x": "a coordinate",
            "points[].sd_x": "its standard deviation",
            "master.calibration": "a corrected reading",
        },
        readings=["x", "y"],
        groups=["operator", "case", "point"],
        examples={},
        draw=generate.random_transfer,
        read=_read_transfer,
        options=_transfer_options,
        defaults={"linear": False, "unweighted": False},
        fixed=None,
        usual=lambda result: _has_polynomials(result["master"]),
        wholes=partial(_wholes, under="master"),
        ignored={"unit", "name"},
    ),
    "combine": Method(
        COMBINE_STAGES,
        COMBINE_KEYS,
        headlines={"points[].x": "a coordinate", "variance": "the variance of the mean"},
        readings=["x", "y"],
        groups=["set", "point"],
        examples={"nos53/table5": generate.table3},
        draw=generate.random_sets,
        read=_read_sets,
        options=_set_options,
        defaults={"master_variances": {}, "weights": {}},
        fixed={},
        ignored={"unit"},
    ),
}
