// Turns a frame's sample planes, which come a band at a time, into whole rows.

#ifndef DECODER_CODEC_JPEG_BAND_ASSEMBLER_H_
#define DECODER_CODEC_JPEG_BAND_ASSEMBLER_H_

#include <cstdint>
#include <span>

#include "decoder/base/memory.h"
#include "decoder/codec/frame_plan.h"
#include "decoder/codec/jpeg/frame_header.h"
#include "decoder/output/row_upsampler.h"

namespace sluice::jpeg {

// The side of the square of samples that one data unit of `component` becomes.
// As in libjpeg-turbo, a scaled frame's subsampled components shrink less,
// where that spares upsampling them. Planes keep their ratios.
uint32_t OutputUnitSide(const FrameHeader& frame, size_t component,
                        const Demand& demand);

// How many stored lines away from its own a sample can show after upsampling.
uint32_t VerticalReach(const FrameHeader& frame, const FramePlan& plan);

struct Extent {
  uint32_t first = 0;
  uint32_t end = 0;
};

// Holds only the few bands that upsampling looks at.
template <typename Sample>
class BandAssembler {
 public:
  // Both must outlive it. The plan wants pixels or planes.
  BandAssembler(Context& context, const FrameHeader& frame,
                const FramePlan& plan)
      : context_(context), frame_(frame), plan_(plan) {}

  Status Init();

  // Whether the output depends on `component` in the next band, and on which of
  // its columns.
  bool Needs(size_t component) const;
  Extent NeededColumns(size_t component) const {
    return planes_[component].needed;
  }

  // Where the next band of `component` goes. Rows have room for whole groups of
  // blocks, padding included.
  std::span<Sample> NextBand(size_t component);
  size_t stride(size_t component) const { return planes_[component].stride; }

  // Writes out the rows that the band completes. A preview is not charged.
  Status EndBand(bool charge = true);

  // Writes out what was held back while the height was unknown.
  Status Finish() { return WriteRows(true); }

  uint32_t bands_done() const { return bands_done_; }

  // Starts again from the top.
  void Rewind() { bands_done_ = next_row_ = 0; }

 private:
  struct Plane {
    Buffer<Sample> ring;
    RowUpsampler<Sample> upsampler;
    size_t stride = 0;
    uint32_t width = 0;
    uint32_t height = 0;
    uint32_t band_rows = 0;
    uint32_t ring_rows = 0;
    Extent needed;
    // For the row being put together.
    SourceRows sources;
  };

  Status InitPlane(size_t component, uint32_t ring_bands);
  uint32_t RingBands() const;
  uint32_t RowsOf(uint32_t band_rows) const;
  std::span<const Sample> Row(const Plane& plane, uint32_t y) const;
  Status WritePlanes();
  Status WriteRows(bool charge);

  Context& context_;
  const FrameHeader& frame_;
  const FramePlan& plan_;
  Buffer<Plane> planes_;
  Buffer<std::span<const Sample>> row_;
  uint32_t width_ = 0;
  uint32_t band_rows_ = 0;
  Extent needed_columns_;
  Extent needed_rows_;
  uint64_t work_per_row_ = 0;
  uint32_t bands_done_ = 0;
  uint32_t next_row_ = 0;
};

extern template class BandAssembler<uint8_t>;
extern template class BandAssembler<uint16_t>;

}  // namespace sluice::jpeg

#endif  // DECODER_CODEC_JPEG_BAND_ASSEMBLER_H_
