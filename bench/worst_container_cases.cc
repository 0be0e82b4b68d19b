#include <cstdint>

#include "bench/worst_cases.h"
#include "tests/support/bilevel/fax_encoder.h"
#include "tests/support/random.h"
#include "tests/support/spiff/builder.h"
#include "tests/support/tiff/builder.h"

namespace sluice::bench {
namespace {

constexpr uint8_t kSpiffMmr = 3;
constexpr uint8_t kSpiffJbig = 4;

// A striped first row, which each later row copies at one bit an edge.
File StripedFax(int side) {
  std::string bits;
  for (int x = 0; x < side; x += 4) bits += "001 0111 11";
  File data = test::PackBits(bits + "11111111");
  data.resize(kWorstCaseBytes - 100, 0xFF);
  return test::SpiffOfBilevel(side, side, kSpiffMmr, data).Bytes();
}

// Each bit is a whole white row.
File BlankFax(int side) {
  return test::SpiffOfBilevel(side, side, kSpiffMmr, File(side / 8, 0xFF))
      .Bytes();
}

// Stripes of `bytes` bytes of noise, after which the decoder goes on from
// zeros.
File JbigPage(int side, uint8_t layers, uint32_t stripe_rows, size_t bytes) {
  File data = {0, layers, 1, 0};
  const auto size = static_cast<uint64_t>(side);
  const File words = test::BigEndianWords({size, size, stripe_rows, 0});
  data.insert(data.end(), words.begin(), words.end());
  test::Random random(1);
  const uint64_t stripes =
      (layers + 1) * ((size >> layers) + stripe_rows - 1) / stripe_rows;
  for (uint64_t i = 0; i < stripes; ++i) {
    for (size_t j = 0; j < bytes; ++j) {
      data.push_back(static_cast<uint8_t>(random.Below(255)));
    }
    data.insert(data.end(), {0xFF, 0x03});
  }
  return test::SpiffOfBilevel(side, side, kSpiffJbig, data).Bytes();
}

// The slowest colour conversion, on a picture with no data.
File BlankLab(int side) {
  test::JpegFile stream =
      test::BuildJpeg({.sampling = test::FullSampling(3), .jfif = false});
  test::SpiffFile file = test::SpiffOfJpeg();
  file.color_space = 14;
  file.width = file.height = side;
  file.image = stream.SetFrameSize(side, side).Bytes();
  return file.Bytes();
}

// Every tile is the same stream, with `padding` bytes of junk after its scan.
File SharedTiles(int side, int tile, size_t padding) {
  namespace tag = test::tiff_tag;
  test::JpegFile stream =
      test::BuildJpeg({.width = tile, .height = tile, .quantizer = 1});
  File& data = stream.Find(test::marker::kSos).tail;
  for (size_t i = 0; i < padding; i += 2) data.insert(data.end(), {0xFF, 0});
  test::TiffPage page = test::DescribeTiffPage(
      {.width = side, .height = side, .tile_width = tile, .rows = tile});
  page.blobs = {stream.Bytes()};
  page.ListSegments(true);
  const auto tiles = static_cast<size_t>(side / tile) * (side / tile);
  for (const uint16_t list : {tag::kTileOffsets, tag::kTileByteCounts}) {
    std::vector<test::TiffValue>& values = page.Find(list).values;
    values.resize(tiles, test::TiffValue(values[0]));
  }
  return page.Bytes();
}

}  // namespace

std::vector<WorstCase> ContainerWorstCases() {
  return {
      {"blank fax page", BlankFax},
      {"striped fax page", StripedFax},
      {"JBIG from few bytes",
       [](int side) { return JbigPage(side, 0, 16, 8); }},
      {"JBIG noise",
       [](int side) { return JbigPage(side, 0, 16, 15'000'000 / side); }},
      {"JBIG, 5 layers", [](int side) { return JbigPage(side, 4, 1, 8); }},
      {"CIELab", BlankLab},
      {"shared TIFF tiles, small",
       [](int side) { return SharedTiles(side, 64, 0); }},
      {"shared TIFF tiles, padded",
       [](int side) { return SharedTiles(side, 64, 400'000); }},
  };
}

}  // namespace sluice::bench
