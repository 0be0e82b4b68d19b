#!/usr/bin/env python3
"""sluice exec: what the program is given, and what comes back."""
import os
import shutil
import subprocess
import unittest

from command import ROOT, SLUICE, CommandTest, tool, write

PHOTO = str(ROOT / "corpus/sample.jpg")


class ExecTest(CommandTest):
    def test_the_program_decodes_through_the_drop_in(self) -> None:
        result = self.sluice("exec", "--verbose", "--", "djpeg", PHOTO)
        self.assertEqual(result.stdout, tool("djpeg", PHOTO))
        self.assertIn(b"sluice: decoding", result.stderr)
        self.assertEqual(self.sluice("exec", "djpeg", PHOTO).stderr, b"")

    def test_flags_after_the_program_are_its_own(self) -> None:
        result = self.sluice("exec", "--max-scans=7", "sh", "-c",
                             'echo "$SLUICE_MAX_SCANS" "$@"; exit 9', "-", "--help", "--", code=9)
        self.assertEqual(result.stdout, b"7 --help --\n")

    def test_the_program_keeps_its_preloads_and_signals(self) -> None:
        script = ["sh", "-c", 'echo "$LD_PRELOAD"; grep SigIgn /proc/self/status']
        environment = {**os.environ, "LD_PRELOAD": "libm.so.6"}
        preloads, ignored = self.sluice("exec", *script, env=environment).stdout.splitlines()
        self.assertTrue(preloads.endswith(b"libsluice-jpeg.so.62:libm.so.6"), preloads)
        self.assertEqual(ignored, tool(*script).splitlines()[1])

    def test_what_cannot_run_has_the_codes_of_a_shell(self) -> None:
        missing = self.sluice("exec", "no\x1bsuch", code=127)
        self.assertIn(b"cannot run no\\u001bsuch", missing.stderr)
        self.sluice("exec", "./" + write("text", b"not a program"), code=126)
        self.assertIn(b"no program", self.sluice("exec", code=2).stderr)
        self.assertIn(b"another command", self.sluice("exec", "--strict", "true", code=2).stderr)

    def test_nothing_runs_without_the_drop_in(self) -> None:
        write("lib/libsluice-jpeg.so.62", b"not a library")
        os.mkdir("bin")
        result = subprocess.run([shutil.copy(SLUICE, "bin"), "exec", "echo", "ran"],
                                capture_output=True, check=False)
        self.assertEqual((result.returncode, result.stdout), (2, b""))
        self.assertIn(b"cannot load the drop-in", result.stderr)


if __name__ == "__main__":
    unittest.main()
