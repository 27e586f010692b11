"""Shows a tank's calibration and its warnings on about one screen, for `--summary`."""

import math
from collections.abc import Iterator

from rich.console import RenderableType, group

from ..results import Row
from ..writing.columns import Columns, flags_and_warnings, number_formatter, plain_text, view_heading
from .lines import INSTRUMENTS, CalibratedSection, Instrument, gauge_zero, run_label, sections_of, tank_units
from .schema import CudsResult


@group()
def view(result: CudsResult) -> Iterator[RenderableType]:
    """Yield the parts of the summary: a heading, the units, a table for each section, and the warnings."""
    yield view_heading("Tank calibration by CUDS", result)
    units = tank_units(result)
    explanation = "Volume = alpha + beta * reading."
    if (zero := gauge_zero(result)) is not None:
        explanation = f"Volume = alpha + beta * X, where X = {zero:.12g} - reading."
    if units["x"]:
        explanation += f" Readings are in {units['x']}."
    if units["y"]:
        explanation += f" Volumes are in {units['y']}."
    yield plain_text(explanation)
    for instrument in INSTRUMENTS:
        yield from _section_tables(result, instrument)
    yield from flags_and_warnings(result["warnings"], "CUDS")


def _section_tables(result: CudsResult, instrument: Instrument) -> Iterator[Columns]:
    """Yield a table for each section fitted against an instrument, with each run's line and the average."""
    sections_by_name = {
        f"run {run_label(result, index)}": sections_of(result, index, instrument)
        for index in range(len(result["runs"]))
    }
    fitted_runs = [sections for sections in sections_by_name.values() if sections]
    if len(fitted_runs) > 1:
        sections_by_name["average"] = sections_of(result, None, instrument)
    section_count = max(len(sections) for sections in sections_by_name.values())
    for index in range(section_count):
        title = f"Section {index + 1}"
        if instrument == "r":
            title += f", replacement instrument {tank_units(result)['r']}".rstrip()
        rows = {name: sections[index] for name, sections in sections_by_name.items() if index < len(sections)}
        yield _table_of_lines(title, rows)


def _table_of_lines(title: str, sections: dict[str, CalibratedSection]) -> Columns:
    """Return a table with a row for each of the named sections that has a line.

    The intercept (alpha) and the slope (beta) get enough decimals to show their smallest standard deviation.
    """
    lines_by_name: dict[str, Row] = {name: section.line for name, section in sections.items() if section.line}
    lines = list(lines_by_name.values())
    columns = {
        "line": list(lines_by_name),
        "from": [f"{line['first_x']:.6g}" for line in lines],
        "to": [f"{line['last_x']:.6g}" for line in lines],
    }
    for key in ("alpha", "beta"):
        values = [math.nan if line[key] is None else line[key] for line in lines]
        deviations = [_standard_deviation(line[f"{key}_variance"]) for line in lines]
        smallest_deviation = min((deviation for deviation in deviations if deviation > 0), default=0)
        largest_value = max(abs(value) for value in values)
        format_number = number_formatter(smallest_deviation, largest_value or 1)
        columns[key] = [format_number(value) for value in values]
        columns[f"sd {key}"] = [format_number(deviation) for deviation in deviations]
    columns["variance"] = [f"{line['residual_variance']:.4g}" for line in lines]
    columns["df"] = [str(line["df"]) for line in lines]
    return Columns(title, columns)


def _standard_deviation(variance: float | None) -> float:
    """Return the square root of a variance, or NaN if the variance is missing or negative."""
    return math.sqrt(variance) if variance is not None and variance >= 0 else math.nan
