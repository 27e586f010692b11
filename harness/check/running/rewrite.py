"""Run the user's command or function on one input. No shell sees the command or a path."""

import contextlib
import json
import os
import re
import shlex
import shutil
import signal
import subprocess
import tempfile
import time
import traceback
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, NamedTuple

from ...engines.process import temporary_folder_error
from ...engines.workers import stop_requested
from ...errors import InputError
from ...results import to_json
from ..comparing.outcomes import NoAnswer
from ..model import CheckInput, Plan, RewriteFunction

PLACEHOLDERS = ("{deck}", "{table}", "{json}", "{options}", "{punch}")
MAX_OUTPUT_BYTES = 50_000_000
POLL_SECONDS = 0.02
# How much of the end of a crashed command's standard error is shown.
ERROR_BYTES = 2000
ERROR_LINES = 3


@dataclass(frozen=True)
class RewriteOutput:
    """What a rewrite wrote for one input."""

    output: bytes
    punch: bytes | None = None  # What it wrote to {punch}; None if the command has no such placeholder.
    status: int = 0


@dataclass(frozen=True)
class RunOptions:
    """How a command is run. By default it starts in the current folder, and must exit with 0.

    `accepts_exit` is given any other exit status and the standard error, and may declare that a normal end.
    """

    folder: Path | None = None
    variables: Mapping[str, str] = field(default_factory=dict)  # They are added to the environment.
    accepts_exit: Callable[[int, bytes], bool] | None = None


class CommandFiles:
    """The paths that a command is given for one run, all in one temporary folder."""

    def __init__(self, folder: Path, input_suffix: str) -> None:
        self.input = folder / f"input{input_suffix}"
        self.parsed = folder / "parsed.json"
        self.punch = folder / "punched.deck"


class CommandStreams(NamedTuple):
    """The three standard streams of a command.

    They are files without a name, so a command that writes files beside its input cannot overwrite them.
    """

    stdin: IO[bytes]
    stdout: IO[bytes]
    stderr: IO[bytes]


def command_words(command: str | Sequence[str], flag: str = "--command") -> list[str]:
    """Split a user's command into words, and refuse it if it cannot be run. An error names `flag`."""
    if not hasattr(os, "killpg"):
        raise InputError(f"{flag} needs process groups, to stop a program that hangs; on Windows, use WSL")
    try:
        words = shlex.split(command) if isinstance(command, str) else [os.fspath(word) for word in command]
    except ValueError as error:
        raise InputError(f"{flag}: {str(error).lower()}") from None
    program = words[0] if words else ""
    if not program or not shutil.which(program):
        raise InputError(f"{flag}: {program!r} is not a program that can be run")
    return words


def command_text(words: Sequence[str]) -> str:
    """Join the words of a command as a user would type them, with no quotes round a placeholder."""
    return " ".join(word if word in PLACEHOLDERS else shlex.quote(word) for word in words)


def run_rewrite(plan: Plan, test_input: CheckInput) -> RewriteOutput:
    """Run the plan's function or command on an input. Raise NoAnswer if it crashes or hangs."""
    if plan.function:
        return RewriteOutput(_call_function(plan.function, test_input))
    return run_command(
        plan.command or (), test_input, plan.timeout, RunOptions(accepts_exit=test_input.accepts_exit)
    )


def _call_function(function: RewriteFunction, test_input: CheckInput) -> bytes:
    """Call a rewrite that is a Python function, and return its result as a command would have printed it.

    The input and the result both pass through JSON, so that a function meets just what a command would.
    """
    parsed = json.loads(to_json(test_input.parsed()))
    try:
        result = function(parsed)
    except (Exception, SystemExit) as error:
        _heading, *innermost_frame = traceback.format_exception(error, limit=-1)
        raise NoAnswer("crashed", f"it raised an exception\n{''.join(innermost_frame).rstrip()}") from None
    if result is None:
        return b""
    if isinstance(result, bytes):
        return result
    if isinstance(result, str):
        return result.encode()
    try:
        return json.dumps(result, default=_to_builtin).encode()
    except (TypeError, ValueError) as error:
        raise NoAnswer("nothing to check", f"its result cannot be written as JSON: {error}") from None


def _to_builtin(value: object) -> object:
    """Convert a NumPy array or number, a fraction or a decimal to a type that JSON can hold."""
    if hasattr(value, "tolist"):
        converted = value.tolist()
        if not isinstance(converted, type(value)):  # NumPy's long double converts to itself.
            return converted
    if hasattr(value, "__float__"):
        return float(value)
    raise TypeError(f"it holds a {type(value).__name__}")


def run_command(
    words: Sequence[str], test_input: CheckInput, timeout: float, options: RunOptions | None = None
) -> RewriteOutput:
    """Run a command on an input, and return what it wrote. Raise NoAnswer if it crashes or hangs.

    The placeholders among `words` become the paths of temporary files. The input is on standard input too.
    Raise InputError if the temporary folder is full, since the command is not to blame for that.
    """
    if stop_requested():
        raise NoAnswer("timed out", "the check was stopped")
    try:
        return _run_in_new_folder(words, test_input, timeout, options or RunOptions())
    except OSError as error:
        raise temporary_folder_error("the command", error) from None


def _run_in_new_folder(
    words: Sequence[str], test_input: CheckInput, timeout: float, options: RunOptions
) -> RewriteOutput:
    """Write the files of an input into a new temporary folder, and run a command on them."""
    with (
        tempfile.TemporaryDirectory(prefix="fanfold-") as folder,
        tempfile.TemporaryFile() as stdin,
        tempfile.TemporaryFile() as stdout,
        tempfile.TemporaryFile() as stderr,
    ):
        streams = CommandStreams(stdin, stdout, stderr)
        files = CommandFiles(Path(folder), test_input.suffix)
        files.input.write_bytes(test_input.data())
        for ending, data in test_input.extra_files().items():
            files.input.with_suffix(ending).write_bytes(data)
        stdin.write(test_input.standard_input())
        stdin.seek(0)
        if any("{json}" in word for word in words):
            files.parsed.write_text(to_json(test_input.parsed()), encoding="ascii")

        status = _run_process(
            _fill_placeholders(words, test_input, files), streams, files.punch, timeout, options
        )
        _require_space_after(stdout)
        if status != 0:
            errors = _read_stream(stderr)
            if not (options.accepts_exit and options.accepts_exit(status, errors)):
                raise NoAnswer("crashed", _describe_crash(status, errors))

        # The folder's name is new each time, and must not make two answers differ.
        output = _read_stream(stdout).replace(os.fsencode(folder), b".")
        if not any("{punch}" in word for word in words):
            return RewriteOutput(output, status=status)
        return RewriteOutput(output, files.punch.read_bytes() if files.punch.is_file() else b"", status)


def _fill_placeholders(words: Sequence[str], test_input: CheckInput, files: CommandFiles) -> list[str]:
    """Return a command's words with the input's options for `{options}`, and paths for other placeholders."""
    paths = {"deck": files.input, "table": files.input, "json": files.parsed, "punch": files.punch}
    filled: list[str] = []
    for word in words:
        if word == "{options}":
            filled += test_input.options(files.input)
        else:
            filled.append(re.sub(r"{(deck|table|json|punch)}", lambda match: str(paths[match[1]]), word))
    return filled


def _require_space_after(stream: IO[bytes]) -> None:
    """Raise OSError if a stream cannot take one more byte, as when a full disk has cut it short.

    Many programs, and all that gfortran compiles, exit with 0 although their output was lost.
    """
    size = os.fstat(stream.fileno()).st_size
    os.pwrite(stream.fileno(), b"\n", size)
    os.ftruncate(stream.fileno(), size)


def _read_stream(stream: IO[bytes]) -> bytes:
    """Return all that a command wrote to one of its streams."""
    stream.seek(0)
    return stream.read()


def _output_size(streams: CommandStreams, punch: Path) -> int:
    """Return how many bytes a command has written so far, to its streams and to the file of punched cards."""
    size = sum(os.fstat(stream.fileno()).st_size for stream in (streams.stdout, streams.stderr))
    return size + (punch.stat().st_size if punch.exists() else 0)


def _run_process(
    words: Sequence[str], streams: CommandStreams, punch: Path, timeout: float, options: RunOptions
) -> int:
    """Run a command on its `streams`, and return its exit status.

    Any processes that it started are killed afterwards, whether it finished or not.
    """
    try:
        process = subprocess.Popen(
            words,
            stdin=streams.stdin,
            stdout=streams.stdout,
            stderr=streams.stderr,
            cwd=options.folder,
            env={**os.environ, **options.variables},
            start_new_session=True,
        )
    except OSError as error:
        raise NoAnswer("crashed", f"it could not be started: {error.strerror}") from None
    try:
        return _wait_for_exit(process, streams, punch, timeout)
    finally:
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def _wait_for_exit(
    process: "subprocess.Popen[bytes]", streams: CommandStreams, punch: Path, timeout: float
) -> int:
    """Return the exit status of a process. Raise NoAnswer if it writes too much or runs for too long."""
    deadline = time.monotonic() + timeout
    while True:
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(POLL_SECONDS)
        if _output_size(streams, punch) > MAX_OUTPUT_BYTES:
            raise NoAnswer("crashed", f"it wrote more than {MAX_OUTPUT_BYTES // 10**6} MB")
        if process.returncode is not None:
            return process.returncode
        if time.monotonic() > deadline or stop_requested():
            raise NoAnswer("timed out", f"it was stopped after {timeout:g} s (--timeout)")


def _describe_crash(status: int, stderr: bytes) -> str:
    """Return how a command ended, followed by the last lines of its standard error."""
    ending = f"it was killed by signal {-status}" if status < 0 else f"it exited with status {status}"
    error_lines = stderr[-ERROR_BYTES:].decode(errors="replace").strip().splitlines()
    return "\n".join([ending, *error_lines[-ERROR_LINES:]])
