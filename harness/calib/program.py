"""What the engines are told of CALIB."""

from ...port.runtime import Cdc6600
from ..engines.fields import Tree, is_real, shown_value
from ..engines.program import Program
from ..engines.settings import Settings


def _common(settings: Settings) -> dict[str, int | str]:
    return {"updown": settings.updown, "dcr": f" {settings.date:%m/%d/%y} "}


def _arrange(tree: Tree) -> None:
    for job in tree.get("jobs", ()):
        for fit in (fit for page in (*job["cases"], job["averages"]) for fit in page.values()):
            if isinstance(fit, dict) and "points" in fit:
                fit["points"] = [row for row in fit["points"] if not _missing_point(row)]
        job["calibration"] = _calibration(job)


def _missing_point(row: Tree) -> bool:
    """CALIB prints a line of zeros for a point that was not measured."""
    return "vx_grid" in row and not any(field.value for field in row.values() if is_real(field))


def _calibration(job: Tree) -> Tree:
    """What equations 34 and 63 need, in the form that `run comparator` gives too."""
    pointings = [pointing for case in job["cases"] for pointing in case["pointings"]]
    return {
        **{key: job["linear"][key] for key in ("scale_x", "scale_y", "alpha")},
        **{key: job["nonlinear"][key] for key in ("polynomial_x", "polynomial_y")},
        "range": {
            axis: [pick((pointing[axis] for pointing in pointings), key=shown_value) for pick in (min, max)]
            for axis in "xy"
        },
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
    settings_common=_common,
    computed_integers=("count", "point_count", "df", "nearest_point"),
    echoed_reals=("grid_prior",),
    echoed_stages=("header", "cards"),
    arrange=_arrange,
)
