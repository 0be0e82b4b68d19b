// What the host decides before the first byte.

#ifndef SLUICE_OPTIONS_H_
#define SLUICE_OPTIONS_H_

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>

#include "sluice/image_info.h"

namespace sluice {

// One budget covers a whole decode, nested streams included.
struct Limits {
  // Width times height of the stored picture, before any scaling.
  uint64_t max_pixels = uint64_t{1} << 28;
  // Bytes the decoder holds at once. The caller's own buffer does not count.
  uint64_t max_memory = uint64_t{1} << 30;
  uint64_t max_input = uint64_t{1} << 32;
  // Scans in one frame.
  uint64_t max_scans = 500;
  // Bytes of metadata that are collected or handed over.
  uint64_t max_metadata = uint64_t{32} << 20;
  // Counted steps. Unset, the limit follows the picture's size and the bytes
  // read so far (docs/limits.md).
  std::optional<uint64_t> max_work = std::nullopt;
};

// The source of all the decoder's memory.
class Allocator {
 public:
  virtual ~Allocator() = default;

  // Returns `size` bytes aligned to `alignment` (a power of two), or null.
  virtual void* Allocate(size_t size, size_t alignment) = 0;
  // Takes back a block, with the size and alignment it was asked for.
  virtual void Free(void* block, size_t size, size_t alignment) = 0;
};

// A container or coding process that a host can switch off. Sequential 8-bit
// Huffman JPEG is always on.
enum class Feature : uint8_t {
  kJpegContainer,  // JFIF, Exif, Adobe and bare T.81 streams.
  kSpiffContainer,
  kTiffContainer,
  kProgressive,
  kArithmetic,
  kTwelveBit,  // DCT with 12-bit samples.
  kLossless,
  kHierarchical,
  kUncompressed,
  kFax,  // MH, MR and MMR.
  kJbig,
};

class FeatureSet {
 public:
  constexpr FeatureSet(std::initializer_list<Feature> features) {
    for (const Feature feature : features) bits_ |= Bit(feature);
  }

  // Everything, including what later releases add.
  static constexpr FeatureSet All() {
    FeatureSet set = {};
    set.bits_ = ~uint64_t{0};
    return set;
  }

  // What browsers show: 8-bit Huffman JPEG, sequential or progressive.
  static constexpr FeatureSet Web() {
    return {Feature::kJpegContainer, Feature::kProgressive};
  }

  constexpr bool Has(Feature feature) const {
    return (bits_ & Bit(feature)) != 0;
  }
  constexpr FeatureSet With(Feature feature) const {
    FeatureSet set = *this;
    set.bits_ |= Bit(feature);
    return set;
  }
  constexpr FeatureSet Without(Feature feature) const {
    FeatureSet set = *this;
    set.bits_ &= ~Bit(feature);
    return set;
  }

 private:
  static constexpr uint64_t Bit(Feature feature) {
    return uint64_t{1} << static_cast<int>(feature);
  }

  uint64_t bits_ = 0;
};

// A ceiling on the instructions used. Every level gives the same results.
enum class CpuLevel : uint8_t {
  kScalar = 0,
  kVector128Basic = 10,  // SSSE3, NEON, WebAssembly SIMD.
  kVector128 = 20,       // SSE4.
  kVector256 = 30,       // AVX2 and BMI2.
  kVector512 = 40,       // AVX-512.
  kBest = 255,
};

struct Options {
  Limits limits = {};

  // Turns the first deviation or damage into an error of kind kInvalid.
  bool strict = false;

  FeatureSet features = FeatureSet::All();

  // Null means the C++ heap. Must outlive the decoder.
  Allocator* allocator = nullptr;

  // The page to decode: of a TIFF file, an image of a multi-picture JPEG file,
  // or a frame of Motion JPEG.
  uint32_t page = 0;

  // Decodes this thumbnail in place of the picture.
  std::optional<uint32_t> thumbnail = std::nullopt;

  // A tables-only stream (T.81 B.5) that an abbreviated JPEG stream relies on.
  // Must stay valid until the decode ends.
  std::span<const uint8_t> jpeg_tables = {};

  // Whether four-component JPEG files store zero as full ink, as Adobe's
  // programs write them and browsers assume. SPIFF and TIFF say for themselves.
  bool inverted_cmyk = true;

  CpuLevel max_cpu_level = CpuLevel::kBest;
  // Holds files to the letter of their standards: the harmless habits of
  // cameras and phones, otherwise notes, become deviations.
  bool pedantic = false;
  // A call pauses after about this many steps, each a nanosecond or so, to let
  // an event loop run. Zero means never. See Decoder::paused.
  uint64_t work_per_call = 0;
  // Decodes `page` and every picture after it, each with limits of its own.
  // A frame that fails is damage, and the next one is decoded. A TIFF file that
  // has later pages is refused.
  bool all_pages = false;

  // What the stored samples mean, whatever the file says: for callers who know
  // better, as readers of PDF and DICOM do. It overrules `inverted_cmyk`, and
  // does not apply to thumbnails. The decode fails if the space does not suit
  // the number of components; ColorSpace::kUnknown suits any.
  std::optional<ColorSpace> input_color = std::nullopt;
};

}  // namespace sluice

#endif  // SLUICE_OPTIONS_H_
