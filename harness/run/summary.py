"""`--summary`: the calibration and the warnings, on about one screen."""

import math
from collections.abc import Iterator

from rich.console import Group, RenderableType
from rich.text import Text

from ..cuds.lines import Section, sections_of
from ..grids.view import SECONDS, column, fixed, heading, words
from ..writing.columns import Columns
from ..writing.decimals import speller
from ..writing.results import Json
from .names import run_label, tank_units
from .warnings import closeout

_STAGES = {
    "before": "before calibration",
    "after_linear": "after scales and alpha",
    "after_nonlinear": "after the polynomials",
}


def summary_view(result: Json) -> RenderableType:
    parts = _comparator(result) if result["kind"] == "calib" else _tank(result)
    said = [words(f"- {warning['message']}") for warning in result["warnings"]]
    return Group(*parts, Text(), Text("Warnings" if said else "No warnings.", style="bold"), *said)


def _comparator(result: Json) -> Iterator[RenderableType]:
    yield heading("Comparator calibration by CALIB", result)
    for number, job in enumerate(result["jobs"], 1):
        cases, linear, summary = job["cases"], job["linear"], job["summary"]
        labels = result["table"]["cases"] if "table" in result else None
        yield words(
            f"\nJob {number}. "
            * (len(result["jobs"]) > 1)
            + f"Grid {result['table']['grid'] if labels else job['grid']['number']}. Cases: {len(cases)}. "
            "Lengths are micrometres."
        )
        labels = labels or [
            {"operator": c["pointing"]["operator"], "case": c["free"]["number"]} for c in cases
        ]
        yield Columns(
            "Cases",
            {
                "operator/case": ["{operator}/{case}".format(**label) for label in labels],
                "points": [str(case["free"]["point_count"]) for case in cases],
                "close-out": [fixed(closeout(case), 2) for case in cases],
                "pointing sd": column(
                    (case["pointing"].get("combined", {"sd_point": None}) for case in cases), "sd_point"
                ),
                "sd before": column((case["free"] for case in cases), "sigma"),
                "sd after": column((case["final_nonlinear"] for case in cases), "sigma"),
            },
        )
        yield Columns(
            "Linear parameters of the comparator",
            {
                "parameter": ["scale x - 1, um/m", "scale y - 1, um/m", "alpha, seconds of arc"],
                **{
                    name: [
                        *(fixed(linear[f"{prefix}scale_{axis}_ppm"]) for axis in "xy"),
                        fixed((alpha := linear[f"{prefix}alpha"]) and alpha * SECONDS),
                    ]
                    for name, prefix in (("value", ""), ("sd", "sd_"))
                },
            },
        )
        yield Columns(
            "Standard error of one observation",
            {
                "stage": list(_STAGES.values()),
                **{
                    name: [fixed(summary[stage + suffix]) for stage in _STAGES]
                    for name, suffix in (("x", "_x"), ("y", "_y"), ("both", ""))
                },
            },
        )


def _tank(result: Json) -> Iterator[RenderableType]:
    yield heading("Tank calibration by CUDS", result)
    units, runs = tank_units(result), range(len(result["runs"]))
    named = [
        f"{what}s are in {units[key]}." for what, key in (("Reading", "x"), ("Volume", "y")) if units[key]
    ]
    yield words(" ".join(["Volume = alpha + beta * reading.", *named]))
    for letter in "xr":
        by_run = {f"run {run_label(result, run)}": sections_of(result, run, letter) for run in runs}
        if sum(map(bool, by_run.values())) > 1:
            by_run["average"] = sections_of(result, None, letter)
        for index in range(max(map(len, by_run.values()))):
            title = f"Section {index + 1}" + f", replacement instrument {units['r']}".rstrip() * (
                letter == "r"
            )
            yield _lines(title, {name: own[index] for name, own in by_run.items() if index < len(own)})


def _lines(title: str, sections: dict[str, Section]) -> Columns:
    lines = {name: section.line for name, section in sections.items() if section.line}

    def root(line: Json, key: str) -> float:
        return math.sqrt(line[key]) if line[key] is not None and line[key] >= 0 else math.nan

    columns = {"line": list(lines)}
    for name, key in (("from", "first_x"), ("to", "last_x")):
        columns[name] = [f"{line[key]:.6g}" for line in lines.values()]
    for key in ("alpha", "beta"):
        values = [math.nan if line[key] is None else line[key] for line in lines.values()]
        errors = [root(line, f"{key}_variance") for line in lines.values()]
        spell = speller(min((error for error in errors if error > 0), default=0), max(map(abs, values)) or 1)
        columns |= {key: list(map(spell, values)), f"sd {key}": list(map(spell, errors))}
    columns["variance"] = [f"{line['residual_variance']:.4g}" for line in lines.values()]
    columns["df"] = [str(line["df"]) for line in lines.values()]
    return Columns(title, columns)
