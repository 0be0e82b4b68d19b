// The code of a picture's color space in SPIFF (T.84 F.2.1.1).

#ifndef REWRITE_CONTAINER_SPIFF_SPACE_H_
#define REWRITE_CONTAINER_SPIFF_SPACE_H_

#include <optional>

#include "decoder/syntax/spiff_codes.h"
#include "sluice/image_info.h"

namespace sluice::rewrite {

struct SpiffSpace {
  spiff::Space code = spiff::Space::kUnspecified;
  // The code is not exact for a studio range that TIFF's tags spell a little
  // differently.
  bool exact = true;
};

std::optional<SpiffSpace> FindSpiffSpace(const ImageInfo& info);

}  // namespace sluice::rewrite

#endif  // REWRITE_CONTAINER_SPIFF_SPACE_H_
