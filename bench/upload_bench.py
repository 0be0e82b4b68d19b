#!/usr/bin/python3
"""Times `sluice sanitize --fit 400x400` beside `vips thumbnail`, and `--upright` beside
`jpegtran -rotate 90 -optimize`, on one core with start-up included.

The photos of each folder are tiled into pictures of 12 megapixels, which are compressed with the
folder's own tables and sampling. At 4032 x 3024 the blocks are whole. At 4000 x 3000, 4:2:0 has a
partial edge, which Sluice recompresses and jpegtran leaves in the wrong place.
Prints each median, runs interleaved, and their time over ours. It needs python3-pil and
libvips-tools.
"""
import argparse
import itertools
import os
import statistics
import tempfile
from pathlib import Path

from PIL import Image, JpegImagePlugin  # type: ignore

from command_bench import run

SIZES = [(4032, 3024), (4000, 3000)]
TILE = (1344, 1008)
ORIENTATION_TAG = 274


def make_picture(photos: list[Path], size: tuple[int, int], path: str) -> None:
    """Writes it with the orientation of a phone that is held upright."""
    picture = Image.new("RGB", size)
    corners = itertools.product(range(0, size[0], TILE[0]), range(0, size[1], TILE[1]))
    for corner, photo in zip(corners, itertools.cycle(photos)):
        picture.paste(Image.open(photo), corner)
    model = Image.open(photos[0])
    exif = Image.Exif()
    exif[ORIENTATION_TAG] = 6
    picture.save(path, qtables=model.quantization, exif=exif,
                 subsampling=JpegImagePlugin.get_sampling(model),
                 progressive="progressive" in model.info)


def compare(ours: list[str], theirs: list[str], rounds: int) -> str:
    runs = [(run(ours)[0], run(theirs)[0]) for _ in range(rounds)]
    our_time, their_time = (1000 * statistics.median(times) for times in zip(*runs))
    return f"{our_time:8.1f} {their_time:8.1f} {their_time / our_time:6.2f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sluice", help="the command's path")
    parser.add_argument("folders", type=Path, nargs="+", help="folders of JPEG photos")
    parser.add_argument("--rounds", type=int, default=15)
    options = parser.parse_args()
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    os.environ["VIPS_CONCURRENCY"] = "1"
    print(f"{'set':18} {'size':9} {'fit ms':>8} {'vips':>8} {'speed':>6} "
          f"{'upright':>8} {'jpegtran':>8} {'speed':>6}")
    with tempfile.TemporaryDirectory() as scratch:
        picture = os.path.join(scratch, "picture.jpg")
        sanitize = [options.sluice, "sanitize", picture, "-o", "-"]
        for folder, size in itertools.product(options.folders, SIZES):
            make_picture(sorted(folder.glob("*.jpg")), size, picture)
            # All write to a pipe, which vips takes a bare extension to mean.
            fit = compare([*sanitize, "--fit", "400x400"],
                          ["vips", "thumbnail", picture, ".jpg", "400"], options.rounds)
            # Sluice keeps a progressive picture progressive.
            scans = ["-progressive"] if "progressive" in Image.open(picture).info else []
            upright = compare([*sanitize, "--upright"],
                              ["jpegtran", "-rotate", "90", "-optimize", *scans, picture],
                              options.rounds)
            print(f"{folder.name:18} {size[0]}x{size[1]} {fit} {upright}", flush=True)


if __name__ == "__main__":
    main()
