// Writes marker segments for the decoder, from the public fields (T.81 B.2).

#ifndef BINDINGS_LIBJPEG_HEADER_WRITER_H_
#define BINDINGS_LIBJPEG_HEADER_WRITER_H_

#include <cstdint>

#include "bindings/libjpeg/abi.h"
#include "bindings/libjpeg/derived_fields.h"
#include "bindings/libjpeg/header_fields.h"
#include "decoder/base/bytes.h"
#include "rewrite/io/byte_writer.h"

namespace sluice::libjpeg {

void WriteSegment(uint8_t marker, Bytes payload, rewrite::ByteWriter& out);

void WriteRestartInterval(const Info& info, rewrite::ByteWriter& out);

// Components are numbered anew, so that no two share an identifier. A hierarchy
// keeps its own frame headers and identifiers.
void WriteFrameHeader(const Info& info, uint8_t marker,
                      rewrite::ByteWriter& out);

// Writes the tables in `fresh`, which is then cleared, and the scan header.
Step WriteScanHeader(Info& info, Process process, NewTables& fresh,
                     rewrite::ByteWriter& out);

}  // namespace sluice::libjpeg

#endif  // BINDINGS_LIBJPEG_HEADER_WRITER_H_
