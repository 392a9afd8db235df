"""Each guard of the server refuses what it should, beside a request that it lets through."""

import json
import socket
import unittest
from pathlib import Path

from served import QUEUE, ServerTest, run

LOG = "time\n1\n2.5\n7\n"
MAY_READ_ONLY = "may read only the files that the served scenario names"


def replaying(file):
    return f"arrivals: {{type: trace, file: {json.dumps(str(file))}, column: time}}\nservice: {{mean: 1}}\n"


class Starting(ServerTest):
    def test_each_start_has_a_token_of_its_own(self):
        one, other = self.serve(), self.serve()
        self.assertRegex(one.address, r"^http://127\.0\.0\.1:\d+/[0-9a-f]{32}/$")
        self.assertEqual(one.request("GET", other.prefix)[0], 403)

    @unittest.skipUnless(Path("/proc/net/tcp").exists(), "needs Linux's table of sockets")
    def test_listens_on_loopback_alone(self):
        port = f":{self.serve().port:04X}"
        rows = [line.split() for table in Path("/proc/net").glob("tcp*") for line in table.read_text().splitlines()]
        self.assertEqual([row[1] for row in rows if row[1].endswith(port) and row[3] == "0A"], ["0100007F" + port])

    def test_takes_the_port_given_but_shares_it_with_nobody(self):
        first = self.serve()
        second = run("serve", "--port", str(first.port))
        self.assertEqual((second.returncode, second.stdout), (1, ""))
        self.assertIn(f"cannot listen on port {first.port} (Address already in use)", second.stderr)

    def test_refuses_bad_input_before_it_listens(self):
        broken = self.write("broken.yaml", QUEUE + "servres: 2\n")
        for words, cause in [
            ([str(self.folder / "missing.yaml")], "missing.yaml: cannot read the scenario"),
            ([str(broken)], "broken.yaml:3:1: "),
            (["--port", "70000"], "--port"),
            (["--set", "servers=2"], "does not take --set"),
        ]:
            with self.subTest(words):
                outcome = run("serve", *words)
                self.assertEqual((outcome.returncode, outcome.stdout), (2, ""))
                self.assertIn(cause, outcome.stderr)

    def test_joins_no_job(self):
        server = self.serve(environment={"OMPI_COMM_WORLD_SIZE": "4", "NSTAR_MPI": ""})
        self.assertEqual(server.request("GET", server.prefix)[0], 200)


class Requests(ServerTest):
    def setUp(self):
        self.server = self.serve()

    def check(self, expected_status, cause, method="POST", route="start", body="{}", headers=None):
        status, reply, _ = self.server.request(method, self.server.prefix + route, body, headers)
        self.assertEqual(status, expected_status, reply)
        self.assertIn(cause, reply)

    def test_token(self):
        prefix = self.server.prefix
        wrong = prefix[:-2] + ("0" if prefix[-2] != "0" else "1") + "/"
        for path in ["/", "/main.js", "/start", prefix[:-2] + "/", wrong, wrong + "start", "/x" + prefix]:
            for method in ("GET", "POST"):
                with self.subTest(path=path, method=method):
                    status, reply, _ = self.server.request(method, path)
                    self.assertEqual(status, 403)
                    self.assertIn("token", reply)
                    self.assertNotIn(prefix[1:-1], reply)
        self.check(200, "<title>", "GET", "", None)

    def test_host(self):
        port = self.server.port
        for host in [f"site.invalid:{port}", f"127.0.0.1.site.invalid:{port}", "127.0.0.1", f"127.0.0.1:{port}1", ""]:
            with self.subTest(host):
                self.check(403, "Host", headers={"Host": host})
        self.check(200, "examples", headers={"Host": f"localhost:{port}"})

    def test_origin(self):
        own = f"http://127.0.0.1:{self.server.port}"
        for origin in ["http://site.invalid", "null", own + "1", own + ".site.invalid", own.replace("http", "https")]:
            with self.subTest(origin):
                self.check(403, "Origin", headers={"Origin": origin})
        self.check(200, "examples", headers={"Origin": own})

    def test_size_is_refused_before_any_body_is_sent(self):
        self.check(413, "20 MB", body=None, headers={"Content-Length": "20000001"})
        self.check(413, "20 MB", body=None, headers={"Content-Length": "9" * 30})
        self.check(413, "250 MB", route="upload/log.csv", body=None, headers={"Content-Length": "250000001"})
        self.check(200, "{}", route="upload/log.csv", body=b"0" * 20_000_001)

    def test_a_body_of_unknown_size_is_refused(self):
        self.check(411, "Content-Length", body=None, headers={"Transfer-Encoding": "chunked"})
        self.check(411, "Content-Length", body=None, headers={"Content-Encoding": "gzip"})
        self.check(411, "Content-Length", body=None, headers={"Content-Length": "-1"})

    def test_the_body_of_a_refused_request_is_not_taken_for_another(self):
        host = f"Host: 127.0.0.1:{self.server.port}\r\n"
        inner = f"GET {self.server.prefix} HTTP/1.1\r\n{host}\r\n"
        with socket.create_connection(("127.0.0.1", self.server.port)) as connection:
            connection.sendall(f"POST / HTTP/1.1\r\n{host}Content-Length: {len(inner)}\r\n\r\n".encode())
            replies = connection.recv(65536)
            try:
                connection.sendall(inner.encode())
                while more := connection.recv(65536):
                    replies += more
            except ConnectionError:
                pass  # it has closed the connection, as it should
        self.assertTrue(replies.startswith(b"HTTP/1.1 403"))
        self.assertEqual(replies.count(b"HTTP/1.1"), 1)

    def test_other_requests(self):
        self.check(405, "GET or POST", "PUT", body=None)
        self.check(404, "no such", "GET", "../CMakeLists.txt", None)
        self.check(404, "no such", "GET", "start", None)
        self.check(414, "too long", "GET", "x" * 5000, None)
        for body in ["", "{", "[]", '{"home": "file"}', '{"home": "attic", "text": ""}', "[" * 100_000]:
            with self.subTest(body[:30]):
                self.check(400, "malformed", route="read", body=body)

    def test_a_range_past_the_end_reads_nothing_beyond_it(self):
        whole = self.server.request("GET", self.server.prefix + "icon.svg")[1].encode()
        for stretch in ["0-99999", "99999-", "-99999"]:
            head = f"GET {self.server.prefix}icon.svg HTTP/1.1\r\nHost: 127.0.0.1:{self.server.port}\r\n"
            with self.subTest(stretch), socket.create_connection(("127.0.0.1", self.server.port)) as connection:
                connection.sendall(f"{head}Range: bytes={stretch}\r\n\r\n".encode())
                with connection.makefile("rb") as reply:
                    self.assertIn(reply.read().partition(b"\r\n\r\n")[2], (whole, b""))

    def test_the_page_may_load_nothing_from_elsewhere(self):
        policy = self.server.request("GET", self.server.prefix)[2]["Content-Security-Policy"]
        for rule in ["default-src 'none'", "script-src 'self';", "connect-src 'self';", "frame-ancestors 'none'"]:
            self.assertIn(rule, policy)


class Files(ServerTest):
    def read(self, server, text, home="file"):
        return server.ask("read", home, text=text)

    def test_reads_only_what_the_served_scenario_names(self):
        self.write("named.csv", LOG)
        other = self.write("other.csv", LOG)
        server = self.serve(self.write("queue.yaml", replaying("named.csv")))
        self.assertIn("sliders", self.read(server, replaying("./named.csv")))
        for file in ["other.csv", other, f"../{self.folder.name}/other.csv", "queue.yaml", "-", "absent.csv"]:
            with self.subTest(file):
                self.assert_refused(self.read(server, replaying(file)), MAY_READ_ONLY)
        self.assert_refused(self.read(server, replaying("*.csv")), "only the patterns")
        self.assert_refused(self.read(server, replaying(self.folder / "named.csv"), "example"), MAY_READ_ONLY)

    def test_every_way_to_name_a_file_is_guarded(self):
        other = self.write("other.csv", LOG)
        text = replaying("named.csv")
        self.write("named.csv", LOG)
        server = self.serve(self.write("queue.yaml", text))
        for reply in [
            self.read(server, QUEUE + "time_unit: s\npolicy: {manifest: other.csv}"),
            self.read(server, text + "variants: {Other: {arrivals.file: other.csv}}"),
            server.ask("set", "file", text=text, settings=["arrivals.file=other.csv"]),
            server.study("comparison", home="file", text=text, baseline=replaying(other)),
            server.study("fit", files=[f"..{other}"], settings=[]),
            server.ask("save", text=replaying(other), was=text),
        ]:
            self.assert_refused(reply, MAY_READ_ONLY)

    def test_a_link_does_not_lead_out(self):
        self.write("named.csv", LOG)
        self.write("elsewhere/named.csv", "time\nprivate\n")
        (self.folder / "elsewhere/inner").mkdir()
        (self.folder / "link").symlink_to(self.folder / "elsewhere/inner")
        server = self.serve(self.write("queue.yaml", replaying("named.csv")))
        self.assertIn("sliders", self.read(server, replaying("link/../named.csv")))

    def test_a_pattern_keeps_to_the_files_that_it_matched(self):
        self.write("day1.csv", LOG)
        server = self.serve(self.write("queue.yaml", replaying("day*.csv")))
        self.write("day2.csv", "time\nprivate\n")
        self.assertIn("sliders", self.read(server, replaying("day*.csv")))
        self.assert_refused(self.read(server, replaying("day2.csv")), MAY_READ_ONLY)

    def test_an_upload_is_readable_but_on_no_disk(self):
        server = self.serve(self.write("queue.yaml", QUEUE))
        self.assert_refused(self.read(server, replaying("new.csv")), MAY_READ_ONLY)
        self.assertEqual(server.upload("new.csv", LOG), {})
        self.assertIn("sliders", self.read(server, replaying("new.csv")))
        for name in ["../new.csv", "a/b.csv", "*.csv", "..", ""]:
            self.assert_refused(server.upload(name, LOG), "cannot be the name")
        self.assertEqual([path.name for path in self.folder.iterdir()], ["queue.yaml"])

    def test_a_file_that_changes_is_read_again(self):
        self.write("named.csv", LOG)
        server = self.serve(self.write("queue.yaml", replaying("named.csv")))
        before = self.read(server, replaying("named.csv"))["sliders"][0]
        self.write("named.csv", LOG + "100\n")
        self.assertLess(self.read(server, replaying("named.csv"))["sliders"][0]["value"], before["value"])

    def test_saving_loses_nothing(self):
        path = self.write("queue.yaml", QUEUE.replace("\n", "\r\n"))
        server = self.serve(path)
        self.assertEqual(server.ask("open", "file"), {"text": QUEUE})
        changed = QUEUE + "servers: 2\n"
        self.assert_refused(server.ask("save", text="servers: [", was=QUEUE), "not closed")
        self.assertEqual(server.ask("save", text=changed, was=QUEUE), {})
        self.assert_refused(server.ask("save", text=QUEUE + "servers: 3\n", was=QUEUE), "has changed since")
        self.assertEqual(path.read_bytes().decode(), changed.replace("\n", "\r\n"))

    def test_saving_the_name_of_an_upload_does_not_open_the_way_to_a_file(self):
        self.write("other.csv", LOG)
        path = self.write("queue.yaml", QUEUE)
        server = self.serve(path)
        server.upload("other.csv", LOG)
        self.assert_refused(server.ask("save", text=replaying("other.csv"), was=QUEUE), "dropped on the page, so")
        self.assertEqual(path.read_text(), QUEUE)

    def test_standard_input_is_served_but_not_saved(self):
        for pipe in ("-", "/dev/stdin"):
            server = self.serve(pipe, text=QUEUE)
            self.assertEqual(server.ask("open", "file"), {"text": QUEUE})
            self.assert_refused(server.ask("save", text=QUEUE, was=QUEUE), "no file to save to")


if __name__ == "__main__":
    unittest.main()
