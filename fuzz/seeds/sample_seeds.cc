// Writes corpus/sample.jpg, and the samples of the WebAssembly example page.

#include <cstdint>
#include <vector>

#include "fuzz/seeds/landscape.h"
#include "fuzz/seeds/seeds.h"
#include "tests/support/jpeg/builder.h"
#include "tests/support/metadata/builder.h"
#include "tests/support/spiff/builder.h"
#include "tests/support/tiff/builder.h"

namespace sluice::fuzz {
namespace {

constexpr int kSampleWidth = 640;
constexpr int kSampleHeight = 480;

test::JpegFile EncodeLandscape(test::JpegSpec spec, const View& view) {
  spec.width = view.width;
  spec.height = view.height;
  const int extra_bits = spec.precision - 8;
  spec.quantizer = 2 << extra_bits;
  test::Planes planes = PaintLandscape(view);
  for (test::SamplePlane& plane : planes) {
    for (int& sample : plane.samples) sample <<= extra_bits;
  }
  return test::BuildJpeg(spec, planes);
}

View WholeView(double hue_shift) {
  return {
      .width = kSampleWidth, .height = kSampleHeight, .hue_shift = hue_shift};
}

// With things for the sanitizer to remove.
std::vector<uint8_t> ProgressiveSample() {
  constexpr uint16_t kExifSoftware = 305;
  test::JpegFile file =
      EncodeLandscape({.process = test::Process::kProgressive}, WholeView(0));
  file.InsertBefore(
      test::marker::kDqt,
      test::ExifPiece({.picture = {test::TextTag(kExifSoftware, "Sluice")}}));
  file.InsertBefore(
      test::marker::kDqt,
      test::TextPiece(test::marker::kCom, "This <b>markup</b> is only text."));
  file.pieces.back().tail = test::Ascii("Anything can hide after a picture.");
  return file.Bytes();
}

// In tiles, with the directory first, so that it can be drawn as it comes.
std::vector<uint8_t> TiffSample() {
  constexpr int kTileSize = 80;
  test::TiffPage page = test::DescribeTiffPage({.width = kSampleWidth,
                                                .height = kSampleHeight,
                                                .tile_width = kTileSize,
                                                .rows = kTileSize});
  page.SetText(test::tiff_tag::kImageDescription, "A lake, in 48 JPEG tiles");
  View tile = WholeView(-0.6);
  tile.width = tile.height = kTileSize;
  for (tile.top = 0; tile.top < kSampleHeight; tile.top += kTileSize) {
    for (tile.left = 0; tile.left < kSampleWidth; tile.left += kTileSize) {
      page.blobs.push_back(EncodeLandscape({.jfif = false}, tile).Bytes());
    }
  }
  return page.ListSegments(/*tiled=*/true).Bytes();
}

// With 12 bits: browsers would show 8-bit data, skipping the SPIFF header.
std::vector<uint8_t> SpiffSample() {
  constexpr uint32_t kTitle = 6;
  constexpr uint8_t kLatin1 = 1;
  const test::JpegSpec spec = {
      .precision = 12, .process = test::Process::kProgressive, .jfif = false};
  test::SpiffFile file = test::SpiffOfJpeg(spec);
  file.width = kSampleWidth;
  file.height = kSampleHeight;
  file.entries.push_back(test::StringEntry(kTitle, kLatin1, "A lake at dusk"));
  file.image = EncodeLandscape(spec, WholeView(-2.6)).Bytes();
  return file.Bytes();
}

}  // namespace

SLUICE_SEEDS(sample, seeds) {
  seeds.Add(".", "sample.jpg",
            EncodeLandscape({}, {.width = 320, .height = 240}).Bytes());
  seeds.Add(".", "sample-progressive.jpg", ProgressiveSample());
  seeds.Add(".", "sample-arithmetic.jpg",
            EncodeLandscape({.arithmetic = true}, WholeView(0.7)).Bytes());
  seeds.Add(".", "sample.tif", TiffSample());
  seeds.Add(".", "sample.spf", SpiffSample());
}

}  // namespace sluice::fuzz
