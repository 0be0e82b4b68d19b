#include <gtest/gtest.h>

#include <cstdint>
#include <vector>

#include "tests/support/decode.h"
#include "tests/support/spiff/builder.h"
#include "tests/support/tiff/builder.h"

namespace sluice::test {
namespace {

TEST(PictureEnd, SpansTheImageDataOfSpiff) {
  for (SpiffFile file : {SpiffFile{}, SpiffOfJpeg()}) {
    file.trailer = {1, 2, 3};
    const Recording seen = DecodeEveryWay(file.Bytes());
    ASSERT_EQ(seen.picture_ends.size(), 1);
    EXPECT_EQ(seen.picture_ends[0].offset, file.ImageOffset());
    EXPECT_EQ(seen.picture_ends[0].end_offset,
              file.ImageOffset() + file.image.size());
    EXPECT_FALSE(seen.picture_ends[0].damaged);

    std::vector<uint8_t> cut = file.Bytes();
    cut.resize(file.ImageOffset() + file.image.size() * 9 / 10);
    EXPECT_TRUE(DecodeEveryWay(cut).picture_ends.at(0).damaged);
  }
}

TEST(PictureEnd, SpansTheStripsOfATiffPage) {
  const TiffPage page = BuildTiffPage();
  const std::vector<uint8_t> file = TiffFile{{page, page}}.Bytes();
  const Recording seen = DecodeEveryWay(file, {.options = {.page = 1}});
  std::vector<RecordedSegment> strips = seen.segments;
  std::erase_if(strips, [](const auto& each) { return each.name != "strip"; });
  ASSERT_EQ(seen.picture_ends.size(), 1);
  EXPECT_EQ(seen.picture_ends[0].index, 1);
  EXPECT_EQ(seen.picture_ends[0].offset, strips.at(0).offset);
  EXPECT_EQ(seen.picture_ends[0].end_offset,
            strips.back().offset + strips.back().size);

  const DecodeSetup every_page = {.options = {.all_pages = true}};
  EXPECT_EQ(DecodeEveryWay(file, every_page).status.code(),
            Code::kOutputUnavailable);
  EXPECT_TRUE(DecodeEveryWay(page.Bytes(), every_page).status.ok());
}

}  // namespace
}  // namespace sluice::test
