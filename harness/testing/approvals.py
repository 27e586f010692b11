"""`fanfold diff` as a comparator and a reporter for approvaltests. Neither writes to any file."""

import warnings
from dataclasses import replace
from pathlib import Path
from typing import Unpack

from approvaltests.core.comparator import Comparator
from approvaltests.core.options import Options
from approvaltests.core.reporter import Reporter

from ..diff.model import Comparison, Tolerance
from ..diff.output.view import as_text
from ..diff.settings import DiffOptions, load_settings
from ..writing.terminal import notice, printable

_NO_TOLERANCE = Tolerance()


class _PrintoutComparer:
    """The base of the comparator and the reporter, which take the same options and compare the same way."""

    def __init__(self, tolerance: Tolerance = _NO_TOLERANCE, **options: Unpack[DiffOptions]) -> None:
        """Take a tolerance, and the options `asa`, `rules`, `ignore` and `numbers_only` of `fanfold diff`."""
        self._settings = load_settings(tolerance, **options)
        self.tolerance = tolerance
        self.asa = self._settings.asa

    def _compare(self, approved_path: str, received_path: str) -> Comparison:
        """Compare the two files, using the current values of the public `tolerance` and `asa` attributes."""
        settings = replace(self._settings, tolerance=self.tolerance, asa=self.asa)
        return settings.compare_files(approved_path, received_path)


class PrintoutComparator(_PrintoutComparer, Comparator):
    """A comparator that passes a received printout if it agrees with the approved one field by field."""

    def compare(self, received_path: str, approved_path: str) -> bool:
        """Return whether both files exist and agree. The notices of a pass become Python warnings."""
        if not (Path(approved_path).is_file() and Path(received_path).is_file()):
            return False
        comparison = self._compare(approved_path, received_path)
        if comparison.agrees:
            # A test runner hides what a passing test prints, but lists its warnings.
            for text in comparison.notices:
                warnings.warn(f"{approved_path}: {text}", stacklevel=2)
        return comparison.agrees


class PrintoutReporter(_PrintoutComparer, Reporter):
    """A reporter that prints the differences. It never approves, creates or changes the approved file."""

    def report(self, received_path: str, approved_path: str) -> bool:
        """Print the differences, worst first. Return True, which tells approvaltests that it has reported."""
        if not Path(approved_path).is_file():
            print(printable(f"There is no approved printout at {approved_path}"))
            return True
        comparison = self._compare(approved_path, received_path)
        for text in comparison.notices:
            notice(text)
        print(as_text(comparison), end="")
        return True


def printout_options(tolerance: Tolerance = _NO_TOLERANCE, **options: Unpack[DiffOptions]) -> Options:
    """Return approvaltests options with a comparator and a reporter that share their settings.

    The keyword options are `asa`, `rules`, `ignore` and `numbers_only`, as in `fanfold diff`.
    Use it as `verify(text, options=printout_options())`.
    """
    patterns = options.get("ignore", ())
    if not isinstance(patterns, str):
        options["ignore"] = list(patterns)  # An iterator could be read only once.
    comparator = PrintoutComparator(tolerance, **options)
    reporter = PrintoutReporter(tolerance, **options)
    return Options().with_comparator(comparator).with_reporter(reporter)
