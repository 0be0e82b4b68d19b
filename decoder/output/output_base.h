// What every kind of output shares: the height and the damaged rows.

#ifndef DECODER_OUTPUT_OUTPUT_BASE_H_
#define DECODER_OUTPUT_OUTPUT_BASE_H_

#include <cstdint>

#include "decoder/output/output.h"

namespace sluice {

// On its own it serves the wants that make no samples.
class OutputBase : public Output {
 public:
  OutputBase(Context& context, const ImageInfo& info, const Demand& demand)
      : context_(context),
        demand_(demand),
        width_(info.width),
        height_(info.height) {}

  Pacer& pacer() { return context_.pacer(); }

  const Demand& demand() const final { return demand_; }

  // Samples that were not asked for are dropped.
  Status WriteRow(PlanarRow<uint8_t> /*row*/) override { return Ok(); }
  Status WriteRow(PlanarRow<uint16_t> /*row*/) override { return Ok(); }
  Status WriteBits(Bytes /*row*/) override { return Ok(); }

  Task<Status> WriteCoefficients(const CoefficientRow& row) final;
  Status MarkDamaged(uint32_t first, uint32_t count) override;
  Status SetHeight(uint32_t height) override;
  uint32_t height() const final { return height_; }
  Task<Status> End() override { return ReportDamage(); }

 protected:
  Context& context() { return context_; }
  Demand& mutable_demand() { return demand_; }

  // Returns the stored width.
  uint32_t width() const { return width_; }

  // Applies the pixel limit to a picture of at least `rows` stored rows.
  Status AdmitRows(uint64_t rows) {
    return context_.budget().AdmitPixels(CheckedSize(width_) * rows);
  }

 private:
  Status ReportDamage();

  Context& context_;
  Demand demand_;
  uint32_t width_;
  uint32_t height_;
  // The latest range of damaged rows is held back in case the next touches it.
  uint32_t damage_first_ = 0;
  uint32_t damage_end_ = 0;
};

}  // namespace sluice

#endif  // DECODER_OUTPUT_OUTPUT_BASE_H_
