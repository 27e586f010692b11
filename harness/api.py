"""`run calib`, `run cuds` and `apply` as functions. Each returns what the command's --json prints.

Options have the names of the commands' flags. Where a command would exit with 2, InputError is raised.
"""

import datetime
import os
from collections.abc import Collection, Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypedDict, Unpack, cast, overload

from . import calib
from .apply.dispatch import apply_saved
from .calib import result as calib_result
from .calib.schema import CalibResult, CalibTableOptions
from .clock import default_run_date
from .cuds import result as cuds_result
from .cuds.schema import CudsResult, CudsTableOptions, VolumesResult
from .engines.run import ProgramRun
from .engines.settings import Settings, errata_numbers
from .errors import InputError
from .grids.schema import CoordinatesResult
from .protocols.applied_table import ApplyOptions
from .reading.header import Column, names_in
from .reading.tables import Table, read_table, table_of_values
from .run.loading import load_input
from .subjects import SUBJECTS, program_named

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


File = str | os.PathLike[str]


class _RunOptions(TypedDict, total=False):
    """The options that both programs take."""

    engine: Literal["port", "fortran"]
    arithmetic: Literal["ieee", "period"]
    corrected: bool | str | Iterable[str]
    date: datetime.datetime


class CalibOptions(_RunOptions, CalibTableOptions, total=False):
    """The options of a run of CALIB."""

    updown: int


class CudsOptions(_RunOptions, CudsTableOptions, total=False):
    """The options of a run of CUDS."""


def run_calib(file: File, **options: Unpack[CalibOptions]) -> CalibResult:
    """Calibrate a comparator from a card deck or a table of pointings."""
    return calib_result.result_of(_prepare_run("calib", file, options))


def run_cuds(file: File, **options: Unpack[CudsOptions]) -> CudsResult:
    """Calibrate a tank from a card deck or a table of fillings."""
    return cuds_result.result_of(_prepare_run("cuds", file, options))


@overload
def printout(
    program: Literal["calib"], file: File, *, asa: bool = ..., **options: Unpack[CalibOptions]
) -> str: ...
@overload
def printout(
    program: Literal["cuds"], file: File, *, asa: bool = ..., **options: Unpack[CudsOptions]
) -> str: ...
def printout(program: str, file: File, *, asa: bool = False, **options: Any) -> str:
    """Return the pages that the program prints. With `asa`, column 1 has the carriage control."""
    return _prepare_run(program, file, options).printout(asa)


def noise_bound(
    program: Literal["calib", "cuds"], file: File, path: Sequence[str | int], **options: Any
) -> float:
    """Return how far rounding alone can move the number at this path of the result, in that number's unit."""
    return _prepare_run(program, file, options).noise_bound(*path)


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
        """Return the values as a table with these columns."""
        if isinstance(values, str | os.PathLike):
            return read_table(values, required, optional, keep_others=True)
        headings = [names_in([column])[0] for column in required]
        return table_of_values(values, headings)

    source = Path(result) if isinstance(result, str | os.PathLike) else result
    return cast(CoordinatesResult | VolumesResult, apply_saved(SUBJECTS, source, read, options).result())


def _prepare_run(program: str, file: File, options: Mapping[str, Any]) -> ProgramRun:
    """Check the options, read the deck or table, and return the run. An option of None has its default."""
    subject = program_named(program)
    option_types = CalibOptions if subject is calib.SUBJECT else CudsOptions
    _refuse_unknown_options(program, options, option_types.__annotations__)

    given = {name: value for name, value in options.items() if value is not None}
    settings = _settings(program, given)
    run_option_names = {*_RunOptions.__annotations__, "updown"}
    table_options = {name: value for name, value in given.items() if name not in run_option_names}
    deck = load_input(subject, Path(file), settings, table_options)
    return ProgramRun(
        deck, settings, given.get("engine", "port"), given.get("arithmetic", "ieee"), film=False
    )


def _refuse_unknown_options(program: str, names: Iterable[str], known: Collection[str]) -> None:
    """Raise TypeError if an option's name is not among those that the program knows."""
    for name in names:
        if name not in known:
            raise TypeError(f"{program} has no option {name!r}; its options are {', '.join(known)}")


def _settings(program: str, options: Mapping[str, Any]) -> Settings:
    """Return the settings that the options `date`, `corrected` and `updown` give."""
    corrected = errata_numbers(program, options.get("corrected", False))
    updown = options.get("updown", Settings.updown)
    if updown not in range(1, Settings.updown + 1):
        raise InputError(f"--updown is a number from 1 to {Settings.updown}, not {updown!r}")
    return Settings(options.get("date", default_run_date()), corrected, updown)
