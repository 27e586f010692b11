"""The figures of a tank's calibration that an erratum can change."""

import math
from collections.abc import Iterator
from dataclasses import fields
from typing import cast

from ...port.volume import SectionLine, volumes
from ..results import Row
from ..run.erratum_effects import KeyResult
from .lines import sections_of, tank_units
from .schema import CudsResult
from .table.to_deck import TableDeck


def figures(deck: TableDeck, result: CudsResult) -> Iterator[tuple[str, KeyResult]]:
    tank, units = deck.tank, tank_units(result)
    possible = {
        3: len(tank.runs) > 1,
        4: True,
        6: any(len({point["x"] for point in run["points"]}) < len(run["points"]) for run in result["runs"]),
        7: min(*tank.readings, *tank.totals) < 0,
    }
    errata = [number for number, can in possible.items() if can]
    for average, of_first in zip(sections_of(result), sections_of(result, 0), strict=True):
        found = cast(Row, average.line or of_first.line)
        if None in (values := [found[field.name] for field in fields(SectionLine)]):
            continue
        line, section = (
            SectionLine(*values),
            f"section {average.number}" + " of the first run" * (not average.line),
        )
        middle = sum(tank.runs[0].sections[average.number - 1]) // 2
        at = f"at {float(tank.readings[tank.runs[0].rows[middle - 1]]):g} {units['x']}".rstrip()
        volume = volumes([result["runs"][0]["points"][middle - 1]["x"]], line)
        if (uncertainty := float(volume.uncertainty[0])) > 0:
            yield f"the uncertainty {at}", KeyResult(uncertainty, uncertainty / 100, units["y"], errata)
            slack = math.sqrt(volume.systematic_variance[0]) / 10
            yield f"the volume {at}", KeyResult(float(volume.volume[0]), slack, units["y"], errata)
        yield (
            f"the slope of {section}",
            KeyResult(line.beta, math.sqrt(abs(line.beta_variance)) / 10, "", errata),
        )
