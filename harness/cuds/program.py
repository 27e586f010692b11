"""What the engines are told of CUDS."""

from ...port.runtime import Ibm360
from ..engines.program import Program
from ..engines.settings import Settings


def _common(settings: Settings) -> dict[str, str]:
    return {"stamp": f"COMPUTER RUN ON {settings.date:%m/%d/%y   AT  %H HRS  %M MIN}"}


PROGRAM = Program(
    "cuds",
    {
        "conversion": "RDRUN, CONVRT",
        "line": "SECTNS, CUMUL",
        "contributions": "CONTRB",
        "tests": "BARTLT, JUDGE",
        "averages": "BARTLT",
    },
    period=Ibm360,
    bits=53,
    settings_common=_common,
    computed_integers=("df",),
    echoed_reals=("factor",),
)
