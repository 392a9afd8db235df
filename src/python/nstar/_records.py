"""The parts of a result's JSON, with their keys as attributes."""

import copy
import difflib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from . import _core


class Record(Mapping[str, Any]):
    """A part of a result, which cannot be changed. `record.key` and `record["key"]` are the same."""

    __slots__ = ("_parts",)

    def __init__(self, parts: dict[str, Any]) -> None:
        self._parts = parts

    def __getitem__(self, key: str) -> Any:
        return wrapped(self._parts[key])

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in self._parts:
            raise no_such_key(name, self._parts, "this part of the result")
        return self[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._parts)

    def __eq__(self, other: object) -> bool:
        return self._parts == other or super().__eq__(other)

    def __len__(self) -> int:
        return len(self._parts)

    def __dir__(self) -> Iterable[str]:
        return [*super().__dir__(), *(key for key in self._parts if key.isidentifier())]

    def _ipython_key_completions_(self) -> list[str]:
        return list(self._parts)

    def __repr__(self) -> str:
        return repr(dict(self))

    def _repr_pretty_(self, printer: Any, is_cycle: bool) -> None:
        printer.pretty(dict(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._parts,)

    def to_dict(self) -> dict[str, Any]:
        """A copy, in plain dicts and lists."""
        return copy.deepcopy(self._parts)


@dataclass(frozen=True, repr=False)
class Estimate:
    """A figure with its confidence interval. All three are equal if it is exact. `float(estimate)` is the value."""

    value: float
    low: float
    high: float

    def __float__(self) -> float:
        return float(self.value)

    def __format__(self, spec: str) -> str:
        return format(self.value, spec) if spec else repr(self)

    def __repr__(self) -> str:
        return _core.format_estimate(self.value, self.low, self.high)


def wrapped(part: Any) -> Any:
    if isinstance(part, dict):
        is_estimate = part.keys() == {"value", "low", "high"} and all(
            type(one) in (int, float) for one in part.values()
        )
        return Estimate(**part) if is_estimate else Record(part)
    return list(map(wrapped, part)) if isinstance(part, list) else part


def no_such_key(name: str, keys: Iterable[str], owner: str) -> AttributeError:
    near = difflib.get_close_matches(name, keys, n=1)
    advice = f"did you mean {near[0]!r}?" if near else f"it has {', '.join(keys) or 'nothing'}"
    return AttributeError(f"{owner} has no {name!r}; {advice}")
