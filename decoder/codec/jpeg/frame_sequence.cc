// An ordinary stream has one frame, and a hierarchical one has several after a
// DHP segment. A frame header is only checked and kept. Work starts at the
// first scan header, which tells whether rows can leave while the scan is read:
// only then is the container asked for a plan (BeginPicture), and a
// FrameDecoder made (BeginFrame). In a hierarchy, each frame writes to the
// Hierarchy, which writes to the container's sink at the end.
//
// Progression records what the scans have covered. ReportGaps uses it to tell
// an encoder that chose to stop early from a scan that was lost.

#include "decoder/codec/jpeg/frame_sequence.h"

#include <utility>

#include "decoder/codec/jpeg/dct/dct_frame.h"
#include "decoder/codec/jpeg/imcu_row_assembler.h"
#include "decoder/codec/jpeg/oversized_frame.h"
#include "decoder/codec/jpeg/rare_processes.h"
#include "decoder/codec/jpeg/scan_checks.h"
#include "decoder/codec/jpeg/work_costs.h"
#include "decoder/syntax/jpeg_markers.h"

namespace sluice::jpeg {
namespace {

uint64_t MarkerOffset(const ByteReader& payload) {
  return payload.offset() - kSegmentHeaderSize;
}

}  // namespace

Status FrameSequence::DefineHierarchy(ByteReader payload) {
  const uint64_t offset = MarkerOffset(payload);
  if (hierarchical() || frame_state_ != FrameState::kNone) {
    return Invalid(Code::kStrayMarker, offset,
                   {"a DHP segment must come once, before any frame"});
  }
  SLUICE_RETURN_IF_ERROR(
      RequireRareProcess(context_, rare_, Feature::kHierarchical, offset));
  SLUICE_ASSIGN_OR_RETURN(
      hierarchy_header_,
      ParseFrameHeader(context_, kDhp, payload, ZeroWidth::kRefused));
  return Ok();
}

// B.3.3.
Status FrameSequence::DefineExpansion(ByteReader payload) {
  const uint64_t offset = MarkerOffset(payload);
  if (!hierarchical()) {
    return context_.Deviation(Code::kStrayMarker, offset,
                              {"an EXP segment stands outside a hierarchy"});
  }
  const uint8_t factors = payload.U8();
  // Each half of the byte is 0 or 1: 0x10 doubles the width, 0x01 the height.
  if (!payload.ok() || (factors & 0xEE) != 0) {
    return Invalid(Code::kBadHierarchy, offset,
                   {"the EXP segment is not valid"});
  }
  expansion_ = {.across = factors >> 4 == 1, .down = (factors & 15) == 1};
  return Ok();
}

Task<Status> FrameSequence::DefineFrame(uint8_t marker, ByteReader payload) {
  const uint64_t offset = MarkerOffset(payload);
  const bool may_start_frame =
      frame_state_ == FrameState::kNone || (hierarchical() && in_scans());
  if (!may_start_frame) {
    co_return Invalid(Code::kStrayMarker, offset,
                      {"there is a second frame header"});
  }
  SLUICE_CO_ASSIGN_OR_RETURN(
      const FrameHeader frame,
      ParseFrameHeader(context_, marker, payload,
                       !hierarchical() && IsOversized(declared_size_)
                           ? ZeroWidth::kAllowed
                           : ZeroWidth::kRefused));
  if (frame.differential && !(hierarchical() && begun_)) {
    co_return Invalid(Code::kBadHierarchy, offset,
                      {"a differential frame has no frame before it"});
  }
  SLUICE_CO_RETURN_IF_ERROR(RequireProcess(context_, rare_, frame));
  if (in_scans()) {
    if (!progression_.has_every_component() || LostScan()) {
      // The next frame header ends a frame as properly as EOI does.
      SLUICE_CO_RETURN_IF_ERROR(ReportGaps(offset, Ending::kAtEoi));
    }
    SLUICE_CO_RETURN_IF_ERROR(co_await EndFrame());
  }
  frame_ = frame;
  frame_state_ = FrameState::kHeaderRead;
  progression_.Begin(frame_);
  co_return Ok();
}

Task<Status> FrameSequence::DefineScan(ByteReader payload, Tables& tables) {
  if (frame_state_ == FrameState::kNone) {
    co_return Invalid(Code::kBadScanHeader, MarkerOffset(payload),
                      {"a scan comes before any frame header"});
  }
  SLUICE_CO_ASSIGN_OR_RETURN(
      scan_,
      ParseScanHeader(context_, frame_, progression_.scanned(), payload));
  SLUICE_CO_RETURN_IF_ERROR(
      context_.budget().AdmitScans(progression_.scan_count() + 1));
  const bool only_scan = frame_.coding != Coding::kProgressive &&
                         scan_.component_count == frame_.component_count;
  if (!begun_ && !hierarchical()) {
    SLUICE_CO_ASSIGN_OR_RETURN(
        oversized_, TakeDeclaredSize(declared_size_, only_scan, frame_));
  }
  SLUICE_CO_RETURN_IF_ERROR(
      CheckScanTables(context_, frame_, scan_, progression_, tables));
  if (!in_scans()) {
    single_scan_ = only_scan;
    if (!begun_) SLUICE_CO_RETURN_IF_ERROR(co_await BeginPicture());
    SLUICE_CO_RETURN_IF_ERROR(BeginFrame());
  } else if (single_scan_) {
    co_return Invalid(Code::kRepeatedScan, scan_.marker_offset);
  }
  begun_ = true;
  co_return progression_.Record(context_, scan_);
}

Task<Status> FrameSequence::BeginPicture() {
  ImageInfo info =
      DescribeFrame(hierarchy_header_ ? *hierarchy_header_ : frame_);
  info.coding = frame_.coding;
  info.arithmetic = frame_.arithmetic;
  info.hierarchical = hierarchy_header_.has_value();
  info.multi_scan = info.hierarchical || !single_scan_;
  SLUICE_CO_ASSIGN_OR_RETURN(plan_, co_await client_.OnFrame(info));
  if (!hierarchical()) co_return Ok();
  SLUICE_CO_ASSIGN_OR_RETURN(
      hierarchy_, rare_->make_hierarchy(context_, *hierarchy_header_, plan_));
  co_return Ok();
}

Status FrameSequence::BeginFrame() {
  SLUICE_RETURN_IF_ERROR(context_.budget().ChargeWork(kWorkPerFrameComponent *
                                                      frame_.component_count));
  if (hierarchy_) {
    SLUICE_ASSIGN_OR_RETURN(
        frame_plan_,
        hierarchy_->BeginFrame(frame_, std::exchange(expansion_, {})));
  } else {
    frame_plan_ = plan_;
  }
  frame_state_ = FrameState::kInScans;
  frame_pending_ = false;
  if (frame_plan_.demand.want == Want::kMetadata) return Ok();
  const auto make = frame_.is_dct() ? MakeDctFrame : rare_->make_lossless_frame;
  SLUICE_ASSIGN_OR_RETURN(decoder_, make({context_, frame_, progression_,
                                          frame_plan_, single_scan_, rare_}));
  return Ok();
}

Result<ScanReader::Job> FrameSequence::BeginScan(const Tables& tables,
                                                 HuffmanCache& huffman) {
  SLUICE_RETURN_IF_ERROR(context_.budget().ChargeWork(kWorkPerScan));
  ScanReader::Job job = {
      .frame = &frame_,
      .plan = &frame_plan_,
      .geometry = ScanGeometry(frame_, scan_),
      .restart_interval = tables.restart_interval,
      .damage_radius = UpsamplingRadius(frame_, frame_plan_)};
  if (!decoder_) return job;
  ScanHuffmanTables prepared;
  if (!frame_.arithmetic) {
    SLUICE_ASSIGN_OR_RETURN(prepared,
                            huffman.Prepare(context_.budget(), scan_, tables));
  }
  SLUICE_RETURN_IF_ERROR(
      decoder_->BeginScan({scan_, job.geometry, tables, prepared}));
  job.decoder = decoder_.get();
  return job;
}

Status FrameSequence::EndScan(const Tables& tables, uint64_t end_offset) {
  preview_ready_ = frame_.coding == Coding::kProgressive && !hierarchy_ &&
                   plan_.demand.want == Want::kPixels &&
                   progression_.has_every_component();
  std::array<uint8_t, kMaxScanComponents> components = {};
  for (size_t i = 0; i < scan_.component_count; ++i) {
    components[i] = scan_.component_table[i].index;
  }
  return client_.OnScanEnd(
      {.index = scans_ended_++,
       .offset = scan_.marker_offset,
       .end_offset = end_offset,
       .components = std::span(components).first(scan_.component_count),
       .spectral_start = scan_.spectral_start,
       .spectral_end = scan_.spectral_end,
       .approximation_high = scan_.approximation_high,
       .approximation_low = scan_.approximation_low,
       .restart_interval = tables.restart_interval,
       .preview_ready = preview_ready_});
}

bool FrameSequence::complete() const {
  return in_scans() && !frame_pending_ && progression_.complete() &&
         (!hierarchy_ ||
          (hierarchy_->full_size() && !expansion_.across && !expansion_.down));
}

Task<Status> FrameSequence::EndFrame() {
  frame_state_ = FrameState::kEnded;
  if (decoder_) SLUICE_CO_RETURN_IF_ERROR(co_await decoder_->Finish());
  decoder_ = nullptr;
  if (hierarchy_) hierarchy_->EndFrame();
  co_return Ok();
}

Task<Status> FrameSequence::Finish(uint64_t offset, Ending ending) {
  preview_ready_ = false;
  if (!complete() || LostScan()) {
    SLUICE_CO_RETURN_IF_ERROR(ReportGaps(offset, ending));
  }
  if (in_scans()) SLUICE_CO_RETURN_IF_ERROR(co_await EndFrame());
  if (hierarchy_) SLUICE_CO_RETURN_IF_ERROR(co_await hierarchy_->Finish());
  co_return co_await client_.OnFrameEnd();
}

bool FrameSequence::LostScan() const {
  if (frame_.coding != Coding::kProgressive) return false;
  return progression_.consistent()
             ? junk_among_scans_ && !progression_.complete()
             : junk_among_scans_ || junk_before_scans_;
}

Status FrameSequence::ReportGaps(uint64_t offset, Ending ending) {
  if (LostScan() && (ending == Ending::kAtEoi || complete())) {
    SLUICE_RETURN_IF_ERROR(
        context_.Damage(Code::kMissingScan, offset,
                        {"a scan was lost among extraneous bytes"}));
  } else if (ending == Ending::kAtEoi) {
    if (!in_scans() || !progression_.has_every_component()) {
      SLUICE_RETURN_IF_ERROR(context_.Damage(Code::kMissingScan, offset));
    } else if (progression_.complete() ||
               (hierarchy_ && !hierarchy_->full_size())) {
      SLUICE_RETURN_IF_ERROR(
          context_.Damage(Code::kIncompleteHierarchy, offset));
    } else {
      // An encoder may stop where it likes.
      return context_.Note(Code::kIncompleteProgression, offset);
    }
  }
  if (frame_.height == 0 && !hierarchy_) return Ok();
  return frame_plan_.sink->MarkDamaged(0, frame_.height);
}

Task<Status> FrameSequence::DrawPreview() {
  if (!preview_ready_) return Ok();
  return decoder_->DrawPreview();
}

}  // namespace sluice::jpeg
