// T.81 B.5: a stream that holds only tables, for abbreviated streams to use.

#ifndef DECODER_CODEC_JPEG_TABLES_STREAM_H_
#define DECODER_CODEC_JPEG_TABLES_STREAM_H_

#include "decoder/codec/jpeg/tables.h"

namespace sluice::jpeg {

// Adds the quantization and Huffman tables of `stream` to `tables`. DRI and DAC
// have no effect, because the next SOI resets what they set.
Status ParseTablesStream(Context& context, ByteReader stream, Tables& tables);

}  // namespace sluice::jpeg

#endif  // DECODER_CODEC_JPEG_TABLES_STREAM_H_
