"""Applies the calibration of one CALIB job to a table of coordinates."""

from ..errors import InputError
from ..grids import applying as comparator
from ..protocols.applied_table import AppliedTable, ApplyOptions, TableReader
from ..protocols.saved_result import SavedResult
from ..writing.plurals import counted

INSTRUMENT, OPTIONS = comparator.INSTRUMENT, comparator.OPTIONS


def apply_calibration(saved: SavedResult, read: TableReader, options: ApplyOptions) -> AppliedTable:
    """Return the user's coordinates, corrected with one job of a saved CALIB result.

    A deck may have several jobs, each a separate calibration. The option `job` then chooses one, from 1.
    """
    with saved.reading():
        job_number, job_count = options.get("job"), len(saved.result["jobs"])
        is_ambiguous = job_number is None and job_count > 1
        is_out_of_range = job_number is not None and not 1 <= job_number <= job_count
        if is_ambiguous or is_out_of_range:
            raise InputError(
                f"{saved.name}: holds {counted(job_count, 'job', commas=False)}; "
                f"choose one with --job, from 1 to {job_count}"
            )
        job_index = (job_number or 1) - 1
        job = saved.result["jobs"][job_index]
    return comparator.correct_coordinates(saved, read, options.get("unit"), job, job_index)
