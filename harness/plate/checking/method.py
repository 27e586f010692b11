"""Describe the plate's method to `check`: its stages, and the forms of its input."""

from ...protocols.method import Method, SaveTable, rows_of
from ...reading.tables import table_of_rows
from ...results import Json, Row
from ..result import COLUMNS, PlateInput, load_plate, solve_plate
from ..schema import COVARIANCE_STAGE, SOLUTION_STAGE, VARIANCE_STAGE, PlateResult
from .generate import random_plate

STAGES = {
    SOLUTION_STAGE: "the least-squares estimates of sections 3.2 and 3.3",
    VARIANCE_STAGE: "the residuals, their degrees of freedom and s; sections 3.4 and 4",
    COVARIANCE_STAGE: "the standard deviations and limits of section 3.4",
}
POINT_OPTIONS = ("origin", "axis")


def _to_json(readings: PlateInput, result: Row) -> Json:
    """Return the JSON input for loaded readings. It names the origin and the axis even if we chose them."""
    cells = zip(readings.position, readings.point, readings.x.tolist(), readings.y.tolist(), strict=True)
    return {
        "unit": readings.unit,
        "rows": rows_of(COLUMNS, cells),
        "origin": result["origin"],
        "axis": result["axis"],
    }


def _to_options(given: Json) -> Json:
    """Return the options of `load_plate` for a JSON input."""
    options: Json = {"file": table_of_rows("rows", given["rows"])}
    for name in POINT_OPTIONS:
        options[name] = None if given[name] is None else str(given[name])
    return options


def _to_arguments(given: Json, save_table: SaveTable) -> list[str]:
    """Return the words of `run plate` for the options of a JSON input."""
    words = []
    for name in POINT_OPTIONS:
        if given[name] is not None:
            words += [f"--{name}", str(given[name])]
    return words


METHODS = {
    "plate": Method(
        load=load_plate,
        solve=solve_plate,
        to_json=_to_json,
        to_options=_to_options,
        to_arguments=_to_arguments,
        result_type=PlateResult,
        stages=STAGES,
        headlines={"points[].x": "a coordinate", "alpha": "alpha", "sigma": "sigma"},
        reading_columns=["x", "y"],
        group_columns=["position", "point"],
        examples={},
        generate=random_plate,
        defaults={},
        fixed_options={"origin": None, "axis": None},
    )
}
