"""Holds the reference's tables against the program, both ways. NSTAR_BUILD names the build tree.

Keys come from the JSON schema and metrics from the manual page, which the build writes from their declarations.
Commands, options and exit statuses come from --help.
"""

import json
import os
import re
import subprocess
import unittest
from pathlib import Path

from reference_tables import code_in, column, rows, section

BUILD = Path(os.environ["NSTAR_BUILD"])
SCHEMA = json.loads((BUILD / "extras/scenario.schema.json").read_text(encoding="utf-8"))


def map_keys(examples):
    """The outermost keys of maps such as `{up: {mean: 8 h}, repair: ...}` and `{type, value}`."""
    keys = set()
    for example in examples:
        if inside := re.search(r"\{(.*)\}", example):
            flat = re.sub(r"\{[^{}]*\}|\[[^\]]*\]", "", inside[1])
            keys |= {entry.split(":")[0].strip() for entry in flat.split(",")}
    return keys


def example(place, start):
    """The keys of the maps there whose code starts so."""
    return map_keys(code for code in code_in(section(place)) if code.startswith(start))


def study_settings(name):
    prefix = f"{name}."
    return {path.removeprefix(prefix) for path in column("scenario#Study settings", "Path") if path.startswith(prefix)}


def documented_keys():
    """For each map that a scenario can hold, the keys that the reference gives it."""
    file_keys = column("logs#Keys", "Key")
    hpa = list(rows("controllers#HPA"))
    direction = {key for row in hpa if "`scale_up`" in row for key in code_in(row["Key"])}
    policy = (
        {"type"}
        | column("scenario#Policy", "Trigger", "Modifier")
        | {key for row in hpa if "`scale_up`" not in row for key in code_in(row["Key"])}
        | {key for heading in ("Replicas", "KEDA", "Knative") for key in column(f"controllers#{heading}", "Key")}
    )
    class_cost = next(row for row in rows("models#Classes") if row.get("Key of a class") == "`cost`")
    by_interval = map_keys(column("scenario#By interval", "Form"))
    timing = (
        {"type"}
        | column("scenario#Distributions", "Give", "Or give", "Key")
        | column("scenario#Arrival processes", "Keys", "Key")
        | map_keys(column("scenario#Service tied to the arrivals", "`service`"))
        | file_keys
    )
    return {
        "": column("scenario#Top-level keys", "Key"),
        "timing": timing,
        "timing.mean": by_interval,
        "timing.open": example("scenario#Opening hours", "open:"),
        "timing.group": map_keys(column("models#Groups", "`group`")),
        "classes.*": column("models#Classes", "Key of a class"),
        "classes.*.cost": set(code_in(class_cost["Meaning"])),
        "servers": map_keys(column("scenario#Rotas", "`servers`")) | file_keys,
        "batch": column("models#Batches", "Key"),
        "breakdowns": example("models#Breakdowns", "breakdowns:"),
        "retrial": column("scenario#Blocking and retrials", "Key"),
        "policy": policy,
        "policy.schedule.*": column("scenario#Schedule", "Key"),
        "policy.behavior": {key for row in hpa for title in row for key in code_in(title)},
        "policy.behavior.scale_up": direction,
        "policy.behavior.scale_down": direction,
        "policy.behavior.scale_up.policies.*": example("controllers#HPA", "{type"),
        "policy.behavior.scale_down.policies.*": example("controllers#HPA", "{type"),
        "cost": column("scenario#Cost", "Key"),
        "bounds": column("scenario#Constraints", "Key"),
        "search.*": map_keys(column("scenario#Search", "Range")),
        "transient": study_settings("transient"),
        "plan": study_settings("plan"),
        "plan.shrinkage": by_interval,
        "plan.shifts.*": column("scenario#Shifts", "Key"),
        "plan.shifts.*.breaks.*": example("scenario#Shifts", "{after"),
        "run": study_settings("run"),
    }


def declared_keys(node, path=()):
    """Yields the path and the keys of each map in the schema. `*` stands for a name or a place in a list."""
    if not isinstance(node, dict):
        return
    if "properties" in node:
        yield ".".join(path), set(node["properties"])
    for name, child in (node.get("properties", {}) | node.get("definitions", {})).items():
        yield from declared_keys(child, (*path, name))
    for child in (node.get("items"), node.get("additionalProperties")):
        yield from declared_keys(child, (*path, "*"))
    for child in node.get("anyOf", []):
        yield from declared_keys(child, path)


class Reference(unittest.TestCase):
    def assert_lists(self, documented, declared):
        self.assertTrue(declared)
        missing, extra = sorted(declared - documented), sorted(documented - declared)
        self.assertFalse(missing or extra, f"the reference lacks {missing}, and the program lacks {extra}")

    def help_from(self, heading):
        text = subprocess.run([BUILD / "nstar", "--help"], capture_output=True, text=True, check=True).stdout
        return text.split(f"\n{heading}:")[1].split("\n\n")[0]

    def test_keys(self):
        documented, declared = documented_keys(), dict(declared_keys(SCHEMA))
        del declared["constraints"]  # its keys are the metrics
        self.assert_lists(set(documented), set(declared))
        for path, keys in declared.items():
            with self.subTest(path):
                self.assert_lists(documented[path], keys)

    def test_types_of_distribution_and_process(self):
        documented = column("scenario#Distributions", "`type`") | column("scenario#Arrival processes", "`type`")
        choices = SCHEMA["definitions"]["timing"]["properties"]["type"]["anyOf"]
        self.assert_lists(documented, {choice["const"] for choice in choices})

    def test_metrics(self):
        page = (BUILD / "extras/nstar.1").read_text(encoding="utf-8")
        listing = page.split(".SH METRICS\n")[1].split("\n.SH ")[0]
        self.assert_lists(column("results#Metrics", "Metric"), set(re.findall(r"\.TP\n\\fB(\w+)", listing)))

    def test_commands(self):
        declared = set(re.findall(r"^  (\w+)", self.help_from("Commands"), re.MULTILINE))
        self.assert_lists(column("commands", "command"), declared)

    def test_options(self):
        documented = column("commands#Options", "option") | column("fit", "option")
        declared = set(re.findall(r"^  (--[\w-]+)", self.help_from("Options"), re.MULTILINE))
        self.assert_lists({option.split()[0] for option in documented}, declared)

    def test_exit_statuses(self):
        documented = {row["status"] for row in rows("commands#Exit status")}
        self.assert_lists(documented, set(re.findall(r"\d+", self.help_from("Exit status"))))


if __name__ == "__main__":
    unittest.main()
