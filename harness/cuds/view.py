"""`--summary`: the calibration and the warnings, on about one screen."""

import math
from collections.abc import Iterator

from rich.console import RenderableType, group

from ..results import Row
from ..writing.columns import Columns, Warnings, number_formatter, plain_text, view_heading
from .lines import LETTERS, Stretch, run_label, sections_of, tank_units
from .schema import CudsResult


@group()
def view(result: CudsResult) -> Iterator[RenderableType]:
    yield view_heading("Tank calibration by CUDS", result)
    units, runs = tank_units(result), range(len(result["runs"]))
    named = [
        f"{what}s are in {unit}." for what, unit in (("Reading", units["x"]), ("Volume", units["y"])) if unit
    ]
    yield plain_text(" ".join(["Volume = alpha + beta * reading.", *named]))
    for letter in LETTERS:
        by_run = {f"run {run_label(result, run)}": sections_of(result, run, letter) for run in runs}
        if sum(map(bool, by_run.values())) > 1:
            by_run["average"] = sections_of(result, None, letter)
        for index in range(max(map(len, by_run.values()))):
            title = f"Section {index + 1}" + f", replacement instrument {units['r']}".rstrip() * (
                letter == "r"
            )
            yield _lines(title, {name: own[index] for name, own in by_run.items() if index < len(own)})
    yield Warnings(result["warnings"], always=True)


def _lines(title: str, sections: dict[str, Stretch]) -> Columns:
    lines: dict[str, Row] = {name: section.line for name, section in sections.items() if section.line}

    def root(line: Row, key: str) -> float:
        return math.sqrt(line[key]) if line[key] is not None and line[key] >= 0 else math.nan

    columns = {"line": list(lines)}
    for name, key in (("from", "first_x"), ("to", "last_x")):
        columns[name] = [f"{line[key]:.6g}" for line in lines.values()]
    for key in ("alpha", "beta"):
        values = [math.nan if line[key] is None else line[key] for line in lines.values()]
        errors = [root(line, f"{key}_variance") for line in lines.values()]
        spell = number_formatter(
            min((error for error in errors if error > 0), default=0), max(map(abs, values)) or 1
        )
        columns |= {key: list(map(spell, values)), f"sd {key}": list(map(spell, errors))}
    columns["variance"] = [f"{line['residual_variance']:.4g}" for line in lines.values()]
    columns["df"] = [str(line["df"]) for line in lines.values()]
    return Columns(title, columns)
