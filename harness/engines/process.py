"""A worker that is a plain subprocess: it imports nothing of the caller's, and needs no main guard."""

import contextlib
import os
import pickle
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures.process import BrokenProcessPool
from typing import IO, TypeVar

T = TypeVar("T")
POSIX = hasattr(os, "fork") and hasattr(os, "killpg")

_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"
_READY = b"\0ready\n"
_parent: int | None = None
_interrupted = False


class WorkerDied(BrokenProcessPool):
    """The message is what the worker last wrote to standard error, or else how it ended."""


class Worker:
    """Does one task at a time. A task is anything that pickle can carry, called without arguments."""

    def __init__(self) -> None:
        self._said = tempfile.TemporaryFile("a+b", buffering=0)  # noqa: SIM115
        try:
            # In a session of its own, it does not feel a Ctrl-C that was meant for the caller's prompt.
            self._process = subprocess.Popen(
                [sys.executable or "", "-c", _START, *map(str, sys.path)],
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._said,
                env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
                start_new_session=True,
            )
        except OSError as error:
            self._said.close()
            raise WorkerDied(f"{sys.executable!r}: {error.strerror}") from None
        assert self._process.stdin and self._process.stdout
        self._tasks, self._answers = self._process.stdin, self._process.stdout
        self._ready = False

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def do(self, task: Callable[[], T], apart: bool = False) -> T:
        """The task's result or its exception. A task done `apart` leaves nothing behind for the next."""
        message = pickle.dumps((task, apart))
        try:
            # Python's own start may have printed, by a sitecustomize or an editable install.
            self._ready = self._ready or any(line.endswith(_READY) for line in self._answers)
            _send(self._tasks, message)
            answer = _receive(self._answers)
        except (EOFError, BrokenPipeError):
            status, said = self._process.wait(), self._heard()
            self.close()
            raise WorkerDied(said.strip() or _ending(status)) from None
        except BaseException:
            self.close()  # Or its answer would be taken for that of the next task.
            raise
        if said := self._heard():
            print(said, end="", file=sys.stderr)
        if apart and not POSIX:
            self.close()
        result: T
        result, error = pickle.loads(answer)
        if error:
            raise error
        return result

    def interrupt(self) -> None:
        """The task in hand will see `interrupted`."""
        if POSIX:
            self._process.send_signal(signal.SIGINT)

    def close(self) -> None:
        if self.alive:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(self._process.pid, signal.SIGKILL) if POSIX else self._process.kill()
        self._process.wait()
        self.disown()

    def disown(self) -> None:
        """Let go of the pipes, as a forked copy of the caller must."""
        self._process.poll()
        for file in (self._tasks, self._answers, self._said):
            file.close()

    def _heard(self) -> str:
        self._said.seek(0)
        said = self._said.read()
        self._said.truncate(0)
        return said.decode(errors="replace")


def interrupted() -> bool:
    """In a worker: whether its caller has interrupted it, or has gone."""
    return _parent is not None and (_interrupted or os.getppid() != _parent)


def serve() -> None:
    """The worker's side. It ends when its caller does, and the pipe closes."""
    global _parent
    _parent = os.getppid()
    signal.signal(signal.SIGINT, _interrupt)
    tasks, answers = os.fdopen(os.dup(0), "rb", 0), os.fdopen(os.dup(1), "wb", 0)
    # Nothing that a task reads or prints may mix with the messages.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    with tasks, answers, contextlib.suppress(EOFError, BrokenPipeError):
        answers.write(_READY)
        while True:
            task, apart = pickle.loads(_receive(tasks))
            _send(answers, _answer_in_copy(task) if apart and POSIX else _answer(task))


def _interrupt(*_: object) -> None:
    global _interrupted
    _interrupted = True


def _answer(task: Callable[[], object]) -> bytes:
    try:
        return pickle.dumps((task(), None))
    except Exception as error:
        return pickle.dumps((None, error))


def _answer_in_copy(task: Callable[[], object]) -> bytes:
    """A copy that dies takes the worker with it, but not before its temporary files are gone."""
    with tempfile.TemporaryDirectory(prefix="fanfold-") as folder, tempfile.TemporaryFile() as answer:
        if not (copy := os.fork()):
            try:
                tempfile.tempdir = folder
                answer.write(_answer(task))
                answer.flush()
            finally:
                os._exit(0)
        status = os.waitstatus_to_exitcode(os.waitpid(copy, 0)[1])
        answer.seek(0)
        if not status and (written := answer.read()):
            return written
    sys.exit(_ending(status))


def _ending(status: int) -> str:
    return f"it ended with status {status}" if status >= 0 else f"it was ended by signal {-status}"


def _send(pipe: IO[bytes], message: bytes) -> None:
    left = memoryview(len(message).to_bytes(8) + message)
    while left:
        left = left[pipe.write(left) :]


def _receive(pipe: IO[bytes]) -> bytes:
    return _exactly(pipe, int.from_bytes(_exactly(pipe, 8)))


def _exactly(pipe: IO[bytes], size: int) -> bytes:
    parts = []
    while size:
        parts.append(pipe.read(min(size, 1 << 16)))
        if not parts[-1]:
            raise EOFError
        size -= len(parts[-1])
    return b"".join(parts)
