// Serves Want::kPlanes: passes on each component's rows as the codec makes
// them. They are copied into the caller's buffer if there is one, and else
// lent.

#ifndef DECODER_OUTPUT_PLANE_OUTPUT_H_
#define DECODER_OUTPUT_PLANE_OUTPUT_H_

#include <cstdint>

#include "decoder/output/output_base.h"
#include "decoder/output/row_averager.h"

namespace sluice {

class PlaneOutput final : public OutputBase {
 public:
  using OutputBase::OutputBase;

  Status Init(const ImageInfo& info, const Request& request);

  Status WriteBits(Bytes row) override;
  Status WritePlaneRow(uint8_t component, uint32_t width,
                       Bytes samples) override;
  Task<Status> End() override;

 private:
  struct Plane {
    // These measure what has been delivered, after scaling.
    uint32_t width = 0;
    uint32_t rows = 0;
    RowAverager averager;
    Buffer<uint8_t> average;
    PlaneBuffer target;
  };

  // Fails unless the buffer of `component` has room for `rows` rows.
  Status CheckTarget(uint8_t component, uint64_t row_bytes, uint64_t rows);
  Status Average(uint8_t component, uint32_t width, Bytes samples);
  Status DeliverAverage(uint8_t component);
  Status Deliver(uint8_t component, Bytes samples);

  PixelLayout layout_;
  // The codec leaves this much scaling to be done here.
  Scale scale_ = Scale::kFull;
  Buffer<Plane> planes_;
  Buffer<uint8_t> unpacked_bits_;
};

}  // namespace sluice

#endif  // DECODER_OUTPUT_PLANE_OUTPUT_H_
