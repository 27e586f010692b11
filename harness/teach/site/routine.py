"""Build a routine's page: both languages block by block, with its equations and errata where they apply."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ....golden.entries import RegisterEntry
from ...descriptor import ProgramSubject
from ...engines.sources import CITATION, Routine
from ...writing.html import escape
from ...writing.plurals import counted
from ..blocks import CodeBlock, code_blocks
from ..calls import callees, callers
from ..course import ERRATUM_SWITCH, entries_of, entry_ids_in
from ..entry_facts import describe_kind
from ..equations import UNNUMBERED, cited_equation_numbers, equations_of
from .code import code_listing
from .frame import (
    SitePage,
    console_html,
    entry_path,
    facts_html,
    link,
    map_path,
    routine_links,
    routine_path,
    with_links,
)
from .mathml import typeset
from .program import include_link_targets
from .witnesses import describe_witnesses

MAX_UNFOLDED_EQUATIONS = 12  # More are folded away, or the code would be screens down.


class _CitedCards(NamedTuple):
    """A range of cards in the printed listing of the routine `name`."""

    name: str
    first: int
    last: int

    def __str__(self) -> str:
        """Return the range as "EXACT 3-12", or as "EXACT 3" for a single card."""
        if self.first == self.last:
            return f"{self.name} {self.first}"
        return f"{self.name} {self.first}-{self.last}"


def routine_page(subject: ProgramSubject, routine: Routine, call_count: int) -> SitePage:
    """Return the page of a routine. `call_count` is how often the program's example deck calls it.

    Each equation and each entry of the register stands at the first block of code that cites it. Those that
    no block cites get sections of their own.
    """
    unplaced_equations = equations_of(routine)
    unplaced_entries = {entry.id: entry for entry in entries_of(routine)}
    link_targets = {callee.name: routine_path(callee) for callee in callees(routine)}
    link_targets |= include_link_targets(routine.program)
    blocks = []
    for number, block in enumerate(code_blocks(routine), 1):
        cited_numbers = map(str, sorted(cited_equation_numbers(block.comment)))
        equations = {key: unplaced_equations.pop(key) for key in cited_numbers if key in unplaced_equations}
        cited_ids = entry_ids_in(routine.program, "\n".join([block.comment, *block.fortran]))
        entries = [unplaced_entries.pop(key) for key in cited_ids if key in unplaced_entries]
        blocks.append(_block_html(number, block, _equations_html(subject, equations), entries, link_targets))

    parts = [f'<p class="lead">{with_links(routine.purpose)}</p>', _routine_facts_html(routine)]
    if unplaced_equations:
        parts += _equations_section(subject, unplaced_equations)
    parts += _code_introduction(routine)
    parts += blocks
    if unplaced_entries:
        parts += ["<h2>Also in the register</h2>", *map(_entry_html, unplaced_entries.values())]
    parts += _trace_section(subject, routine, call_count)
    section = map_path(routine.program)
    return SitePage(routine_path(routine), routine.name.upper(), "\n".join(parts), section, wide=True)


def cards_cited(routine: Routine) -> str:
    """Return all the cards that a routine cites, with ranges that touch or overlap joined: "A 5, B 1-12"."""
    joined: list[_CitedCards] = []
    for cards in sorted(_citations_in(routine.text)):
        previous = joined[-1] if joined else None
        if previous and previous.name == cards.name and cards.first <= previous.last + 1:
            joined[-1] = previous._replace(last=max(previous.last, cards.last))
        else:
            joined.append(cards)
    return ", ".join(map(str, joined))


def _citations_in(text: str) -> list[_CitedCards]:
    """Return the ranges of cards that `text` cites in the form [EXACT 3-12]."""
    return [_CitedCards(name, int(first), int(last)) for name, first, last in CITATION.findall(text)]


def _routine_facts_html(routine: Routine) -> str:
    """Return the list of a routine's program, arguments, callers, callees, cited cards and witnesses."""
    program = link(map_path(routine.program), routine.program.upper())
    if routine.name == routine.program:
        program += ", as its main program"
    facts = {
        "in": program,
        "takes": escape(", ".join(routine.inputs).upper()),
        "returns": escape(", ".join(routine.outputs).upper()),
        "called by": routine_links(callers(routine)),
        "calls": routine_links(callees(routine)),
        "cards cited": escape(cards_cited(routine)),
        "witness": describe_witnesses(routine),
    }
    return facts_html(facts.items())


def _equations_section(subject: ProgramSubject, equations: Mapping[str, Sequence[str]]) -> list[str]:
    """Return the HTML of a section of equations, which starts folded if they are many."""
    html = _equations_html(subject, equations)
    if len(equations) > MAX_UNFOLDED_EQUATIONS:
        html = f'<details class="reference"><summary>All {len(equations)}</summary>{html}</details>'
    return [f"<h2>Equations of {escape(subject.teaching.REPORT)}</h2>", html]


def _code_introduction(routine: Routine) -> list[str]:
    """Return the HTML above a routine's code: a heading, a note on reading it, and its files' names."""
    note = (
        "The FORTRAN is a reconstruction of the printed listing, and the Python is its port. "
        "Each block cites the listing's cards."
    )
    if ERRATUM_SWITCH.search(routine.text):
        note += " Tinted lines test an erratum's switch."
    stem = f"{routine.program}/{routine.stem}"
    return [
        "<h2>The code</h2>",
        f'<p class="note">{note}</p>',
        f'<div class="pair files"><div><b>FORTRAN</b> legacy_fortran/{stem}.f</div>'
        f"<div><b>Python</b> port/{stem}.py</div></div>",
    ]


def _trace_section(subject: ProgramSubject, routine: Routine, call_count: int) -> Iterator[str]:
    """Yield the HTML that gives the command to trace a routine, on the example deck if that deck calls it."""
    deck = f"examples/{subject.teaching.DECK}"
    yield "<h2>Watch it run</h2>"
    if call_count:
        yield f"<p>The example deck makes {counted(call_count, 'call', commas=False)} of it.</p>"
    else:
        yield f"<p>{with_links(deck)} never calls it, so this needs a deck of your own.</p>"
        deck = "DECK"
    yield console_html([f"$ fanfold trace {routine.program} {deck} --routine {routine.name}"])


def _block_html(
    number: int,
    block: CodeBlock,
    equations_html: str,
    entries: Sequence[RegisterEntry],
    link_targets: Mapping[str, str],
) -> str:
    """Return a numbered block: its comment and citations, its equations, both languages, and its entries."""
    comment = " ".join(CITATION.sub("", block.comment).split()) or "The routine begins."
    citations = "".join(f' <span class="cite">{cards}</span>' for cards in _citations_in(block.comment))
    anchor = f'<a class="count" href="#block-{number}">{number}</a>'
    fortran = code_listing("FORTRAN", block.fortran, link_targets)
    python = code_listing("Python", block.python, link_targets)
    notes = "".join(map(_entry_html, entries))
    return (
        f'<section class="block" id="block-{number}">\n'
        f'<p class="says">{anchor} {with_links(comment)}{citations}</p>\n'
        f'{equations_html}<div class="pair">{fortran}{python}</div>\n{notes}</section>'
    )


def _equations_html(subject: ProgramSubject, equations: Mapping[str, Sequence[str]]) -> str:
    """Return the typeset `equations`, as `equations_of` gives them, or "" if there are none."""
    figures = ""
    for number, (title, *formulas) in equations.items():
        caption = escape(title) if number == UNNUMBERED else f"<b>({number})</b> {escape(title)}"
        typeset_formulas = "".join(
            f'<div class="formula">{typeset(formula, subject.teaching.SYMBOLS)}</div>' for formula in formulas
        )
        figures += f"<figure><figcaption>{caption}</figcaption>{typeset_formulas}</figure>\n"
    return f'<div class="equations">{figures}</div>' if figures else ""


def _entry_html(entry: RegisterEntry) -> str:
    """Return a box with the title and text of an entry of the register, and its correction if it has one."""
    text = with_links(entry.text)
    if entry.correction:
        text += f" <i>Mended:</i> {with_links(entry.correction)}"
    return (
        f'<aside class="entry is-{entry.kind}"><p>{link(entry_path(entry), entry.id)} '
        f'<b>{escape(entry.title)}</b> <span class="note">({describe_kind(entry)})</span></p>'
        f"<p>{text}</p></aside>\n"
    )
