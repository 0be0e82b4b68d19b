"""Flags, exit codes, JSON members and written files, compared with the release's command."""
import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from versions import CORPUS, RELEASE, TODAY, FolderTest, Result, output, run

SAMPLES = sorted(CORPUS.glob("sample*"))
# The seeds that were made on purpose, without those that fuzzing found.
SEEDS = [path for kind in ["jfif", "spiff", "tiff"] for path in sorted((CORPUS / kind).iterdir())
         if not path.name.startswith("found-")]
PHOTO = (CORPUS / "sample.jpg").read_bytes()
WIDTH_AT, TABLES_AT = PHOTO.index(b"\xff\xc0") + 7, PHOTO.index(b"\xff\xdb")
# Two errors and a warning that are beyond doubt, so that no correction changes their reports.
FAULTY = [b"GIF89a", PHOTO[:WIDTH_AT] + bytes(2) + PHOTO[WIDTH_AT + 2:],
          PHOTO[:TABLES_AT] + b"junk" + PHOTO[TABLES_AT:]]
COMMANDS = {"decode": "-o out", "info": "", "check": "", "sanitize": "-o out",
            "convert": "-o out.tif"}
VALUES = {"N": ["0", "1", "64", "64k", "16M", "1G"], "OUT": ["other.png", "other.jpg", "-"],
          "FILE": ["report"], "DIR": ["folder"], "WxH+X+Y": ["8x9+1+2"]}
REPORTS = [["info", "--json", "--segments"], ["check", "--json"],
           ["sanitize", "-o", "out", "--report", "-"], ["sanitize", "--out-dir", "folder"]]


def sluice(prefix: Path, *words: str | Path, data: bytes = b"") -> Result:
    return run(prefix / "bin/sluice", *words, data=data)


def flag_uses(command: str) -> Iterator[list[str]]:
    """Each spelling of each flag in the release's help, with each kind of value."""
    text = output(RELEASE / "bin/sluice", command, "--help")
    for short, flag, value in re.findall(r"^  (?:(-\w), )?(--[\w-]+)(?: (\S+))?", text, re.M):
        if not value:
            yield [flag]
            continue
        for choice in VALUES.get(value, value.split("|")):
            yield from ([name, choice] for name in [short, flag] if name)
            yield [f"{flag}={choice}"]


def typed_members(value: Any, path: str = "") -> Iterator[tuple[str, str]]:
    """Each member's path and JSON type. A parsed field is also listed under its own name."""
    yield path, "number" if type(value) in (int, float) else type(value).__name__
    if isinstance(value, list):
        for item in value:
            yield from typed_members(item, f"{path}[]")
    elif isinstance(value, dict):
        if path == ".fields[]":
            path = f".fields[{value['group']}.{value['name']}]"
        for name, member in value.items():
            yield from typed_members(member, f"{path}.{name}")


def printed(prefix: Path, words: list[str], inputs: list[bytes]) -> set[tuple[str, str]]:
    return {member for data in inputs
            for member in typed_members(json.loads(sluice(prefix, *words, "-", data=data).stdout))}


class CommandTest(FolderTest):
    def test_every_flag_is_accepted(self) -> None:
        for command, usual in COMMANDS.items():
            accepted, uses = set(), list(flag_uses(command))
            for use in uses:
                flag = use[0].partition("=")[0]
                rest = [] if flag in ("-o", "--output", "--out-dir") else usual.split()
                if flag == "--jobs":
                    rest = ["--out-dir", "folder"]
                words = [command, "-", *rest, *use]
                expected = sluice(RELEASE, *words, data=PHOTO).returncode
                if expected != 2:
                    accepted.add(flag)
                    result = sluice(TODAY, *words, data=PHOTO)
                    self.assertEqual(result.returncode, expected, (words, result.stderr))
            self.assertEqual(accepted, {use[0].partition("=")[0] for use in uses})
            self.assertIn("--max-work", accepted)

    def test_exit_codes_hold(self) -> None:
        cases = [(PHOTO, ""), (PHOTO, "--strict"), (PHOTO[:4000], ""), (PHOTO[:4000], "--strict"),
                 (PHOTO[:-2], ""), (PHOTO[:30], ""), (b"GIF89a", ""), (b"", ""),
                 (PHOTO, "--page 1"), (PHOTO, "--max-pixels 9"), (PHOTO, "--max-input 99"),
                 (PHOTO, "--no-such-flag"), *((path.read_bytes(), "") for path in SAMPLES)]
        seen = set()
        for command, usual in COMMANDS.items():
            for data, flags in cases:
                # The release's `info` wrongly calls a file that is cut short complete.
                if command == "info" and data != PHOTO and PHOTO.startswith(data):
                    continue
                words = [command, "-", *usual.split(), *flags.split()]
                old, new = (sluice(each, *words, data=data) for each in (RELEASE, TODAY))
                self.assertEqual(new.returncode, old.returncode, (words, len(data), new.stderr))
                seen.add(old.returncode)
            self.assertEqual(sluice(TODAY, command, "missing", *usual.split()).returncode, 2)
        self.assertEqual(seen, {0, 1, 2, 3, 4})

    def test_each_sample_keeps_its_json_members(self) -> None:
        for words in REPORTS:
            for data in FAULTY + [path.read_bytes() for path in SAMPLES]:
                lost = printed(RELEASE, words, [data]) - printed(TODAY, words, [data])
                self.assertEqual(lost, set(), (words, len(data)))

    def test_no_json_member_has_gone(self) -> None:
        # A correction may change what is said of one odd file, so these are taken together.
        inputs = FAULTY + [path.read_bytes() for path in SEEDS]
        for words in REPORTS[:3]:
            released = printed(RELEASE, words, inputs)
            self.assertIn((".warnings[].offset", "number"), released)
            self.assertEqual(released - printed(TODAY, words, inputs), set(), words)

    def test_written_files_keep_their_pixels(self) -> None:
        for writer in ["convert --to jfif", "convert --to spiff", "convert --to tiff",
                       "sanitize --format jpeg"]:
            compared = 0
            for path in SAMPLES + SEEDS:
                written = sluice(RELEASE, *writer.split(), path, "-o", "-")
                if written.returncode != 0:
                    continue
                old, new = (sluice(each, "decode", "-", "-o", "-", data=written.stdout)
                            for each in (RELEASE, TODAY))
                if old.returncode == 0:
                    compared += 1
                    with self.subTest(writer=writer, file=path.name):
                        self.assertEqual(new.returncode, 0, new.stderr)
                        self.assertTrue(new.stdout == old.stdout, "the pixels differ")
            self.assertGreater(compared, 20, writer)
