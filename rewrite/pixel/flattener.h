// Lays a picture with alpha on white, as a page would show it.

#ifndef REWRITE_PIXEL_FLATTENER_H_
#define REWRITE_PIXEL_FLATTENER_H_

#include <cstddef>
#include <cstdint>

#include "decoder/base/memory.h"
#include "rewrite/pixel/row_sink.h"

namespace sluice::rewrite {

// Takes 8-bit RGBA, and passes on the first `channels` of each pixel.
class Flattener final : public RowSink {
 public:
  Flattener(size_t channels, RowSink& next)
      : channels_(channels), next_(&next) {}

  Status Open(Budget& budget, uint32_t width) {
    return row_.Allocate(budget, CheckedSize(width) * channels_);
  }

  Status AddRow(Bytes row) override {
    for (size_t x = 0; x < row_.size() / channels_; ++x) {
      const Bytes pixel = row.subspan(4 * x, 4);
      for (size_t i = 0; i < channels_; ++i) {
        const int darkness = ((255 - pixel[i]) * pixel[3] + 127) / 255;
        row_[x * channels_ + i] = static_cast<uint8_t>(255 - darkness);
      }
    }
    return next_->AddRow(row_.span());
  }

 private:
  size_t channels_;
  RowSink* next_;
  Buffer<uint8_t> row_;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_PIXEL_FLATTENER_H_
