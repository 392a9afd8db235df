"""Running a study on another thread, so that the caller's can show progress and answer Ctrl-C."""

import datetime
import os
import shutil
import sys
import threading
import time
from collections.abc import Callable, Iterable, Set
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from . import _core
from ._columns import is_series
from ._document import scalar
from ._errors import InputError

Value = TypeVar("Value")
TimeLimit = float | str | datetime.timedelta | None

_SECONDS_BETWEEN_LOOKS = 0.1
_MOST_WORKERS = 1024  # one starts only when all the others are busy


@dataclass(frozen=True)
class Progress:
    """How a study stands.

    Attributes:
        seconds: Since it began.
        customers: Simulated so far.
        text: In words, with the time left and the best setting so far, where those are known.
    """

    seconds: float
    customers: int
    text: str


Watcher = bool | Callable[[Progress], object]


@dataclass(frozen=True)
class Choices:
    """The arguments that all studies take."""

    method: str = "simulate"
    metrics: str | Iterable[str] = ()
    threads: int | None = None
    time_limit: TimeLimit = None
    progress: Watcher = False

    def options(self, run: _core.Run) -> _core.Options:
        if not isinstance(self.progress, bool) and not callable(self.progress):
            raise InputError("progress must be True, False, or a function that takes an nstar.Progress")
        metrics: Any = self.metrics if is_series(self.metrics) or isinstance(self.metrics, Set) else [self.metrics]
        return run.options(
            scalar(self.method, ["method"]),
            [scalar(metric, ["metrics"]) for metric in metrics if metric is not None],
            None if self.threads is None else scalar(self.threads, ["threads"]),
            None if self.time_limit is None else scalar(self.time_limit, ["time_limit"]),
            self.progress is not False,
        )


@dataclass(frozen=True)
class Outcome(Generic[Value]):
    value: Value
    # The Ctrl-C that cut the work short, if one did.
    interrupt: KeyboardInterrupt | None = None


class _ProgressLine:
    """One line on standard error, which each report overwrites. A terminal and a notebook both understand it."""

    def __init__(self) -> None:
        self._width = 0

    def __call__(self, progress: Progress) -> None:
        if progress.seconds >= 0.5:
            line = progress.text[: shutil.get_terminal_size((200, 1)).columns - 1]
            self._width = max(self._width, len(line))
            print(f"\r{line:{self._width}}", end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._width:
            print(f"\r{'':{self._width}}\r", end="", file=sys.stderr, flush=True)


def _start_afresh() -> None:
    """A forked process has none of its parent's threads."""
    global _workers
    _workers = ThreadPoolExecutor(_MOST_WORKERS, "nstar")


# They are kept between studies, since a new thread would add half a millisecond to each.
_workers: ThreadPoolExecutor
_start_afresh()
os.register_at_fork(after_in_child=_start_afresh)


def run_watched(work: Callable[[_core.Options], Value], choices: Choices) -> Outcome[Value]:
    """The first Ctrl-C stops the work and waits for what it has. A second leaves it to end by itself."""
    run = _core.Run()
    options = choices.options(run)
    # Only the main thread hears of Ctrl-C. Once the interpreter is closing, that counts as ended, and no worker starts.
    main = threading.main_thread()
    if not main.is_alive() or (threading.current_thread() is not main and choices.progress is False):
        return Outcome(work(options))

    line = _ProgressLine()
    future = None
    try:
        future = _workers.submit(work, options)
        _wait(future, run, line if choices.progress is True else choices.progress)
    except KeyboardInterrupt as interrupt:
        run.stop()
        if future is None:
            raise
        _wait(future, run, False)
        if future.exception() is not None:
            raise
        return Outcome(future.result(), interrupt)
    finally:
        run.stop()
        line.clear()
    return Outcome(future.result())


def _wait(future: Future[Value], run: _core.Run, watcher: Watcher) -> None:
    # A plain lock, since Ctrl-C can leave the Condition in Future.result in a broken state.
    working = threading.Lock()
    working.acquire()
    future.add_done_callback(lambda _: working.release())
    start = time.monotonic()
    while not working.acquire(timeout=_SECONDS_BETWEEN_LOOKS):
        if callable(watcher):
            customers, text = run.news()
            seconds = time.monotonic() - start
            watcher(Progress(seconds, customers, text or f"{seconds:.0f} s."))
