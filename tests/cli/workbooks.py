"""Reads the workbooks that --output writes, as a spreadsheet would: workbooks.py PROGRAM."""

import datetime
import json
import re
import subprocess
import sys
import tempfile
import unittest
import zipfile
from pathlib import Path
from xml.etree import ElementTree

PROGRAM = sys.argv.pop(1)
SCENARIOS = Path(__file__).resolve().parents[2] / "scenarios"
WEEK = ["plan", SCENARIOS / "call-centre-week.yaml", "--method", "steady"]


class Workbook:
    def __init__(self, path):
        with zipfile.ZipFile(path) as archive:
            self.parts = {name: ElementTree.fromstring(archive.read(name)) for name in archive.namelist()}
        self.names = [sheet.get("name") for sheet in self.parts["xl/workbook.xml"].iterfind(".//{*}sheet")]
        self.texts = ["".join(one.itertext()) for one in self.parts["xl/sharedStrings.xml"]]
        styles = self.parts["xl/styles.xml"]
        codes = {one.get("numFmtId"): one.get("formatCode") for one in styles.iterfind(".//{*}numFmt")}
        self.formats = [codes.get(one.get("numFmtId")) for one in styles.find("{*}cellXfs")]

    def sheet(self, name):
        return self.parts[f"xl/worksheets/sheet{self.names.index(name) + 1}.xml"]

    def value(self, cell):
        stored = cell.findtext("{*}v")
        if cell.get("t") == "s":
            return re.sub("_x([0-9A-F]{4})_", lambda code: chr(int(code[1], 16)), self.texts[int(stored)])
        return stored and float(stored)

    def column(self, name, heading):
        cells = list(self.sheet(name).iterfind(".//{*}c"))
        top = next(cell for cell in cells if self.value(cell) == heading)
        return [cell for cell in cells if cell is not top and cell.get("r").rstrip("0123456789") == top.get("r")[:-1]]

    def values(self, name, heading):
        return [self.value(cell) for cell in self.column(name, heading)]

    def format(self, name, heading):
        return self.formats[int(self.column(name, heading)[0].get("s"))]


class Workbooks(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.path = Path(folder.name) / "out.xlsx"

    def run_nstar(self, *arguments):
        done = subprocess.run([PROGRAM, *arguments, "--format", "json"], capture_output=True, check=False, text=True)
        self.assertEqual(done.returncode, 0, done.stderr)
        return json.loads(done.stdout)

    def written(self, *arguments):
        return self.run_nstar(*arguments, "--output", self.path), Workbook(self.path)

    def test_a_sweep_keeps_its_texts_as_text(self):
        axis = ["--vary", "service.type=gamma,weibull"]
        _, book = self.written("sweep", SCENARIOS / "retrial.yaml", *axis, "--set", "run.customers=1e4")
        self.assertEqual(book.values("Rows", "service.type"), ["gamma", "weibull"])

    def test_a_plan_has_real_dates_calls_percentages_and_totals(self):
        result, book = self.written(*WEEK)
        self.assertEqual(book.names[:4], ["Summary", "Intervals", "Roster", "Days"])
        days = [datetime.date.fromisoformat(one["date"]) - datetime.date(1899, 12, 30) for one in result["intervals"]]
        self.assertEqual(book.values("Intervals", "Date"), [day.days for day in days] + ["Total"])
        self.assertEqual(book.format("Intervals", "Date"), "yyyy-mm-dd")
        self.assertAlmostEqual(book.values("Intervals", "From")[21], 8.5 / 24)
        self.assertEqual(book.format("Intervals", "Utilization"), "0.0%")
        *calls, total = book.values("Intervals", "Calls")
        self.assertEqual([round(one, 6) for one in calls], [one["arrivals"] for one in result["intervals"]])
        self.assertAlmostEqual(total, sum(calls))
        self.assertEqual(book.column("Intervals", "Calls")[-1].findtext("{*}f"), "SUM(E2:E101)")
        self.assertEqual(book.values("Roster", "Cost ($)")[-1], result["roster"]["cost"])
        self.assertEqual(book.values("Days", "Wages ($)")[-1], result["roster"]["cost"])
        for name in book.names:
            self.assertEqual(book.sheet(name).find(".//{*}pane").get("ySplit"), "1")

    def test_the_same_result_gives_the_same_bytes(self):
        self.written(*WEEK)
        first = self.path.read_bytes()
        self.written(*WEEK)
        self.assertEqual(self.path.read_bytes(), first)

    def test_text_stays_text(self):
        names = ["=1+1", "123", "@A1", "_x0041_", "<r>&</r>"]
        shifts = {name: {"length": "2 h", "cost": 1, "starts": f"{8 + 2 * i}:00"} for i, name in enumerate(names)}
        _, book = self.written(*WEEK, "--set", f"plan.shifts={json.dumps(shifts)}", "--set", "name==cmd()")
        self.assertEqual(book.values("Roster", "Shift")[:5], names)
        self.assertIn("=cmd()", book.values("Summary", "Figure"))
        formulas = [one.text for name in book.names for one in book.sheet(name).iterfind(".//{*}f")]
        self.assertTrue(formulas and all(re.fullmatch(r"SUM\(\w+:\w+\)", one) for one in formulas))

    def test_other_commands_write_their_tables(self):
        buffer = SCENARIOS / "finite-buffer.yaml"
        result, book = self.written(
            "sweep", buffer, "--vary", "waiting_room=5,unlimited", "--method", "exact", "--metrics", "loss_probability"
        )
        self.assertEqual(book.names, ["Summary", "Rows", "Metrics"])
        self.assertEqual(book.values("Rows", "waiting_room"), [5, "unlimited"])
        lost = result["rows"][0]["metrics"]["loss_probability"]["value"]
        self.assertAlmostEqual(book.values("Rows", "loss_probability")[0], lost)
        self.assertEqual(book.format("Rows", "loss_probability"), "0.0%")
        self.assertIn("In system", self.written("evaluate", buffer, "--method", "exact")[1].names)
        self.assertEqual(self.written("check", buffer)[1].names, ["Summary", "Result"])


if __name__ == "__main__":
    unittest.main()
