"""Sliders and what-ifs change the text where it must change, and nowhere else."""

import json
import re
import unittest

from served import QUEUE, SCENARIOS, ServerTest, example

SPREAD = "time_unit: s\narrivals: {rate: 6/h}\nservice:\n  type: lognormal\n  mean: 4 min\n  sd: 2 min  # wide\n"
CLASSES = "classes: {gold: {arrivals: {mean: 4}}, rest: {arrivals: {mean: 4}}}\nservice: {mean: 1}\n"


class Editing(ServerTest):
    def setUp(self):
        self.server = self.serve()

    def text_from(self, route, text, **request):
        reply = self.server.ask(route, text=text, **request)
        self.assertNotIn("error", reply)
        return reply["text"]

    def sliders(self, text):
        return {slider["path"]: slider for slider in self.server.ask("read", text=text)["sliders"]}

    def units(self, text):
        return [(path, slider["unit"]) for path, slider in self.sliders(text).items()]


class Sliders(Editing):
    def test_are_in_the_units_of_the_text(self):
        sliders = self.sliders(example("autoscaler"))
        for path, expected in {
            "policy.idle_timeout": (5, "min", [0, 30]),
            "cost.running": (4, "$/h", None),
            "constraints.wait_p95.in_periods": (90, "%", None),
            "waiting_room": (None, "", None),
        }.items():
            self.assertEqual(tuple(sliders[path][key] for key in ("value", "unit", "searched")), expected)

    def test_a_time_that_is_not_one_number_falls_back_on_the_time_unit(self):
        for written, seconds in [("1m30s", 90), ('"00:03:20"', 200), ("1e2", 100), ("PT90S", 90), ("5/2", 2.5)]:
            with self.subTest(written):
                slider = self.sliders(f"{QUEUE}time_unit: s\npolicy: {{setup: {written}}}")["policy.setup"]
                self.assertEqual(slider["value"], seconds)

    def test_change_only_their_own_value(self):
        for text, setting, old, new in [
            (example("autoscaler"), "policy.idle_timeout=7.5 min", "5 min  #", "7.5 min  #"),
            (example("autoscaler"), "cost.running=$5/h", "$4/h", "$5/h"),
            (example("autoscaler"), "constraints.wait_p95.in_periods=+5%", "periods: 90%", "periods: 94.5%"),
            (example("n-policy"), "policy.setup=1.5", "{N: 3}", "{N: 3, setup: 1.5}"),
            (example("n-policy"), "policy.N=+100%", "{N: 3}", "{N: 6}"),
            (example("what-if"), "arrivals.rate=+10%", "30/h, cv", "33/h, cv"),
            (example("call-centre"), "constraints.service_level.min=+5%", "min: 80%", "min: 84%"),
            (SPREAD, "service.mean=5 min", "4 min\n  sd: 2 min", "5 min\n  sd: 2.5 min"),
            (SPREAD, "service.sd=90 s", "2 min", "90 s"),
            (QUEUE + "run: {seed: 2}\n", "run.precision=2%", "{seed: 2}", "{seed: 2, precision: 2%}"),
            (QUEUE + "servers: 2\n", "servers=unlimited", "servers: 2", "servers: unlimited"),
            (QUEUE + "Cost: {H: €1}\n", "cost.holding=€2", "€1", "€2"),
            (QUEUE + "policy:\n  Idle Timeout: 1 # é\n", "policy.idle_timeout=2", "1 # é", "2 # é"),
            (QUEUE, "cost.holding=2", "{mean: 1}\n", "{mean: 1}\n\ncost:\n  holding: 2\n"),
            (example("keda-workers"), "policy.target=2", "Seconds\n", "Seconds\n  target: 2\n"),
        ]:
            with self.subTest(setting):
                self.assertEqual(self.text_from("set", text, settings=[setting]), text.replace(old, new))

    def test_a_forecast_keeps_its_counts(self):
        text = "arrivals:\n  type: profile\n  interval: 30\n  counts: [10,  # early\n    20]\nservice: {mean: 1}\n"
        changed = self.text_from("set", text, settings=["arrivals.rate=+15%"])
        self.assertEqual(changed, text.replace("10,", "11.5,").replace("20]", "23]"))

    def test_a_rota_replaces_a_block(self):
        profile = "arrivals: {type: profile, interval: 30, counts: [10, 20]}\nservice: {mean: 1}\n"
        text = profile + "servers:\n  interval: 20\n  counts: [1, 2, 3]\n# last\n"
        changed = self.text_from("set", text, settings=["servers=[4, 5]"])
        self.assertEqual(changed, profile + "servers: [4, 5]\n# last\n")

    def test_json_stays_json(self):
        text = json.dumps({"time_unit": "s", "arrivals": {"mean": 2}, "service": {"mean": 1}}, indent=2)
        changed = json.loads(self.text_from("set", text, settings=["arrivals.mean=3", "policy.setup=1 min"]))
        self.assertEqual(changed, {**json.loads(text), "arrivals": {"mean": 3}, "policy": {"setup": "1 min"}})

    def test_a_shared_value_is_refused_rather_than_changed_in_both_places(self):
        text = "arrivals: {mean: 2}\nservice: &both {mean: 1}\npatience: *both\n"
        self.assert_refused(self.server.ask("set", text=text, settings=["service.mean=0.5"]), "anchor")

    def test_every_prominent_slider_of_every_example_moves_and_keeps_the_comments_keys_and_units(self):
        for path in SCENARIOS.glob("*.yaml"):
            text = path.read_text()
            for field, slider in self.sliders(text).items():
                if not slider["isProminent"] or not slider["value"]:
                    continue
                with self.subTest(file=path.name, field=field):
                    value = float(f"{slider['value'] * 0.8:.3g}")
                    if slider["isCount"]:
                        value = slider["value"] + (-1 if slider["value"] > 2 else 1)
                    setting = f"{field}={slider['prefix']}{value:g}{slider['suffix']}"
                    changed = self.text_from("set", text, settings=[setting])
                    self.assertAlmostEqual(self.sliders(changed)[field]["value"] / value, 1, places=4)
                    self.assertEqual(re.findall("#.*", changed), re.findall("#.*", text))
                    self.assertEqual(self.units(changed), self.units(text))

    def test_are_the_same_at_every_value(self):
        text = example("what-if")
        for rate in range(1, 50):
            self.assertEqual(self.units(text.replace("30/h, cv", f"{rate}/h, cv")), self.units(text))


class Menus(Editing):
    def chosen(self, text):
        return {menu["path"]: menu["chosen"] for menu in self.server.ask("read", text=text)["menus"]}

    def test_show_the_default_where_a_choice_can_matter(self):
        for text, expected in [
            (QUEUE + "routing: pack", {}),
            (QUEUE + "concurrency: 2", {"routing": "spread"}),
            (QUEUE + "concurrency: 2\npolicy: {per_server: 1}", {"routing": "pack"}),
            (QUEUE + "waiting_room: 0\nretrial: {delay: {mean: 1}}", {"retrial.discipline": "each"}),
            (CLASSES, {"discipline": "priority"}),
            (QUEUE + "time_unit: s\npolicy: {type: hpa, target: 1}", {"policy.metric": "present"}),
        ]:
            with self.subTest(text):
                self.assertEqual(self.chosen(text), expected)

    def test_every_choice_of_every_example_is_written_and_keeps_the_comments(self):
        tried = set()
        for path in SCENARIOS.glob("*.yaml"):
            text = path.read_text()
            for menu in self.server.ask("read", text=text)["menus"]:
                for choice in menu["choices"]:
                    with self.subTest(file=path.name, field=menu["path"], choice=choice):
                        changed = self.text_from("set", text, settings=[f"{menu['path']}={choice}"])
                        self.assertEqual(self.chosen(changed), {**self.chosen(text), menu["path"]: choice})
                        self.assertEqual(re.findall("#.*", changed), re.findall("#.*", text))
                        tried.add(menu["path"])
        self.assertLessEqual({"discipline", "routing", "retrial.discipline", "policy.metric"}, tried)


class WhatIfs(Editing):
    def keep(self, baseline, text, name="New"):
        return self.text_from("keep", text, baseline=baseline, name=name)

    def test_holds_what_changed_and_puts_the_baseline_back(self):
        baseline = example("what-if")
        text = baseline.replace("90 s}", "2 min}").replace("servers: 5", "servers: 7  # a new remark")
        expected = baseline.replace("servers: 5", "servers: 5  # a new remark")
        self.assertEqual(self.keep(baseline, text), expected + "  New: {servers: 7, policy.setup: 2 min}\n")

    def test_may_take_a_key_or_a_section_away(self):
        baseline = QUEUE + "policy: {N: 2, setup: 1}\n"
        self.assertIn("New: {policy: {N: 2}}", self.keep(baseline, QUEUE + "policy: {N: 2}\n"))
        self.assertIn("New: {policy: none}", self.keep(baseline, QUEUE))

    def test_holds_a_whole_section_where_single_fields_would_mean_something_else(self):
        baseline = "arrivals: {mean: 9}\nservice: {type: gamma, mean: 1, sd: 1}\n"
        kept = self.keep(baseline, baseline.replace("mean: 1", "mean: 2"))
        self.assertIn("New: {service: {type: gamma, mean: 2, sd: 1}}", kept)

    def test_any_name_is_kept_and_removed_again(self):
        for name in ["a: b # c", '"é" <b>', "null", "- 5", "*x", "two\nlines", "7"]:
            with self.subTest(name):
                kept = self.keep(QUEUE, QUEUE + "servers: 2\n", name)
                self.assertEqual([one["name"] for one in self.server.ask("read", text=kept)["whatIfs"]], [name])
                self.assertEqual(self.text_from("forget", kept, name=name).strip(), QUEUE.strip())

    def test_refusals(self):
        baseline = QUEUE + "variants: {Old: {servers: 3}}\nrobust: [Old]\n"
        changed = baseline + "servers: 2\n"
        for text, name, cause in [
            (changed, "Old", "already"),
            (changed, " ", "name"),
            (changed, "Now", "row"),
            (baseline, "New", "baseline"),
        ]:
            self.assert_refused(self.server.ask("keep", text=text, baseline=baseline, name=name), cause)
        self.assert_refused(self.server.ask("forget", text=baseline, name="Old"), "robust")


if __name__ == "__main__":
    unittest.main()
