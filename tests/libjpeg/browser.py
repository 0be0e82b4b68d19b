"""Headless Chromium's view of a baseline and a slowly served progressive picture."""
import http.server
import os
import subprocess
import tempfile
import threading
import time

import inputs

SIZES = {"/baseline.jpg": (400, 200), "/progressive.jpg": (480, 240)}
PAGE = b"<body style='margin:0'><img src=baseline.jpg><br><img src=progressive.jpg>"
PIECES = 12


class Handler(http.server.BaseHTTPRequestHandler):
    def do_GET(self) -> None:
        slow = self.path == "/progressive.jpg"
        body = PAGE
        if self.path in SIZES:
            body = subprocess.check_output(["cjpeg", "-progressive" if slow else "-baseline"],
                                           input=inputs.picture(*SIZES[self.path]))
        self.send_response(200)
        self.send_header("Content-Type", "image/jpeg" if self.path in SIZES else "text/html")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        size = len(body) // PIECES + 1 if slow else len(body)
        for at in range(0, len(body), size):
            self.wfile.write(body[at:at + size])
            time.sleep(0.15 if slow else 0)

    def log_message(self, format: str, *args: object) -> None:
        pass


def screenshot(prefix: list[str]) -> tuple[bytes, bytes]:
    """Returns the pixels, and what the browser printed. `prefix` starts its command."""
    with (http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server,
          tempfile.TemporaryDirectory() as folder):
        threading.Thread(target=server.serve_forever, daemon=True).start()
        result = subprocess.run(
            [*prefix, "chromium", "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
             "--disable-background-networking", "--disable-component-update", "--disable-sync",
             *(["--no-sandbox"] if os.geteuid() == 0 else []), f"--user-data-dir={folder}",
             "--window-size=600,700", f"--screenshot={folder}/page.png",
             f"http://127.0.0.1:{server.server_port}/"],
            capture_output=True, timeout=120, check=True)
        server.shutdown()
        pixels = subprocess.run(["pngtopam", f"{folder}/page.png"], capture_output=True, check=True)
        return pixels.stdout, result.stderr
