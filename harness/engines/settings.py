"""The settings of a run, which are all that it depends on apart from its deck."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import TYPE_CHECKING

from ..clock import default_run_date
from ..errors import InputError

if TYPE_CHECKING:
    from random import Random

NO_FORTRAN = "the FORTRAN engine is not built: install gfortran, then install fanfold again"


@dataclass(frozen=True)
class Settings:
    """The date and the options with which a program is run."""

    date: datetime = field(default_factory=default_run_date)
    corrected: frozenset[int] = frozenset()  # The numbers of the errata whose corrections are switched on.
    # The first case in which a plate lay on its other face. The default is beyond the last possible case.
    updown: int = 21

    def with_random_options(self, random: "Random") -> "Settings":
        """Return a copy with a random `updown`, for checking our port. It stays as it is 8 times in 10."""
        return replace(self, updown=random.choice((2, 3, *[self.updown] * 8)))


def errata_numbers(program: str, corrected: bool | str | Iterable[str]) -> frozenset[int]:
    """Return the numbers of the errata that a value of --corrected names.

    True and `all` name every erratum that has a switch. An id may lack the program's name, as in `E4`.
    """
    if corrected in (False, (), []):
        return frozenset()
    from ...golden.entries import register, switches  # A plain run starts sooner without the register.

    number_by_id = {entry.id: entry.number for entry in switches(program)}
    numbers: set[int] = set()
    for name in _erratum_names(corrected):
        erratum_id = name if "-" in name else f"{program.upper()}-{name}"
        if name == "ALL":
            numbers.update(number_by_id.values())
        elif erratum_id in number_by_id:
            numbers.add(number_by_id[erratum_id])
        else:
            cause = (
                f"cannot be corrected in {program.upper()}"
                if erratum_id in register()
                else "is not an erratum"
            )
            raise InputError(f"--corrected: {name!r} {cause}; choose from all, {', '.join(number_by_id)}")
    return frozenset(numbers)


def _erratum_names(corrected: bool | str | Iterable[str]) -> list[str]:
    """Return the names in a value of --corrected, in capitals. Each text may have several, between commas."""
    if isinstance(corrected, bool):
        return ["ALL"]
    texts = [corrected] if isinstance(corrected, str) else corrected
    return [name.strip().upper() for text in texts for name in text.split(",")]


def errata_ids(program: str, numbers: Iterable[int]) -> list[str]:
    """Return the ids, such as `CUDS-E4`, of a program's errata with these numbers, in order."""
    return [f"{program.upper()}-E{number}" for number in sorted(numbers)]
