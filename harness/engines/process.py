"""A worker that is a plain subprocess. It imports nothing of the caller's, so a script needs no main guard.

The caller sends each pickled task through the worker's standard input, and reads the pickled answer from
its standard output. `Worker` is the caller's side of that exchange, and `serve` is the worker's side.
"""

import contextlib
import os
import pickle
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable, Collection
from concurrent.futures.process import BrokenProcessPool
from typing import IO, TypeVar

from ..errors import InputError

T = TypeVar("T")
POSIX = hasattr(os, "fork") and hasattr(os, "killpg")

_START_CODE = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"
_READY = b"\0ready\n"  # What a worker writes before its first answer.
_LENGTH_BYTES = 8  # Each message starts with its length, in this many bytes.
_LARGEST_READ = 65_536
_STDIN, _STDOUT, _STDERR = 0, 1, 2

# These are set only in a worker.
_caller_pid: int | None = None
_interrupted = False


class WorkerDied(BrokenProcessPool):
    """The error for a worker that has ended. Its message is the worker's error output, or how it ended."""


class Worker:
    """A subprocess that runs one task at a time. A task is a picklable function without arguments."""

    def __init__(self, hidden_variables: Collection[str] = ()) -> None:
        """Start the subprocess, with our environment but for `hidden_variables`, or raise WorkerDied."""
        environment = {name: value for name, value in os.environ.items() if name not in hidden_variables}
        self._error_output = tempfile.TemporaryFile("a+b", buffering=0)  # noqa: SIM115
        try:
            # In a session of its own, it does not receive a Ctrl-C that was meant for the caller's prompt.
            self._process = subprocess.Popen(
                [sys.executable or "", "-c", _START_CODE, *map(str, sys.path)],
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._error_output,
                env=environment | {"OPENBLAS_NUM_THREADS": "1"},
                start_new_session=True,
            )
        except OSError as error:
            self._error_output.close()
            raise WorkerDied(f"{sys.executable!r}: {error.strerror}") from None
        assert self._process.stdin and self._process.stdout
        self._tasks = self._process.stdin
        self._answers = self._process.stdout
        self._ready = False

    @property
    def alive(self) -> bool:
        """Return whether the subprocess is still running."""
        return self._process.poll() is None

    def run(self, task: Callable[[], T], isolated: bool = False) -> T:
        """Run a task in the subprocess, and return its result or raise its exception.

        An `isolated` task leaves no state behind for the next. What a task prints goes to standard error.
        """
        answer = self._exchange(pickle.dumps((task, isolated)))
        if error_output := self._take_error_output():
            print(error_output, end="", file=sys.stderr)
        if isolated and not POSIX:
            self.close()  # Without fork, the task ran in the worker itself.
        result: T
        result, error = pickle.loads(answer)
        if error:
            raise error
        return result

    def interrupt(self) -> None:
        """Make `interrupted()` true for the task that the worker is running."""
        if POSIX:
            self._process.send_signal(signal.SIGINT)

    def close(self) -> None:
        """Kill the subprocess, with any forked copy of it, and close its pipes."""
        if self.alive:
            with contextlib.suppress(ProcessLookupError):
                if POSIX:
                    os.killpg(self._process.pid, signal.SIGKILL)
                else:
                    self._process.kill()
        self._process.wait()
        self.disown()

    def disown(self) -> None:
        """Close the pipes without ending the subprocess, as a forked copy of the caller must."""
        self._process.poll()
        for file in (self._tasks, self._answers, self._error_output):
            file.close()

    def _exchange(self, request: bytes) -> bytes:
        """Send a pickled task, and return its pickled answer. Raise WorkerDied if the subprocess ends."""
        try:
            if not self._ready:
                # Skip what Python printed as it started, by a sitecustomize or an editable install.
                self._ready = any(line.endswith(_READY) for line in self._answers)
            _send(self._tasks, request)
            return _receive(self._answers)
        except (EOFError, BrokenPipeError):
            status = self._process.wait()
            error_output = self._take_error_output().strip()
            self.close()
            raise WorkerDied(error_output or _describe_exit(status)) from None
        except BaseException:
            self.close()  # Otherwise this task's answer would be taken for that of the next task.
            raise

    def _take_error_output(self) -> str:
        """Return what the subprocess has written to standard error since this was last called."""
        self._error_output.seek(0)
        output = self._error_output.read()
        self._error_output.truncate(0)
        return output.decode(errors="replace")


def temporary_folder_error(writer: str, error: OSError) -> InputError:
    """Return the error for a process, named by `writer`, that could not write its temporary files."""
    return InputError(
        f"{tempfile.gettempdir()}: {writer} cannot write to this temporary folder: {error.strerror}. "
        "Free some space, lift any limit on the size of files, or set TMPDIR to another folder."
    )


def is_worker() -> bool:
    """Return whether this process is the subprocess of a `Worker`."""
    return _caller_pid is not None


def interrupted() -> bool:
    """Return whether this process is a worker whose caller has interrupted it, or has ended."""
    return is_worker() and (_interrupted or os.getppid() != _caller_pid)


def serve() -> None:
    """Answer the caller's tasks until the caller ends, which closes the pipe. This runs in the subprocess."""
    global _caller_pid
    _caller_pid = os.getppid()
    signal.signal(signal.SIGINT, _note_interrupt)
    tasks = os.fdopen(os.dup(_STDIN), "rb", buffering=0)
    answers = os.fdopen(os.dup(_STDOUT), "wb", buffering=0)
    # Nothing that a task reads or prints may mix with the messages.
    os.dup2(os.open(os.devnull, os.O_RDONLY), _STDIN)
    os.dup2(_STDERR, _STDOUT)
    with tasks, answers, contextlib.suppress(EOFError, BrokenPipeError):
        answers.write(_READY)
        while True:
            task, isolated = pickle.loads(_receive(tasks))
            answer = _answer_in_fork(task) if isolated and POSIX else _answer(task)
            _send(answers, answer)


def _note_interrupt(*_: object) -> None:
    """Handle SIGINT in a worker by setting a flag, so that the task can stop when it is safe."""
    global _interrupted
    _interrupted = True


def _answer(task: Callable[[], object]) -> bytes:
    """Run a task, and return the pickled pair of its result and its exception, one of which is None."""
    try:
        return pickle.dumps((task(), None))
    except Exception as error:
        return pickle.dumps((None, error))


def _answer_in_fork(task: Callable[[], object]) -> bytes:
    """Run a task in a forked copy of this worker, and return its pickled answer.

    The answer comes through a pipe, which works on a full disk too. If the copy dies, the worker removes the
    copy's temporary files and then exits too.
    """
    try:
        folder = tempfile.TemporaryDirectory(prefix="fanfold-")
    except OSError as error:
        return pickle.dumps((None, error))
    with folder:
        reading_end, writing_end = os.pipe()
        child_pid = os.fork()
        if child_pid == 0:
            status = 1
            try:
                os.close(reading_end)
                tempfile.tempdir = folder.name
                with os.fdopen(writing_end, "wb") as pipe:
                    pipe.write(_answer(task))
                status = 0
            finally:
                os._exit(status)
        os.close(writing_end)
        with os.fdopen(reading_end, "rb") as pipe:
            answer = pipe.read()
        _, wait_status = os.waitpid(child_pid, 0)
        status = os.waitstatus_to_exitcode(wait_status)
        if status == 0 and answer:
            return answer
    sys.exit(_describe_exit(status))


def _describe_exit(status: int) -> str:
    """Return a phrase that says how a process ended. A negative status is the number of a signal."""
    return f"it ended with status {status}" if status >= 0 else f"it was ended by signal {-status}"


def _send(pipe: IO[bytes], message: bytes) -> None:
    """Write a message, preceded by its length, to an unbuffered pipe."""
    unsent = memoryview(len(message).to_bytes(_LENGTH_BYTES) + message)
    while unsent:
        sent = pipe.write(unsent)
        unsent = unsent[sent:]


def _receive(pipe: IO[bytes]) -> bytes:
    """Read one message that `_send` wrote."""
    length = int.from_bytes(_read_exactly(pipe, _LENGTH_BYTES))
    return _read_exactly(pipe, length)


def _read_exactly(pipe: IO[bytes], size: int) -> bytes:
    """Read `size` bytes from an unbuffered pipe. Raise EOFError if the pipe closes first."""
    chunks = []
    remaining = size
    while remaining:
        chunk = pipe.read(min(remaining, _LARGEST_READ))
        if not chunk:
            raise EOFError
        chunks.append(chunk)
        remaining -= len(chunk)
    return b"".join(chunks)
