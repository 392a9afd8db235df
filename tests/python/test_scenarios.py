"""Loading and changing a scenario, and where its errors point."""

import datetime
import decimal
import fractions
import math
from pathlib import Path

import numpy
import pandas
import pytest

import nstar

PLAIN = {"arrivals": {"rate": 1}, "service": {"mean": 0.5}}
TEXT = "arrivals: {rate: 1}\nservice: {mean: 0.5}\n"


def error_of(call, *arguments):
    with pytest.raises(nstar.InputError) as caught:
        call(*arguments)
    return caught.value


def test_a_path_a_text_and_a_dict_agree(tmp_path):
    path = tmp_path / "queue {1}: a.yaml"
    path.write_text(TEXT)
    for source in (path, str(path), TEXT, "{arrivals: {rate: 1}, service: {mean: 0.5}}"):
        assert nstar.load(source).to_dict() == nstar.load(PLAIN).to_dict()


@pytest.mark.parametrize("name", nstar.example())
def test_to_dict_loads_again(name):
    resolved = nstar.example(name).to_dict()
    assert nstar.load(resolved).to_dict() == resolved
    assert nstar.load(nstar.check(resolved).scenario).to_dict() == resolved


@pytest.mark.parametrize(
    "mean",
    [
        90,
        "1.5 min",
        numpy.int32(90),
        numpy.float32(90),
        numpy.array(90.0),
        decimal.Decimal(90),
        fractions.Fraction(180, 2),
        datetime.timedelta(minutes=1.5),
        numpy.timedelta64(90_000, "ms"),
        pandas.Timedelta("90s"),
    ],
    ids=repr,
)
def test_a_number_may_be_of_any_type(mean):
    loaded = nstar.load({"time_unit": "s", "arrivals": {"mean": 100}, "service": {"mean": mean}})
    assert loaded.to_dict()["service"]["mean"] == 90
    assert loaded.set({"service.mean": 1}).set({"service.mean": mean}).to_dict() == loaded.to_dict()


def test_a_timedelta_is_converted_to_the_scenarios_unit():
    service = {"mean": datetime.timedelta(seconds=90)}
    assert nstar.load({**PLAIN, "time_unit": "min", "service": service}).to_dict()["service"]["mean"] == 1.5
    assert "time_unit" in str(error_of(nstar.load, {**PLAIN, "service": service}))


def test_lists_may_be_arrays_and_infinity_is_unlimited():
    chain = {"type": "markov_renewal", "transitions": numpy.full((2, 2), 0.5), "gaps": ({"mean": 1}, {"mean": 2})}
    resolved = nstar.load({**PLAIN, "arrivals": chain, "servers": math.inf, "policy": None}).to_dict()
    assert resolved["arrivals"]["transitions"] == [[0.5, 0.5], [0.5, 0.5]]
    assert resolved["servers"] == "unlimited"


@pytest.mark.parametrize("name", ['a "b" \\ c: {d} # e', "null", "two\nlines", "naïve 📞", "a\x85b\u2028c", "<b>&amp;"])
def test_text_stays_text(name):
    assert nstar.load({**PLAIN, "name": name}).to_dict()["name"] == name
    assert list(nstar.load(PLAIN).set({"variants": {name: {"servers": 2}}}).to_dict()["variants"]) == [name]


def test_set_leaves_the_scenario_as_it_was(queue):
    before = queue.to_dict()
    assert queue.set({"policy.N": 9}).to_dict()["policy"]["N"] == 9
    assert queue.to_dict() == before


def test_each_set_starts_from_the_last(queue):
    assert nstar.check(queue.set({"arrivals.rate": 0.5}).set({"arrivals.rate": "+10%"})).load == pytest.approx(0.275)
    assert nstar.check(queue.set({"load": 0.8}).set({"servers": 2})).load == pytest.approx(0.4)
    assert nstar.check(queue.set({"load": 0.8}).set({"arrivals.rate": "+10%"})).load == pytest.approx(0.88)


def test_a_key_taken_out_of_a_manifest_stays_out():
    keda = nstar.example("keda-workers")
    without = keda.set({"policy.min_servers": None})
    assert without.to_dict() != keda.to_dict()
    assert without.set({"run.seed": 2}).to_dict()["policy"] == without.to_dict()["policy"]


def test_changes_may_complete_a_scenario():
    assert nstar.check(nstar.load({"arrivals": {"rate": 1}}, {"service.mean": 0.25})).load == 0.25


def test_a_text_is_relative_to_the_scenario_and_a_path_to_the_working_directory(tmp_path, monkeypatch):
    (tmp_path / "inner").mkdir()
    (tmp_path / "inner/queue.yaml").write_text(TEXT)
    (tmp_path / "inner/took.csv").write_text("took\n0.1\n0.3\n")
    (tmp_path / "took.csv").write_text("took\n0.6\n0.8\n")
    monkeypatch.chdir(tmp_path)
    queue = nstar.load("inner/queue.yaml")
    assert nstar.check(queue.set({"service": nstar.empirical("took.csv")})).load == pytest.approx(0.2)
    assert nstar.check(queue.set({"service": nstar.empirical(Path("took.csv"))})).load == pytest.approx(0.7)


def test_an_error_in_a_file_has_its_place(tmp_path):
    path = tmp_path / "bad.yaml"
    path.write_text(TEXT + "servers: -1\n")
    error = error_of(nstar.load, path)
    assert isinstance(error, ValueError)
    assert (error.file, error.line, error.column, error.path) == (str(path), 3, 10, "servers")
    assert str(error).startswith(f"{path}:3:10: ")


def test_an_error_in_a_dict_has_its_field():
    error = error_of(nstar.load, {**PLAIN, "policy": {"N": 2, "setpu": 1}})
    assert (error.file, error.line, error.column, error.path) == (None, None, None, "policy.setpu")
    assert str(error).startswith("policy.setpu: ")
    assert "setup" in str(error)


def test_an_error_of_a_study_has_its_field():
    error = error_of(nstar.evaluate, {**PLAIN, "arrivals": {"rate": 3}, "servers": 1})
    assert (error.path, error.line) == ("servers", None)
    assert "<dict>" not in str(error)


def test_what_no_solver_covers_is_an_error_of_its_own():
    with pytest.raises(nstar.NotSupported):
        nstar.evaluate(nstar.example("autoscaler"), method="exact")


def circular():
    scenario = {**PLAIN}
    scenario["policy"] = scenario
    return scenario


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("absent.yaml", "absent.yaml: cannot read"),
        ("-", "cannot read"),
        (5, "type int"),
        ({}, "arrivals"),
        (circular(), "contains itself"),
        ({**PLAIN, "servers": math.nan}, "^servers: the value is nan"),
        ({**PLAIN, "servers": True}, "^servers"),
        ({**PLAIN, "servers": object()}, "^servers: a value of type object"),
        ({**PLAIN, "servers": {4, 5}}, "^servers: a value of type set"),
        ({**PLAIN, "arrivals": [1, 2, 3]}, "^arrivals: say what.*nstar.trace"),
        ({**PLAIN, "service": numpy.ones(3)}, "^service: say what.*nstar.empirical"),
        ({**PLAIN, "servers": pandas.DataFrame({"agents": [1]})}, "^servers: a data frame goes where"),
    ],
)
def test_bad_input_is_refused(source, message):
    with pytest.raises(nstar.InputError, match=message):
        nstar.load(source)


def test_a_bad_change_is_refused(queue):
    error = error_of(queue.set, {"policy.N": 0})
    assert (error.path, error.file, error.line) == ("policy.N", None, None)
    assert str(error).startswith("set policy.N=0: ")
    assert "dict" in str(error_of(queue.set, ["policy.N=5"]))
