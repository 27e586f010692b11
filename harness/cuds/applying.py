"""Applies a tank's saved calibration to new readings of its level, which gives volumes and uncertainties."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, fields
from typing import Any, cast

import numpy as np

from ...port.diagnostics.kinds import WarningKind
from ...port.layout import Floats
from ...port.volume import SectionLine, Volumes, student_t, volumes
from ...port.wording import short_list
from ..errors import InputError
from ..protocols.applied_table import AppliedTable, ApplyOptions, TableReader
from ..protocols.saved_result import SavedResult, require_number
from ..reading.header import normalize_name
from ..reading.tables import Table
from ..reading.units import conversion_factor
from ..results import Row
from ..run.warnings import table_warning
from ..writing.array_rows import to_python
from ..writing.columns import number_formatter
from .deck.cards import UNIT_WIDTH
from .lines import CalibratedSection, Instrument, gauge_zero, run_label, sections_of, tank_units
from .schema import CudsResult, UsedLine, UsedSection
from .table.columns import DENSITY, MANOMETER_DENSITY, READING
from .table.densities import Densities

INSTRUMENT = "tank"
OPTIONS: tuple[str, ...] = ("run", "replacement", "confidence")
DEFAULT_CONFIDENCE = 0.95
FLAG_MEANINGS = {
    "outside-range": "outside the calibrated range ({low:.6g} to {high:.6g}), so no volume is given",
    "between-sections": "between two sections, where the calibration gives no volume",
    "no-average": "in a section with no average, so no volume is given; use one run's line with --run",
    "no-uncertainty": "a variance is negative, since the section starts below a reading of zero",
}
WARNINGS_ABOUT_AVERAGE = (WarningKind.RUNS_DISAGREE, WarningKind.VARIANCES_DIFFER)
# Earlier releases stored the warning `no-zero` as a plain notice, which only its wording identifies.
OLD_WARNING_PHRASES = ("the volumes count from the lowest reading,",)
LEAST_DENSITY, GREATEST_DENSITY = 1e-9, 1e9  # In any unit.


@dataclass(frozen=True)
class _SavedSection:
    """A section of a saved calibration, with its numbers checked. It has no line if the runs disagree."""

    number: int
    low: float
    high: float
    line: SectionLine | None
    lowest: float  # The ends of the range that any run covers.
    highest: float


def apply_calibration(saved: SavedResult, read: TableReader, options: ApplyOptions) -> AppliedTable:
    """Return the volume and its uncertainty for each reading in the table that `read` gives.

    The lines are the average of the runs, unless the option `run` chooses one. A reading that no line covers
    gets a flag and no volume.
    """
    confidence = _confidence(options)
    instrument: Instrument = "r" if options.get("replacement") else "x"
    result = cast(CudsResult, saved.result)  # Trusted only inside `saved.reading`.
    with saved.reading():
        run_index = _run_index(saved, options.get("run"))
        sections = [_checked_section(section) for section in sections_of(result, run_index, instrument)]
        warnings = _warnings_to_repeat(saved, run_index, instrument)
        if not sections:
            raise _nothing_fitted_error(saved, instrument)
        if not any(section.line for section in sections):
            raise _no_average_error(saved, warnings)
        saved_units = tank_units(result, run_index or 0)
        units = {"reading": saved_units[instrument].strip(), "volume": saved_units["y"].strip()}
        calibration_was_corrected = saved.result.get("readings_corrected", False)
        is_from_deck = "table" not in result
        zero = gauge_zero(result)
        if zero is not None:
            zero = require_number(zero, "gauge_zero")
        label = None if run_index is None else run_label(result, run_index)

    table = read((READING,), (DENSITY, MANOMETER_DENSITY))
    readings = _readings_in_unit(table, units["reading"], is_from_deck)
    low, high = _calibrated_range(sections)
    if zero is None:
        x = _correct_for_density(table, readings, calibration_was_corrected)
    else:
        # Rounded, so that the subtraction cannot carry a reading on the end of a section over it.
        x = np.round(zero - readings, 9)
        low, high = zero - high, zero - low
    columns = {"reading": readings.tolist(), "x": x.tolist(), **_volume_columns(x, sections, confidence)}
    used_sections = [_section_json(section, confidence) for section in sections]
    format_volume = _volume_formatter(sections, confidence)
    return AppliedTable(
        saved,
        table,
        kind="volumes",
        units=units,
        extra_keys={"confidence": confidence, "run": label, "sections": used_sections},
        values=columns,
        csv_formats={"volume": format_volume, "uncertainty": format_volume, "section": str, "flag": str},
        flag_meanings={flag: meaning.format(low=low, high=high) for flag, meaning in FLAG_MEANINGS.items()},
        repeated_warnings=warnings,
    )


def _confidence(options: ApplyOptions) -> float:
    """Return the confidence level for the uncertainties. Raise InputError unless it is a probability."""
    confidence = options.get("confidence")
    if confidence is None:
        return DEFAULT_CONFIDENCE
    if not 0 < confidence < 1:
        raise InputError(f"--confidence is a probability such as 0.95, not {confidence:g}")
    return confidence


def _run_index(saved: SavedResult, label: int | str | None) -> int | None:
    """Return the index of the run that --run names, or None if the option was not given."""
    if label is None:
        return None
    labels = _run_labels(saved)
    if str(label) not in labels:
        raise InputError(f"--run: {saved.name} has no run {label}; its runs are {short_list(labels)}")
    return labels.index(str(label))


def _run_labels(saved: SavedResult) -> list[str]:
    """Return the label of each run in a saved result."""
    result = cast(CudsResult, saved.result)
    return [run_label(result, index) for index in range(len(result["runs"]))]


def _checked_section(section: CalibratedSection) -> _SavedSection:
    """Return a section of a saved result after checking its numbers, since the file may have been damaged."""
    low = require_number(section.low, "first_x")
    high = require_number(section.high, "last_x")
    line = _checked_line(section.line) if section.line else None
    lowest = require_number(section.lowest, "first_x")
    highest = require_number(section.highest, "last_x")
    return _SavedSection(section.number, low, high, line, lowest, highest)


def _checked_line(values: Row) -> SectionLine:
    """Return the line that these saved values describe. They must be numbers, with a degree of freedom."""
    line = SectionLine(*(require_number(values[field.name], field.name) for field in fields(SectionLine)))
    if line.df < 1:
        raise ValueError("a line has no degrees of freedom")
    return line


def _warnings_to_repeat(saved: SavedResult, run_index: int | None, instrument: Instrument) -> list[str]:
    """Return the saved warnings that concern the chosen run, or the average if `run_index` is None."""

    def applies(kind: str, path: tuple[str | int, ...]) -> bool:
        """Return whether a saved warning of this kind, about this path in the result, is to be repeated."""
        if kind in WARNINGS_ABOUT_AVERAGE:
            return run_index is None and path[0] == f"{instrument}_tests"
        if kind == WarningKind.BLUNDER:
            run_with_blunder = path[1]  # The path starts with "runs" and the run's index.
            return run_index is None or run_index == run_with_blunder
        return kind != WarningKind.NOT_AVERAGED  # The flag `no-average` reports that for each row.

    return saved.warnings_to_repeat(applies, OLD_WARNING_PHRASES)


def _nothing_fitted_error(saved: SavedResult, instrument: Instrument) -> InputError:
    """Return the error for a result that has no line at all for the chosen run or instrument."""
    chosen = "a replacement instrument (see --instrument-factor)" if instrument == "r" else "this run"
    return InputError(f"{saved.name}: CUDS fitted no line for {chosen}")


def _no_average_error(saved: SavedResult, warnings: list[str]) -> InputError:
    """Return the error for a result in which no section has an average. Its `warnings` say why."""
    labels = short_list(_run_labels(saved))
    message = f"{saved.name}: CUDS did not average the runs; take one run's lines with --run ({labels})"
    return InputError("\n".join([message, *warnings]))


def _readings_in_unit(table: Table, calibration_unit: str, is_from_deck: bool) -> Floats:
    """Return the table's readings, converted with a notice if their heading names another unit.

    `calibration_unit` is "" if the calibration names none. Raise InputError if there is no conversion.
    """
    column = str(table.which(READING))
    readings = table.numbers(column)
    table_unit = table.unit(column)
    if not table_unit:
        if calibration_unit:
            table.notices.append(
                f"{table.name}: took {column} to be in {calibration_unit}, the unit of the calibration"
            )
        return readings
    if not calibration_unit:
        table.notices.append(
            f"{table.name}: the calibration names no unit, and is taken to be in {table_unit} too"
        )
        return readings
    if normalize_name(table_unit) == normalize_name(calibration_unit):
        return readings
    factor = conversion_factor(table_unit, calibration_unit)
    # A card keeps only the first letters of a unit's name, so a deck's unit may have been cut short.
    may_be_cut = is_from_deck and normalize_name(table_unit[:UNIT_WIDTH]) == normalize_name(calibration_unit)
    if factor is None and may_be_cut:
        table.notices.append(
            f"{table.name}: took {table_unit} to be the deck's unit {calibration_unit}, of which a card "
            f"keeps only {UNIT_WIDTH} letters"
        )
        return readings
    if factor is None:
        raise InputError(
            f"{table.name}: {column} is in {table_unit}, but the calibration's readings are in "
            f"{calibration_unit}; convert them, or if these are one unit, take it out of the heading"
        )
    if factor == 1:
        return readings
    table.notices.append(f"{table.name}: {column} is converted from {table_unit} to {calibration_unit}")
    # They are rounded, so that a change of unit cannot carry a reading on the end of a section over it.
    return np.array([float(f"{reading * factor:.14g}") for reading in readings.tolist()])


def _correct_for_density(table: Table, readings: Floats, calibration_was_corrected: bool) -> Floats:
    """Return the levels X: each reading times the manometer's density, over the tank's (equation 2).

    Without a column for the manometer's density, return the readings as they are. A notice then says so if
    the calibration's own readings were corrected, or if the table has the tank's density.
    """
    manometer_column = table.which(MANOMETER_DENSITY)
    tank_column = table.which(DENSITY)
    if not manometer_column:
        if calibration_was_corrected:
            table.notices.append(
                f"{table.name}: the calibration's readings were corrected for density, and these are "
                "assumed to be corrected too; if not, add the columns density and manometer_density"
            )
        elif tank_column:
            table.notices.append(f"{table.name}: with no column manometer_density, {tank_column} is not used")
        return readings
    densities = Densities(table)
    with np.errstate(over="ignore"):
        x: Floats = np.nan_to_num(readings * _converted_densities(densities, manometer_column))
        if tank_column:
            x = np.nan_to_num(x / _converted_densities(densities, tank_column))
    for finding in densities.findings():
        table.notices.append(table_warning(finding, table)["message"])
    return x


def _converted_densities(densities: Densities, column: str) -> Floats:
    """Return a column of densities in the unit that equation 2 needs. Refuse an impossible density."""
    table = densities.table
    values = table.numbers(column)
    is_possible = (values > LEAST_DENSITY) & (values <= GREATEST_DENSITY)
    impossible_rows = np.flatnonzero(~is_possible)
    if impossible_rows.size:
        raise InputError(f"{table.place(int(impossible_rows[0]))}: {column} is not a possible density")
    values *= densities.factors[column]
    return values


def _calibrated_range(sections: list[_SavedSection]) -> tuple[float, float]:
    """Return the lowest and the highest reading that any section covers."""
    return min(section.lowest for section in sections), max(section.highest for section in sections)


def _volume_columns(x: Floats, sections: list[_SavedSection], confidence: float) -> dict[str, list[Any]]:
    """Return the columns of output for the levels `x`: section, volume, variances, uncertainty and flag.

    Where two sections meet, one that has a line wins, and otherwise the lower one. Beyond the ends of its
    line, a section still takes the levels that one of its runs covers and no other section's line does.
    """
    low, high = _calibrated_range(sections)
    flags = np.where((x < low) | (x > high), "outside-range", "between-sections").astype(object)
    section_numbers = np.full(len(x), None)
    estimates = {field.name: np.full(len(x), np.nan) for field in fields(Volumes)}
    ranked = sorted(sections, key=lambda section: (section.line is None, section.number))
    ranges = [(section, section.low, section.high) for section in ranked]
    ranges += [(section, section.lowest, section.highest) for section in ranked]
    is_taken = np.zeros(len(x), dtype=bool)
    for section, start, end in ranges:
        inside = (start <= x) & (x <= end) & ~is_taken
        is_taken |= inside
        section_numbers[inside] = section.number
        if section.line:
            flags[inside] = None
            for key, values in vars(volumes(x[inside], section.line, confidence)).items():
                estimates[key][inside] = values
        else:
            flags[inside] = "no-average"
    flags[np.isnan(estimates["uncertainty"]) & ~np.isnan(estimates["volume"])] = "no-uncertainty"
    return {
        "section": section_numbers.tolist(),
        **{key: to_python(values) for key, values in estimates.items()},
        "flag": flags.tolist(),
    }


def _volume_formatter(sections: list[_SavedSection], confidence: float) -> Callable[[float], str]:
    """Return a formatter with enough decimals for the smallest uncertainty at the top of any section.

    The calibration alone decides the decimals, so that a row reads the same in any table.
    """
    tops = [volumes([section.high], section.line, confidence) for section in sections if section.line]
    uncertainties = [float(top.uncertainty[0]) for top in tops]
    smallest_uncertainty = min((value for value in uncertainties if value > 0), default=0.0)
    largest_volume = max(abs(float(top.volume[0])) for top in tops)
    return number_formatter(smallest_uncertainty, largest_volume)


def _section_json(section: _SavedSection, confidence: float) -> UsedSection:
    """Return a section as the JSON output describes it. Its line includes Student's t for this confidence."""
    line = None
    if section.line:
        df = section.line.df
        line = cast(UsedLine, asdict(section.line) | {"df": int(df), "t": student_t(df, confidence)})
    return {
        "section": section.number,
        "low": section.low,
        "high": section.high,
        "lowest": section.lowest,
        "highest": section.highest,
        "line": line,
    }
