"""The written fields of a run: their values as printed, their meaning, and the tree that they form."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from ...port.runtime.devices import NOTICES, Field, Path

FieldKey = tuple[Path, int]
Tree = dict[str, Any]  # Nested dicts and lists, with a Field at each leaf.


def is_real(field: Field) -> bool:
    return field.edit.letter in "FE"


def shown_value(field: Field) -> Any:
    """The full value, in the unit in which it is printed."""
    if field.edit.letter == "F":
        return float(field.value) * 10**field.edit.scale
    if field.edit.letter == "E":
        return float(field.value)
    return field.value.strip() if isinstance(field.value, str) else field.value


def last_place(field: Field) -> float:
    """One unit of a real's last printed digit."""
    value = shown_value(field)
    exponent = 0
    if field.edit.letter == "E":
        if not value or not math.isfinite(value):
            return 0.0
        exponent = int(f"{value:.{field.edit.decimals}e}".partition("e")[2])
    return 10.0 ** (exponent - field.edit.decimals)


def fields_by_key(fields: Iterable[Field]) -> dict[FieldKey, Field]:
    """Fields under keys that a rerun gives to the same ones, even if it prints a line more or less."""
    seen: Counter[Path] = Counter()
    found = {}
    for field in fields:
        if field.device != NOTICES:
            seen[field.path] += 1
            found[field.path, seen[field.path]] = field
    return found


def with_reals(fields: Sequence[Field], reals: Iterable[float]) -> list[Field]:
    """The port's fields, holding another engine's values."""
    values = iter(reals)
    return [field._replace(value=next(values)) if is_real(field) else field for field in fields]


def describe_path(path: Path) -> str:
    """`job 1, case 2, linear, point 13, vx`: lists count from 1, and points go by their numbers."""
    words: list[str] = []
    for part in path:
        if isinstance(part, int):
            words[-1] = f"{words[-1].removesuffix('s')} {part}"
        elif part != "_":
            words.append(part.lstrip("_"))
    return ", ".join(words)


def field_tree(fields: Iterable[Field]) -> Tree:
    """Repeats and decorations are left out."""
    root: dict[Any, Any] = {}
    for field in fields:
        if field.device == NOTICES or any(isinstance(part, str) and part[0] == "_" for part in field.path):
            continue
        node = root
        for part in field.path[:-1]:
            node = node.setdefault(part, {})
        node[field.path[-1]] = field
    tree: Tree = _listed(root)
    return tree


def _listed(node: Any) -> Any:
    if not isinstance(node, dict):
        return node
    if node and isinstance(next(iter(node)), int):
        return [_listed(node[key]) for key in sorted(node)]
    return {key: _listed(item) for key, item in node.items()}


def tree_values(node: Any) -> Any:
    if isinstance(node, Field):
        return shown_value(node)
    if isinstance(node, list):
        return [tree_values(item) for item in node]
    return {key: tree_values(item) for key, item in node.items()}
