"""A running `nstar serve`, the program that the variable NSTAR names, and a test case that starts them."""

import http.client
import itertools
import json
import os
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path
from urllib.parse import quote, urlsplit

NSTAR = os.environ["NSTAR"]
SCENARIOS = Path(__file__).resolve().parents[2] / "scenarios"
QUEUE = "arrivals: {mean: 2}\nservice: {mean: 1}\n"


class Server:
    def __init__(self, *words, text="", environment=None):
        self.process = subprocess.Popen(
            [NSTAR, "serve", "--quiet", *words],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            env={**os.environ, **(environment or {})},
        )
        with self.process.stdin:
            self.process.stdin.write(text)
        self.address = self.process.stdout.readline().strip()
        self.port = urlsplit(self.address).port
        self.prefix = urlsplit(self.address).path
        self.turns = itertools.count(1)

    def end(self):
        """Its exit status, which is that of Ctrl-C unless it had failed by then."""
        self.process.send_signal(signal.SIGINT)
        self.process.stdout.close()
        return self.process.wait()

    def request(self, method, path, body=None, headers=None):
        connection = http.client.HTTPConnection("127.0.0.1", self.port)
        try:
            connection.request(method, path, body, headers or {})
            response = connection.getresponse()
            return response.status, response.read().decode(errors="replace"), response.headers
        finally:
            connection.close()

    def post(self, route, body):
        status, reply, _ = self.request("POST", self.prefix + route, body)
        assert status == 200, reply
        return json.loads(reply)

    def ask(self, route, home="example", **request):
        return self.post(route, json.dumps({"home": home, **request}))

    def upload(self, name, contents):
        return self.post("upload/" + quote(name, safe=""), contents)

    def outcome(self, news, **turn):
        while "standing" in news:
            news = self.ask("wait", **turn)
        return news

    def study(self, study, **request):
        turn = {"lane": "test", "turn": next(self.turns)}
        return self.outcome(self.ask("run", study=study, **turn, **request), **turn)


class ServerTest(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def serve(self, *words, **options):
        server = Server(*words, **options)
        self.addCleanup(lambda: self.assertEqual(server.end(), 130))
        return server

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(text.encode())
        return path

    def assert_refused(self, reply, cause):
        self.assertIn(cause, reply.get("error", {}).get("message", f"no error in {reply}"))


def example(name):
    return (SCENARIOS / f"{name}.yaml").read_text()


def run(*words, text=""):
    return subprocess.run([NSTAR, *words], input=text, capture_output=True, text=True, check=False)
