"""Calls the compiled FORTRAN. Arrays cross as nested lists that start at 0, and COMMON goes by name."""

import errno
import struct
import sys
from array import array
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
_END_MARK = "END OF FILE"  # The routine MARKIO writes this as the last record of each output.
_RECORD_LENGTH = struct.Struct("=i")  # It stands before and after each unformatted record.
_TAPE_RECORD = struct.Struct("=4xd4x")
_REAL_BYTES = 8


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
        return [value for (value,) in _TAPE_RECORD.iter_unpack(self.tape)]

    def drawings(self) -> Iterator[tuple[str, str, tuple[float, ...]]]:
        at = 0
        while at < len(self.film):
            size, name, length, count = struct.unpack_from("=i6sii", self.film, at)
            text, *values = struct.unpack_from(f"={length}s{count}d", self.film, at + 18)
            yield name.decode().rstrip(), text.decode(), tuple(values)
            at += size + 8


def available() -> bool:
    """Return whether the compiled modules are installed. They may still fail to load."""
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
    """Make the calls in this process, which should be a worker: a FORTRAN run-time error ends it.

    Raise OSError if any of the FORTRAN's output could not be written to the temporary folder. A failed
    write leaves a file without its end mark, or with a gap of zero bytes if a later write succeeds.
    """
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
            module.markio()
        finally:
            module.closio()
        printer, punch, notices = (_read_lines(folder / device) for device in ("printer", "punch", "notices"))
        tape, film = _read_tape(folder / "tape"), _read_film(folder / "film")
    # A single routine may print a text of COMMON that is still zero, but a whole run never does.
    is_whole_run = [call.routine for call in calls] == [program]
    if is_whole_run and any("\0" in line for line in (*printer, *punch, *notices)):
        raise _incomplete_output()
    left = {name: _plain(value) for name, value in common.items()} if keep_common else {}
    return Written(printer, punch, notices, tape, film, returned, [_plain(a) for a in arguments], left)


def _read_lines(path: Path) -> list[str]:
    """Return the lines of a formatted output, without its end mark. Raise OSError if it has no mark."""
    lines = [line.rstrip() for line in path.read_text(encoding="ascii").splitlines()]
    if lines[-1:] != [_END_MARK]:
        raise _incomplete_output()
    return lines[:-1]


def _read_records(path: Path) -> bytes:
    """Return the records of an unformatted output, without its end mark. Raise OSError if it has no mark."""
    data = path.read_bytes()
    mark_length = _RECORD_LENGTH.pack(len(_END_MARK))
    last_record = mark_length + _END_MARK.encode() + mark_length
    if not data.endswith(last_record):
        raise _incomplete_output()
    return data.removesuffix(last_record)


def _read_tape(path: Path) -> bytes:
    """Return the tape's records, each of which is one real. Raise OSError if any was lost."""
    data = _read_records(path)
    if len(data) % _TAPE_RECORD.size:
        raise _incomplete_output()
    words = array("i", data)  # Each record is four words: its length, the two halves of a real, its length.
    if not {*words[0::4], *words[3::4]} <= {_REAL_BYTES}:
        raise _incomplete_output()
    return data


def _read_film(path: Path) -> bytes:
    """Return the film's records, whose lengths vary. Raise OSError if any was lost."""
    data = _read_records(path)
    position = 0
    while position < len(data):
        opening = data[position : position + _RECORD_LENGTH.size]
        length = int.from_bytes(opening, sys.byteorder)
        position += length + 2 * _RECORD_LENGTH.size
        if length == 0 or data[position - _RECORD_LENGTH.size : position] != opening:
            raise _incomplete_output()
    return data


def _incomplete_output() -> OSError:
    """Return the error for an output of which a part was never written."""
    return OSError(errno.EIO, "a part of its output was lost")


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
