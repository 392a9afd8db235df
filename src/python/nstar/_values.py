"""One value of Python's, NumPy's or pandas', as a scenario or a data file would write it."""

import datetime
import decimal
import math
import numbers
import os
import sys
from typing import Any


def is_a(value: object, module: str, *classes: str) -> bool:
    """isinstance, without importing the module: if nobody has, the value cannot be one of its own."""
    found = sys.modules.get(module)
    return found is not None and isinstance(value, tuple(getattr(found, name, ()) for name in classes))


def encoded(text: str) -> bytes:
    """UTF-8, with any bytes that came from the name of a file as they were."""
    try:
        return text.encode(errors="surrogateescape")
    except UnicodeEncodeError:
        return text.encode(errors="backslashreplace")


def is_missing(value: Any) -> bool:
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return True
    if is_a(value, "numpy", "generic"):
        return bool(value != value)
    pandas = sys.modules.get("pandas")
    return pandas is not None and (value is pandas.NA or value is pandas.NaT)


def is_duration(value: object) -> bool:
    return isinstance(value, datetime.timedelta) or is_a(value, "numpy", "timedelta64")


def is_number(value: object) -> bool:
    # To NumPy a timedelta64 is an integer, and to Python a bool is.
    return isinstance(value, numbers.Real | decimal.Decimal) and not isinstance(value, bool) and not is_duration(value)


def seconds_of(duration: Any) -> Any:
    """Of one duration, or of a NumPy array of them."""
    if isinstance(duration, datetime.timedelta):
        return duration / datetime.timedelta(seconds=1)
    numpy = sys.modules["numpy"]
    if numpy.datetime_data(duration.dtype)[0] in ("Y", "M", "generic"):
        raise TypeError(f"a {duration.dtype} has no fixed length; give it a unit from ns to days")
    return duration / numpy.timedelta64(1, "s")


def zone_name(zone: object) -> str:
    """Empty unless it has an IANA name."""
    name = getattr(zone, "key", None) or getattr(zone, "zone", None)  # of zoneinfo, or of pytz
    return name if isinstance(name, str) else "UTC" if zone is datetime.UTC else ""


def text_of(value: Any) -> str:
    """Raises TypeError for anything but one number, time, path or text."""
    if is_a(value, "numpy", "ndarray") and not value.ndim:
        value = value[()]
    if isinstance(value, str):
        return str.__str__(value)
    if isinstance(value, bool) or is_a(value, "numpy", "bool_"):
        return "true" if value else "false"
    if is_duration(value):
        return f"{float(seconds_of(value))!r} s"
    if is_number(value):
        # A float32 is what it prints as: 0.1, and not 0.10000000149.
        return str(int(value)) if isinstance(value, numbers.Integral) else repr(_as_printed(value))
    if isinstance(value, datetime.time) and not (value.second or value.microsecond):
        return value.isoformat("minutes")
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if is_a(value, "numpy", "datetime64"):
        return str(value)
    if isinstance(value, datetime.tzinfo) and zone_name(value):
        return zone_name(value)
    if isinstance(value, os.PathLike):
        return os.path.join(os.getcwd(), os.fsdecode(value))
    raise TypeError(f"a value of type {type(value).__name__} cannot be used; give a number, a time or a text")


def _as_printed(number: Any) -> float:
    return float(str(number) if is_a(number, "numpy", "floating") else number)
