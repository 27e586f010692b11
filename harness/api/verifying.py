"""`fanfold verify` as a function."""

import os
from dataclasses import replace
from pathlib import Path

from rich.console import Group

from ..subjects import PROGRAMS, SUBJECTS
from ..verdict.model import Verdict
from ..verify.running import verify_archive, verify_reports
from ..verify.view import verification
from ..writing.notebook import TEXT_WIDTH, view_as_text


def verify(*names: str, cases: str | os.PathLike[str] | None = None) -> Verdict:
    """Compare our results with the printed ones, as `fanfold verify` does, and return the verdict.

    The verdict is true if the verification passed, and its `report` is the text that the command prints.

    Args:
        names: The reports or cases to verify, such as "cuds" or "nos57-figure7". By default, all.
        cases: A folder of your own decks and archived printouts, to verify in place of the reports.

    >>> fanfold.verify("cuds-figure6").passed
    True
    """
    if cases is None:
        judged, verdict = verify_reports(SUBJECTS, names)
    else:
        judged, verdict = verify_archive(PROGRAMS, Path(cases), names)
    parts = verification(judged, verdict, TEXT_WIDTH, every_figure=bool(names))
    return replace(verdict, report=view_as_text(Group(*parts)) + "\n")
