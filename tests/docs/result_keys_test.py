"""Holds the JSON keys and CSV columns in reference/results.md against real results. NSTAR_BUILD names the build."""

import json
import os
import re
import shlex
import subprocess
import unittest
from pathlib import Path

from reference_tables import code_in, column, prose_of, rows

NSTAR = Path(os.environ["NSTAR_BUILD"]) / "nstar"
SCENARIOS = Path(__file__).resolve().parents[2] / "scenarios"
PAGE = prose_of("results")
ROUGH = ["--set=run.precision=20%", "--set=run.tolerance=20%", "--set=run.max_customers=2e5"]
ROBUST = "--set 'variants={Busier: {arrivals.rate: +5%}}' --set robust=[Busier]"
TWO_MINIMUMS = "--set 'search={policy.min_servers: [2, 3]}'"
NO_PERIOD = "--set 'constraints={wait_p95: {max: 1 h}}' --set arrivals.period=none"

# Between them, these give every key. Each is also asked for the tables beside it.
COMMANDS = {
    f"optimize n-policy.yaml {ROBUST}": "frontier robust",
    "optimize n-policy.yaml --set constraints.wait_p99.max=0.001": "",
    "optimize keda-workers.yaml --set 'search={policy.target: [1, 2]}'": "",
    f"optimize autoscaler.yaml {TWO_MINIMUMS}": "periods constraints holdout",
    f"optimize autoscaler.yaml {TWO_MINIMUMS} {NO_PERIOD}": "",
    "evaluate markov-renewal.yaml": "by_state",
    "evaluate retrial.yaml": "in_system at_arrival station_by_orbit wait wait_cumulative",
    "evaluate call-centre-week.yaml --set arrivals.open=none --set plan=none --set servers=60": "intervals",
    "compare what-if.yaml": "metrics",
    "plan call-centre-week.yaml": "days roster",
    f"plan n-policy.yaml --set search=none {ROBUST}": "neighbours",
    "sweep n-policy.yaml --vary policy.N=3,7 --vary arrivals.rate=0.5,1": "",
    "transient transient.yaml": "",
    "check n-policy.yaml": "",
    "fit jobs.csv --service-column work_seconds": "",
}


def output_of(command, *options):
    words = [NSTAR, *shlex.split(command), *([] if command.startswith("fit") else ROUGH), *options]
    ran = subprocess.run(words, cwd=SCENARIOS, capture_output=True, text=True, check=False)
    assert ran.stdout, f"{command}: {ran.stderr}"
    return ran.stdout


def keys_in(tree):
    """All but those that are a scenario's, or the names of metrics."""
    if isinstance(tree, list):
        for item in tree:
            yield from keys_in(item)
    elif isinstance(tree, dict):
        for key, value in tree.items():
            yield key
            is_by_metric = key.startswith("metrics") or key in ("difference", "relative_difference", "verdicts")
            if not is_by_metric and key not in ("scenario", "model", "settings"):
                yield from keys_in(value)


class Results(unittest.TestCase):
    def test_json_has_the_keys_of_the_tables_and_none_that_the_page_lacks(self):
        given = set(keys_in([json.loads(output_of(command, "--format=json")) for command in COMMANDS]))
        mentioned = {word for code in code_in(PAGE) for word in re.findall(r"\w+", code)}
        self.assertEqual({re.sub("_(low|high)$", "", key) for key in given} - mentioned, set())
        headings = re.findall(r"^#+ (.*)$", PAGE[PAGE.index("\n## JSON") : PAGE.index("\n## CSV")], re.MULTILINE)
        titles = ("key", "distribution", "key of `roster`")
        self.assertEqual({key for each in headings for key in column(f"results#{each}", *titles)} - given, set())

    def test_named_tables_have_their_columns(self):
        command_for = {table: command for command, tables in COMMANDS.items() for table in tables.split()}
        for row in rows("results#Named tables"):
            table = code_in(row["table"])[0]
            with self.subTest(table):
                header = output_of(command_for[table], "--format=csv", f"--table={table}").splitlines()[0]
                # A semicolon is followed by remarks.
                self.assertEqual(set(code_in(row["columns"].split(";")[0])) - set(header.split(",")), set())


if __name__ == "__main__":
    unittest.main()
