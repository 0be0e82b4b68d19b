// The look-up tables that scans decode with. They outlive scans and streams, so
// that one definition is built once however many tiles repeat it.

#ifndef DECODER_CODEC_JPEG_HUFFMAN_CACHE_H_
#define DECODER_CODEC_JPEG_HUFFMAN_CACHE_H_

#include <array>

#include "decoder/base/memory.h"
#include "decoder/codec/jpeg/scan_header.h"
#include "decoder/codec/jpeg/tables.h"
#include "decoder/entropy/huffman_table.h"

namespace sluice::jpeg {

// Tables are indexed by position in the scan, and null where none is needed.
struct ScanHuffmanTables {
  std::array<const DifferenceTable*, kMaxScanComponents> dc = {};
  std::array<const AcTable*, kMaxScanComponents> ac = {};
};

// Checks that the Huffman tables of `scan` exist and are usable. Motion JPEG
// leaves them out: those of T.81 Annex K are then put into `tables`.
Status ResolveHuffmanTables(Context& context, const ScanHeader& scan,
                            Tables& tables);

class HuffmanCache {
 public:
  // The tables must have been resolved. The result is valid until the next
  // call.
  Result<ScanHuffmanTables> Prepare(Budget& budget, const ScanHeader& scan,
                                    const Tables& tables);

 private:
  std::array<Owned<DifferenceTable>, kTableSlots> dc_;
  std::array<Owned<AcTable>, kTableSlots> ac_;
};

}  // namespace sluice::jpeg

#endif  // DECODER_CODEC_JPEG_HUFFMAN_CACHE_H_
