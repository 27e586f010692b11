"""Calls the compiled FORTRAN. Arrays cross as nested lists that start at 0, and COMMON goes by name."""

import struct
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType
from typing import Any

SOURCES = Path(__file__).parent
BLOCKS = {
    "calib": ("errata", "option", "texts", "counts", "solved", "points", "affine", "pools"),
    "cuds": ("errata", "tank", "texts", "runs"),
}


@dataclass(frozen=True)
class Call:
    """A routine, its input arguments, and the COMMON variables to set before it."""

    routine: str
    arguments: Sequence[Any] = ()
    common: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Written:
    """What the calls wrote; and what the last one returned, and left in its arguments and in COMMON."""

    printer: list[str]
    punch: list[str]
    notices: list[str]
    tape: bytes
    film: bytes
    returned: Any
    arguments: list[Any]
    common: dict[str, Any]

    def reals(self) -> list[float]:
        return [value for (value,) in struct.iter_unpack("=4xd4x", self.tape)]

    def drawings(self) -> Iterator[tuple[str, str, tuple[float, ...]]]:
        at = 0
        while at < len(self.film):
            size, name, length, count = struct.unpack_from("=i6sii", self.film, at)
            text, *values = struct.unpack_from(f"={length}s{count}d", self.film, at + 18)
            yield name.decode().rstrip(), text.decode(), tuple(values)
            at += size + 8


def available() -> bool:
    return all(find_spec(f"fanfold._{program}") for program in BLOCKS)


def load(program: str) -> None:
    _module(program)


def clear_common(program: str) -> None:
    """Set every variable in this process's COMMON to zero, as it is when the program is loaded."""
    import numpy as np

    for variable in _common(program).values():
        variable[...] = np.zeros((), variable.dtype)


def execute_here(
    program: str, cards: Sequence[str], calls: Sequence[Call], keep_common: bool = False
) -> Written:
    """Make the calls in this process, which should be a worker: a FORTRAN run-time error ends it."""
    import tempfile

    import numpy as np

    module = _module(program)
    common = _common(program)
    returned, arguments = None, []
    with tempfile.TemporaryDirectory(prefix="fanfold-") as name:
        folder = Path(name)
        (folder / "cards").write_text("".join(f"{card}\n" for card in cards), encoding="ascii")
        module.openio(bytes(folder))
        try:
            for call in calls:
                for variable, value in call.common.items():
                    common[variable][...] = value
                arguments = [_argument(np, value) for value in call.arguments]
                returned = getattr(module, call.routine)(*arguments)
        finally:
            module.closio()
        printer, punch, notices = (
            [line.rstrip() for line in (folder / device).read_text(encoding="ascii").splitlines()]
            for device in ("printer", "punch", "notices")
        )
        tape, film = (folder / "tape").read_bytes(), (folder / "film").read_bytes()
    left = {name: _plain(value) for name, value in common.items()} if keep_common else {}
    return Written(printer, punch, notices, tape, film, returned, [_plain(a) for a in arguments], left)


def _module(program: str) -> ModuleType:
    return import_module(f"fanfold._{program}")


def _common(program: str) -> dict[str, Any]:
    """Return the variables of the program's COMMON by name, as NumPy arrays that share its memory."""
    module = _module(program)
    return {
        name: variable for block in BLOCKS[program] for name, variable in vars(getattr(module, block)).items()
    }


def _argument(np: ModuleType, value: Any) -> Any:
    if not isinstance(value, list):
        return value
    array = np.array(value, order="F")
    return array.astype(np.intc) if array.dtype.kind == "i" else array


def _plain(value: Any) -> Any:
    value = value.tolist() if hasattr(value, "tolist") else value
    return value.decode() if isinstance(value, bytes) else value
