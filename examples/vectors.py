"""Judge a result by a test vector, with no fanfold: `python vectors.py VECTOR.json RESULT.json`."""

import json
import math
import sys
from functools import reduce
from operator import getitem
from pathlib import Path


def faults(vector, result, sometimes=()):
    """Return a (place, fault) pair for each way in which `result` fails. `sometimes` is from index.json."""
    result = in_expected_order(vector["expected"], result)
    return list(value_faults(vector, result, sometimes)) or list(sum_faults(vector, result))


def in_expected_order(expected, actual):
    """Return `actual` with its rows in the order of the expected rows, wherever both have the same points."""
    if isinstance(expected, dict) and isinstance(actual, dict):
        return {name: in_expected_order(expected.get(name), value) for name, value in actual.items()}
    if not (isinstance(expected, list) and isinstance(actual, list) and len(expected) == len(actual)):
        return actual
    expected_points, actual_rows = list(rows_by_point(expected)), rows_by_point(actual)
    if len(expected_points) == len(expected) and set(expected_points) == set(actual_rows):
        actual = [actual_rows[point] for point in expected_points]
    return [in_expected_order(*pair) for pair in zip(expected, actual, strict=True)]


def rows_by_point(rows):
    """Return those of the rows that have a point, by their points."""
    labelled = (row for row in rows if isinstance(row, dict))
    return {row["point"]: row for row in labelled if isinstance(row.get("point"), int | float | str)}


def value_faults(vector, result, sometimes):
    """Yield each value that is missing, should not be there, or is outside its tolerance."""
    alternatives = {tuple(entry["path"]): entry["values"] for entry in vector["alternatives"]}
    conditional_endings = tuple(f".{ending}" for ending in sometimes)

    def is_optional(key):
        prefixes = (f"{key}.", f"{key}[")
        rules = (rule for name, rule in vector["keys"].items() if f".{name}.".startswith(prefixes))
        return all(rule.get("optional") for rule in rules)

    def walk(expected, tolerance, actual, path, key):
        if isinstance(expected, dict) and isinstance(actual, dict):
            for name in {**expected, **actual}:
                place, inner_key = (*path, name), f"{key}.{name}"
                if name in expected and name in actual:
                    yield from walk(expected[name], tolerance[name], actual[name], place, inner_key)
                elif name in expected:
                    if not is_optional(inner_key):
                        yield place, "is missing"
                elif actual[name] not in (None, []) and inner_key.endswith(conditional_endings):
                    yield place, "should not be there"
        elif isinstance(expected, list) and isinstance(actual, list) and len(expected) == len(actual):
            for index, item in enumerate(expected):
                yield from walk(item, tolerance[index], actual[index], (*path, index), f"{key}[]")
        elif isinstance(tolerance, float) and type(actual) in (int, float):
            period = vector["keys"][key[1:]].get("period", math.inf)
            if not (math.isfinite(actual) and abs(math.remainder(actual - expected, period)) <= tolerance):
                yield path, f"is {actual}, not {expected} within {tolerance}"
        elif actual != expected and actual not in alternatives.get(path, ()):
            yield path, "differs"

    yield from walk(vector["expected"], vector["tolerance"], result, (), "")


def sum_faults(vector, result):
    """Yield each weighted sum of results whose error is outside its tolerance."""
    for group in vector["sums"]:
        try:
            errors = [
                reduce(getitem, path, result) - reduce(getitem, path, vector["expected"])
                for path in group["paths"]
            ]
        except KeyError:
            continue  # An optional part that was left out.
        for row in group["rows"]:
            error = math.fsum(weight * term for weight, term in zip(row["weights"], errors, strict=True))
            if abs(error) > row["tolerance"]:
                yield row["name"], f"is out by {error:.3g} {row['unit']}"


if __name__ == "__main__":
    files = (*sys.argv[1:3], Path(sys.argv[1]).with_name("index.json"))
    vector, result, index = (json.loads(Path(file).read_text()) for file in files)
    found = faults(vector, result, index["sometimes"])
    for place, fault in found:
        print(place, fault)
    sys.exit(bool(found))
