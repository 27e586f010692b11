"""`run scale`: load tables of comparisons, and solve them for the result."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import cast

import click
import numpy as np

from ...port.diagnostics.findings import Finding
from ...port.scale.calibration import ScaleFit, solve_scale
from ...port.scale.inverse import inverse_table
from ...port.scale.series import Series, make_series
from ..errors import InputError
from ..reading.header import Quantity
from ..reading.tables import Table, read_table
from ..reading.units import conversion_factor
from ..results import Json, ReportWarning, envelope
from ..run.warnings import table_warning, with_warnings
from ..writing.array_rows import rows_from_columns
from .schema import InverseResult, ScaleResult, SeriesFit

COLUMNS = ("i", "j", Quantity("b", "length", "angle", "share", "ratio"))
# The options that give the deviations of the first and the last graduation, and their uncertainty.
END_OPTIONS = ("start", "end", "start_variance", "end_variance", "ends_covariance")


@dataclass(frozen=True)
class ScaleInput:
    """A scale's comparisons, in one unit. The simple calibration comes first, and any cross ones follow."""

    tables: list[Table]
    series: list[Series]  # The comparisons of each table.
    unit: str
    ends: dict[str, float]  # The value of each of `END_OPTIONS`.
    intervals: Sequence[Sequence[float]]  # The start and the end of each interval that is wanted.


def load_comparisons(options: Json) -> ScaleInput:
    """Read and check the tables that the options of `run scale` name."""
    if options["inverse"]:
        raise click.UsageError("--inverse depends on the size alone; give it no FILE or measurements.")
    if options["file"] is None:
        raise click.UsageError("Missing argument 'FILE'.")
    if options["end"] is None:
        raise click.UsageError("Missing option '--end', the deviation of the last graduation.")
    tables = [read_table(options["file"], COLUMNS)]
    divisions: list[tuple[int, int] | None] = [None]
    for first, second, file in options["cross"]:
        tables.append(read_table(file, COLUMNS))
        divisions.append((first, second))
    _refuse_repeated_files(tables)
    unit = _common_unit(tables)
    series = [_read_series(table, pair, unit) for table, pair in zip(tables, divisions, strict=True)]
    ends = {name: options[name] for name in END_OPTIONS}
    return ScaleInput(tables, series, unit, ends, options["interval"])


def solve_comparisons(comparisons: ScaleInput) -> ScaleResult:
    """Calibrate a scale, and return the result with its warnings."""
    tables, ends, unit = comparisons.tables, comparisons.ends, comparisons.unit
    scale = solve_scale(
        comparisons.series,
        (ends["start"], ends["end"]),
        (ends["start_variance"], ends["end_variance"]),
        ends["ends_covariance"],
    )
    units = {
        **dict.fromkeys(("position", "start", "end", "nominal"), "main divisions"),
        **dict.fromkeys(("deviation", "sd", "residual"), unit),
        **dict.fromkeys(("covariance", "variance"), f"{unit}, squared"),
    }
    table_notices = [notice for table in tables for notice in table.notices]
    result = envelope("scale", units) | {
        # `envelope` would take these by name, but files in different folders may share a name.
        "inputs": [{"name": table.file_name, "sha256": table.sha256} for table in tables],
        "graduations": rows_from_columns(position=scale.positions, deviation=scale.deviations, sd=scale.sd),
        "covariance": scale.covariance.tolist(),
        "intervals": [asdict(scale.interval(start, end)) for start, end in comparisons.intervals],
        "calibrations": [
            _fit_record(series, fit) for series, fit in zip(comparisons.series, scale.fits, strict=True)
        ],
        "notices": [*table_notices, *scale.notices],
    }
    warnings = [_located_warning(finding, tables) for finding in scale.findings]
    return cast(ScaleResult, with_warnings(result, warnings, scale.findings))


def inverse_result(size: int, cross: bool) -> InverseResult:
    """Return the exact inverse of the normal matrix of a simple or a cross calibration of this size."""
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


def _refuse_repeated_files(tables: Sequence[Table]) -> None:
    """Refuse a file that is given twice. Its readings would count as independent, and seem too certain."""
    seen = set()
    for table in tables:
        path = Path(table.name).resolve()
        if path in seen:
            raise InputError(f"{table.name}: given twice; each calibration needs its own readings")
        seen.add(path)


def _common_unit(tables: Sequence[Table]) -> str:
    """Return the first unit that a heading gives to b, and refuse tables that cannot be converted to it.

    The options are in the main table's unit, so other tables are converted only if that table states one.
    """
    files_by_unit = {}
    for table in tables:
        if stated := table.unit("b"):
            files_by_unit[stated] = table.name
    if not files_by_unit:
        return "unit of b"
    common = next(iter(files_by_unit))
    factors = {conversion_factor(unit, common) for unit in files_by_unit}
    needs_conversion = factors != {1}
    if None in factors or (needs_conversion and not tables[0].unit("b")):
        listed = ", ".join(f"{unit} in {name}" for unit, name in files_by_unit.items())
        raise InputError(f"b must have one unit in every file, but the headings give {listed}")
    return common


def _read_series(table: Table, divisions: tuple[int, int] | None, unit: str) -> Series:
    """Return a table's checked comparisons, converted to `unit`. A cross calibration has `divisions`."""
    readings = table.numbers("b")
    stated = table.unit("b")
    factor = conversion_factor(stated, unit) if stated else None
    if factor and factor != 1:
        readings *= factor
        table.notices.append(f"{table.name}: b is converted from {stated} to {unit}")
    rows = np.column_stack([table.integers("i"), table.integers("j"), readings])
    table.require_unique("i", "j")
    return make_series(rows, divisions, table.name, table.place)


def _fit_record(series: Series, fit: ScaleFit) -> SeriesFit:
    """Return the fit of one table's comparisons, as the result has it."""
    return {
        "divisions": list(fit.divisions) if fit.divisions else None,
        "size": fit.size,
        "variance": fit.variance,
        "df": fit.df,
        "separations": [{"span": span, "deviation": value} for span, value in fit.separations.items()],
        "residuals": rows_from_columns(i=series.i, j=series.j, residual=fit.residuals),
    }


def _located_warning(finding: Finding, tables: Sequence[Table]) -> ReportWarning:
    """Return a finding as a warning that names its table and the rows there.

    A finding counts its rows through all the tables. So after a table of 9 rows, its row 9 is the first row
    of the second table.
    """
    index = 0
    rows = finding.rows
    while rows and rows[0] >= len(tables[index]):
        rows = tuple(row - len(tables[index]) for row in rows)
        index += 1
    return table_warning(replace(finding, rows=rows), tables[index], "calibrations", index)
