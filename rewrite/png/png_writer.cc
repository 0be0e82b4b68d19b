#include "rewrite/png/png_writer.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <string_view>

#include "rewrite/metadata/minimal_exif.h"
#include "rewrite/png/chunk_writer.h"
#include "rewrite/png/deflater.h"
#include "rewrite/png/png_pixels.h"

namespace sluice::rewrite {
namespace {

// PNG's four-byte numbers go no higher (PNG 7.1).
constexpr uint32_t kMaxPngNumber = 0x7FFFFFFF;

void WriteChunk(std::string_view type, Bytes data, ByteWriter& out) {
  ChunkWriter chunk(type, data.size(), out);
  chunk.Write(data);
  chunk.End();
}

// ICC.1 7.2.2 wants a multiple of four bytes, and libpng insists on it. Padding
// changes the size in the header, and voids the checksum there (7.2.18).
void WritePaddedProfile(Bytes profile, ByteWriter& out) {
  constexpr size_t kChecksumOffset = 84;
  constexpr size_t kChecksumSize = 16;
  if (profile.size() % 4 == 0) {
    out.Write(profile);
    return;
  }
  out.U32(CeilDiv(profile.size(), 4) * 4);
  out.Write(profile.first(kChecksumOffset).subspan(4));
  out.Zeros(kChecksumSize);
  out.Write(profile.subspan(kChecksumOffset + kChecksumSize));
  out.Align(4);
}

// libpng refuses a very short iCCP chunk, so a profile that compresses too well
// is stored instead.
Status WriteProfileChunk(Budget& budget, Bytes profile, ByteWriter& out) {
  constexpr size_t kShortestForLibpng = 92;
  for (const auto make : {MakeDeflater, MakeStoringDeflater}) {
    MemoryWriter data(budget);
    data.Text("ICC profile");
    data.Zeros(2);  // The name's end, and the compression method.
    SLUICE_ASSIGN_OR_RETURN(const Owned<Deflater> deflater, make(budget, data));
    WritePaddedProfile(profile, *deflater);
    SLUICE_RETURN_IF_ERROR(deflater->Finish());
    if (data.size() < kShortestForLibpng) continue;
    WriteChunk("iCCP", data.bytes(), out);
    break;
  }
  return Ok();
}

struct PngCurve {
  Transfer transfer;
  // gAMA holds 100000 / gamma. A video curve gets the nearest power law.
  uint32_t gamma;
  // cICP holds the curve's number in H.273. It is zero where gAMA is exact.
  uint8_t code_point;
};

constexpr std::array<PngCurve, 6> kPngCurves = {{
    {Transfer::kBt709, 51000, 1},
    {Transfer::kSmpte170M, 51000, 6},
    {Transfer::kSmpte240M, 51000, 7},
    {Transfer::kGamma22, 45455, 0},
    {Transfer::kGamma28, 35714, 0},
    {Transfer::kLinear, 100000, 0},
}};

void WriteTransferChunks(Transfer transfer, ByteWriter& out) {
  for (const PngCurve& curve : kPngCurves) {
    if (curve.transfer != transfer) continue;
    ChunkWriter chunk("gAMA", 4, out);
    chunk.U32(curve.gamma);
    chunk.End();
    // The fields are BT.709's primaries, the curve, RGB, and the full range.
    const std::array<uint8_t, 4> code_points = {1, curve.code_point, 0, 1};
    if (curve.code_point != 0) WriteChunk("cICP", code_points, out);
  }
}

// pHYs holds whole pixels per meter, or a ratio of whole numbers.
void WriteDensityChunk(const Density& density, ByteWriter& out) {
  const bool ratio = density.unit == DensityUnit::kAspectRatio;
  if (density.unit == DensityUnit::kUnknown ||
      (ratio && density.x == density.y))
    return;
  double factor = density.unit == DensityUnit::kPerInch ? 1 / 0.0254 : 100;
  if (ratio) {
    const bool whole = density.x == std::floor(density.x) &&
                       density.y == std::floor(density.y);
    factor = whole ? 1 : 1e6 / std::max(density.x, density.y);
  }
  const double x = std::round(density.x * factor);
  const double y = std::round(density.y * factor);
  const auto fits = [](double value) {
    return value >= 1 && value <= kMaxPngNumber;
  };
  if (!fits(x) || !fits(y)) return;
  ChunkWriter chunk("pHYs", 9, out);
  chunk.U32(static_cast<uint32_t>(x));
  chunk.U32(static_cast<uint32_t>(y));
  chunk.U8(ratio ? 0 : 1);
  chunk.End();
}

void WriteXmpChunk(Bytes packet, ByteWriter& out) {
  constexpr std::string_view kKeyword = "XML:com.adobe.xmp";
  // These end the keyword, say "not compressed", and name no language.
  constexpr size_t kZeros = 5;
  if (packet.empty()) return;
  ChunkWriter chunk("iTXt", kKeyword.size() + kZeros + packet.size(), out);
  chunk.Text(kKeyword);
  chunk.Zeros(kZeros);
  chunk.Write(packet);
  chunk.End();
}

PngLayout PngLayoutOf(const ImageInfo& info) {
  const PixelLayout rows = LayoutOf(info, NarrowestFormat(info));
  const bool gray_with_alpha = ShowsGray(info) && rows.channels == 4;
  return {static_cast<uint8_t>(gray_with_alpha ? 2 : rows.channels),
          static_cast<uint8_t>(rows.packed_bits() ? 1 : 8 * rows.sample_bytes)};
}

}  // namespace

Status PngWriter::Open(const ImageInfo& info, const PngColors& colors,
                       const Annotations& annotations) {
  width_ = info.width;
  layout_ = PngLayoutOf(info);
  SLUICE_RETURN_IF_ERROR(SetHeight(info.height));
  if (colors.srgb) {
    constexpr std::array<uint8_t, 1> kPerceptualIntent = {0};
    WriteChunk("sRGB", kPerceptualIntent, metadata_);
  } else if (colors.profile.empty()) {
    WriteTransferChunks(info.transfer, metadata_);
  } else {
    SLUICE_RETURN_IF_ERROR(
        WriteProfileChunk(*budget_, colors.profile, metadata_));
  }
  if (info.precision < layout_.depth) {
    ChunkWriter chunk("sBIT", layout_.channels, metadata_);
    for (int i = 0; i < layout_.channels; ++i) chunk.U8(info.precision);
    chunk.End();
  }
  WriteDensityChunk(info.density, metadata_);
  if (const MinimalExif exif(info.orientation, {}, annotations);
      !exif.empty()) {
    ChunkWriter chunk("eXIf", exif.size(), metadata_);
    exif.Write(chunk);
    chunk.End();
  }
  WriteXmpChunk(annotations.xmp, metadata_);
  SLUICE_RETURN_IF_ERROR(metadata_.status());
  return encoder_.Open(*budget_, layout_, width_, compressed_);
}

Status PngWriter::SetHeight(uint32_t height) {
  if (width_ > kMaxPngNumber || height > kMaxPngNumber) {
    return Unsupported(Code::kOutputUnavailable, budget_->position(),
                       {"the picture is too large for PNG"});
  }
  height_ = height;
  return Ok();
}

void PngWriter::Drain(ByteWriter& out) {
  // The last part would end the file.
  for (size_t i = 0; i + 1 < part_count(); ++i) WritePart(i, out);
  compressed_.Clear();
  begun_ = true;
}

void PngWriter::WriteRest(ByteWriter& out) const {
  for (size_t i = 0; i < part_count(); ++i) WritePart(i, out);
}

void PngWriter::WriteHeader(ByteWriter& out) const {
  // These are the color types of pixels with one to four channels (PNG 6.1).
  constexpr std::array<uint8_t, 4> kColorTypes = {0, 4, 2, 6};
  out.Text("\x89PNG\r\n\x1A\n");
  ChunkWriter chunk("IHDR", 13, out);
  chunk.U32(width_);
  chunk.U32(height_);
  chunk.U8(layout_.depth);
  chunk.U8(kColorTypes[layout_.channels - 1]);
  chunk.Zeros(3);  // Deflate, adaptive filters, no interlacing.
  chunk.End();
}

void PngWriter::WritePart(size_t index, ByteWriter& out) const {
  if (index + 1 == part_count()) {
    WriteChunk("IEND", {}, out);
  } else if (index > 0) {
    WriteChunk("IDAT", compressed_.page(index - 1), out);
  } else if (!begun_) {
    WriteHeader(out);
    out.Write(metadata_.bytes());
  }
}

}  // namespace sluice::rewrite
