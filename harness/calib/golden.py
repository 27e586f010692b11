"""The figures of NOS 57. Where the cards are not printed, a stage is called on the report's own values."""

import math
from collections.abc import Callable, Sequence
from datetime import datetime
from typing import Any

from ...golden.cases import ROOT, GoldenCase, Key, load_case
from ...legacy_fortran.loader import Call
from ..engines.routines import common_of
from ..engines.running import new_common, run_port
from ..engines.settings import Settings
from ..verify.judge import Computed, Outcome, last_place, rounding_bounds
from ..verify.pages import Page, Pick, cards_of, on_every_engine, port_page
from .program import PROGRAM

SETTINGS = Settings(datetime(1972, 12, 29))
DECK = ROOT / "nos57" / "figure6" / "input.deck"
CASE = ("jobs", 1, "cases", 1)
SECOND = math.radians(1 / 3600)
Picked = dict[Key, Computed | None]


def title_page(case: GoldenCase) -> Outcome:
    def pick(page: Page) -> Picked:
        cells: Picked = {
            (f"point {k}", axis): page.get("grid", "points", k, axis) for k in range(1, 26) for axis in "xy"
        }
        cells |= {(f"operator {k}", "value"): page.get("_operator", occurrence=k) for k in range(1, 21)}
        names = {"left handed": "_left", "in sort": "_sorted", "one micron": "_micron"}
        names |= {"comparator": "comparator", "measured": "measured"}
        cells |= {(row, "value"): page.get(name) for row, name in names.items()}
        return cells | {("grid", "value"): page.get("grid", "number")}

    calls = [Call("start", (), PROGRAM.common(SETTINGS)), Call("header")]
    return on_every_engine(PROGRAM, cards_of(case.folder / "header.card"), calls, pick)


def pointings(case: GoldenCase) -> Outcome:
    keys = [cell.key for cell in case.cells()]
    shifts: dict[str, tuple[str | int, ...]] = {
        "sequential shift": ("closeout", "checks", 1),
        "total shift": ("closeout",),
    }

    def pick(page: Page) -> Picked:
        return {
            (row, column): page.get(*CASE, *(shifts.get(row) or ("pointings", int(row.split()[1]))), column)
            for row, column in keys
        }

    return on_every_engine(PROGRAM, cards_of(DECK), PROGRAM.whole(SETTINGS), pick)


def pointing_statistics(case: GoldenCase) -> Outcome:
    keys = [cell.key for cell in case.cells()]

    def pick(page: Page) -> Picked:
        return {
            (row, column): page.get(*CASE, "pointing", "points", int(row), column) for row, column in keys
        }

    return on_every_engine(PROGRAM, cards_of(DECK), PROGRAM.whole(SETTINGS), pick)


def final_residuals(case: GoldenCase) -> Outcome:
    given = _printed(load_case(ROOT / "nos57" / "figure30"))
    texts = [given[row, "value"] for row in ("scale_x_ppm", "scale_y_ppm")]
    texts += [given[letter, f"polynomial_{axis}"] for letter in "ABCDEFGHJ" for axis in "xy"]
    half_cut = 0.005  # The summary cuts alpha to hundredths of a second.
    inputs = [float(given["alpha_seconds", "value"]) + half_cut, *(_legible(text)[0] for text in texts)]
    reach = [half_cut, *(_legible(text)[1] for text in texts)]

    def correcting(values: Sequence[float], common: dict[str, Any]) -> list[Call]:
        seconds, x_ppm, y_ppm, *coefficients = values
        linear = {"sx": 1 + x_ppm * 1e-6, "sy": 1 + y_ppm * 1e-6, "alpha": seconds * SECOND}
        a = [[0.0] * 9 + coefficients[2 * k : 2 * k + 2] for k in range(9)]
        common = common | linear | {"ncase": case.settings["cases"], "kro": [1] * 20}
        return [Call("finlin", (1,), common), Call("finnon", (1,), {"a": a})]

    cards = cards_of(DECK)
    reading = [Call("start", (), PROGRAM.common(SETTINGS)), Call("header"), Call("readin")]
    means = {"b": common_of(run_port("calib", cards, reading, film=False).com)["b"]}
    pick = _residual_table(case, "cases", 1, "final_nonlinear")
    bounds = _bounds(lambda values: correcting(values, means), pick, inputs, reach)
    return on_every_engine(PROGRAM, cards, reading + correcting(inputs, {}), pick, bounds)


def grid_corrections(case: GoldenCase) -> Outcome:
    given, cases = _printed(case), case.settings["cases"]
    columns = ("vx", "vy", "vx_grid", "vy_grid")
    texts = [given[str(point), column] for point in range(1, 26) for column in columns]
    texts += [given[f"random_{axis}", "value"] for axis in "xy"]
    places = [[float(given[str(point), axis]) * 1e-6 for axis in "xy"] for point in range(1, 26)]

    def averaging(values: Sequence[float]) -> list[Call]:
        rows = [[value * 1e-6 for value in values[4 * k : 4 * k + 4]] for k in range(25)]
        b = [
            [0.0] * 2 + at + [0.0] * 42 + [cases * v for v in row] + [float(cases)] * 2
            for at, row in zip(places, rows, strict=True)
        ]
        totals = [
            (random * 1e-6) ** 2 * 25 * cases * (cases - 1) + cases * sum(row[k] ** 2 for row in rows)
            for k, random in zip((2, 3), values[100:], strict=True)
        ]
        return [Call("avgres", (47, b, cases, *totals, 3), {"iright": 0, "mend": [False] * 30})]

    pick, inputs = _residual_table(case), [float(text) for text in texts]
    bounds = _bounds(averaging, pick, inputs, [last_place(text) / 2 for text in texts])
    return on_every_engine(PROGRAM, (), averaging(inputs), pick, bounds)


def summary_lines(case: GoldenCase) -> Outcome:
    given = _printed(case)
    rows = ["before_x", "before_y", "after_nonlinear", "nonlinear_error", "pointing_y", "grid_prior"]
    rows += ["scale_x_ppm", "scale_y_ppm", "var_scale_x", "sd_scale_y", "var_alpha"]
    inputs, reach = zip(*(_legible(given[row, "value"]) for row in rows), strict=True)
    a = [
        [0.0] * 9 + [_legible(given[letter, f"polynomial_{axis}"])[0] for axis in "xy"]
        for letter in "ABCDEFGHJ"
    ]
    seconds = float(given["alpha_seconds", "value"])
    clean = common_of(new_common("calib"))

    def summing(values: Sequence[float], whole_number: Callable[[float], Any] = float) -> list[Call]:
        before_x, before_y, after, nonlinear, pointing, prior, x_ppm, y_ppm, var_x, sd_y, var_alpha, cut = (
            values
        )
        after_linear = whole_number(math.hypot(after, nonlinear) * 1000 + cut)  # CAL holds nanometres.
        common = clean | {
            "rmsx": (before_x * 1e-6) ** 2, "rmsy": (before_y * 1e-6) ** 2, "rmsdf": 1.0,
            "sigox": after * 1e-6, "sigoy": after * 1e-6, "sym": pointing * 1e-6, "siggd": prior * 1000,
            "sx": 1 + x_ppm * 1e-6, "sy": 1 + y_ppm * 1e-6, "qx": [var_x, sd_y**2, var_alpha, 0.0, 0.0, 0.0],
            "cal": [0, 0, round(seconds * 100), after_linear, after_linear, 0, 0, 0, 0, 0], "a": a,
        }  # fmt: skip
        return [Call("summary", (), common)]

    def pick(page: Page) -> Picked:
        return {
            (row, column): page.get("summary", row) or page.get("summary", f"_{row}")
            if column == "value"
            else page.get("summary", column, "ABCDEFGHJ".index(row) + 1)
            for row, column in given
        }

    bounds = _bounds(summing, pick, [*inputs, 0.0], [*reach, 0.5])
    return on_every_engine(PROGRAM, (), summing([*inputs, 0.0], round), pick, bounds)


def _printed(case: GoldenCase) -> dict[Key, str]:
    return {cell.key: cell.printed for cell in case.cells()}


def _legible(text: str) -> tuple[float, float]:
    """The middle of what a number can be, given its illegible digits, and how far it can be from that."""
    low, high = float(text.replace("?", "0")), float(text.replace("?", "9"))
    return (low + high) / 2, (high - low + last_place(text.replace("?", "0"))) / 2


def _residual_table(case: GoldenCase, *path: str | int) -> Pick:
    def place(row: str, column: str) -> tuple[str | int, ...]:
        if row.isdigit():
            return "points", int(row), column
        return (row if column == "value" else f"{row}_{column}",)

    places = {key: (*path, *place(*key)) for key in _printed(case)}
    return lambda page: {key: page.get(*at) for key, at in places.items()}


def _bounds(
    calls: Callable[[list[float]], list[Call]], pick: Pick, inputs: Sequence[float], reach: Sequence[float]
) -> dict[Key, float]:
    def compute(values: list[float]) -> dict[Key, float]:
        return {
            key: float(cell.value)
            for key, cell in pick(port_page(PROGRAM, (), calls(values))).items()
            if cell
        }

    return rounding_bounds(compute, inputs, reach)
