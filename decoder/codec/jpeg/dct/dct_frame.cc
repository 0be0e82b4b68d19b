#include "decoder/codec/jpeg/dct/dct_frame.h"

#include <algorithm>

#include "decoder/codec/jpeg/band_assembler.h"
#include "decoder/codec/jpeg/dct/band_writer.h"
#include "decoder/codec/jpeg/dct/block_smoother.h"
#include "decoder/codec/jpeg/dct/huffman_block_coder.h"
#include "decoder/codec/jpeg/rare_processes.h"
#include "decoder/codec/jpeg/work_costs.h"

namespace sluice::jpeg {
namespace {

class DctFrame final : public FrameDecoder {
 public:
  explicit DctFrame(const FrameSetup& setup)
      : setup_(setup), frame_(setup.header), budget_(setup.context.budget()) {}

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
    SLUICE_ASSIGN_OR_RETURN(writer_, MakeBandWriter(setup_));
    return Ok();
  }

  Status BeginScan(const ScanSetup& scan) override {
    scan_ = scan.header;
    geometry_ = scan.geometry;
    for (const ScanComponent& member : scan_.components()) {
      BindQuantizers(member.index, scan.tables);
    }
    good_bands_ = 0;
    coder_ = nullptr;
    const auto make = frame_.arithmetic ? setup_.rare->make_arithmetic_coder
                                        : MakeHuffmanBlockCoder;
    SLUICE_ASSIGN_OR_RETURN(coder_, make(setup_, scan));
    return slots_.Allocate(budget_, geometry_.units_per_mcu());
  }

  void BeginInterval() override { coder_->BeginInterval(); }

  Status BeginRow(uint32_t row) override {
    band_ = row / geometry_.rows_per_band();
    const uint64_t per_block =
        frame_.arithmetic ? kWorkPerArithmeticBlock : kWorkPerBlockVisit;
    SLUICE_RETURN_IF_ERROR(budget_.ChargeWork(
        per_block * geometry_.mcus_per_row() * slots_.size()));
    size_t unit = 0;
    for (uint32_t member = 0; member < scan_.component_count; ++member) {
      const uint8_t c = scan_.component_table[member].index;
      CoefficientPlane& plane = planes_[c];
      SLUICE_RETURN_IF_ERROR(Reach(plane, band_ + 1));
      const uint32_t across =
          scan_.interleaved() ? frame_.component_table[c].horizontal : 1;
      const uint32_t down = scan_.interleaved() ? plane.band_rows : 1;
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
    good_bands_ = band_ + 1;
    coder_->Decode(slots_.span(), window, run);
  }

  uint64_t TakeWork() override { return coder_->TakeWork(); }

  Status EndRow(uint32_t row) override {
    const bool band_ends = (row + 1) % geometry_.rows_per_band() == 0;
    if (!writer_ || !setup_.single_scan || !band_ends) return Ok();
    return WriteBand(bands_written_++, {});
  }

  Status Finish() override {
    if (!writer_) return Ok();
    const uint32_t bands = BandCount();
    for (CoefficientPlane& plane : planes_) {
      SLUICE_RETURN_IF_ERROR(Reach(plane, bands));
    }
    const Pass pass = {.smooth = ShouldSmooth()};
    while (bands_written_ < bands) {
      SLUICE_RETURN_IF_ERROR(WriteBand(bands_written_++, pass));
    }
    return writer_->Finish();
  }

  // The caller asks only when every band has been reached, so this takes no
  // memory; and it is not charged, so that it cannot change the outcome.
  Status DrawPreview() override {
    SLUICE_RETURN_IF_ERROR(setup_.plan.sink->BeginPreview());
    const Pass pass = {.smooth = ShouldSmooth(), .preview = true};
    for (uint32_t band = 0; band < BandCount(); ++band) {
      SLUICE_RETURN_IF_ERROR(WriteBand(band, pass));
    }
    writer_->Rewind();
    return setup_.plan.sink->EndPreview();
  }

 private:
  struct Pass {
    bool smooth = false;
    bool preview = false;
  };

  bool progressive() const { return frame_.coding == Coding::kProgressive; }
  // Validation follows the non-zero masks, and never looks at a value.
  bool validating() const {
    return setup_.plan.demand.want == Want::kValidation;
  }
  uint32_t BandCount() const {
    return CeilDiv(frame_.height, frame_.band_height());
  }

  bool ShouldSmooth() const {
    return progressive() && setup_.plan.may_smooth &&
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
    plane.band_rows = component.vertical;
    plane.one_band = setup_.single_scan || (validating() && !progressive());
    plane.quantizers.fill(1);

    const size_t groups = CeilDiv(
        size_t{frame_.mcus_per_band()} * component.horizontal, kGroupBlocks);
    const uint32_t rows = (plane.one_band ? 1 : BandCount()) * plane.band_rows;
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

  Status Reach(CoefficientPlane& plane, uint32_t bands) {
    const uint32_t rows = (plane.one_band ? 1 : bands) * plane.band_rows;
    SLUICE_RETURN_IF_ERROR(plane.blocks.Reach(budget_, rows));
    return plane.nonzero.row_size() == 0 ? Ok()
                                         : plane.nonzero.Reach(budget_, rows);
  }

  Status WriteBand(uint32_t band, Pass pass) {
    for (size_t c = 0; c < planes_.size(); ++c) {
      CoefficientPlane& plane = planes_[c];
      const uint32_t first = band * plane.band_rows;
      if (!writer_->Needs(c)) {
        for (uint32_t y = 0; y < plane.band_rows && plane.one_band; ++y) {
          std::ranges::fill(plane.Row(y), 0);
        }
        continue;
      }
      const uint32_t lines =
          frame_.height != 0 ? frame_.height : kLargestHeight;
      const uint32_t block_rows = CeilDiv(frame_.SampleRows(c, lines), 8U);
      const uint32_t end = std::min(first + plane.band_rows, block_rows);
      if (!pass.preview) {
        const uint64_t per_block =
            writer_->WorkPerBlock() + (pass.smooth ? kWorkPerSmoothedBlock : 0);
        SLUICE_RETURN_IF_ERROR(budget_.ChargeWork(
            per_block * plane.block_columns * plane.band_rows));
      }
      for (uint32_t y = first; y < end; ++y) {
        const std::span<int16_t> blocks =
            pass.smooth ? Smoothed(c, y, block_rows) : plane.Row(y);
        SLUICE_RETURN_IF_ERROR(
            writer_->Write({plane, static_cast<uint8_t>(c), y, blocks}));
      }
    }
    return writer_->EndBand(pass.preview);
  }

  std::span<int16_t> Smoothed(size_t c, uint32_t block_row,
                              uint32_t block_rows) {
    CoefficientPlane& plane = planes_[c];
    const bool reached =
        block_row / plane.band_rows < std::max(good_bands_, 1U);
    const Progression& progression = setup_.progression;
    SmoothBlockRow(
        plane, block_row, block_rows,
        reached ? progression.shifts(c) : progression.EarlierShifts(c),
        smoothed_.span());
    return smoothed_.span().first(plane.blocks.row_size());
  }

  FrameSetup setup_;
  const FrameHeader& frame_;
  Budget& budget_;
  Buffer<CoefficientPlane> planes_;
  Buffer<int16_t> smoothed_;
  // Null while validating.
  Owned<BandWriter> writer_;
  uint32_t bands_written_ = 0;

  ScanHeader scan_;
  ScanGeometry geometry_;
  Owned<BlockCoder> coder_;
  Buffer<BlockSlot> slots_;
  uint32_t band_ = 0;
  // The bands that the latest scan has had data for.
  uint32_t good_bands_ = 0;
};

}  // namespace

Result<Owned<FrameDecoder>> MakeDctFrame(const FrameSetup& setup) {
  SLUICE_ASSIGN_OR_RETURN(Owned<DctFrame> frame,
                          MakeOwned<DctFrame>(setup.context.budget(), setup));
  SLUICE_RETURN_IF_ERROR(frame->Init());
  return frame;
}

}  // namespace sluice::jpeg
