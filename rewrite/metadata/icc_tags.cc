#include "rewrite/metadata/icc_tags.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <string_view>

#include "decoder/base/byte_reader.h"
#include "decoder/base/checked_size.h"

namespace sluice::rewrite {
namespace {

constexpr uint64_t kNumberSize = 4;
constexpr uint8_t kConnectionChannels = 3;

struct Channels {
  uint8_t in = 0;
  uint8_t out = 0;
};

bool CopyValues(ByteReader& in, CheckedSize size, ByteWriter& out) {
  out.Write(in.Take(size.value()));
  return in.ok();
}

void ClearReserved(ByteReader& in, size_t size, ByteWriter& out) {
  in.Skip(size);
  out.Zeros(size);
}

// Every tag starts with its type and four reserved bytes.
std::string_view CopyType(ByteReader& in, ByteWriter& out) {
  const Bytes type = in.Take(4);
  out.Write(type);
  ClearReserved(in, 4, out);
  return AsText(type);
}

// Little CMS refuses a curve of more points than this, so a longer one is
// thinned.
bool CopySampledCurve(ByteReader& in, ByteWriter& out) {
  constexpr uint64_t kMostPoints = 0x7FFF;
  const uint64_t points = in.U32();
  const Bytes values = in.Take(points * 2);
  if (!in.ok()) return false;
  out.U32(std::min(points, kMostPoints));
  if (points <= kMostPoints) {
    out.Write(values);
    return true;
  }
  for (uint64_t i = 0; i < kMostPoints; ++i) {
    const uint64_t nearest =
        (i * (points - 1) + kMostPoints / 2) / (kMostPoints - 1);
    out.Write(values.subspan(static_cast<size_t>(2 * nearest), 2));
  }
  return true;
}

bool CopyCurve(ByteReader& in, ByteWriter& out) {
  const std::string_view type = CopyType(in, out);
  if (type == "curv") {
    return CopySampledCurve(in, out);
  }
  constexpr std::array<uint8_t, 5> kParameterCounts = {1, 3, 4, 5, 7};
  const uint16_t function = in.U16();
  out.U16(function);
  ClearReserved(in, 2, out);
  return type == "para" && function < kParameterCounts.size() &&
         CopyValues(in, kParameterCounts[function] * kNumberSize, out);
}

bool CopyChannels(ByteReader& in, Channels expected, ByteWriter& out) {
  out.U8(expected.in);
  out.U8(expected.out);
  return in.U8() == expected.in && in.U8() == expected.out;
}

// The matrix applies to three channels only. For any other count it is slack.
bool CopyTableMatrix(ByteReader& in, Channels channels, ByteWriter& out) {
  constexpr int kEntries = 9;
  if (channels.in == kConnectionChannels) {
    return CopyValues(in, kEntries * kNumberSize, out);
  }
  in.Skip(kEntries * kNumberSize);
  for (int i = 0; i < kEntries; ++i) out.U32(i % 4 == 0 ? 0x10000 : 0);
  return in.ok();
}

// lut8Type and lut16Type, whose entries have `width` bytes.
bool CopySimpleTable(ByteReader& in, Channels channels, uint64_t width,
                     ByteWriter& out) {
  const uint8_t grid = in.U8();
  out.U8(grid);
  ClearReserved(in, 1, out);
  if (grid < 2 || !CopyTableMatrix(in, channels, out)) return false;
  CheckedSize entries = channels.out;
  for (int i = 0; i < channels.in; ++i) entries = entries * grid;
  for (const uint8_t curves : {channels.in, channels.out}) {
    const uint16_t points = width == 1 ? 256 : in.U16();
    if (points < 2 || points > 4096) return false;
    if (width != 1) out.U16(points);
    entries += CheckedSize(points) * curves;
  }
  return CopyValues(in, entries * width, out);
}

bool CopyCurves(ByteReader& in, uint8_t count, ByteWriter& out) {
  for (int i = 0; i < count; ++i) {
    in.Skip((4 - in.offset() % 4) % 4);
    out.Align(4);
    if (!CopyCurve(in, out)) return false;
  }
  return true;
}

bool CopyGrid(ByteReader& in, Channels channels, ByteWriter& out) {
  constexpr size_t kMostDimensions = 16;
  CheckedSize entries = channels.out;
  for (int i = 0; i < channels.in; ++i) {
    const uint8_t points = in.U8();
    if (points < 2) return false;
    out.U8(points);
    entries = entries * points;
  }
  ClearReserved(in, kMostDimensions - channels.in, out);
  const uint8_t width = in.U8();
  out.U8(width);
  ClearReserved(in, 3, out);
  return (width == 1 || width == 2) && CopyValues(in, entries * width, out);
}

// lutAToBType and lutBToAType: five optional stages, found by their offsets.
bool CopyStagedTable(const ByteReader& tag, ByteReader& in, Channels channels,
                     uint8_t device_channels, MemoryWriter& out) {
  enum Stage : uint8_t { kB, kMatrix, kM, kGrid, kA, kStageCount };
  ClearReserved(in, 2, out);
  // ICC.1 allows the matrix only with M, and the grid only with A.
  const auto has = [&in](uint64_t stage) {
    return in.Slice(4 * stage, 4).U32() != 0;
  };
  if (has(kMatrix) != has(kM) || has(kGrid) != has(kA)) return false;
  const uint64_t offsets = out.size();
  out.Zeros(size_t{4} * kStageCount);
  for (uint64_t stage = kB; stage < kStageCount; ++stage) {
    const uint32_t offset = in.U32();
    if (offset == 0) {
      const bool required =
          stage == kB || (stage == kGrid && channels.in != channels.out);
      if (required) return false;
      continue;
    }
    ByteReader part = tag;
    part.Skip(offset);
    out.Align(4);
    out.PatchU32(offsets + 4 * stage, out.size());
    const uint8_t curves = stage == kA ? device_channels : kConnectionChannels;
    const bool copied = stage == kMatrix
                            ? CopyValues(part, 12 * kNumberSize, out)
                        : stage == kGrid ? CopyGrid(part, channels, out)
                                         : CopyCurves(part, curves, out);
    if (!copied) return false;
  }
  return in.ok();
}

bool CopyTable(ByteReader in, bool to_device, uint8_t device_channels,
               MemoryWriter& out) {
  const ByteReader tag = in;
  const Channels channels =
      to_device ? Channels{kConnectionChannels, device_channels}
                : Channels{device_channels, kConnectionChannels};
  const std::string_view type = CopyType(in, out);
  if (!CopyChannels(in, channels, out)) return false;
  if (type == "mft1") return CopySimpleTable(in, channels, 1, out);
  if (type == "mft2") return CopySimpleTable(in, channels, 2, out);
  return type == (to_device ? "mBA " : "mAB ") &&
         CopyStagedTable(tag, in, channels, device_channels, out);
}

}  // namespace

bool RebuildIccTag(Bytes data, IccTagRole role, uint8_t channels,
                   MemoryWriter& out) {
  ByteReader in(data, 0);
  switch (role) {
    case IccTagRole::kColor:
      return CopyType(in, out) == "XYZ " &&
             CopyValues(in, 3 * kNumberSize, out);
    case IccTagRole::kAdaptation:
      return CopyType(in, out) == "sf32" &&
             CopyValues(in, 9 * kNumberSize, out);
    case IccTagRole::kCurve:
      return CopyCurve(in, out);
    case IccTagRole::kCodePoints:
      return CopyType(in, out) == "cicp" && CopyValues(in, 4, out);
    case IccTagRole::kToConnection:
    case IccTagRole::kToDevice:
      return CopyTable(in, role == IccTagRole::kToDevice, channels, out);
  }
  return false;
}

}  // namespace sluice::rewrite
