"""Small input files, and readers for the outputs."""
import random
import struct
import zlib
from collections.abc import Sequence

from command import tool


def noise(count: int, bits: int = 8) -> list[int]:
    generator = random.Random(count)
    return [generator.getrandbits(bits) for _ in range(count)]


def pack(samples: Sequence[int], bits: int) -> bytes:
    return struct.pack(f">{len(samples)}{'H' if bits > 8 else 'B'}", *samples)


def pnm(width: int, height: int, samples: Sequence[int], bits: int = 8) -> bytes:
    kind = 5 if len(samples) == width * height else 6
    return f"P{kind}\n{width} {height}\n{2 ** bits - 1}\n".encode() + pack(samples, bits)


def photo(width: int = 45, height: int = 37, *flags: str) -> bytes:
    pixels = random.Random(1).randbytes(width * height * 3)
    return tool("cjpeg", *flags, data=f"P6 {width} {height} 255\n".encode() + pixels)


def djpeg(jpeg: bytes, *flags: str) -> bytes:
    return tool("djpeg", *flags, data=jpeg)


def segment(marker: int, payload: bytes) -> bytes:
    return struct.pack(">BBH", 0xFF, marker, len(payload) + 2) + payload


def insert(jpeg: bytes, *segments: bytes) -> bytes:
    """Puts segments after the first one."""
    at = 4 + int.from_bytes(jpeg[4:6], "big")
    return jpeg[:at] + b"".join(segments) + jpeg[at:]


def oriented(jpeg: bytes, orientation: int) -> bytes:
    directory = struct.pack(">HHHIHHI", 1, 0x112, 3, 1, orientation, 0, 0)
    return insert(jpeg, segment(0xE1, b"Exif\0\0MM\0*\0\0\0\x08" + directory))


def tagged(jpeg: bytes, profile: bytes) -> bytes:
    return insert(jpeg, segment(0xE2, b"ICC_PROFILE\0\1\1" + profile))


def with_thumbnail(jpeg: bytes, thumbnail: bytes) -> bytes:
    """`thumbnail` loses its JFIF segment, as T.871 demands."""
    return insert(jpeg, segment(0xE0, b"JFXX\0\x10" + thumbnail[:2] + thumbnail[20:]))


def with_script(jpeg: bytes) -> bytes:
    """Plants a signature among the quantisers, where it survives."""
    at = jpeg.index(b"\xff\xdb") + 30
    return jpeg[:at] + b"<?php echo 1;" + jpeg[at + 13:]


def with_size(jpeg: bytes, width: int, height: int) -> bytes:
    at = jpeg.index(b"\xff\xc0") + 5
    return jpeg[:at] + struct.pack(">HH", height, width) + jpeg[at + 4:]


def with_dnl(jpeg: bytes, declared_height: int) -> bytes:
    """Moves the true height from the frame header to a DNL segment."""
    height, width = struct.unpack_from(">HH", jpeg, jpeg.index(b"\xff\xc0") + 5)
    dnl = segment(0xDC, struct.pack(">H", height))
    return with_size(jpeg, width, declared_height)[:-2] + dnl + jpeg[-2:]


def lossless(width: int, height: int, samples: Sequence[int], bits: int = 8) -> bytes:
    """T.81 Annex H with predictor 1, and an Adobe segment that says: no colour transform."""
    count = len(samples) // (width * height)
    code = ""
    for i, sample in enumerate(samples):
        back = count if i % (width * count) >= count else width * count
        difference = sample - (samples[i - back] if i >= back else 2 ** (bits - 1))
        difference = (difference + 32767) % 65536 - 32767
        size = abs(difference).bit_length()
        code += f"{size:05b}"
        if 0 < size < 16:
            code += f"{(difference - (difference < 0)) % 2 ** size:0{size}b}"
    code += "1" * (-len(code) % 8)
    ids = range(1, count + 1)
    frame = struct.pack(">BHHB", bits, height, width, count)
    return b"".join([
        b"\xff\xd8", segment(0xEE, b"Adobe\0\x64\0\0\0\0\0"),
        segment(0xC3, frame + b"".join(bytes([i, 0x11, 0]) for i in ids)),
        segment(0xC4, bytes([0, 0, 0, 0, 0, 17, *[0] * 11, *range(17)])),
        segment(0xDA, bytes([count]) + b"".join(bytes([i, 0]) for i in ids) + b"\1\0\0"),
        int(code, 2).to_bytes(len(code) // 8, "big").replace(b"\xff", b"\xff\0"), b"\xff\xd9"])


def tiff(*pages: tuple[int, int, int, bytes], profile: bytes = b"") -> bytes:
    """Each page is width, height, samples per pixel and its one strip. 2 and 4 have alpha."""
    out = b"II*\0\x08\0\0\0"
    for index, (width, height, count, strip) in enumerate(pages):
        tags = {256: width, 257: height, 258: 8, 259: 7, 262: 1 if count < 3 else 2, 273: 0,
                277: count, 278: height, 279: len(strip), **({} if count % 2 else {338: 2})}
        entries = len(tags) + bool(profile)
        tags[273] = len(out) + 6 + 12 * entries + len(profile)
        padded = strip + bytes(len(strip) % 2)
        out += struct.pack("<H", entries)
        out += b"".join(struct.pack("<HHII", tag, 3, 1, value) for tag, value in tags.items())
        if profile:
            out += struct.pack("<HHII", 34675, 7, len(profile), tags[273] - len(profile))
        out += struct.pack("<I", tags[273] + len(padded) if index + 1 < len(pages) else 0)
        out += profile + padded
    return out


def spiff(width: int, height: int, bits: int, data: bytes, entries: dict[int, bytes]) -> bytes:
    """Uncompressed: bi-level with one for black, or grey (T.84 Annex F)."""
    header = struct.pack(">6sBBBBIIBBBBII", b"SPIFF", 1, 0, 0, 1, height, width,
                         0 if bits == 1 else 8, bits, 0, 0, 1, 1)
    directory = b"".join(segment(0xE8, struct.pack(">I", tag) + value)
                         for tag, value in entries.items())
    end = b"\xff\xe8\0\x08\0\0\0\1"
    return b"\xff\xd8" + segment(0xE8, header) + directory + end + data


def xyz(*values: float) -> bytes:
    return b"XYZ \0\0\0\0" + struct.pack(">3i", *(round(value * 65536) for value in values))


def icc_profile(kind: bytes, tags: dict[bytes, bytes]) -> bytes:
    """`kind` is the device class, the colour space and the connection space."""
    white = xyz(0.9642, 1, 0.8249)
    tags = {b"wtpt": white, **tags}
    table, data = struct.pack(">I", len(tags)), b""
    for name, value in tags.items():
        table += struct.pack(">4sII", name, 132 + 12 * len(tags) + len(data), len(value))
        data += value + bytes(-len(value) % 4)
    header = struct.pack(">I4xI12s12x4s28x12s48x", 128 + len(table) + len(data), 0x02100000, kind,
                         b"acsp", white[8:])
    return header + table + data


def linear_bgr_profile(more_tags: dict[bytes, bytes] | None = None) -> bytes:
    """sRGB's primaries with red and blue exchanged, and no gamma."""
    linear = b"curv" + bytes(8)
    return icc_profile(b"mntrRGB XYZ ", {
        b"bXYZ": xyz(0.43607, 0.22249, 0.01392), b"gXYZ": xyz(0.38515, 0.71687, 0.09708),
        b"rXYZ": xyz(0.14307, 0.06061, 0.71410), b"rTRC": linear, b"gTRC": linear, b"bTRC": linear,
        **(more_tags or {})})


def cyan_is_black_profile() -> bytes:
    """A CMYK profile in which L* falls evenly with cyan, and the other inks do nothing."""
    identity = struct.pack(">9i", *(65536 * (i % 4 == 0) for i in range(9)))
    grid = bytes([255, 128, 128] * 8 + [0, 128, 128] * 8)
    ramp = bytes(range(256))
    table = b"mft1\0\0\0\0\4\3\2\0" + identity + ramp * 4 + grid + ramp * 3
    return icc_profile(b"scnrCMYKLab ", {b"A2B0": table})


def png_chunks(png: bytes) -> dict[str, bytes]:
    chunks: dict[str, bytes] = {}
    at = 8
    while at < len(png):
        size, name = struct.unpack_from(">I4s", png, at)
        assert zlib.crc32(png[at + 4:at + 8 + size]).to_bytes(4, "big") == png[at + 8 + size:][:4]
        chunks[name.decode()] = png[at + 8:at + 8 + size]
        at += size + 12
    assert list(chunks)[-1] == "IEND"
    return chunks


def png_profile(png: bytes) -> bytes:
    return zlib.decompress(png_chunks(png)["iCCP"].split(b"\0", 2)[2])


def png_pixels(png: bytes, *flags: str) -> bytes:
    return tool("pngtopam", "-quiet", *flags, data=png)
