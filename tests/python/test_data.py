"""Data from memory give what the same data give from a file, and what can be worked out by hand."""

import datetime
import zoneinfo

import numpy
import pandas
import pytest

import nstar

START = datetime.datetime(2025, 3, 3, 9)
OFFSETS = [0, 1.5, 2, 10.25]
TOOK = [3.0, 2.0, 0.5, 1.0]
# One server starts them at 0, 3, 5 and 10.25.
MEAN_WAIT = (0 + 1.5 + 3 + 0) / 4

DELTAS = [datetime.timedelta(seconds=offset) for offset in OFFSETS]
MOMENTS = [START + delta for delta in DELTAS]
PARIS = zoneinfo.ZoneInfo("Europe/Paris")


def replay(arrivals, service, **more):
    return nstar.evaluate({"time_unit": "s", "arrivals": arrivals, "service": service, **more})


def figures(result):
    return {key: part for key, part in result.to_dict().items() if key not in ("scenario", "data")}


@pytest.fixture(scope="module")
def requests():
    return pandas.read_csv(nstar.example_path("requests.csv"), parse_dates=["timestamp"])


@pytest.mark.parametrize(
    "times",
    [
        OFFSETS,
        tuple(OFFSETS),
        numpy.array(OFFSETS, dtype="float32"),
        numpy.array(OFFSETS, dtype=">f8"),
        numpy.repeat(OFFSETS, 2)[::2],
        pandas.Series(OFFSETS, dtype="Float64", name="id"),
        numpy.array(OFFSETS) + 1_741_000_000,
        (numpy.array(OFFSETS) * 1000).astype("uint64") + 1_741_000_000_000,
        DELTAS,
        pandas.to_timedelta(OFFSETS, unit="s"),
        numpy.array(DELTAS, dtype="timedelta64[ms]"),
        MOMENTS,
        [moment.replace(tzinfo=PARIS) for moment in MOMENTS],
        [moment.isoformat() for moment in MOMENTS],
        [moment.time() for moment in MOMENTS],
        numpy.array(MOMENTS, dtype="datetime64[ms]"),
        list(numpy.array(MOMENTS, dtype="datetime64[ns]")),
        numpy.array(MOMENTS, dtype="datetime64[us]") - numpy.timedelta64(60 * 365, "D"),
        pandas.Series(MOMENTS),
        pandas.Series(MOMENTS).astype("category"),
        pandas.Series(MOMENTS).array,
        pandas.DatetimeIndex(MOMENTS).tz_localize("America/St_Johns"),
    ],
)
def test_arrivals_of_any_type(times):
    assert replay(nstar.trace(times), nstar.trace(TOOK)).metrics.mean_wait.value == pytest.approx(MEAN_WAIT, rel=1e-12)


@pytest.mark.parametrize(
    "service",
    [
        nstar.trace(numpy.array(TOOK) / 60),
        nstar.trace([3000, 2000, 500, 1000], unit="ms"),
        nstar.trace(pandas.to_timedelta(TOOK, unit="s")),
        nstar.trace([datetime.timedelta(seconds=took) for took in TOOK]),
        nstar.trace(["3 s", "2 s", "500 ms", "0:00:01"]),
    ],
)
def test_service_of_any_type_in_minutes(service):
    result = replay(nstar.trace(MOMENTS), service, time_unit="min")
    assert result.metrics.mean_wait.value == pytest.approx(MEAN_WAIT / 60)


def test_rows_out_of_order_keep_their_service():
    result = replay(nstar.trace(MOMENTS[::-1]), nstar.trace(TOOK[::-1]))
    assert result.metrics.mean_wait.value == pytest.approx(MEAN_WAIT)


def test_a_log_gives_the_figures_of_its_file(requests):
    from_file = nstar.example("autoscaler")
    expected = nstar.evaluate(from_file)
    for changes in (
        {"arrivals": nstar.trace(requests["timestamp"], period="1 d"), "service": nstar.trace(requests["gpu_seconds"])},
        {"arrivals.file": requests},
        {"arrivals.file": requests.set_index("timestamp")},
        {"arrivals.file": [requests[:100], requests[100:]]},
        {"arrivals.file": {name: requests[name].to_numpy() for name in requests}},
    ):
        result = nstar.evaluate(from_file.set(changes))
        assert figures(result) == figures(expected)
        assert {**result.data.arrivals, "files": []} == {**expected.data.arrivals, "files": []}


@pytest.mark.parametrize("seed", range(8))
def test_random_columns_give_the_figures_of_their_csv(tmp_path, seed):
    random = numpy.random.default_rng(seed)
    seconds = random.exponential(10.0 ** random.integers(-3, 4), 300).cumsum()
    moments = pandas.Timestamp("2025-10-25 22:00", tz="UTC") + pandas.to_timedelta(seconds, unit="s")
    took = pandas.Series(random.exponential(seconds[-1] / 400, 300)).mask(random.random(300) < 0.1)
    for times in (seconds, seconds.round(3) + 1.7e9, moments.tz_convert(None), moments.tz_convert("Europe/Paris")):
        frame = pandas.DataFrame({"came": times, "took": took})
        frame.to_csv(tmp_path / "log.csv", index=False)
        zone = "Europe/Paris" if getattr(times, "tz", None) else None
        results = [
            replay(
                nstar.trace(source, column="came", timezone=zone),
                {"type": "trace", "columns": {"took": 1}, "missing": "skip"},
            )
            for source in (frame, tmp_path / "log.csv")
        ]
        assert figures(results[0]) == figures(results[1])


def test_a_frames_rows_are_chosen_as_a_files_are(requests):
    def chosen(source):
        keys = {"where": {"model": "small"}, "from_": datetime.date(2025, 3, 10)}
        service = nstar.empirical(source, column="gpu_seconds", **keys)
        return replay(nstar.trace(source, **keys), service, run={"precision": "20%"})

    assert figures(chosen(requests)) == figures(chosen(nstar.example_path("requests.csv")))


def test_a_frame_may_have_ends_and_timedeltas():
    took = pandas.to_timedelta(TOOK, unit="s")
    frame = pandas.DataFrame(
        {"came": MOMENTS, "took": took, "left": pandas.DatetimeIndex(MOMENTS) + took, "tags": [[]] * 4}
    )
    for service in ({"type": "trace", "end": "left"}, {"type": "trace", "columns": {"took": "1 h"}}):
        assert replay(nstar.trace(frame, column="came"), service).metrics.mean_wait.value == pytest.approx(MEAN_WAIT)


def test_days_are_on_the_series_own_clock_across_summer_time():
    hours = pandas.date_range("2025-10-25", "2025-10-27 23:00", freq="60min", tz="Europe/Paris")
    for times in (hours, list(hours.to_pydatetime()), pandas.DataFrame({"time": hours})):
        result = replay(nstar.trace(times, period="1 d"), {"type": "deterministic", "mean": 1})
        assert [period.arrivals for period in result.periods] == [24, 25, 24]


def test_a_zone_and_a_unit_belong_to_their_column():
    hours = pandas.date_range("2025-03-03", periods=48, freq="60min")
    frame = pandas.DataFrame({"came": hours, "spare": hours.tz_localize("Asia/Tokyo")})
    service = nstar.empirical(pandas.to_timedelta([6, 18], unit="min").rename("took_ms"))
    arrivals = nstar.trace(frame["spare"], period="1 d")
    queue = nstar.load({"time_unit": "min", "arrivals": arrivals, "service": service})
    assert nstar.check(queue).data.service.mean_seconds == pytest.approx(720)
    in_utc = {"spare": hours.tz_localize("UTC")}
    result = nstar.evaluate(queue.set({"arrivals.file": in_utc, "service.file": {"took": [3, 9]}}))
    assert (result.data.service.mean_seconds, [day.arrivals for day in result.periods]) == (360, [24, 24])


@pytest.mark.parametrize("last", [2, "2 min", datetime.timedelta(minutes=2)])
def test_timedeltas_are_cut_in_the_scenarios_unit(last):
    offsets = pandas.DataFrame({"since": pandas.to_timedelta(range(0, 600, 45), unit="s")})
    for arrivals in (nstar.trace(offsets["since"], to=last), nstar.trace(offsets, column="since", to=last)):
        assert replay(arrivals, {"mean": 1}, time_unit="min").data.arrivals.rows == 3


def test_data_may_go_into_variants_and_classes():
    frame = pandas.DataFrame({"came": MOMENTS, "took": TOOK})
    both = {"arrivals": nstar.trace(frame, column="came"), "service": nstar.trace(frame, column="took")}
    queue = nstar.load({"time_unit": "s", "classes": {"all": {"arrivals": {"mean": 9}, "service": {"mean": 1}}}})
    result = nstar.evaluate(queue.set({f"classes.all.{key}": section for key, section in both.items()}))
    assert result.metrics.mean_wait.value == pytest.approx(MEAN_WAIT)
    queue = nstar.load({"time_unit": "s", **both, "service": {"type": "trace", "columns": {"took": 1}}})
    result = nstar.compare(queue, variants={"Two": {"arrivals.file": frame[:2]}})
    assert [one.metrics.mean_wait.value for one in result.variants] == pytest.approx([MEAN_WAIT, 0.75])


@pytest.mark.parametrize("library", ["polars", "pyarrow"])
def test_arrow_columns_give_what_pandas_does(library):
    module = pytest.importorskip(library)
    hours = pandas.date_range("2025-10-25", periods=73, freq="60min", tz="Europe/Paris")
    took = pandas.to_timedelta([50, 80, None] * 24 + [1], unit="min")
    columns = {
        "came": list(hours.to_pydatetime()),
        "took": [None if one is pandas.NaT else one for one in took.to_pytimedelta()],
    }
    frames = [module.DataFrame(columns) if library == "polars" else module.table(columns)]
    if library == "pyarrow":
        frames.append(frames[0].to_pandas(types_mapper=pandas.ArrowDtype))
    expected = figures(replay(nstar.trace(hours, period="1 d"), nstar.trace(took, missing="skip")))
    for frame in frames:
        for came in (nstar.trace(frame["came"], period="1 d"), nstar.trace(frame, column="came", period="1 d")):
            assert figures(replay(came, nstar.trace(frame["took"], missing="skip"))) == expected


def test_a_trace_can_be_changed_and_loaded_again():
    queue = nstar.load({"time_unit": "s", "arrivals": nstar.trace(MOMENTS), "service": nstar.trace(TOOK)})
    faster = queue.set({"arrivals.rate": "+100%"})
    for scenario in (faster, faster.to_dict()):
        assert nstar.evaluate(scenario).metrics.mean_wait.value == pytest.approx((2.25 + 4 + 0.375) / 4)


def test_later_changes_to_an_array_change_no_scenario():
    times = numpy.array(OFFSETS)
    arrivals = nstar.trace(times)
    times *= 100
    assert replay(arrivals, nstar.trace(TOOK)).metrics.mean_wait.value == pytest.approx(MEAN_WAIT)


def test_each_class_may_have_its_own_trace():
    classes = {
        "first": {"arrivals": nstar.trace(MOMENTS[::2]), "service": nstar.trace(TOOK[::2])},
        "second": {"arrivals": nstar.trace(MOMENTS[1::2]), "service": nstar.trace(TOOK[1::2])},
    }
    result = nstar.evaluate({"time_unit": "s", "classes": classes, "discipline": "fifo"})
    assert result.metrics.mean_wait.value == pytest.approx(MEAN_WAIT)


def test_an_empirical_service_meets_pollaczek_khinchine():
    took = numpy.random.default_rng(1).gamma(2, 0.25, 5000)
    scenario = {
        "time_unit": "min",
        "arrivals": {"rate": 1},
        "service": nstar.empirical(pandas.to_timedelta(took, "min")),
    }
    wait = nstar.evaluate(scenario, method="exact").metrics.mean_wait.value
    assert wait == pytest.approx((took**2).mean() / (2 * (1 - took.mean())))


COUNTS = [30, 90, 60]
HALF_HOURS = pandas.date_range(START, periods=3, freq="30min")


@pytest.mark.parametrize(
    ("arrivals", "clock"),
    [
        (nstar.profile(COUNTS, "30 min"), None),
        (nstar.profile(numpy.array(COUNTS), datetime.timedelta(minutes=30)), None),
        (nstar.profile(pandas.Series(COUNTS), 30), None),
        (nstar.profile([1, 3, 2], times=list(HALF_HOURS.to_pydatetime()), kind="rate", per="1 min"), "09:00"),
        (nstar.profile(COUNTS, "30 min", times=[9, 9.5, 10], unit="h"), None),
        (nstar.profile(pandas.Series(COUNTS, HALF_HOURS)), "09:00"),
        (nstar.profile(pandas.Series(COUNTS, HALF_HOURS)[::-1]), "09:00"),
        (nstar.profile(pandas.Series(COUNTS, HALF_HOURS.tz_localize("Asia/Tokyo"))), "09:00"),
        (nstar.profile(pandas.Series(COUNTS, HALF_HOURS.to_period("30min"))), "09:00"),
        (nstar.profile(pandas.Series(COUNTS, HALF_HOURS.time), "30 min"), "09:00"),
        (nstar.profile(pandas.Series(COUNTS, ["09:00", "09:30", "10:00"]), "30 min"), "09:00"),
        (nstar.profile(pandas.Series(COUNTS, HALF_HOURS - START)), None),
        (nstar.profile(pandas.Series([60, 180, 120], HALF_HOURS, name="calls_per_hour")), "09:00"),
        (nstar.profile(COUNTS, times=HALF_HOURS.to_numpy()), "09:00"),
        (nstar.profile(pandas.DataFrame({"time": HALF_HOURS, "calls": COUNTS}), "30 min", column="calls"), "09:00"),
        (nstar.profile(HALF_HOURS.repeat(COUNTS) + pandas.to_timedelta([0.1, 29.9] * 90, "min"), "30 min"), "09:00"),
    ],
)
def test_counts_of_any_type(arrivals, clock):
    scenario = {
        "time_unit": "min",
        "arrivals": arrivals,
        "service": {"mean": 1},
        "constraints": {"mean_wait": {"max": 1}},
    }
    plan = nstar.plan(scenario, method="steady")
    assert [interval.arrivals for interval in plan.intervals] == pytest.approx(COUNTS)
    # By Erlang C, one server more than the load gives waits of 1/3, 0.51 and 4/9.
    assert [interval.servers for interval in plan.intervals] == [2, 4, 3]
    assert plan.intervals[0].get("clock") == clock


def intervals_of(arrivals):
    """The date, the clock and the arrivals of each that has any."""
    scenario = {"time_unit": "s", "arrivals": arrivals, "service": MEAN, "constraints": {"mean_wait": {"max": 1}}}
    intervals = nstar.plan(scenario, method="steady").intervals
    return [(one.date, one.clock[-5:], round(one.arrivals)) for one in intervals if one.arrivals]


ON_MARCH_3 = [("2025-03-03", "09:00", 30), ("2025-03-03", "09:30", 90), ("2025-03-03", "10:00", 60)]


@pytest.mark.parametrize("zone", ["Europe/Paris", "America/New_York", "Asia/Kathmandu"])
@pytest.mark.parametrize("library", ["pandas", "polars", "pyarrow"])
def test_a_midnight_in_a_zone_is_that_zones_date(zone, library):
    midnights = [datetime.datetime(2025, 3, 3, tzinfo=zoneinfo.ZoneInfo(zone))] * 3
    module = pytest.importorskip(library)
    make = module.table if library == "pyarrow" else module.DataFrame
    frame = make({"date": midnights, "time": list(HALF_HOURS.time), "n": COUNTS})
    for keys in ({}, {"time_column": "time", "date_column": "date"}):
        assert intervals_of(nstar.profile(frame, "30 min", column="n", **keys)) == ON_MARCH_3


@pytest.mark.parametrize("names", [["ts", "ts"], [None, None]])
def test_every_level_of_an_index_is_a_column(names):
    days = [datetime.date(2025, 3, 3), datetime.date(2025, 3, 4)]
    frame = pandas.DataFrame({"n": COUNTS * 2}, pandas.MultiIndex.from_product([days, HALF_HOURS.time], names=names))
    next_day = [("2025-03-04", clock, count) for _, clock, count in ON_MARCH_3]
    assert intervals_of(nstar.profile(frame, "30 min", column="n")) == ON_MARCH_3 + next_day


def test_a_frames_own_dates_name_its_columns():
    wide = pandas.DataFrame({pandas.Timestamp("2025-03-03"): COUNTS}, HALF_HOURS.time)
    assert intervals_of(nstar.profile(wide, "30 min", columns=list(wide.columns))) == ON_MARCH_3


def test_daily_counts_stay_whole_across_summer_time():
    days = pandas.date_range("2025-03-29", periods=3, freq="D", tz="Europe/Paris")
    found = intervals_of(nstar.profile(pandas.Series(COUNTS, days), timezone=days.tz))
    assert [(date, count) for date, _, count in found] == list(zip(days.strftime("%Y-%m-%d"), COUNTS, strict=True))


def test_a_service_trace_keeps_the_keys_of_its_section():
    left = pandas.DatetimeIndex(MOMENTS) + pandas.to_timedelta(TOOK, unit="s")
    frame = pandas.DataFrame({"came": MOMENTS, "tokens": numpy.array(TOOK) * 40, "left": left})
    for arrivals in (nstar.trace(frame["came"]), nstar.trace(frame, column="came")):
        for service in (
            nstar.trace(frame["tokens"], columns={"tokens": "25 ms"}),
            nstar.trace(frame, columns={"tokens": "25 ms"}),
            nstar.trace(frame, end="left"),
        ):
            assert replay(arrivals, service).metrics.mean_wait.value == pytest.approx(MEAN_WAIT)


def test_another_frame_may_take_the_place_of_one_that_gave_both_traces():
    frame = pandas.DataFrame({"came": MOMENTS, "took": TOOK})
    both = {"arrivals": nstar.trace(frame, column="came"), "service": nstar.trace(frame, column="took")}
    quicker = nstar.load({"time_unit": "s", **both}).set({"arrivals.file": frame.assign(took=1.0)})
    assert nstar.evaluate(quicker).metrics.mean_wait.value == pytest.approx(0.5 / 4)


def test_fit_takes_series_as_it_takes_their_file(requests):
    last_days = requests[requests["timestamp"] >= "2025-03-15"]
    expected = nstar.fit(nstar.example_path("requests.csv"), service_column="gpu_seconds", from_="2025-03-15")
    for fitted in (
        nstar.fit(last_days["timestamp"], last_days["gpu_seconds"]),
        nstar.fit(last_days, service_column="gpu_seconds"),
    ):
        assert [(one.type, one.bic) for one in fitted.fits] == [(one.type, one.bic) for one in expected.fits]
        assert nstar.check(fitted.scenario).load == pytest.approx(expected.load)


@pytest.mark.parametrize(
    "took",
    [
        [3.0, None, 0.5, 1.0],
        numpy.array([3.0, numpy.nan, 0.5, 1.0]),
        numpy.ma.array(TOOK, mask=[0, 1, 0, 0]),
        pandas.Series([3.0, None, 0.5, 1.0], dtype="Float64"),
        pandas.to_timedelta([3.0, None, 0.5, 1.0], unit="s"),
    ],
)
def test_a_missing_value_is_refused_or_skipped(took):
    with pytest.raises(nstar.InputError, match="position 1: .*missing to skip") as caught:
        replay(nstar.trace(MOMENTS), nstar.trace(took))
    assert caught.value.line == 2
    result = replay(nstar.trace(MOMENTS), nstar.trace(took, missing="skip"))
    assert (result.data.arrivals.skipped, result.metrics.mean_wait.value) == (1, pytest.approx(1 / 3))


GAPS = numpy.random.default_rng(1).exponential(size=100)
MEAN = {"mean": 1}
IN_MS = pandas.Series(TOOK, name="duration_ms")
BY_TIME = pandas.Series(TOOK, MOMENTS)
LATEST_FIRST = pandas.DataFrame({"n": COUNTS}, HALF_HOURS)[::-1]
SHORT_EPOCHS = numpy.array([1.7e9, 1.8e9], dtype="float32")
SHORT_WITH_GAP = pandas.Series([None, *SHORT_EPOCHS], dtype="Float32")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: nstar.trace([]), "no rows"),
        (lambda: nstar.trace(5), "type int"),
        (lambda: nstar.trace(numpy.ones((3, 2))), r"shape \(3, 2\)"),
        (lambda: nstar.trace(numpy.array(["2025", "9999"], dtype="datetime64[s]")), "outside the years"),
        (lambda: nstar.trace(numpy.array([1, 2], dtype="timedelta64[M]")), "no fixed length"),
        (lambda: nstar.trace([DELTAS[1], 2]), "some are bare numbers"),
        (lambda: replay(nstar.trace(SHORT_EPOCHS), MEAN), "lost the last digits"),
        (lambda: replay(nstar.trace(pandas.DataFrame({"ts": SHORT_EPOCHS}), column="ts"), MEAN), "lost the last"),
        (lambda: replay(nstar.trace(SHORT_WITH_GAP, missing="skip"), MEAN), "lost the last digits"),
        (lambda: replay(nstar.profile([1, 2], 60, times=SHORT_EPOCHS), MEAN), "lost the last digits"),
        (lambda: replay(nstar.trace(MOMENTS), nstar.trace(IN_MS, columns={"tokens": 1})), "'tokens'.*'duration_ms'"),
        (lambda: replay(nstar.trace(pandas.to_timedelta(GAPS, unit="s").rename("timestamp")), MEAN), "durations"),
        (lambda: replay(nstar.trace(pandas.Series(GAPS, name="arrival_time")), MEAN), "may be durations"),
        (lambda: replay(nstar.trace(MOMENTS), nstar.trace(IN_MS)), "by its name"),
        (lambda: replay(nstar.trace(MOMENTS), nstar.empirical(IN_MS)), "by its name"),
        (lambda: nstar.fit(MOMENTS, IN_MS), "by its name.*service_unit"),
        (lambda: nstar.fit(MOMENTS, "took"), "service_column"),
        (lambda: replay(nstar.trace(BY_TIME.index), nstar.trace(BY_TIME.sort_values())), "indexes"),
        (lambda: nstar.trace({"came": pandas.Series(MOMENTS), "took": IN_MS[::-1]}), "indexes"),
        (lambda: nstar.profile(IN_MS, times=pandas.Series(MOMENTS)[::-1]), "indexes"),
        (lambda: replay(nstar.profile(LATEST_FIRST["n"]), {"mean": [1, 2, 3]}), "^service.mean .*not in order"),
        (lambda: replay(nstar.profile(LATEST_FIRST, "30 min", column="n"), {"mean": [1, 2, 3]}), "not in order"),
        (lambda: replay(nstar.profile(COUNTS, 60, times=[120, 60, 0]), MEAN, servers=[1, 2, 3]), "not in order"),
        (lambda: replay(nstar.profile(LATEST_FIRST["n"]), MEAN, servers={"interval": 1800, "counts": [1]}), "in order"),
        (lambda: nstar.profile(pandas.Series(COUNTS, name="cumulative_calls"), "30 min"), "running total"),
        (lambda: nstar.profile(pandas.Series(COUNTS, name="rate"), "30 min"), "is a rate"),
        (lambda: nstar.profile(COUNTS, "1 h", kind="rate"), "give times"),
        (lambda: nstar.profile(pandas.Series(COUNTS, name="calls_per_hour"), "30 min"), "is a rate"),
        (lambda: replay(nstar.profile(TOOK, 60), {"mean": BY_TIME}), "^service.mean: .*index would be ignored"),
        (lambda: nstar.load(replay(nstar.trace(MOMENTS), MEAN).scenario), "were in memory"),
        (lambda: replay(nstar.trace([DELTAS[0], DELTAS[1], None]), MEAN), "position 2: .*missing to skip"),
        (lambda: replay(nstar.trace(GAPS), MEAN), "may be durations"),
        (lambda: replay(nstar.trace(GAPS), nstar.trace(GAPS)), "may be durations"),
        (lambda: replay(nstar.trace([0, numpy.inf]), MEAN), "position 1: .*not a number"),
        (lambda: replay(nstar.trace([0, 1]), nstar.trace([1, numpy.inf])), "position 1: .*too large"),
        (lambda: replay(nstar.trace(numpy.array(["2025", "2200"], dtype="datetime64[s]")), MEAN), "position 1: .*2189"),
        (lambda: replay(nstar.trace(pandas.Series([*MOMENTS, pandas.NaT])), MEAN), "position 4"),
        (lambda: replay(nstar.trace([START, START.replace(tzinfo=PARIS)]), MEAN), "time zone"),
        (lambda: replay(nstar.trace(MOMENTS, perod="1 d"), MEAN), "^arrivals.perod: .*period"),
        (lambda: replay(nstar.trace(MOMENTS), nstar.trace(TOOK[:3])), "has 4 values.*has 3"),
        (lambda: replay(nstar.trace(MOMENTS), nstar.trace([1, -2, 1, 1])), "position 1: .*negative"),
        (lambda: replay(nstar.trace(MOMENTS), nstar.trace(MOMENTS)), "not durations"),
        (lambda: replay(nstar.trace(pandas.Series(MOMENTS)), nstar.trace(pandas.Series(TOOK)[::-1])), "indexes"),
        (lambda: replay(MEAN, nstar.trace(TOOK)), "row by row"),
        (lambda: nstar.load({"arrivals": nstar.trace(MOMENTS), "service": MEAN}), "time_unit"),
        (lambda: nstar.load({"arrivals": nstar.trace(DELTAS), "service": MEAN}), "time_unit"),
        (lambda: nstar.load({"arrivals": nstar.trace(OFFSETS), "service": nstar.trace(DELTAS)}), "time_unit"),
        (lambda: nstar.profile(pandas.Series(COUNTS, [8, 9, 10]), "1 h"), "neither holds times"),
        (lambda: replay(nstar.profile(COUNTS), MEAN), "interval"),
        (lambda: replay(nstar.profile([1, None], 1), MEAN), "^arrivals.counts.1"),
    ],
)
def test_doubtful_data_are_refused(call, message):
    with pytest.raises(nstar.InputError, match=message):
        call()
