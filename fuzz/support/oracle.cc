#include "fuzz/support/oracle.h"

#include <algorithm>
#include <string>

#include "fuzz/support/budget_oracle.h"
#include "fuzz/support/view_oracle.h"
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

Chunking ChooseChunking(Random& random, size_t file_size) {
  if (random.OneIn(file_size < 4096 ? 8 : 64)) return Chunking::Bytewise();
  if (random.OneIn(4)) return Chunking::Fixed(random.Between(2, 300));
  return Chunking::Seeded(random.Next());
}

Recording DecodeWithin(CountingAllocator& allocator,
                       std::span<const uint8_t> file, DecodeSetup setup,
                       const Chunking& chunking) {
  setup.options.allocator = &allocator;
  Recording recording = test::Decode(file, setup, chunking);
  Require(allocator.live_blocks() == 0, "memory is leaked");
  // The events that wait for a resumption are outside the limit.
  Require(setup.pause_seed ||
              allocator.peak_bytes() <= setup.options.limits.max_memory,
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

Recording CheckDecoding(std::span<const uint8_t> file,
                        const DecodeSetup& setup) {
  Random random(test::Digest(file));
  DecodeSetup varied = setup;

  varied.options.max_cpu_level = CpuLevel::kScalar;
  CountingAllocator counted;
  Recording whole = DecodeWithin(counted, file, varied, Chunking::Whole());
  CheckCharges(whole, setup);
  CheckPlaneRange(whole);

  varied.options.max_cpu_level =
      random.Pick({CpuLevel::kVector128Basic, CpuLevel::kVector128,
                   CpuLevel::kVector256, CpuLevel::kBest});
  const Chunking chunking = ChooseChunking(random, file.size());
  if (random.OneIn(2)) varied.pause_seed = random.Next();
  CountingAllocator recounted;
  recounted.ScribbleWith(0x17);
  const std::string difference =
      Difference(whole, DecodeWithin(recounted, file, varied, chunking));
  if (!difference.empty()) {
    test::Fail("one chunk on scalar code against " + chunking.name() +
               (varied.pause_seed ? " with pauses" : "") + " at CPU level " +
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
  } else if (random.OneIn(8)) {
    CheckHeapUse(file, varied);
  } else if (random.OneIn(2)) {
    CheckAgainstFullDecode(file, varied, whole);
  }
  return whole;
}

}  // namespace sluice::fuzz
