// What the caller learns of the rest of a file: other pages, and raw data.

#include <string>

#include "tests/container/tiff/helpers.h"

namespace sluice::test {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;

TiffPage Reduced() { return BuildTiffPage().SetLong(tag::kNewSubfileType, 1); }

TiffPage WithSubIfd(TiffPage page) { return page.SetLong(tag::kSubIfds, 8); }

TEST(TiffOtherPages, AreNotedWhenTheFirstIsDelivered) {
  const TiffPage page = BuildTiffPage();
  for (const bool directory_first : {true, false}) {
    const FileBytes file =
        TiffFile{{page, Reduced(), page, page}, directory_first}.Bytes();
    for (const Want want :
         {Want::kPixels, Want::kPlanes, Want::kCoefficients}) {
      const Recording result = DecodeSound(file, Wanting(want));
      ASSERT_THAT(result.WarningNames(), ElementsAre("other-pages"));
      EXPECT_THAT(result.warnings[0].message(), HasSubstr("3 pages"));
      EXPECT_FALSE(result.warnings[0].ordinary());
    }
    for (const Want want : {Want::kMetadata, Want::kValidation}) {
      EXPECT_THAT(DecodeSound(file, Wanting(want)).warnings, IsEmpty());
    }
    EXPECT_THAT(DecodeSound(file, {.options = {.page = 1}}).warnings,
                IsEmpty());
  }
}

TEST(TiffOtherPages, OverviewsAndMasksLoseNothing) {
  const TiffPage mask = BuildTiffPage().SetLong(tag::kNewSubfileType, 4);
  const TiffFile file = {{BuildTiffPage(), mask, Reduced()}};
  EXPECT_THAT(DecodeSound(file.Bytes()).warnings, IsEmpty());
}

TEST(TiffOtherPages, OutliveARefusedFirstPage) {
  const std::vector<std::pair<PageEdit, std::string>> cases = {
      {WithShorts(tag::kCompression, {5}), "LZW"},
      {Without(tag::kCompression), "no Compression tag"},
      {WithShorts(tag::kSampleFormat, {2, 2, 2}), "(signed)"},
      {WithShorts(tag::kSampleFormat, {3, 3, 3}), "floating point"},
      {WithShorts(tag::kSamplesPerPixel, {300}), "300 samples"}};
  for (const auto& [edit, cause] : cases) {
    TiffFile file = {{BuildTiffPage(), BuildTiffPage(), BuildTiffPage()}};
    edit(file.pages[0]);
    EXPECT_THAT(Decode(file.pages[0].Bytes()).status.message(),
                AllOf(HasSubstr(cause), Not(HasSubstr("other pages"))));
    for (const bool directory_first : {true, false}) {
      file.directory_first = directory_first;
      const Recording result = DecodeEveryWay(file.Bytes());
      EXPECT_EQ(result.status.kind(), StatusKind::kUnsupported);
      EXPECT_THAT(result.status.message(),
                  AllOf(HasSubstr(cause), HasSubstr("other pages, 3")));
      EXPECT_EQ(result.pages.size(), 3);
      EXPECT_EQ(DecodeSound(file.Bytes(), {.options = {.page = 2}}).pixels,
                SoundPixels({}));
    }
  }
}

TEST(TiffOtherPages, OutliveABrokenFirstPage) {
  TiffFile file = {{BuildTiffPage().Remove(tag::kImageWidth), BuildTiffPage()}};
  const Recording result = DecodeEveryWay(file.Bytes());
  EXPECT_EQ(result.status.code(), Code::kTiffMissingTag);
  EXPECT_EQ(result.pages.size(), 2);
  EXPECT_THAT(result.WarningNames(), ElementsAre("other-pages"));
}

TEST(TiffOtherPages, ARefusedPageIsNotHeld) {
  TiffFile file = {
      {BuildTiffPage().SetShorts(tag::kCompression, {5}), BuildTiffPage()}};
  file.pages[0].blobs.emplace_back(1 << 20);
  const Recording result =
      Decode(file.Bytes(), {.options = {.limits = {.max_memory = 1 << 18}}});
  EXPECT_EQ(result.status.code(), Code::kTiffCompression);
  EXPECT_EQ(result.pages.size(), 2);
}

// The CR2 header follows TIFF's, where the builder puts the first blob.
FileBytes CanonRaw() {
  TiffPage page = BuildTiffPage();
  page.blobs.insert(page.blobs.begin(), {'C', 'R', 2, 0, 0, 0, 1, 0});
  return TiffFile{{page.ListSegments(false, 1)}, false}.Bytes();
}

TEST(TiffPreviews, AreNotedForEveryWant) {
  const TiffPage unmarked = WithSubIfd(BuildTiffPage());
  const std::vector<FileBytes> files = {
      WithSubIfd(Reduced()).Bytes(),
      Reduced().SetBytes(tag::kDngVersion, FileBytes{1, 4, 0, 0}).Bytes(),
      TiffPage(unmarked)
          .SetBytes(tag::kDngVersion, FileBytes{1, 4, 0, 0})
          .Bytes(),
      TiffPage(unmarked).SetLong(tag::kDngPrivateData, 0).Bytes(),
      TiffFile{
          {WithSubIfd(Reduced()).SetText(tag::kMake, "A"), BuildTiffPage()}}
          .Bytes(),
      CanonRaw()};
  for (const FileBytes& file : files) {
    for (const Want want :
         {Want::kPixels, Want::kMetadata, Want::kValidation}) {
      const Recording result = DecodeSound(file, Wanting(want));
      ASSERT_THAT(result.WarningNames(), ElementsAre("preview-only"));
      EXPECT_THAT(result.warnings[0].message(), HasSubstr("preview"));
    }
  }
}

TEST(TiffPreviews, PyramidsHaveNone) {
  const TiffPage full = WithSubIfd(BuildTiffPage()).SetText(tag::kMake, "A");
  for (const TiffFile& file : {TiffFile{{full}}, TiffFile{{full, Reduced()}},
                               TiffFile{{Reduced(), full}}}) {
    EXPECT_THAT(DecodeSound(file.Bytes()).warnings, IsEmpty());
  }
}

TEST(TiffPreviews, AnUnsupportedOneIsNamedInTheRefusal) {
  const Status status =
      DecodeEveryWay(
          WithSubIfd(Reduced()).SetShorts(tag::kCompression, {1}).Bytes())
          .status;
  EXPECT_EQ(status.kind(), StatusKind::kUnsupported);
  EXPECT_THAT(status.message(),
              AllOf(HasSubstr("raw file"), HasSubstr("preview"),
                    HasSubstr("uncompressed")));
}

TEST(TiffRefusals, NameTheOneCause) {
  const std::vector<std::pair<PageEdit, std::string>> cases = {
      {WithShorts(tag::kImageWidth, {0}), "tag 256 cannot have the value 0"},
      {WithShorts(tag::kImageWidth, {}), "tag 256 has too few values"},
      {[](TiffPage& page) { page.SetText(tag::kImageWidth, "9"); },
       "tag 256 cannot have type 2"},
      {[](TiffPage& page) { page.SetText(tag::kCompression, "7"); },
       "tag 259 cannot have type 2"},
      {[](TiffPage& page) {
         page.SetLong(tag::kImageWidth, 1 << 30)
             .SetShorts(tag::kSampleFormat, {3});
       },
       "floating point"},
      {[](TiffPage& page) { page.blobs.assign(3, FileBytes(40, 7)); },
       "holds no JPEG stream"},
      {[](TiffPage& page) {
         for (FileBytes& blob : page.blobs) blob.resize(30);
       },
       "byte count 30"},
      {[](TiffPage& page) {
         page.SetBytes(tag::kJpegTables,
                       FileBytes{0xFF, 0xD8, 0xFF, 0xDB, 0, 67, 0});
       },
       "JPEGTables"}};
  for (const auto& [edit, cause] : cases) {
    TiffPage page = BuildTiffPage({.shared_tables = true});
    edit(page);
    EXPECT_THAT(DecodeEveryWay(page.Bytes()).status.message(),
                HasSubstr(cause));
  }
}

}  // namespace
}  // namespace sluice::test
