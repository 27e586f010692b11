"""`run scale` in the terminal."""

import math
from collections.abc import Iterable, Sequence

from rich.console import Group, RenderableType
from rich.text import Text

from ...port.scale.equations import format_position
from ..results import Row
from ..writing.columns import Columns, Warnings, number_formatter, plain_text, view_heading
from .result import InverseResult, ScaleResult


def view(result: ScaleResult | InverseResult) -> RenderableType:
    if result["kind"] == "scale-inverse":
        return inverse_view(result)
    graduations, fits = result["graduations"], result["calibrations"]
    spell = number_formatter(
        min((row["sd"] for row in graduations[1:-1] if row["sd"]), default=0.0),
        max(abs(row["deviation"]) for row in graduations),
    )

    def estimates(rows: Sequence[Row]) -> dict[str, list[str]]:
        return {key: [spell(row[key]) for row in rows] for key in ("deviation", "sd")}

    worst = [max(fit["residuals"], key=lambda row: abs(row["residual"])) for fit in fits]
    calibrations = {
        "calibration": [
            "cross {}:{}".format(*fit["divisions"]) if fit["divisions"] else "simple" for fit in fits
        ],
        "parts": _texts(fit["size"] for fit in fits),
        "comparisons": _texts(len(fit["residuals"]) for fit in fits),
        "df": _texts(fit["df"] for fit in fits),
        "s": [spell(math.sqrt(fit["variance"])) for fit in fits],
        "largest residual": [f"{spell(row['residual'])} at {row['i']}/{row['j']}" for row in worst],
    }
    positions = [format_position(row["position"]) for row in graduations]
    parts: list[RenderableType] = [
        view_heading("Linear scale", result),
        plain_text(f"Positions: main divisions. Deviations: {result['units']['deviation']}."),
        Columns("Calibrations", calibrations),
        Columns("Graduations", {"position": positions, **estimates(graduations)}),
    ]
    if intervals := result["intervals"]:
        names = [f"{format_position(row['start'])} to {format_position(row['end'])}" for row in intervals]
        nominal = [format_position(row["nominal"]) for row in intervals]
        parts.append(Columns("Intervals", {"interval": names, "nominal": nominal, **estimates(intervals)}))
    return Group(*parts, Warnings(result["warnings"]))


def inverse_view(result: InverseResult) -> RenderableType:
    unknowns, letter = result["unknowns"], "m" if result["scheme"] == "cross" else "n"
    cells = zip(*result["rows"], result["column_sums"], strict=True)
    columns = {name: _texts(column) for name, column in zip(unknowns, cells, strict=True)}
    return Group(
        Text(
            f"Inverse of the normal matrix: {result['scheme']} calibration, {letter} = {result['size']}",
            "bold",
        ),
        Text(f"d = {result['divisor']}"),
        Columns("Elements times d", {"": [*unknowns, "sum"], **columns}),
    )


def _texts(numbers: Iterable[int]) -> list[str]:
    return [str(number) for number in numbers]
