"""Tell the routines of the printed listing from those that the reconstruction added, by their citations."""

from ..engines.sources import CITATION, Routine, routines

ORIGIN_NOTE = (
    "A routine marked \"listing's\" stands under that name in the report's printed listing. "
    'One marked "ours" does not: we split it out of a longer routine, or added it, and gave it its name.'
)


def is_in_listing(routine: Routine) -> bool:
    """Return whether the printed listing has a routine of this name.

    The cards of such a routine are labelled with its name. The exception is a routine that follows the main
    program, and whose cards continue the main program's numbers.
    """
    if _cited_cards(routine, routine.name):
        return True
    main_program = routines(routine.program)[routine.program]
    cards = _cited_cards(routine, routine.program)
    return bool(cards) and min(cards) > max(_cited_cards(main_program, routine.program))


def origin_label(routine: Routine) -> str:
    """Return the mark of a routine in a list, which ORIGIN_NOTE explains."""
    return "listing's" if is_in_listing(routine) else "ours"


def describe_origin(routine: Routine) -> str:
    """Return a sentence that says whether a routine is the listing's or ours, and where ours came from."""
    if is_in_listing(routine):
        return "The listing's. The report prints a routine of this name, which is reconstructed here."
    sources = sorted({name for name, _, _ in CITATION.findall(routine.text)})
    if sources:
        return f"Ours. The listing has no routine of this name: we split it out of {' and '.join(sources)}."
    return "Ours. The listing has no such routine: we added it, so that the program runs safely today."


def _cited_cards(routine: Routine, label: str) -> list[int]:
    """Return the first and last number of each range that a routine cites of the cards with this label."""
    return [
        int(number)
        for name, *ends in CITATION.findall(routine.text)
        if name == label.upper()
        for number in ends
    ]
