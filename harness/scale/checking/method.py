"""The scale as `check` sees it: its stages, what each result is, and its options."""

from pathlib import Path

from ...protocols.method import (
    EXACT,
    LABEL,
    LENGTH,
    LENGTHS_COVARIANCE,
    VARIANCE,
    Filing,
    Method,
    Rows,
    keys,
    rows_of,
)
from ...reading.tables import read_table
from ...reading.units import conversion_factor
from ...results import Json
from ..result import COLUMNS
from .generate import DEFAULTS, cross_example, random_scale, simple_example

ENDS = ("start", "end", "start_variance", "end_variance", "ends_covariance")
STAGES = {
    "solution": "the least-squares estimates of sections III and IV",
    "variance": "the residuals, their degrees of freedom and s^2",
    "covariance": "of the graduations, with that of the ends carried in",
    "intervals": "section II",
}
KEYS = (
    keys("solution", "graduations[].", {"position": LABEL, "deviation": LENGTH})
    | keys("solution", "calibrations[].", {"divisions size separations[].span": LABEL})
    | keys("solution", "calibrations[].", {"separations[].deviation": LENGTH})
    | keys("variance", "calibrations[].residuals[].", {"i j": LABEL, "residual": LENGTH})
    | keys("variance", "calibrations[].", {"variance": VARIANCE, "df": EXACT})
    | keys("covariance", "", {"covariance": LENGTHS_COVARIANCE, "graduations[].sd": LENGTH})
    | keys("intervals", "intervals[].", {"start end nominal": LABEL, "deviation sd": LENGTH})
)


def _read(options: Json, result: Json) -> Json:
    unit = result["units"]["deviation"]

    def rows(path: Path) -> Rows:
        table = read_table(path, COLUMNS)
        b = table.numbers("b") * (conversion_factor(table.unit("b") or unit, unit) or 1)
        columns = table.integers("i").tolist(), table.integers("j").tolist(), b.tolist()
        return rows_of("ijb", zip(*columns, strict=True))

    return {
        "unit": unit,
        "rows": rows(options["file"]),
        **{name: options[name] for name in ENDS},
        "cross": [{"divisions": [a, b], "rows": rows(path)} for a, b, path in options["cross"]],
        "intervals": [list(ends) for ends in options["interval"]],
    }


def _options(given: Json, file: Filing) -> list[str]:
    words = []
    for name in ENDS:
        if given[name] != DEFAULTS.get(name):
            words += [f"--{name.replace('_', '-')}", repr(given[name]).removesuffix(".0")]
    for count, cross in enumerate(given["cross"], 1):
        words += ["--cross", "{}:{}={}".format(*cross["divisions"], file(f"cross{count}", cross["rows"]))]
    for start, end in given["intervals"]:
        words += ["--interval", f"{start!r}:{end!r}"]
    return words


METHODS = {
    "scale": Method(
        STAGES,
        KEYS,
        headlines={"graduations[].deviation": "a graduation", "graduations[].sd": "its standard deviation"},
        readings=["b"],
        groups=["j"],
        examples={
            "thwaite-leslie/simple-example": simple_example,
            "thwaite-leslie/cross-example": cross_example,
        },
        draw=random_scale,
        read=_read,
        options=_options,
        defaults=DEFAULTS,
        fixed={"end": 0.0},
        usual=lambda result: all(one["df"] for one in result["calibrations"]),
    )
}
