"""Report what `--corrected` would change in the result of a table.

The programs keep their errata by default, but someone who brings new data needs to know if one affects them.
"""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from ...golden.entries import register
from ..engines.run import ProgramRun
from ..engines.settings import errata_ids
from ..results import ErratumEffect, ProgramResult, warning

# These three are sizes of a change, as multiples of a key result's threshold.
_NOTICE_ABOVE = 1
_WARNING_ABOVE = 10  # That is about a standard deviation of a value, or a tenth of an uncertainty.
_CAUSE_ABOVE = 0.5  # An erratum whose correction alone changes a result by more is named as a cause.
_MAX_RESULTS_NAMED = 3  # In one message.


class KeyResult(NamedTuple):
    """One of the main numbers that a user takes from a run, such as a scale factor or a volume."""

    value: float | None
    threshold: float  # A change no larger than this is not reported.
    unit: str
    errata: Collection[int]  # The numbers of the errata that can change the value.
    calibration: bool = True  # Whether the value affects what `apply` gives.


KeyResults = Mapping[str, KeyResult]  # By the name that a message gives each.
Rerun = Callable[[frozenset[int]], KeyResults]


def add_erratum_effects(
    run: ProgramRun, result: ProgramResult, key_results: KeyResults, rerun: Rerun
) -> None:
    """Set `result["errata"]` to the changes that correcting the errata would make to the `key_results`.

    `rerun` returns the key results of the same run with the given errata corrected too. A change to the
    calibration also becomes a notice, and a large one becomes a warning as well.
    """
    rerun = cache(rerun)
    relevant = frozenset(number for key_result in key_results.values() for number in key_result.errata)
    uncorrected = relevant - run.settings.corrected
    effects: list[ErratumEffect] = []
    for (calibration, causes), names in _group_changes(key_results, uncorrected, rerun).items():
        corrected_results = rerun(uncorrected)
        ids = errata_ids(run.program.name, causes)
        message = _describe_effect(ids, names, key_results, corrected_results)
        if calibration:
            result["notices"].append(message)
            changes = [_change_size(key_results[name], corrected_results.get(name)) for name in names]
            if any(change > _WARNING_ABOVE for change in changes):
                result["warnings"].append(warning("erratum", message, "errata", len(effects)))
        effects.append({"ids": ids, "message": message, "calibration": calibration})
    result["errata"] = effects


def _group_changes(
    key_results: KeyResults, uncorrected: frozenset[int], rerun: Rerun
) -> dict[tuple[bool, tuple[int, ...]], list[str]]:
    """Return the names of the key results that change when the `uncorrected` errata are corrected.

    They are grouped by whether they affect the calibration, and by the errata that cause the change.
    """
    groups: dict[tuple[bool, tuple[int, ...]], list[str]] = {}
    for name, key_result in key_results.items():
        suspects = sorted(uncorrected.intersection(key_result.errata))
        if suspects and _change_size(key_result, rerun(uncorrected).get(name)) > _NOTICE_ABOVE:
            causes = _find_causes(name, key_result, suspects, rerun)
            groups.setdefault((key_result.calibration, tuple(causes)), []).append(name)
    return groups


def _find_causes(name: str, key_result: KeyResult, suspects: list[int], rerun: Rerun) -> list[int]:
    """Return the suspected errata whose correction alone changes a key result, or all if none does alone."""
    if len(suspects) == 1:
        return suspects
    causes = [
        number
        for number in suspects
        if _change_size(key_result, rerun(frozenset([number])).get(name)) > _CAUSE_ABOVE
    ]
    return causes or suspects


def _change_size(before: KeyResult, after: KeyResult | None) -> float:
    """Return the change of a key result in multiples of its threshold, or infinity if it comes or goes."""
    new_value = after.value if after else None
    if before.value is None and new_value is None:
        return 0.0
    if before.value is None or new_value is None:
        return math.inf
    rounding_noise = max(1e-9 * abs(new_value), 1e-12)
    return abs(new_value - before.value) / max(before.threshold, rounding_noise)


def _describe_effect(ids: Sequence[str], names: Sequence[str], before: KeyResults, after: KeyResults) -> str:
    """Return the message that correcting the errata `ids` would change the key results with these `names`."""
    changes = [_describe_change(name, before[name], after.get(name)) for name in names[:_MAX_RESULTS_NAMED]]
    if len(names) > _MAX_RESULTS_NAMED:
        changes.append("and other results")
    causes = "; ".join(f"{erratum_id}: {register()[erratum_id].title}" for erratum_id in ids)
    return f"--corrected would change {', '.join(changes)} ({causes})"


def _describe_change(name: str, before: KeyResult, after: KeyResult | None) -> str:
    """Return a phrase such as "scale x from 12.3 to 14.1 um/m".

    The values get three significant digits, or as many more as it takes to differ before the last digit.
    """
    for digits in range(3, 12):
        old_text = _format_value(before.value, digits)
        new_text = _format_value(after.value if after else None, digits)
        if old_text[:-1] != new_text[:-1]:
            break
    return f"{name} from {old_text} to {new_text} {before.unit}".rstrip()


def _format_value(value: float | None, digits: int) -> str:
    """Return a value rounded to significant `digits`, such as "1230" rather than "1.23e+03", or "none"."""
    if value is None:
        return "none"
    rounded = float(f"{value:.{digits}g}")
    return f"{rounded:.12g}"
