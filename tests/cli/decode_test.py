#!/usr/bin/env python3
"""The pictures that `sluice decode` writes, against djpeg, Netpbm and formulas."""
import math
import os
import random
import struct
import subprocess
import unittest

import pictures as p
from command import CommandTest, read, tool, write

# What pamflip must do for each Exif orientation.
FLIPS = {1: "-null", 2: "-lr", 3: "-r180", 4: "-tb", 5: "-xy", 6: "-cw",
         7: "-xform=transpose,leftright,topbottom", 8: "-ccw"}


def upright(pnm: bytes, orientation: int) -> bytes:
    return tool("pamflip", FLIPS[orientation], data=pnm)


def srgb(linear: float) -> float:
    """IEC 61966-2-1, above its linear toe."""
    return 255 * (1.055 * math.pow(linear, 1 / 2.4) - 0.055)


class PixelsTest(CommandTest):
    def png(self, data: bytes, *flags: str) -> bytes:
        return self.decode(data, "--format", "png", *flags)

    def both_pngs(self, data: bytes) -> list[bytes]:
        clean = self.sluice("sanitize", "-", "-o", "-", "--format=png", data=data).stdout
        return [self.png(data), clean]

    def libpng_says(self, png: bytes) -> bytes:
        return subprocess.run(["pngtopam"], input=png, capture_output=True, check=True).stderr

    def test_equals_djpeg_at_every_chunk_size_and_cpu_level(self) -> None:
        for flag in ["-baseline", "-grayscale", "-progressive"]:
            jpeg = p.photo(45, 37, flag)
            expected = p.djpeg(jpeg)
            self.assertEqual(p.png_pixels(self.png(jpeg)), expected)
            for chunk, level in [("1", "scalar"), ("7", "ssse3"), ("1K", "sse4"), ("1M", "avx2"),
                                 ("1G", "avx512")]:
                result = self.sluice("decode", "-", "-o", "-", "--chunk", chunk, data=jpeg,
                                     env={"SLUICE_CPU_LEVEL": level})
                self.assertEqual((result.stdout, result.stderr), (expected, b""))

    def test_format_follows_the_flag_and_then_the_extension(self) -> None:
        write("in", p.photo())
        for words, magic in [("a.PNG", b"\x89P"), ("a.ppm", b"P6"), ("a", b"P6"),
                             ("b.png --format=pnm", b"P6"), ("a.x --format png", b"\x89P")]:
            self.sluice("decode", "in", "-o", *words.split())
            self.assertEqual(read(words.split()[0])[:2], magic, words)

    def test_keeps_every_precision(self) -> None:
        for bits, channels in [(2, 1), (7, 3), (8, 3), (12, 1), (12, 3), (16, 1), (16, 3)]:
            samples = p.noise(9 * 5 * channels, bits)
            jpeg, expected = p.lossless(9, 5, samples, bits), p.pnm(9, 5, samples, bits)
            self.assertEqual(self.decode(jpeg), expected, bits)
            for png in self.both_pngs(jpeg):
                self.assertEqual(p.png_pixels(png), expected, bits)
            self.assertEqual(self.decode(p.oriented(jpeg, 6)), upright(expected, 6), bits)

    def test_bilevel_has_one_bit(self) -> None:
        rows = bytes(v & (0xF8 if i % 10 == 9 else 0xFF) for i, v in enumerate(p.noise(10 * 15)))
        for turns, orientation in enumerate([1, 6, 3, 8]):
            spiff = p.spiff(77, 15, 1, rows, {4: bytes([turns, 0, 0, 0])})
            expected = upright(b"P4\n77 15\n" + rows, orientation)
            self.assertEqual(self.decode(spiff), expected)
            self.assertEqual(p.png_pixels(self.png(spiff)), expected)

    def test_png_keeps_alpha(self) -> None:
        for channels, color_type in [(2, 4), (4, 6)]:
            samples = p.noise(6 * 4 * channels)
            color = p.pnm(6, 4, [v for i, v in enumerate(samples) if (i + 1) % channels])
            tiff = p.tiff((6, 4, channels, p.lossless(6, 4, samples)))
            png = self.png(tiff)
            self.assertEqual(p.png_chunks(png)["IHDR"][9], color_type)
            self.assertEqual((p.png_pixels(png), self.decode(tiff)), (color, color))
            self.assertEqual(p.png_pixels(png, "-alpha"),
                             p.pnm(6, 4, samples[channels - 1::channels]))

    def test_png_keeps_profile_and_density(self) -> None:
        jpeg, profile = p.photo(), p.linear_bgr_profile()
        jpeg = p.tagged(jpeg[:13] + struct.pack(">BHH", 1, 254, 127) + jpeg[18:], profile)
        chunks = p.png_chunks(self.png(jpeg))
        self.assertEqual(p.png_profile(self.png(jpeg)), profile)
        self.assertEqual(chunks["pHYs"], struct.pack(">IIB", 10000, 5000, 1))
        chunks = p.png_chunks(self.png(p.oriented(jpeg, 6), "--scale", "1/2"))
        self.assertEqual(chunks["pHYs"], struct.pack(">IIB", 2500, 5000, 1))

    def test_png_keeps_the_transfer_curve(self) -> None:
        for code, name, value in [(4, "gAMA", struct.pack(">I", 45455)), (1, "cICP", b"\1\1\0\1")]:
            spiff = p.spiff(4, 1, 8, b"abcd", {2: bytes([code, 0, 0, 0])})
            for png in self.both_pngs(spiff):
                self.assertEqual(p.png_chunks(png)[name], value)

    def test_gray_with_alpha_keeps_its_profile(self) -> None:
        samples = p.noise(6 * 4 * 2)
        gray = p.icc_profile(b"mntrGRAYXYZ ", {b"kTRC": b"curv" + bytes(8)})
        for png in self.both_pngs(p.tiff((6, 4, 2, p.lossless(6, 4, samples)), profile=gray)):
            self.assertEqual(p.png_chunks(png)["IHDR"][9], 4)
            self.assertEqual((p.png_profile(png)[16:20], self.libpng_says(png)), (b"GRAY", b""))
            self.assertEqual(p.png_pixels(png), p.pnm(6, 4, samples[::2]))
            self.assertEqual(p.png_pixels(png, "-alpha"), p.pnm(6, 4, samples[1::2]))

    def test_png_pads_a_profile_to_four_bytes(self) -> None:
        whole = p.linear_bgr_profile()
        for version, extra in [(2, 1), (2, 2), (4, 2), (4, 3)]:
            body = whole[4:8] + bytes([version]) + whole[9:] + b"x" * extra
            jpeg = p.tagged(p.photo(), struct.pack(">I", len(whole) + extra) + body)
            self.assertEqual(p.png_profile(self.png(jpeg)),
                             struct.pack(">I", len(whole) + 4) + body + bytes(4 - extra))
            for png in self.both_pngs(jpeg):
                self.assertEqual((len(p.png_profile(png)) % 4, self.libpng_says(png)), (0, b""))

    def test_turns_a_picture_of_several_megabytes(self) -> None:
        jpeg = p.photo(1001, 731)
        stored, late = p.djpeg(jpeg), p.with_dnl(jpeg, 0)
        for orientation in FLIPS:
            self.assertTrue(self.decode(p.oriented(late, orientation))
                            == upright(stored, orientation), orientation)

    def test_orientations(self) -> None:
        jpeg = p.photo(70, 41)
        stored = p.djpeg(jpeg)
        for orientation in FLIPS:
            self.assertEqual(self.decode(p.oriented(jpeg, orientation)),
                             upright(stored, orientation), orientation)
        self.assertEqual(self.decode(p.oriented(jpeg, 6), "--no-orient"), stored)

    def test_scale_thumbnail_and_page(self) -> None:
        jpeg, small = p.photo(), p.photo(16, 8)
        for scale in ["1/2", "1/4", "3/4"]:
            self.assertEqual(self.decode(jpeg, "--scale", scale), p.djpeg(jpeg, "-scale", scale))
        self.assertEqual(self.decode(p.with_thumbnail(jpeg, small), "--thumbnail", "0"),
                         p.djpeg(small))
        tiff = p.tiff(*[(1, 1, 1, p.lossless(1, 1, [value])) for value in (10, 20)])
        self.assertEqual(self.decode(tiff, "--page", "1"), p.pnm(1, 1, [20]))
        self.decode(tiff, "--page", "2", code=1)

    def test_every_eighth_equals_djpeg(self) -> None:
        for sampling in ["1x1", "2x1", "1x2", "2x2", "4x1"]:
            jpeg = p.photo(45, 37, "-sample", sampling)
            for scale in [f"{n}/8" for n in range(1, 9)]:
                self.assertEqual(self.decode(jpeg, "--scale", scale),
                                 p.djpeg(jpeg, "-scale", scale))
                self.assertEqual(self.decode(jpeg, "--scale", scale, "--no-fancy-upsampling"),
                                 p.djpeg(jpeg, "-scale", scale, "-nosmooth"))
        for scale in ["0/8", "9/8", "0/0", "3", "3/", "2/3"]:
            self.decode(jpeg, "--scale", scale, code=2)

    def test_block_smoothing_can_be_turned_off(self) -> None:
        jpeg = p.photo(45, 37, "-progressive")
        first_scan = jpeg[:jpeg.index(b"\xff\xc4", jpeg.index(b"\xff\xda"))] + b"\xff\xd9"
        blocky = p.djpeg(tool("jpegtran", data=first_scan))
        self.assertEqual(self.decode(first_scan, "--no-block-smoothing"), blocky)
        self.assertNotEqual(self.decode(first_scan), blocky)

    def test_input_color_overrules_the_file(self) -> None:
        rgb = p.photo(45, 37, "-rgb")
        expected = p.djpeg(rgb)
        mislabeled = p.insert(rgb, p.photo()[2:20])  # A JFIF segment means YCbCr.
        self.assertNotEqual(self.decode(mislabeled), expected)
        named = ["--input-color", "rgb"]
        self.assertEqual(self.decode(mislabeled, *named), expected)
        self.assertIn(b'"color_space":"rgb"', self.sluice(
            "info", "-", "--json", *named, data=mislabeled).stdout.replace(b" ", b""))
        for command in [["sanitize"], ["convert", "--to=jfif"]]:
            copy = self.sluice(*command, "-", "-o", "-", *named, data=mislabeled).stdout
            self.assertEqual(p.djpeg(copy), expected)
        for container in ["spiff", "tiff"]:
            convert = ["convert", "-", "-o", "-", "--to", container]
            right = self.sluice(*convert, *named, data=mislabeled).stdout
            self.assertEqual(self.decode(right), expected)
            wrong = self.sluice(*convert, data=mislabeled).stdout
            self.assertEqual(self.decode(wrong, *named), expected)
            self.decode(wrong, "--input-color", "cmyk", code=1)
        self.decode(rgb, "--input-color", "purple", code=2)

    def test_crop_is_a_part_of_the_upright_scaled_picture(self) -> None:
        jpeg, generator = p.photo(90, 70), random.Random(5)
        for case in range(32):
            orientation, scale = case % 8 + 1, generator.choice(["1/1", "1/2", "5/8"])
            whole = upright(p.djpeg(jpeg, "-scale", scale), orientation)
            width, height = map(int, whole.split()[1:3])
            x, y = generator.randrange(width), generator.randrange(height)
            w, h = generator.randint(1, 60), generator.randint(1, 60)
            part = tool("pamcut", *map(str, [x, y, min(w, width - x), min(h, height - y)]),
                        data=whole)
            source = p.oriented(p.with_dnl(jpeg, 0) if case < 16 else jpeg, orientation)
            self.assertEqual(self.decode(source, "--scale", scale, "--crop", f"{w}x{h}+{x}+{y}"),
                             part, case)

    def test_crop_outside_the_picture_is_refused(self) -> None:
        jpeg = p.photo(45, 37)
        late = p.with_dnl(jpeg, 0)
        for source in [jpeg, late, p.oriented(late, 3), p.with_dnl(jpeg, 99)]:
            for crop in ["5x5+45+0", "5x5+0+37"]:
                result = self.sluice("decode", "-", "-o", "a", "--crop", crop, data=source, code=2)
                self.assertIn(b"45 x ", result.stderr)
                self.assertFalse(os.path.exists("a"))

    def test_to_srgb_applies_an_rgb_profile(self) -> None:
        for bits in (8, 12):
            top = 2 ** bits - 1
            samples = [max(value, top // 10) for value in p.noise(8 * 8 * 3, bits)]
            jpeg = p.tagged(p.lossless(8, 8, samples, bits), p.linear_bgr_profile())
            got = tool("pamdepth", "255", data=self.decode(jpeg, "--to-srgb"))[-len(samples):]
            for i, value in enumerate(got):
                self.assertAlmostEqual(value, srgb(samples[i + 2 - i % 3 * 2] / top), delta=1.5)
            self.assertEqual({"sRGB", "iCCP"} & set(p.png_chunks(self.png(jpeg, "--to-srgb"))),
                             {"sRGB"})

    def test_to_srgb_applies_a_cmyk_profile(self) -> None:
        stored = [value for cyan in (0, 51, 102, 204) for value in (255 - cyan, 9, 200, 77)]
        jpeg = p.tagged(p.lossless(4, 1, stored), p.cyan_is_black_profile())
        for i, value in enumerate(self.decode(jpeg, "--to-srgb")[-12:]):
            lightness = (100, 80, 60, 20)[i // 3]
            self.assertAlmostEqual(value, srgb(((lightness + 16) / 116) ** 3), delta=2)

    def test_a_gray_picture_takes_a_gray_or_an_rgb_profile(self) -> None:
        samples = [16, 64, 128, 255]
        gray = p.icc_profile(b"mntrGRAYXYZ ", {b"kTRC": b"curv" + bytes(8)})
        for profile in [gray, p.linear_bgr_profile()]:
            jpeg = p.tagged(p.lossless(4, 1, samples), profile)
            converted = self.decode(jpeg, "--to-srgb", "--strict")
            self.assertTrue(converted.startswith(b"P5"))
            for value, sample in zip(converted[-4:], samples):
                self.assertAlmostEqual(value, srgb(sample / 255), delta=1)
            for png in self.both_pngs(jpeg):
                self.assertEqual(p.png_profile(png)[16:20], b"GRAY")
                self.assertEqual(self.libpng_says(png), b"")

    def test_to_srgb_never_runs_a_profile_s_own_steps(self) -> None:
        """Little CMS would prefer this tag, whose one step makes everything black."""
        step = b"matf" + bytes(4) + struct.pack(">HH", 3, 3) + bytes(48)
        steps = b"mpet" + bytes(4) + struct.pack(">HHIII", 3, 3, 1, 24, len(step)) + step
        plain, hostile = (p.tagged(p.photo(), p.linear_bgr_profile(tags))
                          for tags in [None, {b"D2B0": steps}])
        self.assertEqual(self.decode(hostile, "--to-srgb"), self.decode(plain, "--to-srgb"))

    def test_to_srgb_counts_toward_the_work_limit(self) -> None:
        jpeg = p.tagged(p.photo(), p.linear_bgr_profile())
        self.decode(jpeg, "--max-work=1M")
        self.decode(jpeg, "--max-work=1M", "--to-srgb", code=4)
        self.decode(jpeg, "--max-work=100M", "--to-srgb")

    def test_every_command_drops_an_unusable_profile(self) -> None:
        useless = p.tagged(p.photo(), p.icc_profile(b"mntrRGB XYZ ", {}))
        for command in ["decode", "sanitize"]:
            result = self.sluice(command, "-", "-o", "-", "--format=png", data=useless)
            self.assertIn(b"profile-dropped", result.stderr)
            self.assertNotIn("iCCP", p.png_chunks(result.stdout))

    def test_to_srgb_leaves_other_pictures(self) -> None:
        jpeg = p.photo()
        self.assertEqual(self.decode(jpeg, "--to-srgb"), p.djpeg(jpeg))
        useless = p.tagged(jpeg, p.icc_profile(b"mntrRGB XYZ ", {}))
        result = self.sluice("decode", "-", "-o", "-", "--to-srgb", data=useless)
        self.assertEqual(result.stdout, p.djpeg(jpeg))
        self.assertIn(b"not converted", result.stderr)
        self.decode(useless, "--to-srgb", "--strict", code=1)


class HeightTest(CommandTest):
    def test_a_late_height_gives_the_right_file(self) -> None:
        jpeg = p.photo(500, 69)
        for declared in (0, 75, 1000, 65535):
            write("in", p.with_dnl(jpeg, declared))
            self.sluice("decode", "in", "-o", "a.pnm")
            self.sluice("decode", "in", "-o", "a.png")
            with open("redirected", "wb") as output:
                self.sluice("decode", "in", "-o", "-", stdout=output)
            for got in [read("a.pnm"), p.png_pixels(read("a.png")), read("redirected")]:
                self.assertEqual(got, p.djpeg(jpeg), declared)
            self.assertEqual(read("a.png"), self.decode(jpeg, "--format", "png"))
            self.assertEqual(self.decode(p.oriented(read("in"), 6)), upright(p.djpeg(jpeg), 6))

    def test_a_pipe_is_padded_only_after_a_plausible_height(self) -> None:
        jpeg = p.photo(40, 69)
        for declared in (0, 65535):
            self.assertEqual(self.decode(p.with_dnl(jpeg, declared)), p.djpeg(jpeg))
        padded = tool("pnmpad", "-bottom=31", data=p.djpeg(jpeg))
        result = self.sluice("decode", "-", "-o", "-", data=p.with_dnl(jpeg, 100))
        self.assertEqual(result.stdout, padded)
        self.assertIn(b"padded", result.stderr)
        self.assertEqual(p.png_pixels(self.decode(p.with_dnl(jpeg, 100), "--format=png")), padded)


class MemoryTest(CommandTest):
    def test_rows_stream_and_buffers_count(self) -> None:
        jpeg = tool("cjpeg", data=b"P6 1000 8000 255\n" + bytes(24_000_000))
        for flag in ["--format=pnm", "--format=png"]:
            self.assertLess(
                self.peak_megabytes("decode", write("in", jpeg), "-o", "/dev/null", flag), 12)
        self.decode(p.oriented(jpeg, 2), "--max-memory", "1M")
        for held in [p.oriented(jpeg, 6), p.with_dnl(jpeg, 0)]:
            result = self.sluice("decode", write("in", held), "-o", "a", "--max-memory=20M", code=4)
            self.assertIn(b"20971520; raise it with --max-memory", result.stderr)
            self.sluice("decode", "in", "-o", "/dev/null", "--max-memory=25M")

    def test_rows_come_out_before_the_input_ends(self) -> None:
        jpeg = p.photo(32, 400)
        _, source, result = self.start("decode", "-", "-o", "-")
        os.write(source, jpeg[:len(jpeg) // 2])
        got = b""
        while len(got) < 32 * 3 * 100:
            got += os.read(result, 65536) or self.fail("the output ended")
        self.assertTrue(p.djpeg(jpeg).startswith(got))


if __name__ == "__main__":
    unittest.main()
