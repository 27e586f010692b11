"""Find which routine calls which, by reading the FORTRAN."""

import re
from functools import cache

from ..engines.sources import Routine, routines

_COMMENT_OR_STRING = re.compile(r"^C.*|'[^'\n]*'", re.MULTILINE)
_CALL_OR_FUNCTION = re.compile(r"\bCALL (\w+)|\b(\w+)\(")


@cache
def callees(routine: Routine) -> list[Routine]:
    """Return the routines that `routine` calls, in the order of their first calls."""
    program_routines = routines(routine.program)
    code = _COMMENT_OR_STRING.sub("", routine.text)
    called = {}
    for subroutine_name, function_name in _CALL_OR_FUNCTION.findall(code):
        callee = program_routines.get((subroutine_name or function_name).lower())
        if callee is None or callee is routine:
            continue
        # NAME( is a call only if NAME is a function, since an array may have a subroutine's name.
        is_function = callee.outputs == (callee.name,)
        if subroutine_name or is_function:
            called[callee.name] = callee
    return list(called.values())


def callers(routine: Routine) -> list[Routine]:
    """Return the routines that call `routine`."""
    return [caller for caller in routines(routine.program).values() if routine in callees(caller)]
