"""The result JSON of CALIB and CUDS: every written value, at full precision, under its name."""

from ..cuds.deck import CudsDeck
from ..writing.results import Json, envelope, finite
from .fields import tree_values
from .run import ProgramRun
from .settings import errata_ids

UNITS = {
    "calib": {
        "length": "um",
        "sum_vv, covariance": "um^2",
        "correlation": "percent",
        "alpha, theta": "rad",
        "ppm": "um/m",
        "polynomial": "m, for coordinates in m",
    },
    "cuds": {"x, y, r": "as named in each run's units"},
}


def result_json(run: ProgramRun) -> Json:
    deck = run.deck
    result = envelope(run.program, UNITS[run.program], deck.inputs)
    result |= {
        "engine": run.engine,
        "arithmetic": run.arithmetic,
        "corrected": errata_ids(run.program, run.settings.corrected),
        "notices": run.notices,
        **finite(tree_values(run.tree)),
    }
    if isinstance(deck, CudsDeck):
        for cards, values in zip(deck.runs, result["runs"], strict=True):
            values["units"] = {"x": cards.x_unit, "y": cards.y_unit, "r": cards.r_unit}
    return result
