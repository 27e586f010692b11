"""A program's page: the map of its calls, its routines, the figures that witness them, and its COMMON."""

from pathlib import Path

from ....golden.cases import REPORTS, golden_cases
from ....legacy_fortran.loader import SOURCES
from ...descriptor import ProgramSubject
from ...engines.sources import Routine, routines
from ...writing.html import escape
from ..calls import callees
from ..course import short_purpose
from .code import listing
from .frame import (
    Page,
    cards_path,
    console,
    lesson_path,
    link,
    linked,
    map_path,
    routine_links,
    routine_path,
    table,
)
from .witnesses import GRADES, figure_anchor, figure_title, grade, witnessed_by


def program_page(subject: ProgramSubject) -> Page:
    name, every = subject.name, routines(subject.name)
    key = "".join(
        f'<span class="by-{kind}">{escape(text)}</span>'
        for kind, text in GRADES.items()
        if any(grade(routine) == kind for routine in every.values())
    )
    rows = [
        (
            routine_links([routine]),
            linked(short_purpose(routine)),
            f'<span class="by-{grade(routine)}">{GRADES[grade(routine)]}</span>',
        )
        for _, routine in sorted(every.items())
    ]
    parts = [
        f'<p class="lead">{linked(every[name].purpose)}</p>',
        f"<p>From {escape(REPORTS[subject.report].rpartition(':')[0])}. "
        f"Begin with {link(lesson_path(subject.teaching.LESSON), 'the lesson')}, "
        f"or see {link(cards_path(name), 'the cards that it reads')}.</p>",
        '<h2 id="map">Who calls whom</h2>',
        '<p class="note">A routine calls those in its bracket, in the order of their first calls. '
        "Three dots mark one whose own calls are drawn further up.</p>",
        '<p class="note">The colour is its chief witness: what it took to notice most of the faults that '
        "were planted in it. That is a printed figure; or else the report's equations, solved another way; "
        "or else only its twin in the other language.</p>",
        f'<p class="key">{key}</p>',
        f'<div class="scroll"><ul class="map">{_branch(every[name], set())}</ul></div>',
        f'<h2 id="routines">The {len(every)} routines</h2>',
        table(("routine", "what it does", "chief witness"), rows, "routines"),
        '<h2 id="figures">The printed figures</h2>',
    ]
    for case in golden_cases():
        if case.report == subject.report:
            seen = routine_links(witnessed_by(name, case))
            parts += [
                f'<h3 id="{figure_anchor(case)}">{escape(figure_title(case))}</h3>',
                f"<p>{linked(case.why)}</p>",
                f"<p>It was the first to notice faults planted in {seen}.</p>" * bool(seen),
                console([f"$ fanfold verify {case.name}"]),
            ]
    parts.append('<h2 id="common">What the routines share</h2>')
    for file in _includes(name):
        lines = file.read_text(encoding="ascii").splitlines()
        parts += [f'<h3 id="{file.name}">{file.name}</h3>', listing("FORTRAN", lines, {})]
    return Page(map_path(name), f"The program {name.upper()}", "\n".join(parts), map_path(name))


def _includes(program: str) -> list[Path]:
    return sorted((SOURCES / program).glob("*.inc"))


def common_targets(program: str) -> dict[str, str]:
    """Where each INCLUDE leads."""
    return {f"'{file.name}'": f"{map_path(program)}#{file.name}" for file in _includes(program)}


def _branch(routine: Routine, drawn: set[str]) -> str:
    called, again = callees(routine), routine.name in drawn
    drawn.add(routine.name)
    box = (
        f'<a class="by-{grade(routine)}{" again" * bool(again and called)}" '
        f'href="../{routine_path(routine)}" title="{escape(short_purpose(routine))}">'
        f"{routine.name.upper()}</a>"
    )
    if again or not called:
        return f"<li>{box}</li>"
    return f'<li class="calls">{box}<ul>{"".join(_branch(other, drawn) for other in called)}</ul></li>\n'
