"""CALIB's INVSYM alone, by NumPy, for `fanfold check calib --routine INVSYM`. It reads standard input."""

import json
import sys

import numpy as np


def invsym(a, nr, nc, **_):
    """A has the upper triangle of normal equations, and then their right-hand sides."""
    a = np.array(a)
    normal = np.triu(a[:nr, :nr]) + np.triu(a[:nr, :nr], 1).T
    a[:nr, :nc] = np.linalg.solve(normal, np.column_stack([np.eye(nr), a[:nr, nr:nc]]))
    return {"a": a.tolist(), "d": np.linalg.det(normal), "s": 0.0}


calls = json.load(sys.stdin)["calls"]
print(json.dumps({"calls": [{"arguments": invsym(**call["arguments"])} for call in calls]}))
