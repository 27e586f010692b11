"""The list of subjects. A new subject needs an entry here, and no change to the commands."""

from . import calib, cuds, grids, plate, scale
from .descriptor import ProgramSubject
from .errors import InputError

SUBJECTS = (calib.SUBJECT, cuds.SUBJECT, scale.SUBJECT, plate.SUBJECT, grids.SUBJECT)

# The subjects whose reports list a program, by name.
PROGRAMS = {subject.name: subject for subject in SUBJECTS if isinstance(subject, ProgramSubject)}

# The other subjects, by the name of each of their commands under `fanfold run`.
METHODS = {
    command: subject for subject in SUBJECTS if subject.name not in PROGRAMS for command in subject.commands
}


def program_named(name: str) -> ProgramSubject:
    """Return the subject of the program with this name, or raise InputError."""
    if name not in PROGRAMS:
        raise InputError(f"the program is {' or '.join(map(repr, PROGRAMS))}, not {name!r}")
    return PROGRAMS[name]
