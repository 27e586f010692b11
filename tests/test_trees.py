"""The functions that walk nested dicts and lists."""

import doctest
from collections import namedtuple

import pytest

from fanfold.harness import trees
from fanfold.harness.trees import at, leaves, leaves_with_paths, map_leaves, map_leaves_with_paths

Point = namedtuple("Point", "x y")
TREE = {"name": "plate", "cases": [{"centre": Point(1, 2)}, {"rows": (3.0, None)}], "empty": []}


def test_text_and_named_tuples_are_leaves():
    assert list(leaves(TREE)) == ["plate", Point(1, 2), 3.0, None]


def test_each_path_leads_to_its_leaf():
    paths = [path for path, _ in leaves_with_paths(TREE)]
    assert paths == [("name",), ("cases", 0, "centre"), ("cases", 1, "rows", 0), ("cases", 1, "rows", 1)]
    assert [at(TREE, path) for path in paths] == list(leaves(TREE))


def test_a_mapped_copy_keeps_its_shape_and_its_empty_branches():
    assert map_leaves(lambda leaf: type(leaf).__name__, TREE) == {
        "name": "str",
        "cases": [{"centre": "Point"}, {"rows": ["float", "NoneType"]}],
        "empty": [],
    }


def test_paths_start_with_the_given_root():
    assert list(leaves_with_paths({"x": [5]}, ("job",))) == [(("job", "x", 0), 5)]
    copy = map_leaves_with_paths(lambda path, leaf: (path, leaf), {"x": [5]}, ("job",))
    assert copy == {"x": [(("job", "x", 0), 5)]}


@pytest.mark.parametrize("path", [("absent",), ("cases", 2)])
def test_a_path_that_leads_nowhere_is_an_error(path):
    with pytest.raises(LookupError):
        at(TREE, path)


def test_the_examples_in_the_docstrings():
    assert tuple(doctest.testmod(trees)) == (0, 2)
