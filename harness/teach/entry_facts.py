"""What there is to say of an entry of the register, for the terminal and the site alike."""

from dataclasses import dataclass

from ...golden.entries import Entry
from ..descriptor import ProgramSubject
from ..engines.program import Deck

KINDS = {
    "erratum": "Errata: the report or its listing is wrong",
    "intervention": "Interventions: the old machine allowed what today's does not",
    "reading": "Readings: the scan is damaged or unclear; all are model-labelled",
}


@dataclass(frozen=True)
class Shown:
    """An entry's example. One that is stored, and not run, has no deck."""

    title: str
    rows: list[tuple[str, str]]
    deck: Deck | None = None
    options: tuple[str, ...] = ()  # Of `fanfold run`: for the run as printed, and for the mended one.


def facts_of(subject: ProgramSubject | None, entry: Entry) -> list[tuple[str, str]]:
    facts = {
        "kind": entry.kind + ", model-labelled" * (entry.kind == "reading"),
        "where": entry.where,
        "evidence": entry.evidence,
    }
    if entry.mended:
        facts["mended"] = f"{entry.mended} The switch is --corrected {entry.id}."
    elif entry.kind == "erratum" and subject:
        facts["mended"] = "No switch mends it."
    return [(label, text) for label, text in facts.items() if text]


def example_of(subject: ProgramSubject | None, entry: Entry) -> Shown | None:
    if not (subject and (example := subject.examples.EXAMPLES.get(entry.id))):
        if not entry.example:
            return None
        return Shown("Example", [(label, entry.example[label]) for label in ("input", "before", "after")])
    before = example.run(subject, entry, mended=False)
    rows = [("input", example.about)]
    if example.path:
        rows += [
            ("look at", example.result),
            ("before" if entry.mended else "printed", example.printed(before)),
        ]
    options = [f" --updown {example.updown}" * bool(example.updown)]
    if entry.mended:
        rows.append(("after", example.printed(example.run(subject, entry, mended=True))))
        options.append(f"{options[0]} --corrected {entry.id}")
    rows += [("notice", said) for said in before.notices if f"({entry.id})" in said][:1]
    return Shown("Example, on a synthetic deck", rows, before.deck, tuple(options))
