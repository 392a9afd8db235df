"""The version of a pickled scenario or result. It holds only Python's own types, so that it outlasts this code."""

import pickle
from collections.abc import Mapping
from typing import Any

FORMAT = 1


def check_format(state: Mapping[str, Any]) -> None:
    if state["format"] > FORMAT:
        raise pickle.UnpicklingError("this was pickled by a later release of nstar; upgrade this one to open it")
