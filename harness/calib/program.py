"""Describes CALIB to the engines: its stages, its settings, and the shape of its result."""

from ...port.runtime import Cdc6600
from ..engines.fields import Tree, is_real, shown_value
from ..engines.program import Program
from ..engines.settings import Settings


def _settings_common(settings: Settings) -> dict[str, int | str]:
    """Return the COMMON variables that carry a run's settings: the first turned-over case, and the date."""
    return {"updown": settings.updown, "dcr": f" {settings.date:%m/%d/%y} "}


def _arrange(tree: Tree) -> None:
    """Drop the unmeasured points from every fit of a run's tree of results, and add each `calibration`."""
    for job in tree.get("jobs", ()):
        for section in (*job["cases"], job["averages"]):
            for fit in section.values():
                if isinstance(fit, dict) and "points" in fit:
                    fit["points"] = [row for row in fit["points"] if not _is_missing_point(row)]
        job["calibration"] = _calibration(job)


def _is_missing_point(row: Tree) -> bool:
    """Return whether a row of residuals is all zeros, as CALIB prints a point that was not measured."""
    return "vx_grid" in row and not any(field.value for field in row.values() if is_real(field))


def _calibration(job: Tree) -> Tree:
    """Return what `apply` needs of a job: its scales, alpha, polynomials and the range of its readings.

    The form is the same as that of `run comparator`. NOS 57 uses these in equations 34 and 63.
    """
    pointings = [pointing for case in job["cases"] for pointing in case["pointings"]]
    ranges = {}
    for axis in "xy":
        readings = [pointing[axis] for pointing in pointings]
        ranges[axis] = [min(readings, key=shown_value), max(readings, key=shown_value)]
    return {
        **{key: job["linear"][key] for key in ("scale_x", "scale_y", "alpha")},
        **{key: job["nonlinear"][key] for key in ("polynomial_x", "polynomial_y")},
        "range": ranges,
    }


PROGRAM = Program(
    "calib",
    {
        "header": "HEADER, GRIDS, FLIPM",
        "cards": "RDCARD, MICRON, LEGS, LINLIN",
        "close-out": "CLOSOUT",
        "pointing": "GROUP, STAT",
        "pooled pointing": "POOLOP, POOLALL, STAT",
        "free fit": "ORIENT, FIDFIT2",
        "linear fit": "EXACT, LINEAR",
        "case polynomials": "NONLIN, INVSYM, PLOT",
        "case averages": "COMPVS, AVGRES",
        "weighted mean": "WMEAN",
        "final linear": "FINLIN",
        "common polynomials": "GRAND, INVSYM, PLOT",
        "final residuals": "FINNON",
        "grid corrections": "COMPVS, AVGRES",
        "summary": "SUMMARY",
        "header cards": "HANDON",
    },
    period=Cdc6600,
    bits=48,
    settings_common=_settings_common,
    computed_integers=("count", "point_count", "df", "nearest_point"),
    echoed_reals=("grid_prior",),
    echoed_stages=("header", "cards"),
    arrange=_arrange,
)
