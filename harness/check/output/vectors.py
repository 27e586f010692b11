"""Turn the expected answer for one input into the JSON of a test vector. See docs/reference/vectors.md."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from ...protocols.expected import DerivedQuantity, ExpectedAnswer, ExpectedValue, Value, key_of
from ...results import Json
from ...trees import TreePath, leaves_with_paths, map_leaves

TOLERANCE_DIGITS = 4  # Full precision would double the size of a file.
SMALLEST_TOLERANCE = 1e-300
LARGEST_TOLERANCE = 1e308  # It stands for infinity, which JSON does not have.

LeafPaths = Mapping[ExpectedValue, TreePath]


def expected_json(expected: ExpectedAnswer) -> Json:
    """Return the keys of a vector that hold the expected values and the rules for comparing with them."""
    paths = {leaf: path for path, leaf in leaves_with_paths(expected.tree)}
    return {
        "expected": map_leaves(lambda leaf: leaf.value, expected.tree),
        "tolerance": map_leaves(_tolerance, expected.tree),
        "keys": _key_properties(paths),
        "alternatives": list(_alternatives(paths)),
        "sums": list(_derived_groups(expected.derived, paths)),
    }


def _tolerance(leaf: ExpectedValue) -> float | None:
    """Return the full tolerance of a finite float, noise included, or None for a value that must be equal."""
    if not isinstance(leaf.value, float) or not math.isfinite(leaf.value):
        return None
    return _round_up(leaf.base_tolerance + leaf.noise())


def _round_up(tolerance: float) -> float:
    """Round a tolerance up to four digits, and into the range that a reader of JSON can take."""
    if tolerance <= SMALLEST_TOLERANCE:
        return 0.0
    if not math.isfinite(tolerance):
        return min(tolerance, LARGEST_TOLERANCE)
    last_digit_exponent = math.floor(math.log10(tolerance)) - (TOLERANCE_DIGITS - 1)
    digits = math.ceil(tolerance / 10.0**last_digit_exponent)
    return float(f"{digits}e{last_digit_exponent}")


def _key_properties(paths: LeafPaths) -> Json:
    """Return, for each key, what its values share: the stage, and any unit, period or `optional` mark."""
    properties: Json = {}
    for leaf, path in paths.items():
        key = key_of(path)
        if key not in properties:
            if_set = {"unit": leaf.unit, "period": leaf.period, "optional": leaf.optional}
            properties[key] = {"stage": leaf.stage} | {name: value for name, value in if_set.items() if value}
    return properties


def _alternatives(paths: LeafPaths) -> Iterator[Json]:
    """Yield the path and the other right values of each leaf that has any."""
    for leaf, path in paths.items():
        values = _other_right_values(leaf)
        if values:
            yield {"path": path, "values": values}


def _other_right_values(leaf: ExpectedValue) -> list[Value]:
    """Return the values that rounding can give to a leaf and that its tolerance does not cover.

    For a text or an integer, that is every other value of the reruns. For a float, it is one value that is
    not finite where ours is finite, or the other way round.
    """
    if not isinstance(leaf.value, float):
        return list(dict.fromkeys(value for value in leaf.alternatives() if value != leaf.value))
    for value in leaf.alternatives():
        if isinstance(value, float) and math.isfinite(value) != math.isfinite(leaf.value):
            return [value]
    return []


def _derived_groups(derived: Sequence[DerivedQuantity], paths: LeafPaths) -> Iterator[Json]:
    """Yield the derived quantities in groups that have the same terms, so that each path is written once."""

    def term_paths(quantity: DerivedQuantity) -> list[TreePath]:
        """Return the path of each term of a quantity."""
        return [paths[term] for term, _ in quantity.terms]

    exportable = [quantity for quantity in derived if _is_exportable(quantity, paths)]
    exportable.sort(key=lambda quantity: str(term_paths(quantity)))
    for shared_paths, quantities in groupby(exportable, term_paths):
        yield {"paths": shared_paths, "rows": [_derived_json(quantity) for quantity in quantities]}


def _is_exportable(quantity: DerivedQuantity, paths: LeafPaths) -> bool:
    """Return whether every term of a quantity is a leaf of the tree, and is finite once it is weighted."""
    return all(
        term in paths and isinstance(term.value, int | float) and math.isfinite(term.value * weight)
        for term, weight in quantity.terms
    )


def _derived_json(quantity: DerivedQuantity) -> Json:
    """Return the JSON object for a derived quantity, without the paths of its terms."""
    return {
        "name": quantity.name,
        "weights": [weight for _, weight in quantity.terms],
        "tolerance": _round_up(quantity.tolerance + quantity.noise()),
        "unit": quantity.unit,
    }
