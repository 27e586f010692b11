"""`run calib`, `run cuds` and `apply` as functions. Each returns what the command's --json prints.

Options have the names of the commands' flags. Where a command would exit with 2, InputError is raised.
"""

import csv
import datetime
import io
import os
from collections.abc import Collection, Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypedDict, Unpack, cast, overload

import click

from .. import calib, cuds
from ..apply import view as apply_view
from ..apply.dispatch import apply_saved
from ..apply.options import apply_options
from ..calib import result as calib_result
from ..calib.schema import CalibResult
from ..clock import default_run_date
from ..cuds import result as cuds_result
from ..cuds.schema import CudsResult, VolumesResult
from ..engines.run import ProgramRun
from ..engines.settings import Settings, errata_numbers
from ..errors import InputError
from ..grids.schema import CoordinatesResult
from ..protocols.applied_table import ApplyOptions
from ..reading.header import Column, names_in
from ..reading.tables import Table, read_table, table_of_values
from ..results import Unit
from ..run.loading import load_input
from ..subjects import SUBJECTS, program_named
from ..writing.notebook import DisplayedResult
from .options import parse_options

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


File = str | os.PathLike[str]
# A deck's or a table's file, or a table as its columns by heading, or as rows that map headings to values.
Measurements = File | Mapping[str, Iterable[Any]] | Sequence[Mapping[str, Any]]
_TABLE_IN_MEMORY = Path("table")  # The name that messages and results give to a table without a file.


class _RunOptions(TypedDict, total=False):
    """The options that both programs take."""

    engine: Literal["port", "fortran"]
    arithmetic: Literal["ieee", "period"]
    corrected: bool | str | Iterable[str]
    date: datetime.date | str


class CalibOptions(_RunOptions, total=False):
    """The options of a run of CALIB. A text is read as the command line would read it."""

    updown: int | str
    grid: int | File
    unit: Unit
    comparator: int | str
    measured: datetime.date | str


class CudsOptions(_RunOptions, total=False):
    """The options of a run of CUDS. A text is read as the command line would read it."""

    sections: Sequence[tuple[float, float]] | str
    gauge: Literal["rises", "falls"]
    title: str
    measured: datetime.date | str
    reading_unit: str
    volume_unit: str
    standard_value: float | str
    instrument_factor: float | str
    instrument_unit: str
    decimals: Sequence[int] | int | str
    suspect: float | str
    maverick: float | str
    every: int | str


def run_calib(file: Measurements, **options: Unpack[CalibOptions]) -> CalibResult:
    """Calibrate a comparator with CALIB, and return the dictionary that `fanfold run calib --json` prints.

    An option may be given as the text that follows its flag on the command line. Notices and warnings are in
    the result, and are not printed. Raise `InputError` for a bad file or option.

    Args:
        file: A card deck, or a table with the columns operator, case, point, x and y. A table may be a file,
            a dictionary of columns, a list of dictionaries or a pandas DataFrame.
        engine: "port" for the Python port (the default), or "fortran".
        arithmetic: "ieee" (the default), or "period" for a model of the 1973 machine's arithmetic.
        corrected: True to correct every erratum that can be corrected, or some ids, as in "E1,E2".
        date: The date and time that the printout shows, as in "1973-03-16T08:13". By default, now.
        updown: The first case in which the plate lay on its other face.
        grid: For a table: 773, 778, 1320 (the default), or a file with the columns point, x and y.
        unit: For a table: the unit of x and y, which is "um", "mm", "m" or "in".
        comparator: For a table: CALIB's number for the instrument, from 1 to 15.
        measured: For a table: the date of the measurements, as in "1972-07-17".

    >>> result = fanfold.run_calib("examples/comparator.csv", grid=1320, corrected=True)
    >>> result["kind"], len(result["jobs"][0]["cases"])
    ('calib', 4)
    """
    result = calib_result.result_of(_prepare_run("calib", file, options))
    return cast(CalibResult, DisplayedResult(result, calib.SUBJECT.view.view))


def run_cuds(file: Measurements, **options: Unpack[CudsOptions]) -> CudsResult:
    """Calibrate a tank with CUDS, and return the dictionary that `fanfold run cuds --json` prints.

    An option may be given as the text that follows its flag on the command line. Those from `sections` on are
    only for a table. Notices and warnings are in the result, and are not printed. Raise `InputError` for a
    bad file or option.

    Args:
        file: A card deck, or a table with the columns run, reading, and volume or weight. A table may be a
            file, a dictionary of columns, a list of dictionaries or a pandas DataFrame.
        engine: "port" for the Python port (the default), or "fortran".
        arithmetic: "ieee" (the default), or "period" for a model of the 1973 machine's arithmetic.
        corrected: True to correct every erratum that can be corrected, or some ids, as in "E4,E5".
        date: The date and time that the printout shows, as in "1973-03-16T08:13". By default, now.
        sections: The readings that bound each straight part of the tank, as in "0:58,62:200" or
            [(0, 58), (62, 200)]. By default there is one section.
        gauge: "rises" or "falls": what the reading does as the tank fills.
        title: The title of the printout's pages.
        measured: The date of the measurements, as in "1972-07-17".
        reading_unit: The name of the reading's unit. By default, the one in its heading.
        volume_unit: The name of the volume's unit. By default, the one in its heading.
        standard_value: The volume of one unit of the amount added.
        instrument_factor: Also fit the readings divided by this factor, as for a replacement instrument.
        instrument_unit: The name of the replacement instrument's unit.
        decimals: How many decimals of the reading and of the volume are kept, as in "2,1" or (2, 1).
        suspect: Mark a step as suspect if it contributes this many times the residual variance (2.3).
        maverick: Mark a step as an outlier, or maverick, from this ratio on (3.5).
        every: Use every Nth point, where N is 1 (the default), 2, 3 or 4, or "all" to try each of those.

    >>> result = fanfold.run_cuds("examples/tank.csv", sections="0:58,62:200", corrected=True)
    >>> result["kind"], len(result["x_tests"])
    ('cuds', 2)
    """
    result = cuds_result.result_of(_prepare_run("cuds", file, options))
    return cast(CudsResult, DisplayedResult(result, cuds.SUBJECT.view.view))


@overload
def printout(
    program: Literal["calib"], file: Measurements, *, asa: bool = ..., **options: Unpack[CalibOptions]
) -> str: ...
@overload
def printout(
    program: Literal["cuds"], file: Measurements, *, asa: bool = ..., **options: Unpack[CudsOptions]
) -> str: ...
def printout(program: str, file: Measurements, *, asa: bool = False, **options: Any) -> str:
    """Run CALIB or CUDS, and return the pages that it prints, as `fanfold run` prints them.

    Args:
        program: "calib" or "cuds".
        file: A card deck or a table, as for `run_calib` and `run_cuds`.
        asa: Whether to keep column 1, in which the line printer's carriage control stands.
        options: Those of `run_calib` or `run_cuds`.

    >>> "BETA" in fanfold.printout("cuds", "examples/figure9.deck", date="1973-03-16")
    True
    """
    return _prepare_run(program, file, options).printout(asa)


def noise_bound(
    program: Literal["calib", "cuds"], file: Measurements, path: Sequence[str | int], **options: Any
) -> float:
    """Return how far rounding alone can move one number of a result, in that number's unit.

    To measure that, the deck is run several more times with its arithmetic slightly disturbed.

    Args:
        program: "calib" or "cuds".
        file: A card deck or a table, as for `run_calib` and `run_cuds`.
        path: The keys and indices that lead to the number in the result.
        options: Those of `run_calib` or `run_cuds`.

    >>> fanfold.noise_bound("cuds", "examples/figure9.deck", ["runs", 0, "points", 1, "y"]) < 1e-6
    True
    """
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
    """Apply a calibration to new measurements, and return the dictionary that `fanfold apply --json` prints.

    Its "notices" repeat the warnings of the calibration. Raise `InputError` for a bad file or option.

    Args:
        result: The result of `run_calib` or `run_cuds`, or a file that `fanfold run --json` wrote.
        values: A table's file, or (x, y) pairs for a comparator, or the readings of a tank.
        unit: For a comparator: the unit of x and y, which is "um", "mm", "m" or "in".
        job: For a comparator: which job to use, if the deck had several. They count from 1.
        run: For a tank: use the lines fitted to this run, in place of the average of all runs.
        replacement: For a tank: whether the readings come from the replacement instrument.
        confidence: For a tank: the confidence level of the uncertainty (0.95).

    >>> tank = fanfold.run_cuds("examples/tank.csv", sections="0:58,62:200", corrected=True)
    >>> [row["section"] for row in fanfold.apply_result(tank, [32.4, 120.0])["rows"]]
    [1, 2]
    """

    def read(required: Sequence[Column], optional: Sequence[Column]) -> Table:
        """Return the values as a table with these columns."""
        if isinstance(values, str | os.PathLike):
            return read_table(values, required, optional, keep_others=True)
        headings = [names_in([column])[0] for column in required]
        return table_of_values(values, headings)

    source = Path(result) if isinstance(result, str | os.PathLike) else result
    given = cast(ApplyOptions, parse_options(click.command()(apply_options(lambda: None)), options))
    applied = apply_saved(SUBJECTS, source, read, given).result()
    return cast(CoordinatesResult | VolumesResult, DisplayedResult(applied, apply_view.view))


def _prepare_run(program: str, file: Measurements, options: Mapping[str, Any]) -> ProgramRun:
    """Check the options, read the deck or table, and return the run. An option of None has its default."""
    subject = program_named(program)
    option_types = CalibOptions if subject is calib.SUBJECT else CudsOptions
    _refuse_unknown_options(program, options, option_types.__annotations__)

    given = parse_options(getattr(subject.command, program), options)
    settings = _settings(program, given)
    run_option_names = {*_RunOptions.__annotations__, "updown"}
    table_options = {name: value for name, value in given.items() if name not in run_option_names}
    if isinstance(file, str | os.PathLike):
        deck = load_input(subject, Path(file), settings, table_options)
    else:
        deck = load_input(subject, _TABLE_IN_MEMORY, settings, table_options, _as_csv(file))
    return ProgramRun(
        deck, settings, given.get("engine", "port"), given.get("arithmetic", "ieee"), film=False
    )


def _as_csv(table: Any) -> bytes:
    """Return a table of columns or of rows as CSV, so that it is read and checked just as a file would be."""
    try:
        if hasattr(table, "items"):  # A pandas DataFrame is no Mapping, but has this method.
            headings, columns = zip(*table.items(), strict=True)
            rows = list(zip(*columns, strict=True))
        else:
            records = list(table)
            headings = tuple(dict.fromkeys(heading for record in records for heading in record))
            rows = [tuple(record.get(heading) for heading in headings) for record in records]
    except (TypeError, ValueError, AttributeError):
        headings, rows = (), []
    if not rows:
        raise InputError(
            "give the name of a file, a dictionary of columns of equal length, or a list of dictionaries"
        )
    text = io.StringIO()
    csv.writer(text).writerows([headings, *rows])
    return text.getvalue().encode(errors="backslashreplace")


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
