"""What the comparison of the two programs on one input leaves for the report on all of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ...diff.model import Needed
from .coverage import CodeSet


@dataclass(frozen=True)
class OutputDetails:
    """The facts about one input that are summed up in the notes, or that shrinking must preserve."""

    has_numbers: bool
    unused_rule_notices: Sequence[str]
    reference_digest: str  # A hash of what the old program printed.
    status: int  # The old program's exit status.
    written_files: Sequence[str]
    reached: CodeSet | None  # None if coverage is not measured.
    needed: Needed  # The tolerances that would pass the numbers that differ.
    # Of each difference, the worst first: its kind, and its label or heading.
    kinds: Sequence[tuple[str, str]]
    # For each label or heading that has unverified numbers, or "" for none, the first line with one.
    unverified_lines: Mapping[str, int]
    precise_unused: str  # Why the precise build was not used, or "" if it was or there is none.
    widest_gap: float  # See `Excused`.
