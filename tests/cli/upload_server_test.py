#!/usr/bin/env python3
"""The example server, on loopback. bindings/wasm/test/upload-page.test.js drives its page."""
import http.client
import json
import os
import socket
import subprocess
import unittest
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import pictures as p
from command import ROOT, SLUICE, CommandTest, files, wait_until, write

CLEAN = p.photo(48, 32)
JPEG = p.oriented(p.insert(CLEAN, p.segment(0xFE, b"secret")), 6) + b"secret trailer"
FORM = {"Content-Type": "multipart/form-data; boundary=edge"}
LIMIT = 2 << 20


def form(picture: bytes) -> bytes:
    head = b"--edge\r\nContent-Disposition: form-data; name="
    return (head + b'"title"\r\n\r\nHoliday\r\n' + head + b'"picture"; filename="../a.php"\r\n\r\n'
            + picture + b"\r\n--edge--\r\n")


def pieces(body: bytes) -> Iterable[bytes]:
    """http.client sends these as a chunked body."""
    return (body[at:at + 30000] for at in range(0, len(body), 30000))


class ServerTest(CommandTest):
    def serve(self, *flags: str, sluice: str = SLUICE) -> None:
        self.server = self.enterContext(subprocess.Popen(
            [str(ROOT / "examples/upload_server.py"), "store", "--port=0", "--sluice", sluice,
             f"--max-upload={LIMIT}", *flags], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL))
        self.addCleanup(self.server.kill)
        assert self.server.stdout
        self.port = int(self.server.stdout.readline().rsplit(b":", 1)[1])

    def request(self, method: str, path: str, body: Iterable[bytes] | bytes | None = None,
                headers: dict[str, str] | None = None) -> tuple[http.client.HTTPResponse, bytes]:
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)
        try:
            connection.request(method, path, body, headers or {})
            response = connection.getresponse()
            return response, response.read()
        finally:
            connection.close()

    def post(self, body: Iterable[bytes] | bytes,
             headers: dict[str, str] | None = None) -> tuple[int, Any]:
        response, text = self.request("POST", "/", body, headers)
        return response.status, json.loads(text)

    def begin(self, length: int, expect: bool = True) -> tuple[socket.socket, bytes]:
        """Sends only the headers, and returns the first answer if one is expected."""
        client = self.enterContext(socket.create_connection(("127.0.0.1", self.port), 30))
        client.sendall(f"POST / HTTP/1.1\r\nHost: localhost\r\nContent-Length: {length}\r\n"
                       .encode() + b"Expect: 100-continue\r\n" * expect + b"\r\n")
        return client, client.recv(4096) if expect else b""

    def peak_kilobytes(self) -> int:
        status = Path(f"/proc/{self.server.pid}/status").read_text()
        return int(status.split("VmHWM:")[1].split()[0])

    def test_stores_and_serves_a_clean_picture_and_a_thumbnail(self) -> None:
        self.serve()
        status, reply = self.post(form(p.oriented(p.photo(800, 480), 6) + b"secret"), FORM)
        self.assertEqual((status, reply["width"], reply["height"], reply["lossless"]),
                         (201, 480, 800, True))
        for kind, size in [("picture", b"480 800"), ("thumbnail", b"240 400")]:
            response, body = self.request("GET", reply[kind])
            self.assertEqual((response.headers["Content-Type"],
                              response.headers["X-Content-Type-Options"]),
                             ("image/jpeg", "nosniff"))
            self.assertEqual(p.djpeg(body).split(b"\n")[1], size)
            self.assertNotIn(b"secret", body)
        self.assertEqual(self.post(JPEG)[1]["removed"], ["comment"])
        for path in [".incoming", "../store", "0" * 32 + "/picture.jpg"]:
            self.assertEqual(self.request("GET", f"/pictures/{path}")[0].status, 404)

    def test_200_mixed_uploads_20_at_a_time(self) -> None:
        self.serve()
        large = p.photo(1200, 900, "-quality", "95")
        self.assertGreater(len(large), LIMIT // 2)
        cases: list[tuple[bytes, int, str]] = [
            (JPEG, 201, ".jpg"), (large, 201, ".jpg"),
            (p.lossless(4, 4, p.noise(16, 12), 12), 201, ".png"),
            (p.oriented(p.photo(45, 37, "-progressive"), 3), 201, ".jpg"),
            (b"<html>", 415, "other-format"), (CLEAN[:900], 422, "truncated"),
            (p.with_script(CLEAN), 422, "active-content"), (b"", 422, "empty-input"),
            (p.with_size(CLEAN, 60000, 60000), 413, "pixel-limit"),
            (large + bytes(4 * LIMIT), 413, "upload-limit")]

        def upload(index: int) -> str:
            picture, status, outcome = cases[index % 10]
            way = index // 10 % 4
            body = form(picture) if way >= 2 else picture
            got, reply = self.post(pieces(body) if way % 2 else body, FORM if way >= 2 else None)
            self.assertEqual((got, reply.get("code") or reply["picture"][-4:]), (status, outcome))
            self.assertNotIn("--", reply.get("error", ""))
            return str(reply.get("picture", ""))

        upload(0)
        idle = self.peak_kilobytes()
        with ThreadPoolExecutor(20) as pool:
            stored = [path for path in pool.map(upload, range(1, 200)) if path]
        # Holding the bodies of even a few of the large uploads would take more.
        self.assertLess(self.peak_kilobytes() - idle, 24 << 10)
        self.assertEqual((len(stored), len(files("store"))), (79, 2 * 80))
        self.assertEqual(os.listdir("store/.incoming"), [])
        self.sluice("check", *(f"store/{name}" for name in files("store") if name.endswith(".jpg")))

    def test_expect_is_answered_at_once(self) -> None:
        self.serve()
        self.assertRegex(self.begin(99 * LIMIT)[1], rb"^HTTP/1.1 413")
        client, answer = self.begin(len(JPEG))
        self.assertEqual(answer, b"HTTP/1.1 100 Continue\r\n\r\n")
        client.sendall(JPEG)
        self.assertRegex(client.recv(4096), rb"^HTTP/1.1 201")

    def test_malformed_requests_are_refused(self) -> None:
        self.serve()
        for body, headers, status in [
                (form(JPEG)[:-300], FORM, 400), (b"no form", FORM, 400),
                (form(JPEG).replace(b"filename", b"other"), FORM, 400),
                (form(JPEG), {"Content-Type": "multipart/form-data"}, 400),
                (form(JPEG).replace(b"Content-", b"X: y\r\n" * 20000 + b"Content-"), FORM, 400),
                (JPEG, {"Content-Encoding": "gzip"}, 415)]:
            self.assertEqual(self.post(body, headers)[0], status, headers)
        self.assertEqual(files("store"), [])

    def test_uploads_are_capped_and_a_lost_one_frees_its_place(self) -> None:
        self.serve("--max-uploads=1")
        client, _ = self.begin(len(JPEG))
        client.sendall(JPEG[:100])
        self.assertEqual(self.post(JPEG)[0], 503)
        client.close()
        wait_until(lambda: self.post(JPEG)[0] == 201)
        self.assertEqual(len(files("store")), 2)

    def test_a_stalled_upload_is_ended(self) -> None:
        self.serve("--timeout=0.1")
        client, _ = self.begin(len(JPEG), expect=False)
        self.assertRegex(client.recv(4096), rb"^HTTP/1.1 408")

    def test_no_more_than_jobs_commands_run_at_once(self) -> None:
        # The stand-in fails if it finds another at work.
        script = f'#!/bin/sh\nmkdir busy || exit 9\n"{SLUICE}" "$@"\nset $?\nrmdir busy\nexit $1\n'
        os.chmod(write("counted", script.encode()), 0o755)
        self.serve("--jobs=1", sluice="./counted")
        with ThreadPoolExecutor(8) as pool:
            self.assertEqual({status for status, _ in pool.map(self.post, [JPEG] * 8)}, {201})
        os.mkdir("busy")
        self.assertEqual(self.post(JPEG)[0], 500)
        self.assertEqual((len(files("store")), os.listdir("store/.incoming")), (16, []))


if __name__ == "__main__":
    unittest.main()
