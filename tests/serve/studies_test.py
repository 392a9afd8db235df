"""The page's studies say what the commands say, and each stops the one before."""

import json
import re
import unittest

from served import QUEUE, SCENARIOS, ServerTest, example, run

SHORT = "run: {customers: 1e5}\n"
ENDLESS = QUEUE + "run: {customers: 1e14, max_customers: 1e14}\n"


def verdicts(view):
    return [limit["verdict"] for limit in view["limits"]]


class Studies(ServerTest):
    def setUp(self):
        super().setUp()
        self.server = self.serve("--threads", "1")

    def test_refined_figures_are_those_of_evaluate(self):
        text = example("n-policy") + SHORT
        view = self.server.study("refined", text=text)
        self.assertRegex(view["limits"][0]["value"], r"\d ± 0\.\d")
        self.assertIn(view["limits"][0]["value"], run("evaluate", "-", text=text).stdout)
        self.assertEqual(verdicts(view), ["met"])

    def test_each_limit_has_its_own_verdict_but_none_from_a_rough_run(self):
        # In M/M/1 at a load of a half, the mean wait is 1 and the mean number present is 1.
        present = json.loads(run("evaluate", "-", "--format", "json", text=QUEUE + SHORT).stdout)["metrics"]
        limits = {
            "mean_wait": {"max": 2},
            "utilization": {"max": 0.25},
            "mean_in_system": {"max": present["mean_in_system"]["value"]},
        }
        text = f"{QUEUE}{SHORT}constraints: {json.dumps(limits)}"
        self.assertEqual(verdicts(self.server.study("refined", text=text)), ["met", "missed", "undecided"])
        rough = self.server.study("rough", text=text, baseline=QUEUE + "servers: 2")
        self.assertEqual(verdicts(rough), ["undecided"] * 3)
        self.assertIn("Mean wait", rough["differences"])
        self.assertNotRegex(json.dumps(rough), r"\b(met|missed|better|worse)\b")

    def test_a_limit_that_the_day_meets_and_an_interval_misses_says_so(self):
        day = "arrivals: {type: profile, interval: 60, counts: [6, 90]}\nservice: {mean: 1}\nservers: 2\n"
        view = self.server.study("refined", text=day + SHORT + "constraints: {utilization: {max: 60%}}")
        self.assertEqual(verdicts(view), ["met"])
        self.assertIn("over the whole run", view["limits"][0]["label"])
        self.assertRegex(" ".join(view["details"]["warnings"]), "1 of the 2 intervals miss")

    def test_an_overload_is_placed_at_its_line(self):
        error = self.server.study("rough", text="arrivals: {rate: 5}\nservice: {mean: 1}\nservers: 4\n")["error"]
        self.assertEqual(error["line"], 3)
        self.assertIn("6 servers", error["message"])

    def test_what_ifs_are_changes_to_the_pinned_baseline(self):
        variants = SHORT + "cost: {server: 10}\nvariants: {Dearer: {cost.server: +50%}}\n"
        view = self.server.study("comparison", text=f"{QUEUE}servers: 4\n{variants}", baseline=QUEUE + variants)
        self.assertRegex(view["overview"]["html"], r"Baseline.*>10\b.*Now.*>40\b.*Dearer.*>15\b")

    def test_every_row_is_judged_by_the_present_limits(self):
        baseline = QUEUE + SHORT + "constraints: {mean_wait: {max: 2}}\nvariants: {Slower: {service.mean: 1.1}}\n"
        text = baseline.replace("max: 2", "max: 0.5") + "servers: 2\n"
        overview = self.server.study("comparison", text=text, baseline=baseline)["overview"]["html"]
        self.assertEqual(re.findall(r">((?:in)?feasible)<", overview), ["infeasible", "feasible", "infeasible"])

    def test_an_answer_is_not_applied_once_its_log_has_changed(self):
        log = self.write("took.csv", "took\n0.5\n1.5\n")
        text = "arrivals: {mean: 2}\nservice: {type: empirical, file: took.csv}\nconstraints: {mean_wait: {max: 0.1}}\n"
        server = self.serve(self.write("queue.yaml", text))
        answer = server.study("best", home="file", text=text)
        applying = {"text": text, "settings": answer["settings"], "stamp": answer["stamp"]}
        self.assertIn("servers: 2", server.ask("set", "file", **applying)["text"])
        log.write_text("took\n5\n15\n15\n")
        self.assert_refused(server.ask("set", "file", **applying), "has changed")

    def test_moves_on_a_log_give_the_figures_of_evaluate_and_follow_the_file(self):
        text = "arrivals: {type: trace, file: log.csv, column: at}\nservice: {type: trace, columns: {took: 1}}\n"
        text += "constraints: {mean_wait: {max: 9}}\n"
        self.write("log.csv", "at,took\n0,1\n1,1\n")
        server = self.serve(self.write("queue.yaml", text))
        waits = set()
        for took in ("2.5", "3.25"):
            self.write("log.csv", "at,took\n" + "".join(f"{row + row % 3 / 4},{took}\n" for row in range(60)))
            for setting in ("servers=4", "arrivals.rate=+15%", "service.mean=+5%"):
                text = server.ask("set", "file", text=text, settings=[setting])["text"]
                wait = server.study("refined", home="file", text=text)["limits"][0]["value"]
                self.assertIn(f" {wait} ", run("evaluate", self.write("moved.yaml", text)).stdout)
                waits.add(wait)
        self.assertGreater(len(waits), 2)

    def test_names_stay_text(self):
        view = self.server.study("comparison", text=QUEUE + SHORT + "variants: {<script>: {servers: 2}}")
        for html in (view["overview"]["html"], view["details"]):
            self.assertIn("&lt;script&gt;", html)
            self.assertNotIn("<script", html)

    def test_a_plan_gives_its_servers_and_a_hopeless_search_gives_nothing_to_apply(self):
        planned = self.server.study("best", text=QUEUE + "constraints: {mean_wait: {max: 0.1}}")
        self.assertEqual(planned["settings"], ["servers=2"])
        hopeless = QUEUE + "cost: {holding: 1}\nconstraints: {mean_wait: {max: 0.1}}\nsearch: {policy.N: [1, 2]}\n"
        self.assertEqual(self.server.study("best", text=hopeless + "run: {customers: 2e4}")["settings"], [])

    def test_a_forecast_becomes_a_profile_that_names_its_file_alone(self):
        self.server.upload("week.xlsx", (SCENARIOS / "forecast.xlsx").read_bytes())
        text = self.server.study("fit", files=["week.xlsx"], settings=["service_column=AHT"])["text"]
        self.assertIn('file: "week.xlsx"', text)
        self.assertIn("column: AHT", text)
        self.assertTrue(self.server.ask("read", "upload", text=text)["isForPlan"])

    def test_a_later_turn_stops_an_earlier_one_in_its_lane_alone(self):
        for lane in ("one", "other"):
            self.assertIn("standing", self.server.ask("run", study="refined", text=ENDLESS, lane=lane, turn=5))
        self.server.ask("run", study="rough", text=QUEUE, lane="one", turn=7)
        ended = self.server.outcome({"standing": ""}, lane="one", turn=5)
        self.assertIn("interrupted", " ".join(ended["details"]["warnings"]))
        self.assertIn("standing", self.server.ask("wait", lane="other", turn=5))
        self.assert_refused(self.server.ask("run", study="refined", text=ENDLESS, lane="one", turn=6), "no longer")


if __name__ == "__main__":
    unittest.main()
