"""The user's settings for a comparison, which the command line and the test helpers share."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TypedDict, get_args

from ..errors import InputError
from ..reading.printouts import Decoded
from .compare import compare
from .model import Asa, Comparison, Tolerance, Transcript
from .rules import NO_RULES, Rules, load_rules


@dataclass(frozen=True)
class DiffSettings:
    """Everything that the user has chosen about how printouts are compared. See `compare` for each field."""

    tolerance: Tolerance
    asa: Asa = "auto"
    rules: Rules = NO_RULES
    transcript: Transcript = "expected"

    def compare(self, expected: Decoded, actual: Decoded) -> Comparison:
        """Compare two decoded printouts. Notices about their decoding come first in the result's notices."""
        comparison = compare(
            expected.text,
            actual.text,
            self.tolerance,
            asa=self.asa,
            rules=self.rules,
            transcript=self.transcript,
        )
        return replace(comparison, notices=[*expected.notices, *actual.notices, *comparison.notices])


class DiffOptions(TypedDict, total=False):
    """The keyword options that `diff_printouts` and the test helpers pass on to `load_settings`."""

    asa: Asa
    rules: str | os.PathLike[str] | None
    ignore: str | Iterable[str]
    numbers_only: bool
    mask: str | Iterable[str]
    strict: bool
    unwrap: bool
    transcript: Transcript


def load_settings(
    tolerance: Tolerance,
    *,
    asa: Asa = "auto",
    rules: str | os.PathLike[str] | None = None,
    ignore: str | Iterable[str] = (),
    numbers_only: bool = False,
    mask: str | Iterable[str] = (),
    strict: bool = False,
    unwrap: bool = False,
    transcript: Transcript = "expected",
) -> DiffSettings:
    """Return the settings for the `fanfold diff` options of the same names. `rules` names a TOML file."""
    for name, value, choices in (
        ("asa", asa, get_args(Asa)),
        ("transcript", transcript, get_args(Transcript)),
    ):
        if value not in choices:
            raise InputError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")
    all_rules = load_rules(rules, ignore, numbers_only, mask=mask, strict=strict, unwrap=unwrap)
    return DiffSettings(tolerance, asa, all_rules, transcript)
