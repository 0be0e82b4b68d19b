// Table segments whose length takes in more than their tables.

#include <gtest/gtest.h>

#include "tests/support/decode.h"
#include "tests/support/jpeg/builder.h"
#include "tests/support/libjpeg_reference.h"

namespace sluice::test {
namespace {

TEST(PaddingTest, AnyNumberOfZerosMayEndATableSegment) {
  const JpegFile sound = BuildJpeg();
  const Raster expected = DecodeWithLibjpeg(sound.Bytes()).pixels;
  for (const uint8_t kind : {marker::kDht, marker::kDqt}) {
    for (size_t zeros = 1; zeros < 140; ++zeros) {
      SCOPED_TRACE(testing::Message() << int{kind} << " with " << zeros);
      JpegFile file = sound;
      for (JpegPiece& piece : file.pieces) {
        if (piece.marker == kind)
          piece.payload.resize(piece.payload.size() + zeros);
      }
      const Recording seen = DecodeEveryWay(file.Bytes());
      EXPECT_EQ(Difference(seen.pixels, expected), "");
      EXPECT_TRUE(seen.FindWarning(Code::kSegmentLength));
      EXPECT_FALSE(seen.FindWarning(Code::kExtraneousBytes));
    }
  }
}

TEST(PaddingTest, JunkThatStartsLikeAHuffmanTableTakesNoMarker) {
  JpegFile file = BuildJpeg();
  const Raster expected = DecodeWithLibjpeg(file.Bytes()).pixels;
  std::vector<uint8_t>& payload = file.Find(marker::kDht).payload;
  payload.insert(payload.end(), 14, 0x10);
  EXPECT_EQ(Difference(DecodeEveryWay(file.Bytes()).pixels, expected), "");
}

}  // namespace
}  // namespace sluice::test
