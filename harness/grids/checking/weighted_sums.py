"""The quantities that `check` forms from a comparator's calibration, such as corrected coordinates.

The coefficients of a polynomial in metres nearly cancel, so each has a wide tolerance, though their sum does
not. The sums are compared at 5 x 5 places of the calibrated range, since five places fix a quartic.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np

from ....port.grids.correction import METRE, Correction, correct, terms
from ....port.layout import Floats
from ...protocols.method import WeightedSum
from ...protocols.result_keys import LENGTH, VARIANCE, Stage
from ...results import Row
from ...trees import TreePath
from ..schema import CASE_POLYNOMIALS, COMMON_POLYNOMIALS, OF_MASTER, WEIGHTED_MEAN
from ..slopes import linear_slopes

PLACES_PER_AXIS = 5


def comparator_sums(result: Row) -> Iterator[WeightedSum]:
    """Yield the corrected coordinates and the values of the polynomials, at places across the range."""
    parameters = result["calibration"]
    ranges = [parameters["range"][axis] for axis in "xy"]
    places_by_axis = [np.linspace(low, high, PLACES_PER_AXIS) for low, high in ranges]
    readings = np.array(list(product(*places_by_axis)))
    linear = Correction(parameters["scale_x"], parameters["scale_y"], parameters["alpha"])
    # The polynomials take and give metres, and act on readings that have had the linear correction.
    powers_by_reading = terms(correct(readings, linear) / METRE) * METRE
    for (x, y), powers in zip(readings.tolist(), powers_by_reading, strict=True):
        yield from _corrected_coordinates(result, x, y, powers)
        yield from _polynomial_sums(result, _describe_place(x, y), powers)


def master_sums(result: Row) -> Iterator[WeightedSum]:
    """Yield the sums of `comparator_sums` for the calibration that a transfer's result has under "master"."""
    for total in comparator_sums(result["master"]):
        yield replace(
            total,
            name=f"master, {total.name}",
            key=f"master.{total.key}",
            stage=Stage(OF_MASTER.text + total.stage.name),
            terms=[(("master", *path), weight) for path, weight in total.terms],
        )


def _corrected_coordinates(result: Row, x: float, y: float, powers: Floats) -> Iterator[WeightedSum]:
    """Yield the corrected x and the corrected y of one reading, as sums over the calibration's parameters.

    A linear parameter's weight is the slope of the coordinate with respect to it, by equation 34. The
    weights of a polynomial's coefficients are `powers`, the values of its terms at this reading.
    """
    parameters = result["calibration"]
    slopes = linear_slopes(x, y, parameters["scale_y"], parameters["alpha"])
    for axis in "xy":
        weighted: list[tuple[TreePath, float]] = [
            (("calibration", name), slope) for name, slope in slopes[axis].items()
        ]
        stage = WEIGHTED_MEAN
        if result["polynomial"]:
            weighted += _weighted_elements(("calibration", f"polynomial_{axis}"), powers)
            stage = COMMON_POLYNOMIALS
        name = f"calibration, the corrected {axis} {_describe_place(x, y)}"
        yield WeightedSum(name, "calibration", stage, LENGTH, weighted)


def _polynomial_sums(result: Row, place: str, powers: Floats) -> Iterator[WeightedSum]:
    """Yield the variance of the common polynomials at one place, and the values there of each case's own.

    `place` says where that is, and `powers` are the values there of the polynomials' terms.
    """
    if result["polynomial"]:
        name = f"polynomial, covariance, the variance of the correction {place}"
        weighted = _weighted_elements(("polynomial", "covariance"), np.outer(powers, powers))
        yield WeightedSum(name, "polynomial", COMMON_POLYNOMIALS, VARIANCE, weighted)
    for index, case in enumerate(result["cases"]):
        if not case["polynomial"]:
            continue
        for axis in "xy":
            name = f"case {index + 1}, polynomial, {axis} {place}"
            weighted = _weighted_elements(("cases", index, "polynomial", axis), powers)
            yield WeightedSum(name, "cases[].polynomial", CASE_POLYNOMIALS, LENGTH, weighted)


def _weighted_elements(path: TreePath, weights: Floats) -> list[tuple[TreePath, float]]:
    """Return the path of each element of the list or matrix at `path`, with the same element of `weights`."""
    return [((*path, *index), float(weights[index])) for index in np.ndindex(weights.shape)]


def _describe_place(x: float, y: float) -> str:
    """Return a place in words, such as "at (20000, 35000) um"."""
    return f"at ({x:.0f}, {y:.0f}) um"
