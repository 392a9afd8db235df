"""The scenarios that come with the package, and their data."""

import difflib
from pathlib import Path
from typing import overload

from ._errors import InputError
from ._scenario import Scenario, load

_FOLDER = Path(__file__).absolute().parent / "examples"


@overload
def example() -> list[str]: ...
@overload
def example(name: str) -> Scenario: ...
def example(name: str | None = None) -> Scenario | list[str]:
    """A bundled scenario, such as "n-policy"; or with no name, the names of them all."""
    if name is None:
        return sorted(path.stem for path in _FOLDER.glob("*.yaml"))
    path = example_path(name)
    if path.suffix != ".yaml":
        raise InputError(f"{name} is no scenario, but a file that one reads; nstar.example_path({name!r}) finds it")
    return load(path)


def example_path(name: str) -> Path:
    """Where a bundled scenario is, or a file that one reads, such as "requests.csv"."""
    paths = {path.name.removesuffix(".yaml"): path for path in _FOLDER.iterdir()}
    if path := paths.get(name.removesuffix(".yaml")):
        return path
    near = difflib.get_close_matches(name, paths, n=1)
    advice = f"did you mean {near[0]!r}?" if near else f"use one of {', '.join(sorted(paths))}"
    raise InputError(f"there is no example {name!r}; {advice}")
