"""Show `explain` in the terminal: the list of topics, an entry of the register, or a routine."""

from collections.abc import Iterable, Iterator, Sequence

from rich.syntax import Syntax
from rich.text import Text

from ...golden.entries import RegisterEntry, register
from ..descriptor import ProgramSubject
from ..engines.sources import Routine, routines
from .blocks import CodeBlock, code_blocks
from .calls import callees, callers
from .course import entries_of, short_purpose
from .entry_facts import KIND_TITLES, WorkedExample, example_of, facts_of
from .equations import equations_of
from .lines import fold_code_line, heading, labelled_paragraphs, paragraph, side_by_side
from .origin import ORIGIN_NOTE, describe_origin, origin_label

MOST_CARDS_SHOWN = 14
DIVIDER = " | "
FORMULA_INDENT = " " * 8
# From this terminal width on, the languages stand side by side even if some lines of Python must be folded.
SIDE_BY_SIDE_WIDTH = 132
FORTRAN_LEXER, PYTHON_LEXER = "fortranfixed", "python"


def index_view(programs: Iterable[str], width: int) -> Iterator[Text]:
    """Yield the lines that list every routine of the programs, and every entry of the register."""
    yield from paragraph(f"fanfold explain NAME shows any of these. {ORIGIN_NOTE}", width)
    for program in programs:
        yield from heading(f"Routines of {program.upper()}", width)
        name_width = max(map(len, routines(program)))
        rows = [
            (f"{name.upper():{name_width}}  {origin_label(routine)}", short_purpose(routine))
            for name, routine in sorted(routines(program).items())
        ]
        yield from labelled_paragraphs(rows, width)
    for kind, title in KIND_TITLES.items():
        yield from heading(
            f"{title} (* marks those that --corrected can correct)" if kind == "erratum" else title, width
        )
        entries = [entry for entry in register().values() if entry.kind == kind]
        rows = [(f"{entry.id} *" if entry.correction else entry.id, entry.title) for entry in entries]
        yield from labelled_paragraphs(rows, width)


def entry_view(subject: ProgramSubject | None, entry: RegisterEntry, width: int) -> Iterator[Text]:
    """Yield the lines that explain an entry of the register. `subject` is its program, if it has one."""
    yield from paragraph(f"{entry.id}: {entry.title}", width, style="bold")
    yield Text()
    yield from paragraph(entry.text, width)
    yield Text()
    yield from labelled_paragraphs(facts_of(subject, entry), width)
    example = example_of(subject, entry)
    if example:
        yield from _example_view(entry, example, width)


def routine_view(subject: ProgramSubject, routine: Routine, width: int) -> Iterator[Text]:
    """Yield the lines that explain a routine: its purpose, equations, code in both languages, and errata."""
    is_main = routine.name == routine.program
    role = "the main program" if is_main else f"a routine of {routine.program.upper()}"
    yield Text(f"{routine.name.upper()}, {role}", "bold")
    yield from paragraph(routine.purpose, width)
    yield Text()
    yield from labelled_paragraphs(_routine_facts(routine), width)
    if equations := equations_of(routine):
        yield from heading(f"Equations of {subject.teaching.REPORT}", width)
        for number, (title, *formulas) in equations.items():
            yield from paragraph(title, width, label=f"{number:>4}  ")
            for formula in formulas:
                yield from fold_code_line(Text(FORMULA_INDENT + formula), width)
    yield from heading("The code. Brackets cite the cards of the printed listing.", width)
    yield from _code_view(code_blocks(routine), width)
    if entries := entries_of(routine):
        yield from heading("Errata, interventions and readings (fanfold explain ID)", width)
        yield from labelled_paragraphs([(entry.id, entry.title) for entry in entries], width)


def _example_view(entry: RegisterEntry, example: WorkedExample, width: int) -> Iterator[Text]:
    """Yield the lines of an entry's example. For a deck, add its cards and the commands that run it."""
    yield from heading(f"{example.title}, run just now" if example.deck else example.title, width)
    yield from labelled_paragraphs(example.rows, width)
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


def _routine_facts(routine: Routine) -> list[tuple[str, str]]:
    """Return a routine's origin, files, arguments, callees and callers, as pairs of a label and a text."""
    facts = {
        "origin": describe_origin(routine),
        "FORTRAN": f"legacy_fortran/{routine.program}/{routine.stem}.f, a reconstruction",
        "Python": f"port/{routine.program}/{routine.stem}.py",
        "takes": ", ".join(routine.inputs).upper(),
        "returns": ", ".join(routine.outputs).upper(),
        "calls": ", ".join(callee.name.upper() for callee in callees(routine)),
        "called by": ", ".join(caller.name.upper() for caller in callers(routine)),
    }
    return [(label, text) for label, text in facts.items() if text]


def _code_view(blocks: Sequence[CodeBlock], width: int) -> Iterator[Text]:
    """Yield each block under its comment, with the two languages side by side if they fit the terminal."""
    fortran_width = max(len(line) for block in blocks for line in block.fortran)
    python_width = max(len(line) for block in blocks for line in block.python)
    has_two_columns = width >= min(SIDE_BY_SIDE_WIDTH, fortran_width + len(DIVIDER) + python_width)
    if has_two_columns:
        yield from side_by_side([Text("FORTRAN", "cyan")], [Text("Python", "cyan")], fortran_width, DIVIDER)
    for block in blocks:
        if block.comment:
            yield Text()
            yield from paragraph(block.comment, width, style="bold")
        if has_two_columns:
            fortran = _highlight(block.fortran, FORTRAN_LEXER, fortran_width)
            python = _highlight(block.python, PYTHON_LEXER, width - fortran_width - len(DIVIDER))
            yield from side_by_side(fortran, python, fortran_width, DIVIDER)
        else:
            yield from _tagged_code("F ", block.fortran, FORTRAN_LEXER, width)
            yield from _tagged_code("py", block.python, PYTHON_LEXER, width)


def _tagged_code(tag: str, lines: list[str], lexer: str, width: int) -> Iterator[Text]:
    """Yield highlighted lines of code, each after a `tag` that names its language."""
    for line in _highlight(lines, lexer, width - len(tag + DIVIDER)):
        yield Text.assemble((tag, "cyan"), (DIVIDER, "dim"), line)


def _highlight(lines: list[str], lexer: str, width: int) -> list[Text]:
    """Return lines of code coloured by the named Pygments `lexer`, and folded to `width`."""
    text = Syntax("", lexer, theme="ansi_dark").highlight("\n".join(lines))
    highlighted_lines = text.split("\n")[: len(lines)]  # The lexer adds a line feed at the end.
    return [part for line in highlighted_lines for part in fold_code_line(line, width)]
