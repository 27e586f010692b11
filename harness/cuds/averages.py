"""Supplies the average of runs that agree by fanfold's test, where CUDS itself gives none.

CUDS tests the slopes at P = 0.10, and so withholds the average of one clean tank in ten. It also cannot
compare the runs if one of them is exactly straight, as a short run of coarse readings can be.
"""

from collections.abc import Collection, Sequence
from statistics import fmean

from .lines import INSTRUMENTS, first_sample_fits, fitted_sections, sections_of
from .schema import AcceptedAverage, CudsResult, TestedLine


def add_accepted_averages(result: CudsResult, agreeing_sections: Collection[int]) -> None:
    """Store an average for each section that lacks one, and whose index is among `agreeing_sections`."""
    averages: list[AcceptedAverage] = []
    for instrument in INSTRUMENTS:
        fitted_runs = [fitted for run in result["runs"] if (fitted := fitted_sections(run, instrument))]
        for index, section in enumerate(sections_of(result, None, instrument)):
            if section.line or index not in agreeing_sections:
                continue
            if line := average_line([first_sample_fits(fitted[index])[-1] for fitted in fitted_runs]):
                averages.append({"instrument": instrument, "section": section.number, "line": line})
    if averages:
        result["accepted_averages"] = averages


def average_line(lines: Sequence[TestedLine]) -> TestedLine | None:
    """Return the average of the runs' lines by the formulas of BARTLT, or None if none has a variance."""
    if any(line["residual_variance"] is None or line["df"] < 1 for line in lines):
        return None
    df = sum(line["df"] for line in lines)
    variance = sum(line["df"] * line["residual_variance"] for line in lines) / df
    first_x = fmean(line["first_x"] for line in lines)
    first_y = fmean(line["first_y"] for line in lines)
    last_x = fmean(line["last_x"] for line in lines)
    last_y = fmean(line["last_y"] for line in lines)
    span = last_x - first_x
    if not (variance > 0 and span > 0):
        return None
    beta_variance = variance / (span * len(lines))
    return {
        "first_x": first_x,
        "first_y": first_y,
        "last_x": last_x,
        "last_y": last_y,
        "alpha": (last_x * first_y - first_x * last_y) / span,
        "beta": (last_y - first_y) / span,
        "residual_variance": variance,
        "alpha_variance": beta_variance * first_x * last_x,
        "beta_variance": beta_variance,
        "covariance": -beta_variance * first_x,
        "df": df,
    }
