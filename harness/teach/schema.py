"""The type of `trace`'s result."""

from typing import Literal, TypeAlias, TypedDict

from ..results import Compiler, InputFile

Scalar: TypeAlias = bool | int | float | str
Value: TypeAlias = "Scalar | list[Value]"  # An array is a list, from index 0.
VariableGroup = Literal["arguments", "common"]


class Variables(TypedDict):
    """The values of a routine's arguments and of variables in COMMON, by name."""

    arguments: dict[str, Value]
    common: dict[str, Value]


class CallInputs(Variables):
    """The variables that a call started with, and the cards that it read."""

    cards: list[str]


class CallOutputs(Variables):
    """The variables that a call changed on one engine, and what it wrote."""

    printer: list[str]
    punch: list[str]
    notices: list[str]
    drawing_count: int


# One call on both engines. This type cannot be written as a class, since `in` is a keyword.
TracedCall = TypedDict(
    "TracedCall",
    {
        "number": int,
        "caller": str | None,
        "in": CallInputs,
        "port": CallOutputs,
        "fortran": CallOutputs | None,
        "differences": list[str],
    },
)


class TraceResult(TypedDict):
    """The traced calls of one routine. `call_count` is the number of all its calls, traced or not."""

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
