"""Sweeps over text, their cheapest rows, distributions side by side, and saved charts: side_by_side.py PROGRAM."""

import csv
import io
import json
import math
import os
import re
import subprocess
import sys
import tempfile
import unittest
from html import unescape
from pathlib import Path
from urllib.parse import unquote
from xml.etree import ElementTree

PROGRAM = Path(sys.argv.pop(1)).resolve()
SCENARIOS = Path(__file__).resolve().parents[2] / "scenarios"
MM1 = "arrivals: {rate: 0.5}\nservice: {mean: 1}\n"
EXACT = ["--method", "exact"]


def lines_of(text):
    return list(csv.DictReader(io.StringIO(text)))


def waits_of(rows):
    return [row["metrics"]["mean_wait"]["value"] for row in rows]


class Case(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def attempt(self, command, scenario, *options):
        """The scenario is its text, or the path of a file."""
        file = scenario if isinstance(scenario, Path) else self.folder / "queue.yaml"
        if file is not scenario:
            file.write_text(scenario, encoding="utf-8")
        words = [PROGRAM, command, file, *options]
        return subprocess.run(words, cwd=self.folder, capture_output=True, encoding="utf-8", check=False)

    def printed(self, *words):
        outcome = self.attempt(*words)
        self.assertEqual(outcome.returncode, 0, outcome.stderr)
        return outcome.stdout

    def result(self, *words):
        return json.loads(self.printed(*words, "--format", "json"))

    def table(self, name, *words):
        return lines_of(self.printed(*words, "--format", "csv", "--table", name))

    def page(self, *words):
        self.printed(*words, "--report", "page.html")
        return (self.folder / "page.html").read_text(encoding="utf-8")

    def saved(self, *words):
        """The files behind the report's links, by name."""
        links = re.findall(r'<a download="([^"]*)"[^>]* href="data:[^,]*,([^"]*)"', self.page(*words))
        return {name: unquote(unescape(data)) for name, data in links}

    def check_refused(self, cause, *words):
        outcome = self.attempt(*words)
        self.assertEqual((outcome.returncode, outcome.stdout), (2, ""), outcome.stderr)
        self.assertIn(cause, outcome.stderr)

    def check_close(self, found, true, margin=1e-6):
        for one, other in zip(found, true, strict=True):
            self.assertAlmostEqual(float(one), other, delta=margin)


class TextAxes(Case):
    def test_a_family_keeps_the_mean_and_takes_the_cv(self):
        # Pollaczek and Khinchine: here the mean wait is (1 + cv^2) / 2, in any family.
        for own in ("{mean: 1}", "{type: deterministic, mean: 1}", "{type: gamma, shape: 4, scale: 0.25}"):
            for families, spread, cvs in (
                ("gamma,weibull,lognormal", "cv", (0.5, 1, 5)),
                ("uniform,triangular,erlang,pareto", "sd", (0.25,)),
                ("exponential,hyperexponential", "cv", (1,)),
            ):
                with self.subTest(own=own, families=families):
                    axes = ["--vary", f"service.type={families}", "--vary"]
                    axes.append(f"service.{spread}={','.join(map(str, cvs))}")
                    rows = self.result("sweep", MM1, "--set", f"service={own}", *axes, *EXACT)["rows"]
                    grid = [(family, cv) for family in families.split(",") for cv in cvs]
                    self.assertEqual([tuple(row["settings"].values()) for row in rows], grid)
                    self.check_close(waits_of(rows), [(1 + cv**2) / 2 for _, cv in grid])

    def test_the_family_is_really_changed_and_keeps_the_cv(self):
        # In GI/M/1 an arrival waits with the probability s = E exp(-(1 - s) gap). These gaps have mean 2 and cv 0.5.
        reach = math.sqrt(3)
        transforms = (
            lambda x: (1 + x / 2) ** -4,
            lambda x: math.exp(-2 * x) * math.sinh(reach * x) / (reach * x),
        )
        shares = [0.5, 0.5]
        for _ in range(200):
            shares = [transform(1 - share) for transform, share in zip(transforms, shares, strict=True)]
        own = "arrivals={type: lognormal, mean: 2, sd: 1}"
        rows = self.result("sweep", MM1, "--set", own, "--vary", "arrivals.type=gamma,uniform", *EXACT)["rows"]
        self.check_close(waits_of(rows), [share / (1 - share) for share in shares])

    def test_a_family_that_cannot_have_the_cv_is_refused_or_its_rows_are_marked(self):
        family = ["--vary", "service.type=gamma,uniform"]
        cause = "--vary service.type=gamma,uniform: service.type cannot be uniform with a cv of 1"
        self.check_refused(cause, "sweep", MM1, *family)
        result = self.result("sweep", MM1, *family, "--vary", "service.cv=0.5,2", *EXACT)
        self.assertEqual([row["status"] for row in result["rows"]], ["feasible"] * 3 + ["invalid"])
        self.assertIn("at service.type=uniform, service.cv=2", result["warnings"][0])

    def test_bad_axes_are_refused(self):
        for axis, cause in (
            ("service.type=gamma,weibul", 'did you mean "weibull"'),
            ("service.type=gamma,,weibull", "is empty"),
            ("service.type=empirical", "no mean and cv give"),
            ("service.type+servers=gamma", "cannot move together"),
            ("patience.type=gamma", "no one distribution at patience"),
            ("time_unit=s,h", "no part of the system"),
        ):
            with self.subTest(axis):
                self.check_refused(cause, "sweep", MM1, "--vary", axis)

    def test_a_choice_gives_what_set_gives(self):
        scenario = MM1 + "servers: 3\nconcurrency: 2\nslowdown: 50%\nrun: {customers: 1e4}\n"
        rows = self.result("sweep", scenario, "--vary", "routing=spread,pack", "--metrics", "mean_sojourn")["rows"]
        stays = [row["metrics"]["mean_sojourn"]["value"] for row in rows]
        alone = [self.result("evaluate", scenario, "--set", f"routing={way}") for way in ("spread", "pack")]
        self.check_close(stays, [one["metrics"]["mean_sojourn"]["value"] for one in alone])
        self.assertLess(stays[0], stays[1])

    def test_files_are_read_and_their_names_stay_text(self):
        # Services take 10. The first log never waits, and in the second the waits are 0, 9 and 18.
        hostile = "=<b>&.csv"
        (self.folder / "calm.csv").write_text("t\n0\n20\n41\n")
        (self.folder / hostile).write_text("t\n0\n1\n2\n")
        scenario = "arrivals: {type: trace, file: calm.csv}\nservice: {type: deterministic, mean: 10}\n"
        sweep = ["sweep", scenario, "--vary", f"arrivals.file=calm.csv,{hostile}"]
        result = self.result(*sweep)
        self.check_close(waits_of(result["rows"]), [0, 9])
        self.assertEqual(result["rows"][1]["settings"], {"arrivals.file": hostile})
        self.assertNotIn("data", result)
        self.assertEqual(self.table("rows", *sweep)[1]["arrivals.file"], "'" + hostile)
        self.assertIn(f"\n  {hostile} ", self.printed(*sweep))
        self.assertNotIn("<b>", self.page(*sweep))
        saved = self.saved(*sweep)
        self.assertIn(hostile, ElementTree.fromstring(saved["mean-wait.svg"]).itertext())
        self.assertEqual(lines_of(saved["mean-wait.csv"])[1]["label"], "'" + hostile)

        self.check_refused(hostile, *sweep, "--output", hostile)
        self.assertEqual((self.folder / hostile).read_text(), "t\n0\n1\n2\n")
        self.check_refused("absent.csv", "sweep", scenario, "--vary", "arrivals.file=calm.csv,absent.csv")


class Curves(Case):
    def test_the_cheapest_feasible_row_of_each_load_is_marked(self):
        # Under the N-policy, M/M/1 of service rate 1 has these closed forms.
        def present(load, n):
            return load / (1 - load) + (n - 1) / 2

        def best(load):
            allowed = [n for n in range(1, 9) if present(load, n) / load - 1 <= 6.2]
            return min(allowed, key=lambda n: present(load, n) + 60 * load * (1 - load) / n)

        scenario = MM1 + "policy: {N: 1}\ncost: {holding: 1, startup: 60}\nconstraints: {mean_wait: {max: 6.2}}\n"
        loads = (0.2, 0.5, 0.8)
        axes = (["--vary", "policy.N=1..8"], ["--vary", "load=0.2,0.5,0.8"])
        for first, second in (axes, axes[::-1]):
            sweep = ["sweep", scenario, *first, *second, *EXACT]
            result = self.result(*sweep)
            marked = {row["settings"]["load"]: row["settings"]["policy.N"] for row in result["rows"] if row["cheapest"]}
            self.assertEqual(marked, {load: best(load) for load in loads})
            self.assertEqual(result["cheapest_along"], ["policy.N"])
        flags = [list(line.items())[-1] for line in self.table("rows", *sweep)]
        self.assertEqual(flags, [("cheapest", json.dumps(row["cheapest"])) for row in result["rows"]])
        starred = re.findall(r"^ +([\d.]+) +(\d) +\* ", self.printed(*sweep), re.MULTILINE)
        self.assertEqual(starred, [(str(load), str(best(load))) for load in loads])
        rings = [line for line in lines_of(self.saved(*sweep)["cost.csv"]) if line["series"].startswith("Cheapest")]
        self.assertEqual([int(list(ring.values())[1]) for ring in rings], [best(load) for load in loads])
        self.assertNotIn("cheapest", self.result("sweep", scenario, *axes[0], *EXACT)["rows"][0])


class Distributions(Case):
    BUSIER = MM1 + "variants: {Busier: {arrivals.rate: 0.7}, Swamped: {arrivals.rate: 2}}\nrun: {customers: 3e5}\n"

    def test_compare_gives_those_of_each_stable_variant(self):
        loads = {"Baseline": 0.5, "Busier": 0.7}
        for method, margin in (("exact", 1e-6), ("simulate", 0.01)):
            compare = ["compare", self.BUSIER, "--method", method]
            counts = self.table("in_system", *compare)
            waits = self.table("wait_cumulative", *compare)
            self.assertEqual({line["name"] for line in counts}, loads.keys())
            self.assertEqual({line["name"] for line in waits}, loads.keys())
            for line in counts:
                self.check_close([line["cumulative"]], [1 - loads[line["name"]] ** (int(line["count"]) + 1)], margin)
            for line in waits:
                load = loads[line["name"]]
                self.check_close([line["cumulative"]], [1 - load * math.exp((load - 1) * float(line["time"]))], margin)

    def test_asking_for_them_moves_no_other_figure(self):
        compare = ["compare", self.BUSIER, "--set", "run={precision: 5%}"]
        plain = self.result(*compare)
        asked = self.result(*compare, "--metrics", "distributions")
        found = [variant.pop("distributions") for variant in asked["variants"]]
        self.assertEqual(asked["variants"], plain["variants"])
        at_once = [found[1]["at_arrival"][0], found[1]["wait"]["cumulative"]["probabilities"][0]]
        self.check_close(at_once, [0.3, 0.3], 0.02)
        self.assertEqual(found[2], {})
        self.assertEqual(self.result(*compare, "--report", "page.html"), plain)
        curves = lines_of(self.saved(*compare)["wait-w-cumulative.csv"])
        self.assertEqual({line["series"] for line in curves}, {"Baseline", "Busier"})
        self.check_refused("optimize does not report distributions", "optimize", MM1, "--metrics", "distributions")

    def test_a_long_tail_is_resolved_near_0_and_drawn_on_a_log_scale(self):
        # Takacs: a busy period of M/G/1 is at most t with the probability of the sum over k of the integral to t of
        # exp(-a x) (a x)^(k-1) / k! times the density of k services. Here those are gamma, of shape k / 100.
        def at_most(time):
            def integral(power, decay):
                return sum((-decay) ** j * time ** (power + j) / math.factorial(j) / (power + j) for j in range(30))

            def factor(k):
                return 0.5 ** (k - 1) / math.factorial(k) / math.gamma(k / 100) / 100 ** (k / 100)

            return sum(factor(k) * integral(1.01 * k - 1, 0.51) for k in range(1, 20))

        evaluate = ["evaluate", MM1 + "run: {customers: 3e5}\n", "--set", "service={type: gamma, mean: 1, cv: 10}"]
        shares = {float(line["time"]): line["cumulative"] for line in self.table("busy_period_cumulative", *evaluate)}
        times = (0.001, 0.1, 1, 5)
        self.check_close([shares[time] for time in times], [at_most(time) for time in times], 0.003)
        saved = self.saved(*evaluate)
        self.assertIn("log scale", saved["busy-period-b-cumulative.svg"])
        self.assertNotIn("log scale", saved["idle-period-i-cumulative.svg"])

    def test_what_arrivals_find_and_the_orbit_match_solutions_found_elsewhere(self):
        found = self.table("at_arrival", "sweep", SCENARIOS / "transient.yaml", "--vary", "service.rate=4,1.5", *EXACT)
        self.check_close([line["probability"] for line in found if line["count"] == "1"], [0.243683, 0.338992])
        text = self.printed("evaluate", SCENARIOS / "transient.yaml", *EXACT)
        self.assertRegex(text, r"as arrivals find it\n +0 +25\.3% +#+\n +1 +33\.9%")
        text = self.printed("evaluate", SCENARIOS / "retrial.yaml", *EXACT)
        self.assertRegex(text, r"Station by orbit.*\n.*\n.*\n +0 +[\d.]+% +43\.76%")


class Papers(Case):
    def test_the_script_for_a_table_of_abramov_gives_its_true_mean(self):
        page = (SCENARIOS.parent / "docs/background/papers.md").read_text(encoding="utf-8")
        script = re.search(r"^```sh\n(for .*?)^```", page, re.MULTILINE | re.DOTALL)[1]
        path = {"PATH": f"{PROGRAM.parent}{os.pathsep}{os.environ['PATH']}"}
        text = subprocess.check_output(["bash", "-c", script], cwd=SCENARIOS.parent, env=os.environ | path, text=True)
        figures = dict(line.rsplit(" ", 1) for line in text.splitlines())
        self.check_close([figures["P(0, 1)"], figures["Mean in orbit"]], [0.000899, 0.095850], 5e-6)


class GaussianDistance(Case):
    # One state and exponential gaps make M/M/infinity, whose count is Poisson.
    CHAIN = (
        "arrivals: {type: markov_renewal, transitions: [[1]], gaps: [{mean: 1}]}\n"
        "service: {mean: 1}\nservers: unlimited\nrun: {customers: 3e5}\n"
    )
    NAMED = ["--metrics", "gaussian_distance"]

    def test_it_is_that_of_the_poisson_distribution(self):
        def distance(mean):
            below = [sum(math.exp(-mean) * mean**j / math.factorial(j) for j in range(k + 1)) for k in range(40)]
            return max(abs(below[k] - math.erfc((mean - k - 0.5) / math.sqrt(2 * mean)) / 2) for k in range(40))

        rows = self.result("sweep", self.CHAIN, "--vary", "service.mean=1,4", *self.NAMED)["rows"]
        rows.append(self.result("evaluate", self.CHAIN, *self.NAMED))
        found = [row["metrics"]["gaussian_distance"]["value"] for row in rows]
        self.check_close(found, [distance(1), distance(4), distance(1)], 0.003)

    def test_what_cannot_give_it_says_so(self):
        self.check_refused("use evaluate or sweep", "compare", self.CHAIN + "variants: {A: {servers: 9}}", *self.NAMED)
        limited = self.CHAIN + "constraints: {gaussian_distance: {max: 0.1}}"
        self.check_refused("queue.yaml:5:15: gaussian_distance cannot have a limit", "evaluate", limited)
        warnings = self.result("sweep", MM1, "--vary", "servers=1", *self.NAMED, *EXACT)["warnings"]
        self.assertEqual(warnings, ["gaussian_distance is left out: it does not apply to this system"])


class SavedCharts(Case):
    def test_every_kind_of_chart_has_both_files(self):
        variants = "variants={'@<i>': {servers: 3}}"
        for command, *options in (["evaluate"], ["compare", "--set", variants]):
            words = [command, SCENARIOS / "retrial.yaml", *options, *EXACT]
            saved = self.saved(*words)
            page = self.page(*words)
            self.assertEqual(page.count("<a download="), 2 * page.count("<figure"))
            for name in [name for name in saved if name.endswith(".svg")]:
                with self.subTest(name):
                    self.assertEqual(ElementTree.fromstring(saved[name]).tag, "{http://www.w3.org/2000/svg}svg")
                    self.assertTrue(lines_of(saved[name.removesuffix("svg") + "csv"]))
            if command == "evaluate":
                lines = lines_of(saved["station-by-orbit.csv"])
                cells = {tuple(line.values())[:2]: line["Share of time (%)"] for line in lines}
                self.check_close([cells["0", "1"]], [43.7562], 1e-4)
        self.assertEqual(lines_of(saved["mean-wait.csv"])[0]["name"], "'@<i>")

    def test_a_bar_is_saved_at_its_count(self):
        lines = lines_of(self.saved("evaluate", MM1, *EXACT)["customers-in-the-system-l.csv"])
        self.assertEqual([(line["Customers"], line["Share (%)"]) for line in lines[:2]], [("0", "50"), ("1", "25")])


if __name__ == "__main__":
    unittest.main()
