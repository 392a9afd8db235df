"""Writing a result's file."""

import contextlib
import os
import secrets
import shutil
from collections.abc import Iterable
from pathlib import Path

from ._errors import InputError

_OUTPUTS = {".txt": "text", ".json": "json", ".csv": "csv", ".xlsx": "workbook", ".html": "html", ".htm": "html"}


def output_for(path: Path, inputs: Iterable[str]) -> str:
    """Which output the file is for. It must not be one that the study read."""
    if path.suffix.lower() not in _OUTPUTS:
        raise InputError(
            f"save takes the format from the file's extension, which {path} does not have; use .txt, .json, .csv, "
            ".xlsx or .html"
        )
    if path.exists() and any(os.path.exists(read) and path.samefile(read) for read in inputs):
        raise InputError(f"saving would replace {path}, which the study read; choose another name")
    return _OUTPUTS[path.suffix.lower()]


def write_whole(path: Path, contents: bytes) -> None:
    """Writes beside the file and renames, so that a failure leaves an earlier one whole."""
    target = path.resolve()
    temporary = target.with_name(f".nstar-{secrets.token_hex(4)}.tmp")
    try:
        with open(temporary, "xb") as file:
            if target.exists():
                shutil.copymode(target, temporary)  # a file that was private stays so
            file.write(contents)
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink()
