"""A dict as the text of a scenario, and changes as the program's overrides."""

import json
import os
import re
from collections.abc import Iterable, Mapping
from typing import Any, NoReturn

from ._columns import has_labels, is_series
from ._data import with_service_in_rows
from ._errors import InputError
from ._tables import Table, Tables, is_frame, table_of_frame
from ._values import is_missing, is_number, text_of

# What stands for the file of a scenario that was given as a dict.
DICT_NAME = "<dict>"

# Deeper than any scenario, so only a dict that holds itself gets there.
_MOST_LEVELS = 40

# Only the user knows whether a series here is to be replayed, drawn from or counted.
_WAYS_TO_GIVE = {
    "arrivals": "nstar.trace for the time of each arrival, nstar.profile for counts, or nstar.empirical for gaps",
    "service": "nstar.empirical to draw from them at random, or nstar.trace to give each arrival its own",
    "patience": "nstar.empirical",
}


class Writer:
    """Writes values as JSON, one a line, and keeps the tables and the names of files among them."""

    def __init__(self) -> None:
        self.tables: Tables = {}
        self.files: list[str] = []
        self._lines: list[str] = []
        # The field that each line belongs to. A fault is then blamed on that, since the user has never seen the lines.
        self.fields: list[str] = []

    def document(self, scenario: Mapping[Any, Any]) -> str:
        self._write(scenario, (), "", "")
        return "\n".join(self._lines)

    def override(self, path: str, value: Any) -> str:
        """As the value of --set."""
        steps = tuple(path.split("."))
        if "=" in path:
            _refuse(steps, "a path cannot hold =; give the value apart from it")
        value = self._resolved(value, steps)
        if not isinstance(value, Mapping) and not is_series(value):
            return f"{path}={scalar(value, steps)}"
        self._lines.clear()
        self._write(value, steps, "", "")
        return f"{path}={' '.join(self._lines)}"

    def _resolved(self, value: Any, steps: tuple[str, ...]) -> Any:
        """A table's name in place of the table."""
        if len(steps) > _MOST_LEVELS:
            _refuse(steps[:3], "the value contains itself")
        # A variant's keys are whole paths.
        *_, owner, key = ["", "", *".".join(steps).lower().split(".")]
        is_file = key == "file" or (owner == "file" and key.isdigit())
        if (is_file or key == "manifest") and isinstance(value, str | os.PathLike):
            self.files.append(text_of(value))
        if is_file and is_frame(value):
            value = table_of_frame(value)
        if isinstance(value, Table):
            self.tables[value.name] = value
            return value.name
        if key in _WAYS_TO_GIVE and is_series(value):
            _refuse(steps, f"say what these values are: use {_WAYS_TO_GIVE[key]}")
        if is_frame(value) and not isinstance(value, Mapping):
            _refuse(steps, "a data frame goes where a file would; here, give one of its columns")
        if has_labels(value):
            _refuse(
                steps,
                "the values go by position here, so the series' index would be ignored; check their order, and pass "
                "them as a list",
            )
        return with_service_in_rows(value) if isinstance(value, Mapping) else value

    def _write(self, value: Any, steps: tuple[str, ...], before: str, after: str) -> None:
        value = self._resolved(value, steps)
        entries: list[tuple[str, str, Any]]
        if isinstance(value, Mapping):
            keys = [scalar(key, steps) for key in value]
            entries = [(key, f"{_quoted(key)}: ", item) for key, item in zip(keys, value.values(), strict=True)]
        elif is_series(value):
            entries = [(str(position), "", item) for position, item in enumerate(value)]
        else:
            text = scalar(value, steps)
            return self._add(f"{before}{text if is_number(value) else _quoted(text)}{after}", steps)
        opening, closing = "{}" if isinstance(value, Mapping) else "[]"
        self._add(before + opening, steps)
        for position, (step, key, item) in enumerate(entries, 1):
            self._write(item, (*steps, step), key, "," if position < len(entries) else "")
        self._add(closing + after, steps)

    def _add(self, line: str, steps: tuple[str, ...]) -> None:
        self._lines.append(line)
        self.fields.append(".".join(steps))


def scalar(value: Any, steps: Iterable[str]) -> str:
    if value is None:
        return "none"
    if is_missing(value):
        _refuse(steps, f"the value is {value}; give a number, or leave it out")
    try:
        return text_of(value)
    except TypeError as error:
        _refuse(steps, str(error))


def blame_field(error: InputError, fields: list[str]) -> None:
    """Puts the field in place of the line and column of a text that a Writer made."""
    if error.file != DICT_NAME:
        return
    field = fields[error.line - 1] if error.line and error.line <= len(fields) else ""
    message = re.sub(rf"^{DICT_NAME}(:\d+:\d+)?: ", "", str(error))
    error.args = (message if not field or message.startswith(f"{field} ") else f"{field}: {message}",)
    error.path = error.path or field or None
    error.file = error.line = error.column = None


def _quoted(text: str) -> str:
    # YAML would take some characters that JSON allows for the end of a line.
    return re.sub(
        "[\x7f-\x9f\u2028\u2029\ufeff]", lambda one: f"\\u{ord(one[0]):04x}", json.dumps(text, ensure_ascii=False)
    )


def _refuse(steps: Iterable[str], problem: str) -> NoReturn:
    path = ".".join(steps)
    raise InputError(f"{path}: {problem}" if path else problem, path=path or None)
