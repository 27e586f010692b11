"""Compare two printouts that lie in files."""

import os
from dataclasses import dataclass, replace

from ..reading.printouts import Decoded, read_printout
from .compare import compare
from .model import Asa, Comparison, Tolerance, Transcript
from .rules import NO_RULES, Rules


@dataclass(frozen=True)
class Terms:
    """All that the user has said of how to compare."""

    tolerance: Tolerance
    asa: Asa = "auto"
    rules: Rules = NO_RULES
    transcript: Transcript = "expected"

    def compare(self, expected: Decoded, actual: Decoded) -> Comparison:
        comparison = compare(
            expected.text,
            actual.text,
            self.tolerance,
            asa=self.asa,
            rules=self.rules,
            transcript=self.transcript,
        )
        return replace(comparison, notices=[*expected.notices, *actual.notices, *comparison.notices])

    def compare_files(self, expected: str | os.PathLike[str], actual: str | os.PathLike[str]) -> Comparison:
        return self.compare(read_printout(expected), read_printout(actual))
