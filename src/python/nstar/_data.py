"""Arrivals and service times from memory, as sections of a scenario."""

import os
from collections.abc import Mapping
from typing import Any

from ._columns import Column, column_of, labels_of, name_of
from ._errors import InputError
from ._tables import DIFFERENT_LABELS, Table, is_frame, table_of_frame


def trace(values: Any, **keys: Any) -> dict[str, Any]:
    """Values that are replayed in their order: as `arrivals`, the time of each; as `service`, how long each takes.

    >>> queue = load({"time_unit": "s", "arrivals": trace(frame["timestamp"]), "service": trace(frame["took"])})

    Args:
        values: A list, an array or a series. Arrivals are datetimes, or the time since any start as timedeltas or
            numbers: not the gaps between them. Service times are timedeltas or numbers, one for each arrival.
            A data frame will do too, with `column`, or for service with `columns` or `end`; and for arrivals, a path.
        **keys: Other keys of a trace, such as `period="1 d"` or `missing="skip"`. Write `from_` for `from`.
    """
    return {"type": "trace", "file": source_of(values, are_times=True), **given(keys)}


def empirical(values: Any, **keys: Any) -> dict[str, Any]:
    """A distribution that draws from these values at random: for `service`, `patience`, or the gaps of `arrivals`.

    Args:
        values: A list, an array or a series of timedeltas or numbers. A data frame or a path will do too, with
            `column`.
        **keys: Other keys, such as `unit="ms"` or `missing="skip"`.
    """
    return {"type": "empirical", "file": source_of(values, are_times=False), **given(keys)}


def is_path(values: object) -> bool:
    return isinstance(values, str | os.PathLike)


def given(keys: Mapping[str, Any]) -> dict[str, Any]:
    """Keyword arguments as a scenario's keys."""
    return {key.removesuffix("_"): value for key, value in keys.items() if value is not None}


def source_of(values: Any, are_times: bool) -> Any:
    """What goes under `file`."""
    if is_path(values):
        return values
    if is_frame(values):
        return table_of_frame(values)
    column = column_of(values, name_of(values, "values"))
    return Table([column], column.name if are_times else "", labels_of(values))


def with_service_in_rows(section: Mapping[Any, Any]) -> dict[Any, Any]:
    """Joins each `service` that is a trace of its own to its `arrivals`: a replay reads both from one table."""
    joined = dict(section)
    for key, service in section.items():
        if not (isinstance(key, str) and key.split(".")[-1] == "service" and _is_trace_in_memory(service)):
            continue
        twin = key.removesuffix("service") + "arrivals"
        if not _is_trace_in_memory(section.get(twin)):
            raise InputError(
                f"{key}: a trace of service times goes row by row with one of arrivals; give both together, each from "
                "memory, or draw service times at random with nstar.empirical",
                path=key,
            )
        keys = dict(service)
        arrivals, times = section[twin]["file"], keys.pop("file")
        if names := [*keys.get("columns", ()), *(keys[end] for end in ("start", "end") if end in keys)]:
            table = _with_columns(arrivals, times, names)
        else:
            unit = keys.pop("unit", None)
            table, name = _joined(arrivals, times, keys.pop("column", None), assumes_unit=unit is None)
            keys["columns"] = {name: 1 if unit is None else f"1 {unit}"}
        joined[twin] = {**section[twin], "file": table}
        joined[key] = keys
    return joined


def log_of(log: Any, service: Any, options: Mapping[str, Any]) -> tuple[list[Table | str], dict[str, Any]]:
    """The files or the table that `fit` is to read, and its options with any that the data imply."""
    keys = given(options)
    is_in_files = is_path(log) or (isinstance(log, list | tuple) and log and _could_be_file(log[0]))
    if service is not None and (is_in_files or is_path(service)):
        raise InputError("service takes the service times themselves; name a column of the log with service_column")
    if is_in_files:
        return list(map(os.fsdecode, [log] if is_path(log) else log)), keys
    table = source_of(log, are_times=True)
    if service is None:
        return [table], keys
    if "service_column" in keys:
        raise InputError("service and service_column both give the service times; keep one")
    table, name = _joined(table, source_of(service, are_times=False), None, assumes_unit=False)
    return [table], {**keys, "service_column": name}


def _joined(arrivals: Table, service: Table, column: str | None, assumes_unit: bool) -> tuple[Table, str]:
    """With the service times among its columns, and their name there."""
    found = _column_to_join(arrivals, service, column)
    times = found._replace(assumes_unit=assumes_unit)
    if found in arrivals.columns and not arrivals.time_column:
        return Table(times if one == found else one for one in arrivals.columns), times.name
    # It must not pass for a column of the arrivals, nor for one of unnamed arrivals that are set in their place.
    while times.name == "values" or any(one.name == times.name for one in arrivals.columns):
        times = times._replace(name=f"service {times.name}")
    return Table([*arrivals.columns, times], arrivals.time_column), times.name


def _with_columns(arrivals: Table, service: Table, names: list[str]) -> Table:
    """With these of the service's, which keep their names."""
    added = [_column_to_join(arrivals, service, name) for name in dict.fromkeys(names)]
    return Table([*arrivals.columns, *(one for one in added if one not in arrivals.columns)], arrivals.time_column)


def _column_to_join(arrivals: Table, service: Table, name: str | None) -> Column:
    found = [one for one in service.columns if name in (None, one.name)]
    if len(found) != 1:
        names = ", ".join(repr(one.name) for one in service.columns)
        problem = f"no single column is called {name!r}; choose" if name else "name the service times with column,"
        raise InputError(f"service: {problem} from {names}", path="service")
    if arrivals.labels and arrivals.labels.contradict(service.labels):
        raise InputError(f"service: the arrivals and the service times {DIFFERENT_LABELS}", path="service")
    return found[0]


def _could_be_file(name: object) -> bool:
    """A text in a list may also be a time."""
    return isinstance(name, os.PathLike) or (isinstance(name, str) and ("*" in name or os.path.exists(name)))


def _is_trace_in_memory(section: object) -> bool:
    return isinstance(section, Mapping) and section.get("type") == "trace" and isinstance(section.get("file"), Table)
