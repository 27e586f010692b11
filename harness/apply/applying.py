"""From a saved result and a table to the values, by the kind of the result."""

from collections.abc import Callable, Sequence
from functools import partial

from ..cuds.columns import DENSITY, MANOMETER_DENSITY, READING
from ..errors import InputError
from ..reading.header import Column
from ..reading.tables import Table
from .applied import Applied
from .saved import Saved

CONFIDENCE = 0.95


def apply_saved(
    saved: Saved,
    read: Callable[[Sequence[Column], Sequence[Column]], Table],
    *,
    unit: str | None = None,
    job: int | None = None,
    run: int | str | None = None,
    replacement: bool = False,
    confidence: float | None = None,
) -> Applied:
    """`read` gives the table, when told its required and optional columns."""
    tank = saved.result["kind"] == "cuds"
    for_tanks = {"--run": run, "--replacement": replacement or None, "--confidence": confidence}
    unfit = {"--unit": unit, "--job": job} if tank else for_tanks
    if given := [flag for flag, value in unfit.items() if value is not None]:
        raise InputError(f"{given[0]} is not for the calibration of a {'tank' if tank else 'comparator'}")
    if tank:
        from ..cuds.applying import measured

        levels = partial(read, (READING,), (DENSITY, MANOMETER_DENSITY))
        return measured(saved, levels, run, replacement, CONFIDENCE if confidence is None else confidence)
    from ..grids.applying import corrected

    return corrected(saved, partial(read, ("x", "y"), ()), unit, job)
