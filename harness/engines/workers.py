"""Worker processes that can be told to stop, and that do not outlive their parent."""

import gc
import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing.synchronize import Event

_stop: Event | None = None


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def workers(count: int) -> Iterator[ProcessPoolExecutor]:
    """On leaving, work that has not begun is dropped, and work in hand sees `told_to_stop`."""
    stop = multiprocessing.Event()
    pool = ProcessPoolExecutor(count, initializer=_start, initargs=(stop,))
    try:
        yield pool
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)


def told_to_stop() -> bool:
    return _stop is not None and _stop.is_set()


def _start(stop: Event) -> None:
    global _stop
    _stop = stop
    gc.set_threshold(100_000)  # A run makes many small tuples, and hardly a cycle.
    signal.signal(signal.SIGINT, lambda *_: stop.set())
    threading.Thread(target=_follow_parent, args=(stop,), daemon=True).start()


def _follow_parent(stop: Event) -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        stop.set()
        time.sleep(1)  # Long enough to stop a rewrite and clear its folder.
        os._exit(1)
