// Which bits of which coefficients the scans of a frame have covered.

#ifndef DECODER_CODEC_JPEG_PROGRESSION_H_
#define DECODER_CODEC_JPEG_PROGRESSION_H_

#include <array>
#include <cstdint>

#include "decoder/codec/jpeg/scan_header.h"
#include "decoder/pixel/block_layout.h"

namespace sluice::jpeg {

class Progression {
 public:
  // For each zigzag position, this holds how many low bits are still to come:
  // the Al of the latest scan begun, or kUnknown.
  using LowBits = std::array<int8_t, kBlockSize>;
  static constexpr int8_t kUnknown = -1;

  void Begin(const FrameHeader& frame);

  // Warns if `scan` does not follow from the earlier ones.
  Status Record(Context& context, const ScanHeader& scan);

  uint32_t scan_count() const { return scan_count_; }
  const ComponentSet& scanned() const { return scanned_; }

  // Whether every component has had a scan; if progressive, one of its DC.
  bool has_every_component() const;
  // Whether every bit of every coefficient has.
  bool complete() const;
  // Whether each scan followed from the earlier ones.
  bool consistent() const { return consistent_; }

  // These give the state now, and before the component's latest scan. Only a
  // progressive frame has one.
  const LowBits& low_bits(size_t component) const {
    return low_bits_[component];
  }
  LowBits EarlierLowBits(size_t component) const;

 private:
  bool RecordBand(const ScanHeader& scan, size_t component);

  bool progressive_ = false;
  bool consistent_ = true;
  size_t component_count_ = 0;
  uint32_t scan_count_ = 0;
  ComponentSet scanned_;
  std::array<LowBits, kMaxScanComponents> low_bits_ = {};
  std::array<LowBits, kMaxScanComponents> earlier_ = {};
};

}  // namespace sluice::jpeg

#endif  // DECODER_CODEC_JPEG_PROGRESSION_H_
