"""Choosing the subject that can apply a saved result, and checking the options that it is given."""

from collections.abc import Sequence
from pathlib import Path

from ..descriptor import Subject
from ..errors import InputError
from ..protocols.applied_table import AppliedTable, ApplyOptions, TableReader
from ..protocols.saved_result import open_result
from ..results import Row


def apply_saved(
    subjects: Sequence[Subject], result: Path | Row, read: TableReader, options: ApplyOptions
) -> AppliedTable:
    """Apply a calibration to the table that `read` gives. `result` is the calibration, or its file."""
    subject_of_kind = {kind: subject for subject in subjects for kind in subject.applies}
    saved = open_result(result, sorted(subject_of_kind))
    applying = subject_of_kind[saved.result["kind"]].applying
    unknown = options.keys() - ApplyOptions.__annotations__
    if unknown:
        raise TypeError(f"apply has no option {min(unknown)!r}")
    for name in ApplyOptions.__annotations__:
        value = options.get(name)
        is_given = value is not None and value is not False
        if is_given and name not in applying.OPTIONS:
            raise InputError(f"--{name} does not apply to the calibration of a {applying.INSTRUMENT}")
    return applying.apply_calibration(saved, read, options)
