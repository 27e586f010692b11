"""The type of `trace`'s result."""

from typing import Literal, TypeAlias, TypedDict

from ..results import Compiler, InputFile

Scalar: TypeAlias = bool | int | float | str
Value: TypeAlias = "Scalar | list[Value]"  # An array is a list, from index 0.
Place = Literal["arguments", "common"]


class Variables(TypedDict):
    arguments: dict[str, Value]
    common: dict[str, Value]


class Given(Variables):
    cards: list[str]


class Outcome(Variables):
    """What one engine changed, and what it wrote."""

    printer: list[str]
    punch: list[str]
    notices: list[str]
    drawing_count: int


TracedCall = TypedDict(
    "TracedCall",
    {
        "number": int,
        "caller": str | None,
        "in": Given,
        "port": Outcome,
        "fortran": Outcome | None,
        "differences": list[str],
    },
)


class TraceResult(TypedDict):
    format: int
    kind: Literal["trace"]
    units: dict[str, str]
    inputs: list[InputFile]
    program: str
    routine: str
    corrected: list[str]
    compiler: Compiler | None
    call_count: int
    engines_agree: bool | None  # None if nothing was compared.
    calls: list[TracedCall]
