"""Link the ids of errata, readings and interventions in a page's text to explanations on the same page."""

import re
from collections.abc import Iterator

from markupsafe import Markup, escape

from ...golden.entries import RegisterEntry, register

ENTRY_ID = re.compile(r"\b[A-Z0-9]+-[EIR]\d+\b")  # Such as CUDS-E4.


class RegisterLinks:
    """The links of one page. It remembers the ids that it has linked, so that the page can explain them."""

    def __init__(self) -> None:
        self._ids: set[str] = set()

    def linked(self, text: str) -> Markup:
        """Return `text` as HTML, with a link on each id that the register has."""
        return Markup(ENTRY_ID.sub(self._link, str(escape(text))))

    def entries(self) -> list[RegisterEntry]:
        """Return the entries linked so far and those that their explanations name, in order."""
        if not self._ids:
            return []
        needed = set(self._ids)
        waiting = list(needed)
        while waiting:
            for entry_id in _ids_named_by(register()[waiting.pop()]):
                if entry_id not in needed:
                    needed.add(entry_id)
                    waiting.append(entry_id)
        return [entry for entry in register().values() if entry.id in needed]

    def _link(self, match: re.Match[str]) -> str:
        """Return a link for an id of the register, or the text itself if it only looks like an id."""
        entry_id = match[0]
        if entry_id not in register():
            return entry_id
        self._ids.add(entry_id)
        return Markup('<a href="#{0}">{0}</a>').format(entry_id)


def _ids_named_by(entry: RegisterEntry) -> Iterator[str]:
    """Yield the ids of the register that an entry's explanation names."""
    for entry_id in ENTRY_ID.findall(f"{entry.text} {entry.correction}"):
        if entry_id in register():
            yield entry_id
