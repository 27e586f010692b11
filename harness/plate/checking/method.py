"""The plate as `check` sees it: its stages, what each result is, and its options."""

from ...protocols.method import ANGLE, EXACT, LABEL, LENGTH, RATIO, Filing, Method, keys, rows_of
from ...reading.tables import read_table
from ...results import Json
from ..result import COLUMNS
from .generate import random_plate

STAGES = {
    "solution": "the least-squares estimates of sections 3.2 and 3.3",
    "variance": "the residuals, their degrees of freedom and s; sections 3.4 and 4",
    "covariance": "the standard deviations and limits of section 3.4",
}
KEYS = (
    keys("solution", "", {"origin axis": LABEL, "alpha": ANGLE})
    | keys("solution", "points[].", {"point": LABEL, "x y": LENGTH})
    | keys("solution", "positions[].", {"position": LABEL, "origin_x origin_y": LENGTH, "psi": ANGLE})
    | keys("variance", "residuals.", {"position point": LABEL, "x y": LENGTH})
    | keys("variance", "", {"sigma": LENGTH, "df omitted": EXACT})
    | keys("covariance", "points[].", {"sd_x sd_y limit_x limit_y": LENGTH, "correlation": RATIO})
    | keys("covariance", "positions[].", {"sd_origin_x sd_origin_y": LENGTH, "sd_psi": ANGLE})
    | keys("covariance", "", {"sd_alpha": ANGLE})
)


def _read(options: Json, result: Json) -> Json:
    table = read_table(options["file"], COLUMNS)
    columns = (
        table.labels("position"),
        table.labels("point"),
        *(table.numbers(axis).tolist() for axis in "xy"),
    )
    rows = rows_of(COLUMNS, zip(*columns, strict=True))
    return {"unit": result["units"]["x"], "rows": rows, "origin": result["origin"], "axis": result["axis"]}


def _options(given: Json, file: Filing) -> list[str]:
    chosen = (name for name in ("origin", "axis") if given[name] is not None)
    return [word for name in chosen for word in (f"--{name}", str(given[name]))]


METHODS = {
    "plate": Method(
        STAGES,
        KEYS,
        headlines={"points[].x": "a coordinate", "alpha": "alpha", "sigma": "sigma"},
        readings=["x", "y"],
        groups=["position", "point"],
        examples={},
        draw=random_plate,
        read=_read,
        options=_options,
        defaults={},
        fixed={"origin": None, "axis": None},
        ignored={"history"},  # The way to the solution depends on where one starts.
    )
}
