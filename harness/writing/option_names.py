"""Name an option in a message as its reader would type it: a command's flag, or a keyword in Python."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_IN_PYTHON = ContextVar("in_python", default=False)
_IRREGULAR_KEYWORDS = {"--abs": "absolute", "--rel": "relative"}


@contextmanager
def python_keywords() -> Iterator[None]:
    """Make the messages that are worded within this context name keywords in place of flags."""
    token = _IN_PYTHON.set(True)
    try:
        yield
    finally:
        _IN_PYTHON.reset(token)


def in_python() -> bool:
    """Return whether the reader of a message called a function, and not a command."""
    return _IN_PYTHON.get()


def option_name(flag: str) -> str:
    """Return the name of an option that takes a value: "--abs", or in Python "absolute="."""
    if not in_python():
        return flag
    return _IRREGULAR_KEYWORDS.get(flag, flag.removeprefix("--").replace("-", "_")) + "="


def option_with_value(flag: str, value: str) -> str:
    """Return an option with its value: "--abs 0.01", or in Python "absolute=0.01"."""
    return option_name(flag) + value if in_python() else f"{flag} {value}"


def switch_name(flag: str) -> str:
    """Return an option that takes no value: "--every-digit", or in Python "every_digit=True"."""
    return option_with_value(flag, "True") if in_python() else flag
