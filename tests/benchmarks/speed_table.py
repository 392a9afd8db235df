"""Times whole runs of nstar beside the textbook baseline and SimPy, and prints the table of docs/performance.md."""

import json
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
REPEATS = 15
CUSTOMERS = 10_000_000
EXAMPLE = "scenarios/n-policy.yaml"


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, cwd=ROOT, check=True, capture_output=True, text=True).stdout


def best_seconds(*arguments: str) -> float:
    """The least wall time of the whole process: other work on the machine can only add to it."""
    times = []
    for _ in range(REPEATS):
        start = time.perf_counter()
        output_of(ROOT / "build/nstar", *arguments)
        times.append(time.perf_counter() - start)
    return min(times)


def program_ns(*arguments: str, threads: int = 1, candidates: int = 1) -> float:
    fixed = ("--set", f"run.customers={CUSTOMERS}", "--threads", str(threads), "--format", "json")
    return best_seconds(*arguments, *fixed) * 1e9 / (CUSTOMERS * candidates)


def benchmark_ns(name: str) -> float:
    flags = (f"--benchmark_filter=^{name}$", "--benchmark_repetitions=5", "--benchmark_format=json")
    runs = json.loads(output_of(ROOT / "build/tests/benchmarks/nstar_benchmarks", *flags))["benchmarks"]
    return min(float(run["per_customer"]) for run in runs if run["run_type"] == "iteration") * 1e9


def main() -> None:
    switched, retrial = benchmark_ns("baseline_switched/n_7"), benchmark_ns("baseline_retrial/light")
    sweep = ("sweep", EXAMPLE, "--vary", "policy.N=1..16")
    evaluate = ("evaluate", EXAMPLE, "--set", "policy.N=7")
    swept, evaluated = program_ns(*sweep, candidates=16), program_ns(*evaluate)
    rows = [
        ("`sweep` of N = 1..16", swept, switched),
        ("The same held to AVX2, without start-up", benchmark_ns("lanes_thresholds_avx2"), switched),
        ("`evaluate`, every metric and histogram", evaluated, switched),
        ("`evaluate` of D/M/2 with retries", program_ns("evaluate", "scenarios/retrial.yaml"), retrial),
    ]
    if len(sys.argv) > 1:
        peer = output_of(sys.argv[1], "tests/benchmarks/simpy_peer.py", "300000")
        rows.append(("SimPy, N = 7, mean wait only", float(peer.split()[0]), switched))
    print("| Work | ns a customer | Baseline, ns | Times the baseline's speed |\n| --- | --- | --- | --- |")
    for work, ns, baseline in rows:
        print(f"| {work} | {ns:.4g} | {baseline:.3g} | {baseline / ns:.3g} |")
    sweep_gain = swept / program_ns(*sweep, threads=2, candidates=16)
    evaluate_gain = evaluated / program_ns(*evaluate, threads=2)
    print(f"\nTwo threads against one: {sweep_gain:.2f} times for `sweep`, {evaluate_gain:.2f} for `evaluate`.")
    print(f"Start-up (`check`): {best_seconds('check', EXAMPLE) * 1e3:.1f} ms.")


if __name__ == "__main__":
    main()
