"""The `nstar` command, and `python -m nstar`: the program that the package carries."""

import os
import sys
from pathlib import Path
from typing import NoReturn


def main() -> NoReturn:
    """Becomes the program, so that signals, the terminal and the exit status are its own."""
    program = str(Path(__file__).parent / "bin" / "nstar")
    os.execv(program, [program, *sys.argv[1:]])


if __name__ == "__main__":
    main()
