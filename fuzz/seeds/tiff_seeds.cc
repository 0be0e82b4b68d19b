// Small TIFF files: one for each layout, kind of sample and way of holding.

#include <algorithm>
#include <string_view>
#include <vector>

#include "fuzz/seeds/seeds.h"
#include "tests/support/tiff/builder.h"
#include "tests/support/tiff/device_pages.h"
#include "tests/support/tiff/gap_word.h"
#include "tests/support/tiff/old_style_builder.h"

namespace sluice::fuzz {
namespace {

namespace tag = test::tiff_tag;
using test::OldHeader;
using test::TiffFile;
using test::TiffPage;
using test::TiffSpec;

TiffSpec SmallPage(int photometric = 6, size_t components = 3) {
  TiffSpec spec = {.width = 19,
                   .height = 21,
                   .photometric = photometric,
                   .jpeg = {.quantizer = 40}};
  if (photometric != 6) spec.jpeg.sampling = test::FullSampling(components);
  return spec;
}

TiffSpec AsTiles(TiffSpec spec) {
  spec.tile_width = 16;
  return spec;
}

TiffSpec AsPlanes(TiffSpec spec) {
  spec.planar = true;
  return spec;
}

TiffSpec AsLossless(TiffSpec spec, int precision) {
  spec.width = 7;
  spec.height = 6;
  spec.rows = 4;
  spec.jpeg.process = test::Process::kLossless;
  spec.jpeg.precision = precision;
  return spec;
}

void AddTiffLayouts(const Seeds& seeds) {
  TiffSpec shared = AsTiles(SmallPage());
  shared.shared_tables = true;
  TiffPage described = BuildTiffPage(SmallPage());
  described.SetText(tag::kImageDescription, "caf\xE9")
      .SetRationals(tag::kXResolution, {300})
      .SetRationals(tag::kYCbCrCoefficients, {0.2126, 0.7152, 0.0722})
      .SetShorts(tag::kOrientation, {6})
      .SetShorts(tag::kYCbCrPositioning, {2})
      .SetText(tag::kXmp, "<x:xmpmeta/>");
  TiffPage sparse = BuildTiffPage(shared);
  sparse.Find(tag::kTileByteCounts).values[0] = {0};
  seeds.Add("tiff", "strips", BuildTiffPage(SmallPage()).Bytes());
  seeds.Add("tiff", "tiles", BuildTiffPage(shared).Bytes());
  seeds.Add("tiff", "sparse-bigtiff",
            TiffFile{.pages = {sparse}, .bigtiff = true}.Bytes());
  seeds.Add("tiff", "described-big-endian",
            TiffFile{{described}, false, true}.Bytes());
  seeds.Add("tiff", "planes", BuildTiffPage(AsPlanes(SmallPage())).Bytes());
  seeds.Add("tiff", "planar-tiles",
            BuildTiffPage(AsPlanes(AsTiles(SmallPage(1, 2)))).Bytes());
  seeds.Add("tiff", "no-byte-counts",
            BuildTiffPage(SmallPage()).Remove(tag::kStripByteCounts).Bytes());
}

void AddTiffSamples(const Seeds& seeds) {
  TiffSpec deep = AsTiles(SmallPage(8));
  deep.jpeg.precision = 12;
  deep.jpeg.arithmetic = true;
  TiffSpec progressive = SmallPage(0, 1);
  progressive.jpeg.process = test::Process::kProgressive;
  TiffPage mixed = BuildTiffPage(AsPlanes(AsLossless(SmallPage(2), 5)));
  const TiffPage deeper = BuildTiffPage(AsLossless(SmallPage(1, 1), 16));
  std::ranges::copy(deeper.blobs, mixed.blobs.begin());
  mixed.SetShorts(tag::kBitsPerSample, {16, 5, 5});
  seeds.Add("tiff", "lab-12-bit", BuildTiffPage(deep).Bytes());
  seeds.Add("tiff", "progressive", BuildTiffPage(progressive).Bytes());
  seeds.Add("tiff", "mixed-depths", mixed.Bytes());
  seeds.Add("tiff", "cmyk-alpha",
            BuildTiffPage(AsLossless(SmallPage(5, 5), 8))
                .SetShorts(tag::kExtraSamples, {1})
                .Bytes());
}

// Leaves out the zeros that the fuzz target puts back.
std::vector<uint8_t> WithoutGaps(std::vector<uint8_t> file) {
  const std::string_view word = test::kGapWord;
  for (auto at = file.begin();;) {
    at = std::search(at, file.end(), word.begin(), word.end());
    if (at == file.end()) return file;
    at += std::ssize(word);
    at = file.erase(at, at + test::kGapSize);
  }
}

void AddTiffChains(const Seeds& seeds) {
  TiffPage page = BuildTiffPage(AsTiles(SmallPage(1, 1)));
  page.blobs.emplace_back(test::kGapWord.begin(), test::kGapWord.end());
  page.blobs.back().resize(test::kGapWord.size() + test::kGapSize);
  page.blob_order = {3, 1, 4, 0, 2};
  TiffFile file = {{page, page, page}};
  seeds.Add("tiff", "out-of-order", WithoutGaps(page.Bytes()));
  file.pages[0].next_page = 2;
  file.pages[2].next_page = 1;
  file.pages[2].SetLong(tag::kNewSubfileType, 1);
  seeds.Add("tiff", "looping-pages", WithoutGaps(file.Bytes()));
}

void AddOldStyleTiffs(const Seeds& seeds) {
  const auto add = [&](std::string_view name, const test::OldStyleSpec& spec) {
    seeds.Add("tiff", name, BuildOldStylePage(spec).Bytes());
  };
  add("old-header-apart", {SmallPage()});
  add("old-scan-in-strip", {SmallPage(), OldHeader::kWithoutScan, true, true});
  add("old-cut-stream",
      {SmallPage(), OldHeader::kInFirstStrip, false, true, true});
  add("old-tiles", {AsTiles(SmallPage()), OldHeader::kTags});
  add("old-planes", {AsPlanes(SmallPage())});
  add("old-lossless", {AsLossless(SmallPage(1, 1), 12), OldHeader::kTags});
}

void AddDeviceTiffs(const Seeds& seeds) {
  const TiffPage page = BuildTiffPage(SmallPage(1, 1));
  TiffPage preview = page;
  preview.SetLong(tag::kNewSubfileType, 1)
      .SetLong(tag::kSubIfds, 8)
      .SetText(tag::kMake, "A");
  seeds.Add("tiff", "raw-preview", preview.Bytes());
  seeds.Add("tiff", "lzw-first",
            TiffFile{{TiffPage(page).SetShorts(tag::kCompression, {5}), page}}
                .Bytes());

  TiffSpec mosaic = AsLossless(SmallPage(32803, 1), 12);
  mosaic.width = mosaic.height = 8;
  seeds.Add("tiff", "reshaped", BuildReshapedPage(mosaic, 2, 2).Bytes());
  // Only the first blocks are there, which keeps the seed small.
  seeds.Add("tiff", "oversized",
            test::BuildOversizedPage(64, 8, 0, 0)
                .SetLong(tag::kImageWidth, 65544)
                .Bytes());

  TiffSpec hinted = SmallPage(2);
  hinted.shared_tables = true;
  hinted.edit_spec = [](test::JpegSpec& jpeg, size_t) {
    jpeg.scans = {{{1}}, {{0}}, {{2}}};
  };
  hinted.edit_stream = [](test::JpegFile& stream, size_t) {
    stream
        .InsertAfter(test::marker::kSoi,
                     test::BuildJpeg().Find(test::marker::kApp0))
        .InsertAfter(test::marker::kSoi, {test::marker::kDac, {0x10, 5}});
  };
  seeds.Add("tiff", "contradicting-strips", BuildTiffPage(hinted).Bytes());

  TiffPage old = test::BuildOldStylePage({SmallPage()});
  old.Find(tag::kJpegInterchangeFormat).values[0].number = 6;
  seeds.Add("tiff", "old-offset-off", old.Bytes());
}

}  // namespace

SLUICE_SEEDS(tiff, seeds) {
  AddTiffLayouts(seeds);
  AddTiffSamples(seeds);
  AddTiffChains(seeds);
  AddOldStyleTiffs(seeds);
  AddDeviceTiffs(seeds);
}

}  // namespace sluice::fuzz
