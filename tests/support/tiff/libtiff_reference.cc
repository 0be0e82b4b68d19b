#include "tests/support/tiff/libtiff_reference.h"

#include <tiffio.h>

#include <algorithm>
#include <cstdio>
#include <cstring>
#include <memory>
#include <vector>

#include "tests/support/require.h"

namespace sluice::test {
namespace {

// Offered as a mapped file, so that libtiff copies no input.
struct MemoryFile {
  static MemoryFile& Of(thandle_t handle) {
    return *static_cast<MemoryFile*>(handle);
  }

  static tmsize_t Read(thandle_t handle, void* out, tmsize_t size) {
    MemoryFile& file = Of(handle);
    const auto rest =
        file.bytes.subspan(std::min<size_t>(file.position, file.bytes.size()));
    const size_t count = std::min<size_t>(size, rest.size());
    std::memcpy(out, rest.data(), count);
    file.position += count;
    return static_cast<tmsize_t>(count);
  }

  static toff_t Seek(thandle_t handle, toff_t offset, int origin) {
    MemoryFile& file = Of(handle);
    if (origin == SEEK_CUR) offset += file.position;
    if (origin == SEEK_END) offset += file.bytes.size();
    return file.position = offset;
  }

  static int Map(thandle_t handle, void** base, toff_t* size) {
    *base = const_cast<uint8_t*>(Of(handle).bytes.data());
    *size = Of(handle).bytes.size();
    return 1;
  }

  TIFF* Open() {
    return TIFFClientOpen(
        "memory", "r", this, Read,
        [](thandle_t, void*, tmsize_t) { return tmsize_t{-1}; }, Seek,
        [](thandle_t) { return 0; },
        [](thandle_t handle) -> toff_t { return Of(handle).bytes.size(); }, Map,
        [](thandle_t, void*, toff_t) {});
  }

  std::span<const uint8_t> bytes;
  toff_t position = 0;
};

template <typename T>
T GetField(TIFF* tiff, uint32_t tag) {
  T value = 0;
  Require(TIFFGetFieldDefaulted(tiff, tag, &value) == 1, "libtiff has a tag");
  return value;
}

// `out` starts at the segment's first sample in the picture.
void PlaceRow(std::span<const uint8_t> samples, size_t step,
              std::span<uint8_t> out) {
  if (step == 1) {
    std::memcpy(out.data(), samples.data(), samples.size());
    return;
  }
  for (size_t i = 0; i < samples.size(); ++i) out[i * step] = samples[i];
}

void ReadChunkyStrips(TIFF* tiff, Raster& pixels) {
  std::span<uint8_t> rest = pixels.bytes;
  for (uint32_t i = 0; i < TIFFNumberOfStrips(tiff); ++i) {
    const tmsize_t size = TIFFReadEncodedStrip(
        tiff, i, rest.data(), static_cast<tmsize_t>(rest.size()));
    Require(size > 0, "libtiff reads a strip");
    rest = rest.subspan(size);
  }
}

void ReadPlane(TIFF* tiff, uint16_t plane, size_t planes, Raster& pixels) {
  const bool tiled = TIFFIsTiled(tiff) != 0;
  const uint32_t width =
      tiled ? GetField<uint32_t>(tiff, TIFFTAG_TILEWIDTH) : pixels.width;
  const uint32_t rows = std::min(
      pixels.height, GetField<uint32_t>(tiff, tiled ? TIFFTAG_TILELENGTH
                                                    : TIFFTAG_ROWSPERSTRIP));
  const size_t pixel_bytes = pixels.row_bytes / pixels.width;
  const size_t stored_bytes = pixel_bytes / planes;
  std::vector<uint8_t> segment(tiled ? TIFFTileSize(tiff)
                                     : TIFFStripSize(tiff));
  for (uint32_t top = 0; top < pixels.height; top += rows) {
    for (uint32_t left = 0; left < pixels.width; left += width) {
      const tmsize_t size =
          tiled ? TIFFReadTile(tiff, segment.data(), left, top, 0, plane)
                : TIFFReadEncodedStrip(tiff, TIFFComputeStrip(tiff, top, plane),
                                       segment.data(), -1);
      Require(size > 0, "libtiff reads a segment");
      const size_t length = std::min(width, pixels.width - left) * stored_bytes;
      for (size_t y = 0; y < std::min(rows, pixels.height - top); ++y) {
        PlaceRow(std::span(segment).subspan(y * width * stored_bytes, length),
                 planes,
                 std::span(pixels.bytes)
                     .subspan((top + y) * pixels.row_bytes +
                              left * pixel_bytes + plane));
      }
    }
  }
}

}  // namespace

void DecodeWithLibtiff(std::span<const uint8_t> file, int directory,
                       Raster& pixels) {
  TIFFSetWarningHandler(nullptr);
  MemoryFile memory = {file};
  const std::unique_ptr<TIFF, void (*)(TIFF*)> owner(memory.Open(), TIFFClose);
  TIFF* tiff = owner.get();
  Require(tiff != nullptr &&
              (directory == 0 || TIFFSetDirectory(tiff, directory) == 1),
          "libtiff opens the file");
  if (GetField<uint16_t>(tiff, TIFFTAG_PHOTOMETRIC) == PHOTOMETRIC_YCBCR) {
    TIFFSetField(tiff, TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
  }
  const auto samples = GetField<uint16_t>(tiff, TIFFTAG_SAMPLESPERPIXEL);
  pixels.width = GetField<uint32_t>(tiff, TIFFTAG_IMAGEWIDTH);
  pixels.height = GetField<uint32_t>(tiff, TIFFTAG_IMAGELENGTH);
  pixels.row_bytes = size_t{pixels.width} * samples;
  pixels.bytes.resize(pixels.row_bytes * pixels.height);
  const bool planar =
      GetField<uint16_t>(tiff, TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE;
  if (!planar && TIFFIsTiled(tiff) == 0) return ReadChunkyStrips(tiff, pixels);
  const uint16_t planes = planar ? samples : 1;
  for (uint16_t plane = 0; plane < planes; ++plane) {
    ReadPlane(tiff, plane, planes, pixels);
  }
}

}  // namespace sluice::test
