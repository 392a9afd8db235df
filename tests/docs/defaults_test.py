"""A key that is given the default in the reference's tables changes nothing. NSTAR_BUILD names the build tree."""

import json
import os
import re
import subprocess
import unittest
from pathlib import Path

from reference_tables import code_in, rows

NSTAR = Path(os.environ["NSTAR_BUILD"]) / "nstar"
QUEUE = "time_unit: s\narrivals: {mean: 20}\nservice: {mean: 15}\n"
RETRIAL = "waiting_room: 1\npatience: {mean: 20}\nretrial: {delay: {mean: 30}}\n"
SHORT = ["--set", "run.customers=500"]

# Where a table is, what goes before its keys, and a queue to which they matter.
TABLES = [
    ("scenario#Top-level keys", "", ""),
    ("scenario#Servers with slots", "", ""),
    ("scenario#Blocking and retrials", "retrial.", RETRIAL),
    ("scenario#Study settings", "", "transient: {times: [1]}\n"),
    ("models#Batches", "batch.", "batch: {max: 3}\n"),
    ("controllers#Replicas", "policy.", "servers: 4\npolicy: {type: keda, target: 1}\n"),
    ("controllers#HPA", "policy.", "servers: 4\npolicy: {type: hpa, target: 1}\n"),
    ("controllers#KEDA", "policy.", "servers: 4\npolicy: {type: keda, target: 1}\n"),
    ("controllers#Knative", "policy.", "servers: 4\npolicy: {type: knative}\n"),
]


def plain_defaults(place):
    """Each key with its default, where that is a number or a word. What follows a semicolon is for a special case."""
    for row in rows(place):
        keys = code_in(next(iter(row.values())))
        defaults = row.get("Default", "").split(";")[0].split(", ")
        if len(keys) == len(defaults) and all(re.fullmatch(r"[\d.e]+(%| s)?|`\w+`", one) for one in defaults):
            yield from zip(keys, (one.strip("`") for one in defaults), strict=True)


def result_of(command, text, *options):
    words = [NSTAR, command, "-", "--format", "json", *options]
    return json.loads(subprocess.run(words, input=text, capture_output=True, text=True, check=True).stdout)


def value_at(tree, path):
    for key in path.split("."):
        tree = tree.get(key) if tree is not None else None
    return tree


class Defaults(unittest.TestCase):
    def test_stating_one_changes_nothing(self):
        for place, prefix, additions in TABLES:
            text = QUEUE + additions
            resolved = result_of("check", text)["scenario"]
            metrics = result_of("evaluate", text, *SHORT)["metrics"]
            defaults = {prefix + key: default for key, default in plain_defaults(place)}
            self.assertTrue(defaults, place)
            for path, default in defaults.items():
                with self.subTest(place=place, path=path):
                    setting = ["--set", f"{path}={default}"]
                    stated = result_of("check", text, *setting)["scenario"]
                    # A resolved scenario leaves some defaults out, and then only a run can tell.
                    if value_at(resolved, path) is not None or value_at(stated, path) is None:
                        self.assertEqual(stated, resolved)
                    else:
                        self.assertEqual(result_of("evaluate", text, *SHORT, *setting)["metrics"], metrics)


if __name__ == "__main__":
    unittest.main()
