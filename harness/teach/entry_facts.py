"""Describe an entry of the register and run its example, for both the terminal and the site."""

from dataclasses import dataclass, replace

from ...golden.entries import RegisterEntry
from ..descriptor import ProgramSubject
from ..engines.program import Deck
from ..engines.run import ProgramRun
from ..engines.settings import Settings

KIND_TITLES = {
    "erratum": "Errata: the report or its listing is wrong",
    "intervention": "Interventions: the old machine allowed what today's does not",
    "reading": "Readings: the scan is damaged or unclear; all are model-labelled",
}


@dataclass(frozen=True)
class WorkedExample:
    """An entry's example as it is shown: a title, and rows of a label and a text.

    An example that was run has its `deck`. It also has the `options` to append to `fanfold run` for each of
    its runs: first with the erratum, and then with the correction, if there is one.
    """

    title: str
    rows: list[tuple[str, str]]
    deck: Deck | None = None
    options: tuple[str, ...] = ()


def describe_kind(entry: RegisterEntry) -> str:
    """Return the kind of an entry. A reading is always said to be model-labelled."""
    return "reading, model-labelled" if entry.kind == "reading" else entry.kind


def facts_of(subject: ProgramSubject | None, entry: RegisterEntry) -> list[tuple[str, str]]:
    """Return an entry's facts as pairs of a label and a text. `subject` is its program, if it has one."""
    facts = {"kind": describe_kind(entry), "where": entry.where, "evidence": entry.evidence}
    if entry.correction:
        facts["corrected"] = f"{entry.correction} To correct it, give --corrected {entry.id}."
    elif entry.kind == "erratum" and subject:
        facts["corrected"] = "--corrected does not change it."
    return [(label, text) for label, text in facts.items() if text]


def example_of(subject: ProgramSubject | None, entry: RegisterEntry) -> WorkedExample | None:
    """Return an entry's example: a run of its deck if it has one, or else the example in the register."""
    if subject and entry.id in subject.examples.EXAMPLES:
        return _deck_example(subject, entry)
    if entry.example:
        rows = [(label, entry.example[label]) for label in ("input", "before", "after")]
        return WorkedExample("Example", rows)
    return None


def run_example(
    subject: ProgramSubject, entry: RegisterEntry, corrected: bool, engine: str = "port"
) -> ProgramRun:
    """Run the example deck of an erratum, as the program was printed or with that erratum corrected."""
    example = subject.examples.EXAMPLES[entry.id]
    settings = Settings(corrected=frozenset({entry.number}) if corrected else frozenset())
    if example.updown:
        settings = replace(settings, updown=example.updown)
    deck = subject.deck_checks.check_deck(example.cards(), "example.deck", settings.corrected)
    return ProgramRun(deck, settings, engine)


def _deck_example(subject: ProgramSubject, entry: RegisterEntry) -> WorkedExample:
    """Run an erratum's deck, and return the value that it prints before and after the correction, if any."""
    example = subject.examples.EXAMPLES[entry.id]
    original_run = run_example(subject, entry, corrected=False)
    rows = [("input", example.input_description)]
    if example.path:
        rows.append(("look at", example.value_description))
        rows.append(("before" if entry.correction else "printed", example.printed(original_run)))
    options = [example.options]
    if entry.correction:
        rows.append(("after", example.printed(run_example(subject, entry, corrected=True))))
        options.append(f"{example.options} --corrected {entry.id}")
    notices = [notice for notice in original_run.notices if f"({entry.id})" in notice]
    if notices:
        rows.append(("notice", notices[0]))
    return WorkedExample("Example, on a synthetic deck", rows, original_run.deck, tuple(options))
