"""Reading, showing and saving a result."""

import html
import io
import re
import subprocess
import sys
import warnings
import zipfile

import pandas
import pytest

import nstar

ROUGH = {"run.precision": "10%", "run.tolerance": "5%"}
AS_OPTIONS = [f"--set={path}={value}" for path, value in ROUGH.items()]


def test_every_key_is_an_attribute(queue):
    result = nstar.optimize(queue)
    parts = result.to_dict()
    assert set(parts) <= set(dir(result))
    assert result.best.to_dict() == parts["best"]
    assert result.best == parts["best"]
    assert result.best.metrics.cost_rate.high == result.best["metrics"]["cost_rate"].high
    assert [row.status for row in result.candidates] == [row["status"] for row in parts["candidates"]]
    with pytest.raises(AttributeError, match="did you mean 'settings'"):
        _ = result.best.setings
    with pytest.raises(AttributeError, match="result of optimize has no 'rows'"):
        _ = result.rows


def test_changing_a_part_changes_no_result(queue):
    result = nstar.optimize(queue)
    result.to_dict()["best"]["status"] = "spoilt"
    result.best.to_dict()["status"] = "spoilt"
    assert result.best.status == result.to_dict()["best"]["status"] == "feasible"


def test_an_estimate_is_a_number_with_its_interval(queue):
    cost = nstar.evaluate(queue).metrics["cost_rate"]
    assert isinstance(cost, nstar.Estimate)
    assert cost.low < float(cost) < cost.high
    assert abs(cost.value - 8) < 2 * (cost.high - cost.value)
    assert re.fullmatch(r"[78]\.\d+ ± 0\.\d+", f"{cost}")
    assert f"{cost:.0f}" == "8"
    assert pandas.Series({"cost": cost}).astype(float)["cost"] == cost.value


def test_a_repr_is_the_answer_in_a_line(queue):
    limited = queue.set({"constraints.mean_wait.max": 2})
    shown = [
        repr(nstar.optimize(queue, method="exact")),
        repr(nstar.evaluate(queue, method="exact")),
        repr(nstar.sweep(limited, {"policy.N": [1, 2, 9]}, method="exact")),
        repr(nstar.plan(limited.set({"policy": None}), method="exact")),
        repr(nstar.check(queue)),
        repr(limited),
    ]
    assert shown == [
        "<nstar.Result of optimize: policy.N = 6, feasible, cost_rate 6.5, mean_wait 3>",
        "<nstar.Result of evaluate: feasible, cost_rate 8, mean_wait 1.5>",
        "<nstar.Result of sweep: 3 rows (2 feasible, 1 infeasible)>",
        "<nstar.Result of plan: feasible, 1 server>",
        "<nstar.Result of check: load 0.5>",
        "<nstar.Scenario from a dict with constraints.mean_wait.max=2>",
    ]


@pytest.mark.parametrize(
    ("command", "example"),
    [("optimize", "keda-workers"), ("evaluate", "retrial"), ("compare", "what-if"), ("plan", "call-centre-week")],
)
def test_each_frame_is_its_csv(tmp_path, command, example):
    options = {"method": "steady"} if command == "plan" else {}
    result = getattr(nstar, command)(nstar.example(example).set(ROUGH), **options)
    assert len(result.tables) >= 2
    for table in (None, *result.tables):
        result.save(tmp_path / "table.csv", table)
        text = (tmp_path / "table.csv").read_text().replace("unlimited", "inf")
        expected = pandas.read_csv(io.StringIO(text), float_precision="round_trip")
        frame = result.to_frame(table)
        if "date" in expected:
            frame["date"] = frame["date"].dt.strftime("%Y-%m-%d")
        pandas.testing.assert_frame_equal(frame.fillna(0), expected.fillna(0), check_dtype=False, check_exact=True)


def test_a_frame_has_numbers_flags_and_text_as_such(queue):
    frame = nstar.sweep(queue, {"policy.N": [2, 4], "load": [0.5, 2]}, method="exact").to_frame()
    assert [frame[name].dtype.kind for name in ("policy.N", "cost_loss", "cheapest")] == ["i", "f", "b"]
    assert nstar.evaluate(queue, method="exact").to_frame()["cost_rate"].dtype.kind == "f"
    assert list(frame["status"]) == ["feasible", "unstable"] * 2
    assert frame["mean_in_system"].dropna().tolist() == pytest.approx([1.5, 2.5])
    names = ["=1+1", "true", "007"]
    assert list(nstar.compare(queue, variants={name: {"servers": 2} for name in names}).to_frame()["name"])[1:] == names


def test_a_frame_has_rows_of_one_kind():
    day = nstar.load(
        {"arrivals": nstar.profile([10, 20, 10], 10), "service": {"mean": 0.2}, "run": {"precision": "10%"}}
    )
    result = nstar.evaluate(day)
    assert (len(result.to_frame()), len(result.to_frame("intervals"))) == (1, 3)
    assert "start" not in result.to_frame()
    frame = nstar.compare(day, variants={"Two": {"servers": 2}}).to_frame()
    assert len(frame) == 2
    assert frame["relative_difference_cost_rate"].isna().all()  # there are no prices, but the column stays


def test_a_table_that_is_not_there_is_refused(queue):
    with pytest.raises(nstar.InputError, match='its tables are rows, metrics.*metrics="distributions"'):
        nstar.sweep(queue, {"policy.N": [1]}).to_frame("wait")


def test_files_are_the_programs(program, tmp_path):
    path = nstar.example_path("n-policy")
    result = nstar.optimize(nstar.load(path, ROUGH))
    for ending in ("txt", "json", "csv"):
        result.save(tmp_path / f"ours.{ending}")
        program("optimize", path, *AS_OPTIONS, "--output", tmp_path / f"theirs.{ending}")
        assert (tmp_path / f"ours.{ending}").read_bytes() == (tmp_path / f"theirs.{ending}").read_bytes()
    assert f"{result}\n" == (tmp_path / "theirs.txt").read_text()
    result.save(str(tmp_path / "ours.HTML"))
    program("optimize", path, *AS_OPTIONS, "--report", tmp_path / "theirs.html")
    ours, theirs = (
        re.findall("<svg.*?</svg>", (tmp_path / name).read_text(), re.S) for name in ("ours.HTML", "theirs.html")
    )
    assert ours
    assert ours == theirs


def test_a_workbook_is_written_where_the_program_writes_one(program, queue, tmp_path):
    program("check", nstar.example_path("n-policy"), "--output", tmp_path / "theirs.xlsx", statuses=(0, 2))
    if (tmp_path / "theirs.xlsx").exists():
        nstar.evaluate(queue).save(tmp_path / "ours.xlsx")
        assert b'name="Summary"' in zipfile.ZipFile(tmp_path / "ours.xlsx").read("xl/workbook.xml")
    else:
        with pytest.raises(nstar.NotSupported):
            nstar.evaluate(queue).save(tmp_path / "ours.xlsx")


def test_a_manifest_is_the_programs(program):
    path = nstar.example_path("keda-workers")
    assert nstar.optimize(nstar.load(path, ROUGH)).to_manifest() == program(
        "optimize", path, *AS_OPTIONS, "--format=manifest"
    )


def test_saving_loses_nothing(tmp_path):
    log = tmp_path / "took.csv"
    log.write_text("took\n0.1\n0.3\n")
    result = nstar.check({"arrivals": {"rate": 1}, "service": nstar.empirical(log)})
    (tmp_path / "link.csv").symlink_to(log)
    (tmp_path / "old.html").write_text("old")
    (tmp_path / "folder.json").mkdir()
    for name, error in [
        ("took.csv", "which the study read"),
        ("link.csv", "which the study read"),
        ("result.yaml", "extension"),
        ("old.html", "no report"),
        ("folder.json", "directory"),
        ("absent/result.json", "absent/result.json"),
    ]:
        with pytest.raises((nstar.InputError, OSError), match=error):
            result.save(tmp_path / name)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["folder.json", "link.csv", "old.html", "took.csv"]
    assert (log.read_text(), (tmp_path / "old.html").read_text()) == ("took\n0.1\n0.3\n", "old")


def test_a_notebook_shows_the_report_and_names_stay_text(queue):
    name = '"><script>alert(1)</script>'
    result = nstar.evaluate(queue.set({"name": name}))
    frame = re.fullmatch(r'<iframe [^<>]*sandbox="([^"]*)"[^<>]* srcdoc="([^"<>]*)"></iframe>', result._repr_html_())
    assert "scripts" not in frame[1]
    assert html.unescape(frame[2]) == result.to_html()
    assert "<svg" in result.to_html()
    assert "<script" not in result.to_html() + nstar.check(queue.set({"name": name}))._repr_html_()


def test_warnings_are_pythons_and_point_at_the_caller(queue):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = nstar.sweep(queue, {"load": [0.5, 2]})
    assert result.warnings
    assert [(str(one.message), one.category, one.filename) for one in caught] == [
        (warning, nstar.StudyWarning, __file__) for warning in result.warnings
    ]


def test_numpy_and_pandas_are_optional():
    script = """
import sys
sys.modules.update(numpy=None, pandas=None)
import nstar
result = nstar.evaluate({"arrivals": nstar.trace([0, 1.5, 2]), "service": nstar.trace([3, 2, None], missing="skip")})
print(result.metrics.mean_wait.value)
result.to_frame()
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=False)
    assert done.stdout == "0.75\n"
    assert "ImportError: to_frame needs pandas" in done.stderr
