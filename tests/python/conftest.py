import json
import subprocess
import sys

import pytest

import nstar


def pytest_configure(config):
    # What a library deprecates must not be what the package calls.
    config.addinivalue_line("filterwarnings", "error:::nstar.*")
    config.addinivalue_line("filterwarnings", "ignore::nstar.StudyWarning")


@pytest.fixture
def program():
    """Runs the program, and returns what it prints."""

    def run(*words, statuses=(0,)):
        done = subprocess.run([sys.executable, "-m", "nstar", *map(str, words)], capture_output=True, check=False)
        assert done.returncode in statuses, done.stderr
        return done.stdout.decode()

    return run


@pytest.fixture
def program_json(program):
    return lambda *words, **keys: json.loads(program(*words, "--format", "json", **keys))


@pytest.fixture
def queue():
    """M/M/1 at load 0.5 under N = 3. Then E(L) = 1 + (N - 1) / 2 and E(C) = 2 N, so the best N is 6."""
    return nstar.load(
        {
            "arrivals": {"rate": 1},
            "service": {"mean": 0.5},
            "policy": {"N": 3},
            "cost": {"holding": 1, "startup": 36},
            "run": {"precision": "2%"},
        }
    )
