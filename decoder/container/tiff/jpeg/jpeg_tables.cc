#include "decoder/container/tiff/jpeg/jpeg_tables.h"

#include <algorithm>
#include <span>

#include "decoder/syntax/jpeg_markers.h"

namespace sluice::tiff {

bool JpegTables::DiffersFrom(const Segment& piece) const {
  bool has_kind = false;
  for (const Definition& known :
       std::span(definitions).first(definition_count)) {
    if (known.marker != piece.tag) continue;
    if (std::ranges::equal(known.payload, piece.payload)) return false;
    has_kind = true;
  }
  return has_kind;
}

Result<JpegTables> CheckJpegTables(Context& context, const PageTags& tags) {
  const auto deviate = [&context](uint64_t offset, Detail detail) {
    return context.Deviation(Code::kTiffBadJpegTables, offset, detail);
  };
  constexpr uint16_t kUndefined = 7;
  if (const uint16_t type = tags.TypeCodeOf(Tag::kJpegTables);
      type != kUndefined) {
    SLUICE_RETURN_IF_ERROR(
        deviate(tags.OffsetOf(Tag::kJpegTables),
                {"JPEGTables has type {}, not UNDEFINED", type}));
  }
  ByteReader stream = tags.Raw(Tag::kJpegTables);
  if (!AsText(stream.rest()).starts_with("\xFF\xD8")) {
    SLUICE_RETURN_IF_ERROR(
        deviate(stream.offset(), {"JPEGTables does not start with SOI"}));
  }
  // The JPEG decoder has reported whatever else is wrong between the markers.
  JpegTables tables;
  bool ended = false;
  for (uint8_t previous = 0; !ended && !stream.empty();) {
    const uint8_t byte = stream.U8();
    const bool is_marker = previous == 0xFF && byte != 0xFF && byte != 0;
    previous = byte;
    if (!is_marker) continue;
    ended = byte == jpeg::kEoi;
    if (byte == jpeg::kDac)
      tables.conditioning = stream.offset() - jpeg::kMarkerSize;
    if (jpeg::StandsAlone(byte)) continue;
    const uint16_t length = stream.U16();
    const Bytes payload = stream.TakeUpTo(std::max<uint16_t>(length, 2) - 2U);
    if ((byte == jpeg::kDqt || byte == jpeg::kDht) &&
        tables.definition_count < tables.definitions.size()) {
      tables.definitions[tables.definition_count++] = {byte, payload};
    }
  }
  if (!ended || !stream.empty()) {
    SLUICE_RETURN_IF_ERROR(deviate(
        stream.offset(), {ended ? "JPEGTables has {} bytes after its EOI"
                                : "JPEGTables does not end with EOI",
                          stream.size()}));
  }
  return tables;
}

}  // namespace sluice::tiff
