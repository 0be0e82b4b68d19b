// Hamamatsu's slide scanners write strips with a side over 65535. The frame
// header then holds zero, or the low 16 bits, and only the tags know the size.

#ifndef DECODER_CONTAINER_TIFF_JPEG_OVERSIZED_FRAME_H_
#define DECODER_CONTAINER_TIFF_JPEG_OVERSIZED_FRAME_H_

#include <cstdint>
#include <optional>

#include "decoder/base/byte_reader.h"
#include "decoder/base/push_parser.h"
#include "sluice/image_info.h"
#include "sluice/request.h"

namespace sluice::tiff {

// Stands between one strip or tile and its JPEG decoder. That refuses a width
// of zero, so it is shown a width of 1 until FramePlan::size corrects it.
class OversizedFrame {
 public:
  // `size` is what the tags call for. At ordinary sizes nothing is changed.
  explicit OversizedFrame(Size size = {});

  Status Push(ByteReader bytes, PushParser& stream);

  // The size of `frame`, if that is not the one in its header.
  std::optional<Size> TrueSize(const ImageInfo& frame) const;

 private:
  enum class Field : uint8_t {
    kPrefix,
    kMarker,
    kLengthHigh,
    kLengthLow,
    kPayload,
    kWidthHigh,
    kWidthLow,
    kNone
  };

  // Follows the marker segments. Returns whether `byte` ends a width of zero.
  bool Follow(uint8_t byte);

  Size size_;
  bool oversized_;
  Field field_;
  bool in_frame_header_ = false;
  bool zero_width_ = false;
  // Of the payload; in the frame header, up to the width.
  uint32_t bytes_left_ = 0;
};

}  // namespace sluice::tiff

#endif  // DECODER_CONTAINER_TIFF_JPEG_OVERSIZED_FRAME_H_
