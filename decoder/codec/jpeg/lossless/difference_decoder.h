// T.81 H.2.2 and H.2.3: the entropy decoder of one lossless scan.

#ifndef DECODER_CODEC_JPEG_LOSSLESS_DIFFERENCE_DECODER_H_
#define DECODER_CODEC_JPEG_LOSSLESS_DIFFERENCE_DECODER_H_

#include <cstdint>
#include <span>

#include "decoder/base/memory.h"
#include "decoder/codec/jpeg/frame_decoder.h"

namespace sluice::jpeg {

// One position of the MCU: in MCU `m` it is sample m * step + first of `row`.
struct DifferenceSlot {
  // Differences modulo 2^16, and those of the line above: zeros at the start of
  // an interval. The two may be the same memory.
  std::span<uint16_t> row;
  std::span<const uint16_t> above;
  uint32_t step = 1;
  uint32_t first = 0;
  // The component's position in the scan.
  uint32_t member = 0;
};

class DifferenceDecoder {
 public:
  virtual ~DifferenceDecoder() = default;

  virtual void BeginInterval() {}

  // Works as FrameDecoder::Decode does.
  virtual void Decode(std::span<const DifferenceSlot> slots,
                      CodedWindow& window, McuRun& run) = 0;

  // Returns the work since the last call that the input's size does not bound.
  virtual uint64_t TakeWork() { return 0; }
};

Result<Owned<DifferenceDecoder>> MakeDifferenceDecoder(const FrameSetup& frame,
                                                       const ScanSetup& scan);

}  // namespace sluice::jpeg

#endif  // DECODER_CODEC_JPEG_LOSSLESS_DIFFERENCE_DECODER_H_
