"""The two versions under comparison, which tests/compatibility/run installs."""
import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

RELEASE_SOURCE = Path(os.environ["RELEASE_SOURCE"])
RELEASE = Path(os.environ["RELEASE_PREFIX"])
TODAY = Path(os.environ["TODAY_PREFIX"])
CORPUS = RELEASE_SOURCE / "corpus"
Result = subprocess.CompletedProcess[bytes]


def run(*command: str | Path, data: bytes = b"", **options: Any) -> Result:
    return subprocess.run(command, input=data, capture_output=True, **options)


def output(*command: str | Path, data: bytes = b"", **options: Any) -> str:
    """The output of a command that must succeed."""
    result = run(*command, data=data, **options)
    assert result.returncode == 0, f"{command}\n{(result.stdout + result.stderr).decode()}"
    return result.stdout.decode()


class FolderTest(unittest.TestCase):
    """Each test runs in an empty folder."""

    def setUp(self) -> None:
        folder = self.enterContext(tempfile.TemporaryDirectory())
        self.addCleanup(os.chdir, Path.cwd())
        os.chdir(folder)
