#include <gtest/gtest.h>

#include <array>
#include <vector>

#include "decoder/base/block_pool.h"
#include "decoder/base/byte_reader.h"
#include "decoder/base/memory.h"
#include "sluice/absl_status.h"
#include "tests/support/counting_allocator.h"

namespace sluice::test {
namespace {

TEST(CheckedSize, OverflowSticks) {
  const CheckedSize huge = CheckedSize(uint64_t{1} << 40) * (uint64_t{1} << 40);
  EXPECT_FALSE(huge.ok());
  EXPECT_FALSE((huge * 0).ok());
  EXPECT_FALSE((huge + 1).FitsIn(CheckedSize::kOverflow));
  EXPECT_EQ((CheckedSize(6) * 7 + 1).value(), 43U);
  EXPECT_EQ(CeilDiv(0xFFFFFFFFU, 2), 0x80000000U);
}

TEST(Result, NeverHoldsSuccessWithoutAValue) {
  const Result<int> result = Ok();
  EXPECT_FALSE(result.ok());
  EXPECT_EQ(result.status().code(), Code::kInternalError);
}

TEST(ByteReader, ReadsBothOrdersAndFailsOnce) {
  constexpr std::array<uint8_t, 5> kBytes = {1, 2, 3, 4, 5};
  ByteReader reader(kBytes, 100);
  EXPECT_FALSE(reader.Slice(CheckedSize::kOverflow, 2).ok());
  EXPECT_EQ(reader.Slice(3, 2).offset(), 103U);
  EXPECT_EQ(reader.U16(), 0x0102);
  reader.set_order(ByteOrder::kLittleEndian);
  EXPECT_EQ(reader.U16(), 0x0403);
  EXPECT_TRUE(reader.ok());
  EXPECT_EQ(reader.U16(), 0);
  EXPECT_FALSE(reader.ok());
  EXPECT_TRUE(reader.empty());
}

TEST(Status, WordsItsDetailAndConvertsToAbseil) {
  const Status status =
      Invalid(Code::kStrayMarker, 4211,
              {"FF{x} after {} bytes", 0xD3, 18446744073709551615U});
  EXPECT_EQ(status.ToString(),
            "byte 4211: FFD3 after 18446744073709551615 bytes");
  std::array<char, 3> small = {};
  EXPECT_EQ(std::string_view(small.data(), status.WriteMessage(small)), "FFD");
  EXPECT_EQ(ToAbslStatus(status),
            absl::InvalidArgumentError(status.ToString()));
  EXPECT_TRUE(ToAbslStatus(Ok()).ok());
  EXPECT_EQ(CodeName(Code::kPixelLimit), "pixel-limit");
  EXPECT_EQ(CodeClause(Code::kBadFrameHeader), "T.81 B.2.2");
}

TEST(Budget, RefusesMemoryBeforeTakingIt) {
  CountingAllocator allocator;
  Budget budget({.max_memory = 1000}, &allocator);
  budget.MarkPosition(77);
  Buffer<uint16_t> buffer;
  EXPECT_EQ(buffer.Allocate(budget, 501),
            Status(StatusKind::kLimit, Code::kMemoryLimit, 77));
  EXPECT_EQ(buffer.Allocate(budget, CheckedSize::kOverflow / 2 + 1).code(),
            Code::kMemoryLimit);
  EXPECT_EQ(allocator.requests(), 0U);
  EXPECT_TRUE(buffer.Allocate(budget, 500).ok());
  buffer.Release();
  EXPECT_EQ(budget.memory(), 0U);
  EXPECT_EQ(budget.peak_memory(), 1000U);
}

TEST(Budget, DefaultWorkLimitFollowsPixelsAndInput) {
  constexpr uint64_t kSecond = 1'000'000'000;
  EXPECT_EQ(Budget({}, nullptr).ChargeWork(kSecond).code(), Code::kWorkLimit);
  Budget large_picture({}, nullptr);
  ASSERT_TRUE(large_picture.AdmitPixels(200'000'000).ok());
  EXPECT_TRUE(large_picture.ChargeWork(kSecond).ok());
  Budget long_file({}, nullptr);
  long_file.MarkPosition(20'000'000);
  EXPECT_TRUE(long_file.ChargeWork(kSecond).ok());
  Budget fixed({.max_work = 10}, nullptr);
  EXPECT_TRUE(fixed.ChargeWork(10).ok());
  EXPECT_EQ(fixed.ChargeWork(1).code(), Code::kWorkLimit);
}

TEST(Vector, ChargesTheSameHoweverItGrew) {
  const std::vector<uint8_t> bytes(1000, 7);
  Budget at_once({}, nullptr);
  Budget bytewise({}, nullptr);
  Vector<uint8_t> first;
  Vector<uint8_t> second;
  ASSERT_TRUE(first.Append(at_once, bytes).ok());
  for (const uint8_t byte : bytes) {
    ASSERT_TRUE(second.PushBack(bytewise, byte).ok());
  }
  EXPECT_EQ(at_once.peak_memory(), bytewise.peak_memory());
  EXPECT_EQ(std::vector<uint8_t>(second.begin(), second.end()), bytes);
}

TEST(BlockPool, ReusesBlocksAndStaysWithinItsCapacity) {
  CountingAllocator allocator;
  {
    BlockPool pool(&allocator, 1000);
    for (const size_t size : {600, 600, 700}) {
      pool.Free(pool.Allocate(size, kBlockAlignment), size, kBlockAlignment);
    }
    EXPECT_EQ(allocator.requests(), 2U);
    EXPECT_EQ(allocator.peak_bytes(), 700U);
  }
  EXPECT_EQ(allocator.live_bytes(), 0U);
}

}  // namespace
}  // namespace sluice::test
