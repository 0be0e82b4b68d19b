// Sample arrays for the JPEG builder.

#ifndef TESTS_SUPPORT_JPEG_PICTURE_H_
#define TESTS_SUPPORT_JPEG_PICTURE_H_

#include <algorithm>
#include <cstdint>
#include <vector>

namespace sluice::test {

struct SamplePlane {
  SamplePlane(int columns, int rows, int value = 0)
      : width(columns), height(rows), samples(columns * rows, value) {}

  // Edge samples repeat outward.
  int at(int x, int y) const {
    return samples[std::clamp(y, 0, height - 1) * width +
                   std::clamp(x, 0, width - 1)];
  }
  void Set(int x, int y, int value) { samples[y * width + x] = value; }

  friend bool operator==(const SamplePlane&, const SamplePlane&) = default;

  int width;
  int height;
  std::vector<int> samples;
};

// One plane per component, as stored: the builder converts no colours.
using Planes = std::vector<SamplePlane>;

// Slopes, hard edges, flat areas and noise, over the whole range of values.
Planes MakePlanes(int width, int height, int components, int precision,
                  uint64_t seed);

// Shrinks by averaging.
SamplePlane Shrink(const SamplePlane& plane, int width, int height);

}  // namespace sluice::test

#endif  // TESTS_SUPPORT_JPEG_PICTURE_H_
