"""What a result can be written as: made by the library when it is asked for, or stored in a pickle."""

import json
import zlib
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from . import _core
from ._errors import InputError, NotSupported
from ._running import Choices, run_watched


class Outputs:
    """Bytes by their key: "text", "json", "html", "csv NAME", "cells NAME" and so on. The usual table has no NAME."""

    def __init__(self, makers: dict[str, Callable[[], bytes]]) -> None:
        self._makers = makers
        self._made: dict[str, bytes] = {}

    def __getitem__(self, key: str) -> bytes:
        if key not in self._made:
            self._made[key] = self._makers[key]()
        return self._made[key]

    def parsed(self, key: str) -> Any:
        return json.loads(self[key])

    def stored(self) -> dict[str, Any]:
        """All of them, compressed; and for one that the result does not have, the error's kind and message."""
        stored: dict[str, Any] = {}
        for key in self._makers:
            try:
                stored[key] = zlib.compress(self[key], 1)
            except InputError as error:
                stored[key] = (isinstance(error, NotSupported), str(error))
        return stored


def stored_outputs(stored: dict[str, Any]) -> Outputs:
    return Outputs({key: partial(_unpacked, one) for key, one in stored.items()})


def _unpacked(stored: bytes | tuple[bool, str]) -> bytes:
    if isinstance(stored, bytes):
        return zlib.decompress(stored)
    is_unsupported, message = stored
    raise NotSupported(message) if is_unsupported else InputError(message)


def live_outputs(result: _core.Result, choices: Choices, was_interrupted: bool) -> Outputs:
    def as_json(make: Callable[[], Any]) -> Callable[[], bytes]:
        return lambda: json.dumps(make()).encode()

    makers: dict[str, Callable[[], bytes]] = {
        "text": result.text,
        "json": result.json,
        "csv": result.csv,
        "cells": as_json(partial(result.cells, None)),
        "workbook": result.workbook,
        "html": partial(_report, result, choices, was_interrupted),
        "manifest": lambda: result.manifest()[0],
        "manifest warnings": as_json(lambda: result.manifest()[1]),
        "tables": as_json(result.tables),
        "has_answer": as_json(result.has_answer),
        "not_feasible": as_json(result.not_feasible),
    }
    for name in result.tables():
        makers[f"csv {name}"] = partial(result.table, name)
        makers[f"cells {name}"] = as_json(partial(result.cells, name))
    return Outputs(makers)


def _report(result: _core.Result, choices: Choices, was_interrupted: bool) -> bytes:
    """Some charts need further runs. They get the study's threads and time limit, and none if the user stopped it."""
    choices = replace(choices, metrics=(), progress=False)
    if was_interrupted:
        run = _core.Run()
        run.stop()
        return result.html(choices.options(run))
    outcome = run_watched(result.html, choices)
    if outcome.interrupt is not None:
        raise outcome.interrupt
    return outcome.value
