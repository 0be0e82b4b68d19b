#include "rewrite/png/png_header.h"

#include "rewrite/metadata/density.h"
#include "rewrite/metadata/minimal_exif.h"
#include "rewrite/png/chunk_writer.h"
#include "rewrite/png/deflater.h"

namespace sluice::rewrite {
namespace {

Status WriteProfileChunk(Budget& budget, Bytes profile, ByteWriter& out) {
  MemoryWriter data(budget);
  data.Text("ICC profile");
  data.Zeros(2);  // The name's end, and the compression method.
  SLUICE_ASSIGN_OR_RETURN(const Owned<Deflater> deflater,
                          MakeDeflater(budget, data));
  deflater->Write(profile);
  SLUICE_RETURN_IF_ERROR(deflater->Finish());
  ChunkWriter chunk("iCCP", data.size(), out);
  chunk.Write(data.bytes());
  chunk.End();
  return Ok();
}

// PNG stores 100000 times the exponent from light to samples.
void WriteGammaChunk(Transfer transfer, ByteWriter& out) {
  const uint32_t gamma = transfer == Transfer::kGamma22   ? 45455
                         : transfer == Transfer::kGamma28 ? 35714
                         : transfer == Transfer::kLinear  ? 100000
                                                          : 0;
  if (gamma == 0) return;
  ChunkWriter chunk("gAMA", 4, out);
  chunk.U32(gamma);
  chunk.End();
}

void WriteDensityChunk(WholeDensity density, ByteWriter& out) {
  if (density == WholeDensity()) return;
  ChunkWriter chunk("pHYs", 9, out);
  for (const uint32_t value : {density.x, density.y}) {
    // Per metre, of which an inch is 254 in 10000.
    chunk.U32(density.unit == 1   ? (value * 10000 + 127) / 254
              : density.unit == 2 ? value * 100
                                  : value);
  }
  chunk.U8(density.unit != 0 ? 1 : 0);
  chunk.End();
}

}  // namespace

PngLayout PngLayout::For(const ImageInfo& info) {
  const bool deep = info.precision > 8;
  const uint8_t depth = deep ? 16 : 8;
  if (info.alpha != Alpha::kNone) {
    return {deep ? PixelFormat::kRgba16 : PixelFormat::kRgba8, 4, depth};
  }
  if (info.color_space != ColorSpace::kGray &&
      info.color_space != ColorSpace::kGrayInverted &&
      info.color_space != ColorSpace::kUnknown) {
    return {deep ? PixelFormat::kRgb16 : PixelFormat::kRgb8, 3, depth};
  }
  if (info.precision == 1 && info.component_count == 1) {
    return {PixelFormat::kBilevel, 1, 1};
  }
  return {deep ? PixelFormat::kGray16 : PixelFormat::kGray8, 1, depth};
}

void WritePngHeader(const PngLayout& layout, uint32_t width, uint32_t height,
                    ByteWriter& out) {
  constexpr uint8_t kHasColor = 2;
  constexpr uint8_t kHasAlpha = 4;
  out.Text("\x89PNG\r\n\x1A\n");
  ChunkWriter chunk("IHDR", 13, out);
  chunk.U32(width);
  chunk.U32(height);
  chunk.U8(layout.depth);
  chunk.U8((layout.channels >= 3 ? kHasColor : 0) |
           (layout.channels == 4 ? kHasAlpha : 0));
  chunk.Zeros(3);  // Deflate, adaptive filters, no interlacing.
  chunk.End();
}

Status WritePngMetadata(Budget& budget, const ImageInfo& info, Bytes profile,
                        ByteWriter& out) {
  if (profile.empty()) {
    WriteGammaChunk(info.transfer, out);
  } else {
    SLUICE_RETURN_IF_ERROR(WriteProfileChunk(budget, profile, out));
  }
  WriteDensityChunk(RoundDensity(info.density), out);
  if (const MinimalExif exif(info.orientation); !exif.empty()) {
    ChunkWriter chunk("eXIf", exif.size(), out);
    exif.Write(chunk);
    chunk.End();
  }
  return out.status();
}

}  // namespace sluice::rewrite
