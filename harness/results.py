"""The keys that all results share, their types, and how a result is written as JSON."""

import math
from collections.abc import Iterable, Mapping
from typing import Any, Literal, NamedTuple, NotRequired, TypedDict

FORMAT = 1
Json = dict[str, Any]  # What a user hands us, or what is only printed.
Row = Mapping[str, Any]  # Any typed record, read by a key that is chosen as the program runs.


def envelope(kind: str, units: Mapping[str, str], inputs: Mapping[str, str] | None = None) -> Json:
    """Return the opening keys of a result. `inputs` maps each input's file name to its SHA-256."""
    result: Json = {"format": FORMAT, "kind": kind, "units": dict(units)}
    if inputs is not None:
        result["inputs"] = [{"name": name, "sha256": digest} for name, digest in inputs.items()]
    return result


def to_json(result: Mapping[str, Any]) -> str:
    """Return a result as strict JSON, in which a number that is not finite is null."""
    import json  # A printout does not need it, and must start quickly.

    try:
        return json.dumps(result, allow_nan=False) + "\n"
    except ValueError:
        return json.dumps(finite(result)) + "\n"


def finite(value: Any) -> Any:
    """Return a copy of a value, at any depth of dicts and lists, with None for NaN and infinity."""
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, Mapping):
        return {key: finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [finite(item) for item in value]
    return value


Label = int | str
LABEL_KEY = "point"  # In every kind of result, a row that has this key is identified by it.
Unit = Literal["um", "mm", "m", "in"]


class InputFile(TypedDict):
    """A file that a result was made from."""

    name: str
    sha256: str


class Envelope(TypedDict):
    """The keys that open every result."""

    format: int
    units: dict[str, str]
    inputs: list[InputFile]
    notices: list[str]


class ReportWarning(TypedDict):
    """A warning as a result stores it.

    `kind` is the value of a `WarningKind`, and `path` leads through the result to what the warning is about.
    `flag` is true if only a report's own limit was passed, as clean data often do, and no test of fanfold's
    failed. Results of earlier releases lack it.
    """

    kind: str
    message: str
    path: list[str | int]
    flag: NotRequired[bool]


class ResultWithWarnings(Envelope):
    """A result of measurements. Results of earlier releases may lack `warnings`."""

    warnings: list[ReportWarning]


class Compiler(TypedDict):
    """The compiler that built the FORTRAN. Of its `flags`, ours follow the environment's, and prevail."""

    name: str
    version: str
    flags: list[str]


class ErratumEffect(TypedDict):
    """What correcting some errata would change. `calibration` says whether that affects `apply`."""

    ids: list[str]
    message: str
    calibration: bool


class ProgramResult(ResultWithWarnings):
    """The keys that the results of the rebuilt FORTRAN programs share."""

    engine: Literal["port", "fortran"]
    arithmetic: Literal["ieee", "period"]
    compiler: NotRequired[Compiler]
    corrected: list[str]
    errata: NotRequired[list[ErratumEffect]]


class OutputNotices(NamedTuple):
    """Notices that matter only to someone who sees the printout, or who gets punched cards."""

    printout: list[str]
    cards: list[str]


def warning(kind: str, message: str, *path: str | int) -> ReportWarning:
    """Return a warning for a result. `path` leads through the result to what the warning is about."""
    return {"kind": str(kind), "message": message, "path": list(path)}


def report_flag(kind: str, message: str, *path: str | int) -> ReportWarning:
    """Return what a program flags by its report's own limit. It is stored, but is shown as no warning."""
    return warning(kind, message, *path) | {"flag": True}


def without_flags(warnings: Iterable[ReportWarning]) -> list[ReportWarning]:
    """Return the warnings that come from fanfold's own tests, and leave out the reports' flags."""
    return [stored for stored in warnings if not stored.get("flag")]


def warning_messages(result: Row) -> list[str]:
    """Return the messages of a result's warnings, without the reports' own flags."""
    return [stored["message"] for stored in without_flags(result.get("warnings", ()))]


class AppliedRow(TypedDict):
    """The keys of every row that `apply` gives: its row in the table, and the columns that were not used."""

    row: int
    other: dict[str, str]


class NumberedPoint(TypedDict):
    """A point's number and its coordinates."""

    point: int
    x: float
    y: float
