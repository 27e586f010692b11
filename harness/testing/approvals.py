"""`fanfold diff` as a comparator and a reporter for approvaltests. Neither writes to any file."""

import warnings
from pathlib import Path

from approvaltests.core.comparator import Comparator
from approvaltests.core.options import Options
from approvaltests.core.reporter import Reporter

from ..diff.files import compare_files
from ..diff.model import Asa, Tolerance
from ..diff.view import view
from ..writing.terminal import console, notice, printable

_PRINTED_DIGITS = Tolerance()


class PrintoutComparator(Comparator):
    """Passes a received printout that agrees with the approved one field by field."""

    def __init__(self, tolerance: Tolerance = _PRINTED_DIGITS, *, asa: Asa = "auto") -> None:
        self.tolerance, self.asa = tolerance, asa

    def compare(self, received_path: str, approved_path: str) -> bool:
        if not (Path(approved_path).is_file() and Path(received_path).is_file()):
            return False
        comparison = compare_files(approved_path, received_path, self.tolerance, self.asa)
        if comparison.agrees:
            # A test runner hides what a passing test prints, but lists its warnings.
            for text in comparison.notices:
                warnings.warn(f"{approved_path}: {text}", stacklevel=2)
        return comparison.agrees


class PrintoutReporter(Reporter):
    """Prints the differences, worst first. It never approves, creates or changes the approved file."""

    def __init__(self, tolerance: Tolerance = _PRINTED_DIGITS, *, asa: Asa = "auto") -> None:
        self.tolerance, self.asa = tolerance, asa

    def report(self, received_path: str, approved_path: str) -> bool:
        if not Path(approved_path).is_file():
            print(printable(f"There is no approved printout at {approved_path}"))
            return True
        comparison = compare_files(approved_path, received_path, self.tolerance, self.asa)
        for text in comparison.notices:
            notice(text)
        console().print(view(comparison))
        return True


def printout_options(tolerance: Tolerance = _PRINTED_DIGITS, *, asa: Asa = "auto") -> Options:
    """Both at once, by the same rule: `verify(text, options=printout_options())`."""
    comparator, reporter = PrintoutComparator(tolerance, asa=asa), PrintoutReporter(tolerance, asa=asa)
    return Options().with_comparator(comparator).with_reporter(reporter)
