#!/usr/bin/env python3
"""What the commands say of a TIFF file's other pages."""
import struct
import unittest

import pictures as p
from command import CommandTest

STRIP = p.lossless(8, 8, p.noise(64))
PAGES = p.tiff(*[(8, 8, 1, STRIP)] * 3)


def with_lzw(tiff: bytes, pages: int) -> bytes:
    """Marks so many of the first pages as LZW."""
    jpeg, lzw = (struct.pack("<HHII", 259, 3, 1, scheme) for scheme in (7, 5))
    return tiff.replace(jpeg, lzw, pages)


class PagesTest(CommandTest):
    def test_only_pages_left_out_unasked_are_noted(self) -> None:
        for command in ("decode", "sanitize"):
            words = (command, "-", "-o", "out.png")
            self.assertEqual(self.sluice(*words, data=PAGES).stderr.count(b"3 pages"), 1)
            self.assertNotIn(b"pages", self.sluice(*words, "--page=1", data=PAGES).stderr)
        for command in ("info", "check"):
            result = self.sluice(command, "-", data=PAGES)
            self.assertNotIn(b"other-pages", result.stdout + result.stderr)

    def test_an_unsupported_page_hides_no_others(self) -> None:
        tiff = with_lzw(PAGES, 2)[:-40]
        [info] = self.json_lines("info", "--json", "-", data=tiff, code=1)
        self.assertEqual([page["compression"] for page in info["pages"]], ["LZW", "LZW", "JPEG"])
        [check] = self.json_lines("check", "--json", "-", data=tiff, code=1)
        self.assertIn("other pages", check["error"]["message"])
        found = [(item.get("page"), item["code"]) for item in check["warnings"]]
        self.assertIn((1, "tiff-compression"), found)
        self.assertIn((2, "truncated"), found)


if __name__ == "__main__":
    unittest.main()
