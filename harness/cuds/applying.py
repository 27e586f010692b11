"""A tank's calibration, applied to readings of its level."""

from dataclasses import asdict, fields
from typing import cast

import numpy as np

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
from .lines import Letter, run_label, sections_of, tank_units
from .schema import CudsResult, UsedLine, UsedSection
from .table.columns import DENSITY, MANOMETER_DENSITY, NO_ZERO, READING
from .table.densities import Densities

INSTRUMENT, CONFIDENCE = "tank", 0.95
OPTIONS: tuple[str, ...] = ("run", "replacement", "confidence")
FLAGS = {
    "outside-range": "outside the calibrated range ({:.6g} to {:.6g}), so no volume is given",
    "between-sections": "between two sections, where the calibration gives no volume",
    "no-average": "in a section with no average, so no volume is given; --run takes one run's line",
    "no-uncertainty": "a variance is negative, since the section starts below a reading of zero",
}
OF_THE_AVERAGE = ("runs-disagree", "variances-differ")
ROUTINE = ("maverick", "end-deleted", "not-averaged")  # Raised by most clean runs, or told by a flag.


def apply_calibration(saved: SavedResult, read: TableReader, options: ApplyOptions) -> AppliedTable:
    run, replacement = options.get("run"), options.get("replacement", False)
    confidence = CONFIDENCE if (asked := options.get("confidence")) is None else asked
    result = cast(CudsResult, saved.result)  # Trusted only inside `saved.reading`.
    if not 0 < confidence < 1:
        raise InputError(f"--confidence is a probability such as 0.95, not {confidence:g}")
    letter: Letter = "r" if replacement else "x"
    with saved.reading():
        index = _run(saved, run)
        sections = [
            (
                found.number,
                require_number(found.low, "first_x"),
                require_number(found.high, "last_x"),
                _line(found.line) if found.line else None,
            )
            for found in sections_of(result, index, letter)
        ]

        def bears(kind: str, path: tuple[str | int, ...]) -> bool:
            if kind in OF_THE_AVERAGE:
                return index is None and path[0] == f"{letter}_tests"
            return kind not in ROUTINE and (kind != "blunder" or index in (None, path[1]))

        cautions = saved.warnings_to_repeat(bears, (NO_ZERO,))
        if not any(line for *_, line in sections):
            raise _no_line(saved, bool(sections), replacement, cautions)
        named = tank_units(result, index or 0)
        units = {"reading": named[letter].strip(), "volume": named["y"].strip()}
        was_corrected = saved.result.get("readings_corrected", False)
        label = None if index is None else run_label(result, index)
    table = read((READING,), (DENSITY, MANOMETER_DENSITY))
    reading, x = _readings(table, units["reading"], was_corrected)

    lowest, highest = min(low for _, low, _, _ in sections), max(high for _, _, high, _ in sections)
    flag = np.where((x < lowest) | (x > highest), "outside-range", "between-sections").astype(object)
    section = np.full(len(x), None)
    found = {field.name: np.full(len(x), np.nan) for field in fields(Volumes)}
    # Where two sections meet, one that has a line wins, and then the lower.
    for which, low, high, line in sorted(sections, key=lambda one: (bool(one[3]), -one[0])):
        inside = (low <= x) & (x <= high)
        section[inside], flag[inside] = which, None if line else "no-average"
        for key, values in vars(volumes(x[inside], line, confidence)).items() if line else ():
            found[key][inside] = values
    flag[np.isnan(found["uncertainty"]) & ~np.isnan(found["volume"])] = "no-uncertainty"

    # The calibration decides the decimals, so that a row reads the same in any table.
    tops = [volumes([high], line, confidence) for _, _, high, line in sections if line]
    finest = min((float(top.uncertainty[0]) for top in tops if top.uncertainty[0] > 0), default=0.0)
    spell = number_formatter(finest, max(abs(float(top.volume[0])) for top in tops))
    described: list[UsedSection] = [
        {"section": which, "low": low, "high": high, "line": _described(line, confidence) if line else None}
        for which, low, high, line in sections
    ]
    return AppliedTable(
        saved,
        table,
        "volumes",
        units,
        {"confidence": confidence, "run": label, "sections": described},
        {
            "reading": reading.tolist(),
            "x": x.tolist(),
            "section": section.tolist(),
            **{key: to_python(values) for key, values in found.items()},
            "flag": flag.tolist(),
        },
        {"volume": spell, "uncertainty": spell, "section": str, "flag": str},
        {name: meaning.format(lowest, highest) for name, meaning in FLAGS.items()},
        cautions,
    )


def _run(saved: SavedResult, run: int | str | None) -> int | None:
    if run is None:
        return None
    if str(run) not in (labels := _labels(saved)):
        raise InputError(f"--run: {saved.name} has no run {run}; its runs are {short_list(labels)}")
    return labels.index(str(run))


def _labels(saved: SavedResult) -> list[str]:
    return [run_label(cast(CudsResult, saved.result), index) for index in range(len(saved.result["runs"]))]


def _line(values: Row) -> SectionLine:
    line = SectionLine(*(require_number(values[field.name], field.name) for field in fields(SectionLine)))
    if line.df < 1:
        raise ValueError("df is below 1")
    return line


def _described(line: SectionLine, confidence: float) -> UsedLine:
    return cast(UsedLine, asdict(line) | {"df": int(line.df), "t": student_t(line.df, confidence)})


def _no_line(saved: SavedResult, fitted: bool, replacement: bool, cautions: list[str]) -> InputError:
    if not fitted:
        what = "a replacement instrument (see --instrument-factor)" if replacement else "this run"
        return InputError(f"{saved.name}: CUDS fitted no line for {what}")
    runs = short_list(_labels(saved))
    said = f"{saved.name}: CUDS did not average the runs; take one run's lines with --run ({runs})"
    return InputError("\n".join([said, *cautions]))


def _readings(table: Table, unit: str, was_corrected: bool) -> tuple[Floats, Floats]:
    """As given, and as X: corrected by equation 2 if the table has the manometer's density."""
    column = str(table.which(READING))
    reading = table.numbers(column)
    if (stated := table.unit(column)) and not unit:
        table.notices.append(
            f"{table.name}: the calibration names no unit, and is taken to be in {stated} too"
        )
    elif (
        stated and normalize_name(stated)[:6] != normalize_name(unit)[:6]
    ):  # A card keeps six letters of a unit's name.
        if (ratio := conversion_factor(stated, unit)) is None:
            raise InputError(
                f"{table.name}: {column} is in {stated}, but the calibration's readings are in {unit}; "
                "convert them, or if these are one unit, take it out of the heading"
            )
        if ratio != 1:
            # Rounded, so that a change of unit cannot carry a reading on the end of a section over it.
            reading = np.array([float(f"{value * ratio:.14g}") for value in reading.tolist()])
            table.notices.append(f"{table.name}: {column} is converted from {stated} to {unit}")
    manometer, density = table.which(MANOMETER_DENSITY), table.which(DENSITY)
    if not manometer:
        if was_corrected:
            table.notices.append(
                f"{table.name}: the calibration's readings were corrected for density, and these are "
                "taken to be so already; if not, add the columns density and manometer_density"
            )
        elif density:
            table.notices.append(f"{table.name}: with no column manometer_density, {density} is not used")
        return reading, reading
    x, densities = reading.copy(), Densities(table)
    for name, power in ((manometer, 1), (density, -1)):
        if name:
            if (bad := np.flatnonzero(~((values := table.numbers(name)) > 1e-9) | (values > 1e9))).size:
                raise InputError(f"{table.place(int(bad[0]))}: {name} is not a possible density")
            values *= densities.factors[name]
            with np.errstate(over="ignore"):
                x = np.nan_to_num(x * values if power > 0 else x / values)
    table.notices += (table_warning(finding, table)["message"] for finding in densities.findings())
    return reading, x
