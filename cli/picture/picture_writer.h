#ifndef CLI_PICTURE_PICTURE_WRITER_H_
#define CLI_PICTURE_PICTURE_WRITER_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "cli/system/output_stream.h"
#include "sluice/image_info.h"
#include "sluice/request.h"

namespace sluice::cli {

enum class FileFormat : uint8_t { kPng, kPnm };

// How pixels lie in a row: as in the decoder's formats.
struct PixelLayout {
  size_t bits_per_pixel() const { return size_t{channels} * bits; }
  size_t RowBytes(uint32_t width) const {
    return (width * bits_per_pixel() + 7) / 8;
  }

  // Grey, RGB, or four: RGBA or CMYK.
  uint8_t channels = 3;
  // 1, 8 or 16.
  uint8_t bits = 8;
};

struct Picture {
  Size size;
  PixelLayout layout;
  // The bits that matter. PNM samples are below 2^precision; PNG samples are
  // stretched to the layout's range.
  uint8_t precision = 8;
  // Also set for RGBA rows that hold grey and alpha.
  bool gray = false;
  Density density;
  Transfer transfer = Transfer::kUnspecified;
  std::string_view icc_profile;
  bool srgb = false;
};

// Errors of the stream stay in the stream.
class PictureWriter {
 public:
  virtual ~PictureWriter() = default;

  // Whole rows, packed tightly.
  virtual void Write(std::span<const uint8_t> rows) = 0;

  // Ends the file, with blank rows for any that are missing.
  virtual void Finish() = 0;

  // Ends the file as a picture of only its first `height` rows, which have been
  // written. The stream must be revisable.
  virtual void FinishShorter(uint32_t height) = 0;

  // Empty unless the encoder has failed.
  virtual std::string error() const { return ""; }

  virtual bool refused_profile() const { return false; }
};

// Both write the file's header at once. PNM takes no alpha.
std::unique_ptr<PictureWriter> MakePnmWriter(const Picture& picture,
                                             OutputStream& stream);
std::unique_ptr<PictureWriter> MakePngWriter(const Picture& picture,
                                             OutputStream& stream);

}  // namespace sluice::cli

#endif  // CLI_PICTURE_PICTURE_WRITER_H_
