// Each component has a CoefficientPlane. For every MCU row, BeginRow points a
// BlockSlot at the plane for each block of the MCU, and the scan's BlockDecoder
// (Huffman or arithmetic) stores coefficients through the slots.
//
// If one scan holds the whole frame, a plane is a single iMCU row, which goes
// to the ImcuRowWriter as soon as it is full and is then used again. Otherwise
// the planes hold the whole frame, scans add to them, and Finish writes them
// out, smoothed if low frequencies are missing. A preview is the same pass,
// made early, which leaves the planes as they are.

#include "decoder/codec/jpeg/dct/dct_frame.h"

#include <algorithm>

#include "decoder/codec/jpeg/dct/block_smoother.h"
#include "decoder/codec/jpeg/dct/huffman_block_decoder.h"
#include "decoder/codec/jpeg/dct/imcu_row_writer.h"
#include "decoder/codec/jpeg/imcu_row_assembler.h"
#include "decoder/codec/jpeg/rare_processes.h"
#include "decoder/codec/jpeg/work_costs.h"

namespace sluice::jpeg {
namespace {

class DctFrame final : public FrameDecoder {
 public:
  explicit DctFrame(const FrameSetup& setup)
      : setup_(setup), frame_(setup.header), budget_(setup.context.budget()) {}

  Pacer& pacer() { return setup_.context.pacer(); }

  Status Init() {
    SLUICE_RETURN_IF_ERROR(planes_.Allocate(budget_, frame_.component_count));
    CheckedSize held = 0;
    size_t longest_row = 0;
    for (size_t c = 0; c < planes_.size(); ++c) {
      held += InitPlane(c);
      longest_row = std::max(longest_row, planes_[c].blocks.row_size());
    }
    SLUICE_RETURN_IF_ERROR(budget_.AdmitMemory(held));
    if (validating()) return Ok();
    if (progressive()) {
      SLUICE_RETURN_IF_ERROR(
          smoothed_.AllocateUninitialized(budget_, longest_row));
    }
    SLUICE_ASSIGN_OR_RETURN(writer_, MakeImcuRowWriter(setup_));
    return Ok();
  }

  Status BeginScan(const ScanSetup& scan) override {
    scan_ = scan.header;
    geometry_ = scan.geometry;
    for (const ScanComponent& member : scan_.components()) {
      BindQuantizers(member.index, scan.tables);
    }
    good_imcu_rows_ = 0;
    entropy_decoder_ = nullptr;
    const auto make = frame_.arithmetic ? setup_.rare->make_arithmetic_decoder
                                        : MakeHuffmanBlockDecoder;
    SLUICE_ASSIGN_OR_RETURN(entropy_decoder_, make(setup_, scan));
    return slots_.Allocate(budget_, geometry_.units_per_mcu());
  }

  void BeginInterval() override { entropy_decoder_->BeginInterval(); }

  Status BeginRow(uint32_t row) override {
    imcu_row_ = row / geometry_.rows_per_imcu();
    const uint64_t per_block =
        frame_.arithmetic ? kWorkPerArithmeticBlock : kWorkPerBlockVisit;
    SLUICE_RETURN_IF_ERROR(budget_.ChargeWork(
        per_block * geometry_.mcus_per_row() * slots_.size()));
    size_t unit = 0;
    for (uint32_t member = 0; member < scan_.component_count; ++member) {
      const uint8_t c = scan_.component_table[member].index;
      CoefficientPlane& plane = planes_[c];
      SLUICE_RETURN_IF_ERROR(GrowTo(plane, imcu_row_ + 1));
      const uint32_t across =
          scan_.interleaved() ? frame_.component_table[c].horizontal : 1;
      const uint32_t down = scan_.interleaved() ? plane.rows_per_imcu : 1;
      for (uint32_t i = 0; i < across * down; ++i) {
        const uint32_t block_row = row * down + i / across;
        slots_[unit++] = {.row = plane.Row(block_row),
                          .nonzero = scan_.spectral_start > 0
                                         ? plane.nonzero.Row(block_row)
                                         : std::span<uint64_t>(),
                          .layout = plane.layout,
                          .step = across,
                          .first = i % across,
                          .member = member};
      }
    }
    return Ok();
  }

  void Decode(CodedWindow& window, McuRun& run) override {
    good_imcu_rows_ = imcu_row_ + 1;
    entropy_decoder_->Decode(slots_.span(), window, run);
  }

  uint64_t TakeWork() override { return entropy_decoder_->TakeWork(); }

  Task<Status> EndRow(uint32_t row) override {
    const bool imcu_row_ends = (row + 1) % geometry_.rows_per_imcu() == 0;
    if (!writer_ || !setup_.single_scan || !imcu_row_ends) return Ok();
    return WriteImcuRow(imcu_rows_written_++, {});
  }

  Task<Status> Finish() override {
    if (!writer_) co_return Ok();
    const uint32_t imcu_rows = ImcuRowCount();
    for (CoefficientPlane& plane : planes_) {
      SLUICE_CO_RETURN_IF_ERROR(GrowTo(plane, imcu_rows));
    }
    const Pass pass = {.smooth = ShouldSmooth()};
    while (imcu_rows_written_ < imcu_rows) {
      SLUICE_CO_RETURN_IF_ERROR(
          co_await WriteImcuRow(imcu_rows_written_++, pass));
    }
    co_return co_await writer_->Finish();
  }

  // The caller asks only when every iMCU row has been reached, so this takes no
  // memory; and it is not charged, so that it cannot change the outcome.
  Task<Status> DrawPreview() override {
    SLUICE_CO_RETURN_IF_ERROR(setup_.plan.sink->BeginPreview());
    const Pass pass = {.smooth = ShouldSmooth(),
                       .rendering = Rendering::kPreview};
    for (uint32_t imcu_row = 0; imcu_row < ImcuRowCount(); ++imcu_row) {
      SLUICE_CO_RETURN_IF_ERROR(co_await WriteImcuRow(imcu_row, pass));
    }
    writer_->Rewind();
    co_return setup_.plan.sink->EndPreview();
  }

 private:
  struct Pass {
    bool smooth = false;
    Rendering rendering = Rendering::kFinal;
  };

  bool progressive() const { return frame_.coding == Coding::kProgressive; }
  // Validation follows the non-zero masks, and never looks at a value.
  bool validating() const {
    return setup_.plan.demand.want == Want::kValidation;
  }
  uint32_t ImcuRowCount() const {
    return CeilDiv(frame_.height, frame_.imcu_height());
  }

  bool ShouldSmooth() const {
    return progressive() && setup_.plan.may_smooth &&
           setup_.plan.demand.block_smoothing &&
           NeedsSmoothing(setup_.progression, planes_.span());
  }

  // Returns the bytes that the plane will hold.
  CheckedSize InitPlane(size_t c) {
    const FrameComponent& component = frame_.component_table[c];
    CoefficientPlane& plane = planes_[c];
    plane.side =
        validating() ? 1 : OutputUnitSide(frame_, c, setup_.plan.demand);
    plane.layout = &LayoutFor(plane.side);
    plane.block_columns = CeilDiv(frame_.SampleColumns(c), 8U);
    plane.rows_per_imcu = component.vertical;
    plane.single_imcu_row =
        setup_.single_scan || (validating() && !progressive());
    plane.quantizers.fill(1);

    const size_t groups =
        CeilDiv(size_t{frame_.mcus_per_imcu_row()} * component.horizontal,
                kGroupBlocks);
    const uint32_t rows =
        (plane.single_imcu_row ? 1 : ImcuRowCount()) * plane.rows_per_imcu;
    plane.blocks.Init(groups * plane.layout->group_size, rows, planes_.size());
    plane.nonzero.Init(progressive() ? plane.block_columns : 0, rows,
                       planes_.size());
    return (CheckedSize(plane.blocks.row_size()) * sizeof(int16_t) +
            CheckedSize(plane.nonzero.row_size()) * sizeof(uint64_t)) *
           rows;
  }

  void BindQuantizers(size_t c, const Tables& tables) {
    CoefficientPlane& plane = planes_[c];
    if (plane.has_quantizers) return;
    const auto& table =
        tables.quantization[frame_.component_table[c].quantization_slot];
    SLUICE_CHECK(table.has_value());
    plane.quantizers = table->values;
    plane.has_quantizers = true;
  }

  Status GrowTo(CoefficientPlane& plane, uint32_t imcu_rows) {
    const uint32_t rows =
        (plane.single_imcu_row ? 1 : imcu_rows) * plane.rows_per_imcu;
    SLUICE_RETURN_IF_ERROR(plane.blocks.GrowTo(budget_, rows));
    return plane.nonzero.row_size() == 0 ? Ok()
                                         : plane.nonzero.GrowTo(budget_, rows);
  }

  Task<Status> WriteImcuRow(uint32_t imcu_row, Pass pass) {
    for (size_t c = 0; c < planes_.size(); ++c) {
      CoefficientPlane& plane = planes_[c];
      const uint32_t first = imcu_row * plane.rows_per_imcu;
      if (!writer_->Needs(c)) {
        for (uint32_t y = 0; y < plane.rows_per_imcu && plane.single_imcu_row;
             ++y) {
          std::ranges::fill(plane.Row(y), 0);
        }
        continue;
      }
      const uint32_t lines =
          frame_.height != 0 ? frame_.height : kLargestHeight;
      const uint32_t block_rows = CeilDiv(frame_.SampleRows(c, lines), 8U);
      const uint32_t end = std::min(first + plane.rows_per_imcu, block_rows);
      if (pass.rendering == Rendering::kFinal) {
        const uint64_t per_block =
            writer_->WorkPerBlock() + (pass.smooth ? kWorkPerSmoothedBlock : 0);
        SLUICE_CO_RETURN_IF_ERROR(budget_.ChargeWork(
            per_block * plane.block_columns * plane.rows_per_imcu));
      }
      for (uint32_t y = first; y < end; ++y) {
        co_await pacer().Checkpoint();
        const std::span<int16_t> blocks =
            pass.smooth ? Smoothed(c, y, block_rows) : plane.Row(y);
        SLUICE_CO_RETURN_IF_ERROR(co_await writer_->Write(
            {plane, static_cast<uint8_t>(c), y, blocks}));
      }
    }
    co_return co_await writer_->EndImcuRow(pass.rendering);
  }

  std::span<int16_t> Smoothed(size_t c, uint32_t block_row,
                              uint32_t block_rows) {
    CoefficientPlane& plane = planes_[c];
    const bool in_latest_scan =
        block_row / plane.rows_per_imcu < std::max(good_imcu_rows_, 1U);
    const Progression& progression = setup_.progression;
    SmoothBlockRow(plane, block_row, block_rows,
                   in_latest_scan ? progression.low_bits(c)
                                  : progression.EarlierLowBits(c),
                   smoothed_.span());
    return smoothed_.span().first(plane.blocks.row_size());
  }

  FrameSetup setup_;
  const FrameHeader& frame_;
  Budget& budget_;
  Buffer<CoefficientPlane> planes_;
  Buffer<int16_t> smoothed_;
  // There is no writer while validating.
  Owned<ImcuRowWriter> writer_;
  uint32_t imcu_rows_written_ = 0;

  ScanHeader scan_;
  ScanGeometry geometry_;
  Owned<BlockDecoder> entropy_decoder_;
  Buffer<BlockSlot> slots_;
  uint32_t imcu_row_ = 0;
  // This counts the iMCU rows that the latest scan has had data for.
  uint32_t good_imcu_rows_ = 0;
};

}  // namespace

Result<Owned<FrameDecoder>> MakeDctFrame(const FrameSetup& setup) {
  SLUICE_ASSIGN_OR_RETURN(Owned<DctFrame> frame,
                          MakeOwned<DctFrame>(setup.context.budget(), setup));
  SLUICE_RETURN_IF_ERROR(frame->Init());
  return frame;
}

}  // namespace sluice::jpeg
