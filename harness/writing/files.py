"""Write a file so that it is either complete or absent."""

import os
import signal
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..errors import InputError


def write_atomically(path: Path, content: str | bytes) -> None:
    """Write `content` to `path`, creating its folder if needed. Raise `InputError` if that fails.

    An interrupted write leaves the earlier file as it was.
    """
    data = content.encode() if isinstance(content, str) else content
    try:
        if path.exists() and not path.is_file() and not path.is_dir():
            path.write_bytes(data)  # A device or a pipe must not be replaced by a file.
        else:
            with suppress(FileExistsError):  # If the folder is a file, the write gives a clearer error.
                path.parent.mkdir(parents=True)
            _write_and_rename(path, data)
    except OSError as error:
        raise InputError(f"{path}: cannot write it: {error.strerror}") from None


def _write_and_rename(path: Path, data: bytes) -> None:
    """Write `data` to a temporary file beside `path`, and rename that file once it is on the disk."""
    temporary = path.parent / f".fanfold-{os.urandom(6).hex()}.part"
    try:
        with temporary.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)


def is_one_of(path: Path, files: Iterable[Path | str], missing_ok: bool = False) -> bool:
    """Return whether `path` is the same file as one of `files`, even under another name or through a link.

    With `missing_ok`, two paths also match if they lead to the same file that does not exist yet.
    """
    for file in files:
        with suppress(OSError, ValueError):
            if missing_ok and os.path.realpath(path) == os.path.realpath(file):
                return True
            if path.samefile(file):
                return True
    return False


@contextmanager
def stopping_cleanly() -> Iterator[None]:
    """Treat `kill` and a closed terminal as Ctrl-C, so that a half-written temporary file is removed."""
    signals = _fatal_signals()
    try:
        for number in signals:
            signal.signal(number, signal.default_int_handler)
        yield
    finally:
        for number in signals:
            signal.signal(number, signal.SIG_DFL)


def _fatal_signals() -> list[signal.Signals]:
    """Return which of SIGTERM and SIGHUP have no handler yet, and can be given one from this thread."""
    if threading.current_thread() is not threading.main_thread():
        return []
    available = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    return [number for number in available if signal.getsignal(number) is signal.SIG_DFL]
