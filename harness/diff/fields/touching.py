"""Unsigned fields that touch, such as 12.345678.901, cut apart where something shows the joint."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise

from .tokens import Token, numbers_in
from .values import approximate_value

_REACH = 6
_DECIMALS = re.compile(r"\.([0-9?]*)[^.]*$")
_JOINT = re.compile(r"[0-9?.]{2}")


def is_run(number: Token) -> bool:
    return number.text.count(".") > 1


def cut(numbers: Sequence[Token], joints: Collection[int]) -> list[Token]:
    """Cut at those indices of the line that fall between the digits of a number."""
    result = []
    for number in numbers:
        inside = [k for k in range(1, len(number.text)) if number.start + k in joints]
        ends = [0, *(k for k in inside if _JOINT.match(number.text, k - 1)), len(number.text)]
        parts = [Token(number.start + a, number.text[a:b]) for a, b in pairwise(ends)]
        result += parts if all(part.text.strip("+-.") for part in parts) else [number]
    return result


def neighbours(rows: Sequence[str], row: int) -> Iterator[list[Token]]:
    for distance in range(1, _REACH + 1):
        for near in (row - distance, row + distance):
            if 0 <= near < len(rows):
                yield numbers_in(rows[near])


def cut_runs_like_neighbours(numbers: list[Token], rows: Sequence[str], row: int) -> list[Token]:
    """A nearby row with its points in the same columns shows where each field ends."""
    for near in neighbours(rows, row):
        points = {point for number in filter(is_run, numbers) for point in _points(number)}
        if not points:
            break
        theirs = {point for number in near for point in _points(number)}
        if points <= theirs:
            numbers = cut(numbers, {n.end for n in near if not is_run(n) and points.intersection(_points(n))})
    return numbers


def cut_like(numbers: list[Token], model: Sequence[Token]) -> list[Token]:
    """Cut where the model's fields end, if every field then ends in the same column as one of them."""
    ends = [number.end for number in model]
    parts = cut(numbers, set(ends))
    return parts if [part.end for part in parts] == ends else numbers


def cut_runs_by_partner(ours: list[Token], theirs: list[Token]) -> tuple[list[Token], list[Token]]:
    """Go along two lines together, and cut each run as the fields across from it suggest."""
    sides = list(ours), list(theirs)
    k = 0
    while k < min(map(len, sides)):
        one, other = sides[0][k], sides[1][k]
        if is_run(one) and is_run(other):
            if _even_cut_is_safe(one, other, [*ours, *theirs]):
                for side in sides:
                    side[k : k + 1] = _cut_evenly(side[k])
        else:
            for side, across in (sides, sides[::-1]):
                if is_run(side[k]):
                    side[k : k + 1] = _cut_first(side[k], across[k : k + 2])
        k += 1
    return sides


def _points(number: Token) -> list[int]:
    return [number.start + k for k, mark in enumerate(number.text) if mark == "."]


def _decimals(number: Token) -> int | None:
    found = _DECIMALS.search(number.text)
    return len(found[1]) if found else None


def _cut_first(run: Token, across: Sequence[Token]) -> list[Token]:
    """Take one field off: with the decimals of its partner, or leaving the next one its whole digits."""
    first, second = _points(run)[:2]
    joints = [first + 1 + (_decimals(across[0]) or 0)]
    if len(across) > 1:
        whole = across[1].text.partition(".")[0].lstrip("+-")
        joints += [second - len(whole), second - len(whole.lstrip("0"))]

    def misfit(joint: int) -> float:
        head, tail = run.text[: joint - run.start], run.text[joint - run.start : second - run.start]
        error = abs(approximate_value(head) - approximate_value(across[0].text))
        if len(across) > 1 and not is_run(across[1]):
            error += abs(approximate_value(tail or "0") - approximate_value(across[1].text)) // 1
        return error

    possible = [joint for joint in joints if first < joint <= second]
    return cut([run], {min(possible, key=misfit)}) if possible else [run]


def _cut_evenly(run: Token) -> list[Token]:
    """Give every field the decimals of the last."""
    decimals = _decimals(run) or 0
    return cut([run], {min(point + 1 + decimals, after) for point, after in pairwise(_points(run))})


def _even_cut_is_safe(one: Token, other: Token, numbers: Sequence[Token]) -> bool:
    """A wrong cut could pass a leading digit off as a last decimal, so it must not matter, or be shown."""
    if one.text.split(".")[1:-1] == other.text.split(".")[1:-1] and _decimals(one) == _decimals(other):
        return True
    pitches = [after - point for run in (one, other) for point, after in pairwise(_points(run))]
    beside = {_decimals(number) for number in numbers if number.text.count(".") == 1}
    return len(set(pitches)) == 1 and (len(pitches) > 2 or beside == {_decimals(one)})
