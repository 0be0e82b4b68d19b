// Ordinary JPEG files of any size, made by repeating one photo.

#ifndef BENCH_SUPPORT_TILED_PHOTO_H_
#define BENCH_SUPPORT_TILED_PHOTO_H_

#include <cstdint>
#include <string>

#include "bench/support/decoders.h"
#include "sluice/decode_image.h"

namespace sluice::bench {

class TiledPhoto {
 public:
  // Aborts unless `path` is a picture that Sluice decodes.
  explicit TiledPhoto(const std::string& path);

  // As libjpeg-turbo writes it at quality 75, 4:2:0.
  File Encode(uint32_t width, uint32_t height, bool progressive) const;

 private:
  Image tile_;
};

}  // namespace sluice::bench

#endif  // BENCH_SUPPORT_TILED_PHOTO_H_
