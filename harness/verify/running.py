"""Carry out a verification, for the command and for the Python function."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from ..descriptor import ProgramSubject, Subject
from ..diff.rules import NO_RULES, Rules
from ..errors import InputError
from ..verdict.model import Verdict, combine
from .judge import judge_cases
from .judged import JudgedCase
from .selecting import select_cases, select_golden_cases


def verify_reports(subjects: Sequence[Subject], names: Sequence[str]) -> tuple[list[JudgedCase], Verdict]:
    """Judge the golden cases that `names` select, or all, and return them with the verdict on them."""
    cases = list(judge_cases(subjects, select_golden_cases(subjects, names)))
    return cases, combine(case.verdict for case in cases)


def verify_archive(
    programs: Mapping[str, ProgramSubject],
    folder: Path,
    names: Sequence[str],
    rules: Rules = NO_RULES,
    rules_file: Path | None = None,
) -> tuple[list[JudgedCase], Verdict]:
    """Judge the user's cases in a folder, and return them with the verdict on them.

    Unless `names` select some cases, the verdict covers the folder's other files too, but for `rules_file`.
    """
    from .archive import read_archive  # The golden cases need neither of these.
    from .own_cases import judge_own_cases

    archive = read_archive(folder)
    cases, rejected = judge_own_cases(programs, select_cases(archive.cases, names), rules)
    if names and rejected:
        raise InputError(rejected[0].reason)
    verdicts = [case.verdict for case in cases]
    if not names:
        used = [file for case in cases for _, file in case.files]
        if rules_file:
            used.append(rules_file)
        verdicts.append(archive.verdict_on_other_files(used, rejected))
    return list(cases), combine(verdicts)
