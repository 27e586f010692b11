"""`run comparator`, `run transfer` and `run combine` in the terminal."""

import math
from collections.abc import Iterable, Sequence
from typing import cast

from rich.console import Group, RenderableType

from ...port.wording import short_list
from ..results import Row
from ..writing.columns import (
    ARC_SECONDS_PER_RADIAN,
    Columns,
    Warnings,
    format_deviation,
    format_fixed,
    number_column,
    plain_text,
    text_column,
    view_heading,
)
from .schema import (
    Calibrated,
    CombineResult,
    ComparatorCase,
    ComparatorResult,
    CorrectedGridPoint,
    Fit,
    Matrix,
    Mean,
    Placement,
    Pointed,
    Result,
    TransferCase,
    TransferResult,
)

_UM_PER_METRE = 1e6
_NO_VARIANCE = 1e-12  # Square micrometres: what is left of a variance of zero after rounding.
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
    """Return the tables of a result of any of the three commands, and then its warnings."""
    if result["kind"] == "comparator":
        tables = comparator_view(result)
    elif result["kind"] == "transfer":
        tables = transfer_view(result)
    else:
        tables = combine_view(result)
    return Group(tables, Warnings(result["warnings"]))


def case_names(cases: Iterable[Placement]) -> list[str]:
    """Return each case's name as "operator/case"."""
    return [f"{case['operator']}/{case['case']}" for case in cases]


def handedness(cases: Sequence[ComparatorCase | TransferCase]) -> str:
    """Return a sentence that says which of the cases are left-handed."""
    left_handed = [case for case in cases if case["left_handed"]]
    if not left_handed:
        return "The data are right-handed."
    subject = (
        "The data are"
        if len(left_handed) == len(cases)
        else f"Cases {short_list(case_names(left_handed))} are"
    )
    return f"{subject} left-handed: X and Y were interchanged for the fit."


def pointing_table(result: ComparatorResult | TransferResult) -> Columns:
    """Return the precision of pointing: a row for each case, then the totals of each operator and of all."""
    operators = result["operators"] if len(result["operators"]) > 1 else []
    parts: list[Pointed] = [*result["cases"], *operators, result]
    rows = [part["pointing"] for part in parts]
    return Columns(
        "Pointing precision",
        {
            "operator/case": [
                *case_names(result["cases"]),
                *(f"{operator['operator']}/all" for operator in operators),
                "all",
            ],
            "pointings": text_column(rows, "count"),
            "sd x": number_column(rows, "sd_x"),
            "sd y": number_column(rows, "sd_y"),
            "sd point": number_column(rows, "sd_point"),
            "correlation": number_column(rows, "correlation", 2),
            "sd of a mean": number_column(rows, "sd_mean_point"),
        },
    )


def mean_table(title: str, mean: Mean) -> Columns:
    """Return a mean's coordinates, its unbiased standard deviations, and those of unit weight."""
    points = mean["points"]
    rows = [*points, mean["pooled"]]
    return Columns(
        title,
        {
            "point": [*text_column(points, "point"), "pooled"],
            "x": [*number_column(points, "x", 2), ""],
            "y": [*number_column(points, "y", 2), ""],
            "sd x": number_column(rows, "sd_x_unbiased"),
            "sd y": number_column(rows, "sd_y_unbiased"),
            "sd pt": number_column(rows, "sd_point_unbiased"),
            "unit x": number_column(rows, "sd_unit_x"),
            "unit y": number_column(rows, "sd_unit_y"),
            "unit pt": number_column(rows, "sd_unit_point"),
        },
    )


def largest_residual(points: Sequence[Row], residuals: Iterable[list[float]]) -> str:
    """Return the length of a case's longest residual and the point that has it, as a cell."""
    length, index = max((math.hypot(*residual), index) for index, residual in enumerate(residuals))
    return f"{length:.2f} at {points[index]['point']}"


def comparator_view(result: ComparatorResult) -> RenderableType:
    """Return the tables of `run comparator`."""
    cases = result["cases"]
    parts: list[RenderableType] = [
        view_heading("Comparator calibration", result),
        plain_text(
            f"Grid {result['grid']['name']}. Points: {len(result['points'])}. Cases: {len(cases)}. "
            "Lengths are micrometres.",
            handedness(cases),
        ),
        pointing_table(result),
        _case_table(cases),
        _grid_table(result["points"]),
        linear_table(result),
    ]
    if fit := result["polynomial"]:
        parts.append(
            _polynomial_table(result["calibration"], fit["covariance_unbiased"] or fit["covariance"])
        )
    return Group(*parts, _fit_table(result), _variance_table(result))


def linear_table(result: Calibrated) -> Columns:
    """Return the comparator's two scales and its angle, with their standard deviations."""
    calibration = result["calibration"]
    covariance = result["linear"]["covariance"]
    values = (
        (calibration["scale_x"] - 1) * _UM_PER_METRE,
        (calibration["scale_y"] - 1) * _UM_PER_METRE,
        calibration["alpha"],
    )
    sd_x, sd_y, sd_alpha = (math.sqrt(covariance[k][k]) for k in range(3))
    return parameter_table(value=values, sd=(sd_x * _UM_PER_METRE, sd_y * _UM_PER_METRE, sd_alpha))


def parameter_table(**columns: Sequence[float | None]) -> Columns:
    """Return a table of the linear parameters. Each column has two scales in um/m, and alpha in radians."""
    names = ["scale x - 1, um/m", "scale y - 1, um/m", "alpha, seconds of arc"]
    cells = {}
    for heading, (scale_x, scale_y, alpha) in columns.items():
        seconds = None if alpha is None else alpha * ARC_SECONDS_PER_RADIAN
        cells[heading] = [format_fixed(scale_x), format_fixed(scale_y), format_fixed(seconds)]
    return Columns("Linear parameters of the comparator", {"parameter": names, **cells})


def _case_table(cases: list[ComparatorCase]) -> Columns:
    """Return the linear fit of each case alone."""
    return Columns(
        "Each case alone (scales - 1 in um/m), and its largest final residual",
        {
            "operator/case": case_names(cases),
            "points": [str(len(case["points"])) for case in cases],
            "degrees": [format_fixed(math.degrees(case["rotation"]), 1) for case in cases],
            "scale x": [format_fixed((case["scale_x"] - 1) * _UM_PER_METRE, 2) for case in cases],
            "scale y": [format_fixed((case["scale_y"] - 1) * _UM_PER_METRE, 2) for case in cases],
            'alpha "': [format_fixed(case["alpha"] * ARC_SECONDS_PER_RADIAN, 2) for case in cases],
            "sigma": number_column(cases, "sigma"),
            "residual": [
                largest_residual(case["points"], (point["residuals"]["final"] for point in case["points"]))
                for case in cases
            ],
        },
    )


def _grid_table(points: list[CorrectedGridPoint]) -> Columns:
    """Return each point of the grid, with the correction that the cases find for it."""
    return Columns(
        "The grid, and the corrections to add to it",
        {
            "point": text_column(points, "point"),
            "x": number_column(points, "x", 2),
            "y": number_column(points, "y", 2),
            "cases": text_column(points, "cases"),
            "add to x": number_column(points, "correction_x"),
            "add to y": number_column(points, "correction_y"),
            "valid": ["yes" if point["balanced"] else "no" for point in points],
            "pointing sd": number_column((point["pointing"] for point in points), "sd_point"),
        },
    )


def _polynomial_table(calibration: Row, covariance: Matrix) -> Columns:
    """Return the coefficients of both polynomials, and their standard deviations."""
    return Columns(
        "Polynomials, in metres",
        {
            "term": _TERMS,
            "for x": [f"{coefficient:.8e}" for coefficient in calibration["polynomial_x"]],
            "for y": [f"{coefficient:.8e}" for coefficient in calibration["polynomial_y"]],
            "sd": [f"{math.sqrt(covariance[k][k]):.2e}" for k in range(len(_TERMS))],
        },
    )


def _fit_table(result: Calibrated) -> Columns:
    """Return the standard error that remains after each stage of the calibration."""
    stages: dict[str, Fit | None] = {
        "linear parameters": result["linear"],
        "polynomials": result["polynomial"],
    }
    fits = {name: fit for name, fit in stages.items() if fit}
    rows = fits.values()
    unbiased = [format_fixed(cast(Row, fit).get("sigma_unbiased", fit["sigma"])) for fit in rows]
    return Columns(
        "Standard error of one observation",
        {
            "after": list(fits),
            "sigma": number_column(rows, "sigma"),
            "df": text_column(rows, "df"),
            "unbiased": unbiased,
        },
    )


def _variance_table(result: Calibrated) -> Columns:
    """Return the analysis of variance, with a row for each source of error."""
    estimated = result["grid"]["final"]["variance_unbiased"]
    variances = [*(cast(Row, result["variances"])[key] for key in _SOURCES), estimated]
    return Columns(
        "Analysis of variance",
        {
            "source": [*_SOURCES.values(), "(master grid, as estimated here)"],
            "variance": [format_fixed(variance, 4) for variance in variances],
            "sd": [format_deviation(variance) for variance in variances],
        },
    )


def transfer_view(result: TransferResult) -> RenderableType:
    """Return the tables of `run transfer`."""
    cases = result["cases"]
    master = result["master"]
    corrections = "linear" if result["corrections"] == "linear" else "linear and polynomial"
    return Group(
        view_heading("Coordinate transfer", result),
        plain_text(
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
                "sd unscaled": number_column(cases, "sigma_unscaled"),
                "sd scaled": number_column(cases, "sigma"),
                "scale": number_column(cases, "scale", 9),
                "weight": number_column(cases, "weight", 2),
                "residual": [
                    largest_residual(case["points"], (point["residual"] for point in case["points"]))
                    for case in cases
                ],
            },
        ),
        mean_table("Calibrated coordinates: sd of the mean, and of one case of unit weight", result),
        _precision_table(result),
    )


def _precision_table(result: TransferResult) -> Columns:
    """Return the standard error of a coordinate, in one case and in the mean."""
    unscaled = result["precision"]["unscaled"]
    scaled = result["precision"]["scaled"]
    rows = {
        "one case, before scaling": f"{unscaled['sigma']:.3f} +/- {unscaled['sd_sigma']:.3f}",
        "one case, after scaling": f"{scaled['sigma']:.3f} +/- {scaled['sd_sigma']:.3f}",
        "the mean of the cases": format_fixed(result["pooled"]["sd_point_unbiased"]),
    }
    if result["master"]["grid"]["sd"] is not None:
        rows["the mean, with the master's error"] = format_fixed(result["accuracy_unbiased"])
    rows["(the mean, as equation 16 has it)"] = format_fixed(result["pooled"]["sd_point"])
    return Columns("Standard error of a coordinate", {"of": list(rows), "sd": list(rows.values())})


def _negative_variance_note(result: CombineResult) -> list[RenderableType]:
    """Return the note that goes under the sets' variances if an estimate is negative, or else nothing."""
    names = [
        row["set"]
        for row in result["sets"]
        if row["variance"] is not None and row["variance"] < row["master_variance"] - _NO_VARIANCE
    ]
    if not names:
        return []
    note = (
        f"The estimate for set {short_list(names)} is negative, before any master variance is added. That is "
        "common where a variance is too small to be seen beside the others."
    )
    if result["weighting"] == "equal":
        note += " It gives no weight, so the mean has equal weights."
    advice = (
        "Sets with their origin on one point, as from `run plate`, give rough estimates. For finer ones, "
        "shift and turn each set onto the first by least squares."
    )
    return [plain_text(note, advice)]


def combine_view(result: CombineResult) -> RenderableType:
    """Return the tables of `run combine`."""
    sets = result["sets"]
    means = {"grand mean": result["grand_mean"]["variance"]}
    final_mean = "Grand mean"
    if result["weighting"] != "equal":
        final_mean = "Grand weighted mean"
        means["grand weighted mean"] = result["variance_unbiased"]
        means["(as equation 18b has it: NOS53-E2)"] = result["variance"]
    return Group(
        view_heading("Independent sets", result),
        plain_text(
            f"Sets: {len(sets)}. Points: {len(result['points'])}. Lengths are micrometres.",
            _WEIGHTS[result["weighting"]],
        ),
        mean_table(f"{final_mean}: sd of the mean, and of one set of unit weight", result),
        Columns(
            "Variances of the sets",
            {
                "set": text_column(sets, "set"),
                "of differences": number_column(sets, "difference_variance", 5),
                "of master": number_column(sets, "master_variance", 5),
                "of set": number_column(sets, "variance", 5),
                "standard error": [format_deviation(row["variance"]) for row in sets],
                "weight": number_column(sets, "weight"),
            },
        ),
        *_negative_variance_note(result),
        Columns(
            "Accuracy of the means",
            {
                "mean": list(means),
                "variance": [format_fixed(variance, 5) for variance in means.values()],
                "standard error": [format_deviation(variance) for variance in means.values()],
            },
        ),
    )
