// The sink's answer to a header: what it wants, and where.

#ifndef SLUICE_REQUEST_H_
#define SLUICE_REQUEST_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "sluice/image_info.h"

namespace sluice {

enum class Want : uint8_t {
  kNothing,       // A probe: the decode ends here, successfully.
  kMetadata,      // Walk the rest of the file, skipping the coded data.
  kValidation,    // Decode the coded data and report faults; make no pixels.
  kPixels,        // Sink::OnRows.
  kPlanes,        // Sink::OnPlaneRows: as stored, with no upsampling.
  kCoefficients,  // Sink::OnCoefficients.
};

// 16-bit samples are in the machine's byte order. Alpha is straight, and opaque
// when the file has none.
enum class PixelFormat : uint8_t {
  kGray8,
  kRgb8,
  kRgba8,
  kBgra8,
  kGray16,
  kRgb16,
  kRgba16,
  // Zero is no ink. Only for CMYK and YCCK pictures.
  kCmyk8,
  kCmyk16,
  // Every component, upsampled and interleaved, with no colour conversion.
  kStored8,
  kStored16,
  // Eight pixels a byte, first in the top bit, one is black. Only for pictures
  // of one 1-bit component, at full scale.
  kBilevel,
  // These are named, like the others, by the order of their bytes in memory.
  kBgr8,
  kArgb8,
  kAbgr8,
  // One 16-bit word: the top five bits of red (highest), six of green and five
  // of blue. It is not dithered, and `keep_range` does not apply.
  kRgb565,
};

// A length L becomes L * Eighths(scale) / 8, rounded up. Only the first four
// values are denominators, so use Eighths to compute with a scale or to compare
// two.
enum class Scale : uint8_t {
  kFull = 1,
  kHalf = 2,
  kQuarter = 4,
  kEighth = 8,
  kThreeEighths = 0x83,
  kFiveEighths = 0x85,
  kThreeQuarters = 0x86,
  kSevenEighths = 0x87,
};

// Every scale, from the smallest to the largest.
inline constexpr std::array<Scale, 8> kScales = {
    Scale::kEighth,       Scale::kQuarter,     Scale::kThreeEighths,
    Scale::kHalf,         Scale::kFiveEighths, Scale::kThreeQuarters,
    Scale::kSevenEighths, Scale::kFull};

// Returns n for a scale of n/8, or zero for a value that is no scale.
constexpr uint32_t Eighths(Scale scale) {
  for (uint32_t n = 8; n >= 1; --n) {
    if (kScales[n - 1] == scale) return n;
  }
  return 0;
}

// Returns the scale of `eighths`/8, if `eighths` is 1 to 8.
constexpr std::optional<Scale> ScaleOfEighths(uint32_t eighths) {
  if (eighths < 1 || eighths > 8) return std::nullopt;
  return kScales[eighths - 1];
}

struct Region {
  uint32_t x = 0;
  uint32_t y = 0;
  uint32_t width = 0;
  uint32_t height = 0;

  friend bool operator==(const Region&, const Region&) = default;
};

// The caller's memory for one component's samples. PlaneSize and PlaneRowBytes
// tell how much is needed; the last row needs no padding.
struct PlaneBuffer {
  // It must stay valid until the decode ends.
  std::span<uint8_t> buffer = {};
  // Bytes from one row to the next; zero packs them tightly.
  size_t stride = 0;
};

inline constexpr size_t kMaxPlaneBuffers = 4;

struct Request {
  Want want = Want::kPixels;
  PixelFormat format = PixelFormat::kRgba8;

  // Samples are stretched to the format's range (255 or 65535). With this set,
  // those that fit keep their stored range, 0 to 2^precision - 1.
  bool keep_range = false;

  Scale scale = Scale::kFull;

  // Where pixels go. Empty: the sink borrows rows from the decoder. Otherwise
  // it must stay valid until the decode ends.
  std::span<uint8_t> buffer = {};
  // Bytes from one row of `buffer` to the next; zero packs them tightly.
  size_t stride = 0;

  // Writes the picture into `buffer` upright. Needs a buffer, and a known
  // height.
  bool orient = false;

  // Only this part of the picture, measured after scaling and before
  // orientation; rows are then numbered from its top. It is clipped to the
  // picture, and must overlap it. For Want::kPixels only.
  std::optional<Region> region = std::nullopt;

  // Subsampled components are interpolated. If this is false their samples are
  // repeated, as libjpeg does without do_fancy_upsampling.
  bool fancy_upsampling = true;

  // The low frequencies that a progressive picture lacks, in a preview or when
  // it is cut short, are estimated. This is libjpeg's do_block_smoothing.
  bool block_smoothing = true;

  // Where Want::kPlanes writes each of the first components: Y, Cb and Cr for
  // most photos. The sink borrows the rows of a component that has no buffer.
  std::array<PlaneBuffer, kMaxPlaneBuffers> planes = {};

  // Converts the samples as if the header had reported this color space, like
  // changing libjpeg's jpeg_color_space after jpeg_read_header. A caller who
  // knows the space beforehand should set Options::input_color instead, which
  // the header and the check of the ICC profile follow too.
  std::optional<ColorSpace> input_color = std::nullopt;

  // Sink::OnRows gets one row at a time, and Sink::PlaceRow says where each is
  // written. It is for callers who get their memory a few rows at a time, and
  // so have no `buffer`.
  bool row_by_row = false;

  // Upsampling treats the left and right of `region` as the picture's edges, as
  // libjpeg's jpeg_crop_scanline does. That can change the region's first and
  // last columns, which otherwise equal those of the whole picture.
  bool isolate_region = false;
};

struct Size {
  uint32_t width = 0;
  uint32_t height = 0;

  friend bool operator==(const Size&, const Size&) = default;
};

// The size of the pixels that `request` yields.
Size OutputSize(const ImageInfo& info, const Request& request);

// The bytes that one of those rows takes.
uint64_t OutputRowBytes(const ImageInfo& info, const Request& request);

// The size, in samples, of the plane that Want::kPlanes yields for `component`
// at the request's scale. It is empty if the picture has no such component, and
// its height is zero while the picture's is unknown.
Size PlaneSize(const ImageInfo& info, const Request& request, size_t component);

// The bytes that one of that plane's rows takes.
uint64_t PlaneRowBytes(const ImageInfo& info, const Request& request,
                       size_t component);

// Returns the smallest scale at which the whole picture, before orientation, is
// at least as wide and as high as `minimum`, or Scale::kFull if there is none.
Scale SmallestScale(const ImageInfo& info, Size minimum);

}  // namespace sluice

#endif  // SLUICE_REQUEST_H_
