"""Choosing the subject that can apply a saved result, and checking the options that it is given."""

from collections.abc import Sequence
from pathlib import Path
from typing import Protocol

from ..descriptor import Subject
from ..errors import InputError
from ..results import Row
from .applied import AppliedTable, ApplyOptions, TableReader
from .saved import SavedResult, open_result


class Applying(Protocol):
    INSTRUMENT: str  # What was calibrated.
    OPTIONS: tuple[str, ...]

    def apply_calibration(
        self, saved: SavedResult, read: TableReader, options: ApplyOptions
    ) -> AppliedTable: ...


def apply_saved(
    subjects: Sequence[Subject], result: Path | Row, read: TableReader, options: ApplyOptions
) -> AppliedTable:
    """`result` is a result or its file."""
    by_kind = {kind: subject for subject in subjects for kind in subject.applies}
    saved = open_result(result, sorted(by_kind))
    applying = by_kind[saved.result["kind"]].applying
    if unknown := options.keys() - ApplyOptions.__annotations__:
        raise TypeError(f"apply has no option {min(unknown)!r}")
    for name in ApplyOptions.__annotations__:
        if name not in applying.OPTIONS and (value := options.get(name)) is not None and value is not False:
            raise InputError(f"--{name} is not for the calibration of a {applying.INSTRUMENT}")
    return applying.apply_calibration(saved, read, options)
