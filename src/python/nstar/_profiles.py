"""Counts from memory, as a scenario's arrivals."""

import datetime
import itertools
import math
import re
import statistics
from array import array
from typing import Any

from . import _core
from ._columns import NOT_A_TIME, Column, column_of, has_labels, labels_of, name_of
from ._data import given, is_path, source_of
from ._errors import InputError
from ._tables import DIFFERENT_LABELS, Table, is_frame
from ._values import encoded

# So many rows show the spacing of their times as well as all do.
_ENOUGH_ROWS = 100_000


def profile(values: Any, interval: Any = None, *, times: Any = None, **keys: Any) -> dict[str, Any]:
    """Random arrivals whose rate changes from one interval to the next, such as a forecast of calls.

    Args:
        values: How many arrive in each interval: a list, an array or a series. A series' index gives their times,
            unless it only numbers them. Datetimes are single arrivals, which are counted. A data frame or a path will
            do too, with `interval` and `column`.
        interval: A timedelta, a text such as "30 min", or a number in the scenario's time_unit. For counts at
            datetimes or timedeltas, the default is their spacing.
        times: When each count's interval starts, in place of an index.
        **keys: Other keys of a profile, such as `fold="week"` or `kind="rate"`.
    """
    keys = given({"interval": interval, **keys})
    if is_frame(values) or is_path(values):
        if times is not None:
            raise InputError("times goes with a series; name the column of a table's times with time_column")
        return {"type": "profile", "file": source_of(values, are_times=True), **keys}
    counts = column_of(values, name_of(values, "count"))
    if times is None and (
        counts.kind in ("moments", "seconds") or re.match(rb"\0*\d{4}-\d\d-", _start_of_texts(counts))
    ):
        return {"type": "profile", "file": Table([counts], counts.name), **keys}
    if times is None and not has_labels(values):
        return {"type": "profile", "counts": _listed(counts, keys), **keys}
    if times is None:
        times = _times_in(values.index)
    elif (labels := labels_of(times)) and labels.contradict(labels_of(values)) and not labels.are_values:
        raise InputError(f"the counts and their times {DIFFERENT_LABELS}")
    starts = column_of(times, name_of(times, "time"))
    if starts.name == counts.name:
        starts = starts._replace(name=f"{starts.name} start")
    if "interval" not in keys and (steps := _steps_in_seconds(starts)):
        keys["interval"] = f"{statistics.median_low(map(_in_whole_days, steps))} s"
    return {"type": "profile", "file": Table([starts, counts], starts.name), "column": counts.name, **keys}


def _start_of_texts(column: Column) -> bytes:
    return column.cells[:1000] if column.kind == "texts" else b""


def _times_in(index: Any) -> Any:
    if index.nlevels > 1 or index.dtype.kind in "iuf":
        raise InputError(
            "the counts' index neither holds times nor counts the rows from 0; give the start of each interval with "
            "times, and for numbers their unit; or pass a list, if the counts follow one another"
        )
    return index


def _listed(counts: Column, keys: dict[str, Any]) -> list[Any]:
    if keys.pop("kind", "count") != "count" or keys.keys() & {"per", "missing"}:
        raise InputError("values with no times are the count in each interval; for kind, per or missing, give times")
    if _core.names_a_rate_or_total(encoded(counts.name)):
        raise InputError(
            f"by its name {counts.name!r} is a rate or a running total, but values with no times are the count in each "
            "interval; give times, or pass the counts as a list"
        )
    if counts.kind == "texts":
        return [text or "nan" for text in counts.cells.decode(errors="replace").split("\0")[:-1]]
    return list(array("q" if counts.kind == "integers" else "d", counts.cells))


def _steps_in_seconds(starts: Column) -> list[float]:
    """From each time to the next later one. There are none unless the times are datetimes or timedeltas."""
    ticks: list[Any]
    if starts.kind == "seconds":
        ticks = [round(one * 1e9) for one in array("d", starts.cells[: 8 * _ENOUGH_ROWS]) if math.isfinite(one)]
    elif starts.kind == "moments":
        ahead = itertools.chain(array("h", starts.offsets), itertools.repeat(0))
        moments = zip(array("q", starts.cells[: 8 * _ENOUGH_ROWS]), ahead, strict=False)
        ticks = [one - minutes * 60 * 10**9 for one, minutes in moments if one != NOT_A_TIME]
    else:
        ticks = _ticks_of_texts(starts)
    return [(later - earlier) / 1e9 for earlier, later in itertools.pairwise(sorted(set(ticks)))]


def _in_whole_days(seconds: float) -> float:
    """A day on which the clocks change is an hour longer or shorter."""
    days = 86400.0 * round(seconds / 86400)
    return days if days and abs(seconds - days) == 3600 else seconds


def _ticks_of_texts(starts: Column) -> list[int]:
    texts = starts.cells.decode(errors="replace").split("\0", _ENOUGH_ROWS)[:-1] if starts.kind == "texts" else []
    try:
        moments = [datetime.datetime.fromisoformat(text) for text in texts if text]
    except ValueError:
        return []
    return [round(one.replace(tzinfo=one.tzinfo or datetime.UTC).timestamp() * 1e6) * 1000 for one in moments]
