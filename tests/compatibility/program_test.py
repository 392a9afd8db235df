"""Today's program against what a release did: program_test.py PROGRAM FOLDER."""

import json
import math
import shlex
import sys
import unittest
from pathlib import Path

from behaviour import Release

RELEASE = Release(Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve())
RECORDED = json.loads((RELEASE.folder / "recorded.json").read_text(encoding="utf-8"))


def changes(old, new, path=""):
    """What `new` has lost or altered. It may have more keys."""
    if isinstance(old, dict) and isinstance(new, dict):
        return [change for key in old for change in changes(old[key], new.get(key, "nothing"), f"{path}/{key}")]
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [change for i, item in enumerate(old) for change in changes(item, new[i], f"{path}/{i}")]
    are_numbers = {type(old), type(new)} <= {int, float}
    is_same = math.isclose(old, new, rel_tol=1e-7, abs_tol=1e-12) if are_numbers else repr(old) == repr(new)
    return [] if is_same else [f"{path} was {old}, and is {new}"]


def each_field(groups):
    return {f"{key} in {group}" for group, keys in groups.items() for key in keys.split(",")}


def with_scenario_from_input(arguments):
    """A stored scenario already has its --set and --seed, and is one file."""
    options = []
    for word, value in zip(arguments, arguments[1:], strict=False):
        if word in ("--method", "--metrics", "--vary"):
            options += [word, value]
    return [arguments[0], "-", *options]


class Compatibility(unittest.TestCase):
    def test_each_command_keeps_its_flags(self):
        for command, flags in RECORDED["flags"].items():
            self.assertIn("--format", flags)
            self.assertEqual(set(flags) - set(RELEASE.flags(command)), set(), command)

    def test_statuses_scenarios_fields_and_columns_are_kept(self):
        for command in RELEASE.commands():
            with self.subTest(command):
                old, new = RECORDED[command], RELEASE.observe(command)
                self.assertEqual(new["status"], old["status"])
                if "scenario" not in old:
                    continue
                self.assertEqual(each_field(old["fields"]) - each_field(new["fields"]), set())
                self.assertEqual([column for column in new["columns"] if column in old["columns"]], old["columns"])
                self.assertEqual(changes(old["figures"], new["figures"]), [])
                if not command.startswith("fit"):  # whose scenario is an estimate
                    self.assertEqual(changes(old["scenario"], new["scenario"]), [])

    def test_a_stored_scenario_gives_what_its_command_does(self):
        for command in RELEASE.commands():
            old, arguments = RECORDED[command], shlex.split(command)
            if "scenario" not in old:
                continue
            with self.subTest(command):
                stored = json.dumps(old["scenario"])
                is_whole_study = arguments[0] != "fit" and command.count(".yaml") == 1
                again = with_scenario_from_input(arguments) if is_whole_study else ["check", "-"]
                outcome = RELEASE.run([*again, "--format", "json"], stored)
                self.assertEqual(outcome.returncode, old["status"], outcome.stderr)
                result = RELEASE.parsed(outcome.stdout)
                self.assertEqual(changes(old["scenario"], result["scenario"]), [])
                if is_whole_study:
                    original = RELEASE.parsed(RELEASE.run([*arguments, "--format", "json"]).stdout)
                    self.assertEqual(changes(original, result), [])


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
