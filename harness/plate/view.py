"""`run plate` in the terminal."""

import math
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise

import numpy as np
from rich.console import Group, RenderableType

from ..results import Row
from ..writing.columns import Columns, Warnings, number_formatter, plain_text, view_heading
from .result import PlateResult

Spell = Callable[[float], str]


def spell_angle(seconds: float, pattern: str = "{}{}°{:02}'{:05.2f}\"") -> str:
    """Seconds of arc as sign, degrees, minutes and seconds."""
    minutes, hundredths = divmod(round(abs(seconds) * 100), 6000)
    sign = "-" if seconds < 0 and (minutes or hundredths) else ""
    return pattern.format(sign, *divmod(minutes, 60), hundredths / 100)


def view(result: PlateResult) -> RenderableType:
    points, positions = result["points"], result["positions"]
    length = number_formatter(result["sigma"], max(max(abs(row["x"]), abs(row["y"])) for row in points))
    spellers = dict.fromkeys(("x", "y", "origin_x", "origin_y"), length) | {"psi": _angle, "alpha": _angle}

    def columns(rows: Sequence[Row], label: str, *keys: str) -> dict[str, list[str]]:
        """Each of `keys` is a parameter, or `sd_` or `limit_` and a parameter."""
        cells = {label: [str(row[label]) for row in rows]}
        for key in keys:
            spell = spellers[key.removeprefix("sd_").removeprefix("limit_")]
            cells[_heading(key)] = [spell(row[key]) for row in rows]
        return cells

    pose = ("origin_x", "origin_y", "psi")
    history = result["history"]
    return Group(
        view_heading("Reference plate", result),
        plain_text(_summary(result, length)),
        Columns(
            f"Iterations, for point {history['point']} and position {history['position']}",
            _iterations(history["estimates"], spellers),
        ),
        Columns(
            "Positions of the plate on the machine",
            columns(positions, "position", *pose, *(f"sd_{key}" for key in pose)),
        ),
        Columns("Points", columns(points, "point", "x", "y", "sd_x", "sd_y", "limit_x", "limit_y")),
        Warnings(result["warnings"]),
    )


def _heading(key: str) -> str:
    key = key.replace("origin_x", "Xp").replace("origin_y", "Yp")
    return key.replace("limit_", "3 sd ").replace("_", " ")


def _angle(radians: float) -> str:
    seconds = math.degrees(radians) * 3600
    return f'{seconds:z.2f}"' if abs(seconds) < 59.995 else spell_angle(seconds)


def _summary(result: PlateResult, length: Spell) -> str:
    residuals = result["residuals"]
    misfit = np.hypot(residuals["x"], residuals["y"])
    worst = int(misfit.argmax())
    return (
        f"{len(result['points'])} points in {len(result['positions'])} positions, "
        f"{result['omitted']} omitted. Lengths: {result['units']['x']}.\n"
        f"The origin is point {result['origin']}, and the x axis passes through point {result['axis']}.\n\n"
        f"sigma             {length(result['sigma'])} on {result['df']} degrees of freedom\n"
        f"alpha             {_angle(result['alpha'])}, sd {_angle(result['sd_alpha'])}\n"
        f"largest residual  {length(float(misfit[worst]))} "
        f"at point {residuals['point'][worst]} in position {residuals['position'][worst]}"
    )


def _iterations(estimates: list[dict[str, float]], spellers: Mapping[str, Spell]) -> dict[str, list[str]]:
    """As in Table 1: the initial estimate, each correction, and the final estimate."""
    cells = {"": ["initial", *(str(number) for number in range(1, len(estimates))), "final"]}
    for key, spell in spellers.items():
        values = [estimate[key] for estimate in estimates]
        steps = (after - before for before, after in pairwise(values))
        cells[_heading(key)] = [spell(value) for value in (values[0], *steps, values[-1])]
    return cells
