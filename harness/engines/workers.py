"""Pools of worker processes that can be asked to stop, and that do not outlive their parent.

A pool works whatever start method of `multiprocessing` the caller has chosen, and inside the caller's own
pool. Its workers are forked where that is safe, and are plain subprocesses elsewhere.
"""

import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from typing import TYPE_CHECKING, ParamSpec, TypeVar

from .process import Worker, interrupted, is_worker

if TYPE_CHECKING:
    from multiprocessing.synchronize import Event

P = ParamSpec("P")
T = TypeVar("T")

_CLEAN_UP_SECONDS = 1  # Long enough for a task to stop a user's command and clear its folder.
_stop_event: "Event | None" = None  # It is set only in a forked worker.
_signalled = False  # A signal handler cannot use the event, whose lock the interrupted code may hold.


def core_count() -> int:
    """Return the number of processor cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def worker_pool(count: int) -> AbstractContextManager[Executor]:
    """Return a context manager for a pool of `count` worker processes.

    When the block is left, tasks that have not begun are dropped, and running tasks see `stop_requested()`.
    If a worker dies, its task raises BrokenProcessPool.
    """
    return _forked_pool(count) if can_fork() else _SubprocessPool(count)


def can_fork() -> bool:
    """Return whether workers may be forked, which saves each of them its imports.

    Forking is safe only on Linux, and the workers of a `multiprocessing.Pool` may not start others.
    """
    return sys.platform == "linux" and not multiprocessing.current_process().daemon


def is_pool_worker() -> bool:
    """Return whether this process is a worker of either kind of pool."""
    return _stop_event is not None or is_worker()


def stop_requested() -> bool:
    """Return whether this process is a worker whose pool has been left or interrupted, or has ended."""
    if _stop_event is None:
        return interrupted()
    return _signalled or _stop_event.is_set()


@contextmanager
def _forked_pool(count: int) -> Iterator[Executor]:
    """Yield a pool of forked workers, and stop them when the block is left."""
    context = multiprocessing.get_context("fork")
    stop_event = context.Event()
    pool = ProcessPoolExecutor(count, context, initializer=_set_up_forked_worker, initargs=(stop_event,))
    try:
        yield pool
    finally:
        stop_event.set()
        pool.shutdown(cancel_futures=True)


def _set_up_forked_worker(stop_event: "Event") -> None:
    """Prepare a newly forked worker to stop on Ctrl-C, and to exit when it or its parent is ended.

    `timeout`, a closed terminal and a cancelled job signal the whole process group. A user's command is in a
    group of its own, so the worker must live long enough to stop it.
    """
    global _stop_event
    _stop_event = stop_event
    gc.set_threshold(100_000)  # Collect rarely: a run makes many small tuples, and hardly a cycle.
    signal.signal(signal.SIGINT, _stop_task)
    signal.signal(signal.SIGALRM, signal.SIG_DFL)  # So that an alarm ends the worker.
    for number in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) is not signal.SIG_IGN:  # `nohup` ignores SIGHUP on purpose.
            signal.signal(number, _stop_task_and_exit)
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _stop_task(*_: object) -> None:
    """Ask this worker's task to stop."""
    global _signalled
    _signalled = True


def _stop_task_and_exit(*_: object) -> None:
    """Ask this worker's task to stop, and exit once the task has had time to clean up."""
    _stop_task()
    signal.alarm(_CLEAN_UP_SECONDS)


def _exit_with_parent() -> None:
    """Wait until the parent process ends, and then end this worker."""
    if parent := multiprocessing.parent_process():
        parent.join()
        _stop_task_and_exit()


class _SubprocessPool(ThreadPoolExecutor):
    """A pool of threads, each of which hands its tasks to a `Worker` subprocess of its own."""

    def __init__(self, count: int) -> None:
        super().__init__(count)
        self._workers_by_thread: dict[int, Worker] = {}

    def submit(self, fn: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> Future[T]:
        """Schedule `fn(*args, **kwargs)` to be run in a worker."""
        return super().submit(self._run_in_worker, partial(fn, *args, **kwargs))

    def _run_in_worker(self, task: Callable[[], T]) -> T:
        """Run a task in this thread's worker, which is started first if it is missing or dead."""
        thread = threading.get_ident()
        worker = self._workers_by_thread.get(thread)
        if worker is None or not worker.alive:
            worker = self._workers_by_thread[thread] = Worker()
        return worker.run(task)

    def __exit__(self, *_: object) -> None:
        """Drop the waiting tasks, interrupt the running ones, wait for those, and end the workers."""
        self.shutdown(wait=False, cancel_futures=True)
        for worker in list(self._workers_by_thread.values()):
            worker.interrupt()
        self.shutdown()
        for worker in self._workers_by_thread.values():
            worker.close()
