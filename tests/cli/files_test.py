#!/usr/bin/env python3
"""Usage, exit codes, output files and the sandbox."""
import os
import pty
import re
import resource
import signal
import stat
import unittest
from pathlib import Path

import pictures as p
from command import ROOT, CommandTest, files, parser_of, read, write

JPEG = p.photo(200, 200)
PNM = p.djpeg(JPEG)
WRITERS = [["decode", "--format=pnm"], ["decode", "--format=png"], ["sanitize"],
           ["convert", "--to=tiff"]]


class UsageTest(CommandTest):
    def test_mistakes_are_named(self) -> None:
        for words, named in [
                ("", "no command"), ("frob", "frob"), ("info", "no input"), ("decode a", "-o"),
                ("decode a -o", "needs a value"), ("decode a b -o c", "'b'"),
                ("decode a -o b.gif", "gif"), ("info a --scale 1/2", "--scale"),
                ("decode a -o b --scale 1/3", "1/3"), ("info a --json=1", "no value"),
                ("info a --chunk 0", "--chunk"), ("info a --max-input -1", "-1"),
                ("info a --max-input 17179869184G", "--max-input"), ("info a --max-input K", "K"),
                ("info a --page 4294967296", "--page"), ("check - -", "once"),
                ("decode a -o b --crop 0x5+0+0", "--crop"), ("decode a -o b --crop 5x5+1", "5x5+1"),
                ("sanitize a b -o c", "--out-dir"), ("sanitize a -o b --out-dir c", "not both"),
                ("sanitize a --out-dir b --jobs 0", "--jobs"), ("convert a -o b", "--to"),
                ("sanitize a -o b --format pnm", "pnm"), ("info -- --json", "--json: error")]:
            result = self.sluice(*words.split(), code=2)
            self.assertIn(named, result.stderr.decode(), words)
            self.assertEqual((result.stdout, files()), (b"", []))
        self.sluice("info", "-", data=JPEG, env={"SLUICE_CPU_LEVEL": "fast"}, code=2)

    def test_the_manuals_have_every_flag_of_the_help(self) -> None:
        self.assertRegex(self.sluice("--version").stdout, rb"^sluice \d+\.\d+\.\d+\n$")
        flags = set()
        for command in ["decode", "info", "check", "sanitize", "convert", "exec"]:
            self.assertIn(f"\n  {command} ".encode(), self.sluice("--help").stdout)
            text = self.sluice(command, "--help").stdout.decode()
            self.assertIn(f"Usage: sluice {command}", text)
            self.assertLessEqual(max(map(len, text.splitlines())), 80)
            flags |= set(re.findall(r"--[a-z][a-z-]+", text))
        for manual in ["docs/command.md", "cli/sluice.1"]:
            text = (ROOT / manual).read_text().replace("\\-", "-")
            self.assertEqual(set(re.findall(r"--[a-z][a-z-]+", text)), flags, manual)

    def test_each_limit_names_its_flag_and_value(self) -> None:
        jpeg = p.insert(p.photo(200, 200, "-progressive"), p.segment(0xFE, bytes(2000)))
        for name, text, value in [("pixels", "1k", 1024), ("memory", "64K", 65536),
                                  ("input", "2K", 2048), ("scans", "3", 3),
                                  ("metadata", "99", 99), ("work", "1K", 1024)]:
            result = self.sluice("decode", "-", "-o", "a", f"--max-{name}", text, data=jpeg, code=4)
            self.assertRegex(result.stderr.decode(), rf"byte \d+: .* {value}\b.*--max-{name}")

    def test_damage_is_written_unless_strict(self) -> None:
        write("cut.jpg", JPEG[:5000])
        for writer in WRITERS:
            self.sluice(*writer, "cut.jpg", "-o", "out", "--strict", code=1)
            self.assertEqual(files(), ["cut.jpg"])
            result = self.sluice(*writer, "cut.jpg", "-o", "out", code=3)
            self.assertRegex(result.stderr, rb"^cut\.jpg: byte 5000: damage: ")
            os.remove("out")


class OutputFileTest(CommandTest):
    def decode_to(self, path: str, code: int = 0) -> bytes:
        return self.sluice("decode", "-", "-o", path, data=JPEG, code=code).stdout

    def assert_untouched(self) -> None:
        self.assertEqual((files(), read("out")), (["out"], b"old"))

    def test_bad_input_and_full_disks_leave_the_old_file(self) -> None:
        def cap_file_size() -> None:
            resource.setrlimit(resource.RLIMIT_FSIZE, (4000, 4000))
        write("out", b"old")
        for writer in WRITERS:
            self.sluice(*writer, "-", "-o", "out", data=b"not a picture", code=1)
            self.sluice(*writer, "-", "-o", "out", "--max-input=9000", data=JPEG, code=4)
            result = self.sluice(*writer, "-", "-o", "out", data=JPEG, code=2,
                                 preexec_fn=cap_file_size)
            self.assertIn(b"cannot write out: File too large", result.stderr)
            self.assert_untouched()
            result = self.sluice(*writer, "-", "-o", "/dev/full", data=JPEG, code=2)
            self.assertIn(b"No space left", result.stderr)

    def test_signals_leave_the_old_file_and_no_worker(self) -> None:
        write("out", b"old")
        for number in (signal.SIGTERM, signal.SIGKILL):
            process, source, _ = self.start("decode", "-", "-o", "out")
            os.write(source, JPEG[:9000])
            parser_of(process.pid)
            process.send_signal(number)
            # Standard error ends only when the worker has gone too.
            assert process.stderr
            self.assertEqual((process.stderr.read(), process.wait()), (b"", -number))
            self.assert_untouched()

    def test_a_crashed_worker_leaves_the_old_file(self) -> None:
        write("out", b"old")
        process, _, _ = self.start("decode", "-", "-o", "out")
        os.kill(parser_of(process.pid), signal.SIGKILL)
        self.assertIn(b"worker-failed", process.communicate()[1])
        self.assertEqual(process.returncode, 2)
        self.assert_untouched()

    def test_permissions(self) -> None:
        self.sluice("decode", "-", "-o", "out", data=JPEG, umask=0o027)
        self.assertEqual(stat.S_IMODE(os.stat("out").st_mode), 0o640)
        os.chmod(write("out", b"old"), 0o604)
        self.decode_to("out")
        self.assertEqual((stat.S_IMODE(os.stat("out").st_mode), read("out")), (0o604, PNM))
        os.chmod("out", 0o444)
        self.decode_to("out", code=0 if os.access("out", os.W_OK) else 2)

    def test_links_are_followed(self) -> None:
        write("folder/old", b"old")
        for target in ["old", "new"]:
            os.symlink(target, f"folder/to-{target}")
            self.decode_to(f"folder/to-{target}")
            self.assertEqual((os.readlink(f"folder/to-{target}"), read(f"folder/{target}")),
                             (target, PNM))
        os.symlink("loop", "loop")
        for path in ["loop", "folder", "missing/a", "folder/old/a"]:
            self.decode_to(path, code=2)

    def test_pipes_and_devices_are_written_directly(self) -> None:
        os.mkfifo("fifo")
        process, _, _ = self.start("decode", write("in", JPEG), "-o", "fifo")
        self.assertEqual((read("fifo"), process.wait(), Path("fifo").is_fifo()), (PNM, 0, True))
        self.decode_to("/dev/null")
        self.assertTrue(Path("/dev/null").is_char_device())
        self.assertEqual(self.decode_to("/dev/stdout"), PNM)
        with open(write("log", b"old"), "ab") as log:
            self.sluice("decode", "in", "-o", "/dev/fd/1", stdout=log)
        self.assertEqual(read("log"), b"old" + PNM)

    def test_the_input_and_terminals_are_refused(self) -> None:
        os.link(write("in", JPEG), "same")
        for writer in WRITERS:
            self.assertIn(b"overwrite", self.sluice(*writer, "in", "-o", "same", code=2).stderr)
        self.assertEqual(read("same"), JPEG)
        _, terminal = pty.openpty()
        self.sluice("decode", "in", "-o", "-", stdout=terminal, code=2)

    def test_closed_streams(self) -> None:
        reader, writer = os.pipe()
        os.close(reader)
        self.sluice("decode", write("in", JPEG), "-o", "-", stdout=writer, code=2)
        self.sluice("check", "in", stdout=writer, code=2)
        # The output must not take standard error's number and receive the warning.
        write("in", JPEG[:-2])
        self.sluice("decode", "in", "-o", "out", preexec_fn=lambda: os.closerange(0, 3))
        self.assertEqual(read("out"), PNM)


class SandboxTest(CommandTest):
    def test_every_command_reads_in_the_sandbox(self) -> None:
        for words in ["decode -o -", "decode -o out --to-srgb", "info", "check", "sanitize -o -",
                      "sanitize --out-dir clean", "convert -o out.tif"]:
            process, _, _ = self.start(*words.split(), "-")
            parser_of(process.pid)
            process.communicate(JPEG)
            self.assertEqual(process.returncode, 0, words)

    def test_it_can_be_switched_off(self) -> None:
        self.assertEqual(self.decode(JPEG, "--no-sandbox"), PNM)


if __name__ == "__main__":
    unittest.main()
