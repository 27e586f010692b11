"""The type of the small decks that show what an erratum does."""

from collections.abc import Callable
from dataclasses import dataclass

from ...port.runtime.edit import spell
from ..engines.run import ProgramRun


@dataclass(frozen=True)
class Example:
    """A synthetic deck that shows an erratum, and the printed value in which the erratum shows.

    An example without a `path` has no such value. Its evidence is a notice of the run.
    """

    input_description: str
    cards: Callable[[], list[str]]
    value_description: str = ""
    path: str = ""  # The keys of the printed field in the run's JSON, with blanks between them.
    updown: int | None = None  # The value of --updown, if the example needs one.
    root: str = ""  # The keys before `path`, which a program's examples all share.

    def printed(self, run: ProgramRun) -> str:
        """Return the example's value as `run` printed it, or "blank", or "not printed"."""
        for field in run.fields:
            if " ".join(map(str, field.path)) == self.root + self.path:
                return spell(field.edit, field.value, cdc=run.port.com.out.cdc).strip() or "blank"
        return "not printed"
