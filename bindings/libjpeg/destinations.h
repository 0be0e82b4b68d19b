// The program's memory that one call fills: scanlines, raw data or
// coefficients.
//
// These live in the frames of the API functions, which a source manager may
// jump out of, so they have nothing to destroy.

#ifndef BINDINGS_LIBJPEG_DESTINATIONS_H_
#define BINDINGS_LIBJPEG_DESTINATIONS_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "bindings/libjpeg/abi.h"
#include "bindings/libjpeg/output_plan.h"
#include "sluice/events.h"

namespace sluice::libjpeg {

class Destination {
 public:
  virtual std::span<uint8_t> PlaceRow(uint32_t /*index*/) { return {}; }
  virtual void TakeRow(const Rows& /*row*/) {}
  virtual void TakePlaneRow(uint8_t /*component*/, const Rows& /*row*/) {}
  virtual void TakeBlocks(const CoefficientRow& /*row*/) {}
  virtual bool full() const = 0;

 protected:
  ~Destination() = default;
};

// Lets the decoder run on to the end of its input.
class Nowhere final : public Destination {
 public:
  bool full() const override { return false; }
};

class Scanlines final : public Destination {
 public:
  // The rows before `first` were skipped, and are dropped.
  Scanlines(std::span<JSAMPROW> rows, size_t row_bytes, uint32_t first)
      : rows_(rows), row_bytes_(row_bytes), first_(first) {}

  std::span<uint8_t> PlaceRow(uint32_t index) override;
  void TakeRow(const Rows& row) override;
  bool full() const override { return count_ == rows_.size(); }
  uint32_t count() const { return count_; }

 private:
  std::span<JSAMPROW> rows_;
  size_t row_bytes_;
  uint32_t first_;
  uint32_t count_ = 0;
};

// One iMCU row of every component.
class ImcuRow : public Destination {
 public:
  bool full() const final { return full_; }

 protected:
  ImcuRow(const OutputPlan& plan, uint32_t index)
      : plan_(plan), index_(index) {}
  ~ImcuRow() = default;

  // Returns the rows of `component` in this iMCU row that `y` fills: itself,
  // and after the picture's last row also those that pad the block.
  template <typename Row>
  std::span<Row> Claim(uint8_t component, uint32_t y, Row* rows);

  const OutputPlan& plan() const { return plan_; }

 private:
  const OutputPlan& plan_;
  uint32_t index_;
  bool full_ = false;
};

class RawData final : public ImcuRow {
 public:
  RawData(const OutputPlan& plan, uint32_t index, JSAMPIMAGE planes)
      : ImcuRow(plan, index), planes_(SpanOf(planes, plan.plane_count)) {}
  void TakePlaneRow(uint8_t component, const Rows& row) override;

 private:
  std::span<JSAMPARRAY> planes_;
};

class Blocks final : public ImcuRow {
 public:
  // It opens the arrays here, since that may call error_exit.
  Blocks(Info& info, const OutputPlan& plan, uint32_t index,
         std::span<jvirt_barray_ptr> arrays);
  void TakeBlocks(const CoefficientRow& row) override;

 private:
  std::array<JBLOCKARRAY, MAX_COMPONENTS> planes_ = {};
};

}  // namespace sluice::libjpeg

#endif  // BINDINGS_LIBJPEG_DESTINATIONS_H_
