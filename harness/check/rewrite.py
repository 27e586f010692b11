"""Runs the user's command on one deck. No shell sees the command or a path."""

import contextlib
import os
import shlex
import shutil
import signal
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ..engines.program import Deck
from ..engines.workers import told_to_stop
from ..errors import InputError
from ..writing.results import to_json
from .model import Verdict

MOST_OUTPUT = 50_000_000  # bytes


@dataclass(frozen=True)
class Answer:
    """What the command printed, or the verdict and the reason why it printed nothing of use."""

    output: bytes = b""
    failure: Verdict | None = None
    message: str = ""


def command_words(command: str | Sequence[str]) -> list[str]:
    try:
        words = shlex.split(command) if isinstance(command, str) else [os.fspath(word) for word in command]
    except ValueError as error:
        raise InputError(f"--command: {str(error).lower()}") from None
    if not words or not shutil.which(words[0]):
        raise InputError(f"--command: {(words or [''])[0]!r} is not a program that can be run")
    return words


def ask(words: Sequence[str], deck: Deck, timeout: float) -> Answer:
    """`{deck}` and `{json}` become paths. The deck is on standard input as well."""
    with tempfile.TemporaryDirectory(prefix="fanfold-") as name:
        cards, parsed, out, errors = (
            Path(name, file) for file in ("input.deck", "input.json", "out", "errors")
        )
        cards.write_text(deck.text(), encoding="ascii")
        if any("{json}" in word for word in words):
            parsed.write_text(to_json(deck.parsed()), encoding="ascii")
        filled = [word.replace("{deck}", str(cards)).replace("{json}", str(parsed)) for word in words]
        with cards.open("rb") as stdin, out.open("wb") as stdout, errors.open("wb") as stderr:
            try:
                process = subprocess.Popen(
                    filled, stdin=stdin, stdout=stdout, stderr=stderr, start_new_session=True
                )
            except OSError as error:
                return Answer(failure="crashed", message=f"it could not be started: {error.strerror}")
            stopped = _wait(process, timeout, (out, errors))
        if stopped:
            return stopped
        if process.returncode:
            status = process.returncode
            how = f"it was killed by signal {-status}" if status < 0 else f"it exited with status {status}"
            said = errors.read_bytes()[-2000:].decode(errors="replace").strip().splitlines()[-3:]
            return Answer(failure="crashed", message="\n".join([how, *said]))
        return Answer(out.read_bytes())


def _wait(process: "subprocess.Popen[bytes]", timeout: float, outputs: Sequence[Path]) -> Answer | None:
    deadline = time.monotonic() + timeout
    try:
        while True:
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(0.02)
            if sum(file.stat().st_size for file in outputs) > MOST_OUTPUT:
                return Answer(failure="crashed", message=f"it wrote more than {MOST_OUTPUT // 10**6} MB")
            if process.returncode is not None:
                return None
            if time.monotonic() > deadline or told_to_stop():
                return Answer(failure="timed out", message=f"it was stopped after {timeout:g} s (--timeout)")
    finally:
        # Its children go with it, whether it finished or not.
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()
