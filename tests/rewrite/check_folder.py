#!/usr/bin/env python3
"""Sanitizes every file under a folder that Sluice decodes, and checks the result.

The output must pass `sluice check` and djpeg, or pngtopam, without a word. A JPEG
output must be a fixed point. An undamaged input must keep its pixels; a TIFF file
that becomes JPEG is exempt, because its chroma is then blended across the seams.
"""

import argparse
import array
import collections
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

DAMAGED = 3


class Fault(Exception):
    """A promise that sanitizing did not keep."""


def run(command: list[str], data: bytes) -> "subprocess.CompletedProcess[bytes]":
    return subprocess.run(command, input=data, capture_output=True, check=False)


def run_quietly(command: list[str], data: bytes) -> bytes:
    result = run(command, data)
    if result.returncode != 0 or result.stderr:
        raise Fault(f"{' '.join(command)} says: {(result.stderr or result.stdout[:200])!r}")
    return result.stdout


def parse_pnm(pnm: bytes) -> tuple[list[bytes], int, bytes]:
    """Returns the kind and size, the maximum value and the samples."""
    header = re.match(rb"(P4)\s(\d+)\s(\d+)\s()|(P[56])\s(\d+)\s(\d+)\s(\d+)\s", pnm)
    if not header:
        raise Fault("no picture came out")
    *shape, maximum = (field for field in header.groups() if field is not None)
    return shape, int(maximum or 1), pnm[header.end():]


def values(samples: bytes, maximum: int) -> list[int]:
    if maximum < 256:
        return list(samples)
    words = array.array("H", samples)
    if sys.byteorder == "little":
        words.byteswap()
    return list(words)


def same_pixels(original: bytes, clean: bytes) -> bool:
    """PNG stretches samples to 8 or 16 bits, so they are scaled back."""
    shape, maximum, samples = parse_pnm(original)
    clean_shape, clean_maximum, clean_samples = parse_pnm(clean)
    if (shape, maximum, samples) == (clean_shape, clean_maximum, clean_samples):
        return True
    if maximum == clean_maximum in (1, 255, 65535):
        return False
    tolerance = 0 if shape[0] == b"P5" else 1  # Colour is converted before the stretch.
    pairs = zip(values(samples, maximum), values(clean_samples, clean_maximum))
    return shape == clean_shape and all(
        abs(round(new * maximum / clean_maximum) - old) <= tolerance for old, new in pairs
    )


def check_file(sluice: str, path: Path) -> str:
    """Returns what became of the file, or raises Fault."""
    decode = [sluice, "decode", "-", "-o", "-", "--format", "pnm", "--no-orient"]
    sanitize = [sluice, "sanitize", "-", "-o", "-"]
    data = path.read_bytes()
    original = run(decode, data)
    if original.returncode not in (0, DAMAGED):
        return "not decodable"
    clean = run(sanitize, data)
    if clean.returncode != original.returncode:
        raise Fault(f"exit {clean.returncode}, not {original.returncode}: {clean.stderr!r}")

    is_png = clean.stdout.startswith(b"\x89PNG")
    if is_png:
        # The flag silences pngtopam's remark on sBIT, but not libpng's warnings.
        pixels = run_quietly(["pngtopam", "-quiet"], clean.stdout)
    else:
        run_quietly([sluice, "check", "-"], clean.stdout)
        run_quietly(["djpeg", "-outfile", os.devnull], clean.stdout)
        if run(sanitize, clean.stdout).stdout != clean.stdout:
            raise Fault("the output is not a fixed point")
        pixels = run(decode, clean.stdout).stdout

    kind = "PNG" if is_png else "JPEG"
    if original.returncode == DAMAGED:
        return f"damaged, valid {kind}"
    if same_pixels(original.stdout, pixels):
        return f"same pixels in {kind}"
    if not is_png and data.startswith((b"II", b"MM")):
        return "TIFF joined into valid JPEG"
    raise Fault(f"the {kind} output has other pixels")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sluice", help="the command")
    parser.add_argument("folder", type=Path)
    arguments = parser.parse_args()

    def judge(path: Path) -> str:
        try:
            return check_file(arguments.sluice, path)
        except Fault as fault:
            print(f"FAIL {path}: {fault}", flush=True)
            return "failed"

    paths = sorted(path for path in arguments.folder.rglob("*") if path.is_file())
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        outcomes = collections.Counter(pool.map(judge, paths))
    for outcome, count in sorted(outcomes.items()):
        print(f"{count:5} {outcome}")
    return 1 if outcomes["failed"] or outcomes["not decodable"] == len(paths) else 0


if __name__ == "__main__":
    sys.exit(main())
