"""`run comparator`, `run transfer` and `run combine` in the terminal."""

import math
from collections.abc import Iterable, Sequence
from typing import cast

from rich.console import Group, RenderableType

from ...port.layout import some
from ..results import Row
from ..writing.columns import SECONDS, Columns, Warnings, column, fixed, heading, root, texts, words
from .schema import (
    Calibrated,
    Case,
    CombineResult,
    ComparatorResult,
    CorrectedGridPoint,
    Fit,
    Matrix,
    Mean,
    Placement,
    Pointed,
    Result,
    TransferResult,
)

_TERMS = ("A x^4", "B y^4", "C x^3", "D y^3", "E x^2", "F y^2", "G x", "H y", "J")
_SOURCES = {
    "total": "all errors, before calibration",
    "linear": "systematic, linear",
    "nonlinear": "systematic, nonlinear",
    "grid": "master grid, a priori",
    "pointing": "mean pointing",
    "random_unbiased": "random: the comparator's limit",
}
_FRAMES = {
    "nominal": "The result is oriented on the nominal coordinates.",
    "master": "The result is oriented on the master grid, which has the same layout.",
    "own": "The origin is the centroid, and x runs along the first row of points.",
}
_WEIGHTS = {
    "estimated": "The weights are the reciprocals of the estimated variances.",
    "prior": "The weights are the given ones.",
    "equal": "The weights are equal.",
}


def view(result: Result) -> RenderableType:
    if result["kind"] == "comparator":
        shown = comparator_view(result)
    else:
        shown = transfer_view(result) if result["kind"] == "transfer" else combine_view(result)
    return Group(shown, Warnings(result["warnings"]))


def case_names(cases: Iterable[Placement]) -> list[str]:
    return [f"{case['operator']}/{case['case']}" for case in cases]


def handedness(cases: Sequence[Placement]) -> str:
    left = [case for case in cases if case["left_handed"]]
    if not left:
        return "The data are right-handed."
    which = "The data are" if len(left) == len(cases) else f"Cases {some(case_names(left))} are"
    return f"{which} left-handed: X and Y were interchanged for the fit."


def pointing_table(result: ComparatorResult | TransferResult) -> Columns:
    """A row for each case, then the totals of each operator and of all."""
    operators = result["operators"] if len(result["operators"]) > 1 else []
    parts: list[Pointed] = [*result["cases"], *operators, result]
    rows = [part["pointing"] for part in parts]
    return Columns(
        "Pointing precision",
        {
            "operator/case": [
                *case_names(result["cases"]),
                *(f"{o['operator']}/all" for o in operators),
                "all",
            ],
            "pointings": texts(rows, "count"),
            "sd x": column(rows, "sd_x"),
            "sd y": column(rows, "sd_y"),
            "sd point": column(rows, "sd_point"),
            "correlation": column(rows, "correlation", 2),
            "sd of a mean": column(rows, "sd_mean_point"),
        },
    )


def mean_table(title: str, mean: Mean) -> Columns:
    """The coordinates of a mean, the unbiased standard deviations of the mean, and those of unit weight."""
    points = mean["points"]
    rows = [*points, mean["pooled"]]
    keys = [form.format(axis) for form in ("sd_{}_unbiased", "sd_unit_{}") for axis in ("x", "y", "point")]
    names = ("sd x", "sd y", "sd pt", "unit x", "unit y", "unit pt")
    return Columns(
        title,
        {
            "point": [*texts(points, "point"), "pooled"],
            **{axis: [*column(points, axis, 2), ""] for axis in ("x", "y")},
            **{name: column(rows, key) for name, key in zip(names, keys, strict=True)},
        },
    )


def largest(points: Sequence[Row], residuals: Iterable[list[float]]) -> str:
    """The longest of a case's residuals, and where it is."""
    length, at = max((math.hypot(*residual), at) for at, residual in enumerate(residuals))
    return f"{length:.2f} at {points[at]['point']}"


def comparator_view(result: ComparatorResult) -> RenderableType:
    cases = result["cases"]
    parts: list[RenderableType] = [
        heading("Comparator calibration", result),
        words(
            f"Grid {result['grid']['name']}. Points: {len(result['points'])}. Cases: {len(cases)}. "
            "Lengths are micrometres.",
            handedness(cases),
        ),
        pointing_table(result),
        _cases(cases),
        _grid(result["points"]),
        linear_table(result),
    ]
    if fit := result["polynomial"]:
        parts.append(_polynomials(result["calibration"], fit["covariance_unbiased"] or fit["covariance"]))
    return Group(*parts, _fits(result), _variances(result))


def linear_table(result: Calibrated) -> Columns:
    calibration, covariance = result["calibration"], result["linear"]["covariance"]
    values = (calibration["scale_x"] - 1) * 1e6, (calibration["scale_y"] - 1) * 1e6, calibration["alpha"]
    x, y, alpha = (math.sqrt(covariance[k][k]) for k in range(3))
    return parameter_table(value=values, sd=(x * 1e6, y * 1e6, alpha))


def parameter_table(**columns: Sequence[float | None]) -> Columns:
    """Each column has the two scales in um/m, and alpha in radians."""
    names = ["scale x - 1, um/m", "scale y - 1, um/m", "alpha, seconds of arc"]
    cells = {key: [fixed(x), fixed(y), fixed(a and a * SECONDS)] for key, (x, y, a) in columns.items()}
    return Columns("Linear parameters of the comparator", {"parameter": names, **cells})


def _cases(cases: list[Case]) -> Columns:
    return Columns(
        "Each case alone (scales - 1 in um/m), and its largest final residual",
        {
            "operator/case": case_names(cases),
            "points": [str(len(case["points"])) for case in cases],
            "degrees": [fixed(math.degrees(case["rotation"]), 1) for case in cases],
            "scale x": [fixed((case["scale_x"] - 1) * 1e6, 2) for case in cases],
            "scale y": [fixed((case["scale_y"] - 1) * 1e6, 2) for case in cases],
            'alpha "': [fixed(case["alpha"] * SECONDS, 2) for case in cases],
            "sigma": column(cases, "sigma"),
            "residual": [
                largest(case["points"], (point["residuals"]["final"] for point in case["points"]))
                for case in cases
            ],
        },
    )


def _grid(points: list[CorrectedGridPoint]) -> Columns:
    return Columns(
        "The grid, and the corrections to add to it",
        {
            "point": texts(points, "point"),
            "x": column(points, "x", 2),
            "y": column(points, "y", 2),
            "cases": texts(points, "cases"),
            "add to x": column(points, "correction_x"),
            "add to y": column(points, "correction_y"),
            "valid": ["yes" if point["balanced"] else "no" for point in points],
            "pointing sd": column((point["pointing"] for point in points), "sd_point"),
        },
    )


def _polynomials(calibration: Row, covariance: Matrix) -> Columns:
    return Columns(
        "Polynomials, in metres",
        {
            "term": _TERMS,
            **{f"for {axis}": [f"{c:.8e}" for c in calibration[f"polynomial_{axis}"]] for axis in "xy"},
            "sd": [f"{math.sqrt(covariance[k][k]):.2e}" for k in range(len(_TERMS))],
        },
    )


def _fits(result: Calibrated) -> Columns:
    stages: dict[str, Fit | None] = {
        "linear parameters": result["linear"],
        "polynomials": result["polynomial"],
    }
    fits = {name: fit for name, fit in stages.items() if fit}
    rows = fits.values()
    unbiased = [fixed(cast(Row, fit).get("sigma_unbiased", fit["sigma"])) for fit in rows]
    return Columns(
        "Standard error of one observation",
        {"after": list(fits), "sigma": column(rows, "sigma"), "df": texts(rows, "df"), "unbiased": unbiased},
    )


def _variances(result: Calibrated) -> Columns:
    estimated = result["grid"]["final"]["variance_unbiased"]
    variances = [*(result["variances"][key] for key in _SOURCES), estimated]
    return Columns(
        "Analysis of variance",
        {
            "source": [*_SOURCES.values(), "(master grid, as estimated here)"],
            "variance": [fixed(variance, 4) for variance in variances],
            "sd": [root(variance) for variance in variances],
        },
    )


def transfer_view(result: TransferResult) -> RenderableType:
    cases, master = result["cases"], result["master"]
    corrections = "linear" if result["corrections"] == "linear" else "linear and polynomial"
    return Group(
        heading("Coordinate transfer", result),
        words(
            f"Points: {len(result['points'])}. Cases: {len(cases)}. Lengths are micrometres.",
            f"Master grid {master['grid']['name']} gave the comparator's {corrections} corrections.",
            handedness(cases),
            _FRAMES[result["frame"]],
        ),
        linear_table(master),
        pointing_table(result),
        Columns(
            "Scale smoothing: each case against the provisional mean",
            {
                "operator/case": case_names(cases),
                "sd unscaled": column(cases, "sigma_unscaled"),
                "sd scaled": column(cases, "sigma"),
                "scale": column(cases, "scale", 9),
                "weight": column(cases, "weight", 2),
                "residual": [largest(c["points"], (p["residual"] for p in c["points"])) for c in cases],
            },
        ),
        mean_table("Calibrated coordinates: sd of the mean, and of one case of unit weight", result),
        _summary(result),
    )


def _summary(result: TransferResult) -> Columns:
    unscaled, scaled = result["precision"]["unscaled"], result["precision"]["scaled"]
    rows = {
        "one case, before scaling": f"{unscaled['sigma']:.3f} +/- {unscaled['sd_sigma']:.3f}",
        "one case, after scaling": f"{scaled['sigma']:.3f} +/- {scaled['sd_sigma']:.3f}",
        "the mean of the cases": fixed(result["pooled"]["sd_point_unbiased"]),
    }
    if result["master"]["grid"]["sd"] is not None:
        rows["the mean, with the master's error"] = fixed(result["accuracy_unbiased"])
    rows["(the mean, as equation 16 has it)"] = fixed(result["pooled"]["sd_point"])
    return Columns("Standard error of a coordinate", {"of": list(rows), "sd": list(rows.values())})


def combine_view(result: CombineResult) -> RenderableType:
    sets = result["sets"]
    means = {"grand mean": result["grand_mean"]["variance"]}
    if result["weighting"] != "equal":
        means["grand weighted mean"] = result["variance_unbiased"]
    title = f"{list(means)[-1].capitalize()}: sd of the mean, and of one set of unit weight"
    if result["weighting"] != "equal":
        means["(as equation 18b has it: NOS53-E2)"] = result["variance"]
    return Group(
        heading("Independent sets", result),
        words(
            f"Sets: {len(sets)}. Points: {len(result['points'])}. Lengths are micrometres.",
            _WEIGHTS[result["weighting"]],
        ),
        mean_table(title, result),
        Columns(
            "Variances of the sets",
            {
                "set": texts(sets, "set"),
                "of differences": column(sets, "difference_variance", 5),
                "of master": column(sets, "master_variance", 5),
                "of set": column(sets, "variance", 5),
                "standard error": [root(one["variance"]) for one in sets],
                "weight": column(sets, "weight"),
            },
        ),
        Columns(
            "Accuracy of the means",
            {
                "mean": list(means),
                "variance": [fixed(variance, 5) for variance in means.values()],
                "standard error": [root(variance) for variance in means.values()],
            },
        ),
    )
