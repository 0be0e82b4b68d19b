#include "fuzz/support/oracle.h"

#include <algorithm>
#include <string>

#include "tests/support/counting_allocator.h"
#include "tests/support/random.h"
#include "tests/support/require.h"

namespace sluice::fuzz {
namespace {

using test::Chunking;
using test::CountingAllocator;
using test::DecodeSetup;
using test::Random;
using test::Recording;
using test::Require;

constexpr size_t kChoosingBytes = 16;

Limits ChooseLimits(Random& random, size_t input_size) {
  Limits limits = {.max_pixels = 1 << 16,
                   .max_memory = 4 << 20,
                   .max_scans = 64,
                   .max_metadata = 1 << 18,
                   .max_work = 5'000'000};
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
                             0, static_cast<int>(PixelFormat::kBilevel)));
  request.keep_range = random.OneIn(4);
  if (random.OneIn(4)) {
    request.scale =
        random.Pick({Scale::kHalf, Scale::kQuarter, Scale::kEighth});
  }
  return request;
}

Chunking ChooseChunking(Random& random) {
  if (random.OneIn(8)) return Chunking::Bytewise();
  if (random.OneIn(4)) return Chunking::Fixed(random.Between(2, 300));
  return Chunking::Seeded(random.Next());
}

Recording DecodeWithin(CountingAllocator& allocator,
                       std::span<const uint8_t> file, DecodeSetup setup,
                       const Chunking& chunking) {
  setup.options.allocator = &allocator;
  Recording recording = test::Decode(file, setup, chunking);
  Require(allocator.live_blocks() == 0, "memory is leaked");
  Require(allocator.peak_bytes() <= setup.options.limits.max_memory,
          "more memory is held than the limit allows");
  Require(allocator.failed() ==
              (recording.status.kind() == StatusKind::kOutOfMemory),
          "the status must tell of a refused allocation, and only of that");
  return recording;
}

// A decode that is cut off has told the same story up to there.
void RequirePrefix(const Recording& part, const Recording& whole) {
  Require(part.events.size() <= whole.events.size() &&
              std::equal(part.events.begin(), part.events.end(),
                         whole.events.begin()),
          "an interrupted decode has events that the full one lacks");
}

}  // namespace

DecodeSetup ChooseSetup(std::span<const uint8_t> input) {
  Random random(
      test::Digest(input.last(std::min(input.size(), kChoosingBytes))));
  DecodeSetup setup = {.options = ChooseOptions(random, input.size()),
                       .request = ChooseRequest(random)};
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

Recording CheckDecoding(std::span<const uint8_t> file,
                        const DecodeSetup& setup) {
  Random random(test::Digest(file));
  DecodeSetup varied = setup;

  varied.options.max_cpu_level = CpuLevel::kScalar;
  CountingAllocator counted;
  Recording whole = DecodeWithin(counted, file, varied, Chunking::Whole());

  varied.options.max_cpu_level =
      random.Pick({CpuLevel::kVector128Basic, CpuLevel::kVector128,
                   CpuLevel::kVector256, CpuLevel::kBest});
  const Chunking chunking = ChooseChunking(random);
  CountingAllocator recounted;
  const std::string difference =
      Difference(whole, DecodeWithin(recounted, file, varied, chunking));
  if (!difference.empty()) {
    test::Fail("one chunk on scalar code against " + chunking.name() +
               " at CPU level " +
               std::to_string(static_cast<int>(varied.options.max_cpu_level)) +
               ": " + difference);
  }

  if (random.OneIn(8) && counted.requests() > 0) {
    CountingAllocator failing(random.Below(counted.requests()));
    RequirePrefix(DecodeWithin(failing, file, varied, chunking), whole);
  } else if (random.OneIn(8) && !whole.events.empty()) {
    varied.cancel_at = random.Below(whole.events.size());
    CountingAllocator unfailing;
    RequirePrefix(DecodeWithin(unfailing, file, varied, chunking), whole);
  }
  return whole;
}

}  // namespace sluice::fuzz
