#!/usr/bin/env python3
"""Stores a sanitized copy of each picture that is posted to it, and never the original.

    examples/upload_server.py pictures &
    curl --data-binary @photo.jpg http://127.0.0.1:8000
"""
import argparse
import json
import secrets
import subprocess
import tempfile
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

MAX_UPLOAD = 32 << 20
LIMITS = ["--max-pixels=64M", "--max-memory=512M"]
EXTENSIONS = {"image/jpeg": ".jpg", "image/png": ".png"}


def store(upload: bytes) -> tuple[int, dict[str, str]]:
    """Returns the HTTP status and the reply."""
    with tempfile.TemporaryDirectory(dir=options.folder) as scratch:
        clean = Path(scratch, "clean")
        result = subprocess.run(
            [options.sluice, "sanitize", "-", "-o", clean, "--report", "-", *LIMITS],
            input=upload, capture_output=True)
        if result.returncode not in (0, 1, 3, 4):
            return 500, {"error": "the upload could not be processed"}
        report = json.loads(result.stdout)
        if "error" in report:
            return 413 if result.returncode == 4 else 422, {"error": report["error"]["message"]}
        # --strict would refuse both too, but also the harmless quirks of many cameras.
        if report["status"] == "damaged" or report["active_content"]:
            return 422, {"error": "the picture is damaged or holds active content"}
        name = secrets.token_hex(16) + EXTENSIONS[report["media_type"]]
        clean.rename(options.folder / name)
        return 201, {"name": name}


class Handler(BaseHTTPRequestHandler):
    timeout = 30

    def do_POST(self) -> None:
        length = self.headers.get("Content-Length", "")
        if not length.isdecimal():
            status, reply = 411, {"error": "Content-Length is needed"}
        elif float(length) > MAX_UPLOAD:
            status, reply = 413, {"error": "the upload is too large"}
        else:
            status, reply = store(self.rfile.read(int(length)))
        self.send_response(status)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(reply).encode() + b"\n")


parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
parser.add_argument("folder", type=Path, help="where the pictures go")
parser.add_argument("--port", type=int, default=8000)
parser.add_argument("--sluice", default="sluice", help="the command's path")
options = parser.parse_args()
options.folder.mkdir(parents=True, exist_ok=True)
with ThreadingHTTPServer(("127.0.0.1", options.port), Handler) as server:
    print(f"listening on http://127.0.0.1:{server.server_port}", flush=True)
    server.serve_forever()
