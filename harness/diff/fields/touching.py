"""Cut apart unsigned fields that were printed with no blank between them.

Such fields are first read as one token with several points, which is called a run here. The run
12.345678.901 may be 12.345 and 678.901, or 12.34 and 5678.901. It is cut only where something shows the
boundary: a nearby row, the row of the other printout, or the even spacing of its points.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise

from ..model import Sides
from .tokens import Token, numbers_in
from .values import approximate_value

_NEARBY_ROWS = 6  # How far above and below a row we look.
_LAST_DECIMALS = re.compile(r"\.([0-9?]*)[^.]*$")
_TWO_DIGITS_OR_POINTS = re.compile(r"[0-9?.]{2}")


def is_run(number: Token) -> bool:
    """Return whether the token has several points, and so is several fields that touch."""
    return number.text.count(".") > 1


def cut(numbers: Sequence[Token], boundaries: Collection[int]) -> list[Token]:
    """Return the numbers, cut at each boundary (an index in the line) that falls between digits or points.

    A number stays in one piece if cutting it would leave a part without a digit.
    """
    result = []
    for number in numbers:
        offsets = [
            offset
            for offset in range(1, len(number.text))
            if number.start + offset in boundaries and _TWO_DIGITS_OR_POINTS.match(number.text, offset - 1)
        ]
        edges = [0, *offsets, len(number.text)]
        parts = [Token(number.start + start, number.text[start:end]) for start, end in pairwise(edges)]
        if all(part.text.strip("+-.") for part in parts):
            result += parts
        else:
            result.append(number)
    return result


def numbers_of_nearby_rows(rows: Sequence[str], row: int) -> Iterator[list[Token]]:
    """Yield the numbers of each row just above or below `rows[row]`, nearest row first."""
    for distance in range(1, _NEARBY_ROWS + 1):
        for nearby in (row - distance, row + distance):
            if 0 <= nearby < len(rows):
                yield numbers_in(rows[nearby])


def cut_runs_like_neighbours(numbers: list[Token], rows: Sequence[str], row: int) -> list[Token]:
    """Return the numbers of `rows[row]`, with runs of touching fields cut where a nearby row's fields end.

    The nearby row must have a point in every column where a run has one. Here the first row shows that the
    second is 12.34 and 5678.901:

         1.23 456.789
        12.345678.901
    """
    for nearby_numbers in numbers_of_nearby_rows(rows, row):
        run_points = {point for run in filter(is_run, numbers) for point in _point_indices(run)}
        if not run_points:
            break
        nearby_points = {point for number in nearby_numbers for point in _point_indices(number)}
        if run_points <= nearby_points:
            boundaries = {
                number.end
                for number in nearby_numbers
                if not is_run(number) and run_points.intersection(_point_indices(number))
            }
            numbers = cut(numbers, boundaries)
    return numbers


def cut_like(numbers: list[Token], template: Sequence[Token]) -> list[Token]:
    """Return the numbers cut where the template's fields end, or uncut if the two would still not line up."""
    ends = [field.end for field in template]
    parts = cut(numbers, set(ends))
    return parts if [part.end for part in parts] == ends else numbers


def cut_runs_by_partner(expected: list[Token], actual: list[Token]) -> Sides[list[Token]]:
    """Return the numbers of two rows, with each run of touching fields cut as the other row suggests.

    Across from `12.345 678.901`, the run 12.345678.901 is cut after three decimals. A run across from
    another run is cut into fields with equal decimals, but only if that is safe.
    """
    original_numbers = [*expected, *actual]
    expected, actual = list(expected), list(actual)
    index = 0
    while index < min(len(expected), len(actual)):
        here, here_and_next = slice(index, index + 1), slice(index, index + 2)
        if is_run(expected[index]) and is_run(actual[index]):
            if _even_cut_is_safe(expected[index], actual[index], original_numbers):
                expected[here] = _cut_evenly(expected[index])
                actual[here] = _cut_evenly(actual[index])
        elif is_run(expected[index]):
            expected[here] = _cut_off_first_field(expected[index], actual[here_and_next])
        elif is_run(actual[index]):
            actual[here] = _cut_off_first_field(actual[index], expected[here_and_next])
        index += 1
    return Sides(expected, actual)


def _point_indices(number: Token) -> list[int]:
    """Return the index in the line of each decimal point of the token."""
    return [number.start + offset for offset, character in enumerate(number.text) if character == "."]


def _decimals(number: Token) -> int | None:
    """Return the count of digits after the token's last point, or None if it has no point."""
    match = _LAST_DECIMALS.search(number.text)
    return len(match[1]) if match else None


def _cut_off_first_field(run: Token, partners: Sequence[Token]) -> list[Token]:
    """Return a run of touching fields as its first field and the rest, or uncut if no boundary fits.

    `partners` are the one or two numbers in the same position in the other printout. The boundary either
    gives the first field as many decimals as its partner, or leaves the second field as many digits before
    the point as its partner. The boundary that brings the values closest to the partners' is chosen.

    Across from 12.35 and 678.90, the run 12.345678.901 may be cut after 12.34 or after 12.345. The second
    wins, since it leaves 678 and not 5678.
    """
    first_point, second_point = _point_indices(run)[:2]
    boundaries = [first_point + 1 + (_decimals(partners[0]) or 0)]
    if len(partners) > 1:
        integer_part = partners[1].text.partition(".")[0].lstrip("+-")
        boundaries += [second_point - len(integer_part), second_point - len(integer_part.lstrip("0"))]
    possible = [boundary for boundary in boundaries if first_point < boundary <= second_point]
    if not possible:
        return [run]
    best = min(possible, key=lambda boundary: _error_of_cut(run, boundary, partners))
    return cut([run], {best})


def _error_of_cut(run: Token, boundary: int, partners: Sequence[Token]) -> float:
    """Return how far the first two fields of a `run` of touching fields are from the other printout's.

    The run is cut at `boundary`, an index in its line, and `partners` are the other printout's one or two
    numbers. Where the second field ends is not known yet, so its error is counted in whole units only.
    """
    offset = boundary - run.start
    first_field, rest = run.text[:offset], run.text[offset:]
    error = abs(approximate_value(first_field) - approximate_value(partners[0].text))
    if len(partners) > 1 and not is_run(partners[1]):
        second_integer_part = rest.partition(".")[0] or "0"
        error += abs(approximate_value(second_integer_part) - approximate_value(partners[1].text)) // 1
    return error


def _cut_evenly(run: Token) -> list[Token]:
    """Return a run of touching fields, cut so that every field has as many decimals as the last one."""
    decimals = _decimals(run) or 0
    points = _point_indices(run)
    return cut([run], {min(point + 1 + decimals, next_point) for point, next_point in pairwise(points)})


def _even_cut_is_safe(expected: Token, actual: Token, numbers: Sequence[Token]) -> bool:
    """Return whether two runs of touching fields may be cut into fields with equal decimals.

    A wrong cut could pass a leading digit off as a last decimal, and so hide a large difference. The cut is
    harmless if the runs have the same digits between their points. Otherwise the points must be evenly
    spaced, and either a run has three fields or more, or the separate fields among `numbers`, the numbers
    of both rows, all have the same decimals as the run.
    """
    same_inner_digits = expected.text.split(".")[1:-1] == actual.text.split(".")[1:-1]
    if same_inner_digits and _decimals(expected) == _decimals(actual):
        return True
    spacings = [
        next_point - point
        for run in (expected, actual)
        for point, next_point in pairwise(_point_indices(run))
    ]
    if len(set(spacings)) != 1:
        return False
    separate_decimals = {_decimals(number) for number in numbers if number.text.count(".") == 1}
    return len(spacings) > 2 or separate_decimals == {_decimals(expected)}
