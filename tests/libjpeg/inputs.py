"""JPEG files of each process and sampling, and containers around them."""
import random
import subprocess
from pathlib import Path

WIDTH, HEIGHT = 203, 117
SAMPLINGS = ["2x2", "1x1", "2x1", "1x2", "4x1", "4x2", "2x2,2x1,1x2"]
PROCESSES: dict[str, list[str]] = {
    "baseline": [],
    "progressive": ["-progressive"],
    "arithmetic": ["-arithmetic"],
    "progressive-arithmetic": ["-progressive", "-arithmetic"],
    "restarts": ["-restart", "3B", "-optimize"],
    "three-scans": ["-scans", "three-scans.txt"],
}
QUICK = {("baseline", "2x2"), ("progressive", "2x1"), ("arithmetic", "1x1")}


def picture(width: int = WIDTH, height: int = HEIGHT) -> bytes:
    """A PPM of slopes, hard edges and noise."""
    noise = random.Random(1)
    samples = bytes(
        (x * (c + 1) + y * (3 - c) + 90 * ((x // 23 + y // 17 + c) % 2) + noise.randrange(12)) % 256
        for y in range(height) for x in range(width) for c in range(3))
    return b"P6\n%d %d\n255\n" % (width, height) + samples


def make(*command: str) -> None:
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)


def jpeg_files(every: bool) -> list[str]:
    """Writes the files into the current folder, and returns their names."""
    Path("picture.ppm").write_bytes(picture())
    Path("three-scans.txt").write_text("0; 1; 2;")
    recipes = {f"{process}-{sampling.replace(',', '-')}.jpg": [*flags, "-sample", sampling]
               for process, flags in PROCESSES.items() for sampling in SAMPLINGS
               if every or (process, sampling) in QUICK}
    recipes["gray.jpg"] = ["-grayscale"]
    if every:
        recipes["rgb.jpg"] = ["-rgb"]
        recipes["progressive-gray.jpg"] = ["-grayscale", "-progressive"]
    for name, flags in recipes.items():
        make("cjpeg", *flags, "-outfile", name, "picture.ppm")
    make("convert", "picture.ppm", "-colorspace", "CMYK", "-comment", "a note", "cmyk.jpg")
    return [*recipes, "cmyk.jpg"]


def tiff_files() -> list[str]:
    """JPEG in strips and tiles, which share their tables."""
    make("convert", "picture.ppm", "plain.tif")
    layouts = {"strips.tif": ["-c", "jpeg", "-r", "16"],
               "tiles.tif": ["-c", "jpeg", "-t", "-w", "64", "-l", "32"],
               "rgb.tif": ["-c", "jpeg:r", "-r", "32"]}
    for name, flags in layouts.items():
        make("tiffcp", *flags, "plain.tif", name)
    return list(layouts)


def pdf_of(name: str) -> str:
    """Wraps the file in a PDF page of its size, and returns that file's name."""
    jpeg = Path(name).read_bytes()
    space = b"Gray" if "gray" in name else b"CMYK" if "cmyk" in name else b"RGB"
    drawing = b"%d 0 0 %d 0 0 cm /I Do" % (WIDTH, HEIGHT)
    objects = [
        b"<</Type/Catalog/Pages 2 0 R>>",
        b"<</Type/Pages/Kids[3 0 R]/Count 1>>",
        b"<</Type/Page/Parent 2 0 R/MediaBox[0 0 %d %d]/Contents 4 0 R"
        b"/Resources<</XObject<</I 5 0 R>>>>>>" % (WIDTH, HEIGHT),
        b"<</Length %d>>stream\n%s\nendstream" % (len(drawing), drawing),
        b"<</Subtype/Image/Width %d/Height %d/BitsPerComponent 8/ColorSpace/Device%s"
        b"/Filter/DCTDecode/Length %d>>stream\n%s\nendstream"
        % (WIDTH, HEIGHT, space, len(jpeg), jpeg),
    ]
    pdf, table = b"%PDF-1.4\n", b"xref\n0 6\n0000000000 65535 f \n"
    for number, body in enumerate(objects, 1):
        table += b"%010d 00000 n \n" % len(pdf)
        pdf += b"%d 0 obj\n%s\nendobj\n" % (number, body)
    ending = b"trailer<</Size 6/Root 1 0 R>>\nstartxref\n%d\n%%%%EOF\n" % len(pdf)
    Path(name + ".pdf").write_bytes(pdf + table + ending)
    return name + ".pdf"
