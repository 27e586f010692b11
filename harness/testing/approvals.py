"""`fanfold diff` as a comparator and a reporter for approvaltests. Neither writes to any file."""

import warnings
from dataclasses import replace
from pathlib import Path
from typing import Unpack

from approvaltests.core.comparator import Comparator
from approvaltests.core.options import Options
from approvaltests.core.reporter import Reporter

from ..diff.from_python import compare_printouts
from ..diff.model import Tolerance
from ..diff.settings import DiffOptions, load_settings
from ..verdict.model import Verdict
from ..writing.terminal import notice, printable
from .gaps import note_gaps

_NO_TOLERANCE = Tolerance()


class _PrintoutComparer:
    """The base of the comparator and the reporter, which take the same options and compare the same way."""

    def __init__(self, tolerance: Tolerance = _NO_TOLERANCE, **options: Unpack[DiffOptions]) -> None:
        """Take a tolerance, and the other options of `fanfold.diff_printouts`."""
        self._settings = load_settings(tolerance, **options)
        self.tolerance = tolerance
        self.asa = self._settings.asa

    def _compare(self, approved_path: str, received_path: str) -> Verdict:
        """Compare the two files, using the current values of the public `tolerance` and `asa` attributes."""
        settings = replace(self._settings, tolerance=self.tolerance, asa=self.asa)
        return compare_printouts(settings, Path(approved_path), Path(received_path))


class PrintoutComparator(_PrintoutComparer, Comparator):
    """A comparator that passes a received printout if it agrees with the approved one field by field."""

    def compare(self, received_path: str, approved_path: str) -> bool:
        """Return whether both files exist and agree. The notices of a pass become Python warnings."""
        if not (Path(approved_path).is_file() and Path(received_path).is_file()):
            return False
        verdict = self._compare(approved_path, received_path)
        if verdict.passed:
            # A test runner hides what a passing test prints, but lists its warnings.
            for text in verdict.notices:
                warnings.warn(f"{approved_path}: {text}", stacklevel=2)
            note_gaps(verdict)
        return verdict.passed


class PrintoutReporter(_PrintoutComparer, Reporter):
    """A reporter that prints the differences. It never approves, creates or changes the approved file."""

    def report(self, received_path: str, approved_path: str) -> bool:
        """Print the differences, worst first. Return True, which tells approvaltests that it has reported."""
        if not Path(approved_path).is_file():
            print(printable(f"There is no approved printout at {approved_path}"))
            return True
        verdict = self._compare(approved_path, received_path)
        for text in verdict.notices:
            notice(text)
        print(verdict.report, end="")
        return True


def printout_options(tolerance: Tolerance = _NO_TOLERANCE, **options: Unpack[DiffOptions]) -> Options:
    """Return approvaltests options with a comparator and a reporter that share their settings.

    The keyword options are those of `fanfold.diff_printouts`, apart from the tolerance.
    Use it as `verify(text, options=printout_options())`.
    """
    comparator = PrintoutComparator(tolerance, **options)
    reporter = PrintoutReporter(tolerance)
    # The options are read only once, since a pattern to ignore may come from an iterator.
    reporter._settings, reporter.asa = comparator._settings, comparator.asa
    return Options().with_comparator(comparator).with_reporter(reporter)
