"""Describes CUDS to the engines that run it."""

from ...port.runtime import Ibm360
from ..engines.program import Program
from ..engines.settings import Settings


def _common_values(settings: Settings) -> dict[str, str]:
    """Return what to store in the program's COMMON before a run: the date and time for its page headings."""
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
    settings_common=_common_values,
    computed_integers=("df",),
    echoed_reals=("factor",),
)
