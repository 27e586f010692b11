"""`explain ID` and bare `explain` in the terminal."""

from collections.abc import Iterator

from rich.text import Text

from ...golden.entries import Entry, register
from ..engines.settings import PROGRAMS
from ..engines.sources import routines
from .examples import EXAMPLES, Example
from .lines import heading, listed, paragraph

KINDS = {
    "erratum": "Errata: the report or its listing is wrong",
    "intervention": "Interventions: the old machine allowed what today's does not",
    "reading": "Readings: the scan is damaged or unclear; all are model-labelled",
}
MOST_CARDS_SHOWN = 14


def index_view(width: int) -> Iterator[Text]:
    yield from paragraph("fanfold explain NAME shows any of these.", width)
    for program in PROGRAMS:
        yield from heading(f"Routines of {program.upper()}", width)
        rows = sorted(routines(program).items())
        yield from listed(
            ((name.upper(), routine.purpose.split(". ")[0].rstrip(".")) for name, routine in rows), width
        )
    for kind, title in KINDS.items():
        yield from heading(title + " (* --corrected mends it)" * (kind == "erratum"), width)
        entries = [entry for entry in register().values() if entry.kind == kind]
        yield from listed(((entry.id + " *" * bool(entry.mended), entry.title) for entry in entries), width)


def entry_view(entry: Entry, width: int) -> Iterator[Text]:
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
    elif entry.kind == "erratum" and entry.subject in PROGRAMS:
        facts["mended"] = "No switch mends it."
    yield from listed(((label, text) for label, text in facts.items() if text), width)
    if entry.id in EXAMPLES:
        yield from _live(entry, EXAMPLES[entry.id], width)
    elif entry.example:
        yield from heading("Example", width)
        yield from listed(((label, entry.example[label]) for label in ("input", "before", "after")), width)


def _live(entry: Entry, example: Example, width: int) -> Iterator[Text]:
    before = example.run(entry, mended=False)
    cards = before.deck.cards
    yield from heading("Example, on a synthetic deck, run just now", width)
    rows = [("input", example.about)]
    if example.path:
        rows += [
            ("look at", example.result),
            ("before" if entry.mended else "printed", example.printed(before)),
        ]
    if entry.mended:
        rows.append(("after", example.printed(example.run(entry, mended=True))))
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
