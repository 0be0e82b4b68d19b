#!/usr/bin/env python3
"""Runs real programs with and without the drop-in, and compares what they write.

usage: programs.py SLUICE [--all] [unittest's arguments]

SLUICE is the command. With --all, every process and sampling is tried.
"""
import os
import subprocess
import sys
import tempfile
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import browser
import inputs

SLUICE = os.path.abspath(sys.argv.pop(1))
EVERY_FILE = "--all" in sys.argv
PROOF = b"sluice: decoding a JPEG picture"
# Debian's modules are for Debian's Python, which need not be first on the path.
PYTHON = "/usr/bin/python3"

PILLOW = """
import sys
from PIL import Image, ImageFile
with open(sys.argv[2], "wb") as out:
    out.write(Image.open(sys.argv[1]).tobytes())
    small = Image.open(sys.argv[1])
    small.draft("L", (50, 25))
    out.write(small.tobytes())
    ImageFile.MAXBLOCK = 100
    out.write(Image.open(sys.argv[1]).tobytes())
"""

# The loader gets the file in pieces, so it draws each scan of a progressive one.
PIXBUF = """
import ctypes, sys
lib = ctypes.CDLL("libgdk_pixbuf-2.0.so.0")
for name in ("loader_new", "loader_get_pixbuf", "get_pixels"):
    getattr(lib, "gdk_pixbuf_" + name).restype = ctypes.c_void_p
loader = ctypes.c_void_p(lib.gdk_pixbuf_loader_new())
data = open(sys.argv[1], "rb").read()
for at in range(0, len(data), 300):
    piece = data[at:at + 300]
    assert lib.gdk_pixbuf_loader_write(loader, piece, ctypes.c_size_t(len(piece)), None)
assert lib.gdk_pixbuf_loader_close(loader, None)
pixbuf = ctypes.c_void_p(lib.gdk_pixbuf_loader_get_pixbuf(loader))
size = lib.gdk_pixbuf_get_width(pixbuf) * lib.gdk_pixbuf_get_n_channels(pixbuf)
with open(sys.argv[2], "wb") as out:
    for y in range(lib.gdk_pixbuf_get_height(pixbuf)):
        row = lib.gdk_pixbuf_get_pixels(pixbuf) + y * lib.gdk_pixbuf_get_rowstride(pixbuf)
        out.write(ctypes.string_at(row, size))
"""


def run(command: list[str]) -> "subprocess.CompletedProcess[bytes]":
    return subprocess.run(command, capture_output=True, timeout=120, check=False)


class ProgramsTest(unittest.TestCase):
    files: list[str]

    @classmethod
    def setUpClass(cls) -> None:
        os.chdir(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.files = inputs.jpeg_files(EVERY_FILE)

    def compare(self, *words: str, files: list[str] | None = None) -> None:
        """IN and OUT stand for the two files. OUT may have an extension after it."""
        def written(prefix: list[str], name: str) -> tuple[int, list[bytes], bytes]:
            with tempfile.TemporaryDirectory() as folder:
                result = run(prefix + [name if word == "IN" else word.replace("OUT", folder + "/x")
                                       for word in words])
                outputs = [path.read_bytes() for path in sorted(Path(folder).iterdir())]
                return result.returncode, outputs, result.stderr

        def check(name: str) -> bool:
            status, expected, _ = written([], name)
            if status != 0:
                return False
            status, outputs, messages = written([SLUICE, "exec", "--verbose"], name)
            self.assertEqual(status, 0, (name, messages))
            self.assertIn(PROOF, messages, name)
            self.assertTrue(any(expected) and outputs == expected, f"{words} differs on {name}")
            return True

        names = files or self.files
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            opened = sum(pool.map(check, names))
        self.assertGreater(opened, len(names) // 2, f"{words} opens few of the files")

    def test_djpeg(self) -> None:
        for flags in ("-pnm", "-bmp", "-grayscale", "-nosmooth", "-scale 1/8", "-scale 5/8",
                      "-memsrc", "-crop 62x41+71+33", "-skip 15,40"):
            self.compare("djpeg", *flags.split(), "-outfile", "OUT", "IN")
        # libjpeg-turbo 2.1.5 gets the chroma of 4x2 wrong in a scaled crop.
        self.compare("djpeg", "-scale", "1/2", "-crop", "9x9+20+3", "-outfile", "OUT", "IN",
                     files=[name for name in self.files if "4x2" not in name])

    def test_jpegtran(self) -> None:
        for flags in ("-copy all", "-progressive", "-rotate 90", "-transverse -trim",
                      "-grayscale -optimize", "-crop 60x40+32+16"):
            self.compare("jpegtran", *flags.split(), "-outfile", "OUT", "IN")

    def test_pillow(self) -> None:
        self.compare(PYTHON, "-c", PILLOW, "IN", "OUT", files=self.files + inputs.tiff_files())

    def test_vips(self) -> None:
        self.compare("vips", "copy", "IN", "OUT.tif")
        self.compare("vips", "thumbnail", "IN", "OUT.jpg", "40")

    def test_imagemagick(self) -> None:
        self.compare("convert", "IN", "OUT.jpg")
        self.compare("convert", "-define", "jpeg:size=60x30", "IN", "OUT.pam")

    def test_tiff2rgba(self) -> None:
        self.compare("tiff2rgba", "IN", "OUT.tif", files=inputs.tiff_files())

    def test_pdftoppm(self) -> None:
        documents = [inputs.pdf_of(name) for name in self.files]
        self.compare("pdftoppm", "-r", "72", "IN", "OUT", files=documents)

    def test_gdal(self) -> None:
        self.compare("gdal_translate", "-q", "IN", "OUT.tif",
                     files=self.files + inputs.tiff_files())
        # This copies the coefficients.
        self.compare("gdal_translate", "-q", "-co", "COMPRESS=JPEG", "IN", "OUT.tif")

    def test_gdk_pixbuf(self) -> None:
        self.compare(PYTHON, "-c", PIXBUF, "IN", "OUT")
        self.compare("gdk-pixbuf-thumbnailer", "-s", "50", "IN", "OUT.png")

    def test_chromium(self) -> None:
        expected, _ = browser.screenshot([])
        shown, messages = browser.screenshot([SLUICE, "exec", "--verbose"])
        for width, height in browser.SIZES.values():
            self.assertIn(PROOF + b" of %d x %d" % (width, height), messages)
        self.assertTrue(shown == expected, "the screenshots differ")
        self.assertGreater(len(set(shown)), 200, "the screenshot shows no picture")

    def test_more_files_open(self) -> None:
        inputs.make("jpeg", "-p", "-c", "picture.ppm", "lossless.jpg")
        self.assertEqual(run(["djpeg", "lossless.jpg"]).returncode, 1)
        self.assertEqual(run([SLUICE, "exec", "djpeg", "lossless.jpg"]).stdout, inputs.picture())
        refused = run([SLUICE, "exec", "--web-only", "djpeg", "lossless.jpg"])
        self.assertEqual(refused.stderr, run(["djpeg", "lossless.jpg"]).stderr)

    def test_limits_reach_children(self) -> None:
        result = run([SLUICE, "exec", "--max-pixels", "1K", "sh", "-c", "djpeg gray.jpg"])
        self.assertEqual(result.returncode, 1)
        self.assertIn(b"over the pixel limit of 1024; raise it with SLUICE_MAX_PIXELS",
                      result.stderr)


if __name__ == "__main__":
    unittest.main(argv=[word for word in sys.argv if word != "--all"])
