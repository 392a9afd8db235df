"""Makes each kind of report and opens it in Chromium: open_reports.py PROGRAM [FOLDER [KIND...]].

With a folder, it leaves the reports there, each with a wide and a narrow screenshot.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

from browser import Browser

SCENARIOS = Path(__file__).resolve().parents[2] / "scenarios"
MARKUP = "<b>Tom</b> & <img src=a.png> \"Jerry's\" </title></pre><script>console.error(1)</script>"
NAMED = ["--set", f"name={MARKUP}", "--set", f"description={MARKUP}"]
QUICK = [*NAMED, "--set", "run={precision: 3%, tolerance: 1%, max_customers: 1e6}"]
VARIANTS = json.dumps({MARKUP: {"servers": 6}, "Same": {"servers": 5}, "Swamped": {"servers": 2}})
BUSIER = json.dumps({MARKUP: {"arrivals.rate": "+15%"}})
# For a comparison that searches once for each variant.
DAYS = ["--set", "arrivals.to=2025-03-07", "--set", "search={policy.idle_timeout: [1 min, 10 min, 20 min]}"]
WIDTHS = {"wide": 1200, "narrow": 375}

# For each kind: the arguments, and the titles of charts that it must have.
REPORTS = {
    "optimize": (
        ["optimize", "n-policy.yaml", *QUICK],
        ["Cost against N", "Mean wait against N", "What the cost buys", "Cost against the load"],
    ),
    "bilevel": (["optimize", "bilevel-policy.yaml", *QUICK], ["Cost over N1 and N2", "Cost against p"]),
    "evaluate": (
        ["evaluate", "n-policy.yaml", *QUICK],
        ["One run", "Customers in the system, L", "Wait, W", "Cycle, C", "Busy period, B", "Idle period, I"],
    ),
    "retrial": (["evaluate", "retrial.yaml", *QUICK], ["Station by orbit"]),
    "types": (["evaluate", "markov-renewal.yaml", *QUICK], ["Type 0", "Type 1"]),
    "compare": (
        ["compare", "what-if.yaml", *QUICK, "--set", f"variants={VARIANTS}"],
        ["Cost", "Mean wait", "Customers in the system, L", "Wait, W, cumulative"],
    ),
    "sweep": (
        ["sweep", "n-policy.yaml", "--vary", "policy.N=1..12", "--vary", "servers=2,4,5,6", *QUICK],
        ["Cost", "Cost, relative", "Mean in system", "Mean wait", "Mean cycle"],
    ),
    "plan": (
        ["plan", "call-centre.yaml", *QUICK, "--set", f"variants={BUSIER}"],
        ["Demand and servers", "Service level", "Utilization", "Servers under each variant"],
    ),
    "steady": (["plan", "n-policy.yaml", *QUICK], ["Mean wait", "Utilization"]),
    "schedule": (
        ["compare", "call-centre.yaml", *QUICK, "--set", "servers=14"],
        ["Demand and servers", "Service level"],
    ),
    "transient": (["transient", "transient.yaml", *QUICK], ["Customers in the system"]),
    "fit": (["fit", "requests.csv", "--service-column", "gpu_seconds"], ["Arrival rate"]),
    "autoscaler": (
        ["optimize", "autoscaler.yaml", *QUICK],
        ["Each day against the limit", "Traffic", "Servers on", "Waits", "Cost against idle_timeout"],
    ),
    "tuned": (
        ["compare", "autoscaler.yaml", "--optimize", *QUICK, *DAYS, "--set", f"variants={BUSIER}"],
        ["Cost", "Each day against the limit: Baseline"],
    ),
}

FIGURES = """[...document.querySelectorAll('figure')].map(figure => ({
  title: figure.querySelector('figcaption').textContent,
  axis: figure.querySelector('.x-label').textContent,
  marks: [...figure.querySelectorAll('svg title')].filter(hover => {
    const box = hover.parentNode.getBoundingClientRect();
    return hover.textContent && box.width > 0 && box.height > 0;
  }).length}))"""


def faults_of(browser, report, arguments, titles):
    """Yields what is wrong with the report, which is open."""
    figures = browser.evaluate(FIGURES)
    for title in titles:
        if not any(figure["title"].startswith(title) for figure in figures):
            yield f"there is no chart '{title}'"
    for figure in figures:
        if not (figure["title"] and figure["axis"] and figure["marks"]):
            yield f"a chart lacks a title, an axis label or marks with values: {figure}"

    if NAMED[1] in arguments:
        shown = browser.evaluate("[document.title, document.querySelector('h1').innerText]")
        if shown != [MARKUP, MARKUP]:
            yield f"the name is shown as {shown}"
    if browser.evaluate("document.querySelectorAll('b, img, script').length"):
        yield "markup in a name has become elements"
    footer = browser.evaluate("document.querySelector('footer').innerText")
    for part in (f"nstar {arguments[0]} ", "Made by nstar", "arrivals:"):
        if part not in footer:
            yield f"the footer lacks '{part}'"

    for width in WIDTHS.values():
        browser.resize(width)
        if browser.evaluate("document.documentElement.scrollWidth") > width:
            yield f"the page scrolls sideways at {width} pixels"

    requests = [event["request"]["url"] for event in browser.happened("Network.requestWillBeSent")]
    if requests != [report.as_uri()]:
        yield f"it requested {requests}"
    for method in ("Log.entryAdded", "Runtime.consoleAPICalled", "Runtime.exceptionThrown"):
        for event in browser.happened(method):
            yield f"the console has {event}"


def main():
    program = Path(sys.argv[1]).resolve()
    kept = Path(sys.argv[2]).resolve() if len(sys.argv) > 2 else None
    faults = []
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        browser = Browser(Path(scratch) / "profile")
        try:
            for kind in sys.argv[3:] or REPORTS:
                arguments, titles = REPORTS[kind]
                report = (kept or Path(scratch)) / f"{kind}.html"
                command = [program, *arguments, "--report", report]
                subprocess.run(command, cwd=SCENARIOS, stdout=subprocess.DEVNULL, check=True)
                browser.open(report)
                faults += [f"{kind}: {fault}" for fault in faults_of(browser, report, arguments, titles)]
                for name, width in WIDTHS.items() if kept else ():
                    browser.resize(width)
                    (kept / f"{kind}-{name}.png").write_bytes(browser.screenshot())
        finally:
            browser.close()
    sys.exit("\n".join(faults) or None)


if __name__ == "__main__":
    main()
