"""Our worker processes need nothing of the caller's, and leave nothing behind."""

import json
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from functools import partial

import pytest
from program_runs import DATE, EXAMPLES

import fanfold
from fanfold.harness.engines import fortran, workers
from fanfold.harness.engines.process import Worker
from fanfold.harness.engines.running import run_fortran
from fanfold.legacy_fortran.loader import Call

DECK = EXAMPLES / "figure9.deck"
EVERYTHING = f"""
import multiprocessing, sys
import fanfold
from fanfold.harness.cli import cli

def everything():
    print(fanfold.run_cuds({str(DECK)!r}, engine="fortran")["engine"])
    trace = ["trace", "cuds", {str(DECK)!r}, "--routine", "cumul"]
    for words in (["verify", "cuds-figure9"], ["check", "cuds", "--decks", "2"], trace):
        assert not cli(words, standalone_mode=False), words
    sys.stdout.flush()
"""
IN_A_POOL = """
if __name__ == "__main__":
    with multiprocessing.get_context(sys.argv[1]).Pool(1) as pool:
        pool.apply(everything)
"""
UNGUARDED = """
multiprocessing.set_start_method(sys.argv[1])
everything()
"""


def script(folder, text, *arguments):
    (folder / "script.py").write_text(text)
    command = [sys.executable, "-W", "error::ResourceWarning", "script.py", *arguments]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=300, check=False)
    assert (done.returncode, done.stderr.strip()) == (0, "")
    return done.stdout


def printed(deck=DECK, engine="fortran"):
    return fanfold.printout("cuds", deck, engine=engine, date=DATE)


@pytest.mark.fortran
@pytest.mark.parametrize(
    ("ending", "method"),
    [(UNGUARDED, "spawn"), (UNGUARDED, "forkserver"), (IN_A_POOL, "forkserver")],
    ids=["spawn", "forkserver", "pool"],
)
def test_any_start_method_without_a_main_guard_and_inside_a_pool(tmp_path, ending, method):
    said = script(tmp_path, EVERYTHING + ending, method)
    assert said.splitlines().count("fortran") == 1
    assert said.count("Passed") == 3  # `verify` gives its verdict first and last, and `check` once.


@pytest.mark.fortran
def test_forked_callers_do_not_share_their_parents_worker(tmp_path):
    text = f"""
import datetime, multiprocessing, fanfold
def day(number):
    date = datetime.datetime(1973, 3, number)
    return f"03/{{number:02}}/73" in fanfold.printout("cuds", {str(DECK)!r}, engine="fortran", date=date)
first = day(1)
with multiprocessing.get_context("fork").Pool(2) as pool:
    print(first, all(pool.map(day, range(2, 22), 1)), day(30))
"""
    assert script(tmp_path, text) == "True True True\n"


@pytest.mark.fortran
def test_the_caller_loads_no_fortran_and_one_worker_serves_every_call(tmp_path):
    text = f"""
import sys, fanfold
started = []
sys.addaudithook(lambda event, arguments: event == "subprocess.Popen" and started.append(arguments[0]))
for _ in range(3):
    fanfold.run_cuds({str(DECK)!r}, engine="fortran")
print(started.count(sys.executable), "fanfold._cuds" in sys.modules)
"""
    assert script(tmp_path, text) == "1 False\n"


@pytest.mark.fortran
def test_threads_get_their_own_answers():
    decks = [DECK, EXAMPLES / "figure10.deck"] * 5
    with ThreadPoolExecutor(2) as threads:
        assert list(threads.map(printed, decks)) == [printed(deck, "port") for deck in decks]


@pytest.mark.fortran
def test_each_call_finds_common_as_it_was_loaded():
    printed()
    assert run_fortran("cuds", [], [], keep_common=True).common["npts"] == 0


@pytest.mark.fortran
def test_a_run_time_error_is_one_line_and_the_next_call_works(tmp_path, monkeypatch, capfd):
    monkeypatch.setattr(fortran, "_free_workers", [])
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    with pytest.raises(fanfold.InputError, match=r"^the FORTRAN of CUDS stopped .*Bad .*$"):
        fanfold.call_routine("cuds", "tables", engine="fortran", cards=["oops"])
    assert printed() == printed(engine="port")
    fortran._close_free_workers()
    assert not capfd.readouterr().err
    assert not list(tmp_path.iterdir())


@pytest.mark.fortran
def test_a_worker_that_was_killed_between_calls_is_replaced():
    printed()
    os.kill(fortran._free_workers[-1].run(os.getpid), signal.SIGKILL)
    assert printed() == printed(engine="port")


@pytest.mark.fortran
def test_a_mistaken_call_raises_here():
    with pytest.raises(AttributeError, match="absent"):
        run_fortran("cuds", [], [Call("absent")])


@pytest.mark.fortran
def test_a_worker_that_cannot_start_is_not_blamed_on_the_fortran(monkeypatch, tmp_path):
    monkeypatch.setattr(fortran, "_free_workers", [])
    monkeypatch.setattr(sys, "executable", str(tmp_path / "no python"))
    with pytest.raises(fanfold.InputError, match=r"could not be started: .*no python"):
        printed()


def test_what_a_worker_prints_is_not_taken_for_its_answer(tmp_path, monkeypatch, capsys):
    (tmp_path / "sitecustomize.py").write_text("print('hello\\nthere', end='', flush=True)")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    worker = Worker()
    assert worker.run(partial(os.write, 1, b"chatter")) == 7
    worker.close()
    assert capsys.readouterr() == ("", "chatter")


def test_an_interrupted_task_does_not_answer_for_the_next():
    worker, previous = Worker(), signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, 0.2)
            worker.run(partial(time.sleep, 100))
    finally:
        signal.signal(signal.SIGALRM, previous)
    assert not worker.alive


def test_a_worker_ends_with_a_caller_that_is_killed(tmp_path):
    """It holds the FIFO open, so reading that ends only when the worker does."""
    os.mkfifo(fifo := tmp_path / "fifo")
    text = f"""
import functools, os
from fanfold.harness.engines.process import Worker
worker = Worker()
worker.run(functools.partial(os.open, {str(fifo)!r}, os.O_WRONLY))
os.kill(os.getpid(), 9)
"""
    with subprocess.Popen([sys.executable, "-c", text]) as caller:
        assert subprocess.run(["cat", fifo], timeout=120, check=False).returncode == 0
    assert caller.returncode == -9


@pytest.mark.parametrize("fork", [True, False] if workers.can_fork() else [False])
def test_both_kinds_of_pool_answer_raise_stop_and_break_alike(monkeypatch, tmp_path, fork):
    monkeypatch.setattr(workers, "can_fork", lambda: fork)
    waiting = f"""
import pathlib, time
from fanfold.harness.engines.workers import stop_requested
pathlib.Path({str(tmp_path / "begun")!r}).touch()
while not stop_requested():
    time.sleep(0.01)
"""
    with workers.worker_pool(1) as pool:
        assert list(pool.map(json.loads, "123", chunksize=2)) == [1, 2, 3]
        assert isinstance(pool.submit(int, "x").exception(), ValueError)
        in_hand = pool.submit(exec, waiting, {})
        while not (tmp_path / "begun").exists() and not in_hand.done():
            time.sleep(0.01)
        last = [pool.submit(int) for _ in range(5)][-1]
    assert in_hand.result() is None
    assert last.cancelled()
    with pytest.raises(BrokenProcessPool), workers.worker_pool(1) as pool:
        pool.submit(os._exit, 3).result()
