"""Each function gives what the program does."""

import inspect
import re

import numpy
import pytest

import nstar

ROUGH = {"run.precision": "10%", "run.tolerance": "5%"}
AS_OPTIONS = [f"--set={path}={value}" for path, value in ROUGH.items()]


def rough(name):
    return nstar.load(nstar.example_path(name), ROUGH)


def test_every_command_but_serve_is_a_function(program):
    commands = re.findall(r"^  (\w+) ", program("--help").split("Commands:")[1].split("Options:")[0], re.MULTILINE)
    assert len(commands) >= 9
    assert [name for name in commands if name != "serve" and not callable(getattr(nstar, name, None))] == []


@pytest.mark.parametrize(
    ("command", "example"),
    [
        ("optimize", "n-policy"),
        ("optimize", "bilevel-policy"),
        ("optimize", "keda-workers"),
        ("evaluate", "autoscaler"),
        ("evaluate", "markov-renewal"),
        ("evaluate", "priority-classes"),
        ("evaluate", "retrial"),
        ("compare", "what-if"),
        ("plan", "call-centre"),
        ("transient", "transient"),
        ("check", "call-centre-week"),
    ],
)
def test_to_dict_is_the_programs_json(program_json, command, example):
    expected = program_json(command, nstar.example_path(example), *AS_OPTIONS)
    assert getattr(nstar, command)(rough(example)).to_dict() == expected


def test_sweep_is_the_programs(program_json):
    vary = {"policy.N": range(1, 4), "arrivals.cv": numpy.array([0.5, 1.5]), "service.type": ["gamma", "weibull"]}
    axes = ["--vary=policy.N=1..3", "--vary=arrivals.cv=0.5,1.5", "--vary=service.type=gamma,weibull"]
    expected = program_json("sweep", nstar.example_path("n-policy"), *AS_OPTIONS, *axes, "--metrics=wait_p95")
    assert nstar.sweep(rough("n-policy"), vary, metrics="wait_p95").to_dict() == expected


def test_fit_is_the_programs(program_json):
    log = nstar.example_path("requests.csv")
    options = ["--service-column=gpu_seconds", "--where=model=small", "--from=2025-03-14", "--seed=2"]
    fitted = nstar.fit(log, service_column="gpu_seconds", where={"model": "small"}, from_="2025-03-14", seed=2)
    assert fitted.to_dict() == program_json("fit", log, *options)
    assert nstar.check(fitted.scenario).load == pytest.approx(fitted.load)


def test_options_are_the_programs(program_json):
    path = nstar.example_path("finite-buffer")
    assert nstar.evaluate(path, method="exact").to_dict() == program_json("evaluate", path, "--method=exact")
    result = nstar.evaluate(rough("finite-buffer"), seed=7, threads=3, metrics=["wait_p99.9"])
    assert result.run.seed == 7
    assert result.to_dict() == program_json("evaluate", path, *AS_OPTIONS, "--seed=7", "--metrics=wait_p99.9")


def test_comparing_files_and_tuning_first_are_the_programs(program_json):
    paths = [nstar.example_path(name) for name in ("n-policy", "bilevel-policy")]
    scenarios = [nstar.load(path, ROUGH) for path in paths]
    assert nstar.compare(*scenarios).to_dict() == program_json("compare", *paths, *AS_OPTIONS)
    assert nstar.compare(scenarios, optimize=True).to_dict() == program_json(
        "compare", *paths, *AS_OPTIONS, "--optimize"
    )


def test_optimize_finds_the_closed_form(queue):
    best = nstar.optimize(queue, method="exact").best
    assert best.settings["policy.N"] == 6
    assert best.metrics["cost_rate"].value == pytest.approx(1 + 5 / 2 + 36 / 12)


def test_no_answer_is_a_result(queue):
    result = nstar.optimize(queue.set({"constraints.mean_wait.max": 0.01}))
    assert (result.best, result.has_answer, result.closest.status) == (None, False, "infeasible")
    assert len(result.not_feasible()) == 1
    assert "no setting" in repr(result)


def test_variants_may_be_an_argument(queue):
    result = nstar.compare(queue, variants={"Always on": {"policy": None}, "Later": {"policy.N": 5}}, method="exact")
    differences = {one.name: one.difference.mean_in_system.value for one in result.variants[1:]}
    assert differences == pytest.approx({"Always on": -1, "Later": 1})


def test_changes_of_one_scenario_are_named_by_them(queue):
    result = nstar.compare(queue, queue.set({"policy.N": 5}), method="exact")
    assert [one.name for one in result.variants] == ["a dict", "a dict with policy.N=5"]
    assert len({one.name for one in nstar.compare(queue, queue, method="exact").variants}) == 2


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda queue: nstar.evaluate(queue, method="guess"), "method cannot be"),
        (lambda queue: nstar.evaluate(queue, threads=0), "^threads"),
        (lambda queue: nstar.evaluate(queue, time_limit=-1), "^time_limit"),
        (lambda queue: nstar.evaluate(queue, metrics="mean_wiat"), "^metrics.*mean_wait"),
        (lambda queue: nstar.evaluate(queue, progress="yes"), "progress must be"),
        (lambda queue: nstar.evaluate(queue, seed=-1), "seed"),
        (lambda queue: nstar.sweep(queue, {}), "something to vary"),
        (lambda queue: nstar.sweep(queue, {"policy.N": []}), "no values"),
        (lambda queue: nstar.sweep(queue, {"arrivals.file": ["a,b.csv"]}), "comma"),
        (lambda queue: nstar.sweep(queue, {"policy.M": [1]}), "^vary policy.M=1"),
        (lambda queue: nstar.compare(), "nothing to compare"),
        (lambda queue: nstar.compare(queue, queue, variants={}), "one scenario"),
        (lambda queue: nstar.fit([1, 2, 4], colum="time"), "no setting"),
        (lambda queue: nstar.example("n-polcy"), "did you mean 'n-policy'"),
        (lambda queue: nstar.example("requests.csv"), "example_path"),
    ],
)
def test_a_bad_argument_is_refused(queue, call, message):
    with pytest.raises(nstar.InputError, match=message):
        call(queue)


def test_the_examples_are_the_programs(program):
    listed = re.findall(r"^  ([\w-]+) ", program("example"), re.MULTILINE)
    assert nstar.example() == listed
    assert all(nstar.check(nstar.example(name)).command == "check" for name in listed)


def test_all_that_is_public_has_a_docstring():
    public = [getattr(nstar, name) for name in nstar.__all__]
    for kind in filter(inspect.isclass, list(public)):
        public += [member for name, member in vars(kind).items() if not name.startswith("_")]
    assert [one for one in public if not one.__doc__] == []


def test_the_version_is_the_programs(program):
    assert program("--version") == f"nstar {nstar.__version__}\n"
