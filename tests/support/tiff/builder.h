// Makes pages that follow TIFF Technical Note 2:
//
//   TiffPage page = BuildTiffPage({.tile_width = 32, .rows = 16});
//   page.SetShorts(tiff_tag::kOrientation, {6});
//   std::vector<uint8_t> bytes = page.Bytes();

#ifndef TESTS_SUPPORT_TIFF_BUILDER_H_
#define TESTS_SUPPORT_TIFF_BUILDER_H_

#include <cstddef>
#include <functional>
#include <vector>

#include "tests/support/jpeg/builder.h"
#include "tests/support/tiff/tiff_file.h"

namespace sluice::test {

struct TiffSpec {
  int width = 45;
  int height = 37;
  // Zero for strips.
  int tile_width = 0;
  // Of a strip or tile.
  int rows = 16;
  int photometric = 6;
  bool planar = false;
  // Moves the tables into JPEGTables. For 8-bit sequential frames.
  bool shared_tables = false;
  // For every segment; its size is ignored.
  JpegSpec jpeg = {};
  // Changes the spec, or the stream, of the segment with that index.
  std::function<void(JpegSpec&, size_t)> edit_spec = {};
  std::function<void(JpegFile&, size_t)> edit_stream = {};
};

// Components that are not subsampled.
inline std::vector<Sampling> FullSampling(size_t components) {
  return std::vector<Sampling>(components);
}

// What BuildTiffPage encodes, with every plane at full size.
Planes TiffPicture(const TiffSpec& spec);

// The tags alone, with no segments.
TiffPage DescribeTiffPage(const TiffSpec& spec);

TiffPage BuildTiffPage(const TiffSpec& spec = {});

}  // namespace sluice::test

#endif  // TESTS_SUPPORT_TIFF_BUILDER_H_
