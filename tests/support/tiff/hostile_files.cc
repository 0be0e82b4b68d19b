#include "tests/support/tiff/hostile_files.h"

#include "tests/support/tiff/builder.h"

namespace sluice::test {
namespace {

using Blob = std::vector<uint8_t>;

JpegSpec GrayTile(int side = 16) {
  return {.width = side, .height = side, .sampling = FullSampling(1)};
}

// A grey page of `count` x `count` tiles, which all lie in `stream`. Each
// starts `step` bytes after the one before.
Blob SharedTiles(const Blob& stream, int side, int count, size_t step = 0) {
  TiffPage page = DescribeTiffPage({.width = side * count,
                                    .height = side * count,
                                    .tile_width = side,
                                    .rows = side,
                                    .photometric = 1,
                                    .jpeg = GrayTile()});
  page.blobs = {stream};
  TiffEntry offsets = {tiff_tag::kTileOffsets};
  TiffEntry sizes = {tiff_tag::kTileByteCounts};
  for (size_t i = 0; i < size_t{1} * count * count; ++i) {
    offsets.values.push_back({.number = i * step, .offset_of = 0});
    sizes.values.push_back({stream.size() - i * step});
  }
  return page.Set(offsets).Set(sizes).Bytes();
}

Blob TileWithPieces(const JpegPiece& piece, size_t copies) {
  JpegFile tile = BuildJpeg(GrayTile());
  tile.pieces.insert(tile.pieces.begin() + 1, copies, piece);
  return tile.Bytes();
}

// Each tile starts at another of the comments before the one frame.
Blob OverlappingTiles() {
  return SharedTiles(TileWithPieces({marker::kCom}, 100'000), 16, 64, 4);
}

Blob SharedTables() {
  const JpegPiece table = BuildJpeg(GrayTile()).Find(marker::kDht);
  return SharedTiles(TileWithPieces(table, 10'000), 16, 64);
}

Blob LargeFrames(bool arithmetic) {
  JpegSpec spec = GrayTile(512);
  spec.quantizer = 1;
  spec.arithmetic = arithmetic;
  return SharedTiles(BuildJpeg(spec).Bytes(), 16, 64);
}

Blob HugeEmptyFrames() {
  return SharedTiles(BuildJpeg(GrayTile()).SetFrameSize(16000, 16000).Bytes(),
                     16, 64);
}

Blob OnePixelTiles() {
  return SharedTiles(BuildJpeg(GrayTile(1)).Bytes(), 1, 350);
}

Blob UnlistedTiles() {
  return BuildTiffPage({.tile_width = 16})
      .SetLong(tiff_tag::kImageWidth, 16384)
      .SetLong(tiff_tag::kImageLength, 16384)
      .SetLong(tiff_tag::kTileWidth, 1)
      .SetLong(tiff_tag::kTileLength, 1)
      .Bytes();
}

// Directories start 12 bytes apart, so the entries of each are the others.
// They follow a sound page, and the last one points to the first.
Blob OverlappingDirectories() {
  constexpr size_t kCount = 40'000;
  const TiffPage page = BuildTiffPage();
  Blob file = TiffFile{.pages = {page}, .big_endian = true}.Bytes();
  const size_t start = file.size();
  file.resize(start + 12 * (2 * kCount + 1));
  const auto put = [&file](size_t offset, size_t value, size_t size) {
    for (size_t i = size; i-- > 0; value >>= 8) file[offset + i] = value & 0xFF;
  };
  put(10 + 12 * page.entries.size(), start, 4);
  for (size_t n = 0; n < kCount; ++n) {
    put(start + 12 * n, kCount, 2);
    put(start + 12 * (n + kCount) + 2, start + 12 * ((n + 1) % kCount), 4);
  }
  return file;
}

}  // namespace

std::vector<HostileTiff> HostileTiffs() {
  return {{"overlapping-tiles", OverlappingTiles},
          {"shared-tables", SharedTables},
          {"shared-huffman-frame", [] { return LargeFrames(false); }},
          {"shared-arithmetic-frame", [] { return LargeFrames(true); }},
          {"huge-empty-frames", HugeEmptyFrames},
          {"one-pixel-tiles", OnePixelTiles},
          {"unlisted-tiles", UnlistedTiles},
          {"directory-loop", OverlappingDirectories}};
}

}  // namespace sluice::test
