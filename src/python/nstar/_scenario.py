"""A scenario: loading it, changing it, and its pickle."""

import fnmatch
import json
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from . import _core
from ._data import with_service_in_rows
from ._document import DICT_NAME, Writer, blame_field
from ._errors import InputError
from ._pickles import FORMAT, check_format
from ._tables import Tables, for_core, restored
from ._values import encoded


@dataclass(frozen=True)
class Origin:
    """What a scenario was made from, besides its data."""

    text: bytes
    # Its file, or what stands for one in messages.
    name: str
    # Where its data files are looked for.
    directory: str
    # For a dict, the field on each line of the text.
    fields: list[str] = field(default_factory=list)
    # The overrides of the load, and then those of each call of `set`.
    changes: list[list[str]] = field(default_factory=list)


@contextmanager
def blamed_on(*origins: Origin) -> Iterator[None]:
    """Within it, a fault in a dict is placed by its field. Among several dicts, a line could be that of any."""
    try:
        yield
    except InputError as error:
        dicts = {origin.text: origin.fields for origin in origins if origin.name == DICT_NAME}
        blame_field(error, dicts.popitem()[1] if len(dicts) == 1 else [])
        raise


class Scenario:
    """A valid description of a queue, which `load` and `example` make.

    It never changes, and several threads may use it at once. It holds its data and the files that it read, and so does
    its pickle.
    """

    _origin: Origin
    _tables: Tables
    _loaded: _core.Loaded

    def __init__(self) -> None:
        raise TypeError("make a Scenario with nstar.load")

    def set(self, changes: Mapping[str, Any]) -> "Scenario":
        """A scenario with these fields changed, in order.

        >>> busier = queue.set({"arrivals.rate": "+10%", "servers": 6, "policy": None})

        Args:
            changes: New values by their paths. A percentage with a sign is relative to this scenario. A dict replaces
                a whole section, and None removes one.
        """
        writer = Writer()
        overrides = _overrides(changes, writer)
        self._refuse_changed_files(writer.files)
        with blamed_on(self._origin):
            loaded = self._loaded.changed(list(map(encoded, overrides)), for_core(writer.tables))
        origin = replace(self._origin, changes=[*self._origin.changes, overrides])
        return _scenario(origin, self._tables | writer.tables, loaded)

    def to_dict(self) -> dict[str, Any]:
        """The scenario with its usual keys and bare numbers, as in a result. `load` takes it back, with any data."""
        return dict(_with_tables(json.loads(self._loaded.scenario.json()), self._tables))

    def __repr__(self) -> str:
        name = self.to_dict().get("name")
        return f"<nstar.Scenario {f'{name!r} ' if name else ''}from {self._label()}>"

    def _refuse_changed_files(self, names: list[str]) -> None:
        """Who names a file again expects what is in it now, but this scenario holds what was."""
        named = [os.path.normpath(os.path.join(self._origin.directory, name.split("#")[0])) for name in names]
        for kept in self._loaded.paths() if named else ():
            path = os.path.normpath(os.fsdecode(kept))
            if any(path == name or fnmatch.fnmatchcase(path, name) for name in named) and self._loaded.has_changed(
                kept
            ):
                raise InputError(f"{path} has changed since this scenario read it; load the scenario again", file=path)

    def _label(self) -> str:
        """Where it came from, and how it was changed since."""
        changes = ", ".join(change for step in self._origin.changes for change in step)
        changes = changes if len(changes) <= 200 else f"{changes[:200]}..."
        source = {DICT_NAME: "a dict", _TEXT_NAME: "a text"}.get(self._origin.name, os.path.basename(self._origin.name))
        return f"{source} with {changes}" if changes else source

    def _inputs(self) -> list[str]:
        """The files that it was read from."""
        own = os.path.join(self._origin.directory, os.path.basename(self._origin.name))
        return [own, *map(os.fsdecode, self._loaded.paths())]

    def __deepcopy__(self, memo: object) -> "Scenario":
        return self

    def __getstate__(self) -> dict[str, Any]:
        tables = {name: table.stored() for name, table in self._tables.items()}
        return {"format": FORMAT, "origin": asdict(self._origin), "tables": tables, "files": self._loaded.files()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_format(state)
        self._origin = Origin(**state["origin"])
        self._tables = restored(state["tables"])
        self._loaded = _read(self._origin, self._tables, state["files"])


ScenarioLike = Scenario | str | os.PathLike[str] | Mapping[str, Any]

_TEXT_NAME = "<text>"


def load(source: ScenarioLike, changes: Mapping[str, Any] | None = None) -> Scenario:
    """Reads and checks a scenario.

    >>> queue = load({"arrivals": {"rate": 4}, "service": {"mean": 1}, "servers": 5})

    Args:
        source: The path of a YAML or JSON file, such a text, or a dict with the same keys. Data files are relative to
            the scenario's file, or else to the working directory.
        changes: As for `Scenario.set`, but made before the check, so they may complete the scenario.

    Raises:
        InputError: If the scenario or its data cannot be used.
    """
    if isinstance(source, Scenario):
        return source.set(changes) if changes else source
    writer = Writer()
    if isinstance(source, Mapping):
        origin = Origin(encoded(writer.document(source)), DICT_NAME, os.getcwd(), list(writer.fields))
    elif isinstance(source, str) and _is_text(source):
        origin = Origin(encoded(source), _TEXT_NAME, os.getcwd())
    elif isinstance(source, str | os.PathLike):
        origin = _origin_in_file(os.fsdecode(source))
    else:
        raise InputError(f"a scenario cannot be of type {type(source).__name__}; give a path, YAML or a dict")
    origin = replace(origin, changes=[_overrides(changes or {}, writer)])
    return _scenario(origin, writer.tables, _read(origin, writer.tables, {}))


def _with_tables(part: Any, tables: Tables) -> Any:
    """The part of a resolved scenario, with each table in place of its name."""
    if isinstance(part, dict):
        return {key: _with_tables(value, tables) for key, value in part.items()}
    if isinstance(part, list):
        return [_with_tables(value, tables) for value in part]
    return tables.get(part, part) if isinstance(part, str) else part


def _is_text(source: str) -> bool:
    return "\n" in source or (("{" in source or ": " in source) and not os.path.exists(source))


def _origin_in_file(path: str) -> Origin:
    try:
        with open(path, "rb") as file:
            text = file.read(_core.scenario_bytes + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", error)
        raise InputError(f"{path}: cannot read the scenario ({reason}); check the path", file=path) from None
    return Origin(text, path, os.path.join(os.getcwd(), os.path.dirname(path)))


def _overrides(changes: Mapping[str, Any], writer: Writer) -> list[str]:
    if not isinstance(changes, Mapping) or not all(isinstance(path, str) for path in changes):
        raise InputError('the changes must be a dict of values by their paths, such as {"policy.N": 5}')
    return [writer.override(path, value) for path, value in with_service_in_rows(changes).items()]


def _read(origin: Origin, tables: Tables, files: Mapping[bytes, bytes]) -> _core.Loaded:
    first, *later = ([encoded(change) for change in step] for step in origin.changes)
    place = os.fsencode(origin.name), os.fsencode(origin.directory)
    with blamed_on(origin):
        loaded = _core.Loaded.from_text(origin.text, *place, first, for_core(tables), files)
        for step in later:
            loaded = loaded.changed(step, {})
    return loaded


def _scenario(origin: Origin, tables: Tables, loaded: _core.Loaded) -> Scenario:
    scenario = Scenario.__new__(Scenario)
    scenario._origin, scenario._tables, scenario._loaded = origin, tables, loaded
    return scenario
