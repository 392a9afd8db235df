"""The schema, the manual page and bash's completion, held against the program. NSTAR_BUILD names the build tree."""

import json
import os
import re
import subprocess
import unittest
from pathlib import Path

import jsonschema
import yaml

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ["NSTAR_BUILD"])
QUEUE = "arrivals: {mean: 2}\nservice: {mean: 1}\n"


def run(*command, text=""):
    return subprocess.run(command, input=text, capture_output=True, text=True, check=False, cwd=ROOT / "scenarios")


class Schema(unittest.TestCase):
    def setUp(self):
        schema = json.loads((BUILD / "extras/scenario.schema.json").read_text(encoding="utf-8"))
        jsonschema.Draft7Validator.check_schema(schema)
        self.validator = jsonschema.Draft7Validator(schema)

    def test_accepts_the_bundled_and_documented_scenarios_and_their_resolved_forms(self):
        files = [*ROOT.glob("scenarios/*.yaml"), *ROOT.glob("tests/fuzz/inputs/scenarios/seed-*")]
        texts = [file.read_text(encoding="utf-8") for file in files]
        for page in ROOT.glob("docs/*/*.md"):
            blocks = re.findall(r"^```yaml\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)
            texts += [block for block in blocks if {"arrivals", "service"} <= set(re.findall(r"(?m)^\w+", block))]
        self.assertGreater(len(texts), 10)
        for text in texts:
            with self.subTest(text):
                self.validator.validate(yaml.safe_load(text))
                if resolved := run(BUILD / "nstar", "check", "-", "--format", "json", text=text).stdout:
                    self.validator.validate(json.loads(resolved)["scenario"])

    def test_refuses_what_the_program_refuses(self):
        faults = [
            "servres: 2",
            "servers: 0",
            "servers: 1.5",
            "policy: {p: 70, N1: 1, N2: 2}",
            "policy: {setup: {mena: 1}}",
            "patience: 3",
            "patience: {type: normal, mean: 1}",
            "constraints: {mean_weight: {max: 1}}",
            "constraints: {wait_p99.9: 2}",
            "search: {servers: 3}",
            "run: {confidence: 1}",
        ]
        for text in [QUEUE + fault for fault in faults] + ["arrivals: {mean: 2}"]:
            with self.subTest(text):
                self.assertFalse(self.validator.is_valid(yaml.safe_load(text)))
                self.assertEqual(run(BUILD / "nstar", "check", "-", text=text).returncode, 2)


class Manual(unittest.TestCase):
    def test_renders_cleanly_with_every_option_and_example_of_the_help(self):
        page = run("groff", "-man", "-ww", "-Tutf8", "-P-cbou", "-rLL=300n", BUILD / "extras/nstar.1")
        self.assertEqual(page.stderr, "")
        phrases = re.findall(r"^  (--\S+|nstar .*)", run(BUILD / "nstar", "--help").stdout, re.MULTILINE)
        self.assertGreater(len(phrases), 10)
        for phrase in [*phrases, "nstar serve --port", "policy.idle_timeout", "wait_pNN", "hyperexponential"]:
            self.assertIn(phrase, page.stdout)


class Completion(unittest.TestCase):
    def offered(self, *words):
        script = 'source "$0"; COMP_WORDS=(nstar "$@"); COMP_CWORD=$#; _nstar; echo "${COMPREPLY[@]}"'
        return run("bash", "-c", script, BUILD / "extras/nstar.bash", *words).stdout.split()

    def test_offers_what_fits_the_place(self):
        self.assertEqual(self.offered("opt"), ["optimize"])
        self.assertEqual(self.offered("example", "n-p"), ["n-policy"])
        self.assertEqual(self.offered("se"), ["serve"])
        self.assertEqual(self.offered("serve", "--p"), ["--port"])
        self.assertEqual(self.offered("sweep", "q.yaml", "--va"), ["--vary"])
        self.assertEqual(self.offered("evaluate", "q.yaml", "--va"), [])
        self.assertEqual(self.offered("evaluate", "--format", "=", "j"), ["json"])
        self.assertEqual(self.offered("evaluate", "--set", "policy.idle_t"), ["policy.idle_timeout="])

    def test_offers_only_values_that_the_program_takes(self):
        autoscaler = "time_unit: s\nservers: 3\npolicy: {type: hpa, target: 1}\n"
        for option in ("--format", "--method"):
            for value in self.offered("evaluate", option, ""):
                text = QUEUE + (autoscaler if value == "manifest" else "") + "run: {customers: 1e4}"
                command = "plan" if value == "steady" else "evaluate"
                limit = "\nconstraints: {mean_wait: {max: 1}}" if command == "plan" else ""
                result = run(BUILD / "nstar", command, "-", option, value, text=text + limit)
                self.assertEqual(result.returncode, 0, result.stderr)


if __name__ == "__main__":
    unittest.main()
