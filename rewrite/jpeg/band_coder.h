// Codes the AC scans of a progression (T.81 G.1.2.2 and G.1.2.3).

#ifndef REWRITE_JPEG_BAND_CODER_H_
#define REWRITE_JPEG_BAND_CODER_H_

#include "rewrite/jpeg/block_store.h"
#include "rewrite/jpeg/scan.h"

namespace sluice::rewrite {

// For a SymbolCounter or a SymbolWriter.
template <typename Symbols>
void CodeBand(const BlockStore& store, const Scan& scan, Symbols& out);

}  // namespace sluice::rewrite

#endif  // REWRITE_JPEG_BAND_CODER_H_
