"""What a golden case's recipe returns, and the functions with which it derives its bounds.

A recipe is a function in a subject's `golden.py`. It computes the values that one figure of a report prints.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TypeVar

from ...golden.cases import Key

ResultKey = TypeVar("ResultKey")


@dataclass(frozen=True)
class Computed:
    """An engine's value for one cell of a figure, in the unit that the report prints."""

    value: float | str
    bound: float = 0.0  # How far the rounding of the report's printed inputs can move the value.
    text: str | None = None  # The value as the engine prints it, if it does.
    line: int | None = None  # The index of the line of the engine's printout that has the text.


Values = Mapping[Key, Computed]


@dataclass(frozen=True)
class RecipeOutput:
    """Everything that a recipe computed for one figure."""

    engines: Mapping[str, Values]  # The values of each engine, by the engine's name.
    engines_agree: bool | None = None  # Whether the FORTRAN and the port agree in every bit, if both ran.
    sheets: Mapping[str, Sequence[str]] = field(default_factory=dict)  # The lines that each engine printed.


def last_place(printed: str) -> float:
    """Return the value of one unit in a printed number's last digit: 0.01 for `3.14` or `3.1?`."""
    exponent = Decimal(printed.replace("?", "0")).as_tuple().exponent
    return 10.0 ** int(exponent)


def legible_range(printed: str) -> tuple[float, float]:
    """Return the middle and the half-width of the range of values that a printed number may stand for.

    The range allows for rounding, and for any digit in place of each `?`. So `1.?` gives 1.45 and 0.5.
    """
    with_zeros = float(printed.replace("?", "0"))
    with_nines = float(printed.replace("?", "9"))
    middle = (with_zeros + with_nines) / 2
    half_width = (abs(with_nines - with_zeros) + last_place(printed)) / 2
    return middle, half_width


def rounding_bounds(
    compute: Callable[[list[float]], Mapping[ResultKey, float]],
    inputs: Sequence[float],
    input_errors: Sequence[float],
) -> dict[ResultKey, float]:
    """Return how far each result of `compute(inputs)` can move when each input may be off by its error.

    This is the worst case to first order. Each input is moved alone, up and down, and the larger of its
    two effects on a result is added to that result's bound.
    """
    results = compute(list(inputs))
    bounds = dict.fromkeys(results, 0.0)
    for index, error in enumerate(input_errors):
        if not error:
            continue
        raised = compute([*inputs[:index], inputs[index] + error, *inputs[index + 1 :]])
        lowered = compute([*inputs[:index], inputs[index] - error, *inputs[index + 1 :]])
        for key, value in results.items():
            bounds[key] += max(abs(raised[key] - value), abs(lowered[key] - value))
    return bounds
