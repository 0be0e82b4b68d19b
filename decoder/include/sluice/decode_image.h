// Decoding a file that is already in memory, in one call.

#ifndef SLUICE_DECODE_IMAGE_H_
#define SLUICE_DECODE_IMAGE_H_

#include <cstddef>
#include <cstdint>
#include <span>

#include "sluice/image_info.h"
#include "sluice/options.h"
#include "sluice/request.h"
#include "sluice/status.h"

namespace sluice {

// A decoded picture. It owns its pixels, which come from Options::allocator.
class Image {
 public:
  Image() = default;
  ~Image();

  Image(Image&& other) noexcept;
  Image& operator=(Image&& other) noexcept;
  Image(const Image&) = delete;
  Image& operator=(const Image&) = delete;

  // The picture as stored. Its orientation is reported, not applied.
  const ImageInfo& info() const { return info_; }
  uint32_t width() const { return info_.width; }
  uint32_t height() const { return info_.height; }

  // Rows are packed tightly.
  size_t stride() const { return stride_; }
  std::span<const uint8_t> pixels() const {
    return storage_.first(stride_ * info_.height);
  }

  // Whether some pixels are concealed because the file is damaged.
  bool damaged() const { return damaged_; }

 private:
  friend class ImageCollector;

  ImageInfo info_;
  size_t stride_ = 0;
  bool damaged_ = false;
  std::span<uint8_t> storage_;
  Allocator* allocator_ = nullptr;
};

// Decodes `file` into `image`, which is left as it was on failure. The pixels
// may take up to Limits::max_memory, besides what the decoder holds.
Status DecodeImage(std::span<const uint8_t> file, PixelFormat format,
                   Image& image, const Options& options = {});

}  // namespace sluice

#endif  // SLUICE_DECODE_IMAGE_H_
