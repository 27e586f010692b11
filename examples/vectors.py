"""Judges a result by a test vector, with no fanfold: `python vectors.py VECTOR.json RESULT.json`."""

import json
import math
import sys
from functools import reduce
from operator import getitem
from pathlib import Path


def faults(vector, result, sometimes=()):
    """`sometimes` is that of index.json."""
    others = {tuple(one["path"]): one["values"] for one in vector["alternatives"]}

    def walk(ours, tolerance, theirs, path, key):
        if isinstance(ours, dict) and isinstance(theirs, dict):
            for name in {**ours, **theirs}:
                own = f"{key}.{name}"
                if name in ours and name in theirs:
                    yield from walk(ours[name], tolerance[name], theirs[name], (*path, name), own)
                elif name in ours:
                    below = (
                        one
                        for k, one in vector["keys"].items()
                        if f".{k}.".startswith((f"{own}.", f"{own}["))
                    )
                    if not all(one.get("optional") for one in below):
                        yield (*path, name), "is missing"
                elif theirs[name] not in (None, []) and own.endswith(tuple(f".{end}" for end in sometimes)):
                    yield (*path, name), "should not be there"
        elif isinstance(ours, list) and isinstance(theirs, list) and len(ours) == len(theirs):
            for k, item in enumerate(ours):
                yield from walk(item, tolerance[k], theirs[k], (*path, k), f"{key}[]")
        elif isinstance(tolerance, float) and type(theirs) in (int, float):
            period = vector["keys"][key[1:]].get("period", math.inf)
            if not (math.isfinite(theirs) and abs(math.remainder(theirs - ours, period)) <= tolerance):
                yield path, f"is {theirs}, not {ours} within {tolerance}"
        elif theirs != ours and theirs not in others.get(path, ()):
            yield path, "differs"

    if found := list(walk(vector["expected"], vector["tolerance"], result, (), "")):
        return found
    for group in vector["sums"]:
        try:
            errors = [
                reduce(getitem, at, result) - reduce(getitem, at, vector["expected"]) for at in group["paths"]
            ]
        except KeyError:
            continue  # An optional part that was left out.
        for row in group["rows"]:
            error = math.fsum(weight * one for weight, one in zip(row["weights"], errors, strict=True))
            if abs(error) > row["tolerance"]:
                found.append((row["name"], f"is out by {error:.3g} {row['unit']}"))
    return found


if __name__ == "__main__":
    files = (*sys.argv[1:3], Path(sys.argv[1]).with_name("index.json"))
    vector, result, index = (json.loads(Path(file).read_text()) for file in files)
    for place, fault in (found := faults(vector, result, index["sometimes"])):
        print(place, fault)
    sys.exit(bool(found))
