#!/usr/bin/env python3
"""What `sluice info` and `sluice check` say."""
import os
import random
import unicodedata
import unittest
from typing import Any

import pictures as p
from command import ROOT, CommandTest, write

JPEG = p.photo()
HOSTILE = "\x1b]0;title\x07\u009b2J\u202e\n\"\\"


def keys(value: Any) -> set[str]:
    if isinstance(value, dict):
        return set(value) | keys(list(value.values()))
    return set().union(*map(keys, value)) if isinstance(value, list) else set()


def with_junk(jpeg: bytes, times: int = 1) -> bytes:
    """Two stray bytes after each of some comments, the first at byte 25."""
    return p.insert(jpeg, (p.segment(0xFE, b"c") + b"??") * times)


class InfoTest(CommandTest):
    def test_tells_a_cut_file_from_one_that_lacks_only_eoi(self) -> None:
        for data, code, warning in [(JPEG[:-300], 3, "truncated"), (JPEG[:-2], 0, "missing-eoi")]:
            by_name = self.json_lines("info", write("in", data), "--json", code=code)[0]
            for info in [by_name, self.info(data, code=code)]:
                self.assertEqual([each["code"] for each in info["warnings"]], [warning])
        self.info(p.with_size(JPEG, 60000, 60000)[:-2], code=3)

    def test_only_json_and_pedantic_show_a_habit_of_cameras(self) -> None:
        phone = JPEG[:5] + b"\x14" + JPEG[6:20] + b"AMPF" + JPEG[20:]
        for words in [["info"], ["check"], ["decode", "--strict", "-o", "out"]]:
            result = self.sluice(*words, "-", data=phone)
            self.assertNotIn(b"jfif-length", result.stdout + result.stderr)
        self.assertTrue(self.info(phone)["warnings"][0]["ordinary"])
        refusal = self.sluice("check", "--pedantic", "-", data=phone, code=1)
        self.assertIn(b"jfif-length", refusal.stdout)

    def test_describes_a_file(self) -> None:
        profile = p.linear_bgr_profile()
        jpeg = p.tagged(p.oriented(p.insert(JPEG, p.segment(0xFE, b"caf\xe9\0")), 6), profile)
        jpeg = p.with_thumbnail(jpeg, p.photo(16, 8))
        info = self.info(jpeg + b"trailer", "--segments")
        expected = {"file": "-", "status": "ok", "container": "jpeg", "width": 45, "height": 37,
                    "precision": 8, "coding": "baseline", "arithmetic": False, "orientation": 6,
                    "color_space": "ycbcr", "subsampling": "4:2:0",
                    "density": {"unit": "aspect-ratio", "x": 1, "y": 1},
                    "trailer": {"offset": len(jpeg), "size": 7}}
        self.assertEqual({key: info[key] for key in expected}, expected)
        self.assertEqual(info["components"][0], {"id": 1, "horizontal": 2, "vertical": 2})
        self.assertIn({"group": "jfif", "name": "version", "value": "1.01"}, info["fields"])
        metadata = {item["kind"]: item for item in info["metadata"]}
        self.assertEqual(metadata["comment"]["text"], "café")
        self.assertEqual(metadata["icc-profile"]["size"], len(profile))
        self.assertEqual([item["source"] for item in info["thumbnails"]], ["jfxx"])
        self.assertEqual(info["scans"][0]["offset"], jpeg.rindex(b"\xff\xda"))
        end = 0
        for segment in info["segments"]:
            self.assertEqual(segment["offset"], end)
            end += segment["size"]
        self.assertEqual(end, len(jpeg) + 7)
        manual = (ROOT / "docs/json.md").read_text()
        self.assertEqual({key for key in keys(info) if f"`{key}`" not in manual}, set())

        text = self.sluice("info", "-", "--segments", data=jpeg + b"trailer").stdout.decode()
        for part in ["45 x 37", "4:2:0", "rotate-90", "jfif.version: 1.01", "café", "0: jfxx, jpeg",
                     f"7 bytes at byte {len(jpeg)}", "byte 2: APP0, 18 bytes"]:
            self.assertIn(part, text)

    def test_pages_and_late_heights(self) -> None:
        tiff = p.tiff(*[(width, 1, 1, p.lossless(width, 1, [0] * width)) for width in (3, 5)])
        self.assertEqual([page["width"] for page in self.info(tiff)["pages"]], [3, 5])
        self.assertEqual(self.info(tiff, "--page", "1")["width"], 5)
        self.assertEqual(self.info(p.with_dnl(JPEG, 0))["height"], 37)

    def test_the_pixel_limit_applies_only_if_given(self) -> None:
        huge = p.with_size(JPEG, 60000, 60000)
        self.assertEqual(self.info(huge)["width"], 60000)
        self.assertEqual(self.info(huge, "--max-pixels=1G", code=4)["error"]["code"], "pixel-limit")

    def test_failures_are_json_too(self) -> None:
        self.assertEqual(self.info(b"", code=1)["error"]["code"], "empty-input")
        self.assertEqual(self.json_lines("info", "gone", "--json", code=2)[0]["status"], "error")

    def test_describes_each_of_several_files(self) -> None:
        names = [write("a", JPEG), "gone", write("b", p.photo(16, 8)), "-"]
        lines = self.json_lines("info", "--json", *names, data=JPEG, code=2)
        self.assertEqual([(line["file"], line.get("width")) for line in lines],
                         list(zip(names, [45, None, 16, 45])))
        texts = [self.sluice("info", name).stdout + b"\n" for name in "ab"]
        self.assertEqual(self.sluice("info", "a", "b").stdout, b"".join(texts))

    def test_floods_take_bounded_memory(self) -> None:
        write("in", p.insert(JPEG, p.segment(0xFE, b"\1" * 60000) * 300,
                             p.segment(0xFE, b"\1") * 300_000))
        self.assertLess(self.peak_megabytes("info", "in", "--json", "--segments"), 64)
        info = self.json_lines("info", "in", "--json")[0]
        self.assertEqual(len(info["metadata"]) + info["metadata_omitted"], 300_300)
        self.assertTrue(info["metadata"][299]["truncated"])

    def test_any_bytes_stay_text(self) -> None:
        generator = random.Random(3)
        pieces = [*(letter.encode() for letter in HOSTILE + "aé€😀\0\x7f\u2028"), b"\xc0\xaf",
                  b"\xed\xa0\x80", b"\xf4\x90\x80\x80", b"\xe2\x82", b"\x80", b"\xff"]
        comments = [b"".join(generator.choices(pieces, k=3)) for _ in range(500)]
        name = os.fsdecode(HOSTILE.encode() + b"\xff.jpg")
        write(name, p.insert(JPEG, *(p.segment(0xFE, text) for text in comments))[:-200])
        info = self.json_lines("info", name, "--json", code=3)[0]
        self.assertEqual(info["file"], HOSTILE + "\ufffd.jpg")
        for raw, item in zip(comments, info["metadata"], strict=True):
            valid = raw.decode(errors="ignore").encode() == raw
            expected = raw.rstrip(b"\0").decode("utf-8" if valid else "latin-1")
            self.assertEqual(item["text"], expected)
        for words, code in [("info", 3), ("info --json", 3), ("check", 1), ("decode -o out", 3),
                            ("info other", 2)]:
            result = self.sluice(*words.split(), name, code=code)
            text = (result.stdout + result.stderr).decode()
            self.assertIn("title", text)
            self.assertNotIn('\n"', text)
            self.assertEqual({c for c in text if unicodedata.category(c) in ("Cc", "Cf", "Zl")},
                             {"\n"})


class CheckTest(CommandTest):
    def test_reports_every_file(self) -> None:
        names = [write("good", JPEG), "gone", write("junk", with_junk(JPEG, 20)),
                 write("cut", JPEG[:900]), write("huge", p.with_size(JPEG, 60000, 60000))]
        lines = self.json_lines("check", "--json", *names, code=2)
        self.assertEqual([(line["file"], line["status"]) for line in lines],
                         list(zip(names, ["ok", "error", "invalid", "invalid", "limit"])))
        [junk] = lines[2]["warnings"]
        self.assertEqual((junk["severity"], junk["count"], junk["offsets"][:2]),
                         ("deviation", 20, [25, 32]))
        self.assertRegex(junk["clause"], r"^T\.81 B\.")
        text = self.sluice("check", "good", "junk", code=1).stdout.decode()
        self.assertEqual(text, f"good: ok\njunk: byte 25: warning: {junk['message']} (20 times) "
                               f"[{junk['code']}, {junk['clause']}]\njunk: invalid\n")

    def test_walks_folders_but_follows_no_link(self) -> None:
        write("in/b", JPEG)
        write("in/a/deep/cut", JPEG[:900])
        os.symlink("b", "in/link")
        lines = self.json_lines("check", "--json", "in", write("c", JPEG), code=2)
        self.assertEqual([(line["file"], line["status"]) for line in lines],
                         [("in/a/deep/cut", "invalid"), ("in/b", "ok"), ("in/link", "error"),
                          ("c", "ok")])

    def test_exit_codes(self) -> None:
        write("good", JPEG + b"a trailer breaks no rule")
        write("junk", with_junk(JPEG))
        write("huge", p.with_size(JPEG, 60000, 60000))
        for words, code in [("good", 0), ("junk good", 1), ("good huge", 4), ("huge junk", 1)]:
            self.sluice("check", *words.split(), code=code)
        self.sluice("decode", "junk", "-o", "out")
        self.sluice("decode", "junk", "-o", "out", "--strict", code=1)

    def test_decodes_every_page_and_thumbnail_even_from_a_pipe(self) -> None:
        strip, small = p.lossless(8, 8, p.noise(64)), p.photo(16, 16)
        pages = [p.tiff((8, 8, 1, strip), (8, 8, 1, data)) for data in (strip, strip[:-40])]
        thumbnails = [p.with_thumbnail(JPEG, data) for data in (small, small[:-40])]
        for part, index, (good, bad) in [("page", 1, pages), ("thumbnail", 0, thumbnails)]:
            self.sluice("check", "-", data=good)
            lines = self.json_lines("check", "--json", "-", write("in", bad), data=bad, code=1)
            self.assertEqual(lines[0]["warnings"], lines[1]["warnings"])
            self.assertIn((index, "damage"),
                          [(item.get(part), item["severity"]) for item in lines[0]["warnings"]])

    def test_lists_and_checks_the_frames_of_motion_jpeg(self) -> None:
        small = p.photo(16, 8)
        stream = JPEG + small + JPEG
        self.assertEqual([(page["width"], page["offset"]) for page in self.info(stream)["pages"]],
                         [(45, 0), (16, len(JPEG)), (45, len(JPEG + small))])
        self.assertEqual(self.sluice("check", "-", data=stream).stdout, b"standard input: ok\n")
        self.assertEqual(self.decode(stream, "--page=1"), self.decode(small))
        self.assertIn(b"[other-pages]", self.sluice("decode", "-", "-o", "-", data=stream).stderr)
        for words in ["sanitize", "convert --to=tiff"]:
            first = self.sluice(*words.split(), "-", "-o", "-", data=stream)
            self.assertEqual(first.stderr.count(b"[other-pages]"), 1)
            second = self.sluice(*words.split(), "-", "-o", "-", "--page=1", data=stream)
            self.assertEqual((self.decode(second.stdout), second.stderr), (self.decode(small), b""))

        [report] = self.json_lines("check", "--json", "-", code=1,
                                   data=JPEG[:300] + small + JPEG[:-300] + small)
        self.assertNotIn("page", report["error"])
        self.assertEqual({each.get("page") for each in report["warnings"]
                          if each["severity"] == "damage"}, {2})
        huge = p.with_size(JPEG, 60000, 60000)
        [report] = self.json_lines("check", "--json", "-", data=stream + huge + JPEG, code=4)
        self.assertEqual((report["error"]["code"], report["error"]["page"]), ("pixel-limit", 3))
        result = self.sluice("check", "-", "--max-work=1M", data=small * 500, code=4)
        self.assertIn(b"together", result.stdout)

    def test_all_pages_share_the_work_limit(self) -> None:
        tiff = p.tiff(*[(8, 8, 1, p.lossless(8, 8, p.noise(64)))] * 200)
        self.sluice("check", "-", "--max-work=2M", "--page=199", data=tiff)
        result = self.sluice("check", "-", "--max-work=2M", data=tiff, code=4)
        self.assertIn(b"together", result.stdout)


class SuggestionTest(CommandTest):
    def test_names_the_nearest_word(self) -> None:
        for words, meant in [("ifno x", "info"), ("sanitise x", "sanitize"), ("DECODE", "decode"),
                             ("conv", "convert"), ("version", "--version"),
                             ("info x --jsno", "--json"), ("info x -json", "--json"),
                             ("check x --max-pixel=3", "--max-pixels")]:
            self.assertIn(f"did you mean '{meant}'?".encode(),
                          self.sluice(*words.split(), code=2).stderr)

    def test_offers_nothing_far_off_or_of_another_command(self) -> None:
        for words in ["frobnicate", "info x -x", "info x --scael", "info x --stream"]:
            self.assertNotIn(b"did you mean", self.sluice(*words.split(), code=2).stderr)


if __name__ == "__main__":
    unittest.main()
