"""Run the FORTRAN in a worker process, where a run-time error cannot end the user's own process."""

import atexit
import os
from collections.abc import Sequence
from contextlib import suppress
from functools import cache, partial

from ...legacy_fortran import loader
from ...legacy_fortran.loader import Call, Written
from ..errors import InputError
from .process import POSIX, Worker, WorkerDied, temporary_folder_error
from .workers import is_pool_worker

# The run-time libraries of gfortran and flang read variables with these prefixes as they load. Such a
# variable can swap the bytes of every number, so it is meant for the user's programs and never for ours.
_RUNTIME_PREFIXES = ("GFORTRAN_", "FORT_")

# Workers are kept alive between calls. There is one for each thread that has called at the same time.
_free_workers: list[Worker] = []


def execute(program: str, cards: Sequence[str], calls: Sequence[Call], keep_common: bool = False) -> Written:
    """Make the calls on the FORTRAN, starting from an empty COMMON, and return what they wrote.

    Raise InputError if the FORTRAN cannot be loaded, stops with an error, or cannot write all its output.
    """
    try:
        if _runs_here():
            loader.clear_common(program)
            return loader.execute_here(program, cards, calls, keep_common)
        return _execute_in_worker(program, cards, calls, keep_common)
    except OSError as error:
        raise temporary_folder_error("the FORTRAN", error) from None


@cache
def load_error() -> str | None:
    """Return why the installed FORTRAN cannot be loaded, or None if it can."""
    try:
        for program in loader.BLOCKS:
            if _runs_here():
                loader.load(program)
            else:
                _free_workers.append(_take_worker(program))
    except ImportError as error:
        return _describe_import_error(error)
    except InputError as error:
        return str(error)
    return None


def runtime_variables() -> list[str]:
    """Return the names of the environment variables that would change how a FORTRAN program runs."""
    return sorted(name for name in os.environ if name.startswith(_RUNTIME_PREFIXES))


def _runs_here() -> bool:
    """Return whether this process may call the FORTRAN itself, which is faster than using a worker.

    Only a pool's worker may. It keeps the user's environment for the user's programs, and so it may not if
    that environment would affect our FORTRAN.
    """
    return is_pool_worker() and not runtime_variables()


def _execute_in_worker(
    program: str, cards: Sequence[str], calls: Sequence[Call], keep_common: bool
) -> Written:
    """Make the calls in a worker that is free, and return what they wrote."""
    worker = _take_worker(program)
    try:
        return worker.run(partial(loader.execute_here, program, cards, calls, keep_common), isolated=True)
    except WorkerDied as error:
        cause = _runtime_error_line(str(error))
        raise InputError(f"the FORTRAN of {program.upper()} stopped with a run-time error: {cause}") from None
    finally:
        if worker.alive:
            _free_workers.append(worker)


def _runtime_error_line(error_output: str) -> str:
    """Return the line of a worker's error output that names the run-time error, or else the last line."""
    lines = error_output.splitlines()
    return next((line for line in lines if "runtime error" in line.lower()), lines[-1])


def _take_worker(program: str) -> Worker:
    """Return a worker that has loaded the program: a free one if any is still alive, or else a new one."""
    while worker := _pop_free_worker():
        with suppress(WorkerDied, ImportError):  # It may have been killed since its last call.
            return _load_program(worker, program)
    try:
        return _load_program(Worker(hidden_variables=runtime_variables()), program)
    except ImportError as error:
        raise InputError(_describe_import_error(error)) from None
    except WorkerDied as error:
        last_line = str(error).splitlines()[-1]
        raise InputError(f"a process for the FORTRAN could not be started: {last_line}") from None


def _describe_import_error(error: ImportError) -> str:
    """Return the message for a FORTRAN that is installed and cannot be loaded, with the remedy."""
    cause = " ".join(str(error).split())
    return (
        f"the FORTRAN engine is installed but cannot be loaded ({cause}): "
        "install gfortran, then install fanfold again"
    )


def _pop_free_worker() -> Worker | None:
    """Take a worker from the free list, if there is one. This is one step, so threads cannot race."""
    try:
        return _free_workers.pop()
    except IndexError:
        return None


def _load_program(worker: Worker, program: str) -> Worker:
    """Make a worker load the program's FORTRAN, and return the worker. A worker that cannot is closed."""
    try:
        worker.run(partial(loader.load, program))
    except (WorkerDied, ImportError):
        worker.close()
        raise
    return worker


@atexit.register
def _close_free_workers() -> None:
    """End the workers that are waiting for another call."""
    while _free_workers:
        _free_workers.pop().close()


def _disown_free_workers() -> None:
    """Let go of the workers in a newly forked process, since they belong to its parent."""
    while _free_workers:
        _free_workers.pop().disown()


if POSIX:
    os.register_at_fork(after_in_child=_disown_free_workers)
