"""`fanfold diff` as a comparator and a reporter for approvaltests. Neither writes to any file."""

import os
import warnings
from collections.abc import Iterable
from pathlib import Path

from approvaltests.core.comparator import Comparator
from approvaltests.core.options import Options
from approvaltests.core.reporter import Reporter

from ..diff.files import Terms
from ..diff.model import Asa, Comparison, Tolerance
from ..diff.rules import load_rules
from ..diff.view import as_text
from ..writing.terminal import notice, printable

_PRINTED_DIGITS = Tolerance()


class _ByTerms:
    def __init__(
        self,
        tolerance: Tolerance = _PRINTED_DIGITS,
        *,
        asa: Asa = "auto",
        rules: str | os.PathLike[str] | None = None,
        ignore: str | Iterable[str] = (),
        numbers_only: bool = False,
    ) -> None:
        self.tolerance, self.asa, self._rules = tolerance, asa, load_rules(rules, ignore, numbers_only)

    def _compare(self, approved_path: str, received_path: str) -> Comparison:
        return Terms(self.tolerance, self.asa, self._rules).compare_files(approved_path, received_path)


class PrintoutComparator(_ByTerms, Comparator):
    """Passes a received printout that agrees with the approved one field by field."""

    def compare(self, received_path: str, approved_path: str) -> bool:
        if not (Path(approved_path).is_file() and Path(received_path).is_file()):
            return False
        comparison = self._compare(approved_path, received_path)
        if comparison.agrees:
            # A test runner hides what a passing test prints, but lists its warnings.
            for text in comparison.notices:
                warnings.warn(f"{approved_path}: {text}", stacklevel=2)
        return comparison.agrees


class PrintoutReporter(_ByTerms, Reporter):
    """Prints the differences, worst first. It never approves, creates or changes the approved file."""

    def report(self, received_path: str, approved_path: str) -> bool:
        if not Path(approved_path).is_file():
            print(printable(f"There is no approved printout at {approved_path}"))
            return True
        comparison = self._compare(approved_path, received_path)
        for text in comparison.notices:
            notice(text)
        print(as_text(comparison), end="")
        return True


def printout_options(
    tolerance: Tolerance = _PRINTED_DIGITS,
    *,
    asa: Asa = "auto",
    rules: str | os.PathLike[str] | None = None,
    ignore: str | Iterable[str] = (),
    numbers_only: bool = False,
) -> Options:
    """Both at once, by the same rules: `verify(text, options=printout_options())`."""
    ignore = [ignore] if isinstance(ignore, str) else list(ignore)
    comparator = PrintoutComparator(tolerance, asa=asa, rules=rules, ignore=ignore, numbers_only=numbers_only)
    reporter = PrintoutReporter(tolerance, asa=asa, rules=rules, ignore=ignore, numbers_only=numbers_only)
    return Options().with_comparator(comparator).with_reporter(reporter)
