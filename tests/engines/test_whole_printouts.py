"""Whole printouts, pinned to the byte. These are our own output: the reports' values are in golden/.

After a deliberate change, read the difference and move the received file over the approved one.
"""

from pathlib import Path

import pytest
from approvaltests import Options, verify
from approvaltests.core.namer import Namer
from approvaltests.file_approver import FileApprover
from approvaltests.reporters import PythonNativeReporter
from program_runs import ENGINES, example, run_cards, switches

from fanfold.harness.writing.printout import as_asa

APPROVED = Path(__file__).parent / "approved"
FileApprover.add_allowed_duplicates(lambda path: Path(path).parent == APPROVED)


class ByName(Namer):
    """Both engines answer to one approved file."""

    def __init__(self, name, engine):
        self.name, self.engine = name, engine

    def get_approved_filename(self, base=None):
        return str(APPROVED / f"{self.name}.approved.txt")

    def get_received_filename(self, base=None):
        return str(APPROVED / f"{self.name}.{self.engine}.received.txt")


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    ("program", "deck", "corrected"),
    [
        ("calib", "figure6", False),
        ("calib", "four-cases", True),
        ("cuds", "figure9", False),
        ("cuds", "three-runs", True),
    ],
)
def test_the_printout_and_the_punched_cards(program, deck, corrected, engine):
    run = run_cards(program, example(f"{deck}.deck"), switches(program) if corrected else (), engine=engine)
    parts = {"PRINTER": run.written.printer, "PUNCH": run.written.punch, "NOTICES": run.notices}
    text = "".join(f"===== {name}\n{as_asa(lines)}" for name, lines in parts.items())
    namer = ByName(f"{program}-{deck}{'-corrected' * corrected}", engine)
    verify(text, options=Options().with_namer(namer).with_reporter(PythonNativeReporter()))
