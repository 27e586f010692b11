"""Pools of worker processes that can be told to stop, and that do not outlive their parent.

They work whatever start method the caller has chosen, and inside the caller's own pool.
"""

import gc
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from typing import TYPE_CHECKING, ParamSpec, TypeVar

from .process import Worker, interrupted

if TYPE_CHECKING:
    from multiprocessing.synchronize import Event

P = ParamSpec("P")
T = TypeVar("T")
_stop: "Event | None" = None


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def workers(count: int) -> AbstractContextManager[Executor]:
    """On leaving, work that has not begun is dropped, and work in hand sees `told_to_stop`.

    If a worker dies, its task raises BrokenProcessPool.
    """
    return _forked(count) if can_fork() else _Subprocesses(count)


def can_fork() -> bool:
    """A fork saves each worker its imports. Only Linux's is safe, and a Pool's own workers may not."""
    return sys.platform == "linux" and not multiprocessing.current_process().daemon


def told_to_stop() -> bool:
    return interrupted() if _stop is None else _stop.is_set()


@contextmanager
def _forked(count: int) -> Iterator[Executor]:
    context = multiprocessing.get_context("fork")
    stop = context.Event()
    pool = ProcessPoolExecutor(count, context, initializer=_start, initargs=(stop,))
    try:
        yield pool
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)


def _start(stop: "Event") -> None:
    global _stop
    _stop = stop
    gc.set_threshold(100_000)  # A run makes many small tuples, and hardly a cycle.
    signal.signal(signal.SIGINT, lambda *_: stop.set())
    threading.Thread(target=_follow_parent, args=(stop,), daemon=True).start()


def _follow_parent(stop: "Event") -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        stop.set()
        time.sleep(1)  # Long enough to stop a rewrite and clear its folder.
        os._exit(1)


class _Subprocesses(ThreadPoolExecutor):
    """Each thread hands its tasks to a worker of its own."""

    def __init__(self, count: int) -> None:
        super().__init__(count)
        self._workers: dict[int, Worker] = {}

    def submit(self, fn: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> Future[T]:
        return super().submit(self._hand_on, partial(fn, *args, **kwargs))

    def _hand_on(self, task: Callable[[], T]) -> T:
        thread = threading.get_ident()
        if thread not in self._workers or not self._workers[thread].alive:
            self._workers[thread] = Worker()
        return self._workers[thread].do(task)

    def __exit__(self, *_: object) -> None:
        self.shutdown(wait=False, cancel_futures=True)
        for worker in list(self._workers.values()):
            worker.interrupt()
        self.shutdown()
        for worker in self._workers.values():
            worker.close()
