"""Which routine calls which, read from the FORTRAN."""

import re
from functools import cache

from ..engines.sources import Routine, routines

_TEXT = re.compile(r"^C.*|'[^'\n]*'", re.MULTILINE)
_USE = re.compile(r"\bCALL (\w+)|\b(\w+)\(")


@cache
def callees(routine: Routine) -> list[Routine]:
    """In the order of their first calls."""
    known, found = routines(routine.program), {}
    for called, applied in _USE.findall(_TEXT.sub("", routine.text)):
        other = known.get((called or applied).lower())
        # An array may have a subroutine's name.
        if other and other is not routine and (called or other.outputs == (other.name,)):
            found[other.name] = other
    return list(found.values())


def callers(routine: Routine) -> list[Routine]:
    return [other for other in routines(routine.program).values() if routine in callees(other)]
