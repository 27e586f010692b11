"""What a run depends on, apart from its deck."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime

from ..errors import InputError

NO_FORTRAN = "the FORTRAN engine is not built: install gfortran, then install fanfold again"


@dataclass(frozen=True)
class Settings:
    """`corrected` holds errata numbers. From case `updown` on, a plate lay on its other face."""

    date: datetime = field(default_factory=datetime.now)
    corrected: frozenset[int] = frozenset()
    updown: int = 21


def errata_numbers(program: str, corrected: bool | str | Iterable[str]) -> frozenset[int]:
    """Turn True, `all`, or ids with or without the program's name into the program's switches."""
    if corrected in (False, (), []):
        return frozenset()
    from ...golden.entries import register, switches  # A plain run starts sooner without the register.

    if isinstance(corrected, bool):
        corrected = ["all"]
    elif isinstance(corrected, str):
        corrected = [corrected]
    known = {entry.id: entry.number for entry in switches(program)}
    numbers: set[int] = set()
    for name in (part.strip().upper() for item in corrected for part in item.split(",")):
        full = name if "-" in name else f"{program.upper()}-{name}"
        if name == "ALL":
            numbers.update(known.values())
        elif full in known:
            numbers.add(known[full])
        else:
            cause = f"has no switch in {program.upper()}" if full in register() else "is not an erratum"
            raise InputError(f"--corrected: {name!r} {cause}; choose from all, {', '.join(known)}")
    return frozenset(numbers)


def errata_ids(program: str, numbers: Iterable[int]) -> list[str]:
    return [f"{program.upper()}-E{number}" for number in sorted(numbers)]
