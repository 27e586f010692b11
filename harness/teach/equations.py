"""The reports' equations, as `equations.toml` restates them."""

import re
import tomllib
from functools import cache
from pathlib import Path

from ..engines.sources import Routine

_CITED = re.compile(r"Equations? ([\d, ]|to|and)+")


@cache
def table() -> dict[str, dict[str, str]]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


def cited(routine: Routine) -> set[int]:
    """The numbers in a purpose such as `Equations 34 and 39 to 55`."""
    found = _CITED.search(routine.purpose)
    spans = re.findall(r"(\d+)(?: to (\d+))?", found[0]) if found else []
    return {number for first, last in spans for number in range(int(first), int(last or first) + 1)}


def equations_of(routine: Routine) -> dict[str, list[str]]:
    """Lines by equation number. An equation that the report does not number goes under an empty one."""
    numbers = set(map(str, cited(routine)))
    return {
        key if key.isdigit() else "": text.splitlines()
        for key, text in table()[routine.program].items()
        if key in numbers or key == routine.name
    }
