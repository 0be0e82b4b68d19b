#include "fuzz/support/setup.h"

#include <algorithm>

#include "fuzz/support/allowance.h"
#include "tests/support/random.h"

namespace sluice::fuzz {
namespace {

using test::DecodeSetup;
using test::Random;

constexpr size_t kChoosingBytes = 16;

Limits ChooseLimits(Random& random, size_t input_size) {
  Limits limits = {.max_pixels = 1 << 16,
                   .max_memory = 4 << 20,
                   .max_scans = 64,
                   .max_metadata = 1 << 18,
                   .max_work = WorkAllowance(input_size)};
  // Now and then one limit is tight enough to bite halfway.
  switch (random.Below(48)) {
    case 0:
      limits.max_pixels = random.Below(2048);
      break;
    case 1:
      limits.max_memory = random.Below(1 << 17);
      break;
    case 2:
      limits.max_input = random.Below(input_size + 1);
      break;
    case 3:
      limits.max_scans = random.Below(6);
      break;
    case 4:
      limits.max_metadata = random.Below(256);
      break;
    case 5:
      limits.max_work = random.Below(1 << 15);
      break;
    default:
      break;
  }
  return limits;
}

Options ChooseOptions(Random& random, size_t input_size) {
  Options options = {.limits = ChooseLimits(random, input_size)};
  options.strict = random.OneIn(16);
  options.inverted_cmyk = !random.OneIn(4);
  if (random.OneIn(16)) options.page = random.Between(1, 2);
  if (random.OneIn(12)) options.thumbnail = random.Pick({0, 0, 1, 2});
  if (random.OneIn(32)) {
    options.features = options.features.Without(static_cast<Feature>(
        random.Between(0, static_cast<int>(Feature::kJbig))));
  }
  return options;
}

ColorSpace ChooseColorSpace(Random& random) {
  return static_cast<ColorSpace>(
      random.Between(0, static_cast<int>(ColorSpace::kCieLabSigned)));
}

Request ChooseRequest(Random& random) {
  Request request;
  if (random.OneIn(4)) {
    request.want =
        random.Pick({Want::kNothing, Want::kMetadata, Want::kValidation,
                     Want::kValidation, Want::kPlanes, Want::kPlanes,
                     Want::kCoefficients, Want::kCoefficients});
  }
  request.format = random.OneIn(2)
                       ? random.Pick({PixelFormat::kRgb8, PixelFormat::kRgba8})
                       : static_cast<PixelFormat>(random.Between(
                             0, static_cast<int>(PixelFormat::kRgb565)));
  request.keep_range = random.OneIn(4);
  if (random.OneIn(3)) request.scale = kScales[random.Below(kScales.size())];
  request.fancy_upsampling = !random.OneIn(6);
  request.block_smoothing = !random.OneIn(6);
  if (random.OneIn(32)) request.input_color = ChooseColorSpace(random);
  return request;
}

}  // namespace

DecodeSetup ChooseSetup(std::span<const uint8_t> input) {
  Random random(
      test::Digest(input.last(std::min(input.size(), kChoosingBytes))));
  DecodeSetup setup = {.options = ChooseOptions(random, input.size()),
                       .request = ChooseRequest(random)};
  if (random.OneIn(32)) setup.options.input_color = ChooseColorSpace(random);
  if (setup.request.want != Want::kPixels) return setup;
  if (random.OneIn(3)) {
    setup.buffer_padding = random.Pick({0, 0, 2, 7});
    setup.request.orient = random.OneIn(2);
  }
  if (random.OneIn(5)) {
    const auto up_to = [&](uint64_t most) {
      return static_cast<uint32_t>(random.Below(random.Below(most) + 1));
    };
    setup.request.region = {up_to(48), up_to(48), up_to(80) + 1, up_to(80) + 1};
  }
  if (random.OneIn(4)) setup.preview_at = random.Below(input.size() + 1);
  return setup;
}

}  // namespace sluice::fuzz
