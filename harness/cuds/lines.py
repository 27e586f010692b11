"""Picks the calibration of each section from the many lines in a CUDS result, and names the result's parts.

CUDS fits a line, which it calls a calculation, to each sample of each section of each run. A sample is every
point, every second point, and so on. It then compares the runs, and averages their lines if they agree.
"""

from dataclasses import dataclass
from typing import Literal

from .schema import Calculation, CudsResult, Run, RunComparison, Section, TestedLine, Units

Instrument = Literal["x", "r"]  # The instrument that was read, or its replacement.
INSTRUMENTS: tuple[Instrument, ...] = ("x", "r")


@dataclass(frozen=True)
class CalibratedSection:
    """A section of the tank, with its range of readings and the line that calibrates it."""

    number: int
    low: float
    high: float
    line: TestedLine | None  # One run's line or the average of several. Runs that disagree have none.
    lowest: float  # The ends of the range that any run covers. An average line ends at the runs' mean ends.
    highest: float


def first_sample_fits(section: Section) -> list[Calculation]:
    """Return the lines fitted to a section's first sample. Each has one end point fewer than the last."""
    calculations = section["calculations"]
    first_increment = calculations[0]["increment"]
    return [fit for fit in calculations if fit["increment"] == first_increment and fit["start"] == 1]


def sections_of(
    result: CudsResult, run_index: int | None = None, instrument: Instrument = "x"
) -> list[CalibratedSection]:
    """Return each section with its line from one run, or with the average line if `run_index` is None.

    If only one run was fitted, its lines stand in for the average. A section that has no average gets no
    line, and its range covers all the runs.
    """
    runs = result["runs"] if run_index is None else [result["runs"][run_index]]
    fitted_runs = [fitted for run in runs if (fitted := fitted_sections(run, instrument))]
    comparisons = {comparison["section"]: comparison for comparison in comparisons_of(result, instrument)}
    accepted = {
        (average["instrument"], average["section"]): average["line"]
        for average in result.get("accepted_averages", ())
    }
    section_count = max((len(fitted) for fitted in fitted_runs), default=0)
    sections = []
    for index in range(section_count):
        run_lines: list[TestedLine] = [
            first_sample_fits(fitted[index])[-1] for fitted in fitted_runs if index < len(fitted)
        ]
        line = run_lines[0] if len(fitted_runs) == 1 else _average_line(comparisons.get(index + 1))
        line = line or accepted.get((instrument, index + 1))
        low, high = _ends([line] if line else run_lines)
        lowest, highest = _ends([line, *run_lines] if line else run_lines)
        sections.append(CalibratedSection(index + 1, low, high, line, lowest, highest))
    return sections


def _ends(lines: list[TestedLine]) -> tuple[float, float]:
    """Return the lowest and the highest X at which any of the lines ends."""
    ends = [end for line in lines for end in (line["first_x"], line["last_x"])]
    return min(ends), max(ends)


def _average_line(comparison: RunComparison | None) -> TestedLine | None:
    """Return the average of a section's runs, even if only CUDS-E5 withheld it, or None if there is none."""
    if not comparison:
        return None
    average = comparison.get("average", comparison.get("mended_average"))
    return {**average, "df": comparison["df"]} if average else None


def run_label(result: CudsResult, run_index: int) -> str:
    """Return a run's label in the user's table, or for a deck, the run's number counted from 1."""
    if "table" in result:
        return str(result["table"]["runs"][run_index]["run"])
    return str(run_index + 1)


def point_name(result: CudsResult, run_index: int, point: int) -> str:
    """Return what the user calls a point of a run: "row 12" in a table, or "point 3" in a deck."""
    if "table" in result:
        rows = result["table"]["runs"][run_index]["rows"]
        return f"row {rows[point - 1]}"
    return f"point {point}"


def tank_units(result: CudsResult, run_index: int = 0) -> Units:
    """Return the units of X, Y and R. For a table they are its full names, where a card keeps six letters."""
    return result["table"]["units"] if "table" in result else result["runs"][run_index]["units"]


def gauge_zero(result: CudsResult) -> float | None:
    """Return the reading from which X counts down, if the gauge falls as the tank fills, or else None."""
    return result["table"].get("gauge_zero") if "table" in result else None


def fitted_sections(run: Run, instrument: Instrument) -> list[Section]:
    """Return the sections of a run that CUDS fitted against this instrument, which may be none."""
    return run.get("x_sections", []) if instrument == "x" else run.get("r_sections", [])


def fitted_run_count(result: CudsResult, instrument: Instrument) -> int:
    """Return how many of the runs CUDS fitted against this instrument."""
    return sum(f"{instrument}_sections" in run for run in result["runs"])


def comparisons_of(result: CudsResult, instrument: Instrument) -> list[RunComparison]:
    """Return CUDS's comparison of the runs in each section, against this instrument."""
    return result.get("x_tests", []) if instrument == "x" else result.get("r_tests", [])
