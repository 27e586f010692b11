"""Lets the harness run the port with a substitute for one routine, as it can with another number type."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Generic, ParamSpec, TypeVar

Parameters = ParamSpec("Parameters")
Returned = TypeVar("Returned")


class Replaceable(Generic[Parameters, Returned]):
    """A decorator for a routine of the port. Calls go to the routine, except inside `replaced_by`."""

    def __init__(self, routine: Callable[Parameters, Returned]) -> None:
        self.original = routine
        self._current = ContextVar(routine.__name__, default=routine)

    @property
    def __call__(self) -> Callable[Parameters, Returned]:
        """Return the function that a call goes to.

        A method would put its own frame between the caller and the routine, and `trace` names the caller.
        """
        return self._current.get()

    @contextmanager
    def replaced_by(self, substitute: Callable[Parameters, Returned]) -> Iterator[None]:
        """Send calls to `substitute` inside this context. Other threads are not affected."""
        token = self._current.set(substitute)
        try:
            yield
        finally:
            self._current.reset(token)
