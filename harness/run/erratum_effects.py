"""What `--corrected` would change in the result of a table. Nobody wants a fault kept for new data."""

from collections.abc import Callable, Collection, Mapping
from functools import cache
from typing import NamedTuple

from ...golden.entries import register
from ..engines.run import ProgramRun
from ..engines.settings import errata_ids
from ..results import ErratumEffect, ProgramResult, warning

GRAVE = 10  # Times the least change that is told: a standard deviation, or a tenth of an uncertainty.
_MOST_TOLD = 3


class KeyResult(NamedTuple):
    """A result that a user takes away. A change below `slack` is not worth a word."""

    value: float | None
    slack: float
    unit: str
    errata: Collection[int]  # Those that can change it.
    calibration: bool = True  # Whether it reaches what `apply` gives.


KeyResults = Mapping[str, KeyResult]


def add_erratum_effects(
    run: ProgramRun, result: ProgramResult, own: KeyResults, mended: Callable[[frozenset[int]], KeyResults]
) -> None:
    """`mended` gives the same figures from a run with more errata mended."""
    rerun = cache(mended)
    kept = frozenset(number for one in own.values() for number in one.errata) - run.settings.corrected
    changed: dict[tuple[bool, tuple[int, ...]], list[str]] = {}
    for name, figure in own.items() if kept else ():
        suspects = sorted(kept.intersection(figure.errata))
        if suspects and _change(figure, rerun(kept).get(name)) > 1:
            if len(suspects) > 1:
                alone = [n for n in suspects if _change(figure, rerun(frozenset([n])).get(name)) > 0.5]
                suspects = alone or suspects
            changed.setdefault((figure.calibration, tuple(suspects)), []).append(name)

    effects: list[ErratumEffect] = []
    for (calibration, numbers), names in changed.items():
        ids, after = errata_ids(run.program.name, numbers), rerun(kept)
        told = ", ".join(_told(name, own[name], after.get(name)) for name in names[:_MOST_TOLD])
        causes = "; ".join(f"{one}: {register()[one].title}" for one in ids)
        said = f"--corrected would change {told}{', and more' * (len(names) > _MOST_TOLD)} ({causes})"
        effects.append({"ids": ids, "message": said, "calibration": calibration})
        if calibration:
            result["notices"].append(said)
            if any(_change(own[name], after.get(name)) > GRAVE for name in names):
                result["warnings"].append(warning("erratum", said, "errata", len(effects) - 1))
    result["errata"] = effects


def _change(before: KeyResult, after: KeyResult | None) -> float:
    """In slacks."""
    value = after and after.value
    if before.value is None or value is None:
        return 0.0 if before.value is value else float("inf")
    return abs(value - before.value) / max(before.slack, 1e-9 * abs(value), 1e-12)


def _told(name: str, before: KeyResult, after: KeyResult | None) -> str:
    values = before.value, after and after.value
    for digits in range(3, 12):
        one, other = ("none" if value is None else f"{float(f'{value:.{digits}g}'):.12g}" for value in values)
        if one[:-1] != other[:-1]:
            break
    return f"{name} from {one} to {other} {before.unit}".rstrip()
