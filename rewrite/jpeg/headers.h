// The marker segments that describe a coded frame (T.81 B.2).

#ifndef REWRITE_JPEG_HEADERS_H_
#define REWRITE_JPEG_HEADERS_H_

#include "rewrite/io/byte_writer.h"
#include "rewrite/jpeg/block_store.h"
#include "rewrite/jpeg/huffman_table.h"
#include "rewrite/jpeg/scan.h"

namespace sluice::rewrite {

// One DQT segment, with each distinct table once, and the frame header.
void WriteFrameHeaders(const BlockStore& store, bool progressive,
                       ByteWriter& out);

// One DHT segment, with the tables that have symbols, and the scan header.
void WriteScanHeaders(const Frame& frame, const Scan& scan,
                      const HuffmanTables& tables, ByteWriter& out);

}  // namespace sluice::rewrite

#endif  // REWRITE_JPEG_HEADERS_H_
