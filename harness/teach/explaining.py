"""`explain` in the terminal: the list, an entry of the register, or a routine."""

import re
from collections.abc import Iterable, Iterator

from rich.syntax import Syntax
from rich.text import Text

from ...golden.entries import Entry, register
from ..engines.sources import Routine, routines
from ..record import ProgramSubject
from .blocks import Block, blocks, equations_of
from .course import Example, entries_of
from .lines import beside, folded, heading, listed, paragraph

KINDS = {
    "erratum": "Errata: the report or its listing is wrong",
    "intervention": "Interventions: the old machine allowed what today's does not",
    "reading": "Readings: the scan is damaged or unclear; all are model-labelled",
}
MOST_CARDS_SHOWN = 14
GAP = " | "
SIDE_BY_SIDE = 132  # In less, folding would hide more than the second column shows.


def index_view(programs: Iterable[str], width: int) -> Iterator[Text]:
    yield from paragraph("fanfold explain NAME shows any of these.", width)
    for program in programs:
        yield from heading(f"Routines of {program.upper()}", width)
        rows = sorted(routines(program).items())
        yield from listed(
            ((name.upper(), routine.purpose.split(". ")[0].rstrip(".")) for name, routine in rows), width
        )
    for kind, title in KINDS.items():
        yield from heading(title + " (* --corrected mends it)" * (kind == "erratum"), width)
        entries = [entry for entry in register().values() if entry.kind == kind]
        yield from listed(((entry.id + " *" * bool(entry.mended), entry.title) for entry in entries), width)


def entry_view(subject: ProgramSubject | None, entry: Entry, width: int) -> Iterator[Text]:
    yield from paragraph(f"{entry.id}: {entry.title}", width, style="bold")
    yield Text()
    yield from paragraph(entry.text, width)
    yield Text()
    facts = {
        "kind": entry.kind + ", model-labelled" * (entry.kind == "reading"),
        "where": entry.where,
        "evidence": entry.evidence,
    }
    if entry.mended:
        facts["mended"] = f"{entry.mended} The switch is --corrected {entry.id}."
    elif entry.kind == "erratum" and subject:
        facts["mended"] = "No switch mends it."
    yield from listed(((label, text) for label, text in facts.items() if text), width)
    if subject and (example := subject.examples.EXAMPLES.get(entry.id)):
        yield from _live(subject, entry, example, width)
    elif entry.example:
        yield from heading("Example", width)
        yield from listed(((label, entry.example[label]) for label in ("input", "before", "after")), width)


def _live(subject: ProgramSubject, entry: Entry, example: Example, width: int) -> Iterator[Text]:
    before = example.run(subject, entry, mended=False)
    cards = before.deck.cards
    yield from heading("Example, on a synthetic deck, run just now", width)
    rows = [("input", example.about)]
    if example.path:
        rows += [
            ("look at", example.result),
            ("before" if entry.mended else "printed", example.printed(before)),
        ]
    if entry.mended:
        rows.append(("after", example.printed(example.run(subject, entry, mended=True))))
    rows += [("notice", said) for said in before.notices if f"({entry.id})" in said][:1]
    yield from listed(rows, width)
    if len(cards) <= MOST_CARDS_SHOWN:
        yield Text()
        yield from map(Text, cards)
    yield from heading(f"To run its {len(cards)} cards yourself", width)
    command = f"  fanfold run {entry.subject} example.deck"
    if example.updown:
        command += f" --updown {example.updown}"
    yield Text(f"  fanfold explain {entry.id} --deck > example.deck")
    yield Text(command)
    if entry.mended:
        yield Text(f"{command} --corrected {entry.id}")


def routine_view(subject: ProgramSubject, routine: Routine, width: int) -> Iterator[Text]:
    program = routine.program
    place = "the main program" if routine.name == program else f"a routine of {program.upper()}"
    yield Text(f"{routine.name.upper()}, {place}", "bold")
    yield from paragraph(routine.purpose, width)
    yield Text()
    others = [other for other in routines(program).values() if other is not routine]
    facts = {
        "FORTRAN": f"legacy_fortran/{program}/{routine.stem}.f, a reconstruction",
        "Python": f"port/{program}/{routine.stem}.py",
        "takes": ", ".join(routine.inputs).upper(),
        "returns": ", ".join(routine.outputs).upper(),
        "calls": ", ".join(other.name.upper() for other in others if _calls(routine, other)),
        "called by": ", ".join(other.name.upper() for other in others if _calls(other, routine)),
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


def _calls(caller: Routine, called: Routine) -> bool:
    name = called.name.upper()
    pattern = rf"\b{name}\(" if called.outputs == (called.name,) else rf"\bCALL {name}\b"
    return bool(re.search(rf"^[^C\n].*{pattern}", caller.text, re.MULTILINE))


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
