"""Build a program's page: the map of its calls, its routines, its printed figures, and its COMMON."""

from collections.abc import Collection, Iterator
from pathlib import Path

from ....golden.cases import REPORTS, golden_cases
from ....legacy_fortran.loader import SOURCES
from ...descriptor import ProgramSubject
from ...engines.sources import Routine, routines
from ...writing.html import element, escape
from ..calls import callees
from ..course import short_purpose
from .code import code_listing
from .frame import (
    SitePage,
    cards_path,
    console_html,
    lesson_path,
    link,
    map_path,
    routine_links,
    routine_path,
    site_table,
    with_links,
)
from .witnesses import WITNESS_LABELS, chief_witness, figure_anchor, figure_title, routines_witnessed_by


def program_page(subject: ProgramSubject) -> SitePage:
    """Return the page that gives an overview of a program."""
    program = subject.name
    program_routines = routines(program)
    main_routine = program_routines[program]
    report_citation = REPORTS[subject.report].rpartition(":")[0]
    parts = [
        f'<p class="lead">{with_links(main_routine.purpose)}</p>',
        f"<p>From {escape(report_citation)}. "
        f"Begin with {link(lesson_path(subject.teaching.LESSON), 'the lesson')}, "
        f"or see {link(cards_path(program), 'the cards that it reads')}.</p>",
        *_call_map_section(main_routine, program_routines.values()),
        *_routines_section(program_routines.values()),
        *_figures_section(subject),
        *_common_section(program),
    ]
    path = map_path(program)
    return SitePage(path, f"The program {program.upper()}", "\n".join(parts), section=path)


def include_link_targets(program: str) -> dict[str, str]:
    """Return the address of each include file's listing, by its quoted name in an INCLUDE statement."""
    return {f"'{file.name}'": f"{map_path(program)}#{file.name}" for file in _include_files(program)}


def _call_map_section(main_routine: Routine, program_routines: Collection[Routine]) -> list[str]:
    """Return the HTML of the tree of calls, with a key to its colours."""
    used_witnesses = {chief_witness(routine) for routine in program_routines}
    key = "".join(_witness_label(witness) for witness in WITNESS_LABELS if witness in used_witnesses)
    return [
        '<h2 id="map">Who calls whom</h2>',
        '<p class="note">A routine calls those in its bracket, in the order of their first calls. '
        "Three dots mark one whose own calls are drawn further up.</p>",
        '<p class="note">The colour is its chief witness: what it took to notice most of the faults that '
        "were planted in it. That is a printed figure; or else the report's equations, solved another way; "
        "or else only its twin in the other language.</p>",
        f'<p class="key">{key}</p>',
        f'<div class="scroll"><ul class="map">{_call_tree(main_routine, drawn=set())}</ul></div>',
    ]


def _call_tree(routine: Routine, drawn: set[str]) -> str:
    """Return an <li> for `routine`, with a nested list of the routines that it calls.

    `drawn` collects the names of the routines that are in the tree already, whose calls are not repeated.
    """
    called = callees(routine)
    is_repeat = routine.name in drawn
    drawn.add(routine.name)
    css_class = f"by-{chief_witness(routine)}"
    if is_repeat and called:
        css_class += " again"
    address = f"../{routine_path(routine)}"
    box = element("a", routine.name.upper(), css_class, href=address, title=short_purpose(routine))
    if is_repeat or not called:
        return f"<li>{box}</li>"
    branches = "".join(_call_tree(callee, drawn) for callee in called)
    return f'<li class="calls">{box}<ul>{branches}</ul></li>\n'


def _routines_section(program_routines: Collection[Routine]) -> list[str]:
    """Return the HTML of the alphabetical table of routines, with their purposes and chief witnesses."""
    rows = [
        (routine_links([routine]), with_links(short_purpose(routine)), _witness_label(chief_witness(routine)))
        for routine in sorted(program_routines, key=lambda routine: routine.name)
    ]
    return [
        f'<h2 id="routines">The {len(rows)} routines</h2>',
        site_table(("routine", "what it does", "chief witness"), rows, "routines"),
    ]


def _figures_section(subject: ProgramSubject) -> Iterator[str]:
    """Yield the HTML that describes each printed figure of the program's report, and how to verify it."""
    yield '<h2 id="figures">The printed figures</h2>'
    for case in golden_cases():
        if case.report != subject.report:
            continue
        witnessed = routine_links(routines_witnessed_by(subject.name, case))
        yield f'<h3 id="{figure_anchor(case)}">{escape(figure_title(case))}</h3>'
        yield f"<p>{with_links(case.why)}</p>"
        yield f"<p>It was the first to notice faults planted in {witnessed}.</p>" if witnessed else ""
        yield console_html([f"$ fanfold verify {case.name}"])


def _common_section(program: str) -> Iterator[str]:
    """Yield the HTML that lists the program's include files, which declare its COMMON."""
    yield '<h2 id="common">What the routines share</h2>'
    for file in _include_files(program):
        yield f'<h3 id="{file.name}">{file.name}</h3>'
        yield code_listing("FORTRAN", file.read_text(encoding="ascii").splitlines(), link_targets={})


def _witness_label(witness: str) -> str:
    """Return the label of a kind of witness, in the colour that the kind has on the map."""
    return element("span", escape(WITNESS_LABELS[witness]), f"by-{witness}")


def _include_files(program: str) -> list[Path]:
    """Return the FORTRAN include files of a program."""
    return sorted((SOURCES / program).glob("*.inc"))
