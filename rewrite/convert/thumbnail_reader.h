// Decodes one thumbnail of the source.

#ifndef REWRITE_CONVERT_THUMBNAIL_READER_H_
#define REWRITE_CONVERT_THUMBNAIL_READER_H_

#include <cstdint>

#include "decoder/base/budget.h"
#include "rewrite/container/contents.h"
#include "rewrite/io/spool.h"
#include "sluice/options.h"

namespace sluice::rewrite {

enum class ThumbnailForm : uint8_t {
  // Only checks it, and leaves `data` empty. Any warning but a note spoils it.
  kAsStored,
  // Makes baseline JPEG with the same coefficients if it is gray or YCbCr, and
  // else RGB.
  kJpeg,
  kRgb,
};

struct ThumbnailResult {
  // A thumbnail is not whole if it is damaged, or cannot be decoded.
  bool whole = false;
  bool lost_depth = false;
};

// Decodes Options::thumbnail from the first `input_size` bytes of `input`.
Result<ThumbnailResult> ReadThumbnail(Budget& budget, const Options& options,
                                      const Spool& input, uint64_t input_size,
                                      ThumbnailForm form,
                                      CodedImage& thumbnail);

}  // namespace sluice::rewrite

#endif  // REWRITE_CONVERT_THUMBNAIL_READER_H_
