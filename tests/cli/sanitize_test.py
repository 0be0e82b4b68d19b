#!/usr/bin/env python3
"""The command's side of sanitizing and converting."""
import json
import os
import pty
import signal
import unittest

import pictures as p
from command import ROOT, CommandTest, files, parser_of, read, write

CLEAN = p.photo()
JPEG = p.insert(CLEAN, p.segment(0xFE, b"secret")) + b"secret trailer"
PIXELS = p.djpeg(CLEAN)
DEEP = p.lossless(4, 4, p.noise(16, 12), 12)


class SanitizeTest(CommandTest):
    def sanitize(self, data: bytes, *flags: str, code: int = 0) -> bytes:
        return self.sluice("sanitize", "-", "-o", "-", *flags, data=data, code=code).stdout

    def test_a_report_never_takes_the_place_of_the_output(self) -> None:
        self.sluice("sanitize", "missing", "-o", write("o.jpg", CLEAN), "--report=o.jpg", code=2)
        self.assertEqual(read("o.jpg"), CLEAN)

    def test_an_output_folder_inside_the_input_keeps_its_files(self) -> None:
        os.makedirs("in/sub")
        write("in/x.jpg", JPEG)
        write("in/sub/x.jpg", b"an original")
        self.sluice("sanitize", "in", "--out-dir", "in/sub", code=2)
        self.assertEqual(read("in/sub/x.jpg"), b"an original")

    def test_the_extension_must_not_contradict_the_content(self) -> None:
        self.sluice("sanitize", write("in", JPEG), "-o", "out.tif", code=2)
        self.sluice("sanitize", write("deep", DEEP), "-o", "out.jfif", code=1)

    def test_a_limit_that_streaming_fits_needs_no_flag(self) -> None:
        sample = read(os.path.join(ROOT, "corpus", "sample.jpg"))
        for limit in range(190, 300, 10):
            clean = self.sanitize(sample, f"--max-memory={limit}K")
            self.assertEqual(p.djpeg(clean), p.djpeg(sample))

    def test_writes_a_clean_copy_and_a_report(self) -> None:
        self.sluice("sanitize", write("in", JPEG), "-o", "out.jpg", "--report", "report")
        self.assertNotIn(b"secret", read("out.jpg"))
        self.assertEqual(p.djpeg(read("out.jpg")), PIXELS)
        self.assertEqual(self.sanitize(JPEG, "--chunk=1"), read("out.jpg"))
        report = json.loads(read("report"))
        expected = {"file": "in", "output": "out.jpg", "status": "ok", "lossless": True,
                    "media_type": "image/jpeg", "output_size": len(read("out.jpg")),
                    "input_size": len(JPEG), "streamed": False, "active_content": []}
        self.assertEqual({key: report[key] for key in expected}, expected)
        self.assertEqual(report["input"]["coding"], "baseline")
        for what, offset, size in [("comment", 20, 10), ("trailer", len(JPEG) - 14, 14)]:
            self.assertIn({"what": what, "offset": offset, "size": size, "rebuilt": False},
                          report["removed"])

    def test_formats_and_flags(self) -> None:
        self.assertEqual(p.png_pixels(self.sanitize(JPEG, "--format", "png")), PIXELS)
        self.assertIn("IDAT", p.png_chunks(self.sanitize(DEEP)))
        self.sluice("sanitize", "-", "-o", "out.jpg", data=DEEP, code=1)
        self.assertIn(b"Exif", self.sanitize(p.oriented(JPEG, 6)))
        self.assertNotIn(b"Exif", self.sanitize(p.oriented(JPEG, 6), "--strip-all"))
        self.assertEqual(p.djpeg(self.sanitize(JPEG, "--stream", "--report=report")), PIXELS)
        self.assertTrue(json.loads(read("report"))["streamed"])

    def test_a_refused_file_sends_nothing_down_a_pipe(self) -> None:
        jpeg = p.with_script(p.photo(600, 400))
        self.assertEqual(self.sanitize(jpeg, "--strict", "--report=report", code=1), b"")
        report = json.loads(read("report"))
        self.assertEqual((report["active_content"][0]["kind"], "output" in report), ("php", False))

    def test_refuse_takes_only_what_it_names(self) -> None:
        both = "--refuse=damaged,active-content"
        for upload, other, code in [(CLEAN[:900], "active-content", 3),
                                    (p.with_script(CLEAN), "damaged", 0)]:
            self.assertEqual(self.sanitize(upload, both, code=1), b"")
            self.assertTrue(self.sanitize(upload, "--refuse", other, code=code))
        self.assertEqual(p.djpeg(self.sanitize(CLEAN[:-2], both)), PIXELS)

    def test_the_report_names_content_in_the_words_of_the_flags(self) -> None:
        upload = p.oriented(p.tagged(JPEG, p.linear_bgr_profile()), 6) + b"\0\0\0\x18ftypisom"
        self.sanitize(upload, "--drop=profile", "--drop", "density", "--keep=date,gain-map",
                      "--report=report")
        report = json.loads(read("report"))
        self.assertEqual((report["kept_content"], report["removed_content"]),
                         (["orientation"], ["profile", "comment", "motion-video"]))
        manual = (ROOT / "docs/json.md").read_text()
        self.assertEqual([key for key in report if f"`{key}`" not in manual], [])

    def test_values_that_are_not_allowed(self) -> None:
        for flag in ["--keep=gps", "--keep=date,", "--drop=date", "--drop=", "--refuse=all",
                     "--upright=yes", "--fit=400", "--fit=0x1", "--quality=0", "--quality=101"]:
            self.assertEqual(self.sanitize(JPEG, flag, code=2), b"")

    def test_the_report_overwrites_nothing(self) -> None:
        write("in", JPEG)
        for words in ["-o out --report in", "-o out --report ./out", "-o - --report -",
                      "--out-dir . --report in", "-o out --report gone/report"]:
            self.assertEqual(self.sluice("sanitize", "in", *words.split(), code=2).stdout, b"")
            self.assertEqual((files(), read("in")), (["in"], JPEG))

    def test_convert_goes_round_without_loss(self) -> None:
        write("a.jpg", JPEG)
        for source, words, container in [("a.jpg", "b --to spiff", "spiff"), ("b", "c.tif", "tiff"),
                                         ("c.tif", "d --to jfif", "jpeg")]:
            self.sluice("convert", source, "-o", *words.split())
            self.assertEqual(self.info(read(words.split()[0]))["container"], container)
        self.assertEqual(p.djpeg(read("d")), PIXELS)
        piped = self.sluice("convert", "-", "-o", "-", "--to=spiff", data=JPEG).stdout
        self.assertEqual(piped, read("b"))


class BatchTest(CommandTest):
    def batch(self, *words: str, code: int = 0) -> dict[str, str]:
        """Each input's output, or else its error."""
        return {line["file"]: line.get("output") or line["error"]["code"]
                for line in self.json_lines("sanitize", *words, code=code)}

    def test_every_file_gets_a_line_and_a_name_of_its_own(self) -> None:
        for name, data in [("in/a.aae", b"sidecar"), ("in/a.jpg", JPEG), ("in/a.tif", JPEG),
                           ("in/a-2.jpg", JPEG), ("in/sub/a.jpg", DEEP), ("a.jpg", JPEG[:900])]:
            write(name, data)
        os.symlink("../a.jpg", "in/link")
        os.mkfifo("in/fifo")
        for jobs in "13":
            out = f"out/{jobs}"
            got = self.batch("in", "gone", "a.jpg", "--out-dir", out, "--jobs", jobs, code=2)
            self.assertEqual(got, {
                "in/a.aae": "unknown-format", "in/link": "io-error", "in/fifo": "io-error",
                "gone": "io-error", "in/a.jpg": f"{out}/a.jpg", "in/a-2.jpg": f"{out}/a-2.jpg",
                "a.jpg": f"{out}/a-3.jpg", "in/a.tif": f"{out}/a-5.jpg",
                "in/sub/a.jpg": f"{out}/sub/a.png"})
            self.assertEqual(files(out), ["a-2.jpg", "a-3.jpg", "a-5.jpg", "a.jpg", "sub/a.png"])
            self.assertEqual(p.djpeg(read(f"{out}/a.jpg")), PIXELS)

    def test_inputs_are_never_overwritten(self) -> None:
        write("in/a.jpg", JPEG)
        write("in/b.jpeg", JPEG)
        self.assertEqual(self.batch("in", "--out-dir", "in/.", code=2),
                         {"in/a.jpg": "would-overwrite", "in/b.jpeg": "in/./b.jpg"})
        self.assertEqual(read("in/a.jpg"), JPEG)

    def test_outputs_that_meet_through_a_link_are_refused(self) -> None:
        write("in/a.jpg", JPEG)
        write("in/sub/a.jpg", JPEG)
        os.mkdir("out")
        os.symlink(".", "out/sub")
        self.assertEqual(self.batch("in", "--out-dir=out", code=2),
                         {"in/a.jpg": "out/a.jpg", "in/sub/a.jpg": "would-overwrite"})

    def test_a_second_run_skips_the_output_folder(self) -> None:
        write("in/a.jpg", JPEG)
        for _ in range(2):
            self.assertEqual(self.batch("in", "--out-dir=in/clean", "--report=lines"), {})
            self.assertEqual(json.loads(read("lines"))["output"], "in/clean/a.jpg")

    def test_a_crashed_worker_stops_only_its_file(self) -> None:
        process, _, _ = self.start("sanitize", "-", write("b.jpg", JPEG), "--out-dir=out")
        os.kill(parser_of(process.pid), signal.SIGKILL)
        first, second = map(json.loads, process.communicate()[0].splitlines())
        self.assertEqual((first["error"]["code"], second["status"]), ("worker-failed", "ok"))
        self.assertEqual((process.returncode, files("out")), (2, ["b.jpg"]))

    def test_jobs_run_side_by_side(self) -> None:
        process, _, lines = self.start("sanitize", "-", write("b.jpg", JPEG), "--out-dir=out",
                                       "--jobs=2")
        self.assertEqual(json.loads(os.read(lines, 65536))["file"], "b.jpg")
        self.assertEqual(json.loads(process.communicate(JPEG)[0])["output"], "out/stdin.jpg")

    def test_only_a_terminal_gets_a_progress_bar(self) -> None:
        words = ["sanitize", write("a", CLEAN), write("b", CLEAN), "--out-dir=out"]
        self.assertEqual(self.sluice(*words).stderr, b"")
        screen, terminal = pty.openpty()
        self.sluice(*words, stderr=terminal)
        os.write(terminal, b"$")
        shown = b""
        while not shown.endswith(b"$"):
            shown += os.read(screen, 4096)
        self.assertRegex(shown, rb"\[#{15}-{15}\] 1/2\r\x1b\[K\$")


if __name__ == "__main__":
    unittest.main()
