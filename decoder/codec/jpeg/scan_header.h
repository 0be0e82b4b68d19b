// T.81 B.2.3: the scan header (SOS).

#ifndef DECODER_CODEC_JPEG_SCAN_HEADER_H_
#define DECODER_CODEC_JPEG_SCAN_HEADER_H_

#include <array>
#include <cstdint>
#include <span>

#include "decoder/codec/jpeg/frame_header.h"

namespace sluice::jpeg {

inline constexpr size_t kMaxScanComponents = 4;

struct ScanComponent {
  // This indexes the frame's components.
  uint8_t index = 0;
  uint8_t dc_slot = 0;
  uint8_t ac_slot = 0;
};

enum class ScanKind : uint8_t {
  kSequential,
  kDcFirst,
  kDcRefinement,
  kAcFirst,
  kAcRefinement,
  kLossless,
};

struct ScanHeader {
  std::span<const ScanComponent> components() const {
    return std::span(component_table).first(component_count);
  }
  bool interleaved() const { return component_count > 1; }
  bool uses_dc_table() const {
    return kind == ScanKind::kSequential || kind == ScanKind::kDcFirst ||
           kind == ScanKind::kLossless;
  }
  bool uses_ac_table() const {
    return kind == ScanKind::kSequential || kind == ScanKind::kAcFirst ||
           kind == ScanKind::kAcRefinement;
  }

  uint64_t marker_offset = 0;
  ScanKind kind = ScanKind::kSequential;
  uint8_t component_count = 0;
  std::array<ScanComponent, kMaxScanComponents> component_table = {};
  // Ss and Se. In a lossless scan, Ss selects the predictor.
  uint8_t spectral_start = 0;
  uint8_t spectral_end = 63;
  uint8_t approximation_high = 0;  // Ah
  uint8_t approximation_low = 0;   // Al; the point transform if lossless.
};

// `scanned` holds the components that earlier scans of the frame had. Where
// identifiers repeat, a selector prefers one that is not among them.
Result<ScanHeader> ParseScanHeader(Context& context, const FrameHeader& frame,
                                   const ComponentSet& scanned,
                                   ByteReader payload);

// T.81 A.2: how a scan divides the frame into MCUs.
class ScanGeometry {
 public:
  ScanGeometry() = default;
  ScanGeometry(const FrameHeader& frame, const ScanHeader& scan);

  uint32_t mcus_per_row() const { return mcus_per_row_; }
  uint32_t units_per_mcu() const { return units_per_mcu_; }
  // Returns the MCU rows in an iMCU row, which is 1 if the scan interleaves.
  uint32_t rows_per_imcu() const { return rows_per_imcu_; }

  // The MCU rows of a frame of `lines` lines.
  uint32_t RowsFor(uint32_t lines) const {
    return CeilDiv(lines * rows_per_imcu_, imcu_height_);
  }
  // The lines that `rows` MCU rows cover fully.
  uint32_t LinesIn(uint32_t rows) const {
    return rows * imcu_height_ / rows_per_imcu_;
  }

 private:
  uint32_t mcus_per_row_ = 0;
  uint32_t units_per_mcu_ = 0;
  uint32_t rows_per_imcu_ = 1;
  uint32_t imcu_height_ = 1;
};

}  // namespace sluice::jpeg

#endif  // DECODER_CODEC_JPEG_SCAN_HEADER_H_
