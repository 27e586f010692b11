"""Runs the FORTRAN in workers that stay alive between calls. Each call starts as if freshly loaded."""

import atexit
import os
from collections.abc import Sequence
from functools import partial

from ...legacy_fortran import loader
from ...legacy_fortran.loader import Call, Written
from ..errors import InputError
from .process import POSIX, Worker, WorkerDied

_idle: list[Worker] = []  # One for each thread that has called at the same time.


def execute(program: str, cards: Sequence[str], calls: Sequence[Call], keep_common: bool = False) -> Written:
    try:
        worker = _loaded(program)
    except (WorkerDied, ImportError) as error:
        last = str(error).splitlines()[-1]
        raise InputError(f"a process for the FORTRAN could not be started: {last}") from None
    try:
        return worker.do(partial(loader.execute_here, program, cards, calls, keep_common), apart=True)
    except WorkerDied as error:
        said = str(error).splitlines()
        cause = next((line for line in said if "runtime error" in line.lower()), said[-1])
        raise InputError(f"the FORTRAN of {program.upper()} stopped with a run-time error: {cause}") from None
    finally:
        if worker.alive:
            _idle.append(worker)


def _loaded(program: str) -> Worker:
    """An idle worker may have been killed since its last call."""
    while True:
        try:
            worker, used = _idle.pop(), True
        except IndexError:
            worker, used = Worker(), False
        try:
            worker.do(partial(loader.load, program))
            return worker
        except (WorkerDied, ImportError):
            worker.close()
            if not used:
                raise


@atexit.register
def _close_all() -> None:
    while _idle:
        _idle.pop().close()


def _disown_all() -> None:
    while _idle:
        _idle.pop().disown()


if POSIX:
    os.register_at_fork(after_in_child=_disown_all)
