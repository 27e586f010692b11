"""The figures of NOS 57. Where the cards are not printed, a stage is called on the report's own values."""

import math
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from functools import cache, partial

from ...golden.cases import GoldenCase, Key, load_case
from ...legacy_fortran.loader import Call
from ..engines.routines import common_of
from ..engines.running import run_port
from ..engines.settings import Settings
from ..verify.printouts import (
    CommonValues,
    EnginePrintout,
    PickedValues,
    ValuePicker,
    port_printout,
    read_golden_cards,
    run_on_every_engine,
)
from ..verify.recipes import RecipeOutput, legible_range, rounding_bounds
from .last_case import SECOND, completed, last_case_cards
from .program import PROGRAM

HEADER = [Call("start", (), PROGRAM.common(Settings(datetime(1972, 12, 29)))), Call("header")]
READING = [*HEADER, Call("readin")]
LETTERS = "ABCDEFGHJ"
POINTS = [str(point) for point in range(1, 26)]


def title_page(case: GoldenCase) -> RecipeOutput:
    def pick(page: EnginePrintout) -> PickedValues:
        cells: PickedValues = {
            (f"point {k}", axis): page.get("grid", "points", k, axis) for k in range(1, 26) for axis in "xy"
        }
        cells |= {(f"operator {k}", "value"): page.get("_operator", occurrence=k) for k in range(1, 21)}
        names = {"left handed": "_left", "in sort": "_sorted", "one micron": "_micron"}
        names |= {"comparator": "comparator", "measured": "measured"}
        cells |= {(row, "value"): page.get(name) for row, name in names.items()}
        return cells | {("grid", "value"): page.get("grid", "number")}

    return run_on_every_engine(PROGRAM, read_golden_cards(case.folder / "header.card"), HEADER, pick)


def pointings(case: GoldenCase) -> RecipeOutput:
    keys = case.printed()
    shifts: dict[str, tuple[str | int, ...]] = {
        "sequential shift": ("closeout", "checks", 1),
        "total shift": ("closeout",),
    }

    def pick(page: EnginePrintout) -> PickedValues:
        return {
            (row, column): page.get(
                "cases", 1, *(shifts.get(row) or ("pointings", int(row.split()[1]))), column
            )
            for row, column in keys
        }

    return run_on_every_engine(PROGRAM, _one_case(case), READING, pick)


def pointing_statistics(case: GoldenCase) -> RecipeOutput:
    return run_on_every_engine(
        PROGRAM, _one_case(case), READING, _table(case.printed(), "cases", 1, "pointing")
    )


def final_residuals(case: GoldenCase) -> RecipeOutput:
    cards, (inputs, reach) = _one_case(case), _parameters(case)
    pick, means = _table(case.printed(), "cases", 1, "final_nonlinear"), _means(cards)
    bounds = _bounds(lambda values: _correcting(case, values, 1, means), pick, inputs, reach)
    return run_on_every_engine(PROGRAM, cards, READING + _correcting(case, inputs, 1), pick, bounds)


def grid_corrections(case: GoldenCase) -> RecipeOutput:
    given, cases, cards = case.printed(), case.settings["cases"], _two_cases(case)
    (parameters, parameter_reach), means = _parameters(case), _means(cards)
    texts = [given[point, column] for point in POINTS for column in ("vx", "vy", "vx_grid", "vy_grid")]
    texts += [given[f"random_{axis}", "value"] for axis in "xy"]
    inputs, reach = zip(*map(legible_range, texts), strict=True)
    side = complex(*(float(given["21", axis]) - float(given["1", axis]) for axis in "xy"))

    def averaging(values: Sequence[float], fitted: CommonValues) -> list[Call]:
        b = [[float(value) for value in row] for row in fitted["b"]]
        printed = [cases * 1e-6 * complex(*values[k : k + 2]) for k in range(0, 100, 2)]
        sums = completed(
            {point: (printed[2 * point - 2], printed[2 * point - 1]) for point in range(1, 26)},
            {point: (complex(*row[46:48]), complex(*row[48:50])) for point, row in enumerate(b, 1)},
            side / abs(side),
        )
        for row, (v, v_grid) in zip(b, sums.values(), strict=True):
            row[46:] = v.real, v.imag, v_grid.real, v_grid.imag, float(cases), float(cases)
        x_total, y_total = (
            (random * 1e-6) ** 2 * 25 * cases * (cases - 1) + sum(row[k] ** 2 for row in b) / cases
            for k, random in zip((48, 49), values[100:], strict=True)
        )
        common = {
            "b": b,
            "ncase": cases,
            "lcascol": fitted["lcascol"],
            "tsvxm2n": x_total,
            "tsvym2n": y_total,
        }
        return [Call("prgrid", (), common)]

    @cache
    def fitting(*values: float) -> CommonValues:
        return common_of(run_port(PROGRAM.name, (), _correcting(case, values, 2, means), film=False).com)

    pick, count = _table(given, "averages", "final_nonlinear"), len(inputs)
    bounds = _bounds(
        lambda values: averaging(values[:count], fitting(*values[count:])),
        pick, [*inputs, *parameters], [*reach, *parameter_reach],
    )  # fmt: skip
    calls = READING + _correcting(case, parameters, 2)
    return run_on_every_engine(PROGRAM, cards, calls, pick, bounds, partial(averaging, inputs))


def summary_lines(case: GoldenCase) -> RecipeOutput:
    given, cards = case.printed(), _two_cases(case)
    rows = ["before_x", "before_y", "after_nonlinear_x", "after_nonlinear_y", "nonlinear_error"]
    rows += ["pointing_x", "pointing_y", "scale_x_ppm", "scale_y_ppm", "var_scale_x"]
    inputs, reach = zip(*(legible_range(given[row, "value"]) for row in rows), strict=True)
    a = _polynomials(_parameters(case)[0][3:])
    hundredths = round(100 * float(given["alpha_seconds", "value"]))

    def summing(
        values: Sequence[float], fitted: CommonValues, whole: Callable[[float], float] = float
    ) -> list[Call]:
        before_x, before_y, after_x, after_y, nonlinear, pointing_x, pointing_y, x_ppm, y_ppm, var_x, cut = (
            values
        )
        # CAL holds whole nanometres.
        after_linear = whole(1000 * math.sqrt((after_x**2 + after_y**2) / 2 + nonlinear**2) + cut)
        common = {
            "rmsx": (before_x * 1e-6) ** 2, "rmsy": (before_y * 1e-6) ** 2, "rmsdf": 1.0,
            "sigox": after_x * 1e-6, "sigoy": after_y * 1e-6,
            "sxm": pointing_x * 1e-6, "sym": pointing_y * 1e-6,
            "sx": 1 + x_ppm * 1e-6, "sy": 1 + y_ppm * 1e-6, "a": a,
            "qx": [float(q) / float(fitted["qx"][0]) * var_x for q in fitted["qx"]],
            "cal": [0, 0, hundredths, after_linear, after_linear, *[round(1000 * after_y)] * 2, 0, 0, 0],
            "ncase": case.settings["cases"], "totops": fitted["totops"],
        }  # fmt: skip
        return [*HEADER, Call("summary", (), common)]

    def pick(page: EnginePrintout) -> PickedValues:
        return {
            (row, column): page.get("summary", row) or page.get("summary", f"_{row}")
            if column == "value"
            else page.get("summary", column, LETTERS.index(row) + 1)
            for row, column in given
        }

    calls = [*READING]
    for k in (1, 2):
        calls += [Call("orient", (k,)), Call("linear", (k, [0.0] * 25, [0.0] * 25))]
    calls.append(Call("wmean"))
    fitted = common_of(run_port(PROGRAM.name, cards, calls, film=False).com)
    bounds = _bounds(lambda values: summing(values, fitted), pick, [*inputs, 0.0], [*reach, 0.5], cards)
    return run_on_every_engine(
        PROGRAM, cards, calls, pick, bounds, lambda own: summing([*inputs, 0.0], own, round)
    )


def _figure(case: GoldenCase, name: str) -> GoldenCase:
    return load_case(case.folder.with_name(name))


def _one_case(case: GoldenCase) -> list[str]:
    return read_golden_cards(case.folder.with_name("figure6") / "input.deck")


def _two_cases(case: GoldenCase) -> list[str]:
    """Figure 5's header, Figure 6's case, and the last case."""
    printed, (_, *cards) = _figure(case, "figure29").printed(), _one_case(case)
    adjusted = [(float(printed[point, "x"]), float(printed[point, "y"])) for point in POINTS]
    return [
        *read_golden_cards(case.folder.with_name("figure5") / "header.card"),
        *(card for card in cards if card.strip()),
        *last_case_cards(adjusted, _parameters(case)[0]),
        " " * 80,
    ]


def _parameters(case: GoldenCase) -> tuple[list[float], list[float]]:
    """Figure 30's alpha, scalers and coefficients, and how far each may be off."""
    given = _figure(case, "figure30").printed()
    texts = [given[row, "value"] for row in ("scale_x_ppm", "scale_y_ppm")]
    texts += [given[letter, f"polynomial_{axis}"] for letter in LETTERS for axis in "xy"]
    values, reach = zip(*map(legible_range, texts), strict=True)
    half_cut = 0.005  # The summary cuts alpha to hundredths of a second.
    return [float(given["alpha_seconds", "value"]) + half_cut, *values], [half_cut, *reach]


def _polynomials(coefficients: Sequence[float]) -> list[list[float]]:
    return [[*[0.0] * 9, *coefficients[k : k + 2]] for k in range(0, 18, 2)]


def _means(cards: Sequence[str]) -> CommonValues:
    """What reading the cards leaves for the fits, so that a bound need not read them again."""
    return {"b": common_of(run_port(PROGRAM.name, cards, READING, film=False).com)["b"]}


def _correcting(
    case: GoldenCase, parameters: Sequence[float], count: int, means: CommonValues | None = None
) -> list[Call]:
    """The final passes over the first `count` cases, with Figure 30's parameters in place of fitted ones."""
    seconds, x_ppm, y_ppm, *coefficients = parameters
    linear = {"sx": 1 + x_ppm * 1e-6, "sy": 1 + y_ppm * 1e-6, "alpha": seconds * SECOND}
    numbers = range(1, count + 1)
    return [
        *(Call("orient", (k,), means or {}) for k in numbers),
        *(Call("finlin", (k,), linear | {"ncase": case.settings["cases"]}) for k in numbers),
        *(Call("finnon", (k,), {"a": _polynomials(coefficients)}) for k in numbers),
    ]


def _table(keys: Iterable[Key], *path: str | int) -> ValuePicker:
    def place(row: str, column: str) -> tuple[str | int, ...]:
        if row.isdigit():
            return "points", int(row), column
        return (row if column == "value" else f"{row}_{column}",)

    places = {key: (*path, *place(*key)) for key in keys}
    return lambda page: {key: page.get(*at) for key, at in places.items()}


def _bounds(
    calls: Callable[[list[float]], list[Call]],
    pick: ValuePicker,
    inputs: Sequence[float],
    reach: Sequence[float],
    cards: Sequence[str] = (),
) -> dict[Key, float]:
    def compute(values: list[float]) -> dict[Key, float]:
        picked = pick(port_printout(PROGRAM, cards, calls(values)))
        return {key: float(cell.value) for key, cell in picked.items() if cell}

    return rounding_bounds(compute, inputs, reach)
