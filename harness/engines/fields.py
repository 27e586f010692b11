"""Work with the fields that a run wrote: their values, their meaning, and the tree that they form.

A field is one written value, with its FORMAT descriptor (`edit`) and a path that says what it means. A name
in a path that starts with `_` marks a repeated value or a decoration, which is printed but is not a result.
"""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from ...port.runtime.devices import NOTICES, Field
from ..trees import TreePath, map_leaves

FieldKey = tuple[TreePath, int]  # A field's path, and which occurrence of that path it is, counted from 1.
Tree = dict[str, Any]  # Nested dicts and lists, with a Field at each leaf.


def is_real(field: Field) -> bool:
    """Return whether a field is written as a real number, by an F or an E descriptor."""
    return field.edit.letter in "FE"


def shown_value(field: Field) -> Any:
    """Return a field's value at full precision, in the unit in which it is printed. Text is stripped."""
    if field.edit.letter == "F":
        return float(field.value) * 10**field.edit.scale
    if field.edit.letter == "E":
        return float(field.value)
    return field.value.strip() if isinstance(field.value, str) else field.value


def last_place(field: Field) -> float:
    """Return the value of one unit in a real field's last printed digit.

    An E field that is zero or not finite has no such unit, and gives 0.
    """
    decimals = field.edit.decimals
    if field.edit.letter != "E":
        return 10.0**-decimals
    value = shown_value(field)
    if value == 0 or not math.isfinite(value):
        return 0.0
    _, _, exponent = f"{value:.{decimals}e}".partition("e")
    return 10.0 ** (int(exponent) - decimals)


def fields_by_key(fields: Iterable[Field]) -> dict[FieldKey, Field]:
    """Return the fields, without those of notices, by their path and its occurrence.

    A rerun gives the same keys to the same fields, even if it prints a line more or less.
    """
    occurrences: Counter[TreePath] = Counter()
    by_key = {}
    for field in fields:
        if field.device != NOTICES:
            occurrences[field.path] += 1
            by_key[field.path, occurrences[field.path]] = field
    return by_key


def with_reals(fields: Sequence[Field], reals: Iterable[float]) -> list[Field]:
    """Return a copy of the port's fields in which the real ones have another engine's values, in order."""
    values = iter(reals)
    return [field._replace(value=next(values)) if is_real(field) else field for field in fields]


def describe_path(path: TreePath) -> str:
    """Return a field's path in words. In such a path, lists count from 1 and points go by their numbers.

    ("jobs", 1, "cases", 2, "linear", "_vx") gives "job 1, case 2, linear, vx".
    """
    words: list[str] = []
    for step in path:
        if isinstance(step, int):
            singular = words.pop().removesuffix("s")
            words.append(f"{singular} {step}")
        elif step != "_":
            words.append(step.lstrip("_"))
    return ", ".join(words)


def field_tree(fields: Iterable[Field]) -> Tree:
    """Return the fields that are results, nested by their paths. Numbered items become lists."""
    root: dict[Any, Any] = {}
    for field in filter(_is_result, fields):
        node = root
        for step in field.path[:-1]:
            node = node.setdefault(step, {})
        node[field.path[-1]] = field
    tree: Tree = _numbered_dicts_as_lists(root)
    return tree


def _is_result(field: Field) -> bool:
    """Return whether a field is a result, and not part of a notice, a repeated value or a decoration."""
    if field.device == NOTICES:
        return False
    return not any(isinstance(step, str) and step[0] == "_" for step in field.path)


def _numbered_dicts_as_lists(node: Any) -> Any:
    """Return a copy of nested dicts in which each dict with integer keys is a list, in the keys' order."""
    if not isinstance(node, dict):
        return node
    first_key = next(iter(node), None)
    if isinstance(first_key, int):
        return [_numbered_dicts_as_lists(node[number]) for number in sorted(node)]
    return {key: _numbered_dicts_as_lists(child) for key, child in node.items()}


def tree_values(tree: Any) -> Any:
    """Return a copy of a tree of fields, with each field's value in its place."""
    return map_leaves(shown_value, tree)
