"""Times runs of nstar beside the textbook baseline and SimPy, for the tables of docs/background/performance.md."""

import json
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
ROUNDS = 20
CUSTOMERS = 10_000_000
EXAMPLE = "scenarios/n-policy.yaml"


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, cwd=ROOT, check=True, capture_output=True, text=True).stdout


def process_seconds(*arguments: str) -> float:
    start = time.perf_counter()
    output_of(ROOT / "build/nstar", *arguments)
    return time.perf_counter() - start


def program_ns(*arguments: str, threads: int = 1, candidates: int = 1) -> float:
    fixed = ("--set", f"run.customers={CUSTOMERS}", "--threads", str(threads), "--format", "json")
    return process_seconds(*arguments, *fixed) * 1e9 / (CUSTOMERS * candidates)


def benchmark(pattern: str) -> Any:
    flags = (f"--benchmark_filter={pattern}", "--benchmark_min_time=0.2", "--benchmark_format=json")
    return json.loads(output_of(ROOT / "build/tests/benchmarks/nstar_benchmarks", *flags))["benchmarks"][0]


def benchmark_ns(name: str) -> float:
    return float(benchmark(f"^{name}$")["per_customer"]) * 1e9


def simpy_ns(load: float) -> float:
    command = (sys.argv[1], "tests/benchmarks/simpy_peer.py", "100000", str(load))
    return min(float(output_of(*command).split()[0]) for _ in range(5))


def print_times_to_precision() -> None:
    """SimPy would take minutes, so its time is its pace times the customers that the baseline needed."""
    print("\n| Load | nstar, s | Baseline, s | Times as fast | SimPy, s | Times as fast |\n" + "| --- " * 6 + "|")
    for load in (0.5, 0.9):
        job = ("evaluate", EXAMPLE, "--set", "policy.N=7", "--set", f"load={load}", "--set", "constraints=none")
        own = statistics.mean(process_seconds(*job, "--threads", "1", "--seed", str(seed)) for seed in range(ROUNDS))
        baseline = benchmark(f"^baseline_to_precision/{load * 100:.0f}/")
        others = [baseline["real_time"]] + [simpy_ns(load) * baseline["customers"] / 1e9 for _ in sys.argv[1:]]
        cells = [f"{seconds:.3g} | {float(f'{seconds / own:.2g}'):g}" for seconds in others]
        print(f"| {load} | {own:.2g} | {' | '.join(cells)} |")


def least_of_rounds(measures: dict[str, Callable[[], float]]) -> dict[str, float]:
    """Other work on the machine can only add to a time. Taking turns gives each the same chance of a quiet moment."""
    rounds = [{name: measure() for name, measure in measures.items()} for _ in range(ROUNDS)]
    return {name: min(times[name] for times in rounds) for name in measures}


def main() -> None:
    sweep = ("sweep", EXAMPLE, "--vary", "policy.N=1..16")
    evaluate = ("evaluate", EXAMPLE, "--set", "policy.N=7")
    best = least_of_rounds(
        {
            "baseline": lambda: benchmark_ns("baseline_switched/n_7"),
            "sweep": lambda: program_ns(*sweep, candidates=16),
            "sweep on two": lambda: program_ns(*sweep, threads=2, candidates=16),
            "avx2": lambda: benchmark_ns("lanes_thresholds_avx2"),
            "evaluate": lambda: program_ns(*evaluate),
            "evaluate on two": lambda: program_ns(*evaluate, threads=2),
            "retrial baseline": lambda: benchmark_ns("baseline_retrial/light"),
            "retrial": lambda: program_ns("evaluate", "scenarios/retrial.yaml"),
            "start-up": lambda: process_seconds("check", EXAMPLE),
        }
    )
    rows = [
        ("`sweep` of N = 1..16", best["sweep"], best["baseline"]),
        ("The same held to AVX2, without start-up", best["avx2"], best["baseline"]),
        ("`evaluate`, every metric and histogram", best["evaluate"], best["baseline"]),
        ("`evaluate` of D/M/2 with retries", best["retrial"], best["retrial baseline"]),
    ]
    if len(sys.argv) > 1:
        rows.append(("SimPy, N = 7, mean wait only", simpy_ns(0.5), best["baseline"]))
    print("| Work | ns a customer | Baseline, ns | Times the baseline's speed |\n| --- | --- | --- | --- |")
    for work, ns, baseline in rows:
        print(f"| {work} | {float(f'{ns:.3g}'):g} | {baseline:.3g} | {baseline / ns:.3g} |")
    gains = [f"{best[name] / best[name + ' on two']:.2f} times for `{name}`" for name in ("sweep", "evaluate")]
    print(f"\nTwo threads against one: {', '.join(gains)}. Start-up: {best['start-up'] * 1e3:.1f} ms.")
    print_times_to_precision()


if __name__ == "__main__":
    main()
