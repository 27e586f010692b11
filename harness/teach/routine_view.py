"""`explain ROUTINE` in the terminal."""

import re
from collections.abc import Iterator

from rich.syntax import Syntax
from rich.text import Text

from ..engines.sources import Routine, routines
from .blocks import Block, blocks
from .equations import equations_of
from .lines import beside, folded, heading, listed, paragraph
from .names import entries_of

REPORTS = {"calib": "NOS 57", "cuds": "the CUDS report"}
GAP = " | "
SIDE_BY_SIDE = 132  # In less, folding would hide more than the second column shows.


def routine_view(routine: Routine, width: int) -> Iterator[Text]:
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
        yield from heading(f"Equations of {REPORTS[program]}", width)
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
