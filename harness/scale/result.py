"""`run scale`: from tables of comparisons to the result's JSON."""

from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

import numpy as np

from ...port.scale.calibration import ScaleFit, solve_scale
from ...port.scale.inverse import inverse_table
from ...port.scale.series import Series, make_series
from ..errors import InputError
from ..reading.tables import Table, read_table
from ..writing.results import Json, envelope


def scale_result(
    file: Path,
    crosses: Sequence[tuple[int, int, Path]],
    ends: tuple[float, float],
    variances: tuple[float, float],
    covariance: float,
    intervals: Sequence[tuple[float, float]],
) -> Json:
    tables = [read_table(path, required=("i", "j", "b")) for path in (file, *(path for *_, path in crosses))]
    divisions = [None, *((first, second) for first, second, _ in crosses)]
    _refuse_copies(tables)
    unit = _common_unit(tables)
    series = [_series(table, pair) for table, pair in zip(tables, divisions, strict=True)]
    scale = solve_scale(series, ends, variances, covariance)
    units = {
        **dict.fromkeys(("position", "start", "end", "nominal"), "main divisions"),
        **dict.fromkeys(("deviation", "sd", "residual"), unit),
        **dict.fromkeys(("covariance", "variance"), f"{unit}, squared"),
    }
    graduations = zip(scale.positions.tolist(), scale.deviations.tolist(), scale.sd.tolist(), strict=True)
    return envelope("scale", units) | {
        # Not by name, as the envelope would: files in different folders may share one.
        "inputs": [{"name": table.file_name, "sha256": table.sha256} for table in tables],
        "graduations": [{"position": at, "deviation": value, "sd": sd} for at, value, sd in graduations],
        "covariance": scale.covariance.tolist(),
        "intervals": [asdict(scale.interval(start, end)) for start, end in intervals],
        "calibrations": [_calibration(one, fit) for one, fit in zip(series, scale.fits, strict=True)],
        "notices": [*(text for table in tables for text in table.notices), *scale.notices],
    }


def inverse_result(size: int, cross: bool) -> Json:
    table = inverse_table(size, cross=cross)
    return envelope("scale-inverse", {"rows": "1/divisor", "column_sums": "1/divisor"}) | {
        "scheme": "cross" if cross else "simple",
        "size": size,
        "unknowns": table.unknowns,
        "divisor": table.divisor,
        "rows": table.rows,
        "column_sums": table.column_sums,
    }


def _series(table: Table, divisions: tuple[int, int] | None) -> Series:
    rows = np.column_stack([table.integers("i"), table.integers("j"), table.numbers("b")])
    table.require_unique("i", "j")
    return make_series(rows, divisions, table.name, table.place)


def _calibration(series: Series, fit: ScaleFit) -> Json:
    residuals = zip(series.i.tolist(), series.j.tolist(), fit.residuals.tolist(), strict=True)
    return {
        "divisions": fit.divisions and list(fit.divisions),
        "size": fit.size,
        "variance": fit.variance,
        "df": fit.df,
        "separations": [{"span": span, "deviation": value} for span, value in fit.separations.items()],
        "residuals": [{"i": i, "j": j, "residual": value} for i, j, value in residuals],
    }


def _refuse_copies(tables: Sequence[Table]) -> None:
    """Readings that were used twice would pass for independent ones, and shrink the uncertainty."""
    for index, table in enumerate(tables):
        if any(Path(table.name).resolve() == Path(other.name).resolve() for other in tables[:index]):
            raise InputError(f"{table.name}: given twice; each calibration needs its own readings")


def _common_unit(tables: Sequence[Table]) -> str:
    stated = {unit: table.name for table in tables if (unit := table.unit("b"))}
    if len(stated) > 1:
        found = ", ".join(f"{unit} in {name}" for unit, name in stated.items())
        raise InputError(f"b must have one unit in every file, but the headings give {found}")
    return next(iter(stated), "unit of b")
