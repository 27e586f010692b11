"""Describe comparator, transfer and combine to `check`: their stages, and the forms of their inputs."""

from collections.abc import Mapping
from typing import Any

from ....port.grids.correction import POWERS
from ....port.layout import Grid
from ...protocols.method import Method, Rows, SaveTable, rows_of
from ...protocols.result_keys import Stage
from ...reading.tables import table_of_rows
from ...results import Json, Row
from .. import schema
from ..result import (
    CombineInput,
    ComparatorInput,
    TransferInput,
    load_combine,
    load_comparator,
    load_transfer,
    solve_combine,
    solve_comparator,
    solve_transfer,
)
from . import generate
from .weighted_sums import comparator_sums, master_sums

COMPARATOR_STAGES = {
    schema.POINTING: "means and precision, equations 1 to 32",
    schema.FREE_FIT: "the hand of each case, and a shift and a turn alone",
    schema.LINEAR_FIT: "each case alone, equations 40 to 55",
    schema.CASE_POLYNOMIALS: "equations 59 and 60",
    schema.WEIGHTED_MEAN: "equations 56 to 58",
    schema.FINAL_LINEAR: "the residuals after equation 34",
    schema.COMMON_POLYNOMIALS: "equations 59, 61 and 62",
    schema.FINAL_RESIDUALS: "after equation 63",
    schema.GRID_CORRECTIONS: "equations 64 and 65",
    schema.SUMMARY: "the analysis of variance, equations 66 to 68",
}
MASTER_STAGES = {
    Stage(schema.OF_MASTER.text + stage.name): f"NOS 57: {description}"
    for stage, description in COMPARATOR_STAGES.items()
}
TRANSFER_STAGES = MASTER_STAGES | {
    schema.POINTING: "step 3",
    schema.PROVISIONAL_MEAN: "steps 4 to 6",
    schema.SCALING: "steps 7 and 8",
    schema.FINAL_MEAN: "step 9",
    schema.PRECISION: "step 10",
}
COMBINE_STAGES = {
    schema.GRAND_MEAN: "steps 1 and 2",
    schema.DIFFERENCES: "step 3",
    schema.SET_VARIANCES: "steps 4 and 5",
    schema.WEIGHTED_MEAN: "step 6",
    schema.ACCURACY: "step 7",
}


def _comparator_json(loaded: ComparatorInput, result: Row) -> Json:
    """Return the JSON input for loaded pointings on a master grid."""
    return {"unit": "um", "rows": rows_of(generate.POINTINGS, loaded.pointings), **_grid_json(loaded)}


def _comparator_options(given: Json) -> Json:
    """Return the options of `load_comparator` for a JSON input."""
    return {
        "file": table_of_rows("rows", given["rows"]),
        "unit": None,
        "grid": given["grid_name"] or table_of_rows("grid", given["grid"]),
        "grid_sd": _own_grid_sd(given),
    }


def _comparator_arguments(given: Json, save_table: SaveTable) -> list[str]:
    """Return the words of `run comparator` for the master grid of a JSON input."""
    words = ["--grid", given["grid_name"] or save_table("grid", given["grid"])]
    grid_sd = _own_grid_sd(given)
    if grid_sd is not None:
        words += ["--grid-sd", repr(grid_sd)]
    return words


def _transfer_json(loaded: TransferInput, result: Row) -> Json:
    """Return the JSON input for a loaded transfer."""
    return {
        "unit": "um",
        "rows": rows_of(generate.POINTINGS, loaded.pointings),
        "master": rows_of(generate.POINTINGS, loaded.master.pointings),
        **_grid_json(loaded.master),
        "nominal": _grid_rows(loaded.nominal) if loaded.nominal else None,
        "linear": loaded.linear,
        "unweighted": loaded.unweighted,
    }


def _transfer_options(given: Json) -> Json:
    """Return the options of `load_transfer` for a JSON input."""
    return _comparator_options(given) | {
        "master": table_of_rows("master", given["master"]),
        "nominal": table_of_rows("nominal", given["nominal"]) if given["nominal"] else None,
        "linear": given["linear"],
        "unweighted": given["unweighted"],
    }


def _transfer_arguments(given: Json, save_table: SaveTable) -> list[str]:
    """Return the words of `run transfer` for the options of a JSON input."""
    words = ["--master", save_table("master", given["master"])]
    words += _comparator_arguments(given, save_table)
    if given["nominal"]:
        words += ["--nominal", save_table("nominal", given["nominal"])]
    if given["linear"]:
        words.append("--linear")
    if given["unweighted"]:
        words.append("--unweighted")
    return words


def _combine_json(loaded: CombineInput, result: Row) -> Json:
    """Return the JSON input for loaded sets, with the rows in the order of the table."""
    cells = [(name, point, *loaded.sets[name][point]) for name, point in loaded.row_indices]
    master_variances = {
        str(record["set"]): record["master_variance"]
        for record in result["sets"]
        if record["master_variance"]
    }
    return {
        "unit": "um",
        "rows": rows_of(generate.SETS, cells),
        "master_variances": master_variances,
        "weights": {str(name): weight for name, weight in loaded.weights.items()},
    }


def _combine_options(given: Json) -> Json:
    """Return the options of `load_combine` for a JSON input."""
    return {
        "file": table_of_rows("rows", given["rows"]),
        "unit": None,
        "master_variances": list(given["master_variances"].items()),
        "weights": list(given["weights"].items()),
    }


def _combine_arguments(given: Json, save_table: SaveTable) -> list[str]:
    """Return the words of `run combine` for the options of a JSON input."""
    words = []
    for name, variance in given["master_variances"].items():
        words += ["--master-variance", f"{name}={variance!r}"]
    for name, weight in given["weights"].items():
        words += ["--weight", f"{name}={weight!r}"]
    return words


def _grid_json(loaded: ComparatorInput) -> Json:
    """Return the keys of a JSON input that describe the master grid. Only a built-in grid has a name."""
    return {
        "grid_name": loaded.grid_name if loaded.grid_table is None else None,
        "grid": _grid_rows(loaded.grid),
        "grid_sd": loaded.grid_sd,
    }


def _grid_rows(grid: Grid) -> Rows:
    """Return a grid's points as a table of a JSON input."""
    return rows_of(generate.POINTS, ((point, x, y) for point, (x, y) in grid.items()))


def _own_grid_sd(given: Json) -> float | None:
    """Return the value of --grid-sd for a JSON input, or None if it has none or that of its built-in grid."""
    grid_sd: float | None = given["grid_sd"]
    if given["grid_name"] and grid_sd == generate.built_in(given["grid_name"])["grid_sd"]:
        return None
    return grid_sd


def _has_polynomials(result: Row) -> bool:
    """Return whether a calibration has its polynomials wherever there are more points than coefficients.

    We leave them out if the points are poorly spread, and a rewrite need not share that judgment.
    """
    cases = result["cases"]
    if any(not case["polynomial"] and len(case["points"]) > len(POWERS) for case in cases):
        return False
    point_count = sum(len(case["points"]) for case in cases)
    return bool(result["polynomial"]) or point_count <= len(POWERS)


METHODS: Mapping[str, Method[Any]] = {
    "comparator": Method(
        load=load_comparator,
        solve=solve_comparator,
        to_json=_comparator_json,
        to_options=_comparator_options,
        to_arguments=_comparator_arguments,
        result_type=schema.ComparatorResult,
        stages=COMPARATOR_STAGES,
        headlines={
            "calibration": "a corrected coordinate",
            "calibration.alpha": "alpha",
            "points[].correction_x": "a grid correction",
            "linear.sigma": "sigma",
        },
        weighted_sums=comparator_sums,
        is_comparable=_has_polynomials,
        reading_columns=["x", "y"],
        group_columns=["operator", "case", "point"],
        examples={"nos57/figure6": generate.figure6},
        generate=generate.random_comparator,
        defaults={},
        fixed_options=generate.built_in("1320"),
    ),
    "transfer": Method(
        load=load_transfer,
        solve=solve_transfer,
        to_json=_transfer_json,
        to_options=_transfer_options,
        to_arguments=_transfer_arguments,
        result_type=schema.TransferResult,
        stages=TRANSFER_STAGES,
        headlines={
            "points[].x": "a coordinate",
            "points[].sd_x": "its standard deviation",
            "master.calibration": "a corrected reading",
        },
        weighted_sums=master_sums,
        is_comparable=lambda result: _has_polynomials(result["master"]),
        reading_columns=["x", "y"],
        group_columns=["operator", "case", "point"],
        examples={},
        generate=generate.random_transfer,
        defaults={"linear": False, "unweighted": False},
        fixed_options=None,
    ),
    "combine": Method(
        load=load_combine,
        solve=solve_combine,
        to_json=_combine_json,
        to_options=_combine_options,
        to_arguments=_combine_arguments,
        result_type=schema.CombineResult,
        stages=COMBINE_STAGES,
        headlines={"points[].x": "a coordinate", "variance": "the variance of the mean"},
        reading_columns=["x", "y"],
        group_columns=["set", "point"],
        examples={"nos53/table5": generate.table3},
        generate=generate.random_sets,
        defaults={"master_variances": {}, "weights": {}},
        fixed_options={},
    ),
}
