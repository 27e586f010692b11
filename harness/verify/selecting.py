"""Selects the cases that a user names on the command line."""

from collections.abc import Mapping, Sequence
from typing import TypeVar

from ...golden.cases import GoldenCase, golden_cases
from ..descriptor import Subject
from ..errors import InputError

AnyCase = TypeVar("AnyCase")


def select_golden_cases(subjects: Sequence[Subject], names: Sequence[str]) -> list[GoldenCase]:
    """Return the reports' cases that the names select, or all of them if there is no name.

    A name is a case (`REPORT-figure7`), a figure (`figure7`), a report, or the report's command.
    """
    cases = {case.name: case for case in golden_cases()}
    commands = {subject.report: subject.name for subject in subjects if subject.name in subject.commands}
    aliases = {
        name: {case.report, case.folder.name, commands.get(case.report, name)} for name, case in cases.items()
    }
    return list(select_cases(cases, names, aliases).values())


def select_cases(
    cases: Mapping[str, AnyCase], names: Sequence[str], aliases: Mapping[str, set[str]] | None = None
) -> dict[str, AnyCase]:
    """Return the cases that the names select, in their original order, or all of them if there is no name.

    `aliases` gives the other names of each case. A name may have capitals, and a slash for a hyphen.
    Raise InputError for a name that selects nothing.
    """
    if not names:
        return dict(cases)
    aliases = aliases or {}
    selected = set()
    for name in names:
        normalized = name.lower().replace("/", "-")
        matches = {key for key in cases if key in (name, normalized) or normalized in aliases.get(key, ())}
        if not matches:
            raise InputError(f"there is no golden case or report {name!r}; the cases are {', '.join(cases)}")
        selected |= matches
    return {key: case for key, case in cases.items() if key in selected}
