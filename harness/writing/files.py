"""Writing a file so that it is either whole or absent."""

import os
import signal
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..errors import InputError


def write_atomically(path: Path, content: str | bytes) -> None:
    data = content.encode() if isinstance(content, str) else content
    scratch = path.parent / f".fanfold-{os.urandom(6).hex()}.part"
    try:
        if path.exists() and not path.is_file() and not path.is_dir():
            path.write_bytes(data)  # A device or a pipe must not be replaced by a file.
            return
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with scratch.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            scratch.replace(path)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot write it: {error.strerror}") from None


def is_one_of(path: Path, files: Iterable[Path | str], unborn: bool = False) -> bool:
    """Whatever the spelling, and through links. Only with `unborn` can it be one that is not there yet."""
    for file in files:
        with suppress(OSError, ValueError):
            if (unborn and os.path.realpath(path) == os.path.realpath(file)) or path.samefile(file):
                return True
    return False


@contextmanager
def stopping_cleanly() -> Iterator[None]:
    """Take `kill` and a closed terminal as Ctrl-C, so that a file that is being written is cleared away."""
    in_main = threading.current_thread() is threading.main_thread()
    numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if in_main and hasattr(signal, name)]
    fatal = [number for number in numbers if signal.getsignal(number) is signal.SIG_DFL]
    try:
        for number in fatal:
            signal.signal(number, signal.default_int_handler)
        yield
    finally:
        for number in fatal:
            signal.signal(number, signal.SIG_DFL)
