// The two kinds of sanitized file, behind one interface.

#ifndef REWRITE_SANITIZE_PICTURE_OUTPUT_H_
#define REWRITE_SANITIZE_PICTURE_OUTPUT_H_

#include <cstdint>

#include "decoder/base/memory.h"
#include "rewrite/io/byte_writer.h"
#include "rewrite/metadata/annotations.h"
#include "sluice/events.h"
#include "sluice/image_info.h"

namespace sluice::rewrite {

// libjpeg, and so every browser, stops here.
inline constexpr uint32_t kMaxBrowserSide = 65500;
inline constexpr const char* kTooLargeForBrowsers =
    "the picture is too large for a JPEG file that browsers show";

// Filtering and compressing a byte of pixels takes about this long.
inline constexpr uint64_t kStepsPerPngByte = 16;

struct OutputSetup {
  // It may be empty.
  Bytes profile = {};
  // Whether the samples are known to be sRGB.
  bool srgb = false;
  Annotations annotations = {};
  // The picture is added as it is stored, and is turned by this when complete.
  Orientation turn = Orientation::kUpright;
  // Writing begins as soon as it may, and JPEG has the standard tables.
  bool stream = false;
  // Whether writing may begin before the picture is complete.
  bool may_begin_early = true;
};

// Holds the picture until it is complete or takes half the memory limit, and
// from then on writes as it comes.
class PictureOutput {
 public:
  virtual ~PictureOutput() = default;

  // Each kind takes one of these. Either may write to `out`.
  virtual Status Add(const CoefficientRow& /*run*/, ByteWriter& /*out*/) {
    return Ok();
  }
  virtual Status Add(const Rows& /*rows*/, ByteWriter& /*out*/) { return Ok(); }

  // Only until begun().
  virtual Status SetHeight(uint32_t height) = 0;

  // No more of the picture will come.
  virtual Status Seal() { return Ok(); }

  // After Seal, writes the next part of what is left, and returns about how
  // many steps of work that took. writing() then tells whether more parts
  // follow. Unless begun(), a call after the last part starts over.
  virtual Result<uint64_t> WritePart(ByteWriter& out) = 0;
  virtual bool writing() const = 0;

  virtual bool begun() const = 0;
  virtual bool uses_standard_tables() const { return false; }
  virtual bool clamped() const { return false; }

  // The segments or chunks that say what is kept of the input's metadata.
  virtual Bytes metadata() const = 0;
};

// Why browsers cannot show the picture as a JPEG of its own coefficients; null
// if they can.
const char* ObstacleToBrowserJpeg(const ImageInfo& info);

// `info` describes the picture as the file is to have it.
Result<Owned<PictureOutput>> MakeJpegOutput(Budget& budget,
                                            const ImageInfo& info,
                                            const OutputSetup& setup);
Result<Owned<PictureOutput>> MakePngOutput(Budget& budget,
                                           const ImageInfo& info,
                                           const OutputSetup& setup);

}  // namespace sluice::rewrite

#endif  // REWRITE_SANITIZE_PICTURE_OUTPUT_H_
