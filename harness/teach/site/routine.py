"""A routine's page: both languages block by block, with its equations and errata where they apply."""

import re
from collections.abc import Mapping, Sequence

from ....golden.entries import Entry
from ...descriptor import ProgramSubject
from ...engines.sources import CITATION, Routine
from ...writing.html import escape
from ...writing.terminal import counted
from ..blocks import CodeBlock, code_blocks
from ..calls import callees, callers
from ..course import ERRATUM_SWITCH, entries_of, entry_ids_in
from ..equations import cited_equation_numbers, equations_of
from .code import listing
from .frame import (
    Page,
    console,
    entry_path,
    facts,
    link,
    linked,
    map_path,
    routine_links,
    routine_path,
)
from .mathml import typeset
from .program import common_targets
from .witnesses import testimony

MOST_EQUATIONS = 12  # More are folded away, or the code would be screens down.


def routine_page(subject: ProgramSubject, routine: Routine, call_count: int) -> Page:
    """`call_count` is how often the program's example deck calls it."""
    program, name, paired = routine.program, routine.name, code_blocks(routine)
    rows = {
        "in": link(map_path(program), program.upper()) + ", as its main program" * (name == program),
        "takes": escape(", ".join(routine.inputs).upper()),
        "returns": escape(", ".join(routine.outputs).upper()),
        "called by": routine_links(callers(routine)),
        "calls": routine_links(callees(routine)),
        "cards cited": escape(cards_cited(routine)),
        "witness": testimony(routine),
    }
    parts = [f'<p class="lead">{linked(routine.purpose)}</p>', facts(rows.items())]

    # An equation or an entry stands at the first block that names it, and otherwise apart.
    equations, entries = equations_of(routine), {entry.id: entry for entry in entries_of(routine)}
    targets = {other.name: routine_path(other) for other in callees(routine)} | common_targets(program)
    code = []
    for number, block in enumerate(paired, 1):
        cited = map(str, sorted(cited_equation_numbers(block.comment)))
        own = {key: equations.pop(key) for key in cited if key in equations}
        named = entry_ids_in(program, "\n".join([block.comment, *block.fortran]))
        notes = [entries.pop(key) for key in named if key in entries]
        code.append(_block(number, block, _equations(subject, own), notes, targets))
    if equations:
        shown = _equations(subject, equations)
        if len(equations) > MOST_EQUATIONS:
            shown = f'<details class="reference"><summary>All {len(equations)}</summary>{shown}</details>'
        parts += [f"<h2>Equations of {escape(subject.teaching.REPORT)}</h2>", shown]
    parts += [
        "<h2>The code</h2>",
        '<p class="note">The FORTRAN is a reconstruction of the printed listing, and the Python is its port. '
        "Each block cites the listing's cards."
        + " Tinted lines test an erratum's switch." * bool(ERRATUM_SWITCH.search(routine.text))
        + "</p>",
        f'<div class="pair files"><div><b>FORTRAN</b> legacy_fortran/{program}/{routine.stem}.f</div>'
        f"<div><b>Python</b> port/{program}/{routine.stem}.py</div></div>",
        *code,
    ]
    if entries:
        parts += ["<h2>Also in the register</h2>", *map(_note, entries.values())]
    deck = f"examples/{subject.teaching.DECK}"
    parts.append("<h2>Watch it run</h2>")
    if call_count:
        parts.append(f"<p>The example deck makes {counted(call_count, 'call')} of it.</p>")
    else:
        parts.append(f"<p>{linked(deck)} never calls it, so this needs a deck of your own.</p>")
    parts.append(console([f"$ fanfold trace {program} {deck if call_count else 'DECK'} --routine {name}"]))
    return Page(routine_path(routine), name.upper(), "\n".join(parts), map_path(program), wide=True)


def cards_cited(routine: Routine) -> str:
    """All its citations, with those that touch or overlap joined."""
    joined: list[tuple[str, int, int]] = []
    for name, first, last in sorted((n, int(a), int(b)) for n, a, b in CITATION.findall(routine.text)):
        if joined and joined[-1][0] == name and first <= joined[-1][2] + 1:
            joined[-1] = name, joined[-1][1], max(last, joined[-1][2])
        else:
            joined.append((name, first, last))
    return ", ".join(_cards(*each) for each in joined)


def _cards(name: str, first: int | str, last: int | str) -> str:
    return f"{name} {first}" + f"-{last}" * (last != first)


def _block(
    number: int, block: CodeBlock, equations: str, notes: Sequence[Entry], targets: Mapping[str, str]
) -> str:
    said = re.sub(r"\s+", " ", CITATION.sub("", block.comment)).strip() or "The routine begins."
    cards = "".join(f' <span class="cite">{_cards(*each)}</span>' for each in CITATION.findall(block.comment))
    both = listing("FORTRAN", block.fortran, targets) + listing("Python", block.python, targets)
    return (
        f'<section class="block" id="block-{number}">\n'
        f'<p class="says"><a class="count" href="#block-{number}">{number}</a> {linked(said)}{cards}</p>\n'
        f'{equations}<div class="pair">{both}</div>\n{"".join(map(_note, notes))}</section>'
    )


def _equations(subject: ProgramSubject, equations: Mapping[str, Sequence[str]]) -> str:
    figures = "".join(
        f"<figure><figcaption>{f'<b>({number})</b> ' * bool(number)}{escape(title)}</figcaption>"
        + "".join(
            f'<div class="formula">{typeset(line, subject.teaching.SYMBOLS)}</div>' for line in formulas
        )
        + "</figure>\n"
        for number, (title, *formulas) in equations.items()
    )
    return f'<div class="equations">{figures}</div>' if figures else ""


def _note(entry: Entry) -> str:
    mended = f" <i>Mended:</i> {linked(entry.mended)}" * bool(entry.mended)
    kind = entry.kind + ", model-labelled" * (entry.kind == "reading")
    return (
        f'<aside class="entry is-{entry.kind}"><p>{link(entry_path(entry), entry.id)} '
        f'<b>{escape(entry.title)}</b> <span class="note">({kind})</span></p>'
        f"<p>{linked(entry.text)}{mended}</p></aside>\n"
    )
