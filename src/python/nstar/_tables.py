"""Columns in memory, which stand in a scenario where a file would."""

import datetime
import hashlib
from collections.abc import Iterable, Mapping
from typing import Any

from . import _core
from ._columns import Column, Labels, column_of, is_series, labels_of, name_of
from ._errors import InputError
from ._values import encoded, is_a, text_of

DIFFERENT_LABELS = (
    "have different indexes, so their rows may not match; take them from one data frame, after any sorting or filtering"
)


class Table:
    """Columns of one length. It never changes, and its name comes from its contents."""

    def __init__(self, columns: Iterable[Column], time_column: str = "", labels: Labels | None = None) -> None:
        """`time_column` names the rows' times, if that is known. `labels` are those of the series, if any."""
        self.columns = tuple(columns)
        self.time_column = time_column
        self.labels = labels
        if not self.columns or not self.columns[0].rows:
            raise InputError("the data have no rows; check the filter that chose them")
        first = self.columns[0]
        for other in self.columns[1:]:
            if other.rows != first.rows:
                raise InputError(
                    f"{first.name!r} has {first.rows} values, but {other.name!r} has {other.rows}; give one of each "
                    "for every row"
                )
        self._name = ""

    @property
    def name(self) -> str:
        if not self._name:
            digest = hashlib.sha256(encoded(self.time_column))
            for column in self.columns:
                digest.update(encoded(f"\0{column.name}\0{column.kind}\0{column.rows}\0"))
                digest.update(encoded(f"{column.zone}\0{column.assumes_unit}\0{column.were_short_floats}"))
                digest.update(column.cells)
                digest.update(column.offsets)
            self._name = f"<data {digest.hexdigest()[:12]}>"
        return self._name

    def __repr__(self) -> str:
        return f"<{self.columns[0].rows} rows of {', '.join(repr(column.name) for column in self.columns)}>"

    def __deepcopy__(self, memo: object) -> "Table":
        return self

    def stored(self) -> dict[str, Any]:
        """In Python's own types, for a pickle."""
        return {"columns": [tuple(column) for column in self.columns], "time_column": self.time_column}


Tables = dict[str, Table]


def restored(stored: Mapping[str, Any]) -> Tables:
    """Each by the name that it was stored under."""
    tables = {}
    for name, one in stored.items():
        tables[name] = Table((Column(*column) for column in one["columns"]), one["time_column"])
        tables[name]._name = name
    return tables


def for_core(tables: Tables) -> dict[str, _core.Table]:
    return {
        name: _core.Table(
            [(encoded(column.name), *column[1:]) for column in table.columns],
            encoded(table.time_column),
        )
        for name, table in tables.items()
    }


def is_frame(data: object) -> bool:
    """Whether the data have named columns: a data frame of any library, a structured array, or a dict of series."""
    if isinstance(data, Mapping):
        return bool(data) and all(map(is_series, data.values()))
    return _column_names(data) is not None


def _column_names(data: Any) -> Iterable[Any] | None:
    if is_a(data, "numpy", "ndarray"):
        names: Iterable[Any] | None = data.dtype.names
        return names
    if is_a(data, "polars", "LazyFrame"):
        return ()
    # A series takes its labels for attributes, so ask the class.
    return next((getattr(data, name) for name in ("column_names", "columns") if hasattr(type(data), name)), None)


def table_of_frame(frame: Any) -> Table:
    if is_a(frame, "polars", "LazyFrame"):
        raise InputError("a lazy frame has no rows yet; collect it first")
    if not is_a(frame, "pandas", "DataFrame"):
        series = {_heading(name): frame[name] for name in _column_names(frame) or frame}
        labels = [one for one in map(labels_of, series.values()) if one]
        if any(one.contradict(labels[0]) for one in labels):
            raise InputError(f"the columns {DIFFERENT_LABELS}")
        return Table(column_of(values, name) for name, values in series.items())
    columns = [column_of(values, _heading(name)) for name, values in frame.items()]
    for level in reversed(range(frame.index.nlevels)):
        index = frame.index.get_level_values(level)
        only_numbers_rows = index.name is None and index.dtype.kind in "iu"
        if not only_numbers_rows and (added := column_of(index, name_of(index, "index"))) not in columns:
            columns.insert(0, added)
    return Table(columns, labels=labels_of(frame))


def _heading(name: object) -> str:
    """As a scenario would write it, so that a frame's own headings find its columns."""
    return text_of(name) if isinstance(name, datetime.date) else str(name)
