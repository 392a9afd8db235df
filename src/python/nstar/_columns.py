"""A list, an array or a series, packed as a column that the compiled module can read."""

import datetime
import math
import sys
from array import array
from collections.abc import Iterable, Mapping, Set
from typing import Any, Literal, NamedTuple

from ._errors import InputError
from ._values import encoded, is_a, is_duration, is_missing, is_number, seconds_of, text_of

Kind = Literal["numbers", "seconds", "integers", "moments", "texts"]


class Column(NamedTuple):
    name: str
    kind: Kind
    # Doubles, or 64-bit integers, which for moments count nanoseconds on the local clock. A zero byte ends a text.
    cells: bytes
    # For moments in a zone: the minutes by which each is ahead of UTC, in 16 bits.
    offsets: bytes = b""
    # That zone's IANA name, if it has one.
    zone: str = ""

    @property
    def rows(self) -> int:
        return self.cells.count(0) if self.kind == "texts" else len(self.cells) // 8


def is_series(values: object) -> bool:
    """Whether these are values in some order, of whatever library."""
    if is_a(values, "numpy", "ndarray"):
        return bool(getattr(values, "ndim"))  # noqa: B009
    return isinstance(values, Iterable) and not isinstance(values, str | bytes | Mapping | Set)


def name_of(values: object, default: str) -> str:
    name = getattr(values, "name", None)
    return name if isinstance(name, str) and name.strip() else default


def column_of(values: Any, name: str) -> Column:
    if not is_series(values):
        raise InputError(f"{name!r} is of type {type(values).__name__}; give a list, an array or a series")
    try:
        if is_a(values, "pandas", "Series", "Index") or is_a(values, "pandas.api.extensions", "ExtensionArray"):
            return _from_pandas(sys.modules["pandas"].Series(values, copy=False), name)
        if is_a(values, "numpy", "ndarray"):
            return _from_numpy(values, name)
        return _from_objects(values.to_pylist() if hasattr(values, "to_pylist") else list(values), name)
    except (TypeError, OverflowError) as error:
        raise InputError(f"in {name!r}, {error}") from None


def _from_pandas(series: Any, name: str) -> Column:
    if is_a(series.dtype, "numpy", "dtype"):
        return _from_numpy(series.to_numpy(), name)
    if is_a(series.dtype, "pandas", "PeriodDtype"):
        return _from_pandas(series.dt.to_timestamp(), name)
    if not is_a(series.dtype, "pandas", "DatetimeTZDtype"):
        return _from_objects(series.tolist(), name)
    local = _nanoseconds(series.dt.tz_localize(None).to_numpy())
    utc = _nanoseconds(series.dt.tz_convert(None).to_numpy())
    minutes = ((local - utc) // 60_000_000_000).astype("int16")
    return Column(name, "moments", local.tobytes(), minutes.tobytes(), _zone_name(series.dt.tz))


def _from_numpy(values: Any, name: str) -> Column:
    if values.ndim != 1:
        raise TypeError(f"the array has the shape {values.shape}; give one column of it")
    kind = values.dtype.kind
    if is_a(values, "numpy.ma", "MaskedArray"):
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
    converted = moments.astype("datetime64[ns]", copy=False)
    # NumPy wraps a date that does not fit round to another, and says nothing.
    if converted is not moments and (converted.astype(moments.dtype).view("int64") != moments.view("int64")).any():
        raise OverflowError(
            "a time is outside the years 1678 to 2261, or finer than a nanosecond; correct or remove it"
        )
    return converted.view("int64")


def _zone_name(zone: object) -> str:
    name = getattr(zone, "key", None) or getattr(zone, "zone", None)  # of zoneinfo, or of pytz
    return name if isinstance(name, str) and name != "UTC" else ""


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
    zones = {_zone_name(getattr(value, "tzinfo", None)) for value in present}
    return Column(name, "texts", _packed(list(map(_cell, values))), zone=zones.pop() if len(zones) == 1 else "")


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
