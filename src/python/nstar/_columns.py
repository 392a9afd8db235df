"""A list, an array or a series, packed as a column that the compiled module can read."""

import contextlib
import datetime
import importlib.util
import math
import re
import sys
import zoneinfo
from array import array
from collections.abc import Iterable, Mapping, Set
from typing import Any, Literal, NamedTuple

from ._errors import InputError
from ._values import encoded, is_a, is_duration, is_missing, is_number, seconds_of, text_of, zone_name

Kind = Literal["numbers", "seconds", "integers", "moments", "texts"]

NOT_A_TIME = -(2**63)
_MINUTE = 60_000_000_000
# How NumPy, pandas, Polars and Arrow call the floats of under 64 bits.
_SHORT_FLOAT = re.compile(r"[fF]loat(16|32)|[<>]f[24]|(half)?float(\[pyarrow\])?")


class Column(NamedTuple):
    name: str
    kind: Kind
    # Doubles, or 64-bit integers, which for moments count nanoseconds since 1970. A zero byte ends each text.
    cells: bytes
    # For moments that are not naive: the minutes by which each one's count is ahead of UTC, in 16 bits.
    offsets: bytes = b""
    # The IANA zone on whose clock they are to be read, if they have one.
    zone: str = ""
    # Whether these are service times whose unit is only taken to be the scenario's.
    assumes_unit: bool = False
    # Whether they were floats of under 64 bits.
    were_short_floats: bool = False

    @property
    def rows(self) -> int:
        return self.cells.count(0) if self.kind == "texts" else len(self.cells) // 8


def is_series(values: object) -> bool:
    """Whether these are values in some order, of whatever library."""
    if is_a(values, "numpy", "ndarray"):
        return bool(getattr(values, "ndim"))  # noqa: B009
    return isinstance(values, Iterable) and not isinstance(values, str | bytes | Mapping | Set)


def has_labels(values: Any) -> bool:
    """Whether these are a pandas series whose index does more than count its rows, from 0 or from 1."""
    if not is_a(values, "pandas", "Series") or values.empty:
        return False
    counting = (sys.modules["pandas"].RangeIndex(first, first + len(values)) for first in (0, 1))
    return values.index.dtype.kind not in "iu" or not any(map(values.index.equals, counting))


class Labels(NamedTuple):
    """A pandas index, by which the rows of two series are known to match."""

    labels: Any
    # Whether the index was itself given as the values. It then says nothing of an index of another kind.
    are_values: bool

    def contradict(self, other: "Labels | None") -> bool:
        if other is None:
            return False
        kinds = {self.labels.dtype.kind, other.labels.dtype.kind}
        if (self.are_values or other.are_values) and kinds not in ({"M"}, {"m"}):
            return False
        return not self.labels.equals(other.labels)


def labels_of(values: Any) -> Labels | None:
    if is_a(values, "pandas", "Series", "DataFrame"):
        return Labels(values.index, False)
    return Labels(values, True) if is_a(values, "pandas", "Index") else None


def name_of(values: object, default: str) -> str:
    name = getattr(values, "name", None)
    return name if isinstance(name, str) and name.strip() else default


def column_of(values: Any, name: str) -> Column:
    if not is_series(values):
        raise InputError(f"{name!r} is of type {type(values).__name__}; give a list, an array or a series")
    try:
        column = _from_any(values, name)
    except (TypeError, OverflowError, zoneinfo.ZoneInfoNotFoundError) as error:
        raise InputError(f"in {name!r}, {error}") from None
    cell_type = values.dtype if hasattr(values, "dtype") else getattr(values, "type", "")
    return column._replace(were_short_floats=bool(_SHORT_FLOAT.fullmatch(str(cell_type))))


def _from_any(values: Any, name: str) -> Column:
    if is_a(values, "pandas", "Series", "Index") or is_a(values, "pandas.api.extensions", "ExtensionArray"):
        return _from_pandas(sys.modules["pandas"].Series(values, copy=False), name)
    if is_a(values, "numpy", "ndarray"):
        return _from_numpy(values, name)
    if is_a(values, "pyarrow", "Array", "ChunkedArray"):
        return _from_arrow(values, getattr(values.type, "tz", None), name) or _from_objects(values.to_pylist(), name)
    if is_a(values, "polars", "Series"):
        zone = getattr(values.dtype, "time_zone", None)
        return _from_arrow(values, zone, name) or _from_objects(values.to_list(), name)
    return _from_objects(list(values), name)


def _from_pandas(series: Any, name: str) -> Column:
    if is_a(series.dtype, "numpy", "dtype"):
        return _from_numpy(series.to_numpy(), name)
    if is_a(series.dtype, "pandas", "PeriodDtype"):
        return _from_pandas(series.dt.to_timestamp(), name)
    if is_a(series.dtype, "pandas", "ArrowDtype"):
        return column_of(series.array.__arrow_array__(), name)
    if series.dtype.kind == "f":
        return _from_numpy(series.to_numpy("float64", na_value=math.nan), name)
    if series.dtype.kind in "iu" and not series.hasnans:
        return _from_numpy(sys.modules["numpy"].asarray(series.array, getattr(series.dtype, "numpy_dtype", None)), name)
    if not is_a(series.dtype, "pandas", "DatetimeTZDtype"):
        return _from_objects(series.tolist(), name)
    utc = _nanoseconds(series.dt.tz_convert(None).to_numpy())
    local = _nanoseconds(series.dt.tz_localize(None).to_numpy())
    return _in_zone(utc, (local - utc) // _MINUTE, zone_name(series.dt.tz), name)


def _from_arrow(values: Any, zone: str | None, name: str) -> Column | None:
    """Through NumPy, which is far quicker than value by value, and gives moments in UTC. None if that will not do."""
    if importlib.util.find_spec("numpy") is None or (zone or "").startswith(("+", "-")):
        return None
    plain = importlib.import_module("numpy").asarray(values)
    if plain.ndim != 1 or plain.dtype.kind not in "iufmM":
        return None
    if not zone:
        return _from_numpy(plain, name)
    utc = _nanoseconds(plain)
    return _in_zone(utc, _minutes_ahead(utc, zone), zone, name)


def _minutes_ahead(utc: Any, zone: str) -> Any:
    """Clocks change only on a quarter of an hour, so the zone is asked once for each that has a moment in it."""
    numpy = sys.modules["numpy"]
    clock = datetime.UTC if zone == "UTC" else zoneinfo.ZoneInfo(zone)
    quarters, places = numpy.unique(utc // (15 * _MINUTE), return_inverse=True)
    offsets = (datetime.datetime.fromtimestamp(900 * quarter, clock).utcoffset() for quarter in quarters.tolist())
    minutes = numpy.array([offset // datetime.timedelta(minutes=1) if offset else 0 for offset in offsets], "int64")
    return numpy.where(utc == NOT_A_TIME, 0, minutes[places])


def _in_zone(utc: Any, minutes_ahead: Any, zone: str, name: str) -> Column:
    """On the zone's own clock, since a midnight there is a date, and may be another day's in UTC."""
    local = utc + minutes_ahead * _MINUTE
    offsets = minutes_ahead.astype("int16").tobytes()
    return Column(name, "moments", local.tobytes(), offsets, "" if zone == "UTC" else zone)


def _from_numpy(values: Any, name: str) -> Column:
    if values.ndim != 1:
        raise TypeError(f"the array has the shape {values.shape}; give one column of it")
    kind = values.dtype.kind
    if is_a(values, "numpy.ma", "MaskedArray"):
        if kind == "f":
            return _from_numpy(values.filled(math.nan), name)
        hidden = sys.modules["numpy.ma"].getmaskarray(values)
        return _from_objects([None if out else one for one, out in zip(values.data, hidden, strict=True)], name)
    if kind == "M":
        return Column(name, "moments", _nanoseconds(values).tobytes())
    if kind == "m":
        return Column(name, "seconds", seconds_of(values).tobytes())
    if kind == "f":
        return Column(name, "numbers", values.astype("float64", copy=False).tobytes())
    if kind == "i" or (kind == "u" and values.max(initial=0) < 2**63):
        return Column(name, "integers", values.astype("int64", copy=False).tobytes())
    return _from_objects(values.tolist(), name)


def _nanoseconds(moments: Any) -> Any:
    with contextlib.suppress(OverflowError):
        converted = moments.astype("datetime64[ns]", copy=False)
        # An older NumPy wraps a date that does not fit round to another, and says nothing.
        if converted is moments or (converted.astype(moments.dtype).view("int64") == moments.view("int64")).all():
            return converted.view("int64")
    raise OverflowError("a time is outside the years 1678 to 2261, or finer than a nanosecond; correct or remove it")


def _from_objects(values: list[Any], name: str) -> Column:
    types = set(map(type, values))
    if types <= {int} and all(-(2**63) <= end < 2**63 for end in (min(values, default=0), max(values, default=0))):
        return Column(name, "integers", array("q", values).tobytes())
    if types == {float} or (types == {float, int} and all(abs(one) < 2**53 for one in values if type(one) is int)):
        return Column(name, "numbers", array("d", values).tobytes())
    if types == {str}:
        return Column(name, "texts", _packed(values))
    present = [value for value in values if not is_missing(value)]
    if present and all(map(is_duration, present)):
        seconds = (math.nan if is_missing(value) else seconds_of(value) for value in values)
        return Column(name, "seconds", array("d", seconds).tobytes())
    if any(map(is_duration, present)) and any(map(is_number, present)):
        raise TypeError("some values are timedeltas and some are bare numbers; make them all one or the other")
    zones = {zone_name(getattr(value, "tzinfo", None)) for value in present}
    zone = zones.pop() if len(zones) == 1 and zones != {"UTC"} else ""
    return Column(name, "texts", _packed(list(map(_cell, values))), zone=zone)


def _cell(value: Any) -> str:
    if is_missing(value):
        return ""
    if isinstance(value, datetime.time):
        return value.isoformat()  # with its seconds, since 09:30 could be minutes and seconds
    try:
        return text_of(value)
    except TypeError:
        return str(value)  # no fault, unless the scenario uses this column


def _packed(texts: list[str]) -> bytes:
    packed = encoded("\0".join([*texts, ""]))
    return packed if packed.count(0) == len(texts) else _packed([text.replace("\0", "\\0") for text in texts])
