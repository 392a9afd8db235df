"""What Python adds to a study, and how long a million rows take to load: PYTHONPATH=build/python python3 THIS_FILE"""

import pickle
import statistics
import time
from collections.abc import Callable
from functools import partial

import numpy
import pandas

import nstar
from nstar import _core

ROWS = 1_000_000


def seconds_of(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def time_calls() -> None:
    queue = nstar.load({"arrivals": {"rate": 1}, "service": {"mean": 0.5}, "run": {"customers": 10_000}})
    options = _core.Run().options("simulate", [], None, None, False)
    study = partial(_core.evaluate, queue._loaded.scenario, options)
    for name, call in {
        "a call adds": lambda: nstar.evaluate(queue),
        "a call after `set` adds": lambda: nstar.evaluate(queue.set({"servers": 1})),
        "a call and reading a metric add": lambda: nstar.evaluate(queue).metrics.mean_wait.value,
        "a call and its pickle add": lambda: pickle.dumps(nstar.evaluate(queue)),
    }.items():
        added = statistics.median(seconds_of(call) - seconds_of(study) for _ in range(300))
        print(f"{name:44}{added * 1e3:8.2f} ms")


def time_loads() -> None:
    random = numpy.random.default_rng(1)
    seconds = pandas.Series(random.exponential(2, ROWS).cumsum())
    moments = pandas.Timestamp("2025-03-15") + pandas.to_timedelta(seconds, unit="s")
    zoned = moments.dt.tz_localize("UTC").dt.tz_convert("Europe/Paris")
    took = pandas.Series(random.exponential(1, ROWS))
    listed = seconds.tolist()
    for name, sections in {
        "datetimes": lambda: {"arrivals": nstar.trace(moments)},
        "datetimes in a zone": lambda: {"arrivals": nstar.trace(zoned)},
        "floats": lambda: {"arrivals": nstar.trace(seconds)},
        "floats in a list": lambda: {"arrivals": nstar.trace(listed)},
        "service times to draw from": lambda: {"service": nstar.empirical(took)},
        "datetimes and their service times": lambda: {"arrivals": nstar.trace(moments), "service": nstar.trace(took)},
    }.items():

        def load(sections: Callable[[], dict[str, object]] = sections) -> None:
            nstar.load({"time_unit": "s", "arrivals": {"mean": 2}, "service": {"mean": 1}, **sections()})

        print(f"{f'a million {name}':44}{statistics.median(seconds_of(load) for _ in range(7)) * 1e3:8.0f} ms")


if __name__ == "__main__":
    time_calls()
    time_loads()
