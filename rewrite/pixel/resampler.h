// Shrinks a picture with the Lanczos filter of three lobes, row by row.
//
// An output pixel is a weighted mean of the input pixels within three output
// pixels of its center. So each input row counts toward six or seven output
// rows, whatever the ratio. It is added to their sums as it comes, and is never
// held. When an output row has all its input, it is filtered across, which by
// then is the smaller job, and leaves.

#ifndef REWRITE_PIXEL_RESAMPLER_H_
#define REWRITE_PIXEL_RESAMPLER_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "decoder/base/memory.h"
#include "rewrite/pixel/kernels.h"
#include "rewrite/pixel/row_sink.h"

namespace sluice::rewrite {

// One direction of the picture.
struct ResampledAxis {
  // Returns the first input pixel that counts toward output pixel `index`, and
  // the one after the last.
  uint32_t Start(uint32_t index) const;
  uint32_t End(uint32_t index) const;
  // The weights of an output pixel do not add up to one.
  double Weight(uint32_t index, uint32_t input_index) const;

  uint32_t input = 0;
  // The picture covers this many input pixels. A scaled decode rounds its size
  // up, so the last pixel may lie partly outside.
  double extent = 0;
  // This is at most `extent`.
  uint32_t output = 0;
};

class Resampler final : public RowSink {
 public:
  // Pixels have 1, 3 or 4 channels. The fourth is straight alpha.
  Resampler(const PixelKernels& kernels, PixelLayout layout,
            const ResampledAxis& across, const ResampledAxis& down,
            RowSink& next)
      : kernels_(&kernels),
        layout_(layout),
        across_(across),
        down_(down),
        next_(&next) {}

  Status Open(Budget& budget);
  Status AddRow(Bytes row) override;

 private:
  static constexpr uint32_t kOpenRows = 8;

  // An output row that is still being added to.
  struct OpenRow {
    Buffer<float> sums;
    double weight = 0;
  };

  Status MakeFilter(Budget& budget);
  void Load(Bytes row);
  Status Deliver(OpenRow& row);

  const PixelKernels* kernels_;
  PixelLayout layout_;
  ResampledAxis across_;
  ResampledAxis down_;
  RowSink* next_;

  size_t taps_ = 0;
  Buffer<uint32_t> starts_;
  Buffer<float> weights_;

  Buffer<float> loaded_;
  // Output row y has the place y modulo kOpenRows.
  std::array<OpenRow, kOpenRows> open_;
  Buffer<float> filtered_;
  Buffer<uint8_t> output_;
  uint32_t rows_taken_ = 0;
  uint32_t rows_delivered_ = 0;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_PIXEL_RESAMPLER_H_
