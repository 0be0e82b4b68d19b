#include "bindings/libjpeg/playback.h"

#include <algorithm>
#include <utility>

#include "decoder/base/byte_reader.h"

namespace sluice::libjpeg {
namespace {

// The progress monitor is called after this many steps, a few milliseconds.
constexpr uint64_t kWorkPerCall = 4'000'000;

// libjpeg reads this far ahead, and so overlooks as many bytes after a scan.
// Cameras write a few, and programs may take any warning for an error.
constexpr uint64_t kOverlookedBytes = 7;

void WarnOfLeftovers(Info& info, const Datastream::Scan& scan, uint64_t start) {
  if (scan.end <= start + kOverlookedBytes) return;
  Warn(info, JWRN_EXTRANEOUS_DATA,
       {static_cast<int>(scan.end - start), scan.next_marker});
}

// Only these members can change from one pass to the next.
bool AsksTheSame(const Request& a, const Request& b) {
  return a.want == b.want && a.region == b.region &&
         a.block_smoothing == b.block_smoothing;
}

}  // namespace

Step Playback::Open(Info& info, bool streamed) {
  streamed_ = streamed;
  size_ = {info.image_width, info.image_height};
  return Restart(info);
}

// Takes a new decoder as far as the header.
Step Playback::Restart(Info& info) {
  decoder_.reset();
  SLUICE_RETURN_UNLESS_DONE(CheckMemory(info));
  Options options = {.limits = stream_.budget().limits(),
                     .work_per_call = kWorkPerCall};
  options.limits.max_memory -= stream_.budget().memory() + reserved_.value();
  // The datastream holds the file itself to this limit.
  options.limits.max_input = CheckedSize::kOverflow;
  decoder_.emplace(options, static_cast<Sink&>(*this));
  fed_ = warnings_heard_ = 0;
  at_header_ = can_preview_ = false;
  const uint64_t end = stream_.ScanAt(0).position;
  while (!at_header_) {
    // Without a header by now, Finish gives the reason.
    const bool more = decoder_->paused() || fed_ < end;
    SLUICE_RETURN_UNLESS_DONE(
        Report(info, more ? Feed(end) : decoder_->Finish()));
  }
  return Step::kDone;
}

Step Playback::BeginPass(Info& info, const Request& request) {
  if (!can_preview_ || !AsksTheSame(request, request_)) {
    if (!streamed_ && !stream_.ended()) {
      // The file decides how often this happens, so its scans count again.
      scans_replayed_ += info.input_scan_number;
      SLUICE_RETURN_UNLESS_DONE(
          Check(info, stream_.budget().AdmitScans(scans_replayed_)));
    }
    // Only a new decoder knows how much of the memory the spool has left it.
    if (!streamed_) SLUICE_RETURN_UNLESS_DONE(Restart(info));
    request_ = request;
    SLUICE_RETURN_UNLESS_DONE(Report(info, decoder_->SetRequest(request)));
  }
  pass_ = Pass::kFeeding;
  preview_end_ = stream_.size();
  finish_end_ = stream_.whole_scans_size();
  return Step::kDone;
}

void Playback::EndPass(bool all_read) {
  if (!in_pass()) return;
  // The next pass would get the rest of a preview that was not read to its end.
  if (pass_ != Pass::kPreviewing || !all_read) can_preview_ = false;
  if (!can_preview_) decoder_.reset();
  pass_ = Pass::kNone;
}

Step Playback::Fill(Info& info, Destination& destination) {
  while (!destination.full()) {
    destination_ = &destination;
    SLUICE_RETURN_UNLESS_DONE(Advance(info));
    if (!destination.full() && decoder_->paused() && info.progress != nullptr)
      info.progress->progress_monitor(Common(info));
  }
  return Step::kDone;
}

// Makes one call into the decoder.
Step Playback::Advance(Info& info) {
  const uint64_t end = streamed_      ? stream_.size()
                       : can_preview_ ? preview_end_
                                      : finish_end_;
  if (decoder_->paused() || fed_ < end) return Report(info, Feed(end));
  if (streamed_) {
    stream_.ReleaseSpool();
    if (!stream_.ended()) return Step::kSuspended;
  }
  if (pass_ != Pass::kFeeding)
    return Refuse(info, "the picture has no more rows to give");
  const bool preview = can_preview_ && !stream_.ended();
  pass_ = preview ? Pass::kPreviewing : Pass::kFinishing;
  return Report(info, preview ? decoder_->DrawPreview() : decoder_->Finish());
}

Status Playback::Feed(uint64_t end) {
  if (decoder_->paused()) return decoder_->Resume();
  const Status status = decoder_->Push(
      ByteReader(stream_.SpooledFrom(fed_), 0).TakeUpTo(end - fed_));
  fed_ += decoder_->taken();
  return status;
}

Step Playback::Reserve(Info& info, CheckedSize bytes) {
  reserved_ += bytes;
  return CheckMemory(info);
}

Step Playback::CheckMemory(Info& info) {
  const uint64_t decoding = decoder_ ? decoder_->summary().peak_memory : 0;
  return Check(info, stream_.budget().AdmitMemory(reserved_ + decoding));
}

// Tells the program how a call into the decoder went.
Step Playback::Report(Info& info, const Status& status) {
  if (status.kind() == StatusKind::kCancelled)
    return Refuse(info, "the picture's size differs from that of its header");
  if (!status.ok())
    return Check(info, status, stream_.FileOffset(status.offset()));
  const std::optional<Warning> warning = std::exchange(warning_, std::nullopt);
  return warning ? ReportWarning(info, *warning) : Step::kDone;
}

Step Playback::ReportWarning(Info& info, const Warning& warning) {
  const uint64_t position = warning.offset();
  switch (warning.code()) {
    case Code::kBadHuffmanTable:
      return Fail(info, JERR_BAD_HUFF_TABLE);
    case Code::kCorruptData:
      Warn(info, info.arith_code ? JWRN_ARITH_BAD_CODE : JWRN_HUFF_BAD_CODE);
      return Step::kDone;
    case Code::kDataEndsEarly:
      Warn(info, JWRN_HIT_MARKER);
      return Step::kDone;
    case Code::kExtraneousBytes:
      // Those before a restart marker lie inside the scan, and are no gap.
      if (position != last_gap_offset_) break;
      [[fallthrough]];
    case Code::kMissingEoi:
      // The decoder takes what follows a complete picture's data for a trailer.
      WarnOfLeftovers(info, stream_.ScanAt(position), position);
      return Step::kDone;
    default:
      break;
  }
  WarnOfDamage(info, warning, stream_.FileOffset(position));
  return Step::kDone;
}

Flow Playback::OnHeader(const ImageInfo& info, Request& /*request*/) {
  at_header_ = Size{info.width, info.height} == size_;
  return at_header_ ? Flow::kPause : Flow::kCancel;
}

Flow Playback::OnHeight(uint32_t /*height*/) { return Flow::kCancel; }

std::span<uint8_t> Playback::PlaceRow(uint32_t index) {
  return destination_->PlaceRow(index);
}

Flow Playback::OnRows(const Rows& rows) {
  can_preview_ = can_preview_ && rows.preview;
  destination_->TakeRow(rows);
  return PauseIfFull();
}

Flow Playback::OnPlaneRows(uint8_t component, const Rows& rows) {
  destination_->TakePlaneRow(component, rows);
  return PauseIfFull();
}

Flow Playback::OnCoefficients(const CoefficientRow& row) {
  destination_->TakeBlocks(row);
  return PauseIfFull();
}

Flow Playback::OnScanEnd(const ScanInfo& scan) {
  can_preview_ = scan.preview_ready;
  return Flow::kContinue;
}

Flow Playback::OnSegment(const Segment& segment) {
  if (segment.kind == SegmentKind::kGap) last_gap_offset_ = segment.offset;
  return Flow::kContinue;
}

// Datastream has judged the headers, so only the coded data is left to warn of.
Flow Playback::OnWarning(const Warning& warning) {
  const Code code = warning.code();
  const bool leftovers =
      code == Code::kExtraneousBytes || code == Code::kMissingEoi;
  if (warning.severity() != Severity::kDamage && !leftovers)
    return Flow::kContinue;
  // A pass may end anywhere, and libjpeg says nothing of a component that has
  // no scan.
  const bool past_scan =
      code == Code::kMissingEoi &&
      warning.offset() >= stream_.ScanAt(warning.offset()).end;
  if (code == Code::kTruncated || past_scan ||
      (code == Code::kMissingScan && stream_.process() == Process::kDct))
    return Flow::kContinue;
  if (++warnings_heard_ <= warnings_reported_) return Flow::kContinue;
  warnings_reported_ = warnings_heard_;
  warning_ = warning;
  return Flow::kPause;
}

}  // namespace sluice::libjpeg
