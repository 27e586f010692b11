"""Functions that walk a tree of nested dicts and lists, such as a result.

Dicts, lists and plain tuples are branches. Anything else is a leaf, and that includes a named tuple.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Any

TreePath = tuple[str | int, ...]  # The keys and indices that lead from the root of a tree to a node.


def leaves(tree: Any) -> Iterator[Any]:
    """Yield every leaf of a tree, in order."""
    if isinstance(tree, dict):
        for child in tree.values():
            yield from leaves(child)
    elif isinstance(tree, list) or type(tree) is tuple:
        for child in tree:
            yield from leaves(child)
    else:
        yield tree


def leaves_with_paths(tree: Any, root: TreePath = ()) -> Iterator[tuple[TreePath, Any]]:
    """Yield the path and the value of every leaf, in order. Each path starts with `root`.

    >>> dict(leaves_with_paths({"points": [{"x": 1.5}], "unit": "mm"}))
    {('points', 0, 'x'): 1.5, ('unit',): 'mm'}
    """
    if isinstance(tree, dict):
        for key, child in tree.items():
            yield from leaves_with_paths(child, (*root, key))
    elif isinstance(tree, list) or type(tree) is tuple:
        for index, child in enumerate(tree):
            yield from leaves_with_paths(child, (*root, index))
    else:
        yield root, tree


def map_leaves(convert: Callable[[Any], Any], tree: Any) -> Any:
    """Return a copy of a tree in which each leaf is replaced by `convert(leaf)`. Tuples become lists.

    >>> map_leaves(abs, {"residuals": (-1, 2)})
    {'residuals': [1, 2]}
    """
    if isinstance(tree, dict):
        return {key: map_leaves(convert, child) for key, child in tree.items()}
    if isinstance(tree, list) or type(tree) is tuple:
        return [map_leaves(convert, child) for child in tree]
    return convert(tree)


def map_leaves_with_paths(convert: Callable[[TreePath, Any], Any], tree: Any, root: TreePath = ()) -> Any:
    """Return a copy of a tree in which each leaf is replaced by `convert(path, leaf)`.

    Each path starts with `root`. Tuples become lists.
    """
    if isinstance(tree, dict):
        return {key: map_leaves_with_paths(convert, child, (*root, key)) for key, child in tree.items()}
    if isinstance(tree, list) or type(tree) is tuple:
        return [map_leaves_with_paths(convert, child, (*root, index)) for index, child in enumerate(tree)]
    return convert(root, tree)


def at(tree: Any, path: Iterable[Hashable]) -> Any:
    """Return the node that a path leads to. Raise KeyError or IndexError if the tree has no such node."""
    node = tree
    for step in path:
        node = node[step]
    return node
