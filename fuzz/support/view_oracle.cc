#include "fuzz/support/view_oracle.h"

#include <algorithm>
#include <utility>

#include "tests/support/require.h"

namespace sluice::fuzz {
namespace {

struct Point {
  uint32_t x;
  uint32_t y;
};

// Exif 2.3, tag 274: where a pixel of the upright picture is stored.
Point StoredAt(Point upright, Orientation orientation, const Region& part) {
  using enum Orientation;
  auto [x, y] = upright;
  if (orientation >= kTranspose) std::swap(x, y);
  const bool from_right = orientation == kMirror || orientation == kRotate180 ||
                          orientation == kTransverse ||
                          orientation == kRotate270;
  const bool from_bottom = orientation == kRotate180 || orientation == kFlip ||
                           orientation == kRotate90 ||
                           orientation == kTransverse;
  return {part.x + (from_right ? part.width - 1 - x : x),
          part.y + (from_bottom ? part.height - 1 - y : y)};
}

uint64_t PixelDigest(const test::Raster& raster, Point at, PixelFormat format) {
  const std::span<const uint8_t> row = raster.row(at.y);
  if (format == PixelFormat::kBilevel)
    return row[at.x / 8] >> (7 - at.x % 8) & 1;
  const size_t size = raster.row_bytes / raster.width;
  return test::Digest(row.subspan(at.x * size, size));
}

void CheckView(const test::Raster& view, const test::Recording& full,
               const Request& request) {
  const test::Raster& whole = full.pixels;
  Region part = request.region.value_or(Region{0, 0, UINT32_MAX, UINT32_MAX});
  part.width = std::min(part.width, whole.width - part.x);
  part.height = std::min(part.height, whole.height - part.y);
  const Orientation orientation =
      request.orient ? full.header->orientation : Orientation::kUpright;
  for (uint32_t y = 0; y < view.height; ++y) {
    for (uint32_t x = 0; x < view.width; ++x) {
      test::Require(PixelDigest(view, {x, y}, request.format) ==
                        PixelDigest(whole, StoredAt({x, y}, orientation, part),
                                    request.format),
                    "a region or a turned picture differs from the whole one");
    }
  }
}

}  // namespace

void CheckPlaneRange(const test::Recording& decode) {
  for (const test::Raster& plane : decode.planes) {
    const auto fits = [&](uint32_t sample) {
      return sample >> decode.header->precision == 0;
    };
    test::Require(decode.header->precision > 8
                      ? std::ranges::all_of(plane.Words(), fits)
                      : std::ranges::all_of(plane.bytes, fits),
                  "a sample lies outside its range");
  }
}

void CheckAgainstFullDecode(std::span<const uint8_t> file,
                            const test::DecodeSetup& setup,
                            const test::Recording& decode) {
  const Request& request = setup.request;
  const bool validates = request.want == Want::kValidation;
  const bool is_view =
      request.want == Want::kPixels && (request.region || request.orient);
  if (!decode.status.ok() || !(validates || is_view)) return;
  const test::Recording full = test::Decode(
      file, {.options = setup.options,
             .request = {.format = request.format,
                         .keep_range = request.keep_range,
                         .scale = request.scale,
                         .fancy_upsampling = request.fancy_upsampling,
                         .block_smoothing = request.block_smoothing,
                         .input_color = request.input_color}});
  if (!full.status.ok()) return;
  if (validates) {
    test::Require(decode.summary.damaged == full.summary.damaged,
                  "validation and decoding disagree about damage");
    return;
  }
  // Turning needs the height beforehand, and a region skips damaged tiles.
  if (full.height == full.header->height && !full.summary.damaged) {
    CheckView(decode.pixels, full, request);
  }
}

}  // namespace sluice::fuzz
