"""The envelope that every result JSON shares."""

import math
from collections.abc import Mapping
from typing import Any, Literal, NotRequired, TypedDict

FORMAT = 1
Json = dict[str, Any]  # What a user hands us, or what is only printed.
Row = Mapping[str, Any]  # Any typed record, read by a key that is chosen as the program runs.


def envelope(kind: str, units: Mapping[str, str], inputs: Mapping[str, str] | None = None) -> Json:
    """The opening keys of a result. `inputs` maps each input's file name to its SHA-256."""
    result: Json = {"format": FORMAT, "kind": kind, "units": dict(units)}
    if inputs is not None:
        result["inputs"] = [{"name": name, "sha256": digest} for name, digest in inputs.items()]
    return result


def to_json(result: Mapping[str, Any]) -> str:
    """Strict JSON: a number that is not finite becomes null."""
    import json  # A printout does not need it, and must start quickly.

    try:
        return json.dumps(result, allow_nan=False) + "\n"
    except ValueError:
        return json.dumps(finite(result)) + "\n"


def finite(value: Any) -> Any:
    """A copy in which NaN and infinity are None."""
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, Mapping):
        return {key: finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [finite(item) for item in value]
    return value


Label = int | str
Unit = Literal["um", "mm", "m", "in"]


class InputFile(TypedDict):
    name: str
    sha256: str


class Envelope(TypedDict):
    format: int
    units: dict[str, str]
    inputs: list[InputFile]
    notices: list[str]


class ReportWarning(TypedDict):
    """`path` leads through the result to what the warning is about."""

    kind: str
    message: str
    path: list[str | int]


class ResultWithWarnings(Envelope):
    """A result of measurements. Results of earlier releases may lack `warnings`."""

    warnings: list[ReportWarning]


class Compiler(TypedDict):
    """`flags` are in the order given: the environment's, and then ours, which prevail."""

    name: str
    version: str
    flags: list[str]


class ErratumEffect(TypedDict):
    """What mending these errata would change. `calibration` says whether that reaches what `apply` gives."""

    ids: list[str]
    message: str
    calibration: bool


class ProgramResult(ResultWithWarnings):
    engine: Literal["port", "fortran"]
    arithmetic: Literal["ieee", "period"]
    compiler: NotRequired[Compiler]
    corrected: list[str]
    errata: NotRequired[list[ErratumEffect]]


def warning(kind: str, message: str, *path: str | int) -> ReportWarning:
    return {"kind": kind, "message": message, "path": list(path)}


class AppliedRow(TypedDict):
    row: int
    other: dict[str, str]


class NumberedPoint(TypedDict):
    point: int
    x: float
    y: float
