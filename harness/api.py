"""`run calib`, `run cuds` and `apply` as functions. Each gives what the command's --json prints.

Options have the names of the commands' flags. Where a command would exit with 2, InputError is raised.
"""

import datetime
import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypedDict, Unpack, cast, overload

from . import calib
from .apply.applied import ApplyOptions
from .apply.dispatch import apply_saved
from .calib import result as calib_result
from .calib.schema import CalibResult, CalibTableOptions
from .cuds import result as cuds_result
from .cuds.schema import CudsResult, CudsTableOptions, VolumesResult
from .engines.run import ProgramRun
from .engines.settings import Settings, errata_numbers
from .errors import InputError
from .grids.schema import CoordinatesResult
from .reading.header import Column, names_in
from .reading.tables import Table, read_table, table_of_values
from .run.loading import load_input
from .subjects import SUBJECTS, program_named

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


File = str | os.PathLike[str]


class _RunOptions(TypedDict, total=False):
    engine: Literal["port", "fortran"]
    arithmetic: Literal["ieee", "period"]
    corrected: bool | str | Iterable[str]
    date: datetime.datetime


class CalibOptions(_RunOptions, CalibTableOptions, total=False):
    updown: int


class CudsOptions(_RunOptions, CudsTableOptions, total=False):
    pass


def run_calib(file: File, **options: Unpack[CalibOptions]) -> CalibResult:
    """Calibrate a comparator from a card deck or a table of pointings."""
    return calib_result.result_of(_run("calib", file, options))


def run_cuds(file: File, **options: Unpack[CudsOptions]) -> CudsResult:
    """Calibrate a tank from a card deck or a table of fillings."""
    return cuds_result.result_of(_run("cuds", file, options))


@overload
def printout(
    program: Literal["calib"], file: File, *, asa: bool = ..., **options: Unpack[CalibOptions]
) -> str: ...
@overload
def printout(
    program: Literal["cuds"], file: File, *, asa: bool = ..., **options: Unpack[CudsOptions]
) -> str: ...
def printout(program: str, file: File, *, asa: bool = False, **options: Any) -> str:
    """The pages that the program prints. With `asa`, column 1 has the carriage control."""
    return _run(program, file, options).printout(asa)


def noise_bound(
    program: Literal["calib", "cuds"], file: File, path: Sequence[str | int], **options: Any
) -> float:
    """How far rounding alone can move the number at this path of the result, in that number's unit."""
    return _run(program, file, options).noise_bound(*path)


@overload
def apply_result(
    result: CalibResult, values: "File | ArrayLike", **options: Unpack[ApplyOptions]
) -> CoordinatesResult: ...
@overload
def apply_result(
    result: CudsResult, values: "File | ArrayLike", **options: Unpack[ApplyOptions]
) -> VolumesResult: ...
@overload
def apply_result(
    result: File | Mapping[str, Any], values: "File | ArrayLike", **options: Unpack[ApplyOptions]
) -> CoordinatesResult | VolumesResult: ...
def apply_result(
    result: File | Mapping[str, Any], values: "File | ArrayLike", **options: Unpack[ApplyOptions]
) -> CoordinatesResult | VolumesResult:
    """Apply a result, or its JSON file, to a table's file, to (x, y) pairs, or to a tank's readings."""

    def read(required: Sequence[Column], optional: Sequence[Column]) -> Table:
        if isinstance(values, str | os.PathLike):
            return read_table(values, required, optional, keep_others=True)
        return table_of_values(values, [names_in([column])[0] for column in required])

    source = Path(result) if isinstance(result, str | os.PathLike) else result
    return cast(CoordinatesResult | VolumesResult, apply_saved(SUBJECTS, source, read, options).result())


def _run(program: str, file: File, options: Mapping[str, Any]) -> ProgramRun:
    subject = program_named(program)
    known = (CalibOptions if subject is calib.SUBJECT else CudsOptions).__annotations__
    if unknown := [name for name in options if name not in known]:
        raise TypeError(f"{program} has no option {unknown[0]!r}; its options are {', '.join(known)}")
    rest = {name: value for name, value in options.items() if value is not None}
    engine, arithmetic = rest.pop("engine", "port"), rest.pop("arithmetic", "ieee")
    corrected = errata_numbers(program, rest.pop("corrected", False))
    settings = Settings(
        rest.pop("date", datetime.datetime.now()), corrected, rest.pop("updown", Settings.updown)
    )
    if settings.updown not in range(1, Settings.updown + 1):
        raise InputError(f"--updown is a number from 1 to {Settings.updown}, not {settings.updown!r}")
    return ProgramRun(
        load_input(subject, Path(file), settings, rest), settings, engine, arithmetic, film=False
    )
