"""Lists the figures of a tank's calibration that a user relies on, and the errata that can change them."""

import math
from dataclasses import fields
from typing import cast

from ...port.volume import SectionLine, volumes
from ..results import Row
from ..run.erratum_effects import KeyResult
from .errata import CudsErratum
from .lines import sections_of, tank_units
from .schema import CudsResult
from .table.runs import Tank
from .table.to_deck import CudsTableDeck


def key_results(deck: CudsTableDeck, result: CudsResult) -> dict[str, KeyResult]:
    """Return each section's slope, and the volume and uncertainty at its middle, by their names in a message.

    A section that has no average uses the first run's line. A change is worth reporting if it is over a tenth
    of the figure's standard deviation or, for the uncertainty, over a hundredth of itself.
    """
    tank = deck.tank
    first_run = tank.runs[0]
    units = tank_units(result)
    errata = _possible_errata(tank, result)
    figures = {}
    for section, section_of_first_run in zip(sections_of(result), sections_of(result, 0), strict=True):
        line_values = cast(Row, section.line or section_of_first_run.line)
        parameters = [line_values[field.name] for field in fields(SectionLine)]
        if None in parameters:
            continue
        line = SectionLine(*parameters)

        first_point, last_point = first_run.sections[section.number - 1]
        middle_index = (first_point + last_point) // 2 - 1
        middle_reading = float(tank.readings[first_run.rows[middle_index]])
        place = f"at {middle_reading:g} {units['x']}".rstrip()
        middle = volumes([result["runs"][0]["points"][middle_index]["x"]], line)
        uncertainty = float(middle.uncertainty[0])
        if uncertainty > 0:
            figures[f"the uncertainty {place}"] = KeyResult(
                uncertainty, uncertainty / 100, units["y"], errata
            )
            volume_sd = math.sqrt(middle.systematic_variance[0])
            figures[f"the volume {place}"] = KeyResult(
                float(middle.volume[0]), volume_sd / 10, units["y"], errata
            )

        slope_name = f"the slope of section {section.number}"
        if not section.line:
            slope_name += " of the first run"
        slope_sd = math.sqrt(abs(line.beta_variance))
        figures[slope_name] = KeyResult(line.beta, slope_sd / 10, "", errata)
    return figures


def _possible_errata(tank: Tank, result: CudsResult) -> list[CudsErratum]:
    """Return the errata that can change this tank's calibration, so that no rerun is spent on the others."""
    errata = []
    if len(tank.runs) > 1:
        errata.append(CudsErratum.AVERAGES_RESTORE_DELETED_ENDS)
    errata.append(CudsErratum.SLOPE_COSTS_NO_DEGREE_OF_FREEDOM)
    levels_by_run = ([point["x"] for point in run["points"]] for run in result["runs"])
    if any(len(set(levels)) < len(levels) for levels in levels_by_run):
        errata.append(CudsErratum.STEP_WITHOUT_CHANGE_COUNTED)
    if tank.has_negative_value:
        errata.append(CudsErratum.NEGATIVE_VALUES_MISROUNDED)
    return errata
