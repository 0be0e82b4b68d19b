// Encodes the scans that carry DC: sequential ones, and a progression's first.

#ifndef REWRITE_JPEG_MCU_ENCODER_H_
#define REWRITE_JPEG_MCU_ENCODER_H_

#include <array>
#include <cstdint>

#include "rewrite/jpeg/block_store.h"
#include "rewrite/jpeg/frame.h"
#include "rewrite/jpeg/scan.h"

namespace sluice::rewrite {

// Blocks that only pad an MCU repeat the last DC and have no AC.
class McuEncoder {
 public:
  McuEncoder(const BlockStore& store, const Scan& scan)
      : store_(&store), scan_(scan) {}

  uint32_t row_count() const;
  uint32_t next_row() const { return next_row_; }

  // Encodes the rows of MCUs from next_row() up to `end`, for a SymbolCounter
  // or a SymbolWriter.
  template <typename Symbols>
  void EncodeRows(uint32_t end, Symbols& out);

 private:
  template <typename Symbols>
  void EncodeRow(Symbols& out);

  const BlockStore* store_;
  Scan scan_;
  uint32_t next_row_ = 0;
  std::array<int32_t, kMaxFrameComponents> last_dc_ = {};
};

}  // namespace sluice::rewrite

#endif  // REWRITE_JPEG_MCU_ENCODER_H_
