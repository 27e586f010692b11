"""`run scale`: from tables of comparisons to the result's JSON."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Literal, TypedDict, cast

import numpy as np

from ...port.diagnostics.findings import Finding
from ...port.scale.calibration import ScaleFit, solve_scale
from ...port.scale.inverse import inverse_table
from ...port.scale.series import Series, make_series
from ..errors import InputError
from ..reading.header import Quantity
from ..reading.tables import Table, read_table
from ..reading.units import conversion_factor
from ..results import Envelope, ReportWarning, ResultWithWarnings, envelope
from ..run.warnings import table_warning, with_warnings
from ..writing.array_rows import rows_from_columns

COLUMNS = ("i", "j", Quantity("b", "length", "angle", "share", "ratio"))


class Graduation(TypedDict):
    position: float
    deviation: float
    sd: float | None


class Calibration(TypedDict):
    divisions: list[int] | None
    size: int
    variance: float
    df: int
    separations: list[dict[str, int | float]]
    residuals: list[dict[str, int | float]]


class ScaleResult(ResultWithWarnings):
    kind: Literal["scale"]
    graduations: list[Graduation]
    covariance: list[list[float]]
    intervals: list[dict[str, float]]
    calibrations: list[Calibration]


class InverseResult(Envelope):
    """It has no `inputs` and no `notices`."""

    kind: Literal["scale-inverse"]
    scheme: Literal["simple", "cross"]
    size: int
    unknowns: list[str]
    divisor: int
    rows: list[list[int]]
    column_sums: list[int]


def scale_result(
    file: Path, cross: Sequence[tuple[int, int, Path]], interval: Sequence[tuple[float, float]],
    start: float, end: float, start_variance: float, end_variance: float, ends_covariance: float,
) -> ScaleResult:  # fmt: skip
    tables = [read_table(path, COLUMNS) for path in (file, *(path for *_, path in cross))]
    divisions = [None, *((first, second) for first, second, _ in cross)]
    _refuse_copies(tables)
    unit = _common_unit(tables)
    series = [_series(table, pair, unit) for table, pair in zip(tables, divisions, strict=True)]
    scale = solve_scale(series, (start, end), (start_variance, end_variance), ends_covariance)
    units = {
        **dict.fromkeys(("position", "start", "end", "nominal"), "main divisions"),
        **dict.fromkeys(("deviation", "sd", "residual"), unit),
        **dict.fromkeys(("covariance", "variance"), f"{unit}, squared"),
    }
    result = envelope("scale", units) | {
        # Not by name, as the envelope would: files in different folders may share one.
        "inputs": [{"name": table.file_name, "sha256": table.sha256} for table in tables],
        "graduations": rows_from_columns(position=scale.positions, deviation=scale.deviations, sd=scale.sd),
        "covariance": scale.covariance.tolist(),
        "intervals": [asdict(scale.interval(*ends)) for ends in interval],
        "calibrations": [_calibration(one, fit) for one, fit in zip(series, scale.fits, strict=True)],
        "notices": [*(text for table in tables for text in table.notices), *scale.notices],
    }
    warnings = [_placed(finding, tables) for finding in scale.findings]
    return cast(ScaleResult, with_warnings(result, warnings, scale.findings))


def _placed(finding: Finding, tables: Sequence[Table]) -> ReportWarning:
    """Its rows count through all the tables."""
    index, rows = 0, finding.rows
    while rows and rows[0] >= len(tables[index]):
        index, rows = index + 1, tuple(row - len(tables[index]) for row in rows)
    return table_warning(replace(finding, rows=rows), tables[index], "calibrations", index)


def inverse_result(size: int, cross: bool) -> InverseResult:
    table = inverse_table(size, cross=cross)
    result = envelope("scale-inverse", {"rows": "1/divisor", "column_sums": "1/divisor"}) | {
        "scheme": "cross" if cross else "simple",
        "size": size,
        "unknowns": table.unknowns,
        "divisor": table.divisor,
        "rows": table.rows,
        "column_sums": table.column_sums,
    }
    return cast(InverseResult, result)


def _series(table: Table, divisions: tuple[int, int] | None, unit: str) -> Series:
    b = table.numbers("b")
    if (own := table.unit("b")) and (ratio := conversion_factor(own, unit) or 1) != 1:
        b *= ratio
        table.notices.append(f"{table.name}: b is converted from {own} to {unit}")
    rows = np.column_stack([table.integers("i"), table.integers("j"), b])
    table.require_unique("i", "j")
    return make_series(rows, divisions, table.name, table.place)


def _calibration(series: Series, fit: ScaleFit) -> Calibration:
    return {
        "divisions": list(fit.divisions) if fit.divisions else None,
        "size": fit.size,
        "variance": fit.variance,
        "df": fit.df,
        "separations": [{"span": span, "deviation": value} for span, value in fit.separations.items()],
        "residuals": rows_from_columns(i=series.i, j=series.j, residual=fit.residuals),
    }


def _refuse_copies(tables: Sequence[Table]) -> None:
    """Readings that were used twice would pass for independent ones, and shrink the uncertainty."""
    for index, table in enumerate(tables):
        if any(Path(table.name).resolve() == Path(other.name).resolve() for other in tables[:index]):
            raise InputError(f"{table.name}: given twice; each calibration needs its own readings")


def _common_unit(tables: Sequence[Table]) -> str:
    stated = {unit: table.name for table in tables if (unit := table.unit("b"))}
    first = tables[0].unit("b")  # The options follow it, so the others can be converted only if it is stated.
    ratios = [conversion_factor(unit, next(iter(stated))) for unit in stated]
    if None in ratios or (not first and set(ratios) - {1}):
        found = ", ".join(f"{unit} in {name}" for unit, name in stated.items())
        raise InputError(f"b must have one unit in every file, but the headings give {found}")
    return next(iter(stated), "unit of b")
