"""A pickle is whole: it needs no file, and opens in another process or a later release."""

import multiprocessing
import pickle
import pickletools
from pathlib import Path

import joblib
import pandas
import pytest

import nstar

RELEASED = Path(__file__).parents[1] / "compatibility" / "pickles"


def copied(thing):
    return pickle.loads(pickle.dumps(thing))


def test_a_scenario_takes_its_files_along(tmp_path):
    for name in ("keda-workers.yaml", "scaledobject.yml", "jobs.csv"):
        (tmp_path / name).write_bytes(nstar.example_path(name).read_bytes())
    queue = nstar.load(tmp_path / "keda-workers.yaml", {"arrivals.file": "job*.csv", "run.precision": "10%"})
    queue = queue.set({"arrivals.rate": "+10%"}).set({"arrivals.rate": "+10%"})
    expected = nstar.evaluate(queue)
    for path in tmp_path.iterdir():
        path.unlink()
    (tmp_path / "jobs-later.csv").write_text("spoilt")
    result = nstar.evaluate(copied(copied(queue)))
    assert (result.to_dict(), result.to_manifest()) == (expected.to_dict(), expected.to_manifest())


def test_a_scenario_takes_its_data_along():
    times = pandas.Series(pandas.date_range("2025-03-03", periods=50, freq="7s", tz="Europe/Paris"))
    source = {"time_unit": "s", "arrivals": nstar.trace(times), "service": {"mean": 1}}
    queue = nstar.load(copied(source)).set({"service": nstar.empirical([1.5, 9.5]), "run.precision": "10%"})
    assert nstar.evaluate(copied(queue)).to_dict() == nstar.evaluate(queue).to_dict()


def test_a_file_that_is_named_anew_is_read_anew(queue, tmp_path):
    for took in (0.2, 0.4):
        (tmp_path / "took.csv").write_text(f"took\n{took}\n")
        assert nstar.check(queue.set({"service": nstar.empirical(tmp_path / "took.csv")})).load == took


@pytest.mark.parametrize("name", ["took.csv", "too*.csv"])
def test_a_file_that_the_scenario_holds_is_not_named_again_once_it_has_changed(queue, tmp_path, name):
    (tmp_path / "took.csv").write_text("took\n0.2\n")
    changes = {"service": nstar.empirical(tmp_path / name)}
    holding = queue.set(changes).set(changes)
    (tmp_path / "took.csv").write_text("took\n0.4\n")
    assert nstar.check(holding.set({"run.seed": 2})).load == 0.2
    with pytest.raises(nstar.InputError, match="has changed"):
        holding.set(changes)


def test_a_result_keeps_all_its_outputs(queue):
    result = nstar.optimize(queue)
    copy = copied(copied(result))
    assert (copy.to_dict(), str(copy), repr(copy)) == (result.to_dict(), str(result), repr(result))
    assert (copy.to_html(), copy.tables, copy.has_answer) == (result.to_html(), result.tables, True)
    assert all(copy.to_frame(table).equals(result.to_frame(table)) for table in (None, *result.tables))
    with pytest.raises(nstar.InputError, match="no constraint"):
        copy.not_feasible()
    assert copied(result.best).metrics.cost_rate.high == result.best.metrics.cost_rate.high


def test_an_error_keeps_its_place():
    with pytest.raises(nstar.InputError) as caught:
        nstar.load("arrivals: {rate: 1}\nservice: {mean: -1}\n")
    error = copied(caught.value)
    assert (str(error), error.path, error.line) == (str(caught.value), "service.mean", 2)


def test_a_pickle_names_only_public_classes():
    queue = nstar.load({"arrivals": nstar.trace(pandas.Series([0, 1.5, 2])), "service": {"mean": 1}})
    result = nstar.check(queue)
    stored = pickle.dumps([queue, result, result.run], protocol=3)
    names = {name for code, name, _ in pickletools.genops(stored) if code.name == "GLOBAL"}
    assert names == {"nstar Scenario", "nstar Result", "nstar Record"}


def test_a_later_format_is_refused(queue):
    with pytest.raises(pickle.UnpicklingError, match="later release"):
        nstar.Scenario.__new__(nstar.Scenario).__setstate__({**queue.__getstate__(), "format": 99})


def test_released_pickles_open():
    scenario, result = pickle.loads((RELEASED / "1.pickle").read_bytes())
    # One server, arrivals at 0, 1.5 and 2 s, and services of 3, 2 and 0.5 s.
    assert nstar.evaluate(scenario).metrics.mean_wait.value == pytest.approx(1.5)
    assert nstar.check(scenario).data.patience.rows == 2
    assert result.metrics.mean_wait.value == result.to_frame()["mean_wait"][0] == pytest.approx(1.5)
    assert "<svg" in result.to_html()


def test_joblib_spreads_a_study(queue):
    scenarios = [queue.set({"policy.N": threshold}) for threshold in (2, 4, 6)]
    results = joblib.Parallel(n_jobs=2)(joblib.delayed(nstar.evaluate)(one, threads=1) for one in scenarios)
    assert [one.to_dict() for one in results] == [nstar.evaluate(one).to_dict() for one in scenarios]


@pytest.mark.filterwarnings("ignore:.*use of fork")
def test_a_forked_process_can_run_a_study(queue):
    expected = nstar.optimize(queue, threads=2).to_dict()
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert [one.to_dict() for one in pool.map(nstar.optimize, [queue] * 2)] == [expected] * 2
