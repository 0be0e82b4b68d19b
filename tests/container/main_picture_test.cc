// Whatever stands around it, a decode gives the main picture or fails.

#include <gtest/gtest.h>

#include <string_view>

#include "tests/support/decode.h"
#include "tests/support/jpeg/builder.h"
#include "tests/support/libjpeg_reference.h"
#include "tests/support/metadata/builder.h"

namespace sluice::test::main_picture {
namespace {

constexpr uint8_t kApp1 = 0xE1;
constexpr uint32_t kMainWidth = 40;

Blob Small(uint64_t seed) {
  return BuildJpeg({.width = 16, .height = 8, .seed = seed}).Bytes();
}

// A photo with an Exif thumbnail, another in a Photoshop segment, and a preview
// after its end.
JpegFile Photo() {
  JpegFile file = BuildJpeg({.width = kMainWidth});
  file.InsertAfter(marker::kApp0,
                   {0xED, Join({Ascii("Photoshop 3.0"), Blob(30), Small(2)})})
      .InsertAfter(marker::kApp0,
                   ExifPiece({.thumbnail = JpegThumbnailTags(Small(3))}));
  file.pieces.back().tail = Small(4);
  return file;
}

// Returns whether it was the main picture.
bool ExpectNoSubstitute(const Blob& file) {
  const Recording seen =
      Decode(file, {.options = {.limits = {.max_pixels = 1 << 16}}});
  if (!seen.status.ok()) return false;
  EXPECT_EQ(seen.pixels.width, kMainWidth);
  return true;
}

TEST(MainPicture, NoWrongLengthLeadsToAnEmbeddedOne) {
  for (const uint8_t segment : {marker::kApp0, kApp1, uint8_t{0xED}}) {
    JpegFile file = Photo();
    const size_t size = file.Bytes().size();
    int recovered = 0;
    for (size_t length = 0; length < size; ++length) {
      SCOPED_TRACE(testing::Message() << int{segment} << " of " << length);
      file.Find(segment).length = length;
      recovered += ExpectNoSubstitute(file.Bytes()) ? 1 : 0;
    }
    EXPECT_GT(recovered, 20);
  }
}

TEST(MainPicture, NoWrongMarkerLeadsToAnEmbeddedOne) {
  const JpegFile photo = Photo();
  const Blob whole = photo.Bytes();
  for (const uint8_t segment : {kApp1, marker::kSof0, marker::kSos}) {
    for (int value = 0; value < 512; ++value) {
      SCOPED_TRACE(testing::Message() << int{segment} << " as " << value);
      Blob file = whole;
      file[photo.OffsetOf(segment) + value / 256] = value % 256;
      ExpectNoSubstitute(file);
    }
  }
}

TEST(MainPicture, NoBlankedRunLeadsToAnEmbeddedOne) {
  const JpegFile photo = Photo();
  Blob file = photo.Bytes();
  for (size_t at = 2; at < photo.TailOffsetOf(marker::kSos); ++at) {
    SCOPED_TRACE(at);
    file[at] = 0;
    ExpectNoSubstitute(file);
  }
}

TEST(MainPicture, IsFoundBehindALostExifMarker) {
  const JpegFile photo = Photo();
  Blob file = photo.Bytes();
  const Raster expected = DecodeWithLibjpeg(file).pixels;
  file[photo.OffsetOf(kApp1)] = 0;
  EXPECT_EQ(Difference(DecodeEveryWay(file).pixels, expected), "");

  file.resize(photo.OffsetOf(marker::kDqt));
  const Recording cut = DecodeEveryWay(file);
  EXPECT_EQ(cut.status.code(), Code::kEmbeddedPicture);
  EXPECT_FALSE(cut.header);
}

TEST(MainPicture, ALengthThatEndsRightAtTheThumbnailIsRefused) {
  JpegFile file = Photo();
  JpegPiece& exif = file.Find(kApp1);
  exif.length = exif.payload.size() + 2 - (Small(3).size() + 1) / 2 * 2;
  EXPECT_EQ(DecodeEveryWay(file.Bytes()).status.code(), Code::kEmbeddedPicture);
}

TEST(MainPicture, SurvivesASecondSoiAndPreviewsWithoutOne) {
  const Raster expected = DecodeWithLibjpeg(Photo().Bytes()).pixels;
  const Blob repeated = Photo().InsertAfter(kApp1, {marker::kSoi}).Bytes();
  EXPECT_EQ(DecodeEveryWay(repeated).pixels, expected);

  Blob headless = Small(5);
  headless[0] = 2;
  JpegFile file = Photo().InsertAfter(kApp1, {0xE3, headless, Blob(40)});
  file.pieces.back().tail = headless;
  const Recording seen = DecodeEveryWay(file.Bytes());
  EXPECT_TRUE(seen.status.ok() && seen.pixels == expected);
}

TEST(MainPicture, MayFollowALineEndAByteOrderMarkOrAnEmptyStream) {
  const Blob file = BuildJpeg().Bytes();
  const Raster expected = DecodeWithLibjpeg(file).pixels;
  for (const Blob& before :
       {Ascii("\n"), Ascii("\xEF\xBB\xBF\xEF\xBB\xBF\r\n"), Ascii("\xFF\xFE"),
        Blob(100, ' '), Ascii("\xFF\xD9\xFF\xD8")}) {
    const Blob whole = Join({before, file});
    const Recording seen = DecodeEveryWay(whole);
    EXPECT_EQ(seen.pixels, expected);
    EXPECT_EQ(seen.segments.front().kind, SegmentKind::kGap);
    EXPECT_EQ(seen.segments.back().offset, whole.size() - 2);
    EXPECT_EQ(Decode(whole, {.options = {.strict = true}}).status.code(),
              Code::kExtraneousBytes);
  }
  EXPECT_EQ(DecodeEveryWay(Join({Ascii("\xFF\xD8\xFF\xD9"), file})).pixels,
            expected);
  for (const Blob& other : {Ascii(" \n"), Join({Ascii("x"), file}),
                            Join({Blob(5000, ' '), file})}) {
    EXPECT_EQ(DecodeEveryWay(other).status.code(), Code::kUnknownFormat);
  }
  EXPECT_EQ(DecodeEveryWay(
                Join({Ascii("\xEF\xBB\xBF"), Blob(40, '\n'), Ascii("<html>")}))
                .status.code(),
            Code::kOtherFormat);
}

}  // namespace
}  // namespace sluice::test::main_picture
