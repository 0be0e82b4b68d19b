// The stages between the decoder's rows and the output, each only if needed:
//
//   SrgbConverter -> Flattener -> Resampler -> Compressor, or the PNG output
//
// All work in the stored orientation. Turning is left to the output.

#ifndef REWRITE_SANITIZE_PIXEL_PATH_H_
#define REWRITE_SANITIZE_PIXEL_PATH_H_

#include <cstdint>
#include <optional>

#include "decoder/base/memory.h"
#include "rewrite/color/srgb_converter.h"
#include "rewrite/io/byte_writer.h"
#include "rewrite/pixel/compressor.h"
#include "rewrite/pixel/flattener.h"
#include "rewrite/pixel/resampler.h"
#include "rewrite/sanitize/picture_output.h"
#include "rewrite/sanitize/plan.h"

namespace sluice::rewrite {

struct PixelPathSetup {
  const Plan& plan;
  // These describe the picture as it is decoded, and as it is written.
  const ImageInfo& shown;
  const ImageInfo& written;
  // It is null if the colors stay.
  SrgbConverter* converter;
  // They are for the stored orientation. PNG has no use for them.
  const FrameQuantizers& quantizers;
  CpuLevel max_cpu_level;
};

class PixelPath final : private RowSink, private BlockSink {
 public:
  // `output` may write to `out` as the picture is added.
  PixelPath(Budget& budget, PictureOutput& output, ByteWriter& out)
      : budget_(&budget), output_(&output), out_(&out) {}

  // Makes the stages, and asks for the pixels that they need.
  Status Open(const PixelPathSetup& setup, Request& request);
  Status Add(const Rows& rows);
  Status Finish() { return compressor_ ? compressor_->Finish() : Ok(); }

  // Returns about how much work one of the decoder's rows causes.
  uint64_t steps_per_row() const { return steps_per_row_; }

 private:
  Status AddRow(Bytes row) override;
  Status AddBlocks(const CoefficientRow& run) override {
    return output_->Add(run, *out_);
  }

  Status OpenCompressor(const PixelPathSetup& setup);

  Budget* budget_;
  PictureOutput* output_;
  ByteWriter* out_;
  std::optional<Compressor> compressor_;
  std::optional<Resampler> resampler_;
  std::optional<Flattener> flattener_;
  RowSink* first_stage_ = this;
  uint32_t rows_wanted_ = 0;
  uint32_t rows_written_ = 0;
  uint64_t steps_per_row_ = 0;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_SANITIZE_PIXEL_PATH_H_
