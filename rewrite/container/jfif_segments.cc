#include "rewrite/container/jfif_segments.h"

#include <array>
#include <string_view>

#include "decoder/base/byte_reader.h"
#include "decoder/metadata/gain_map.h"
#include "decoder/metadata/mpf.h"
#include "decoder/metadata/xmp.h"
#include "decoder/syntax/jpeg_markers.h"
#include "rewrite/jpeg/syntax.h"
#include "rewrite/metadata/density.h"
#include "rewrite/metadata/icc_rebuilder.h"
#include "rewrite/metadata/minimal_exif.h"

namespace sluice::rewrite {
namespace {

using std::string_view_literals::operator""sv;

bool IsJfifEncoding(const ImageInfo& info) {
  const double full = (1U << info.precision) - 1;
  const double zero = 1U << (info.precision - 1);
  YCbCrEncoding spelled_out;
  spelled_out.reference = {0, full, zero, full, zero, full};
  return info.ycbcr == YCbCrEncoding() || info.ycbcr == spelled_out;
}

// The layout is that of T.871 10.1.
void WriteJfifSegment(WholeDensity density, ByteWriter& out) {
  BeginSegment(jpeg::kApp0, 14, out);
  out.Text("JFIF\0"sv);
  out.U16(0x0102);
  out.U8(density.unit);
  out.U16(density.x);
  out.U16(density.y);
  out.Zeros(2);  // No thumbnail.
}

// The layout is that of T.872 6.5.3.
void WriteAdobeSegment(ColorSpace color_space, ByteWriter& out) {
  BeginSegment(jpeg::kApp14, 12, out);
  out.Text("Adobe");
  out.U16(100);
  out.Zeros(4);  // Flags.
  out.U8(color_space == ColorSpace::kYCbCr          ? 1
         : color_space == ColorSpace::kYcckInverted ? 2
                                                    : 0);
}

void WriteUnlessEmpty(uint8_t marker, std::string_view identifier, Bytes data,
                      ByteWriter& out) {
  if (data.empty()) return;
  BeginSegment(marker, identifier.size() + data.size(), out);
  out.Text(identifier);
  out.Write(data);
}

}  // namespace

bool HasPlainJpegColor(const ImageInfo& info) {
  switch (info.color_space) {
    case ColorSpace::kGray:
      return info.component_count == 1;
    case ColorSpace::kRgb:
      return info.component_count == 3;
    case ColorSpace::kYCbCr:
      return info.component_count == 3 && IsJfifEncoding(info);
    case ColorSpace::kCmykInverted:
    case ColorSpace::kYcckInverted:
      return info.component_count == 4 && IsJfifEncoding(info);
    default:
      return false;
  }
}

bool SuitsJfif(const ImageInfo& info) {
  return info.precision == 8 && info.has_coefficients &&
         (info.color_space == ColorSpace::kGray ||
          info.color_space == ColorSpace::kYCbCr);
}

void WriteColorMarker(const ImageInfo& info, ByteWriter& out) {
  if (SuitsJfif(info)) {
    WriteJfifSegment(RoundDensity(info.density), out);
  } else {
    WriteAdobeSegment(info.color_space, out);
  }
}

void WriteExifSegment(const ImageInfo& info, ByteWriter& out,
                      const Annotations& annotations) {
  constexpr std::string_view kName = "Exif\0\0"sv;
  const MinimalExif exif(
      info.orientation,
      SuitsJfif(info) ? WholeDensity() : RoundDensity(info.density),
      annotations);
  if (exif.empty()) return;
  BeginSegment(jpeg::kApp1, kName.size() + exif.size(), out);
  out.Text(kName);
  exif.Write(out);
}

void WriteIccSegments(Bytes profile, ByteWriter& out) {
  constexpr std::string_view kName = "ICC_PROFILE\0"sv;
  ByteReader rest(profile, 0);
  for (int number = 1; !rest.empty(); ++number) {
    const Bytes chunk = rest.TakeUpTo(kMaxIccChunkSize);
    BeginSegment(jpeg::kApp2, kName.size() + 2 + chunk.size(), out);
    out.Text(kName);
    out.U8(number);
    out.U8(CeilDiv(profile.size(), kMaxIccChunkSize));
    out.Write(chunk);
  }
}

void WriteSanitizedSegments(const ImageInfo& info, Bytes profile,
                            const Annotations& annotations, ByteWriter& out) {
  WriteColorMarker(info, out);
  WriteExifSegment(info, out, annotations);
  WriteUnlessEmpty(jpeg::kApp1, kXmpIdentifier, annotations.xmp, out);
  WriteIccSegments(profile, out);
  WriteUnlessEmpty(jpeg::kApp2, kIsoGainMapIdentifier, annotations.gain_map,
                   out);
}

void WriteMpfSegment(uint64_t before, uint64_t after, uint64_t second_size,
                     ByteWriter& out) {
  constexpr tiff::Tag kVersion{0xB000};
  constexpr tiff::Tag kImageCount{0xB001};
  constexpr tiff::Tag kImageEntries{0xB002};
  constexpr uint64_t kPrimaryImage = 0x030000;
  // The directory refers to these, so they can be filled in once its size is
  // known.
  std::array<uint8_t, 2 * kMpfEntrySize> entries = {};
  DirectoryWriter directory;
  directory.AddBytes(kVersion, AsBytes("0100"sv));
  directory.AddLong(kImageCount, 2);
  directory.AddBytes(kImageEntries, entries);
  const uint64_t index_size = kTiffHeaderSize + directory.size();
  const uint64_t payload_size = kMpfIdentifier.size() + index_size;
  const uint64_t picture_size =
      before + jpeg::kSegmentHeaderSize + payload_size + after;
  // An entry is a type, a size, an offset from the TIFF header, and two links.
  const std::array<uint64_t, 8> words = {
      kPrimaryImage, picture_size, 0, 0, 0, second_size, index_size + after, 0};
  for (size_t i = 0; i < entries.size(); ++i)
    entries[i] = static_cast<uint8_t>(words[i / 4] >> (24 - 8 * (i % 4)));
  BeginSegment(jpeg::kApp2, payload_size, out);
  out.Text(kMpfIdentifier);
  WriteTiffHeader(out);
  directory.Write(kTiffHeaderSize, 0, out);
}

}  // namespace sluice::rewrite
