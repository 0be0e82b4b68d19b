// Push copies coded bytes, without their stuffing, into the Unstuffer's window
// until a marker comes. The FrameDecoder then gets runs of MCUs, each within
// one MCU row and one restart interval. It starts a data unit only if the
// unit's worst case is in the window or the data has ended, so a Huffman
// decoder never waits inside one.
//
// Damage is confined to its restart interval. If the data runs out, the rest of
// the interval is concealed and its rows are marked as damaged; the number of
// the next restart marker tells where to go on (Resync). A frame of height zero
// is decoded as if it had 65535 lines, until a DNL segment or the end of its
// data gives the height.

#include "decoder/codec/jpeg/scan_reader.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "decoder/codec/jpeg/work_costs.h"
#include "decoder/syntax/jpeg_markers.h"

namespace sluice::jpeg {
namespace {

// Arithmetic decisions need no input, and are charged after they are made. A
// whole row of them could take seconds.
constexpr uint32_t kDctMcusPerCharge = 16;
constexpr uint32_t kLosslessMcusPerCharge = 1024;

// T.81 F.1.2.3: up to seven one bits fill the last byte. With 3 bits left,
// xxxxx111 is padding and xxxxx101 is data.
bool HasMoreThanPadding(const CodedWindow& window) {
  const int64_t left = window.Limit(0) - window.position;
  if (left <= 0 || left >= 8) return left > 0;
  const uint32_t ones = (1U << left) - 1;
  return (window.padded[window.size - 1] & ones) != ones;
}

// The policy of libjpeg's jpeg_resync_to_restart.
enum class Resync : uint8_t {
  kExpected,
  kIntervalLost,  // 1 or 2 ahead: conceal an interval, and look again.
  kStale,         // 1 or 2 behind, or not RSTn: skip it.
  kUnknown,       // Too far off to tell: take it as the expected one.
};

// Restart markers count modulo 8. Where RST7 is expected, RST1 is 2 ahead, and
// RST6 is 7 ahead, which is 1 behind.
Resync ClassifyRestart(uint8_t marker, uint32_t expected) {
  const uint32_t ahead = (marker - kRst0 - expected) % 8;
  if (!IsRestartMarker(marker) || ahead >= 6) return Resync::kStale;
  if (ahead == 0) return Resync::kExpected;
  return ahead <= 2 ? Resync::kIntervalLost : Resync::kUnknown;
}

}  // namespace

Status ScanReader::Begin(const Job& job) {
  SLUICE_RETURN_IF_ERROR(data_.Init(context_.budget()));
  job_ = job;
  const uint32_t height = job.frame->height;
  row_count_ = job.geometry.RowsFor(height != 0 ? height : kLargestHeight);
  row_ = 0;
  row_state_ = RowState::kNotBegun;
  next_restart_ = 0;
  run_ = {};
  return BeginInterval(job.data_offset);
}

Task<Result<Progress>> ScanReader::Push(ByteReader& input) {
  while (!input.empty()) {
    data_.Fill(input);
    if (!data_.ended()) {
      SLUICE_CO_RETURN_IF_ERROR(co_await DecodeAvailable());
    } else if (MarkerEndsScan()) {
      // Decode only as far as smaller chunks would have before the marker came.
      data_.window().ended = false;
      SLUICE_CO_RETURN_IF_ERROR(co_await DecodeAvailable());
      data_.window().ended = true;
      co_return Progress::kDone;
    } else {
      SLUICE_CO_RETURN_IF_ERROR(co_await DecodeAvailable());
      if (job_.decoder != nullptr && !rows_left()) co_return Progress::kDone;
      SLUICE_CO_RETURN_IF_ERROR(co_await OnRestartMarker(input.offset()));
    }
  }
  co_return Progress::kNeedInput;
}

bool ScanReader::MarkerEndsScan() const {
  return job_.restart_interval == 0 ||
         (marker() >= kSof0 && !IsRestartMarker(marker()));
}

Task<Status> ScanReader::End() {
  if (job_.frame->height == 0)
    SLUICE_CO_RETURN_IF_ERROR(co_await InferHeightFromData());
  if (job_.decoder == nullptr) co_return EndSkippedData();
  SLUICE_CO_RETURN_IF_ERROR(co_await DecodeAvailable());
  while (rows_left()) {
    SLUICE_CO_RETURN_IF_ERROR(BeginEmptyInterval());
    // Huffman decoding never starts again, so the rest is one interval.
    if (interval_.stopped) {
      interval_.mcus_left = std::numeric_limits<uint64_t>::max();
    }
    SLUICE_CO_RETURN_IF_ERROR(co_await DecodeAvailable());
  }
  co_return Ok();
}

// Only decoding tells whether data that no marker ends is whole. Files are cut
// far more often than they lack only EOI. With strips and tiles, the container
// knows how long the data is.
Status ScanReader::EndSkippedData() {
  if (marker() != Unstuffer::kEndOfInput || !job_.plan->whole_picture)
    return Ok();
  interval_.ran_out = true;
  return context_.Damage(
      Code::kTruncated, marker_offset(),
      {"the file ends inside a scan, so it is probably cut short"});
}

Status ScanReader::BeginInterval(uint64_t data_offset) {
  data_.Begin(data_offset);
  interval_offset_ = data_offset;
  interval_ = {.mcus_left = job_.restart_interval != 0
                                ? job_.restart_interval
                                : std::numeric_limits<uint64_t>::max()};
  if (job_.decoder == nullptr) return Ok();
  job_.decoder->BeginInterval();
  return context_.budget().ChargeWork(
      kWorkPerInterval +
      (job_.frame->arithmetic ? kWorkPerStatisticsReset : 0));
}

// The marker at hand belongs to a later place, so this interval has no data.
Status ScanReader::BeginEmptyInterval() {
  const uint8_t pending = marker();
  const uint64_t offset = marker_offset();
  const Interval before = interval_;
  SLUICE_RETURN_IF_ERROR(BeginInterval(offset));
  data_.End(pending, offset);
  ++next_restart_;
  interval_.damaged = true;
  interval_.ran_out = true;
  interval_.stopped = before.ran_out && !job_.frame->arithmetic;
  if (before.ran_out) return Ok();
  if (pending == Unstuffer::kEndOfInput) {
    return context_.Damage(Code::kTruncated, offset);
  }
  return context_.Damage(IsRestartMarker(pending) ? Code::kRestartOutOfSequence
                                                  : Code::kDataEndsEarly,
                         offset);
}

Task<Status> ScanReader::OnRestartMarker(uint64_t next_offset) {
  const uint64_t offset = marker_offset();
  if (job_.decoder == nullptr) {
    if (IsRestartMarker(marker())) {
      SLUICE_CO_RETURN_IF_ERROR(client_.OnRestart(offset));
    }
    co_return BeginInterval(next_offset);
  }
  if (const auto unread = unread_offset(); unread && !interval_.damaged) {
    SLUICE_CO_RETURN_IF_ERROR(context_.Deviation(
        Code::kExtraneousBytes, *unread,
        {"{} extraneous bytes before a restart marker", offset - *unread}));
  }
  const auto classify = [this] {
    return ClassifyRestart(marker(), next_restart_);
  };
  if (classify() == Resync::kStale) {
    data_.Begin(next_offset);
    interval_.read_bytes = 0;
    interval_.end_offset = next_offset;
    co_return context_.Deviation(
        Code::kStrayMarker, offset,
        {"a stray marker FF{x} stands in the coded data", marker()});
  }
  while (classify() == Resync::kIntervalLost) {
    SLUICE_CO_RETURN_IF_ERROR(BeginEmptyInterval());
    SLUICE_CO_RETURN_IF_ERROR(co_await DecodeAvailable());
  }
  const bool in_sequence = classify() == Resync::kExpected;
  ++next_restart_;
  SLUICE_CO_RETURN_IF_ERROR(client_.OnRestart(offset));
  SLUICE_CO_RETURN_IF_ERROR(BeginInterval(next_offset));
  if (in_sequence) co_return Ok();
  interval_.damaged = true;
  co_return context_.Damage(Code::kRestartOutOfSequence, offset);
}

std::optional<uint64_t> ScanReader::unread_offset() const {
  if (interval_.read_bytes && *interval_.read_bytes < data_.total_bytes()) {
    return interval_.end_offset;
  }
  return std::nullopt;
}

uint64_t ScanReader::OffsetAt(int64_t position) const {
  return job_.plan->contiguous ? data_.OffsetAt(position) : interval_offset_;
}

Task<Status> ScanReader::DecodeAvailable() {
  if (job_.decoder == nullptr) {
    data_.Discard();
    co_return Ok();
  }
  while (rows_left() && interval_.mcus_left > 0) {
    // The rest of the interval is lost, and DNL may yet cut it short.
    if (interval_.stopped && job_.frame->height == 0 && !data_.window().ended)
      break;
    SLUICE_CO_ASSIGN_OR_RETURN(const Progress progress, Advance());
    if (progress == Progress::kNeedInput) co_return Ok();
    if (row_decoded()) SLUICE_CO_RETURN_IF_ERROR(co_await EndRow());
    co_await pacer().Checkpoint();
  }
  if (!interval_.read_bytes && !interval_.stopped) {
    interval_.read_bytes = data_.read_bytes();
    interval_.end_offset = OffsetAt(data_.window().position);
  }
  data_.Discard();
  co_return Ok();
}

// Decodes one run of MCUs, as far as the data at hand allows.
Result<Progress> ScanReader::Advance() {
  if (row_state_ == RowState::kNotBegun) SLUICE_RETURN_IF_ERROR(BeginRow());
  const uint32_t first = run_.mcu;
  const uint32_t row_end = job_.geometry.mcus_per_row();
  run_.end = first + static_cast<uint32_t>(std::min<uint64_t>(
                         row_end - first, interval_.mcus_left));
  if (job_.frame->arithmetic && !interval_.stopped) {
    const uint32_t step =
        job_.frame->is_dct() ? kDctMcusPerCharge : kLosslessMcusPerCharge;
    run_.end = std::min(run_.end, (first / step + 1) * step);
  }
  if (!interval_.stopped) SLUICE_RETURN_IF_ERROR(DecodeRun());
  if (interval_.stopped) {
    job_.decoder->Skip(run_);
    run_.mcu = run_.end;
    run_.unit = 0;
  }
  if (interval_.damaged) row_state_ = RowState::kDamaged;
  interval_.mcus_left -= run_.mcu - first;
  if (run_.mcu < run_.end) return Progress::kNeedInput;
  SLUICE_RETURN_IF_ERROR(
      context_.budget().ChargeWork(job_.decoder->TakeWork()));
  return Progress::kDone;
}

Status ScanReader::DecodeRun() {
  CodedWindow& window = data_.window();
  run_.fault = {};
  run_.abandoned = false;
  job_.decoder->Decode(window, run_);
  // A fault in the zeros after the data is only a sign that it ran out.
  const bool past_end = window.ended && window.position > window.Limit(0);
  if (run_.fault.position >= 0 && run_.fault.position <= window.Limit(0) &&
      !interval_.damaged) {
    interval_.damaged = true;
    SLUICE_RETURN_IF_ERROR(
        context_.Damage(Code::kCorruptData, OffsetAt(run_.fault.position)));
  }
  interval_.stopped = run_.abandoned;
  // An arithmetic encoder leaves out final zeros, so only a cut counts.
  const bool cut =
      window.ended && run_.overran && marker() == Unstuffer::kEndOfInput;
  return past_end || cut ? RunOut() : Ok();
}

Status ScanReader::RunOut() {
  if (!job_.frame->arithmetic) {
    // The MCU that first lacks a bit is completed with zero bits.
    const uint32_t end = std::exchange(run_.end, run_.mcu + 1);
    while (run_.unit != 0) {
      data_.Discard();
      job_.decoder->Decode(data_.window(), run_);
    }
    run_.end = end;
    interval_.stopped = true;
    SLUICE_RETURN_IF_ERROR(context_.budget().ChargeWork(
        kWorkPerConcealedBlock * job_.geometry.units_per_mcu()));
  }
  interval_.damaged = true;
  if (std::exchange(interval_.ran_out, true)) return Ok();
  return context_.Damage(marker() == Unstuffer::kEndOfInput
                             ? Code::kTruncated
                             : Code::kDataEndsEarly,
                         marker_offset());
}

Status ScanReader::BeginRow() {
  Budget& budget = context_.budget();
  if (!interval_.stopped && job_.plan->contiguous) {
    budget.MarkPosition(interval_offset_ + data_.read_bytes());
  }
  if (job_.frame->height == 0) {
    SLUICE_RETURN_IF_ERROR(job_.plan->AdmitSize(
        budget, job_.frame->width, job_.geometry.LinesIn(row_) + 1));
  }
  row_state_ = RowState::kIntact;
  SLUICE_RETURN_IF_ERROR(budget.ChargeWork(kWorkPerMcuRow));
  return job_.decoder->BeginRow(row_);
}

Task<Status> ScanReader::EndRow() {
  const uint32_t row = row_++;
  const RowState state = std::exchange(row_state_, RowState::kNotBegun);
  run_.mcu = 0;
  if (job_.frame->height == 0 && !rows_left()) {
    SLUICE_RETURN_IF_ERROR(SetHeight(kLargestHeight));
  }
  if (state == RowState::kDamaged) {
    const uint32_t height =
        job_.frame->height != 0 ? job_.frame->height : kLargestHeight;
    const uint32_t radius = job_.damage_radius;
    const uint32_t first =
        std::max(job_.geometry.LinesIn(row), radius) - radius;
    const uint32_t end = std::min(job_.geometry.LinesIn(row_) + radius, height);
    if (first < end) {
      SLUICE_RETURN_IF_ERROR(job_.plan->sink->MarkDamaged(first, end - first));
    }
  }
  return job_.decoder->EndRow(row);
}

Status ScanReader::DefineHeight(uint32_t lines, uint64_t offset) {
  const uint32_t declared = job_.frame->height;
  if (lines == declared && lines != 0) return Ok();
  // Damage can look like DNL. A declared height yields only to one that agrees
  // with the data.
  const bool implausible =
      lines > declared || job_.geometry.RowsFor(lines) < row_;
  if (lines == 0 || (declared != 0 && implausible)) {
    return context_.Deviation(
        Code::kBadDnl, offset,
        {"the DNL segment gives no possible height, and is ignored"});
  }
  const uint32_t decoded = std::min(job_.geometry.LinesIn(row_),
                                    declared != 0 ? declared : kLargestHeight);
  if (lines < decoded) {
    SLUICE_RETURN_IF_ERROR(context_.Deviation(
        Code::kBadDnl, offset,
        {"DNL gives {} lines, but {} have been decoded", lines, decoded}));
    lines = decoded;
  }
  return lines == declared ? Ok() : SetHeight(lines);
}

// With no DNL segment, the picture has the rows that its data reaches.
Task<Status> ScanReader::InferHeightFromData() {
  // Skipped and arithmetic data do not show where they end, so 65535 stands.
  const bool cut = marker() == Unstuffer::kEndOfInput;
  if (job_.frame->declared_largest_height && !cut &&
      (job_.decoder == nullptr || job_.frame->arithmetic)) {
    co_return SetHeight(kLargestHeight);
  }
  if (job_.decoder == nullptr) {
    co_return context_.Deviation(Code::kMissingDnl, marker_offset());
  }
  const auto has_data = [this] {
    return HasMoreThanPadding(data_.window()) && !interval_.stopped &&
           interval_.mcus_left > 0;
  };
  while (rows_left() &&
         (row_ == 0 || run_.mcu > 0 || run_.unit > 0 || has_data())) {
    if (interval_.mcus_left == 0)
      SLUICE_CO_RETURN_IF_ERROR(BeginEmptyInterval());
    SLUICE_CO_RETURN_IF_ERROR(Advance().status());
    if (row_decoded()) SLUICE_CO_RETURN_IF_ERROR(co_await EndRow());
  }
  if (job_.frame->height != 0) co_return Ok();
  if (cut && !interval_.ran_out) {
    SLUICE_CO_RETURN_IF_ERROR(
        context_.Damage(Code::kTruncated, marker_offset()));
  }
  SLUICE_CO_RETURN_IF_ERROR(
      context_.Deviation(Code::kMissingDnl, marker_offset()));
  co_return SetHeight(job_.geometry.LinesIn(row_));
}

Status ScanReader::SetHeight(uint32_t lines) {
  SLUICE_RETURN_IF_ERROR(
      job_.plan->AdmitSize(context_.budget(), job_.frame->width, lines));
  job_.frame->height = lines;
  row_count_ = job_.geometry.RowsFor(lines);
  return job_.plan->sink->SetHeight(lines);
}

}  // namespace sluice::jpeg
