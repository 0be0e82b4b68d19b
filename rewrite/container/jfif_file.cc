#include <cstdint>
#include <optional>
#include <string_view>

#include "decoder/syntax/jpeg_markers.h"
#include "rewrite/container/file_writers.h"
#include "rewrite/container/jfif_segments.h"
#include "rewrite/container/shared_reviews.h"
#include "rewrite/container/siting.h"
#include "rewrite/jpeg/syntax.h"
#include "rewrite/metadata/density.h"

namespace sluice::rewrite {
namespace {

constexpr std::string_view kJfxxName = {"JFXX\0", 5};

std::optional<Detail> FindJfifObstacle(const CodedImage& picture) {
  const ImageInfo& info = picture.info;
  if (HasPlainJpegColor(info)) {
    if (IsCentered(picture)) return std::nullopt;
    return Detail{"a plain JPEG file can only site chroma at the centre"};
  }
  if (info.color_space != ColorSpace::kYCbCr || info.component_count != 3) {
    return RefuseColor(info);
  }
  return Detail{
      info.ycbcr.luma == YCbCrEncoding().luma
          ? "a plain JPEG file holds YCbCr only in its full range"
          : "a plain JPEG file holds YCbCr only with BT.601's matrix"};
}

bool FitsComment(const Text& text) {
  return text.utf8.size() <= jpeg::kMaxSegmentPayload;
}

void ReviewJfifFile(const Contents& contents, NoteList& notes) {
  const ImageInfo& info = contents.picture->info;
  const WholeDensity density = RoundDensity(info.density);
  ReviewDensity(info.density, {density.unit, density.x, density.y}, notes);
  NoteSpiffOnlyTexts(contents.texts, notes);
  for (const Text& text : contents.texts) {
    if (IsSpiffOnly(text) || FitsComment(text)) continue;
    notes.Lose(text.offset,
               {"a text too long for a JPEG comment is not carried over"});
  }
  if (SuitsJfif(info)) return;
  notes.Break(
      {"JFIF holds only 8-bit DCT in grey or YCbCr, so the output is "
       "a JPEG file with an Adobe segment"});
}

uint64_t JfxxSize(const CodedImage& thumbnail) {
  return kJfxxName.size() + 1 + (thumbnail.is_jpeg() ? 0 : 2) +
         thumbnail.stored_size();
}

bool JfifHoldsThumbnail(const ImageInfo& info, const CodedImage& thumbnail) {
  return SuitsJfif(info) && JfxxSize(thumbnail) <= jpeg::kMaxSegmentPayload &&
         (thumbnail.is_jpeg() ||
          (thumbnail.info.width <= 255 && thumbnail.info.height <= 255));
}

// The layout is that of T.871 10.2.
void WriteJfxxSegment(const CodedImage& thumbnail, ByteWriter& out) {
  constexpr uint8_t kJpegExtension = 0x10;
  constexpr uint8_t kRgbExtension = 0x13;
  BeginSegment(jpeg::kApp0, JfxxSize(thumbnail), out);
  out.Text(kJfxxName);
  out.U8(thumbnail.is_jpeg() ? kJpegExtension : kRgbExtension);
  if (!thumbnail.is_jpeg()) {
    out.U8(thumbnail.info.width);
    out.U8(thumbnail.info.height);
  }
  thumbnail.Write(out);
}

Status WriteJfifFile(Budget& /*budget*/, const Contents& contents,
                     ByteWriter& out) {
  const ImageInfo& info = contents.picture->info;
  WriteMarker(jpeg::kSoi, out);
  WriteColorMarker(info, out);
  for (const auto& thumbnail : contents.thumbnails) {
    WriteJfxxSegment(*thumbnail, out);
  }
  out.Write(contents.fax_segments);
  WriteExifSegment(info, out);
  WriteIccSegments(contents.profile, out);
  for (const Text& text : contents.texts) {
    if (text.utf8.empty() || IsSpiffOnly(text) || !FitsComment(text)) continue;
    BeginSegment(jpeg::kCom, text.utf8.size(), out);
    out.Write(text.utf8.span());
  }
  contents.picture->data.CopyAll(out);
  WriteMarker(jpeg::kEoi, out);
  return out.status();
}

}  // namespace

ContainerWriter JfifFileWriter() {
  return {FindJfifObstacle, JfifHoldsThumbnail, ReviewJfifFile, WriteJfifFile};
}

}  // namespace sluice::rewrite
