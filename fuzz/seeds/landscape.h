// The picture in the samples: mountains and a low sun over a lake.

#ifndef FUZZ_SEEDS_LANDSCAPE_H_
#define FUZZ_SEEDS_LANDSCAPE_H_

#include "tests/support/jpeg/picture.h"

namespace sluice::fuzz {

// A part of the picture, when the whole is `picture_width` pixels wide.
struct View {
  int width = 0;
  int height = 0;
  int left = 0;
  int top = 0;
  int picture_width = width;
  // In radians.
  double hue_shift = 0;
};

// In YCbCr. The whole picture is three quarters as high as it is wide.
test::Planes PaintLandscape(const View& view);

}  // namespace sluice::fuzz

#endif  // FUZZ_SEEDS_LANDSCAPE_H_
