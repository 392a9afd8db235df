"""Arrivals, service times and counts from memory, as sections of a scenario."""

import datetime
import itertools
import os
import statistics
from array import array
from collections.abc import Iterator, Mapping
from typing import Any

from ._columns import Column, column_of, name_of
from ._errors import InputError
from ._tables import Table, is_frame, table_of_frame
from ._values import is_a, is_missing


def trace(values: Any, **keys: Any) -> dict[str, Any]:
    """Values that are replayed in their order: as `arrivals`, the time of each; as `service`, how long each takes.

    >>> queue = load({"time_unit": "s", "arrivals": trace(frame["timestamp"]), "service": trace(frame["took"])})

    Args:
        values: A list, an array or a series. Arrivals are datetimes, or the time since any start as timedeltas or
            numbers: not the gaps between them. Service times are timedeltas or numbers, one for each arrival.
            A data frame or a path will do too, with `column`.
        **keys: Other keys of a trace, such as `period="1 d"` or `missing="skip"`. Write `from_` for `from`.
    """
    return _section("trace", values, keys)


def empirical(values: Any, **keys: Any) -> dict[str, Any]:
    """A distribution that draws from these values at random: for `service`, `patience`, or the gaps of `arrivals`.

    Args:
        values: A list, an array or a series of timedeltas or numbers. A data frame or a path will do too, with
            `column`.
        **keys: Other keys, such as `unit="ms"` or `missing="skip"`.
    """
    section = _section("empirical", values, keys)
    if isinstance(table := section["file"], Table) and table.time_column:
        section["file"] = Table(table.columns)
    return section


def profile(values: Any, interval: Any = None, *, times: Any = None, **keys: Any) -> dict[str, Any]:
    """Random arrivals whose rate changes from one interval to the next, such as a forecast of calls.

    Args:
        values: How many arrive in each interval: a list, an array or a series. A series' index gives their times,
            unless it only numbers them. Datetimes are single arrivals, which are counted. A data frame or a path will
            do too, with `column` and `time_column`.
        interval: A timedelta, a text such as "30 min", or a number in the scenario's time_unit. For counts at
            datetimes or timedeltas, the default is their spacing.
        times: When each count's interval starts, in place of an index.
        **keys: Other keys of a profile, such as `fold="week"` or `kind="rate"`.
    """
    keys = {"interval": interval, **keys}
    if is_frame(values) or _is_path(values):
        if times is not None:
            raise InputError("times goes with a series; name the column of a table's times with time_column")
        return _section("profile", values, keys)
    values = list(values) if isinstance(values, Iterator) else values
    times = list(times) if isinstance(times, Iterator) else times
    counts = column_of(values, name_of(values, "count"))
    if times is None and (counts.kind in ("moments", "seconds") or _holds_datetimes(values)):
        return _section("profile", values, keys)
    if times is None:
        times = _times_in_index(values)
    if times is None:
        name = "rates" if keys.get("kind") == "rate" else "counts"
        if keys.get("kind") in ("count", "rate"):
            del keys["kind"]
        return {"type": "profile", name: _numbers(counts), **_given(keys)}
    starts = column_of(times, name_of(times, "time"))
    if starts.name == counts.name:
        starts = starts._replace(name=f"{starts.name} start")
    if interval is None:
        keys["interval"] = _spacing(times)
    table = Table([_as_numbers(starts), counts], starts.name)
    return {"type": "profile", "file": table, "column": counts.name, **_keys_for(starts, keys)}


def with_service_in_rows(section: Mapping[Any, Any]) -> Mapping[Any, Any]:
    """Where `service` is a trace of its own, joins it to that of `arrivals`: a replay reads both from one table."""
    arrivals, service = section.get("arrivals"), section.get("service")
    if not (_is_trace_in_memory(service) and isinstance(service, Mapping)):
        return section
    if not (_is_trace_in_memory(arrivals) and isinstance(arrivals, Mapping)):
        raise InputError(
            "service: a trace of service times goes row by row with one of arrivals; give both together, each from "
            "memory, or draw service times at random with nstar.empirical",
            path="service",
        )
    table = _joined(arrivals["file"], service["file"])
    keys = {key: value for key, value in service.items() if key not in ("file", "unit")}
    return {
        **section,
        "arrivals": {**arrivals, "file": table},
        "service": {**keys, "columns": {table.columns[-1].name: f"1 {service['unit']}" if "unit" in service else 1}},
    }


def log_of(log: Any, service: Any, options: Mapping[str, Any]) -> tuple[list[Table | str], dict[str, Any]]:
    """The files or the table that `fit` is to read, and its options with those that the data imply."""
    paths = [log] if _is_path(log) else log
    if _is_path(log) or (isinstance(log, list | tuple) and log and _could_be_file(log[0])):
        if service is not None:
            raise InputError("service goes with arrival times in memory; name a file's column with service_column")
        return list(map(os.fsdecode, paths)), _given(options)
    keys = _section("trace", log, options)
    del keys["type"]
    table = keys.pop("file")
    if service is None:
        return [table], keys
    if "service_column" in keys:
        raise InputError("service and service_column both give the service times; keep one")
    durations = _section("trace", service, {"unit": keys.pop("service_unit", None)})
    table = _joined(table, durations["file"])
    return [table], keys | _given({"service_column": table.columns[-1].name, "service_unit": durations.get("unit")})


def _joined(arrivals: Table, service: Table | str) -> Table:
    """With the service times as the last column."""
    if not isinstance(service, Table) or not service.time_column:
        raise InputError("service: give the one column that holds the service times", path="service")
    if arrivals.index is not None and service.index is not None and not arrivals.index.equals(service.index):
        raise InputError(
            "service: the arrivals and the service times have different indexes, so their rows may not match; take "
            "both from one data frame, after any sorting or filtering",
            path="service",
        )
    times = service.columns[0]
    while any(column.name == times.name for column in arrivals.columns):
        times = times._replace(name=f"{times.name} of service")
    return Table([*arrivals.columns, times], arrivals.time_column)


def _could_be_file(name: object) -> bool:
    """A text in a list may also be a time."""
    return isinstance(name, os.PathLike) or (isinstance(name, str) and ("*" in name or os.path.exists(name)))


def _is_trace_in_memory(section: object) -> bool:
    return isinstance(section, Mapping) and section.get("type") == "trace" and isinstance(section.get("file"), Table)


def _is_path(values: object) -> bool:
    return isinstance(values, str | os.PathLike)


def _section(kind: str, values: Any, keys: Mapping[str, Any]) -> dict[str, Any]:
    if _is_path(values):
        return {"type": kind, "file": values, **_given(keys)}
    if is_frame(values):
        table = table_of_frame(values)
        return {"type": kind, "file": table, **_with_zone(table, _given(keys))}
    column = column_of(values, name_of(values, "values"))
    table = Table([_as_numbers(column)], column.name, values.index if is_a(values, "pandas", "Series") else None)
    return {"type": kind, "file": table, **_keys_for(column, keys)}


def _given(keys: Mapping[str, Any]) -> dict[str, Any]:
    return {key.removesuffix("_"): value for key, value in keys.items() if value is not None}


def _with_zone(table: Table, keys: Mapping[str, Any]) -> dict[str, Any]:
    """Days and schedules are on the clock of the table's own zone, unless the keys name another."""
    zones = {column.zone for column in table.columns if column.zone or column.kind == "moments"}
    return {"timezone": zones.pop(), **keys} if len(zones) == 1 and "" not in zones else dict(keys)


def _as_numbers(column: Column) -> Column:
    return column._replace(kind="numbers") if column.kind == "seconds" else column


def _keys_for(column: Column, keys: Mapping[str, Any]) -> dict[str, Any]:
    """With what the column knows of itself: its zone, or that its numbers are seconds."""
    given = _given(keys)
    if column.kind != "seconds":
        return {"timezone": column.zone, **given} if column.zone else given
    if "unit" in given:
        raise InputError(f"{column.name!r} holds timedeltas, which have a unit of their own; remove unit")
    return {**given, "unit": "s"}


def _holds_datetimes(values: Any) -> bool:
    return isinstance(next(iter(values), None), datetime.datetime)


def _times_in_index(values: Any) -> Any:
    """None if there is no index, or it only numbers the values."""
    if not is_a(values, "pandas", "Series"):
        return None
    index = values.index
    if index.nlevels > 1:
        raise InputError("the counts' index has several levels; give the start of each interval with times")
    if index.dtype.kind not in "iuf":
        return index
    steps = {later - earlier for earlier, later in itertools.pairwise(index)}
    if steps and (min(steps) <= 0 or max(steps) > 1.01 * min(steps)):
        raise InputError(
            "the counts' index does not rise in equal steps, so an interval may be missing or out of place; give the "
            "start of each with times, or pass the values as a list"
        )
    return None


def _numbers(counts: Column) -> list[Any]:
    if counts.kind == "texts":
        return [text or "nan" for text in counts.cells.decode(errors="replace").split("\0")[:-1]]
    return list(array("q" if counts.kind == "integers" else "d", counts.cells))


def _spacing(times: Any) -> Any:
    """The usual step between datetimes or timedeltas; None for other times."""
    enough = 1000
    first = [getattr(time, "start_time", time) for time in itertools.islice(times, enough) if not is_missing(time)]
    if not all(isinstance(time, datetime.date | datetime.timedelta) or _is_numpy_time(time) for time in first):
        return None
    steps = [later - earlier for earlier, later in itertools.pairwise(sorted(set(first)))]
    return statistics.median_low(steps) if steps else None


def _is_numpy_time(value: object) -> bool:
    return is_a(value, "numpy", "datetime64", "timedelta64")
