"""The subjects. A new one needs its line here, and nothing in the jobs."""

from . import calib, cuds, grids, plate, scale
from .descriptor import ProgramSubject
from .errors import InputError

SUBJECTS = (calib.SUBJECT, cuds.SUBJECT, scale.SUBJECT, plate.SUBJECT, grids.SUBJECT)
PROGRAMS = {subject.name: subject for subject in SUBJECTS if isinstance(subject, ProgramSubject)}
METHODS = {name: one for one in SUBJECTS if one.name not in PROGRAMS for name in one.commands}


def program_named(name: str) -> ProgramSubject:
    if name not in PROGRAMS:
        raise InputError(f"the program is {' or '.join(map(repr, PROGRAMS))}, not {name!r}")
    return PROGRAMS[name]
