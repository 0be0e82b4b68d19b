#!/usr/bin/python3
"""Stores a clean, upright copy and a thumbnail of each uploaded picture, and never the original.

    sudo apt install python3-aiohttp
    examples/upload_server.py pictures &        # Then open http://127.0.0.1:8000/, or:
    curl -F picture=@photo.jpg http://127.0.0.1:8000/
    curl --data-binary @photo.jpg http://127.0.0.1:8000/

This process never parses a picture. It spools the upload to a file that has no name, and `sluice`
reads that in its sandbox. An upload's results appear together, by one rename, or not at all.
Accounts, quotas and TLS are left to your application and its proxy.
"""
import argparse
import asyncio
import contextlib
import json
import os
import secrets
import shutil
import socket
import tempfile
from collections.abc import AsyncIterator, Awaitable, Callable
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from aiohttp import BodyPartReader, http_exceptions, web

PAGE = Path(__file__).resolve().parent / "upload_page"
# Each job may take the memory given here. --strict would also refuse many cameras' harmless quirks.
COMMON_FLAGS = ["--max-pixels=64M", "--max-memory=512M", "--refuse=damaged,active-content"]
FLAGS = {
    "picture": ["--upright", "--keep=gain-map,copyright,panorama"],
    "thumbnail": ["--fit=400x400", "--to-srgb", "--format=jpeg", "--reencode", "--drop=density"],
}
EXTENSIONS = {"image/jpeg": ".jpg", "image/png": ".png"}
HEADERS = {
    "X-Content-Type-Options": "nosniff",
    "Content-Security-Policy": "default-src 'self'; frame-ancestors 'none'",
}
CHUNK = 1 << 16
# A form may spend this much on its boundaries and other fields.
FORM_OVERHEAD = 1 << 16
SECONDS_PER_JOB = 60


@dataclass
class Refusal(Exception):
    """What the uploader is told. The message is fixed text, and never names a flag or a path."""
    status: int
    code: str
    message: str

    def response(self) -> web.Response:
        headers = {"Retry-After": "1"} if self.status == 503 else {}
        return web.json_response({"code": self.code, "error": self.message}, status=self.status,
                                 headers=headers)


def refusal_of(exit_code: int, report: dict[str, Any]) -> Refusal:
    code = report["error"]["code"]
    if exit_code == 4:
        return Refusal(413, code, "The picture is too large or too complex.")
    if code in ("unknown-format", "other-format"):
        return Refusal(415, code, "The file is not a JPEG, SPIFF or TIFF picture.")
    if code == "active-content":
        return Refusal(422, code, "The picture holds something that looks like a program.")
    return Refusal(422, code, "The picture is damaged, or of a kind that cannot be read.")


class Uploads:
    def __init__(self, options: argparse.Namespace) -> None:
        self.options = options
        self.folder: Path = options.folder
        self.scratch = self.folder / ".incoming"
        self.jobs = asyncio.Semaphore(options.jobs)
        self.in_progress = 0
        # A killed server leaves its unfinished work here. So a folder serves one server at a time.
        shutil.rmtree(self.scratch, ignore_errors=True)
        self.scratch.mkdir(parents=True)

    def too_large(self) -> Refusal:
        return Refusal(413, "upload-limit", f"The file is over {self.options.max_upload} bytes.")

    def admit(self, request: web.Request) -> None:
        """Refuses what the headers alone rule out."""
        if request.headers.get("Content-Encoding", "identity") != "identity":
            raise Refusal(415, "bad-request", "The body must not be compressed.")
        if (request.content_length or 0) > self.options.max_upload + FORM_OVERHEAD:
            raise self.too_large()
        if self.in_progress >= self.options.max_uploads:
            raise Refusal(503, "busy", "The server is busy. Try again in a moment.")

    async def expect(self, request: web.Request) -> web.Response | None:
        """Answers `Expect: 100-continue`, so that a refused body is not even sent."""
        try:
            self.admit(request)
        except Refusal as refusal:
            response = refusal.response()
            response.force_close()
            return response
        if request.version >= (1, 1) and request.transport:
            request.transport.write(b"HTTP/1.1 100 Continue\r\n\r\n")
        return None

    async def post(self, request: web.Request) -> web.Response:
        # After an early answer aiohttp reads on for a while, so the client gets to see it.
        try:
            self.admit(request)
            self.in_progress += 1
            try:
                with tempfile.TemporaryFile(dir=self.scratch) as upload:
                    await self.receive(request, upload)
                    reply = await self.store(upload)
            finally:
                self.in_progress -= 1
        except Refusal as refusal:
            return refusal.response()
        return web.json_response(reply, status=201, headers={"Location": reply["picture"]})

    async def receive(self, request: web.Request, upload: IO[bytes]) -> None:
        try:
            async with asyncio.timeout(self.options.timeout):
                async for chunk in self.chunks_of_picture(request):
                    if upload.tell() + len(chunk) > self.options.max_upload:
                        raise self.too_large()
                    upload.write(chunk)
        except TimeoutError:
            raise Refusal(408, "timeout", "The upload took too long.") from None
        # aiohttp tells of a broken form or connection in all of these ways.
        except (ValueError, AssertionError, ConnectionError, http_exceptions.HttpProcessingError):
            raise Refusal(400, "bad-request", "The request is malformed or cut short.") from None

    async def chunks_of_picture(self, request: web.Request) -> AsyncIterator[bytes]:
        """Yields the whole body or, of a form, the first file."""
        if request.content_type != "multipart/form-data":
            async for chunk in request.content.iter_chunked(CHUNK):
                yield chunk
            return
        form = await request.multipart()
        while isinstance(part := await form.next(), BodyPartReader):
            while not part.at_eof():
                chunk = await part.read_chunk(CHUNK)
                if request.content.total_bytes > self.options.max_upload + FORM_OVERHEAD:
                    raise self.too_large()
                if part.filename is not None:
                    yield chunk
            if part.filename is not None:
                return
        raise Refusal(400, "no-file", "The form holds no file.")

    async def store(self, upload: IO[bytes]) -> dict[str, Any]:
        name = secrets.token_hex(16)
        reply: dict[str, Any] = {}
        with tempfile.TemporaryDirectory(dir=self.scratch) as scratch:
            results = Path(scratch, name)
            results.mkdir()
            async with self.jobs:
                reports = {kind: await self.sanitize(upload, results / kind, flags)
                           for kind, flags in FLAGS.items()}
            for kind, report in reports.items():
                file = kind + EXTENSIONS[report["media_type"]]
                (results / kind).rename(results / file)
                reply[kind] = f"/pictures/{name}/{file}"
            results.rename(self.folder / name)
        report = reports["picture"]
        return {**reply, "width": report["output_width"], "height": report["output_height"],
                "lossless": report["lossless"], "removed": report["removed_content"],
                "kept": report["kept_content"]}

    async def sanitize(self, upload: IO[bytes], output: Path, flags: list[str]) -> dict[str, Any]:
        """Runs the command, and returns its report."""
        upload.flush()
        os.lseek(upload.fileno(), 0, os.SEEK_SET)
        process = await asyncio.create_subprocess_exec(
            self.options.sluice, "sanitize", "-", "-o", output.absolute(), "--report=-",
            *COMMON_FLAGS, *flags,
            stdin=upload, stdout=asyncio.subprocess.PIPE, stderr=asyncio.subprocess.DEVNULL)
        try:
            async with asyncio.timeout(SECONDS_PER_JOB):
                text, _ = await process.communicate()
        finally:
            # A timeout or a client that hangs up ends the wait, but not the command.
            if process.returncode is None:
                with contextlib.suppress(ProcessLookupError):
                    process.kill()
                await process.wait()
        if process.returncode not in (0, 1, 4):
            raise RuntimeError(f"sluice ended with {process.returncode}: {text!r}")
        report: dict[str, Any] = json.loads(text)
        if process.returncode:
            raise refusal_of(process.returncode, report)
        return report

    async def get(self, request: web.Request) -> web.FileResponse:
        path = self.folder / request.match_info["path"]
        if not path.is_file():
            raise web.HTTPNotFound()
        return web.FileResponse(path)


@web.middleware
async def answer_failures(
        request: web.Request,
        handler: Callable[[web.Request], Awaitable[web.StreamResponse]]) -> web.StreamResponse:
    """Logs a fault of the server's own, and tells the client nothing about it."""
    try:
        return await handler(request)
    except (OSError, RuntimeError):
        request.app.logger.exception("cannot process a request")
        return Refusal(500, "server-error", "The upload could not be processed.").response()


async def make_application(options: argparse.Namespace) -> web.Application:
    async def page(request: web.Request) -> web.FileResponse:
        return web.FileResponse(PAGE / request.match_info.get("file", "index.html"))

    async def add_headers(_: web.Request, response: web.StreamResponse) -> None:
        response.headers.update(HEADERS)

    uploads = Uploads(options)
    # aiohttp would otherwise inflate a compressed body before any limit sees it.
    application = web.Application(middlewares=[answer_failures],
                                  handler_args={"auto_decompress": False})
    application.on_response_prepare.append(add_headers)
    application.add_routes([
        web.get("/", page),
        web.get(r"/{file:page\.js|style\.css}", page),
        web.post("/", uploads.post, expect_handler=uploads.expect),
        web.get(r"/pictures/{path:[0-9a-f]{32}/(?:picture|thumbnail)\.(?:jpg|png)}", uploads.get),
    ])
    return application


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, help="where the pictures go")
    parser.add_argument("--port", type=int, default=8000)
    parser.add_argument("--sluice", default="sluice", help="the command's path")
    parser.add_argument("--jobs", type=int, default=2, help="pictures processed at a time")
    parser.add_argument("--max-uploads", type=int, default=64,
                        help="uploads in progress; more get 503")
    parser.add_argument("--max-upload", type=int, default=32 << 20, help="bytes in one file")
    parser.add_argument("--timeout", type=float, default=60, help="seconds to send one file")
    options = parser.parse_args()
    if not shutil.which(options.sluice):
        parser.error(f"cannot find {options.sluice}; give its path with --sluice")
    listener = socket.create_server(("127.0.0.1", options.port))
    print(f"listening on http://127.0.0.1:{listener.getsockname()[1]}", flush=True)
    web.run_app(make_application(options), sock=listener, print=lambda *_: None)


if __name__ == "__main__":
    main()
