"""A job's calibration, applied as any comparator's is."""

from ..errors import InputError
from ..grids import applying as comparator
from ..protocols.applied_table import AppliedTable, ApplyOptions, TableReader
from ..protocols.saved_result import SavedResult
from ..writing.terminal import counted

INSTRUMENT, OPTIONS = comparator.INSTRUMENT, comparator.OPTIONS


def apply_calibration(saved: SavedResult, read: TableReader, options: ApplyOptions) -> AppliedTable:
    with saved.reading():
        job, count = options.get("job"), len(saved.result["jobs"])
        if count > 1 if job is None else not 1 <= job <= count:
            raise InputError(
                f"{saved.name}: holds {counted(count, 'job')}; choose with --job, from 1 to {count}"
            )
        index = (job or 1) - 1
        chosen = saved.result["jobs"][index]
    return comparator.correct_coordinates(saved, read, options.get("unit"), chosen, index)
