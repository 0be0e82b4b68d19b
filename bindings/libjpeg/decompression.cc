#include "bindings/libjpeg/decompression.h"

#include <algorithm>
#include <cstdio>

#include "bindings/libjpeg/destinations.h"
#include "decoder/base/checked_size.h"

namespace sluice::libjpeg {
namespace {

void ReportProgress(Info& info, JDIMENSION done, JDIMENSION total) {
  if (info.progress == nullptr) return;
  info.progress->pass_counter = done;
  info.progress->pass_limit = total;
  info.progress->progress_monitor(Common(info));
}

void ReportPasses(Info& info, int completed, int total) {
  if (info.progress == nullptr) return;
  info.progress->completed_passes = completed;
  info.progress->total_passes = total;
}

// The number of scans is not known beforehand, so the usual scripts stand in.
void ReportInputProgress(Info& info) {
  const int usual =
      info.progressive_mode ? 2 + 3 * info.num_components : info.num_components;
  const int scans = std::max(usual, info.input_scan_number + 1);
  ReportProgress(
      info,
      info.total_iMCU_rows * (info.input_scan_number - 1) + info.input_iMCU_row,
      info.total_iMCU_rows * scans);
}

// Returns the size in blocks of a component's array, which holds whole iMCUs.
Size ArraySize(const Component& it) {
  return {
      ScaledUp(it.width_in_blocks, 1, it.h_samp_factor) * it.h_samp_factor,
      ScaledUp(it.height_in_blocks, 1, it.v_samp_factor) * it.v_samp_factor};
}

CheckedSize CoefficientBytes(const Info& info) {
  CheckedSize bytes = 0;
  for (const Component& component : Components(info)) {
    const Size size = ArraySize(component);
    bytes += CheckedSize(size.width) * size.height * sizeof(JBLOCK);
  }
  return bytes;
}

}  // namespace

// Reads on, as far as the program's pace allows.
Step Decompression::ConsumeInput(Info& info, int& event) {
  event = JPEG_REACHED_SOS;
  switch (info.global_state) {
    case kInHeader:
      SLUICE_RETURN_UNLESS_DONE(stream_.Advance(info, event));
      if (event != JPEG_REACHED_SOS) return Step::kDone;
      info.global_state = kReady;
      SetOutputDefaults(info, stream_.process());
      return Step::kDone;
    case kReady:
      return Step::kDone;
    case kReadingCoefficients:
      return FailState(info);
    default:
      if (streamed_ && scanline_ < plan_.height) return Step::kSuspended;
      return Advance(info, event);
  }
}

// A streamed picture must have given its last row.
Step Decompression::Advance(Info& info, int& event) {
  if (streamed_ && !stream_.ended()) {
    // Only the decoder can tell what was left over after the last row.
    Nowhere nowhere;
    if (playback_.Fill(info, nowhere) == Step::kFailed) return Step::kFailed;
  }
  SLUICE_RETURN_UNLESS_DONE(stream_.Advance(info, event));
  return playback_.CheckMemory(info);
}

Step Decompression::ReadToEoi(Info& info) {
  for (int event = 0; !stream_.ended();)
    SLUICE_RETURN_UNLESS_DONE(Advance(info, event));
  return Step::kDone;
}

Step Decompression::Preload(Info& info) {
  for (int event = 0; !stream_.ended();) {
    ReportInputProgress(info);
    SLUICE_RETURN_UNLESS_DONE(Advance(info, event));
  }
  return Step::kDone;
}

Step Decompression::Open(Info& info) {
  streamed_ = !stream_.has_multiple_scans() && !buffered_;
  // Programs set this to bound the coefficients, which libjpeg would hold.
  const long most = info.mem->max_memory_to_use;
  if (most > 0 && !streamed_ &&
      !CoefficientBytes(info).FitsIn(static_cast<uint64_t>(most)))
    return Fail(info, JERR_NO_BACKING_STORE);
  SLUICE_RETURN_UNLESS_DONE(stream_.BeginFirstScan(info));
  SLUICE_RETURN_UNLESS_DONE(playback_.Open(info, streamed_));
  if (settings_.verbose) {
    std::fprintf(stderr, "sluice: decoding a JPEG picture of %u x %u\n",
                 info.image_width, info.image_height);
  }
  return Step::kDone;
}

Step Decompression::Start(Info& info) {
  if (info.global_state == kReady) {
    SLUICE_RETURN_UNLESS_DONE(DeriveFrameFields(info));
    SLUICE_RETURN_UNLESS_DONE(
        PlanSamples(info, stream_.process(), settings_.web_only, plan_));
    buffered_ = info.buffered_image != 0;
    SLUICE_RETURN_UNLESS_DONE(Open(info));
    // Programs request arrays of their own, and count on this call.
    info.mem->realize_virt_arrays(Common(info));
    info.global_state = buffered_ ? kBetweenPasses : kPreloading;
    MoveTo(info, 0);
    if (buffered_) return Step::kDone;
  }
  if (info.global_state != kPreloading) return FailState(info);
  if (!streamed_) {
    ReportPasses(info, 0, 2);
    SLUICE_RETURN_UNLESS_DONE(Preload(info));
    passes_completed_ = 1;
  }
  info.output_scan_number = info.input_scan_number;
  PrepareOutput(info);
  return Step::kDone;
}

Step Decompression::StartOutput(Info& info, int scan_number) {
  if (info.global_state != kBetweenPasses) return FailState(info);
  info.output_scan_number = std::max(scan_number, 1);
  if (stream_.ended()) {
    info.output_scan_number =
        std::min(info.output_scan_number, info.input_scan_number);
  }
  PrepareOutput(info);
  return Step::kDone;
}

void Decompression::PrepareOutput(Info& info) {
  plan_.request.block_smoothing = info.do_block_smoothing != 0;
  info.global_state =
      plan_.request.want == Want::kPlanes ? kRawOutput : kScanning;
  MoveTo(info, 0);
  const bool more_to_come = buffered_ && !stream_.ended();
  ReportPasses(info, passes_completed_,
               passes_completed_ + (more_to_come ? 2 : 1));
}

void Decompression::MoveTo(Info& info, uint32_t scanline) {
  info.output_scanline = scanline_ = scanline;
  info.output_iMCU_row = CeilDiv(scanline, plan_.rows_per_imcu);
  if (streamed_ && stream_.in_scan())
    info.input_iMCU_row = info.output_iMCU_row;
}

Step Decompression::CropScanline(Info& info, JDIMENSION& x, JDIMENSION& width) {
  if ((info.global_state != kScanning && info.global_state != kBetweenPasses) ||
      scanline_ != 0 || playback_.in_pass() ||
      plan_.request.want != Want::kPixels)
    return FailState(info);
  return Crop(info, x, width, plan_);
}

// Does what reading scanlines and reading raw data have in common.
Step Decompression::PrepareRead(Info& info, bool& has_rows) {
  has_rows = scanline_ < plan_.height;
  if (!has_rows) {
    Warn(info, JWRN_TOO_MUCH_DATA);
    return Step::kDone;
  }
  ReportProgress(info, scanline_, plan_.height);
  if (playback_.in_pass()) return Step::kDone;

  // The decoder draws whole scans, so the pass waits for the end of its own.
  const auto scans_read = [&] {
    return info.input_scan_number - (stream_.in_scan() ? 1 : 0);
  };
  for (int event = 0;
       buffered_ && !stream_.ended() && scans_read() < info.output_scan_number;)
    SLUICE_RETURN_UNLESS_DONE(Advance(info, event));

  // Rows that were skipped before the first read need not be made at all.
  Request request = plan_.request;
  first_scanline_ = decoded_end_ = scanline_;
  if (scanline_ != 0) {
    request.region =
        request.region.value_or(Region{0, 0, plan_.width, plan_.height});
    request.region->y = scanline_;
  }
  return playback_.BeginPass(info, request);
}

Step Decompression::Fill(Info& info, Destination& destination) {
  Step step = playback_.Fill(info, destination);
  for (int event = 0; step == Step::kSuspended;
       step = playback_.Fill(info, destination))
    SLUICE_RETURN_UNLESS_DONE(stream_.Advance(info, event));
  return step;
}

Step Decompression::ReadScanlines(Info& info, JSAMPARRAY rows, JDIMENSION room,
                                  JDIMENSION& count) {
  if (info.global_state != kScanning) return FailState(info);
  bool has_rows = false;
  SLUICE_RETURN_UNLESS_DONE(PrepareRead(info, has_rows));
  if (!has_rows) return Step::kDone;
  const uint32_t wanted =
      std::min({room, plan_.most_rows_per_call, plan_.height - scanline_});
  Scanlines destination(SpanOf(rows, wanted), plan_.width * plan_.pixel_bytes,
                        scanline_ - first_scanline_);
  const Step step = Fill(info, destination);
  count = destination.count();
  MoveTo(info, scanline_ + count);
  if (count != 0) decoded_end_ = scanline_;
  return step;
}

// The rows are dropped when the next one is read.
Step Decompression::SkipScanlines(Info& info, JDIMENSION wanted,
                                  JDIMENSION& count) {
  if (info.global_state != kScanning) return FailState(info);
  count = std::min(wanted, plan_.height - scanline_);
  MoveTo(info, scanline_ + count);
  // As in libjpeg-turbo, skipping to the end leaves the rest of the file
  // unread.
  if (streamed_ && scanline_ == plan_.height) stream_.Abandon();
  return Step::kDone;
}

Step Decompression::ReadRawData(Info& info, JSAMPIMAGE planes, JDIMENSION room,
                                JDIMENSION& count) {
  if (info.global_state != kRawOutput) return FailState(info);
  if (room < plan_.rows_per_imcu && scanline_ < plan_.height)
    return Fail(info, JERR_BUFFER_SIZE);
  bool has_rows = false;
  SLUICE_RETURN_UNLESS_DONE(PrepareRead(info, has_rows));
  if (!has_rows) return Step::kDone;
  RawData destination(plan_, scanline_ / plan_.rows_per_imcu, planes);
  SLUICE_RETURN_UNLESS_DONE(Fill(info, destination));
  count = plan_.rows_per_imcu;
  MoveTo(info, scanline_ + count);
  return Step::kDone;
}

Step Decompression::FinishOutput(Info& info) {
  if (buffered_ &&
      (info.global_state == kScanning || info.global_state == kRawOutput)) {
    playback_.EndPass(decoded_end_ == plan_.height);
    ++passes_completed_;
    info.global_state = kEndingPass;
  }
  if (info.global_state != kEndingPass) return FailState(info);
  for (int event = 0;
       !stream_.ended() && info.input_scan_number <= info.output_scan_number;)
    SLUICE_RETURN_UNLESS_DONE(Advance(info, event));
  info.global_state = kBetweenPasses;
  return Step::kDone;
}

Step Decompression::Finish(Info& info) {
  if (!buffered_ &&
      (info.global_state == kScanning || info.global_state == kRawOutput)) {
    if (scanline_ < plan_.height) return Fail(info, JERR_TOO_LITTLE_DATA);
  } else if (info.global_state != kBetweenPasses &&
             info.global_state != kStopping) {
    return FailState(info);
  }
  info.global_state = kStopping;
  return ReadToEoi(info);
}

Step Decompression::ReadCoefficients(Info& info, jvirt_barray_ptr*& arrays) {
  const int state = info.global_state;
  if (state != kReady && state != kReadingCoefficients &&
      !((state == kBetweenPasses || state == kStopping) &&
        (buffered_ || !arrays_.empty())))
    return FailState(info);
  if (stream_.process() != Process::kDct) {
    return Refuse(
        info, "a lossless or hierarchical picture has no coefficients to give");
  }

  if (state == kReady) {
    SLUICE_RETURN_UNLESS_DONE(DeriveFrameFields(info));
    SLUICE_RETURN_UNLESS_DONE(Open(info));
    info.buffered_image = TRUE;
    info.global_state = kReadingCoefficients;
    ReportPasses(info, 0, 1);
  }
  if (info.global_state == kReadingCoefficients) {
    if (!streamed_) SLUICE_RETURN_UNLESS_DONE(Preload(info));
    if (!arrays_filled_at_) SLUICE_RETURN_UNLESS_DONE(FillArrays(info));
    SLUICE_RETURN_UNLESS_DONE(ReadToEoi(info));
    info.global_state = kStopping;
  } else if (buffered_ && arrays_filled_at_ != stream_.size()) {
    SLUICE_RETURN_UNLESS_DONE(FillArrays(info));
  }
  arrays = arrays_.data();
  return Step::kDone;
}

Step Decompression::MakeArrays(Info& info, const OutputPlan& plan) {
  SLUICE_RETURN_UNLESS_DONE(playback_.Reserve(info, CoefficientBytes(info)));
  const std::span arrays =
      AllocateForPicture<jvirt_barray_ptr>(info, plan.plane_count);
  for (size_t c = 0; c < arrays.size(); ++c) {
    const Size size = ArraySize(Components(info)[c]);
    arrays[c] = info.mem->request_virt_barray(
        Common(info), JPOOL_IMAGE, /*pre_zero=*/TRUE, size.width, size.height,
        plan.planes[c].rows_per_imcu);
  }
  info.mem->realize_virt_arrays(Common(info));
  arrays_ = arrays;
  return Step::kDone;
}

Step Decompression::FillArrays(Info& info) {
  const OutputPlan plan = PlanCoefficients(info);
  if (arrays_.empty()) SLUICE_RETURN_UNLESS_DONE(MakeArrays(info, plan));
  if (!playback_.in_pass()) {
    imcu_rows_in_arrays_ = 0;
    SLUICE_RETURN_UNLESS_DONE(playback_.BeginPass(info, plan.request));
  }
  for (uint32_t& row = imcu_rows_in_arrays_; row < info.total_iMCU_rows;
       ++row) {
    if (streamed_) ReportProgress(info, row, info.total_iMCU_rows);
    Blocks destination(info, plan, row, arrays_);
    SLUICE_RETURN_UNLESS_DONE(Fill(info, destination));
  }
  arrays_filled_at_ = stream_.size();
  if (!streamed_) playback_.EndPass(/*all_read=*/true);
  return Step::kDone;
}

}  // namespace sluice::libjpeg
