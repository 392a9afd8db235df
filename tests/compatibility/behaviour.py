"""What a build of nstar does with a release's commands, in the terms that later releases must keep.

To record a release: behaviour.py PROGRAM FOLDER
"""

import csv
import json
import re
import shlex
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

STUDIES = ("optimize", "evaluate", "compare", "sweep", "plan", "transient", "fit", "check")
# A stored scenario names its data files by absolute paths.
FOLDER_MARK = "<release>"


def fields_of(value: Any, path: str = "") -> set[str]:
    """Each field as "path: type". All items of a list share a path."""
    if isinstance(value, dict) and all(isinstance(value.get(key), int | float) for key in ("value", "low", "high")):
        return {f"{path}: estimate"}
    if isinstance(value, dict):
        return {f"{path}: map"}.union(*(fields_of(item, f"{path}/{key}") for key, item in value.items()))
    if isinstance(value, list):
        return {f"{path}: list"}.union(*(fields_of(item, f"{path}/*") for item in value))
    names = {bool: "flag", int: "number", float: "number", str: "text", type(None): "null"}
    return {f"{path}: {names[type(value)]}"}


def grouped(fields: set[str]) -> dict[str, str]:
    """The same, shorter: for each "parent: type", the keys."""
    groups: dict[str, list[str]] = {}
    for field in sorted(fields - {": map"}):
        path, kind = field.rsplit(": ", 1)
        parent, key = path.rsplit("/", 1)
        groups.setdefault(f"{parent}/: {kind}", []).append(key)
    return {group: ",".join(keys) for group, keys in groups.items()}


@dataclass
class Release:
    program: Path
    folder: Path

    def commands(self) -> list[str]:
        lines = (self.folder / "commands.txt").read_text(encoding="utf-8").splitlines()
        return [line for line in lines if not line.startswith("#")]

    def run(self, arguments: list[str], text: str = "") -> subprocess.CompletedProcess[str]:
        return subprocess.run(
            [self.program, *arguments],
            input=text.replace(FOLDER_MARK, str(self.folder)),
            cwd=self.folder,
            capture_output=True,
            encoding="utf-8",
            check=False,
        )

    def parsed(self, text: str) -> Any:
        return json.loads(text.replace(str(self.folder), FOLDER_MARK))

    def flags(self, command: str) -> list[str]:
        return re.findall(r"^  (--[\w-]+)", self.run([command, "--help"]).stdout, re.MULTILINE)

    def observe(self, command: str) -> dict[str, Any]:
        arguments = shlex.split(command)
        has_formats = arguments[0] in STUDIES and "--format" not in arguments
        outcome = self.run([*arguments, "--format", "json"] if has_formats else arguments)
        seen: dict[str, Any] = {"status": outcome.returncode}
        if not has_formats or not outcome.stdout:
            return seen
        result = self.parsed(outcome.stdout)
        seen["scenario"] = result.pop("scenario")
        # A warning may rightly come or go.
        seen["fields"] = grouped(fields_of(result) - {"/warnings/*: text"})
        seen["columns"] = next(csv.reader(self.run([*arguments, "--format", "csv"]).stdout.splitlines()))
        # No seed moves these, so they show that the scenario means what it did.
        seen["figures"] = {"format": result["format"]}
        if arguments[0] == "check":
            seen["figures"]["load"] = result["load"]
        if arguments[0] == "evaluate" and "exact" in arguments:
            seen["figures"] |= {name: estimate["value"] for name, estimate in result["metrics"].items()}
        return seen

    def record(self) -> None:
        parts = [f' "flags": {json.dumps({command: self.flags(command) for command in STUDIES})}']
        for command in self.commands():
            lines = ",\n".join(f'  "{key}": {json.dumps(value)}' for key, value in self.observe(command).items())
            parts.append(f" {json.dumps(command)}: {{\n{lines}}}")
        (self.folder / "recorded.json").write_text("{\n" + ",\n".join(parts) + "\n}\n", encoding="utf-8")


if __name__ == "__main__":
    Release(Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve()).record()
