"""A rewrite's JSON, which may be any part of `run --json`, against ours."""

import json
import math
from collections.abc import Iterator
from typing import Any

from ...port.runtime.devices import Field
from ..engines.fields import is_real, last_place, meaning, shown_value
from .model import Difference, Finding
from .printouts import Reference

# Keys of `run --json` that describe the run, and are no result.
ABOUT = {
    "format", "kind", "units", "inputs", "engine", "arithmetic", "corrected", "notices", "warnings",
}  # fmt: skip


def json_finding(reference: Reference, answer: dict[str, Any]) -> Finding:
    finding = Finding()
    _walk(reference, reference.run.tree, answer, "", finding)
    return finding


def _walk(reference: Reference, ours: Any, theirs: Any, key: str, finding: Finding) -> None:
    if isinstance(ours, Field):
        finding.checked.add(key)
        _judge(reference, ours, theirs, finding)
    elif isinstance(ours, dict) and isinstance(theirs, dict):
        names = {name: f"{key}.{name}".lstrip(".") for name in {*ours, *theirs}}
        program = reference.run.program
        known = {*ours, *ABOUT, *program.optional_keys, *program.added_keys}
        finding.unknown.update(names[name] for name in theirs if name not in known)
        for name, item in ours.items():
            if name in theirs:
                _walk(reference, item, theirs[name], names[name], finding)
            else:
                finding.unchecked.add(names[name])
        finding.unchecked.update(names[name] for name in program.added_keys if name in theirs)
    elif isinstance(ours, list) and isinstance(theirs, list):
        if len(ours) != len(theirs):
            _misshapen(ours, key, f"{len(ours)} items", f"{len(theirs)} items", finding)
        for item, other in _paired(ours, theirs):
            _walk(reference, item, other, f"{key}[]", finding)
    else:
        _misshapen(ours, key, "a list" if isinstance(ours, list) else "an object", _brief(theirs), finding)


def _paired(ours: list[Any], theirs: list[Any]) -> Iterator[tuple[Any, Any]]:
    """Rows go by their point number where each has its own on both sides, and otherwise by order."""
    if all(isinstance(row, dict) and "point" in row for row in (*ours, *theirs)):
        numbered = {row["point"]: row for row in theirs if isinstance(row["point"], int | float)}
        points = {row["point"].value for row in ours}
        if (
            len(points) == len(ours)
            and len(numbered) == len(theirs)
            and (len(ours) != len(theirs) or points == set(numbered))
        ):
            return ((row, numbered[row["point"].value]) for row in ours if row["point"].value in numbered)
    return zip(ours, theirs, strict=False)


def _misshapen(ours: Any, key: str, expected: str, actual: str, finding: Finding) -> None:
    while not isinstance(ours, Field):
        ours = ours[0] if isinstance(ours, list) else next(iter(ours.values()))
    finding.differences.append(Difference(ours.stage, key, expected, actual))


def _judge(reference: Reference, field: Field, theirs: Any, finding: Finding) -> None:
    ours, size = shown_value(field), None
    if is_real(field):
        finding.compared += field.stage != "header"
        value = _number(theirs)
        if value is not None:
            if not (math.isfinite(ours) or math.isfinite(value)):
                return
            # Half a unit of the last printed place, and the rounding of this subtraction.
            allowed = last_place(field) / 2 + (math.ulp(ours) * 2 if math.isfinite(ours) else 0)
            distance = abs(value - ours) if math.isfinite(value - ours) else math.inf
            if distance <= allowed:
                return
            allowed += reference.noise.bound(field, enough=distance - allowed)
            if distance <= allowed:
                finding.within_noise += 1
                return
            size = distance / allowed if allowed and math.isfinite(distance) else None
    else:
        theirs = theirs.strip() if isinstance(theirs, str) else theirs
        if theirs == ours and not isinstance(theirs, bool):
            return
        if reference.noise.could_be(field, theirs):
            finding.within_noise += 1
            return
    finding.differences.append(
        Difference(field.stage, meaning(field.path), _brief(ours), _brief(theirs), size)
    )


def _number(value: Any) -> float | None:
    """null stands for a result that is not finite."""
    if value is None:
        return math.nan
    if isinstance(value, bool) or not isinstance(value, int | float):
        return None
    return float(value) if isinstance(value, float) or abs(value) < 1e300 else math.inf


def _brief(value: Any) -> str:
    return f"{value:.12g}" if isinstance(value, float) else json.dumps(value)[:60]
