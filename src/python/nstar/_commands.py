"""A function for each of the program's studies."""

import glob
import os
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any, Literal

from . import _core
from ._columns import is_series
from ._data import log_of
from ._document import scalar
from ._errors import InputError, warn_of
from ._outputs import live_outputs
from ._result import Interrupted, Result, result_of
from ._running import Choices, TimeLimit, Watcher, run_watched
from ._scenario import Scenario, ScenarioLike, blamed_on, load
from ._tables import Table, for_core
from ._values import encoded

Method = Literal["simulate", "exact"]
Metrics = str | Iterable[str]


def optimize(
    scenario: ScenarioLike,
    *,
    method: Method = "simulate",
    metrics: Metrics = (),
    seed: int | None = None,
    threads: int | None = None,
    time_limit: TimeLimit = None,
    progress: Watcher = False,
) -> Result:
    """Finds the cheapest setting within the constraints, and what it saves against today's.

    The result's `best` has the `settings` and their `metrics`. It is None if no setting meets the constraints.
    The arguments are those of `evaluate`.
    """
    return _study(_core.optimize, scenario, seed, Choices(method, metrics, threads, time_limit, progress))


def evaluate(
    scenario: ScenarioLike,
    *,
    method: Method = "simulate",
    metrics: Metrics = (),
    seed: int | None = None,
    threads: int | None = None,
    time_limit: TimeLimit = None,
    progress: Watcher = False,
) -> Result:
    """Measures how the system performs. The result has its `status`, `metrics` and `distributions`.

    Args:
        scenario: A `Scenario`, or anything that `load` takes.
        method: "exact" solves the system in place of simulating it, where a solver applies.
        metrics: Further metrics to run until they are precise, such as "wait_p99.9"; or "all".
        seed: Replaces the scenario's `run.seed`.
        threads: The default is every core. It never changes the result.
        time_limit: Stops after so many seconds, or a time such as "2 min", and returns what is known.
        progress: True shows a line on standard error. A function is called with a `Progress` ten times a second.

    Raises:
        InputError: If the scenario or an argument cannot be used.
        Interrupted: On Ctrl-C, with what was known by then.
    """
    return _study(_core.evaluate, scenario, seed, Choices(method, metrics, threads, time_limit, progress))


def compare(
    *scenarios: ScenarioLike | Iterable[ScenarioLike],
    variants: Mapping[str, Mapping[str, Any]] | None = None,
    optimize: bool = False,
    method: Method = "simulate",
    metrics: Metrics = (),
    seed: int | None = None,
    threads: int | None = None,
    time_limit: TimeLimit = None,
    progress: Watcher = False,
) -> Result:
    """Compares a scenario with its variants, or the others with the first, on the same random numbers.

    >>> compare(queue, variants={"Busier": {"arrivals.rate": "+20%"}, "Always on": {"policy": None}})

    Each of the result's `variants` has its `metrics`, their `difference` from the first one's, and `verdicts`.

    Args:
        *scenarios: One or several, or a list of them.
        variants: For one scenario: the changes of each variant by its name, in place of the scenario's own variants.
        optimize: Tunes each first, and compares the tuned ones.

    The other arguments are those of `evaluate`. Among the metrics, "distributions" adds those of each variant.
    """
    given: list[Any] = [one for group in scenarios for one in _members(group)]
    if variants is not None and len(given) != 1:
        raise InputError("variants are changes to one scenario; give just one, or leave them out")
    changes = _seeded(seed) | ({} if variants is None else {"variants": variants})
    loaded = _told_apart([load(one, changes) for one in given])
    study = _core.compare_optimized if optimize else _core.compare
    work = partial(study, [one._loaded.scenario for one in loaded])
    return _run_on(loaded, work, Choices(method, metrics, threads, time_limit, progress))


def sweep(
    scenario: ScenarioLike,
    vary: Mapping[str, Any],
    *,
    method: Method = "simulate",
    metrics: Metrics = (),
    seed: int | None = None,
    threads: int | None = None,
    time_limit: TimeLimit = None,
    progress: Watcher = False,
) -> Result:
    """Evaluates every point of a grid, on the same random numbers. The result has `rows`.

    >>> sweep(queue, {"policy.N": range(1, 11), "servers": [4, 5]}).to_frame()

    Args:
        scenario: A `Scenario`, or anything that `load` takes.
        vary: The values of each axis by its path: a list, a range, an array, or a text such as "0.1..0.9:0.2". The
            last axis moves fastest.

    The other arguments are those of `evaluate`. Among the metrics, "distributions" adds those of each row.
    """
    if not isinstance(vary, Mapping) or not vary:
        raise InputError('sweep needs something to vary; give a dict such as {"policy.N": range(1, 11)}')
    axes = [encoded(_axis(scalar(path, ["vary"]), values)) for path, values in vary.items()]
    choices = Choices(method, metrics, threads, time_limit, progress)
    return _study(lambda inner, options: _core.sweep(inner, axes, options), scenario, seed, choices)


def plan(
    scenario: ScenarioLike,
    *,
    method: Method | Literal["steady"] = "simulate",
    metrics: Metrics = (),
    seed: int | None = None,
    threads: int | None = None,
    time_limit: TimeLimit = None,
    progress: Watcher = False,
) -> Result:
    """Finds how few servers meet the constraints in each interval, and on which shifts.

    The result has `status`, `intervals` and, with shifts, a `roster`. The arguments are those of `evaluate`. The method
    "steady" takes each interval by itself, as an Erlang calculator does.
    """
    return _study(_core.plan, scenario, seed, Choices(method, metrics, threads, time_limit, progress))


def transient(
    scenario: ScenarioLike,
    *,
    method: Method = "simulate",
    metrics: Metrics = (),
    seed: int | None = None,
    threads: int | None = None,
    time_limit: TimeLimit = None,
    progress: Watcher = False,
) -> Result:
    """Gives the state at each of the scenario's `transient.times`. The arguments are those of `evaluate`."""
    return _study(_core.transient, scenario, seed, Choices(method, metrics, threads, time_limit, progress))


def check(scenario: ScenarioLike) -> Result:
    """Finds the scenario's `load`, without simulating.

    Raises:
        InputError: If it is invalid or overloaded.
    """
    return _study(lambda inner, _: _core.check(inner), scenario, None, Choices())


def fit(
    log: Any,
    service: Any = None,
    *,
    seed: int | None = None,
    threads: int | None = None,
    time_limit: TimeLimit = None,
    progress: Watcher = False,
    **options: Any,
) -> Result:
    """Finds a scenario that describes a log. The result has that `scenario`, and the candidates as `fits`.

    >>> queue = load(fit(frame["timestamp"], frame["took"]).scenario)

    Args:
        log: The arrival times, as a list, an array or a series. Or a data frame, a path, a pattern or a list of paths.
        service: With arrival times, the service time of each.
        **options: The command's options by name, such as `column`, `service_column`, `unit`, `timezone`, `from_`, `to`
            or `where={"queue": "sales"}`.

    The other arguments are those of `evaluate`.
    """
    sources, options = log_of(log, service, {**options, "seed": seed})
    tables = {source.name: source for source in sources if isinstance(source, Table)}
    names = [source.name if isinstance(source, Table) else source for source in sources]
    where = options.pop("where", {})
    if not isinstance(where, Mapping):
        raise InputError('where must be a dict of values by their column, such as {"queue": "sales"}')
    settings = [f"where={column}={scalar(value, ['where'])}" for column, value in where.items()]
    settings += [f"{name}={scalar(value, [name])}" for name, value in options.items()]
    work = partial(_core.fit, list(map(os.fsencode, names)), list(map(encoded, settings)), for_core(tables))
    inputs = [os.path.abspath(path) for name in names for path in (name, *glob.glob(name))]
    return _run(work, Choices(threads=threads, time_limit=time_limit, progress=progress), inputs)


def _seeded(seed: int | None) -> dict[str, Any]:
    return {} if seed is None else {"run.seed": seed}


def _members(group: Any) -> Iterable[Any]:
    return list(group) if is_series(group) else [group]


def _told_apart(scenarios: list[Scenario]) -> list[Scenario]:
    """The program names each by its name or its file. Those that share both are named by their changes."""
    if len({one._origin.name for one in scenarios}) == len(scenarios):
        return scenarios
    names = [one.to_dict().get("name") for one in scenarios]
    if all(names) and len(set(names)) == len(names):
        return scenarios
    names = [
        name if name and names.count(name) == 1 else one._label() for name, one in zip(names, scenarios, strict=True)
    ]
    if len(set(names)) < len(names):
        names = [f"{number}: {name}" for number, name in enumerate(names, 1)]
    return [one.set({"name": name}) for name, one in zip(names, scenarios, strict=True)]


def _axis(path: str, values: Any) -> str:
    if not is_series(values):
        return f"{path}={scalar(values, [path])}"
    texts = [scalar(value, [path]) for value in values]
    if not texts or any("," in text for text in texts):
        problem = "a value holds a comma, which an axis cannot; use compare" if texts else "there are no values to vary"
        raise InputError(f"{path}: {problem}", path=path)
    return f"{path}={','.join(texts)}"


def _study(
    study: Callable[[_core.Scenario, _core.Options], _core.Result],
    scenario: ScenarioLike,
    seed: int | None,
    choices: Choices,
) -> Result:
    loaded = load(scenario, _seeded(seed))
    return _run_on([loaded], partial(study, loaded._loaded.scenario), choices)


def _run_on(scenarios: list[Scenario], work: Callable[[_core.Options], _core.Result], choices: Choices) -> Result:
    with blamed_on(*(one._origin for one in scenarios)):
        return _run(work, choices, [path for one in scenarios for path in one._inputs()])


def _run(work: Callable[[_core.Options], _core.Result], choices: Choices, inputs: list[str]) -> Result:
    outcome = run_watched(work, choices)
    result = result_of(partial(live_outputs, outcome.value, choices, outcome.interrupt is not None), inputs)
    if outcome.interrupt is not None:
        raise Interrupted(result) from outcome.interrupt
    warn_of(outcome.value.warnings())
    return result
