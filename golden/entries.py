"""Loads the register of readings, interventions and errata: `register/*.toml`."""

import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

FOLDER = Path(__file__).parent / "register"
KINDS = {"E": "erratum", "I": "intervention", "R": "reading"}


class UncertainValue(NamedTuple):
    """A constant that a program writes, and whose reading no evidence settles.

    It is recognised in a run as the `value` that we read, written by that `stage` of the program.
    """

    entry_id: str
    name: str
    stage: str
    value: float


@dataclass(frozen=True)
class RegisterEntry:
    """A reading, an intervention or an erratum. Its id is SUBJECT-Kn, where K is E, I or R: CALIB-E1."""

    id: str
    title: str
    where: str
    text: str
    evidence: str = ""
    correction: str = ""  # What `--corrected` does instead. Empty where there is no switch.
    example: dict[str, Any] | None = None
    uncertain: dict[str, dict[str, Any]] | None = None  # The stage and value of each UncertainValue, by name.

    @property
    def subject(self) -> str:
        return self.id.rpartition("-")[0].lower()

    @property
    def kind(self) -> str:
        return KINDS[self.id.rpartition("-")[2][0]]

    @property
    def number(self) -> int:
        return int(self.id.rpartition("-")[2][1:])


@cache
def register() -> dict[str, RegisterEntry]:
    """Return every entry of the register, by its id."""
    return {
        entry_id: RegisterEntry(entry_id, **fields)
        for file in sorted(FOLDER.glob("*.toml"))
        for entry_id, fields in tomllib.loads(file.read_text(encoding="utf-8")).items()
    }


def switches(program: str) -> list[RegisterEntry]:
    """Return the errata of a program that `--corrected` can correct."""
    return [entry for entry in register().values() if entry.subject == program and entry.correction]


@cache
def uncertain_values(program: str) -> list[UncertainValue]:
    """Return the constants of a program that the register calls uncertain."""
    return [
        UncertainValue(entry.id, name, **fields)
        for entry in register().values()
        if entry.subject == program
        for name, fields in (entry.uncertain or {}).items()
    ]
