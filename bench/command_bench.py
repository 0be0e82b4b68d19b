#!/usr/bin/env python3
"""Times `sluice decode` beside djpeg, both writing PNM to a pipe, start-up included.

Prints djpeg's time over ours for each folder: the sums of each file's median, runs interleaved.
"""
import argparse
import os
import statistics
import time
from pathlib import Path


def run(command: list[str]) -> tuple[float, float, int]:
    """Elapsed seconds, processor seconds, and the size of the output."""
    reader, writer = os.pipe()
    started = time.perf_counter()
    child = os.posix_spawnp(command[0], command, os.environ,
                            file_actions=[(os.POSIX_SPAWN_DUP2, writer, 1)])
    os.close(writer)
    size = 0
    while block := os.read(reader, 1 << 16):
        size += len(block)
    _, status, usage = os.wait4(child, 0)
    elapsed = time.perf_counter() - started
    os.close(reader)
    if status != 0:
        raise SystemExit(f"failed: {' '.join(command)}")
    return elapsed, usage.ru_utime + usage.ru_stime, size


def compare(sluice: str, photos: list[Path], rounds: int) -> str:
    elapsed, processor = [0.0, 0.0], [0.0, 0.0]
    for photo in map(str, photos):
        commands = [["djpeg", photo], [sluice, "decode", photo, "--no-orient", "-o", "-"]]
        runs = [[run(command) for command in commands] for _ in range(rounds)]
        if runs[0][0][2] != runs[0][1][2]:
            raise SystemExit(f"the outputs differ in size: {photo}")
        for side in range(2):
            elapsed[side] += statistics.median(pair[side][0] for pair in runs)
            processor[side] += statistics.median(pair[side][1] for pair in runs)
    return (f"elapsed {elapsed[0] / elapsed[1]:.2f}x, processor {processor[0] / processor[1]:.2f}x"
            f" ({1000 * processor[1] / len(photos):.1f} ms a file)")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sluice", help="the command's path")
    parser.add_argument("folders", type=Path, nargs="+", help="folders of JPEG files")
    parser.add_argument("--rounds", type=int, default=9)
    options = parser.parse_args()
    for folder in options.folders:
        photos = sorted(path for path in folder.iterdir()
                        if path.suffix.lower() in (".jpg", ".jpeg"))
        result = compare(options.sluice, photos, options.rounds) if photos else "no JPEG files"
        print(f"{folder.name:20} {result}", flush=True)


if __name__ == "__main__":
    main()
