// The marker segments that describe a coded frame (T.81 B.2).

#ifndef REWRITE_JPEG_HEADERS_H_
#define REWRITE_JPEG_HEADERS_H_

#include "rewrite/io/byte_writer.h"
#include "rewrite/jpeg/block_store.h"
#include "rewrite/jpeg/huffman_codes.h"
#include "rewrite/jpeg/scan.h"

namespace sluice::rewrite {

// Writes one DQT segment, with each distinct table once, and the frame header.
void WriteFrameHeaders(const BlockStore& store, bool progressive,
                       ByteWriter& out);

// Writes one DHT segment, with the tables that have symbols, and the scan
// header.
void WriteScanHeaders(const Frame& frame, const Scan& scan,
                      const HuffmanDefinitions& tables, ByteWriter& out);

}  // namespace sluice::rewrite

#endif  // REWRITE_JPEG_HEADERS_H_
