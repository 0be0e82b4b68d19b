#!/usr/bin/env python3
"""Turning, shrinking and recompressing, beside jpegtran, cjpeg and Pillow."""
import io
import json
import math
import random
import unittest
from typing import Any

from PIL import Image, ImageChops, ImageCms, ImageDraw, ImageOps, ImageStat  # type: ignore

import pictures as p
from command import CommandTest, read, tool

TURNS = {1: "", 2: "-flip horizontal", 3: "-rotate 180", 4: "-flip vertical", 5: "-transpose",
         6: "-rotate 90", 7: "-transverse", 8: "-rotate 270"}


def scene(width: int, height: int) -> Any:
    """Smooth colors with hard-edged shapes, thin lines and grain."""
    generator = random.Random(width)

    def noise(size: tuple[int, int]) -> Any:
        return Image.frombytes("RGB", size, generator.randbytes(3 * size[0] * size[1]))

    picture = noise((9, 7)).resize((width, height), Image.BICUBIC)
    draw = ImageDraw.Draw(picture)
    for i in range(60):
        x, y, side = (generator.randrange(most) for most in (width, height, width // 6))
        (draw.ellipse if i % 2 else draw.line)([x, y, x + side, y + side // 2],
                                               fill=tuple(generator.randbytes(3)))
    return Image.blend(picture, noise((width, height)), 0.08)


def cjpeg(picture: Any, *flags: str) -> bytes:
    pixels = io.BytesIO()
    picture.save(pixels, "PPM")
    return tool("cjpeg", *flags, data=pixels.getvalue())


def opened(file: bytes) -> Any:
    return Image.open(io.BytesIO(file))


def tables(jpeg: bytes) -> set[tuple[int, ...]]:
    return {tuple(table) for table in opened(jpeg).quantization.values()}


def psnr(a: Any, b: Any) -> float:
    assert (a.size, a.mode) == (b.size, b.mode), (a, b)
    errors = ImageStat.Stat(ImageChops.difference(a, b)).rms
    return 10 * math.log10(255 ** 2 * len(errors) / max(sum(rms ** 2 for rms in errors), 1e-9))


class ReshapeTest(CommandTest):
    def sanitize(self, data: bytes, *flags: str) -> tuple[bytes, Any]:
        result = self.sluice("sanitize", "-", "-o", "-", "--report=report", *flags, data=data)
        return result.stdout, json.loads(read("report"))

    def assert_like(self, ours: bytes, theirs: bytes, source: Any) -> None:
        self.assertAlmostEqual(len(ours) / len(theirs), 1, delta=0.03)
        self.assertAlmostEqual(psnr(opened(ours), source), psnr(opened(theirs), source), delta=0.1)

    def test_upright_gives_the_pixels_of_jpegtran(self) -> None:
        for sampling in ["2x2", "2x1", "1x1"]:
            for size, flag in [((48, 32), "--upright"), ((45, 37), "--upright=trim")]:
                jpeg = p.photo(*size, "-sample", sampling)
                for orientation, turn in TURNS.items():
                    ours, report = self.sanitize(p.oriented(jpeg, orientation), flag)
                    theirs = tool("jpegtran", "-trim", *turn.split(), data=jpeg)
                    self.assertEqual(p.djpeg(ours), p.djpeg(theirs), (sampling, size, turn))
                    self.assertTrue(report["lossless"] and b"Exif" not in ours)

    def test_a_partial_edge_is_recompressed_as_cjpeg_would(self) -> None:
        jpeg = cjpeg(scene(403, 301), "-quality", "85")
        for orientation in [2, 3, 4, 6, 7, 8]:
            upright = ImageOps.exif_transpose(opened(p.oriented(jpeg, orientation)))
            ours, report = self.sanitize(p.oriented(jpeg, orientation), "--upright")
            self.assertFalse(report["lossless"])
            self.assert_like(ours, cjpeg(upright, "-quality", "85", "-optimize"), upright)

    def test_quality_has_the_meaning_of_cjpeg(self) -> None:
        for mode in ["RGB", "L"]:
            jpeg = p.oriented(cjpeg(scene(403, 301).convert(mode), "-quality", "98"), 6)
            upright = ImageOps.exif_transpose(opened(jpeg))
            for quality in ["10", "50", "75", "90", "100"]:
                ours, _ = self.sanitize(jpeg, "--upright", "--quality", quality)
                theirs = cjpeg(upright, "-quality", quality, "-optimize", "-baseline")
                self.assert_like(ours, theirs, upright)
                self.assertEqual(tables(ours), tables(theirs))

    def test_fit_is_within_40_db_of_lanczos(self) -> None:
        for mode in ["RGB", "L"]:
            jpeg = p.oriented(cjpeg(scene(1203, 901).convert(mode), "-quality", "92"), 8)
            upright = ImageOps.exif_transpose(opened(jpeg))
            # The second to the fourth are the largest for which the DCT scales by 1/2, 1/4 and 1/8.
            for side, size in [(1100, (824, 1100)), (240, (180, 240)), (120, (90, 120)),
                               (60, (45, 60)), (7, (5, 7))]:
                ours, report = self.sanitize(jpeg, f"--fit={side}x{side}", "--format=png")
                self.assertEqual((report["output_width"], report["output_height"]), size)
                self.assertGreater(psnr(opened(ours), upright.resize(size, Image.LANCZOS)), 40)

    def test_alpha_is_weighted_in_png_and_laid_on_white_in_jpeg(self) -> None:
        clear_red, blue = [255, 0, 0, 0], [0, 0, 255, 255]
        tiff = p.tiff((32, 16, 4, p.lossless(32, 16, (clear_red * 16 + blue * 16) * 16)))
        small = opened(self.sanitize(tiff, "--fit=5x5")[0])
        self.assertEqual(small.getpixel((2, 1))[:3], (0, 0, 255))
        self.assertAlmostEqual(small.getpixel((2, 1))[3], 128, delta=1)
        flat, report = self.sanitize(tiff, "--reencode")
        self.assertEqual(opened(flat).getpixel((2, 8)), (255, 255, 255))
        self.assertIn("alpha-dropped", [warning["code"] for warning in report["warnings"]])

    def test_sixteen_bits_survive_shrinking(self) -> None:
        deep = p.lossless(8, 8, [12345] * 64, 16)
        self.assertEqual(p.png_pixels(self.sanitize(deep, "--fit=3x3")[0]),
                         p.pnm(3, 3, [12345] * 9, 16))

    def test_to_srgb_agrees_with_decode_and_spares_srgb(self) -> None:
        jpeg = cjpeg(scene(64, 48))
        cmyk = io.BytesIO()
        scene(64, 48).convert("CMYK").save(cmyk, "JPEG", icc_profile=p.cyan_is_black_profile())
        for upload in [p.tagged(jpeg, p.linear_bgr_profile()), cmyk.getvalue()]:
            converted = opened(self.sanitize(upload, "--to-srgb", "--format=png")[0])
            self.assertGreater(psnr(converted, opened(self.decode(upload, "--to-srgb"))), 45)
            ours, _ = self.sanitize(upload, "--to-srgb", "--quality=95")
            self.assert_like(ours, cjpeg(converted, "-quality", "95", "-optimize"), converted)
        srgb = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
        self.assertEqual(self.sanitize(p.tagged(jpeg, srgb), "--to-srgb")[0],
                         self.sanitize(jpeg)[0])


if __name__ == "__main__":
    unittest.main()
