"""`explain` in the terminal: the list, an entry of the register, or a routine."""

from collections.abc import Iterable, Iterator

from rich.syntax import Syntax
from rich.text import Text

from ...golden.entries import Entry, register
from ..descriptor import ProgramSubject
from ..engines.sources import Routine, routines
from .blocks import Block, blocks, equations_of
from .calls import callees, callers
from .course import entries_of, gist
from .entry_facts import KINDS, example_of, facts_of
from .lines import beside, folded, heading, listed, paragraph

MOST_CARDS_SHOWN = 14
GAP = " | "
SIDE_BY_SIDE = 132  # In less, folding would hide more than the second column shows.


def index_view(programs: Iterable[str], width: int) -> Iterator[Text]:
    yield from paragraph("fanfold explain NAME shows any of these.", width)
    for program in programs:
        yield from heading(f"Routines of {program.upper()}", width)
        rows = sorted(routines(program).items())
        yield from listed(((name.upper(), gist(routine)) for name, routine in rows), width)
    for kind, title in KINDS.items():
        yield from heading(title + " (* --corrected mends it)" * (kind == "erratum"), width)
        entries = [entry for entry in register().values() if entry.kind == kind]
        yield from listed(((entry.id + " *" * bool(entry.mended), entry.title) for entry in entries), width)


def entry_view(subject: ProgramSubject | None, entry: Entry, width: int) -> Iterator[Text]:
    yield from paragraph(f"{entry.id}: {entry.title}", width, style="bold")
    yield Text()
    yield from paragraph(entry.text, width)
    yield Text()
    yield from listed(facts_of(subject, entry), width)
    if not (example := example_of(subject, entry)):
        return
    yield from heading(example.title + ", run just now" * bool(example.deck), width)
    yield from listed(example.rows, width)
    if not example.deck:
        return
    cards = example.deck.cards
    if len(cards) <= MOST_CARDS_SHOWN:
        yield Text()
        yield from map(Text, cards)
    yield from heading(f"To run its {len(cards)} cards yourself", width)
    yield Text(f"  fanfold explain {entry.id} --deck > example.deck")
    for options in example.options:
        yield Text(f"  fanfold run {entry.subject} example.deck{options}")


def routine_view(subject: ProgramSubject, routine: Routine, width: int) -> Iterator[Text]:
    program = routine.program
    place = "the main program" if routine.name == program else f"a routine of {program.upper()}"
    yield Text(f"{routine.name.upper()}, {place}", "bold")
    yield from paragraph(routine.purpose, width)
    yield Text()
    facts = {
        "FORTRAN": f"legacy_fortran/{program}/{routine.stem}.f, a reconstruction",
        "Python": f"port/{program}/{routine.stem}.py",
        "takes": ", ".join(routine.inputs).upper(),
        "returns": ", ".join(routine.outputs).upper(),
        "calls": ", ".join(other.name.upper() for other in callees(routine)),
        "called by": ", ".join(other.name.upper() for other in callers(routine)),
    }
    yield from listed(((label, text) for label, text in facts.items() if text), width)
    if equations := equations_of(routine):
        yield from heading(f"Equations of {subject.teaching.REPORT}", width)
        for number, (title, *formulas) in equations.items():
            yield from paragraph(title, width, f"{number:>4}  ")
            for formula in formulas:
                yield from folded(Text(" " * 8 + formula), width)
    yield from heading("The code. Brackets cite the cards of the printed listing.", width)
    yield from _code(blocks(routine), width)
    if entries := entries_of(routine):
        yield from heading("Errata, interventions and readings (fanfold explain ID)", width)
        yield from listed(((entry.id, entry.title) for entry in entries), width)


def _code(paired: list[Block], width: int) -> Iterator[Text]:
    left = max(len(line) for block in paired for line in block.fortran)
    right = max(len(line) for block in paired for line in block.python)
    side_by_side = width >= min(SIDE_BY_SIDE, left + len(GAP) + right)
    if side_by_side:
        yield from beside([Text("FORTRAN", "cyan")], [Text("Python", "cyan")], left, GAP)
    for block in paired:
        if block.comment:
            yield Text()
            yield from paragraph(block.comment, width, style="bold")
        if side_by_side:
            python = _coloured(block.python, "python", width - left - len(GAP))
            yield from beside(_coloured(block.fortran, "fortranfixed", left), python, left, GAP)
            continue
        for tag, lines, lexer in (("F ", block.fortran, "fortranfixed"), ("py", block.python, "python")):
            for line in _coloured(lines, lexer, width - len(tag + GAP)):
                yield Text.assemble((tag, "cyan"), (GAP, "dim"), line)


def _coloured(lines: list[str], lexer: str, width: int) -> list[Text]:
    text = Syntax("", lexer, theme="ansi_dark").highlight("\n".join(lines))
    return [part for line in text.split("\n")[: len(lines)] for part in folded(line, width)]
