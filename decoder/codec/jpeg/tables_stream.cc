#include "decoder/codec/jpeg/tables_stream.h"

#include "decoder/codec/jpeg/marker_reader.h"
#include "decoder/syntax/jpeg_markers.h"

namespace sluice::jpeg {

Status ParseTablesStream(Context& context, ByteReader stream, Tables& tables) {
  if (!stream.Consume("\xFF\xD8")) {
    SLUICE_RETURN_IF_ERROR(
        context.Deviation(Code::kMissingSoi, stream.offset(),
                          {"the tables do not start with SOI"}));
  }
  MarkerFinder finder;
  SegmentGatherer segment;
  for (finder.Begin(stream.offset()); finder.Find(stream) == Progress::kDone;
       finder.Begin(stream.offset())) {
    const uint8_t marker = finder.marker();
    const uint64_t offset = finder.marker_offset();
    if (finder.skipped_junk()) {
      SLUICE_RETURN_IF_ERROR(
          context.Deviation(Code::kExtraneousBytes, finder.gap_start()));
    }
    if (marker == kEoi) return Ok();
    if (!DefinesTables(marker) && !IsApplicationMarker(marker) &&
        marker != kCom) {
      SLUICE_RETURN_IF_ERROR(context.Deviation(
          Code::kStrayMarker, offset,
          {"marker FF{x} does not belong among tables", marker}));
      if (marker == kSos) return Ok();
      if (StandsAlone(marker)) continue;
    }
    segment.Begin(marker, offset);
    SLUICE_ASSIGN_OR_RETURN(const Progress progress,
                            segment.Gather(context.budget(), stream));
    if (progress == Progress::kNeedInput) {
      return Invalid(Code::kTruncated, stream.offset(),
                     {"the tables are cut short"});
    }
    if (segment.length_was_wrong()) {
      SLUICE_RETURN_IF_ERROR(
          context.Deviation(Code::kSegmentLength, offset + 2));
    }
    if (marker == kDqt || marker == kDht) {
      SLUICE_RETURN_IF_ERROR(
          ParseTables(context, marker, segment.content(), tables));
    }
  }
  return context.Deviation(Code::kMissingEoi, stream.offset(),
                           {"the tables do not end with EOI"});
}

}  // namespace sluice::jpeg
