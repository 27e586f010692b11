"""The figures of a comparator's calibration that an erratum can change."""

from collections.abc import Iterator

from ...port.grids.correction import Correction, correct
from ..run.erratum_effects import KeyResult
from ..writing.columns import ARC_SECONDS_PER_RADIAN
from .schema import CalibResult

IN_THE_FIT = (1, 6, 12, 13, 15)


def figures(result: CalibResult) -> Iterator[tuple[str, KeyResult]]:
    job = result["jobs"][0]
    linear, summary, found = job["linear"], job["summary"], job["calibration"]
    parameters = {
        "scale x": (linear["scale_x_ppm"], linear["sd_scale_x_ppm"], 1.0, "um/m"),
        "scale y": (linear["scale_y_ppm"], linear["sd_scale_y_ppm"], 1.0, "um/m"),
        "alpha": (linear["alpha"], linear["sd_alpha"], ARC_SECONDS_PER_RADIAN, "seconds of arc"),
    }
    for name, (value, sd, factor, unit) in parameters.items():
        yield name, KeyResult(value and value * factor, max((sd or 0) * factor / 10, 1e-3), unit, IN_THE_FIT)
    for name, (_, sd, factor, unit) in parameters.items():
        if sd:
            yield f"the sd of {name}", KeyResult(sd * factor, max(sd * factor / 20, 1e-3), unit, IN_THE_FIT)

    polynomials = found["polynomial_x"], found["polynomial_y"]
    if None not in (found["scale_x"], found["scale_y"], found["alpha"], *polynomials[0], *polynomials[1]):
        correction = Correction(found["scale_x"], found["scale_y"], found["alpha"], *polynomials)
        pointings, slack = job["cases"][0]["pointings"], max((summary["after_nonlinear"] or 0) / 10, 1e-3)
        for one in pointings[:: len(pointings) // 3]:
            raw = one["x"], one["y"]
            for axis, added in zip("xy", (correct([raw], correction)[0] - raw).tolist(), strict=True):
                name = f"the correction to {axis} at ({raw[0]:.0f}, {raw[1]:.0f})"
                yield name, KeyResult(added, slack, "um", IN_THE_FIT)

    statistics = {
        "the pooled sd of a pointing": (job["pointing"].get("combined", {"sd_point": 0.0})["sd_point"], (2,)),
        "the grid's error": (summary["grid_error"], (9, 10)),
    }
    for name, (value, errata) in statistics.items():
        if value:
            yield name, KeyResult(value, max(abs(value) / 100, 1e-3), "um", errata, calibration=False)
