#!/usr/bin/env python3
"""Times Pillow and vips with and without the drop-in for libjpeg.

Prints the time without over the time with, for each folder and for all: the sums of each file's
median, runs interleaved. Pillow's is that of `Image.open(path).load()` in a running process, and
vips' that of the whole command `vips thumbnail PATH small.jpg 400`.
"""
import argparse
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

Timer = Callable[[str], float]

PILLOW = """
import sys, time
from PIL import Image
for line in sys.stdin:
    started = time.perf_counter()
    with Image.open(line.rstrip("\\n")) as image:
        image.load()
    del image
    print(time.perf_counter() - started, flush=True)
"""


def pillow_timer(prefix: list[str]) -> Timer:
    # Debian's Pillow is for Debian's Python, which need not be first on the path.
    process = subprocess.Popen([*prefix, "/usr/bin/python3", "-c", PILLOW], text=True,
                               stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def timer(photo: str) -> float:
        assert process.stdin and process.stdout
        print(photo, file=process.stdin, flush=True)
        return float(process.stdout.readline())
    return timer


def vips_timer(prefix: list[str], folder: str) -> Timer:
    def timer(photo: str) -> float:
        started = time.perf_counter()
        subprocess.run([*prefix, "vips", "thumbnail", photo, f"{folder}/small.jpg", "400"],
                       check=True)
        return time.perf_counter() - started
    return timer


def compare(timers: list[Timer], photos: list[str], rounds: int) -> list[float]:
    totals = [0.0 for _ in timers]
    for photo in photos:
        runs = [[timer(photo) for timer in timers] for _ in range(rounds)]
        for side, times in enumerate(zip(*runs)):
            totals[side] += statistics.median(times)
    return totals


def print_row(name: str, times: list[float]) -> None:
    print(f"{name:20} Pillow {times[0] / times[1]:.2f}x   vips {times[2] / times[3]:.2f}x",
          flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library", type=Path, help="the path of libsluice-jpeg.so.62")
    parser.add_argument("folders", type=Path, nargs="+", help="folders of JPEG files")
    parser.add_argument("--rounds", type=int, default=7)
    options = parser.parse_args()
    prefixes = [["env"], ["env", f"LD_PRELOAD={options.library.resolve(strict=True)}"]]
    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        for folder in options.folders:
            photos = sorted(map(str, folder.glob("*.jpg")))
            if not photos:
                raise SystemExit(f"{folder} has no JPEG files")
            rows.append(compare([pillow_timer(each) for each in prefixes], photos, options.rounds)
                        + compare([vips_timer(each, scratch) for each in prefixes], photos,
                                  options.rounds))
            print_row(folder.name, rows[-1])
    print_row("all", [sum(column) for column in zip(*rows)])


if __name__ == "__main__":
    main()
