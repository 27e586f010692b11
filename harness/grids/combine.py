"""`fanfold run combine`: from a table to the result."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from ...port.grids.combine import combine_sets
from ...port.layout import Label
from ..errors import InputError
from ..writing.results import Json
from .result import mean_points, plain, pooled, records
from .table import GridInputs, about


def run_combine(
    file: Path, master_variances: list[tuple[str, float]], weights: list[tuple[str, float]], unit: str | None
) -> Json:
    inputs = GridInputs(unit)
    table, x, y = inputs.read(file, "set", "point")
    table.require_unique("set", "point")
    sets: dict[Label, dict[Label, tuple[float, float]]] = {}
    names: Sequence[Label] = table.labels("set")
    points: Sequence[Label] = table.labels("point")
    for name, point, xy in zip(names, points, zip(x, y, strict=True), strict=True):
        sets.setdefault(name, {})[point] = xy
    numbers = isinstance(next(iter(sets), ""), int)
    with about(file):
        found = combine_sets(
            sets,
            master_variances=_by_set("--master-variance", master_variances, numbers, inputs.factor**2),
            weights=_by_set("--weight", weights, numbers, 1.0),
        )

    accuracy = found.accuracy
    return inputs.result("combine", {}, found.notices) | {
        "set_variances": dict(zip(map(str, found.sets), plain(accuracy.set_variances), strict=True)),
        "weighting": accuracy.weighting,
        "variance": accuracy.weighted_mean_variance,
        "points": mean_points(found.points, accuracy.weighted_mean),
        "pooled": pooled(accuracy.weighted_mean),
        "grand_mean": {
            "variance": accuracy.mean_variance,
            "points": mean_points(found.points, accuracy.mean),
            "pooled": pooled(accuracy.mean),
        },
        "sets": records(
            set=found.sets,
            difference_variance=accuracy.difference_variances,
            master_variance=found.master_variances,
            variance=accuracy.set_variances,
            weight=accuracy.weights,
            points=[records(point=found.points, x=xy[:, 0], y=xy[:, 1]) for xy in found.xy],
        ),
    }


def _by_set(option: str, pairs: list[tuple[str, float]], numbers: bool, factor: float) -> dict[Label, float]:
    """An option's values by set. Where the table numbers its sets, 07 is set 7 here too."""
    values: dict[Label, float] = {}
    for text, value in pairs:
        name: Label = text
        if numbers:
            with suppress(ValueError):
                name = int(text)
        if name in values:
            raise InputError(f"{option} is given twice for set {name}")
        values[name] = value * factor
    return values
