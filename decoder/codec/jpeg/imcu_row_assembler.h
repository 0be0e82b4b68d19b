// Turns a frame's sample planes, which come an iMCU row at a time, into whole
// rows.

#ifndef DECODER_CODEC_JPEG_IMCU_ROW_ASSEMBLER_H_
#define DECODER_CODEC_JPEG_IMCU_ROW_ASSEMBLER_H_

#include <cstdint>
#include <span>

#include "decoder/base/memory.h"
#include "decoder/base/push_parser.h"
#include "decoder/codec/frame_plan.h"
#include "decoder/codec/jpeg/frame_header.h"
#include "decoder/output/row_upsampler.h"

namespace sluice::jpeg {

// The side of the square of samples that one data unit of `component` becomes.
// Scaled pixels can give each component its own; planes keep their ratios.
uint32_t OutputUnitSide(const FrameHeader& frame, size_t component,
                        const Demand& demand);

// How many stored lines away from its own a sample can show after upsampling.
uint32_t UpsamplingRadius(const FrameHeader& frame, const FramePlan& plan);

// A preview is not charged, so that asking for one cannot change the outcome.
enum class Rendering : uint8_t { kFinal, kPreview };

struct IndexRange {
  uint32_t first = 0;
  uint32_t end = 0;
};

// Holds only the few iMCU rows that upsampling looks at.
template <typename Sample>
class ImcuRowAssembler {
 public:
  // Both must outlive it. The plan wants pixels or planes.
  ImcuRowAssembler(Context& context, const FrameHeader& frame,
                   const FramePlan& plan)
      : context_(context), frame_(frame), plan_(plan) {}

  Pacer& pacer() { return context_.pacer(); }

  Status Init();

  // Whether the output depends on `component` in the next iMCU row, and on
  // which of its columns.
  bool Needs(size_t component) const;
  IndexRange NeededColumns(size_t component) const {
    return planes_[component].needed;
  }

  // Where the next iMCU row of `component` goes. Rows have room for whole
  // groups of blocks, padding included.
  std::span<Sample> NextImcuRow(size_t component);
  size_t stride(size_t component) const { return planes_[component].stride; }

  // Writes out the rows that the iMCU row completes.
  Task<Status> EndImcuRow(Rendering rendering);

  // Writes out what was held back while the height was unknown.
  Task<Status> Finish() { return WriteRows(Rendering::kFinal); }

  uint32_t imcu_rows_done() const { return imcu_rows_done_; }

  // Starts again from the top.
  void Rewind() { imcu_rows_done_ = next_row_ = 0; }

 private:
  struct Plane {
    Buffer<Sample> ring;
    RowUpsampler<Sample> upsampler;
    size_t stride = 0;
    uint32_t width = 0;
    uint32_t height = 0;
    uint32_t rows_per_imcu = 0;
    uint32_t ring_rows = 0;
    // This row was at the top of the ring at the latest look. It saves a
    // division.
    uint32_t lap_start = 0;
    IndexRange needed;
    //
    // The output row being put together is made from these.
    SourceRows sources;
  };

  Status InitPlane(size_t component, uint32_t ring_imcu_rows);
  uint32_t RingImcuRows() const;
  uint32_t RowsOf(uint32_t rows_per_imcu) const;
  static std::span<const Sample> Row(Plane& plane, uint32_t y);
  Task<Status> WritePlanes();
  bool AssembleRow();
  Result<Progress> WriteRowsUntilPause(uint32_t end);
  Task<Status> WriteRows(Rendering rendering);

  Context& context_;
  const FrameHeader& frame_;
  const FramePlan& plan_;
  Buffer<Plane> planes_;
  Buffer<std::span<const Sample>> row_;
  uint32_t width_ = 0;
  uint32_t rows_per_imcu_ = 0;
  IndexRange needed_columns_;
  IndexRange needed_rows_;
  uint64_t work_per_row_ = 0;
  uint32_t imcu_rows_done_ = 0;
  uint32_t next_row_ = 0;
};

extern template class ImcuRowAssembler<uint8_t>;
extern template class ImcuRowAssembler<uint16_t>;

}  // namespace sluice::jpeg

#endif  // DECODER_CODEC_JPEG_IMCU_ROW_ASSEMBLER_H_
