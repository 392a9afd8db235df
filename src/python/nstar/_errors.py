"""Errors and warnings, and the program's messages in Python's terms."""

import os
import re
import sys
import warnings
from collections.abc import Iterable
from types import FrameType

# The name of a table in memory, which stands where a file's would.
TABLE_NAME = r"<data [0-9a-f]+>"

# An option of the program. The words in quotes are the user's, and stay as they are.
_QUOTED_OR_OPTION = re.compile(r'"[^"]*"|(?<![\w-])--([a-z]+(?:-[a-z]+)*)')
_ARGUMENT_OF_OPTION = {"from": "from_"}


class InputError(ValueError):
    """A scenario, data or an argument that cannot be used. The message says where, why, and how to mend it.

    Each attribute is None where it does not apply.

    Attributes:
        path: The field at fault, such as "policy.N".
        file: The scenario's file, or a data file.
        line: In that file or text, from 1. In data from memory, the row, also from 1.
        column: On that line, from 1.
    """

    def __init__(
        self,
        message: str,
        path: str | None = None,
        file: str | None = None,
        line: int | None = None,
        column: int | None = None,
    ) -> None:
        super().__init__(message)
        self.path = path
        self.file = file
        self.line = line
        self.column = column


class NotSupported(InputError):
    """The input is sound, but what was asked for does not cover it: no exact solver applies, say."""


class StudyWarning(UserWarning):
    """The figures of a result are in doubt, for the reason given."""


def _as_argument(match: re.Match[str]) -> str:
    return match[0] if match[1] is None else _ARGUMENT_OF_OPTION.get(match[1], match[1].replace("-", "_"))


def from_core(is_unsupported: bool, what: bytes, file: bytes, line: int, column: int, path: bytes) -> InputError:
    """The error for one of the library's. The compiled module calls this."""
    message = _QUOTED_OR_OPTION.sub(_as_argument, what.decode(errors="replace").removeprefix("nstar: "))
    # Python counts rows from 0.
    message = re.sub(rf"({TABLE_NAME}):(\d+):\d+:", lambda at: f"{at[1]}, position {int(at[2]) - 1}:", message)
    message = re.sub(
        rf"/[^:]*({TABLE_NAME}): cannot read the file.*",
        r"\1 stands for data that were in memory; give them again, or start from the Scenario that holds them",
        message,
    )
    source = None if not file or file.startswith(b"--") else os.fsdecode(file)
    kind = NotSupported if is_unsupported else InputError
    return kind(message, path.decode(errors="replace") or None, source, line or None, column or None)


def warn_of(doubts: Iterable[str]) -> None:
    """Blames the first caller outside this package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level += 1
        frame = frame.f_back
    for doubt in doubts:
        warnings.warn(doubt, StudyWarning, stacklevel=level)
