// A lossless scan codes each sample as its difference from a prediction, which
// is made from the samples to the left and above. Decoding an MCU row has two
// steps: the DifferenceDecoder fills a buffer with differences, and EndRow adds
// the predictions a line at a time (prediction.h) and undoes the point
// transform. So the entropy decoder can wait for input at any sample.
//
// If one scan holds the whole frame, lines go straight to the ImcuRowAssembler.
// Otherwise each component is kept whole until Finish.

#include "decoder/codec/jpeg/lossless/lossless_frame.h"

#include <algorithm>
#include <utility>

#include "decoder/codec/jpeg/imcu_row_assembler.h"
#include "decoder/codec/jpeg/lazy_rows.h"
#include "decoder/codec/jpeg/lossless/difference_decoder.h"
#include "decoder/codec/jpeg/lossless/prediction.h"
#include "decoder/codec/jpeg/work_costs.h"

namespace sluice::jpeg {
namespace {

template <typename Sample>
class LosslessFrame final : public FrameDecoder {
 public:
  explicit LosslessFrame(const FrameSetup& setup)
      : setup_(setup),
        frame_(setup.header),
        budget_(setup.context.budget()),
        makes_samples_(setup.plan.demand.want != Want::kValidation),
        assembler_(setup.context, setup.header, setup.plan) {}

  Pacer& pacer() { return setup_.context.pacer(); }

  Status Init() {
    if (!makes_samples_) return Ok();
    if (!setup_.single_scan) {
      SLUICE_RETURN_IF_ERROR(planes_.Allocate(budget_, frame_.component_count));
      CheckedSize held = 0;
      for (size_t c = 0; c < planes_.size(); ++c) {
        const uint32_t rows = frame_.SampleRows(c, frame_.height);
        planes_[c].Init(frame_.SampleColumns(c), rows, planes_.size());
        held += CheckedSize(frame_.SampleColumns(c)) * rows * sizeof(Sample);
      }
      SLUICE_RETURN_IF_ERROR(budget_.AdmitMemory(held));
    }
    return assembler_.Init();
  }

  Status BeginScan(const ScanSetup& scan) override {
    scan_ = scan.header;
    geometry_ = scan.geometry;
    entropy_decoder_ = nullptr;
    SLUICE_ASSIGN_OR_RETURN(entropy_decoder_,
                            MakeDifferenceDecoder(setup_, scan));
    SLUICE_RETURN_IF_ERROR(slots_.Allocate(budget_, geometry_.units_per_mcu()));
    size_t unit = 0;
    for (uint32_t i = 0; i < scan_.component_count; ++i) {
      Member& member = members_[i];
      const FrameComponent& component =
          frame_.component_table[scan_.component_table[i].index];
      const uint32_t across = scan_.interleaved() ? component.horizontal : 1;
      member.lines = scan_.interleaved() ? component.vertical : 1;
      const size_t width = size_t{geometry_.mcus_per_row()} * across;
      SLUICE_RETURN_IF_ERROR(member.line.Allocate(budget_, width));
      SLUICE_RETURN_IF_ERROR(member.differences.Allocate(
          budget_, CheckedSize(width) * member.lines));
      for (uint32_t j = 0; j < across * member.lines; ++j) {
        const uint32_t y = j / across;
        slots_[unit++] = {
            .row = member.Differences(y),
            .above = member.Differences((y + member.lines - 1) % member.lines),
            .step = across,
            .first = j % across,
            .member = i};
      }
    }
    return Ok();
  }

  void BeginInterval() override {
    entropy_decoder_->BeginInterval();
    starts_afresh_ = true;
  }

  Status BeginRow(uint32_t /*row*/) override {
    for (size_t i = 0; i < scan_.component_count && starts_afresh_; ++i) {
      std::ranges::fill(members_[i].differences, 0);
    }
    return budget_.ChargeWork(kWorkPerSample * geometry_.mcus_per_row() *
                              slots_.size());
  }

  void Decode(CodedWindow& window, McuRun& run) override {
    entropy_decoder_->Decode(slots_.span(), window, run);
  }

  // A row with no data at all comes out mid-gray.
  void Skip(const McuRun& run) override {
    for (const DifferenceSlot& slot : slots_) {
      std::ranges::fill(slot.row.subspan(size_t{run.mcu} * slot.step), 0);
    }
    starts_afresh_ = starts_afresh_ || run.mcu == 0;
  }

  uint64_t TakeWork() override { return entropy_decoder_->TakeWork(); }

  Task<Status> EndRow(uint32_t row) override {
    const bool afresh = std::exchange(starts_afresh_, false);
    if (!makes_samples_) return Ok();
    for (size_t i = 0; i < scan_.component_count; ++i) {
      Member& member = members_[i];
      for (uint32_t y = 0; y < member.lines; ++y) {
        Reconstruct(member.Differences(y), afresh && y == 0,
                    member.line.span());
        SLUICE_RETURN_IF_ERROR(Keep(scan_.component_table[i].index,
                                    row * member.lines + y,
                                    member.line.span()));
      }
    }
    const bool imcu_row_ends = (row + 1) % geometry_.rows_per_imcu() == 0;
    if (!setup_.single_scan || !imcu_row_ends) return Ok();
    return assembler_.EndImcuRow(Rendering::kFinal);
  }

  Task<Status> Finish() override {
    if (!makes_samples_) co_return Ok();
    while (assembler_.imcu_rows_done() <
           CeilDiv(frame_.height, frame_.imcu_height())) {
      for (size_t c = 0; c < planes_.size(); ++c) {
        SLUICE_CO_RETURN_IF_ERROR(
            budget_.ChargeWork(kWorkPerMcuRow + planes_[c].row_size() / 4));
        if (assembler_.Needs(c)) FillImcuRow(c);
      }
      SLUICE_CO_RETURN_IF_ERROR(
          co_await assembler_.EndImcuRow(Rendering::kFinal));
    }
    co_return co_await assembler_.Finish();
  }

 private:
  struct Member {
    std::span<uint16_t> Differences(uint32_t y) {
      return differences.span().subspan(y * line.size(), line.size());
    }

    // One MCU row has this many lines of the component.
    uint32_t lines = 1;
    Buffer<uint16_t> differences;
    // The latest line, before the point transform is undone.
    Buffer<uint16_t> line;
  };

  void Reconstruct(std::span<const uint16_t> differences, bool first_line,
                   std::span<uint16_t> line) const {
    if (frame_.differential) {
      CopyTo(differences, line);
    } else if (first_line) {
      ReconstructFirstLine(
          differences,
          static_cast<uint16_t>(MidGray() >> scan_.approximation_low), line);
    } else {
      ReconstructLine(differences, scan_.spectral_start, line);
    }
  }

  uint32_t MidGray() const {
    return frame_.differential ? 0 : 1U << (frame_.precision - 1);
  }

  Status Keep(size_t c, uint32_t y, std::span<const uint16_t> line) {
    if (frame_.height != 0 && y >= frame_.SampleRows(c, frame_.height)) {
      return Ok();
    }
    std::span<Sample> out;
    if (!setup_.single_scan) {
      SLUICE_RETURN_IF_ERROR(planes_[c].GrowTo(budget_, y + 1));
      out = planes_[c].Row(y);
    } else if (assembler_.Needs(c)) {
      out = ImcuRowRow(c, y % frame_.component_table[c].vertical);
    }
    // Damaged data can leave the precision.
    const uint32_t mask = frame_.differential ? 0xFFFF : 2 * MidGray() - 1;
    const uint32_t shift = scan_.approximation_low;
    std::ranges::transform(line.first(out.size()), out.begin(),
                           [=](uint32_t sample) {
                             return static_cast<Sample>(sample << shift & mask);
                           });
    return Ok();
  }

  std::span<Sample> ImcuRowRow(size_t c, uint32_t y) {
    return assembler_.NextImcuRow(c).subspan(y * assembler_.stride(c),
                                             frame_.SampleColumns(c));
  }

  void FillImcuRow(size_t c) {
    const uint32_t lines = frame_.component_table[c].vertical;
    for (uint32_t y = 0; y < lines; ++y) {
      const uint32_t row = assembler_.imcu_rows_done() * lines + y;
      if (row < planes_[c].row_count()) {
        CopyTo(planes_[c].Row(row), ImcuRowRow(c, y));
      } else {
        std::ranges::fill(ImcuRowRow(c, y), static_cast<Sample>(MidGray()));
      }
    }
  }

  FrameSetup setup_;
  const FrameHeader& frame_;
  Budget& budget_;
  bool makes_samples_;
  ImcuRowAssembler<Sample> assembler_;
  // This is empty for a single scan, whose lines go straight to the assembler.
  Buffer<LazyRows<Sample>> planes_;

  ScanHeader scan_;
  ScanGeometry geometry_;
  Owned<DifferenceDecoder> entropy_decoder_;
  Buffer<DifferenceSlot> slots_;
  std::array<Member, kMaxScanComponents> members_;
  // Whether the row has no line above it to predict from.
  bool starts_afresh_ = true;
};

template <typename Sample>
Result<Owned<FrameDecoder>> MakeFrameOf(const FrameSetup& setup) {
  SLUICE_ASSIGN_OR_RETURN(auto frame, MakeOwned<LosslessFrame<Sample>>(
                                          setup.context.budget(), setup));
  SLUICE_RETURN_IF_ERROR(frame->Init());
  return frame;
}

}  // namespace

Result<Owned<FrameDecoder>> MakeLosslessFrame(const FrameSetup& setup) {
  return setup.header.has_wide_samples() ? MakeFrameOf<uint16_t>(setup)
                                         : MakeFrameOf<uint8_t>(setup);
}

}  // namespace sluice::jpeg
