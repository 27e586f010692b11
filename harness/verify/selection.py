"""Which cases the names on the command line mean."""

from collections.abc import Mapping, Sequence
from typing import TypeVar

from ...golden.cases import GoldenCase, golden_cases
from ..errors import InputError

T = TypeVar("T")
ALSO = {"nos57": "calib", "thwaite-leslie": "scale", "nbsir74-532": "plate"}


def built_in(names: Sequence[str]) -> list[GoldenCase]:
    """A name is a case (`nos57-figure7`), a figure (`figure7`), a report, or the report's command."""
    cases = {case.name: case for case in golden_cases()}
    also = {
        name: {case.report, case.folder.name, ALSO.get(case.report, name)} for name, case in cases.items()
    }
    return list(chosen(cases, names, also).values())


def chosen(
    cases: Mapping[str, T], names: Sequence[str], also: Mapping[str, set[str]] | None = None
) -> dict[str, T]:
    wanted = set() if names else set(cases)
    for name in names:
        word = name.lower().replace("/", "-")
        found = {key for key in cases if name == key or word in (also or {}).get(key, ()) or word == key}
        if not found:
            raise InputError(f"there is no golden case or report {name!r}; the cases are {', '.join(cases)}")
        wanted |= found
    return {key: case for key, case in cases.items() if key in wanted}
