#include "sluice/decode_image.h"

#include <gtest/gtest.h>

#include <utility>
#include <vector>

#include "tests/support/counting_allocator.h"
#include "tests/support/jpeg/builder.h"
#include "tests/support/libjpeg_reference.h"

namespace sluice::test {
namespace {

constexpr PixelFormat kFormat = PixelFormat::kRgb8;

std::vector<uint8_t> PixelsOf(const Image& image) {
  return {image.pixels().begin(), image.pixels().end()};
}

TEST(DecodeImageTest, KnownUnknownAndShrinkingHeights) {
  const JpegFile plain = BuildJpeg({.width = 21, .height = 100});
  const JpegFile unknown = BuildJpeg({.width = 21, .height = 100, .dnl = true});
  const JpegFile shrinking = JpegFile(unknown).SetFrameSize(21, 65535);
  const Raster expected =
      DecodeWithLibjpeg(plain.Bytes(), {.format = kFormat}).pixels;
  for (const JpegFile& file : {plain, unknown, shrinking}) {
    Image decoded;
    ASSERT_TRUE(DecodeImage(file.Bytes(), kFormat, decoded).ok());
    const Image image = std::move(decoded);
    EXPECT_EQ(image.height(), 100);
    EXPECT_EQ(image.stride(), 63);
    EXPECT_FALSE(image.damaged());
    EXPECT_EQ(PixelsOf(image), expected.bytes);
  }
}

TEST(DecodeImageTest, NeverPauses) {
  const std::vector<uint8_t> file =
      BuildJpeg({.width = 200, .height = 200}).Bytes();
  Image image;
  ASSERT_TRUE(DecodeImage(file, kFormat, image, {.work_per_call = 1}).ok());
  EXPECT_EQ(PixelsOf(image),
            DecodeWithLibjpeg(file, {.format = kFormat}).pixels.bytes);
}

TEST(DecodeImageTest, EveryRefusedAllocationIsAStatus) {
  const std::vector<uint8_t> file =
      BuildJpeg({.height = 70, .dnl = true}).Bytes();
  bool refused = true;
  for (size_t request = 0; refused; ++request) {
    CountingAllocator allocator(request);
    {
      Image image;
      const Status status =
          DecodeImage(file, kFormat, image, {.allocator = &allocator});
      refused = allocator.failed();
      EXPECT_EQ(status.code(), refused ? Code::kOutOfMemory : Code::kOk);
      EXPECT_EQ(allocator.live_blocks(), refused ? 0 : 1);
    }
    EXPECT_EQ(allocator.live_blocks(), 0);
  }
}

TEST(DecodeImageTest, ReportsDamage) {
  std::vector<uint8_t> file = BuildJpeg().Bytes();
  file.resize(file.size() - 40);
  Image image;
  ASSERT_TRUE(DecodeImage(file, kFormat, image).ok());
  EXPECT_TRUE(image.damaged());
  EXPECT_EQ(image.pixels().size(), 32 * 24 * 3);
}

TEST(DecodeImageTest, AFailureLeavesTheImageAsItWas) {
  Image image;
  ASSERT_TRUE(DecodeImage(BuildJpeg().Bytes(), kFormat, image).ok());
  const std::vector<uint8_t> before = PixelsOf(image);
  for (const bool dnl : {false, true}) {
    const JpegFile tall =
        BuildJpeg({.width = 64, .height = 2000, .sampling = {{}}, .dnl = dnl});
    const Status status = DecodeImage(tall.Bytes(), PixelFormat::kRgba16, image,
                                      {.limits = {.max_memory = 1'000'000}});
    EXPECT_EQ(status.code(), Code::kMemoryLimit);
    EXPECT_TRUE(status.message().starts_with("the pixels need"));
    EXPECT_EQ(PixelsOf(image), before);
  }
}

}  // namespace
}  // namespace sluice::test
