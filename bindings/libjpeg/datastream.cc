#include "bindings/libjpeg/datastream.h"

#include <algorithm>

#include "bindings/libjpeg/header_writer.h"
#include "decoder/syntax/jpeg_markers.h"

namespace sluice::libjpeg {
namespace {

constexpr uint16_t MarkerCode(uint8_t marker) { return 0xFF00 | marker; }

// Table B.1: the marker's low bits name the process.
constexpr bool IsProgressive(uint8_t marker) { return (marker & 3) == 2; }
constexpr bool IsLossless(uint8_t marker) { return (marker & 3) == 3; }
constexpr bool IsArithmetic(uint8_t marker) { return (marker & 8) != 0; }

// Browsers, like libjpeg, show no MCU of more than ten blocks.
Step CheckMcuSize(Info& info) {
  int blocks = 0;
  for (const Component* member : ScanComponents(info))
    blocks += member->MCU_blocks;
  return blocks <= D_MAX_BLOCKS_IN_MCU ? Step::kDone
                                       : Fail(info, JERR_BAD_MCU_SIZE);
}

}  // namespace

Step Datastream::Advance(Info& info, int& event) {
  event = JPEG_REACHED_EOI;
  if (ended()) return Step::kDone;
  if (in_scan()) return ReadCodedData(info, event);
  if (phase_ == Phase::kBeforeSoi) {
    SLUICE_RETURN_UNLESS_DONE(reader_.ReadSoi(info));
    ResetAtSoi(info);
    phase_ = Phase::kMarkers;
  }
  return ReadMarkers(info, event);
}

Step Datastream::ReadMarkers(Info& info, int& event) {
  while (true) {
    SLUICE_RETURN_UNLESS_DONE(reader_.FindMarker(info));
    const auto marker = static_cast<uint8_t>(info.unread_marker);
    if (marker == jpeg::kSoi) return Fail(info, JERR_SOI_DUPLICATE);
    if (jpeg::StandsAlone(marker)) {
      info.unread_marker = 0;
      if (marker == jpeg::kEoi) return OnEoi(info);
      continue;
    }
    SLUICE_RETURN_UNLESS_DONE(ReadSegment(info, marker));
    if (marker != jpeg::kSos) continue;
    event = JPEG_REACHED_SOS;
    if (scans_.empty()) return OnFirstScanHeader(info);
    return multiple_scans_ ? BeginScan(info) : Fail(info, JERR_EOI_EXPECTED);
  }
}

Step Datastream::ReadSegment(Info& info, uint8_t marker) {
  if (const MarkerRule* rule = rules_.Find(marker))
    return reader_.PassSegment(info, *rule);
  // The program has sized its buffers by the frame header, so the height stays.
  if (marker == jpeg::kDnl) return reader_.PassSegment(info, {});

  const bool tables = marker == jpeg::kDqt || marker == jpeg::kDht ||
                      marker == jpeg::kDac || marker == jpeg::kDri;
  if (marker == jpeg::kSos) {
    if (frame_marker_ == 0) return Fail(info, JERR_SOS_NO_SOF);
  } else if (!tables) {
    SLUICE_RETURN_UNLESS_DONE(CheckFrameMarker(info, marker));
  }
  ByteReader payload;
  SLUICE_RETURN_UNLESS_DONE(reader_.ReadSegment(info, payload));
  if (tables) return ReadTables(info, marker, payload, new_tables_);
  return marker == jpeg::kSos ? ReadScanHeader(info, payload)
                              : OnFrameHeader(info, marker, payload);
}

// Only SOFn, DHP and EXP pass, each where it may stand.
Step Datastream::CheckFrameMarker(Info& info, uint8_t marker) const {
  const bool in_hierarchy = process_ == Process::kHierarchical;
  if (jpeg::IsFrameMarker(marker) || marker == jpeg::kJpg) {
    if (marker == jpeg::kJpg ||
        (jpeg::IsDifferentialFrameMarker(marker) && !in_hierarchy) ||
        (IsLossless(marker) && settings_.web_only))
      return Fail(info, JERR_SOF_UNSUPPORTED, {marker});
    return frame_marker_ == 0 || in_hierarchy ? Step::kDone
                                              : Fail(info, JERR_SOF_DUPLICATE);
  }
  const bool allowed = marker == jpeg::kDhp
                           ? frame_marker_ == 0 && !settings_.web_only
                           : marker == jpeg::kExp && in_hierarchy;
  return allowed ? Step::kDone : Fail(info, JERR_UNKNOWN_MARKER, {marker});
}

// A hierarchy looks like one picture to the program, which DHP describes. Its
// frames go to the decoder as they are.
Step Datastream::OnFrameHeader(Info& info, uint8_t marker, ByteReader payload) {
  if (frame_marker_ == 0) {
    SLUICE_RETURN_UNLESS_DONE(ReadFrameHeader(info, payload));
    frame_marker_ = marker;
    process_ = marker == jpeg::kDhp ? Process::kHierarchical
               : IsLossless(marker) ? Process::kLossless
                                    : Process::kDct;
    info.progressive_mode = process_ == Process::kDct && IsProgressive(marker);
  }
  if (jpeg::IsFrameMarker(marker)) info.arith_code = IsArithmetic(marker);
  if (process_ != Process::kHierarchical) return Step::kDone;
  if (marker == jpeg::kDhp) spool_.U16(MarkerCode(jpeg::kSoi));
  WriteSegment(marker, payload.rest(), spool_);
  return Check(info, spool_.status());
}

Step Datastream::OnFirstScanHeader(Info& info) {
  Step step = DeriveFrameFields(info);
  if (step == Step::kFailed && info.err->msg_code == JERR_IMAGE_TOO_BIG) {
    // poppler's handler puts in the size that the PDF file gives, and returns.
    info.err->error_exit(Common(info));
    step = DeriveFrameFields(info);
  }
  multiple_scans_ = info.progressive_mode ||
                    info.comps_in_scan < info.num_components ||
                    process_ == Process::kHierarchical;
  return step;
}

Step Datastream::OnEoi(Info& info) {
  phase_ = Phase::kEnded;
  if (scans_.empty())
    return frame_marker_ == 0 ? Step::kDone : Fail(info, JERR_SOF_NO_SOS);
  info.output_scan_number =
      std::min(info.output_scan_number, info.input_scan_number);
  spool_.U16(MarkerCode(jpeg::kEoi));
  return Check(info, spool_.status());
}

Step Datastream::BeginFirstScan(Info& info) {
  if (settings_.web_only && info.arith_code)
    return Refuse(info, "arithmetic coding is switched off by SLUICE_WEB_ONLY");
  if (process_ != Process::kHierarchical) {
    spool_.U16(MarkerCode(jpeg::kSoi));
    WriteFrameHeader(info, frame_marker_, spool_);
  }
  return BeginScan(info);
}

Step Datastream::BeginScan(Info& info) {
  // A hierarchy counts as one frame, since the spool holds all of it.
  SLUICE_RETURN_UNLESS_DONE(Check(info, budget_.AdmitScans(scans_.size() + 1)));
  SLUICE_RETURN_UNLESS_DONE(DeriveScanFields(info, process_));
  if (settings_.web_only) SLUICE_RETURN_UNLESS_DONE(CheckMcuSize(info));
  SLUICE_RETURN_UNLESS_DONE(
      WriteScanHeader(info, process_, new_tables_, spool_));
  phase_ = Phase::kCodedData;
  return Check(info,
               scans_.PushBack(budget_, {spool_.size(), reader_.offset()}));
}

Step Datastream::ReadCodedData(Info& info, int& event) {
  SLUICE_RETURN_UNLESS_DONE(reader_.CopyCodedData(info, spool_));
  event = JPEG_ROW_COMPLETED;
  if (info.unread_marker == 0) return Step::kDone;
  event = JPEG_SCAN_COMPLETED;
  phase_ = Phase::kMarkers;
  scans_.back().end = spool_.size();
  scans_.back().next_marker = info.unread_marker;
  info.input_iMCU_row = info.total_iMCU_rows;
  // The decoder needs a marker to end the scan, and the real one may be
  // withheld. This one changes nothing.
  WriteRestartInterval(info, spool_);
  whole_scans_size_ = spool_.size();
  return Check(info, spool_.status());
}

Bytes Datastream::SpooledFrom(uint64_t position) const {
  return spool_.From(position - released_);
}

void Datastream::ReleaseSpool() {
  spool_.Clear();
  released_ = spool_.size();
}

// What precedes the first scan counts as its start.
Datastream::Scan Datastream::ScanAt(uint64_t position) const {
  size_t index = scans_.size() - 1;
  while (index > 0 && scans_[index].position > position) --index;
  return scans_[index];
}

uint64_t Datastream::FileOffset(uint64_t position) const {
  const Scan scan = ScanAt(position);
  return scan.offset + (position - std::min(position, scan.position));
}

}  // namespace sluice::libjpeg
