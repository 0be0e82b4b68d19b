// Directories, what is reported, what is held, and the limits.

#include <algorithm>
#include <numeric>
#include <string>

#include "tests/container/tiff/helpers.h"
#include "tests/support/tiff/hostile_files.h"

namespace sluice::test {
namespace {

using ::testing::HasSubstr;

DecodeSetup OnPage(uint32_t page) { return {.options = {.page = page}}; }

TiffPage Companion(uint64_t subfile_type) {
  return BuildTiffPage({.width = 9})
      .SetLong(tag::kNewSubfileType, subfile_type);
}

TEST(TiffPages, OverviewsAndMasksAreNotPages) {
  TiffPage lzw = BuildTiffPage({.width = 12});
  lzw.SetShorts(tag::kCompression, {5});
  for (const bool directory_first : {true, false}) {
    const FileBytes file =
        TiffFile{{Companion(1), BuildTiffPage(), Companion(4), lzw,
                  BuildTiffPage(Tiled({.width = 30}))},
                 directory_first}
            .Bytes();
    const Recording first = DecodeSound(file);
    EXPECT_EQ(Difference(first.pixels, DecodeWithLibtiff(file, 1)), "");
    ASSERT_EQ(first.pages.size(), 3);
    EXPECT_EQ(first.pages[1].compression, "LZW");
    EXPECT_EQ(first.pages[2].index, 2);
    EXPECT_EQ(first.pages[2].width, 30);
    EXPECT_EQ(Difference(DecodeSound(file, OnPage(2)).pixels,
                         DecodeWithLibtiff(file, 4)),
              "");
    const Status refusal = DecodeEveryWay(file, OnPage(1)).status;
    EXPECT_EQ(refusal.kind(), StatusKind::kUnsupported);
    EXPECT_THAT(refusal.message(), HasSubstr("LZW"));
    EXPECT_EQ(DecodeEveryWay(file, OnPage(3)).status.code(), Code::kNoSuchPage);
  }
  EXPECT_EQ(DecodeSound(Companion(1).Bytes()).pixels.width, 9);
}

TEST(TiffPages, ALoopListsEachPageOnce) {
  TiffFile file = {{BuildTiffPage(), BuildTiffPage(), BuildTiffPage()}};
  file.pages[2].next_page = 1;
  const Recording result = DecodeEveryWay(file.Bytes(), OnPage(1000));
  EXPECT_EQ(result.status.code(), Code::kNoSuchPage);
  EXPECT_EQ(result.pages.size(), 3);
  EXPECT_TRUE(result.FindWarning(Code::kTiffDirectoryLoop));
}

// A blob that no segment uses.
void Pad(TiffPage& page, size_t size) { page.blobs.emplace_back(size); }

TEST(TiffPages, BytesGoOnlyWhenTheRequestedPageCannotNeedThem) {
  // The chain runs 0, 2, 1, so page 2 lies before the pointer to it.
  TiffFile file = {
      {BuildTiffPage(), BuildTiffPage({.width = 20}), BuildTiffPage()}};
  for (TiffPage& page : file.pages) Pad(page, 20'000);
  file.pages[0].next_page = 2;
  file.pages[2].next_page = 1;
  file.pages[1].next_page = 3;
  const FileBytes bytes = file.Bytes();
  EXPECT_EQ(Difference(DecodeSound(bytes, OnPage(2)).pixels,
                       SoundPixels({.width = 20})),
            "");
  const Recording first = DecodeSound(bytes);
  EXPECT_EQ(first.pages.size(), 2);
  ASSERT_TRUE(first.FindWarning(Code::kTiffBytesGone));
  EXPECT_THAT(first.FindWarning(Code::kTiffBytesGone)->message(),
              HasSubstr("gone"));
}

TEST(TiffStructure, ReportsTagsAndSegments) {
  TiffPage page = BuildTiffPage();
  page.SetShorts(tag::kOrientation, {6})
      .SetRationals(tag::kXResolution, {118.5})
      .SetRationals(tag::kYResolution, {59})
      .SetShorts(tag::kResolutionUnit, {3})
      .SetText(tag::kImageDescription, "caf\xE9")
      .SetBytes(tag::kXmp, FileBytes{'<', 'x', 'm', 'p', '>'});
  const FileBytes file = TiffFile{{page}, false, true, true}.Bytes();
  const Recording result = DecodeSound(file, Wanting(Want::kMetadata));
  EXPECT_EQ(result.header->container, Container::kTiff);
  EXPECT_EQ(result.header->orientation, Orientation::kRotate90);
  EXPECT_EQ(result.header->density,
            (Density{DensityUnit::kPerCentimeter, 118.5, 59}));
  EXPECT_EQ(result.FindField("tiff", "description"),
            FieldValue(std::string("caf\xC3\xA9")));
  EXPECT_EQ(result.FindField("tiff", "bigtiff"), FieldValue(true));
  EXPECT_EQ(result.FindField("tiff", "rows_per_strip"),
            FieldValue(int64_t{16}));
  ASSERT_EQ(result.metadata.size(), 1);
  EXPECT_EQ(result.metadata[0].kind, MetadataKind::kXmp);

  std::vector<FileBytes> strips;
  size_t entries = 0;
  for (const RecordedSegment& segment : result.segments) {
    entries += segment.kind == SegmentKind::kEntry ? 1 : 0;
    if (segment.kind != SegmentKind::kCodedData) continue;
    const auto bytes = std::span(file).subspan(segment.offset, segment.size);
    strips.emplace_back(bytes.begin(), bytes.end());
  }
  EXPECT_EQ(entries, page.entries.size());
  EXPECT_EQ(strips, page.blobs);
}

TEST(TiffStructure, TheProfileComesBeforeTheHeader) {
  // ICC.1 clause 7: a header, and a table of one tag.
  FileBytes profile(164);
  profile[3] = 164;
  profile[8] = 4;
  std::ranges::copy(std::string_view("mntrRGB XYZ "), &profile[12]);
  std::ranges::copy(std::string_view("acsp"), &profile[36]);
  profile[131] = 1;
  std::ranges::copy(std::string_view("wtpt"), &profile[132]);
  profile[139] = 144;
  profile[143] = 20;
  const TiffPage page = BuildTiffPage().SetBytes(tag::kIccProfile, profile);
  const FileBytes file = TiffFile{{page}, false}.Bytes();
  const Recording probe = DecodeSound(file, Wanting(Want::kNothing));
  ASSERT_EQ(probe.metadata.size(), 1);
  EXPECT_EQ(probe.metadata[0].data, profile);
  EXPECT_EQ(DecodeEveryWay(file, {.options = {.limits = {.max_metadata = 163}}})
                .status.code(),
            Code::kMetadataLimit);
}

TEST(TiffStructure, RefusesWhatItCannotRead) {
  const std::vector<std::pair<PageEdit, Code>> cases = {
      {Without(tag::kCompression), Code::kTiffCompression},
      {Without(tag::kImageWidth), Code::kTiffMissingTag},
      {Without(tag::kStripOffsets), Code::kTiffMissingTag},
      {WithShorts(tag::kImageLength, {0}), Code::kTiffBadTag},
      {WithShorts(tag::kTileWidth, {16}), Code::kTiffMissingTag},
      {WithShorts(tag::kSamplesPerPixel, {256}), Code::kTiffBadTag},
      {WithShorts(tag::kSampleFormat, {1, 1, 3}), Code::kTiffSampleFormat},
      {[](TiffPage& page) { page.entries.clear(); }, Code::kTiffBadDirectory},
      {[](TiffPage& page) { page.SetLong(tag::kImageWidth, 0xFFFFFFFF); },
       Code::kPixelLimit}};
  for (const auto& [edit, code] : cases) {
    TiffPage page = BuildTiffPage();
    edit(page);
    EXPECT_EQ(DecodeEveryWay(page.Bytes()).status.code(), code)
        << CodeName(code);
  }
  const FileBytes no_directory = {'I', 'I', 42, 0, 0, 0, 0, 0};
  EXPECT_EQ(DecodeEveryWay(no_directory).status.code(), Code::kTiffBadHeader);
}

TEST(TiffStructure, AFeatureThatIsOffIsRefusedInAnySegment) {
  TiffSpec spec;
  spec.edit_spec = [](JpegSpec& jpeg, size_t index) {
    jpeg.arithmetic = index == 1;
  };
  const Options options = {.features =
                               FeatureSet::All().Without(Feature::kArithmetic)};
  EXPECT_EQ(
      DecodeEveryWay(BuildTiffPage(spec).Bytes(), {options}).status.code(),
      Code::kFeatureDisabled);
}

TEST(TiffStructure, ACutNeverPassesForAWholePicture) {
  const TiffSpec spec = Tiled({.width = 20, .height = 20});
  const Raster sound = SoundPixels(spec);
  for (const bool directory_first : {true, false}) {
    const FileBytes file =
        TiffFile{{BuildTiffPage(spec)}, directory_first}.Bytes();
    for (size_t size = 1; size < file.size(); size += 1 + size % 23) {
      const Recording result = DecodeEveryWay(std::span(file).first(size));
      if (!result.status.ok()) continue;
      EXPECT_GT(result.summary.warnings, 0) << size;
      for (uint32_t y = 0; y < sound.height; ++y) {
        ASSERT_TRUE(result.IsRowDamaged(y) ||
                    std::ranges::equal(result.pixels.row(y), sound.row(y)))
            << size;
      }
    }
  }
}

// 64 tiles of 16 x 16, each padded by a comment to 30 kB.
TiffPage BulkyPage() {
  TiffSpec spec = Tiled(Plain(1, 1, {.width = 64, .height = 256}));
  spec.edit_stream = [](JpegFile& stream, size_t) {
    stream.InsertAfter(marker::kSoi, {marker::kCom, FileBytes(30'000)});
  };
  TiffPage page = BuildTiffPage(spec);
  page.blob_order.resize(page.blobs.size());
  std::iota(page.blob_order.begin(), page.blob_order.end(), 0);
  return page;
}

// Under a memory limit of a quarter of the file.
Recording DecodeInLittleMemory(const TiffFile& file) {
  const FileBytes bytes = file.Bytes();
  const DecodeSetup setup = {
      .options = {.limits = {.max_memory = bytes.size() / 4}},
      .request = {.format = PixelFormat::kGray8}};
  Recording result = Decode(bytes, setup);
  EXPECT_EQ(Difference(result, Decode(bytes, setup, Chunking::Seeded(1))), "");
  if (result.status.ok()) {
    EXPECT_EQ(Difference(result.pixels, DecodeWithLibtiff(bytes)), "");
  }
  return result;
}

TEST(TiffHolding, HoldsOnlyWhatComesBeforeItsTurn) {
  const TiffPage in_order = BulkyPage();
  EXPECT_TRUE(DecodeInLittleMemory({{in_order, in_order}}).status.ok());

  TiffPage swapped = in_order;
  for (size_t i = 0; i < swapped.blobs.size(); ++i) swapped.blob_order[i] ^= 1;
  EXPECT_TRUE(DecodeInLittleMemory({{swapped}}).status.ok());

  TiffPage last_shares_first = in_order;
  last_shares_first.Find(tag::kTileOffsets).values.back() = {.offset_of = 0};
  last_shares_first.Find(tag::kTileByteCounts).values.back() = {.size_of = 0};
  EXPECT_TRUE(DecodeInLittleMemory({{last_shares_first}}).status.ok());

  TiffPage backwards = in_order;
  std::ranges::reverse(backwards.blob_order);
  for (const TiffFile& held : {TiffFile{{backwards}}, {{in_order}, false}}) {
    EXPECT_EQ(DecodeInLittleMemory(held).status.code(), Code::kMemoryLimit);
    const FileBytes bytes = held.Bytes();
    EXPECT_EQ(Decode(bytes, InFormat(PixelFormat::kGray8)).pixels,
              DecodeWithLibtiff(bytes));
  }
}

TEST(TiffHolding, RowsLeaveAsTheirStripPasses) {
  const TiffPage page = BuildTiffPage(Plain(1, 1, {.height = 64, .rows = 32}));
  const FileBytes file = page.Bytes();
  // The limit ends the decode before the second strip, with no Finish.
  const Limits limits = {.max_input = file.size() - page.blobs[1].size()};
  const Recording result = DecodeEveryWay(file, {.options = {limits}});
  EXPECT_EQ(result.status.code(), Code::kInputLimit);
  EXPECT_EQ(result.pixels.height, 32);
}

TEST(TiffBudget, TilesMayShareOrdinaryBytes) {
  TiffPage page = BuildTiffPage(Tiled({.width = 16, .height = 16}));
  page.SetLong(tag::kImageWidth, 512).SetLong(tag::kImageLength, 512);
  for (const uint16_t list : {tag::kTileOffsets, tag::kTileByteCounts}) {
    const TiffValue first = page.Find(list).values[0];
    page.Find(list).values.assign(1024, first);
  }
  const FileBytes file = page.Bytes();
  EXPECT_EQ(Difference(Decode(file).pixels, DecodeWithLibtiff(file)), "");
}

TEST(TiffBudget, HostileFilesMeetTheWorkLimit) {
  for (const HostileTiff& hostile : HostileTiffs()) {
    SCOPED_TRACE(hostile.name);
    // Hears nothing, so that floods of events are not recorded.
    Sink sink;
    Decoder decoder({}, sink);
    const Status pushed = decoder.Push(hostile.make());
    EXPECT_EQ((pushed.ok() ? decoder.Finish() : pushed).code(),
              Code::kWorkLimit);
    EXPECT_LT(decoder.summary().peak_memory, 16 << 20);
  }
}

}  // namespace
}  // namespace sluice::test
