// Encodes the AC scans of a progression (T.81 G.1.2.2 and G.1.2.3), each of
// which holds one spectral band of one component.

#ifndef REWRITE_JPEG_BAND_ENCODER_H_
#define REWRITE_JPEG_BAND_ENCODER_H_

#include "rewrite/jpeg/block_store.h"
#include "rewrite/jpeg/scan.h"

namespace sluice::rewrite {

// `Symbols` is a SymbolCounter or a SymbolWriter.
template <typename Symbols>
void EncodeBand(const BlockStore& store, const Scan& scan, Symbols& out);

}  // namespace sluice::rewrite

#endif  // REWRITE_JPEG_BAND_ENCODER_H_
