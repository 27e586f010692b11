"""Runs the user's command or function on one input. No shell sees the command or a path."""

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
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ...engines.workers import stop_requested
from ...errors import InputError
from ...results import to_json
from ..comparing.outcomes import InputVerdict, NoAnswer
from ..model import CheckInput, Function, Plan

MOST_OUTPUT = 50_000_000  # bytes


@dataclass(frozen=True)
class Answer:
    """What the command printed, or the verdict and the reason why it printed nothing of use."""

    output: bytes = b""
    failure: InputVerdict | None = None
    message: str = ""
    punch: bytes | None = None  # What it wrote to {punch}, if the command has that.


def command_words(command: str | Sequence[str], flag: str = "--command") -> list[str]:
    if not hasattr(os, "killpg"):
        raise InputError(f"{flag} needs process groups, to stop a program that hangs; on Windows, use WSL")
    try:
        words = shlex.split(command) if isinstance(command, str) else [os.fspath(word) for word in command]
    except ValueError as error:
        raise InputError(f"{flag}: {str(error).lower()}") from None
    if not words or not shutil.which(words[0]):
        raise InputError(f"{flag}: {(words or [''])[0]!r} is not a program that can be run")
    return words


def answer_of(plan: Plan, problem: CheckInput) -> Answer:
    if plan.function:
        return Answer(_call(plan.function, problem))
    answer = ask(plan.command or (), problem, plan.timeout)
    if answer.failure:
        raise NoAnswer(answer.failure, answer.message)
    return answer


def _call(function: Function, problem: CheckInput) -> bytes:
    """Both ways through JSON, so that a function meets just what a command would."""
    parsed = json.loads(to_json(problem.parsed()))
    try:
        result = function(parsed)
    except (Exception, SystemExit) as error:
        said = "".join(traceback.format_exception(error, limit=-1)[1:]).rstrip()
        raise NoAnswer("crashed", f"it raised an exception\n{said}") from None
    if isinstance(result, str | bytes):
        return result.encode() if isinstance(result, str) else result
    try:
        return b"" if result is None else json.dumps(result, default=_plain).encode()
    except (TypeError, ValueError) as error:
        raise NoAnswer("nothing to check", f"its result cannot be written as JSON: {error}") from None


def _plain(value: object) -> object:
    """NumPy's arrays and numbers, and fractions and decimals."""
    if hasattr(value, "tolist") and not isinstance(plain := value.tolist(), type(value)):
        return plain
    if hasattr(value, "__float__"):
        return float(value)
    raise TypeError(f"it holds a {type(value).__name__}")


def ask(words: Sequence[str], problem: CheckInput, timeout: float) -> Answer:
    """`{deck}`, or `{table}`, and `{json}` become paths. The input is on standard input as well."""
    with tempfile.TemporaryDirectory(prefix="fanfold-") as name:
        file, parsed, given, out, errors = (
            Path(name, file) for file in (f"input{problem.suffix}", "parsed.json", "in", "out", "errors")
        )
        file.write_bytes(problem.data())
        for ending, data in problem.extra_files().items():
            file.with_suffix(ending).write_bytes(data)
        given.write_bytes(problem.standard_input())
        if any("{json}" in word for word in words):
            parsed.write_text(to_json(problem.parsed()), encoding="ascii")
        punch = Path(name, "punched.deck")
        paths = {"deck": file, "table": file, "json": parsed, "punch": punch}
        filled: list[str] = []
        for word in words:
            if word == "{options}":
                filled += problem.options(file)
            else:
                filled.append(re.sub(r"{(deck|table|json|punch)}", lambda found: str(paths[found[1]]), word))
        with given.open("rb") as stdin, out.open("wb") as stdout, errors.open("wb") as stderr:
            try:
                process = subprocess.Popen(
                    filled, stdin=stdin, stdout=stdout, stderr=stderr, start_new_session=True
                )
            except OSError as error:
                return Answer(failure="crashed", message=f"it could not be started: {error.strerror}")
            stopped = _wait(process, timeout, (out, errors, punch))
        if stopped:
            return stopped
        if process.returncode:
            status = process.returncode
            how = f"it was killed by signal {-status}" if status < 0 else f"it exited with status {status}"
            said = errors.read_bytes()[-2000:].decode(errors="replace").strip().splitlines()[-3:]
            return Answer(failure="crashed", message="\n".join([how, *said]))
        # The folder's name is new each time, and must not make two answers differ.
        output = out.read_bytes().replace(os.fsencode(name), b".")
        if any("{punch}" in word for word in words):
            return Answer(output, punch=punch.read_bytes() if punch.is_file() else b"")
        return Answer(output)


def _wait(process: "subprocess.Popen[bytes]", timeout: float, outputs: Sequence[Path]) -> Answer | None:
    deadline = time.monotonic() + timeout
    try:
        while True:
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(0.02)
            if sum(file.stat().st_size for file in outputs if file.exists()) > MOST_OUTPUT:
                return Answer(failure="crashed", message=f"it wrote more than {MOST_OUTPUT // 10**6} MB")
            if process.returncode is not None:
                return None
            if time.monotonic() > deadline or stop_requested():
                return Answer(failure="timed out", message=f"it was stopped after {timeout:g} s (--timeout)")
    finally:
        # Its children go with it, whether it finished or not.
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()
