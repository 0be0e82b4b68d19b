// Encodes the AC scans of a progression (T.81 G.1.2.2 and G.1.2.3), each of
// which holds one spectral band of one component.

#ifndef REWRITE_JPEG_BAND_ENCODER_H_
#define REWRITE_JPEG_BAND_ENCODER_H_

#include <array>
#include <cstddef>
#include <cstdint>

#include "rewrite/jpeg/block_store.h"
#include "rewrite/jpeg/scan.h"

namespace sluice::rewrite {

// The correction bits of part of a block: at most 63, the first one highest.
struct Corrections {
  uint64_t bits = 0;
  uint32_t count = 0;
};

// The blocks whose bands have ended but are not written yet (EOBRUN).
struct EndOfBandRun {
  uint32_t length = 0;
  size_t owed_count = 0;
  std::array<Corrections, 128> owed = {};
};

// Encodes row `y` of blocks. `run` goes on from one row to the next, and is
// empty again after the last. `Symbols` is a SymbolCounter or a SymbolWriter.
template <typename Symbols>
void EncodeBandRow(const BlockStore& store, const Scan& scan, uint32_t y,
                   EndOfBandRun& run, Symbols& out);

}  // namespace sluice::rewrite

#endif  // REWRITE_JPEG_BAND_ENCODER_H_
