"""Build a program's page: the map of its calls, its routines, its printed figures, and its COMMON."""

from pathlib import Path
from typing import NamedTuple

from ....golden.cases import REPORTS, golden_cases
from ....legacy_fortran.loader import SOURCES
from ...descriptor import ProgramSubject
from ...engines.sources import Routine, routines
from ..calls import callees
from ..course import short_purpose
from ..origin import ORIGIN_NOTE, is_in_listing
from .code import code_listing
from .frame import SitePage, map_path
from .witnesses import WITNESS_LABELS, chief_witness, figure_anchor, figure_title, routines_witnessed_by


class _CallNode(NamedTuple):
    """A routine in the tree of calls. If `drawn_above`, its calls are higher in the tree, and not here."""

    routine: Routine
    calls: list["_CallNode"]
    drawn_above: bool = False


def program_page(subject: ProgramSubject) -> SitePage:
    """Return the page that gives an overview of a program."""
    program = subject.name
    program_routines = routines(program)
    cases = [case for case in golden_cases() if case.report == subject.report]
    values = {
        "subject": subject,
        "citation": REPORTS[subject.report].rpartition(":")[0],
        "call_tree": _call_tree(program_routines[program], drawn=set()),
        "routines": program_routines,
        "in_listing": [name for name, routine in program_routines.items() if is_in_listing(routine)],
        "origin_note": ORIGIN_NOTE,
        "witnesses": {name: chief_witness(routine) for name, routine in program_routines.items()},
        "witness_labels": WITNESS_LABELS,
        "figures": [(case, routines_witnessed_by(program, case)) for case in cases],
        "figure_anchor": figure_anchor,
        "figure_title": figure_title,
        "include_files": {
            file.name: code_listing("FORTRAN", file.read_text(encoding="ascii").splitlines(), link_targets={})
            for file in _include_files(program)
        },
    }
    path = map_path(program)
    title = f"The program {program.upper()}"
    summary = short_purpose(program_routines[program])
    return SitePage(path, title, "program.html", values, section=path, kind="program", summary=summary)


def include_link_targets(program: str) -> dict[str, str]:
    """Return the address of each include file's listing, by its quoted name in an INCLUDE statement."""
    return {f"'{file.name}'": f"{map_path(program)}#{file.name}" for file in _include_files(program)}


def _call_tree(routine: Routine, drawn: set[str]) -> _CallNode:
    """Return a routine with the tree of the routines that it calls.

    `drawn` collects the names of the routines that are in the tree already, whose calls are not repeated.
    """
    called = callees(routine)
    if routine.name in drawn:
        return _CallNode(routine, [], drawn_above=bool(called))
    drawn.add(routine.name)
    return _CallNode(routine, [_call_tree(callee, drawn) for callee in called])


def _include_files(program: str) -> list[Path]:
    """Return the FORTRAN include files of a program."""
    return sorted((SOURCES / program).glob("*.inc"))
