"""Pass the gaps of a passing comparison to pytest, if it is running, for its summary."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..verdict.model import Verdict

_collectors: list[Callable[[str], None]] = []  # The last belongs to the test that is running.


@contextmanager
def collecting_gaps(collect: Callable[[str], None]) -> Iterator[None]:
    """Call `collect` with the text of each gap that is noted within this context."""
    _collectors.append(collect)
    try:
        yield
    finally:
        _collectors.pop()


def note_gaps(verdict: "Verdict") -> None:
    """Give the running test the share and the disclosures of a verdict, if it passed with gaps."""
    if verdict.partial and _collectors:
        _collectors[-1]("\n".join([verdict.headline, *verdict.disclosures]))
