#include "tests/support/jpeg/picture.h"

#include <cstdlib>

#include "tests/support/random.h"

namespace sluice::test {
namespace {

SamplePlane MakePlane(int width, int height, int precision, Random& random) {
  const int across = random.Between(300, 2500);
  const int down = random.Between(300, 2500);
  const int phase = random.Between(0, 0x1FFFF);
  const int patch = random.Between(9, 21);
  const uint64_t layout = random.Next();
  SamplePlane plane(width, height);
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      // A triangle wave, in 16 bits.
      int value = std::abs((phase + x * across + y * down) % 0x20000 - 0x10000);
      const uint64_t kind = Mix(layout + x / patch + (y / patch) * 4099);
      if (kind % 5 == 0) value = static_cast<int>(kind >> 48);
      if (kind % 5 == 1) value += random.Between(-9000, 9000);
      plane.Set(x, y, std::clamp(value, 0, 0xFFFF) >> (16 - precision));
    }
  }
  return plane;
}

}  // namespace

Planes MakePlanes(int width, int height, int components, int precision,
                  uint64_t seed) {
  Random random(seed);
  Planes planes;
  for (int i = 0; i < components; ++i) {
    planes.push_back(MakePlane(width, height, precision, random));
  }
  return planes;
}

SamplePlane Shrink(const SamplePlane& plane, int width, int height) {
  const int across = (plane.width + width - 1) / width;
  const int down = (plane.height + height - 1) / height;
  SamplePlane small(width, height);
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      const auto left = static_cast<int>(int64_t{x} * plane.width / width);
      const auto top = static_cast<int>(int64_t{y} * plane.height / height);
      int sum = 0;
      for (int i = 0; i < across * down; ++i) {
        sum += plane.at(left + i % across, top + i / across);
      }
      small.Set(x, y, sum / (across * down));
    }
  }
  return small;
}

}  // namespace sluice::test
