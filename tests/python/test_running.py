"""A running study: other threads, progress, Ctrl-C and time limits. An endless one ends only if it is stopped."""

import datetime
import io
import os
import signal
import subprocess
import sys
import threading
import time
import traceback
from concurrent.futures import ThreadPoolExecutor

import pytest

import nstar

ENDLESS = {"arrivals": {"rate": 1}, "service": {"mean": 0.9}, "run": {"precision": 1e-6, "max_customers": 1e15}}


class Enough(Exception):
    pass


@pytest.fixture(autouse=True)
def hear_ctrl_c():
    """A shell's background job starts with the signal ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def test_progress_comes_on_the_callers_thread_while_the_study_runs():
    seen = []

    def watch(progress):
        assert threading.current_thread() is threading.main_thread()
        seen.append(progress)
        if len({one.customers for one in seen}) == 3:
            raise Enough

    with pytest.raises(Enough):
        nstar.evaluate(ENDLESS, progress=watch)
    assert [one.customers for one in seen] == sorted(one.customers for one in seen)
    assert "left" in seen[-1].text


def test_watching_changes_no_result(queue):
    assert nstar.optimize(queue, progress=True).to_dict() == nstar.optimize(queue).to_dict()


def test_the_line_of_progress_is_shown_and_erased(monkeypatch):
    class Screen(io.StringIO):
        def write(self, text):
            written = super().write(text)
            if "left" in text:
                raise Enough
            return written

    monkeypatch.setattr(sys, "stderr", Screen())
    with pytest.raises(Enough):
        nstar.evaluate(ENDLESS, progress=True)
    *_, line, blank, end = sys.stderr.getvalue().split("\r")
    assert ("left" in line, blank, end) == (True, " " * len(line), "")


def test_ctrl_c_gives_what_is_known(queue):
    def interrupt_once_begun(progress):
        if progress.customers > 1e6:
            signal.raise_signal(signal.SIGINT)

    with pytest.raises(KeyboardInterrupt) as caught:
        nstar.evaluate(ENDLESS, progress=interrupt_once_begun)
    result = caught.value.result
    assert (result.run.interrupted, result.run.timed_out, "cut short" in repr(result)) == (True, False, True)
    wait = result.metrics.mean_wait
    assert abs(wait.value - 8.1) <= 3 * (wait.high - wait.low)
    assert "<html" in result.to_html()
    assert nstar.evaluate(queue).run.precision_met


def test_a_second_ctrl_c_does_not_wait(tmp_path):
    log = tmp_path / "slow.csv"
    os.mkfifo(log)  # reading it cannot be stopped, and lasts until it is written
    main = threading.main_thread()
    is_over = threading.Event()

    def interrupt_twice():
        with open(log, "w"):
            for waits in (1, 2):
                while len(frames := waiting_frames(main)) != 1 or (waits == 2 and frames[0].f_locals["watcher"]):
                    time.sleep(0.01)
                signal.pthread_kill(main.ident, signal.SIGINT)
            is_over.wait()

    interrupter = threading.Thread(target=interrupt_twice)
    interrupter.start()
    with pytest.raises(KeyboardInterrupt) as caught:
        nstar.fit(log, progress=lambda progress: None)
    is_over.set()
    interrupter.join()
    assert type(caught.value) is KeyboardInterrupt


def waiting_frames(thread):
    frames = (frame for frame, _ in traceback.walk_stack(sys._current_frames()[thread.ident]))
    return [frame for frame in frames if frame.f_code.co_name == "_wait"]


def test_a_signal_from_outside_ends_a_script():
    script = f"""
import signal, nstar
signal.signal(signal.SIGINT, signal.default_int_handler)
nstar.sweep({ENDLESS}, {{"servers": [1, 2]}}, progress=lambda progress: print(flush=True))
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        child.stdout.readline()
        child.send_signal(signal.SIGINT)
        errors = child.communicate()[1].decode()
    assert errors.splitlines()[-1].startswith("nstar.Interrupted: ")


def test_a_script_ends_though_its_study_was_left_or_runs_at_exit():
    script = f"""
import atexit, nstar
atexit.register(lambda: print(nstar.check(nstar.example("n-policy")).load))
nstar.evaluate({ENDLESS}, progress=lambda progress: 1 / 0)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout) == (1, "0.5\n")
    assert done.stderr.splitlines()[-1].startswith("ZeroDivisionError")


@pytest.mark.parametrize("limit", [0.05, "50 ms", datetime.timedelta(milliseconds=50)])
def test_a_time_limit_returns_with_a_warning(limit):
    with pytest.warns(nstar.StudyWarning, match="time limit"):
        assert nstar.evaluate(ENDLESS, time_limit=limit).run.timed_out


def test_threads_may_share_a_scenario(queue):
    def study(threshold):
        return nstar.evaluate(queue.set({"policy.N": threshold})).to_dict()

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(study, range(1, 13))) == list(map(study, range(1, 13)))
