"""Describe the scale's method to `check`: its stages, and the forms of its input."""

from ....port.scale.series import Series
from ...protocols.method import Method, Rows, SaveTable, rows_of
from ...reading.tables import table_of_rows
from ...results import Json, Row
from ..result import COLUMNS, END_OPTIONS, ScaleInput, load_comparisons, solve_comparisons
from ..schema import COVARIANCE_STAGE, INTERVALS_STAGE, SOLUTION_STAGE, VARIANCE_STAGE, ScaleResult
from .generate import DEFAULTS, cross_example, random_scale, simple_example

STAGES = {
    SOLUTION_STAGE: "the least-squares estimates of sections III and IV",
    VARIANCE_STAGE: "the residuals, their degrees of freedom and s^2",
    COVARIANCE_STAGE: "of the graduations, with that of the ends carried in",
    INTERVALS_STAGE: "section II",
}


def _to_json(comparisons: ScaleInput, result: Row) -> Json:
    """Return the JSON input for loaded comparisons."""
    simple, *crosses = comparisons.series
    return {
        "unit": comparisons.unit,
        "rows": _series_rows(simple),
        **comparisons.ends,
        "cross": [
            {"divisions": list(cross.divisions or ()), "rows": _series_rows(cross)} for cross in crosses
        ],
        "intervals": [list(ends) for ends in comparisons.intervals],
    }


def _series_rows(series: Series) -> Rows:
    """Return the comparisons of one calibration as a table of a JSON input."""
    return rows_of(COLUMNS, zip(series.i.tolist(), series.j.tolist(), series.b.tolist(), strict=True))


def _to_options(given: Json) -> Json:
    """Return the options of `load_comparisons` for a JSON input."""
    crosses = [
        (*cross["divisions"], table_of_rows(f"cross{number}", cross["rows"]))
        for number, cross in enumerate(given["cross"], 1)
    ]
    return {
        "file": table_of_rows("rows", given["rows"]),
        **{name: given[name] for name in END_OPTIONS},
        "cross": crosses,
        "interval": given["intervals"],
        "inverse": None,
    }


def _to_arguments(given: Json, save_table: SaveTable) -> list[str]:
    """Return the words of `run scale` for the options of a JSON input."""
    words = []
    for name in END_OPTIONS:
        if given[name] != DEFAULTS.get(name):
            words += [f"--{name.replace('_', '-')}", repr(given[name]).removesuffix(".0")]
    for number, cross in enumerate(given["cross"], 1):
        first, second = cross["divisions"]
        path = save_table(f"cross{number}", cross["rows"])
        words += ["--cross", f"{first}:{second}={path}"]
    for start, end in given["intervals"]:
        words += ["--interval", f"{start!r}:{end!r}"]
    return words


def _has_every_variance(result: Row) -> bool:
    """Return whether each calibration has degrees of freedom from which to estimate its variance."""
    return all(calibration["df"] for calibration in result["calibrations"])


METHODS = {
    "scale": Method(
        load=load_comparisons,
        solve=solve_comparisons,
        to_json=_to_json,
        to_options=_to_options,
        to_arguments=_to_arguments,
        result_type=ScaleResult,
        stages=STAGES,
        headlines={"graduations[].deviation": "a graduation", "graduations[].sd": "its standard deviation"},
        is_comparable=_has_every_variance,
        reading_columns=["b"],
        group_columns=["j"],
        examples={
            "thwaite-leslie/simple-example": simple_example,
            "thwaite-leslie/cross-example": cross_example,
        },
        generate=random_scale,
        defaults=DEFAULTS,
        fixed_options={"end": 0.0},
    )
}
