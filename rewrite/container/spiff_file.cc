// T.84 Annex F, with direct entries only.

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "rewrite/container/file_writers.h"
#include "rewrite/container/jfif_segments.h"
#include "rewrite/jpeg/syntax.h"
#include "rewrite/metadata/density.h"

namespace sluice::rewrite {
namespace {

constexpr uint32_t kEndTag = 1;
constexpr uint32_t kTransferTag = 2;
constexpr uint32_t kOrientationTag = 4;
constexpr uint32_t kThumbnailTag = 5;
// By TextRole: description, title, creator, copyright.
constexpr std::array<uint32_t, 4> kTextTags = {7, 6, 10, 12};

// With its padding, after the tag.
constexpr uint64_t kMaxEntryData = (kMaxSegmentPayload - 4) / 4 * 4;
constexpr uint64_t kThumbnailFieldsSize = 12;

std::optional<uint8_t> YCbCrCode(const ImageInfo& info) {
  if (HasPlainJpegColor(info)) return 3;
  YCbCrEncoding studio;
  studio.reference = {16, 235, 128, 240, 128, 240};
  for (double& level : studio.reference)
    level *= (1U << info.precision) / 256.0;
  if (info.ycbcr == studio) return 4;
  studio.luma = {0.2126, 0.7152, 0.0722};
  if (info.ycbcr == studio) return 1;
  return std::nullopt;
}

std::optional<uint8_t> ColorCode(const ImageInfo& info) {
  struct Row {
    ColorSpace color_space;
    uint8_t components;
    uint8_t code;
  };
  constexpr std::array<Row, 7> kRows = {{{ColorSpace::kGray, 1, 8},
                                         {ColorSpace::kPhotoYcc, 3, 9},
                                         {ColorSpace::kRgb, 3, 10},
                                         {ColorSpace::kCmy, 3, 11},
                                         {ColorSpace::kCmyk, 4, 12},
                                         {ColorSpace::kYcck, 4, 13},
                                         {ColorSpace::kCieLab, 3, 14}}};
  // With 1, 3 or 4 components, a reader would guess a colour space.
  if (info.color_space == ColorSpace::kUnknown &&
      (info.component_count == 2 || info.component_count > 4)) {
    return 2;
  }
  if (info.color_space == ColorSpace::kYCbCr && info.component_count == 3) {
    return YCbCrCode(info);
  }
  for (const Row& row : kRows) {
    if (row.color_space == info.color_space &&
        row.components == info.component_count) {
      return row.code;
    }
  }
  return std::nullopt;
}

uint8_t CompressionCode(const Picture& picture) {
  return picture.is_jpeg() ? 5 : 0;
}

bool SpiffHoldsPicture(const ImageInfo& info) {
  return ColorCode(info) && (info.precision == 2 || info.precision % 4 == 0);
}

bool SpiffHoldsThumbnail(const ImageInfo& info, const Picture& thumbnail) {
  return info.precision >= thumbnail.info.precision &&
         kThumbnailFieldsSize + thumbnail.stored_size() <= kMaxEntryData;
}

void WriteSpiffHeader(const Picture& picture, ByteWriter& out) {
  const ImageInfo& info = picture.info;
  const FineDensity density = RefineDensity(info.density);
  WriteMarker(kSoi, out);
  BeginSegment(kApp8, 30, out);
  out.Text({"SPIFF\0", 6});
  out.U16(0x0100);
  out.U8(0);  // No application profile.
  out.U8(info.component_count);
  out.U32(info.height);
  out.U32(info.width);
  out.U8(ColorCode(info).value_or(0));
  out.U8(info.precision);
  out.U8(CompressionCode(picture));
  out.U8(density.unit);
  out.U32(density.y);
  out.U32(density.x);
}

// Follow the data with Align(4): every entry starts at a multiple of four.
void BeginEntry(uint32_t tag, uint64_t size, ByteWriter& out) {
  BeginSegment(kApp8, 4 + CeilDiv(size, 4) * 4, out);
  out.U32(tag);
}

void WriteTransferEntry(Transfer transfer, ByteWriter& out) {
  // By Transfer.
  constexpr std::array<uint8_t, 7> kCodes = {0, 1, 4, 5, 6, 7, 8};
  if (transfer == Transfer::kUnspecified) return;
  BeginEntry(kTransferTag, 1, out);
  out.U8(kCodes[static_cast<size_t>(transfer)]);
  out.Align(4);
}

void WriteOrientationEntry(Orientation orientation, ByteWriter& out) {
  // By Orientation: clockwise quarter turns, then whether to mirror.
  constexpr std::array<std::array<uint8_t, 2>, 8> kSteps = {
      {{0, 0}, {0, 1}, {2, 0}, {2, 1}, {1, 1}, {1, 0}, {3, 1}, {3, 0}}};
  if (orientation == Orientation::kUpright) return;
  BeginEntry(kOrientationTag, 2, out);
  out.Write(kSteps[static_cast<size_t>(orientation) - 1]);
  out.Align(4);
}

void WriteThumbnailEntry(const Picture& thumbnail, ByteWriter& out) {
  BeginEntry(kThumbnailTag, kThumbnailFieldsSize + thumbnail.stored_size(),
             out);
  out.U32(0);  // The data follows here.
  out.U16(thumbnail.info.height);
  out.U16(thumbnail.info.width);
  out.U8(ColorCode(thumbnail.info).value_or(0));
  out.U8(thumbnail.info.precision);
  out.U8(CompressionCode(thumbnail));
  out.U8(0);
  thumbnail.Write(out);
  out.Align(4);
}

void WriteTextEntry(const Text& text, ByteWriter& out) {
  constexpr uint8_t kLatin1 = 1;
  constexpr uint8_t kIso10646 = 255;
  BeginEntry(kTextTags[static_cast<size_t>(text.role)], 6 + text.utf8.size(),
             out);
  out.U32(0);  // The text follows here.
  out.U8(std::ranges::max(text.utf8.span()) < 0x80 ? kLatin1 : kIso10646);
  out.Write(text.utf8.span());
  out.U8(0);
  out.Align(4);
}

Status WriteSpiffFile(Budget& /*budget*/, const Contents& contents,
                      ByteWriter& out) {
  const Picture& picture = *contents.picture;
  WriteSpiffHeader(picture, out);
  WriteTransferEntry(picture.info.transfer, out);
  WriteOrientationEntry(picture.info.orientation, out);
  if (contents.thumbnail != nullptr)
    WriteThumbnailEntry(*contents.thumbnail, out);
  for (const Text& text : contents.texts) WriteTextEntry(text, out);
  // The end entry's length takes in the SOI, so that a plain decoder skips it.
  BeginSegment(kApp8, 6, out);
  out.U32(kEndTag);
  WriteMarker(kSoi, out);
  // SPIFF has no entry for a profile, but its JPEG stream can carry one.
  WriteIccSegments(contents.profile, out);
  picture.data.CopyAll(out);
  WriteMarker(kEoi, out);
  return out.status();
}

}  // namespace

ContainerWriter SpiffFileWriter() {
  return {SpiffHoldsPicture, SpiffHoldsThumbnail, WriteSpiffFile};
}

}  // namespace sluice::rewrite
