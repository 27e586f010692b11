"""Build a routine's page: both languages block by block, with its equations and errata where they apply."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from markupsafe import Markup

from ....golden.entries import RegisterEntry
from ...descriptor import ProgramSubject
from ...engines.sources import CITATION, Routine
from ..blocks import code_blocks
from ..calls import callees, callers
from ..course import ERRATUM_SWITCH, entries_of, entry_ids_in, short_purpose
from ..entry_facts import describe_kind
from ..equations import UNNUMBERED, cited_equation_numbers, equations_of
from ..origin import describe_origin, origin_label
from .code import code_listing
from .frame import SitePage, map_path, routine_path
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


class _Equation(NamedTuple):
    """An equation of the report, typeset. `number` is empty if the report gives it none."""

    number: str
    title: str
    formulas: list[Markup]


class _ShownBlock(NamedTuple):
    """A block of code in both languages, with the equations and the entries of the register that it cites."""

    comment: str
    citations: list[_CitedCards]
    equations: list[_Equation]
    fortran: Markup
    python: Markup
    entries: list[RegisterEntry]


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
    for block in code_blocks(routine):
        cited_numbers = map(str, sorted(cited_equation_numbers(block.comment)))
        equations = {key: unplaced_equations.pop(key) for key in cited_numbers if key in unplaced_equations}
        cited_ids = entry_ids_in(routine.program, "\n".join([block.comment, *block.fortran]))
        entries = [unplaced_entries.pop(key) for key in cited_ids if key in unplaced_entries]
        blocks.append(
            _ShownBlock(
                comment=" ".join(CITATION.sub("", block.comment).split()),
                citations=_citations_in(block.comment),
                equations=_typeset_equations(subject, equations),
                fortran=code_listing("FORTRAN", block.fortran, link_targets),
                python=code_listing("Python", block.python, link_targets),
                entries=entries,
            )
        )
    values = {
        "routine": routine,
        "origin": describe_origin(routine),
        "teaching": subject.teaching,
        "callers": callers(routine),
        "callees": callees(routine),
        "cards_cited": cards_cited(routine),
        "witnesses": describe_witnesses(routine),
        "other_equations": _typeset_equations(subject, unplaced_equations),
        "most_unfolded_equations": MAX_UNFOLDED_EQUATIONS,
        "tests_switch": bool(ERRATUM_SWITCH.search(routine.text)),
        "blocks": blocks,
        "other_entries": list(unplaced_entries.values()),
        "describe_kind": describe_kind,
        "call_count": call_count,
    }
    return SitePage(
        routine_path(routine),
        routine.name.upper(),
        "routine.html",
        values,
        section=map_path(routine.program),
        wide=True,
        kind=f"routine of {routine.program.upper()}, {origin_label(routine)}",
        summary=short_purpose(routine),
    )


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


def _typeset_equations(subject: ProgramSubject, equations: Mapping[str, Sequence[str]]) -> list[_Equation]:
    """Return the `equations`, which are as `equations_of` gives them, with their formulas as MathML."""
    return [
        _Equation(
            "" if number == UNNUMBERED else number,
            title,
            [typeset(formula, subject.teaching.SYMBOLS) for formula in formulas],
        )
        for number, (title, *formulas) in equations.items()
    ]
