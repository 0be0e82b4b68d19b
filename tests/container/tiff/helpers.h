// What the TIFF tests share.

#ifndef TESTS_CONTAINER_TIFF_HELPERS_H_
#define TESTS_CONTAINER_TIFF_HELPERS_H_

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cstdint>
#include <functional>
#include <vector>

#include "tests/support/decode.h"
#include "tests/support/tiff/builder.h"
#include "tests/support/tiff/libtiff_reference.h"

namespace sluice::test {

namespace tag = tiff_tag;

using FileBytes = std::vector<uint8_t>;

inline TiffSpec Tiled(TiffSpec spec = {}) {
  spec.tile_width = 16;
  return spec;
}

// A page whose components are not subsampled.
inline TiffSpec Plain(int photometric, size_t components, TiffSpec spec = {}) {
  spec.photometric = photometric;
  spec.jpeg.sampling = FullSampling(components);
  return spec;
}

inline DecodeSetup Wanting(Want want) { return {.request = {.want = want}}; }

inline DecodeSetup InFormat(PixelFormat format) {
  return {.request = {.format = format, .keep_range = true}};
}

// Decodes under every chunking, and expects no fault but notes.
inline Recording DecodeSound(const FileBytes& file, DecodeSetup setup = {}) {
  setup.options.strict = true;
  Recording result = DecodeEveryWay(file, setup);
  EXPECT_TRUE(result.status.ok()) << result.status.ToString();
  return result;
}

inline std::vector<uint16_t> Interleave(const Planes& planes) {
  std::vector<uint16_t> samples;
  for (size_t i = 0; i < planes[0].samples.size(); ++i) {
    for (const SamplePlane& plane : planes) samples.push_back(plane.samples[i]);
  }
  return samples;
}

// `pixel_bytes` is the size of one pixel.
inline Raster CropRaster(const Raster& whole, Region part, size_t pixel_bytes) {
  Raster out = {part.width, part.height, part.width * pixel_bytes};
  for (uint32_t y = part.y; y < part.y + part.height; ++y) {
    const auto row = whole.row(y).subspan(part.x * pixel_bytes, out.row_bytes);
    out.bytes.insert(out.bytes.end(), row.begin(), row.end());
  }
  return out;
}

using PageEdit = std::function<void(TiffPage&)>;

// What libtiff makes of the page without its hooks.
inline Raster SoundPixels(TiffSpec spec) {
  spec.edit_spec = {};
  spec.edit_stream = {};
  return DecodeWithLibtiff(BuildTiffPage(spec).Bytes());
}

inline PageEdit Without(uint16_t number) {
  return [number](TiffPage& page) { page.Remove(number); };
}
inline PageEdit WithShorts(uint16_t number, const std::vector<int>& values) {
  return [=](TiffPage& page) { page.SetShorts(number, values); };
}

}  // namespace sluice::test

#endif  // TESTS_CONTAINER_TIFF_HELPERS_H_
