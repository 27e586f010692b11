"""Refuse to use the FORTRAN as a reference where it does not agree with the port."""

import math
from collections.abc import Hashable
from typing import Any

from ..errors import InputError
from .build import explain_disagreement
from .fields import describe_path
from .noise import values_by_key
from .reruns import Reruns
from .run import ProgramRun
from .running import disagreement, same_bits


def require_agreement(run: ProgramRun) -> None:
    """Raise InputError unless a run of the FORTRAN agrees with the port, to within the port's own noise."""
    fortran, port = run.written, run.port
    if fortran is port:
        return
    first_difference = disagreement(fortran, port)
    if first_difference is None:
        return
    subject = f"the deck {run.deck.name}"
    if fortran.printer != port.printer or len(fortran.reals()) != len(port.reals()):
        raise disagreement_error(run.program.name, subject, first_difference)
    reruns = run.noise.reruns
    for key, value in values_by_key(run.fields).items():
        if not is_within_noise(value, reruns, key):
            path, _occurrence = key
            difference = f"{describe_path(path)}: {value!r} against {reruns.original.get(key)!r}"
            raise disagreement_error(run.program.name, subject, difference)


def is_within_noise(value: Any, port_reruns: Reruns, key: Hashable) -> bool:
    """Return whether the FORTRAN's value of a result is within the noise bound of the port's value."""
    port_value = port_reruns.original.get(key)
    if same_bits(value, port_value):
        return True
    if isinstance(value, str) or port_value is None:
        return False
    bound = port_reruns.bound(key)
    return math.isinf(bound) or bool(abs(value - port_value) <= bound)


def disagreement_error(program: str, subject: str, difference: str) -> InputError:
    """Return the error for a `difference` between the FORTRAN and the port, with its likely cause."""
    return InputError(
        f"fanfold's FORTRAN and its port disagree on {subject} ({difference}), so neither can be the "
        f"reference. {explain_disagreement(program)}"
    )
