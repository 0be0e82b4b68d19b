"""Running the command under test."""
import json
import os
import subprocess
import tempfile
import time
import unittest
from collections.abc import Callable
from pathlib import Path
from typing import Any

SLUICE = os.path.abspath(os.environ.get("SLUICE", "cli/sluice"))
ROOT = Path.cwd()
Result = subprocess.CompletedProcess[bytes]


def tool(*command: str, data: bytes = b"") -> bytes:
    """The output of a reference program, which must not complain."""
    result = subprocess.run(command, input=data, capture_output=True, check=True)
    assert not result.stderr, result.stderr
    return result.stdout


def wait_until(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.005)


def is_sandboxed(pid: int) -> bool:
    """Whether the process has more seccomp filters than this one."""
    def filters(name: object) -> int:
        return int(Path(f"/proc/{name}/status").read_text().split("Seccomp_filters:")[1].split()[0])
    return filters(pid) > filters("self")


def parser_of(pid: int) -> int:
    """Waits for the process, or a child of it, to enter the sandbox."""
    def candidates() -> list[int]:
        children = subprocess.run(["pgrep", "-P", str(pid)], capture_output=True).stdout.split()
        return [each for each in [pid, *map(int, children)] if is_sandboxed(each)]
    wait_until(candidates)
    return candidates()[0]


class CommandTest(unittest.TestCase):
    """Each test runs in an empty folder."""

    def setUp(self) -> None:
        folder = self.enterContext(tempfile.TemporaryDirectory(dir=os.environ.get("TEST_TMPDIR")))
        os.chdir(folder)
        self.addCleanup(os.chdir, ROOT)

    def sluice(self, *words: str, data: bytes = b"", code: int = 0, **options: Any) -> Result:
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        result = subprocess.run([SLUICE, *words], input=data, timeout=60, **options)
        self.assertEqual(result.returncode, code, (words, result.stderr))
        return result

    def start(self, *words: str) -> tuple["subprocess.Popen[bytes]", int, int]:
        """The process, and the pipes to its input and from its output."""
        pipe = subprocess.PIPE
        process = self.enterContext(
            subprocess.Popen([SLUICE, *words], stdin=pipe, stdout=pipe, stderr=pipe))
        self.addCleanup(process.kill)
        assert process.stdin and process.stdout
        return process, process.stdin.fileno(), process.stdout.fileno()

    def decode(self, data: bytes, *flags: str, code: int = 0) -> bytes:
        return self.sluice("decode", "-", "-o", "-", *flags, data=data, code=code).stdout

    def json_lines(self, *words: str, data: bytes = b"", code: int = 0) -> list[Any]:
        output = self.sluice(*words, data=data, code=code).stdout
        return [json.loads(line) for line in output.decode("utf-8").splitlines()]

    def info(self, data: bytes, *flags: str, code: int = 0) -> Any:
        return self.json_lines("info", "-", "--json", *flags, data=data, code=code)[0]

    def peak_megabytes(self, *words: str) -> float:
        subprocess.run(["/usr/bin/time", "-o", "peak", "-f", "%M", SLUICE, *words],
                       stdout=subprocess.DEVNULL, check=True)
        return int(Path("peak").read_text()) / 1024


def write(path: str, data: bytes) -> str:
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_bytes(data)
    return path


def read(path: str) -> bytes:
    return Path(path).read_bytes()


def files(folder: str = ".") -> list[str]:
    return sorted(str(path.relative_to(folder)) for path in Path(folder).rglob("*")
                  if not path.is_dir())
