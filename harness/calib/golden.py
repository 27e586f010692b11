"""Recomputes the figures of NOS 57 with CALIB.

The report prints the cards of only one of its four cases. Where a figure needs the others, single routines
are called on the values that the report prints. The keys of COMMON are the names in the report's listing.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from functools import cache, partial
from typing import NamedTuple

from ...golden.cases import GoldenCase, Key, load_case
from ...legacy_fortran.loader import Call
from ..engines.routines import common_of
from ..engines.running import run_port
from ..engines.settings import Settings
from ..verify.printouts import (
    CommonValues,
    EnginePrintout,
    FieldPath,
    PickedValues,
    ValuePicker,
    port_printout,
    read_golden_cards,
    run_on_every_engine,
)
from ..verify.recipes import RecipeOutput, legible_range, rounding_bounds
from .figure30 import SummaryInputs, fitting_calls, summary_common, total_sum_of_squares
from .last_case import SECOND, completed, last_case_cards
from .program import PROGRAM

HEADER_CALLS = [Call("start", (), PROGRAM.common(Settings(datetime(1972, 12, 29)))), Call("header")]
READING_CALLS = [*HEADER_CALLS, Call("readin")]
LETTERS = "ABCDEFGHJ"  # The names of a correction polynomial's coefficients.
POINTS = range(1, 26)
CASE_NUMBERS = range(1, 21)  # The header card names an operator for each.

# CALIB's table B has a row for each point. These columns, counted from 0, hold the sums over the cases of
# the point's residuals: x and y in the comparator's system, then in the grid's. Two counts of cases follow.
SUM_X, SUM_Y, SUM_X_GRID, SUM_Y_GRID = range(46, 50)

# The cells of Figure 29 from which Figure 30 is recomputed, by their names in SummaryInputs.
FIGURE29_INPUTS = {
    "random_x": ("random_x", "value"),
    "random_y": ("random_y", "value"),
    "sum_vv_x": ("sum_vv", "x_grid"),
    "sum_vv_y": ("sum_vv", "y_grid"),
}


class _PrintedInputs(NamedTuple):
    """Numbers that are read from the report, and how far each may be from the unrounded number."""

    values: list[float]
    errors: list[float]


def title_page(case: GoldenCase) -> RecipeOutput:
    """Recompute Figure 5, the title page, which CALIB prints from the header card alone."""

    def pick(page: EnginePrintout) -> PickedValues:
        """Return the grid's coordinates, the cases' operators and the settings of the header."""
        cells: PickedValues = {}
        for point in POINTS:
            for axis in "xy":
                cells[f"point {point}", axis] = page.get("grid", "points", point, axis)
        for number in CASE_NUMBERS:
            cells[f"operator {number}", "value"] = page.get("_operator", occurrence=number)
        cells["left handed", "value"] = page.get("_left")
        cells["in sort", "value"] = page.get("_sorted")
        cells["one micron", "value"] = page.get("_micron")
        cells["comparator", "value"] = page.get("comparator")
        cells["measured", "value"] = page.get("measured")
        cells["grid", "value"] = page.get("grid", "number")
        return cells

    return run_on_every_engine(PROGRAM, read_golden_cards(case.folder / "header.card"), HEADER_CALLS, pick)


def pointings(case: GoldenCase) -> RecipeOutput:
    """Recompute Figure 6: the pointings of one case, and how far the plate shifted while it was measured."""

    def field_path(row: str) -> FieldPath:
        """Return the path of a figure's row within the results of the case."""
        if row == "sequential shift":
            return "closeout", "checks", 1
        if row == "total shift":
            return ("closeout",)
        _, number, *_ = row.split()  # Such a row is named like "card 2 point 1".
        return "pointings", int(number)

    paths = {(row, column): ("cases", 1, *field_path(row), column) for row, column in case.printed()}
    return run_on_every_engine(PROGRAM, _one_case_deck(case), READING_CALLS, partial(_pick_fields, paths))


def pointing_statistics(case: GoldenCase) -> RecipeOutput:
    """Recompute Figure 7, the precision of pointing, from the cards of Figure 6."""
    pick = _table_picker(case.printed(), "cases", 1, "pointing")
    return run_on_every_engine(PROGRAM, _one_case_deck(case), READING_CALLS, pick)


def final_residuals(case: GoldenCase) -> RecipeOutput:
    """Recompute Figure 25: the residuals of Figure 6's case after correction by Figure 30's parameters."""
    cards = _one_case_deck(case)
    parameters = printed_parameters(case)
    means = _point_means(cards)
    pick = _table_picker(case.printed(), "cases", 1, "final_nonlinear")
    bounds = _bounds(lambda values: _correction_calls(case, values, 1, means), pick, parameters)
    calls = READING_CALLS + _correction_calls(case, parameters.values, 1)
    return run_on_every_engine(PROGRAM, cards, calls, pick, bounds)


def grid_corrections(case: GoldenCase) -> RecipeOutput:
    """Recompute Figure 29, the residuals of each grid point averaged over the four cases.

    A first run corrects and fits the two cases that are known. A second run prints the averages, from those
    fits and from the figure's own rows. The bounds allow for the rounding of the rows and the parameters.
    """
    printed = case.printed()
    cards = _two_case_deck(case)
    parameters = printed_parameters(case)
    means = _point_means(cards)
    texts = [printed[str(point), column] for point in POINTS for column in ("vx", "vy", "vx_grid", "vy_grid")]
    texts += [printed["random_x", "value"], printed["random_y", "value"]]
    figure = _read_inputs(texts)
    # The side of the grid from point 1 to point 21 shows how the plate lay in the last case.
    side = complex(*(float(printed["21", axis]) - float(printed["1", axis]) for axis in "xy"))
    averaging_calls = partial(_averaging_calls, case.settings["cases"], side / abs(side))

    @cache
    def fit_known_cases(parameter_values: tuple[float, ...]) -> CommonValues:
        """Return COMMON after the two known cases are corrected with these parameters."""
        return _common_after_calls((), _correction_calls(case, parameter_values, 2, means))

    def calls_for_bound(values: list[float]) -> list[Call]:
        """Return the second run's calls, given the figure's values followed by the parameters."""
        count = len(figure.values)
        return averaging_calls(values[:count], fit_known_cases(tuple(values[count:])))

    pick = _table_picker(printed, "averages", "final_nonlinear")
    all_inputs = _PrintedInputs(figure.values + parameters.values, figure.errors + parameters.errors)
    bounds = _bounds(calls_for_bound, pick, all_inputs)
    calls = READING_CALLS + _correction_calls(case, parameters.values, 2)
    return run_on_every_engine(PROGRAM, cards, calls, pick, bounds, partial(averaging_calls, figure.values))


def _averaging_calls(
    case_count: int, rotation: complex, figure_values: Sequence[float], fitted: CommonValues
) -> list[Call]:
    """Return the call that prints Figure 29, with the sums over all cases set in COMMON.

    `figure_values` are in micrometres: the four mean residuals of each point, then the random errors of x
    and y. `fitted` is COMMON after the fits of the two known cases, and `rotation` takes the grid's axes to
    the last case's. The sums of six points are worked out from the others, so those rows are a real check.
    """
    *residuals, random_x, random_y = figure_values
    table = [[float(value) for value in row] for row in fitted["b"]]
    to_sum = case_count * 1e-6  # Turns a mean in micrometres into a sum in metres.
    printed_sums = {}
    known_sums = {}
    for point, row in zip(POINTS, table, strict=True):
        vx, vy, vx_grid, vy_grid = residuals[4 * (point - 1) : 4 * point]
        printed_sums[point] = to_sum * complex(vx, vy), to_sum * complex(vx_grid, vy_grid)
        known_sums[point] = complex(row[SUM_X], row[SUM_Y]), complex(row[SUM_X_GRID], row[SUM_Y_GRID])
    sums = completed(printed_sums, known_sums, rotation)
    counts = float(case_count), float(case_count)
    for row, (on_comparator, on_grid) in zip(table, sums.values(), strict=True):
        row[SUM_X:] = on_comparator.real, on_comparator.imag, on_grid.real, on_grid.imag, *counts

    def sum_of_squares(random_error: float, column: int) -> float:
        """Return the sum of squared residuals on one axis for which AVGRES prints this random error."""
        mean_squares = sum((row[column] / case_count) ** 2 for row in table)
        return total_sum_of_squares(random_error * 1e-6, mean_squares, case_count)

    common = {
        "b": table,
        "ncase": case_count,
        "lcascol": fitted["lcascol"],
        "tsvxm2n": sum_of_squares(random_x, SUM_X_GRID),
        "tsvym2n": sum_of_squares(random_y, SUM_Y_GRID),
    }
    return [Call("prgrid", (), common)]


def summary_lines(case: GoldenCase) -> RecipeOutput:
    """Recompute the derived lines of Figure 30, the summary, from the fitted values that it prints.

    A first run fits the two known cases. That gives the parameters' covariance matrix for a unit variance,
    and the degrees of freedom of the polynomial fit. A second run prints the summary.
    """
    printed = case.printed()
    cards = _two_case_deck(case)
    figure29 = _printed_values(case, "figure29")
    figure = _read_inputs(
        figure29[FIGURE29_INPUTS[name]] if name in FIGURE29_INPUTS else printed[name, "value"]
        for name in SummaryInputs._fields
    )
    _seconds, _x_ppm, _y_ppm, *coefficients = printed_parameters(case).values
    alpha_hundredths = round(100 * float(printed["alpha_seconds", "value"]))
    case_count = case.settings["cases"]

    def summary_calls(
        figure_values: Sequence[float], fitted: CommonValues, cut: Callable[[float], float]
    ) -> list[Call]:
        """Return the second run's calls. `fitted` is COMMON after the first run."""
        common = summary_common(case_count, alpha_hundredths, SummaryInputs(*figure_values), fitted, cut)
        return [*HEADER_CALLS, Call("summary", (), common | {"a": _polynomial_table(coefficients)})]

    def pick(page: EnginePrintout) -> PickedValues:
        """Return the summary's single values, and the coefficients of its polynomials."""
        cells: PickedValues = {}
        for row, column in printed:
            if column == "value":
                cells[row, column] = page.get("summary", row) or page.get("summary", f"_{row}")
            else:
                cells[row, column] = page.get("summary", column, LETTERS.index(row) + 1)
        return cells

    calls = READING_CALLS + fitting_calls(case_count)
    fitted = _common_after_calls(cards, calls)

    def calls_for_bound(values: list[float]) -> list[Call]:
        """Return the second run's calls, given the figure's values followed by the loss in nanometres."""
        *figure_values, loss = values
        return summary_calls(figure_values, fitted, lambda nanometres: nanometres - loss)

    # A step function has no slope, so for the bounds the cut to nanometres is one more uncertain input.
    # The report's run cut x and y separately, and so its loss may differ from ours by up to a nanometre.
    all_inputs = _PrintedInputs([*figure.values, 0.0], [*figure.errors, 1.0])
    bounds = _bounds(calls_for_bound, pick, all_inputs, cards)
    return run_on_every_engine(
        PROGRAM, cards, calls, pick, bounds, lambda common: summary_calls(figure.values, common, math.floor)
    )


def _printed_values(case: GoldenCase, figure: str) -> dict[Key, str]:
    """Return the printed values of another figure of the same report, such as "figure30"."""
    return load_case(case.folder.with_name(figure)).printed()


def _one_case_deck(case: GoldenCase) -> list[str]:
    """Return the deck of the only case whose pointings the report prints, in Figure 6."""
    return read_golden_cards(case.folder.with_name("figure6") / "input.deck")


def _two_case_deck(case: GoldenCase) -> list[str]:
    """Return a deck with Figure 5's header, Figure 6's case, and the last case as Figure 29 gives it."""
    figure29 = _printed_values(case, "figure29")
    adjusted = [(float(figure29[str(point), "x"]), float(figure29[str(point), "y"])) for point in POINTS]
    _header, *first_case = _one_case_deck(case)
    return [
        *read_golden_cards(case.folder.with_name("figure5") / "header.card"),
        *(card for card in first_case if card.strip()),
        *last_case_cards(adjusted, printed_parameters(case).values),
        " " * 80,
    ]


def _read_inputs(texts: Iterable[str]) -> _PrintedInputs:
    """Return printed numbers as values, with errors that allow for rounding and for illegible digits."""
    ranges = [legible_range(text) for text in texts]
    return _PrintedInputs([middle for middle, _ in ranges], [half_width for _, half_width in ranges])


def printed_parameters(case: GoldenCase) -> _PrintedInputs:
    """Return the comparator's fitted parameters as Figure 30 prints them, and how far each may be off.

    They are the angle alpha in seconds, the scale errors of x and y in ppm, and then the polynomials'
    coefficients A to J, for x and for y in turn. `case` is any case of the report.
    """
    printed = _printed_values(case, "figure30")
    texts = [printed["scale_x_ppm", "value"], printed["scale_y_ppm", "value"]]
    texts += [printed[letter, f"polynomial_{axis}"] for letter in LETTERS for axis in "xy"]
    others = _read_inputs(texts)
    # The summary truncates alpha to hundredths of a second, so the middle of its range is half a step up.
    alpha_error = 0.005
    alpha = float(printed["alpha_seconds", "value"]) + alpha_error
    return _PrintedInputs([alpha, *others.values], [alpha_error, *others.errors])


def _polynomial_table(coefficients: Sequence[float]) -> list[list[float]]:
    """Return CALIB's array A, given the polynomials' coefficients for x and for y in turn.

    Each row has nine zeros in place of the normal equations, and then one coefficient of x and one of y.
    """
    zeros = [0.0] * len(LETTERS)
    return [
        [*zeros, for_x, for_y] for for_x, for_y in zip(coefficients[::2], coefficients[1::2], strict=True)
    ]


def _common_after_calls(cards: Sequence[str], calls: Sequence[Call]) -> CommonValues:
    """Make the calls on the port, and return the variables that they leave in COMMON."""
    return common_of(run_port(PROGRAM.name, cards, calls, film=False).com)


def _point_means(cards: Sequence[str]) -> CommonValues:
    """Return CALIB's table B of each point's mean coordinates, so that reruns need not read the cards."""
    return {"b": _common_after_calls(cards, READING_CALLS)["b"]}


def _correction_calls(
    case: GoldenCase, parameters: Sequence[float], case_count: int, means: CommonValues | None = None
) -> list[Call]:
    """Return the calls that apply the linear and non-linear corrections to the deck's first cases.

    `parameters` are in the order of `printed_parameters`, and replace those that CALIB would fit. With
    `means` from `_point_means`, the calls need no cards to have been read.
    """
    seconds, x_ppm, y_ppm, *coefficients = parameters
    linear = {
        "sx": 1 + x_ppm * 1e-6,
        "sy": 1 + y_ppm * 1e-6,
        "alpha": seconds * SECOND,
        "ncase": case.settings["cases"],
    }
    case_numbers = range(1, case_count + 1)
    return [
        *(Call("orient", (number,), means or {}) for number in case_numbers),
        *(Call("finlin", (number,), linear) for number in case_numbers),
        *(Call("finnon", (number,), {"a": _polynomial_table(coefficients)}) for number in case_numbers),
    ]


def _table_picker(keys: Iterable[Key], *table_path: str | int) -> ValuePicker:
    """Return a function that picks a figure's cells out of the table of points at `table_path` of a printout.

    A row whose name is a number is a point. Any other row is a total below the points.
    """
    paths: dict[Key, FieldPath] = {}
    for row, column in keys:
        if row.isdigit():
            paths[row, column] = (*table_path, "points", int(row), column)
        elif column == "value":
            paths[row, column] = (*table_path, row)
        else:
            paths[row, column] = (*table_path, f"{row}_{column}")
    return partial(_pick_fields, paths)


def _pick_fields(paths: dict[Key, FieldPath], page: EnginePrintout) -> PickedValues:
    """Return the printout's value for each cell of a figure, given the path of each cell's field."""
    return {key: page.get(*path) for key, path in paths.items()}


def _bounds(
    make_calls: Callable[[list[float]], list[Call]],
    pick: ValuePicker,
    inputs: _PrintedInputs,
    cards: Sequence[str] = (),
) -> dict[Key, float]:
    """Return how far the errors of the printed inputs can move each value that `pick` reads.

    `make_calls` turns values of the inputs into calls, which are made on the port.
    """

    def compute(values: list[float]) -> dict[Key, float]:
        """Return the figure's numbers for these values of the inputs."""
        picked = pick(port_printout(PROGRAM, cards, make_calls(values)))
        return {key: float(cell.value) for key, cell in picked.items() if cell}

    return rounding_bounds(compute, inputs.values, inputs.errors)
