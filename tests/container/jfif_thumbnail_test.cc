#include <gtest/gtest.h>

#include <string_view>
#include <vector>

#include "tests/support/decode.h"
#include "tests/support/jpeg/builder.h"
#include "tests/support/libjpeg_reference.h"
#include "tests/support/metadata/builder.h"
#include "tests/support/random.h"

namespace sluice::test {
namespace {

constexpr uint8_t kWidth = 5;
constexpr uint8_t kHeight = 3;

struct Expected {
  std::string_view source;
  std::string_view coding;
  Blob rgb;
};

// One thumbnail of every kind, with the orientation after most of them.
struct Album {
  Album() {
    Random random(3);
    const Blob rgb = random.Bytes(kWidth * kHeight * 3);
    const Blob palette = random.Bytes(768);
    const Blob indices = random.Bytes(kWidth * kHeight);
    Blob looked_up;
    for (const uint8_t i : indices) {
      looked_up =
          Join({looked_up,
                {palette[i * 3], palette[i * 3 + 1], palette[i * 3 + 2]}});
    }
    const Blob jpeg =
        BuildJpeg({.width = kWidth, .height = kHeight, .jfif = false}).Bytes();
    const Blob decoded = DecodeWithLibjpeg(jpeg).pixels.bytes;
    const std::vector<JpegPiece> pieces = {
        JfifWith(Join({{1, 2, 0, 0, 1, 0, 1, kWidth, kHeight}, rgb})),
        JfxxWith(Join({{0x10}, jpeg})),
        JfxxWith(Join({{0x11, kWidth, kHeight}, palette, indices})),
        JfxxWith(Join({{0x13, kWidth, kHeight}, rgb})),
        ExifPiece({.big_endian = false,
                   .picture = {{0x0112, field_type::kShort, {8}}},
                   .thumbnail = JpegThumbnailTags(jpeg)}),
        ExifPiece({.thumbnail = RgbThumbnailTags(kWidth, kHeight, rgb)})};
    file.pieces.insert(file.pieces.begin() + 1, pieces.begin(), pieces.end());
    expected = {{"jfif", "rgb", rgb},           {"jfxx", "jpeg", decoded},
                {"jfxx", "palette", looked_up}, {"jfxx", "rgb", rgb},
                {"exif", "jpeg", decoded},      {"exif", "rgb", rgb}};
  }

  JpegFile file = BuildJpeg({.jfif = false});
  std::vector<Expected> expected;
};

DecodeSetup ForThumbnail(uint32_t index) {
  return {.options = {.thumbnail = index}};
}

TEST(Thumbnail, EveryKindIsListed) {
  const Album album;
  const Blob file = album.file.Bytes();
  const Recording seen = DecodeEveryWay(file, {.options = {.strict = true}});
  ASSERT_TRUE(seen.status.ok()) << seen.status.ToString();
  ASSERT_EQ(seen.thumbnails.size(), album.expected.size());
  for (const RecordedThumbnail& listed : seen.thumbnails) {
    EXPECT_EQ(listed.source, album.expected[listed.index].source);
    EXPECT_EQ(listed.coding, album.expected[listed.index].coding);
    EXPECT_EQ(listed.width, kWidth);
    EXPECT_EQ(listed.height, kHeight);
    EXPECT_EQ(listed.data, Blob(&file[listed.offset],
                                &file[listed.offset + listed.data.size()]));
  }
}

TEST(Thumbnail, EveryKindDecodesEvenWithoutThePicture) {
  const Album album;
  const Blob whole = album.file.Bytes();
  const Blob cut(whole.data(), &whole[album.file.OffsetOf(marker::kDqt)]);
  for (uint32_t index = 0; index < album.expected.size(); ++index) {
    for (const Blob& file : {whole, cut}) {
      const Recording seen = DecodeEveryWay(file, ForThumbnail(index));
      ASSERT_TRUE(seen.status.ok()) << index << seen.status.ToString();
      EXPECT_EQ(seen.pixels.bytes, album.expected[index].rgb) << index;
      EXPECT_EQ(seen.header->orientation, Orientation::kRotate270);
    }
  }
  EXPECT_EQ(Decode(whole, ForThumbnail(6)).status.code(),
            Code::kNoSuchThumbnail);
}

TEST(Thumbnail, RawPixelsComeAsPlanesToo) {
  const Album album;
  DecodeSetup setup = ForThumbnail(2);
  setup.request.want = Want::kPlanes;
  const Recording seen = Decode(album.file.Bytes(), setup);
  ASSERT_EQ(seen.planes.size(), 3U);
  for (size_t i = 0; i < album.expected[2].rgb.size(); ++i) {
    EXPECT_EQ(seen.planes[i % 3].bytes[i / 3], album.expected[2].rgb[i]);
  }
}

TEST(Thumbnail, RawYCbCrHasTheSamplesOfItsUnits) {
  Random random(4);
  for (const Sampling unit : {Sampling{1, 1}, {2, 1}, {2, 2}}) {
    // TIFF 6.0 section 21: the picture is padded to whole units.
    Blob units;
    Blob expected(kWidth * kHeight * 3);
    for (int top = 0; top < kHeight; top += unit.vertical) {
      for (int left = 0; left < kWidth; left += unit.horizontal) {
        const int lumas = unit.horizontal * unit.vertical;
        const Blob samples = random.Bytes(lumas + 2);
        units = Join({units, samples});
        for (int i = 0; i < lumas; ++i) {
          const int x = left + i % unit.horizontal;
          const int y = top + i / unit.horizontal;
          if (x >= kWidth || y >= kHeight) continue;
          std::ranges::copy(
              Blob{samples[i], samples[lumas], samples[lumas + 1]},
              &expected[(y * kWidth + x) * 3]);
        }
      }
    }
    const JpegPiece exif = ExifPiece(
        {.thumbnail = YCbCrThumbnailTags(kWidth, kHeight, unit, units)});
    DecodeSetup setup = ForThumbnail(0);
    setup.request.format = PixelFormat::kStored8;
    const Recording seen = DecodeEveryWay(
        BuildJpeg().InsertAfter(marker::kApp0, exif).Bytes(), setup);
    EXPECT_EQ(seen.thumbnails.at(0).coding, "ycbcr");
    EXPECT_EQ(seen.header.value().color_space, ColorSpace::kYCbCr);
    EXPECT_EQ(seen.pixels.bytes, expected);
  }
}

TEST(Thumbnail, SharesTheBudget) {
  const Album album;
  for (uint32_t index = 0; index < album.expected.size(); ++index) {
    DecodeSetup setup = ForThumbnail(index);
    setup.options.limits.max_pixels = kWidth * kHeight;
    EXPECT_TRUE(Decode(album.file.Bytes(), setup).status.ok());
    --setup.options.limits.max_pixels;
    EXPECT_EQ(Decode(album.file.Bytes(), setup).status.code(),
              Code::kPixelLimit);
  }
}

Blob WithExifThumbnail(const Blob& stream) {
  return BuildJpeg()
      .InsertAfter(marker::kApp0,
                   ExifPiece({.thumbnail = JpegThumbnailTags(stream)}))
      .Bytes();
}

TEST(Thumbnail, DoesNotNest) {
  const Blob inner = Album().file.Bytes();
  const Blob file = WithExifThumbnail(inner);
  const Recording seen = Decode(file, ForThumbnail(0));
  EXPECT_EQ(seen.thumbnails.size(), 1U);
  EXPECT_EQ(seen.pixels, DecodeWithLibjpeg(inner).pixels);
  EXPECT_EQ(Decode(file, ForThumbnail(1)).status.code(),
            Code::kNoSuchThumbnail);
}

TEST(Thumbnail, ACutOneIsDamagedAndThePictureIsNot) {
  Blob stream = BuildJpeg().Bytes();
  stream.resize(stream.size() - 40);
  const Blob file = WithExifThumbnail(stream);
  const Recording thumbnail = DecodeEveryWay(file, ForThumbnail(0));
  EXPECT_TRUE(thumbnail.status.ok() && thumbnail.summary.damaged);
  EXPECT_TRUE(Decode(file).warnings.empty());
}

}  // namespace
}  // namespace sluice::test
