// Fills in the public fields that marker segments define (T.81 B.2).
//
// Programs read these fields, and some write them, tables above all. So they
// are the truth about a picture, and header_writer.h gives the decoder what
// they say.

#ifndef BINDINGS_LIBJPEG_HEADER_FIELDS_H_
#define BINDINGS_LIBJPEG_HEADER_FIELDS_H_

#include <cstddef>
#include <cstdint>

#include "bindings/libjpeg/abi.h"
#include "bindings/libjpeg/messages.h"
#include "decoder/base/byte_reader.h"

namespace sluice::libjpeg {

// One bit for each slot that the decoder has yet to be given.
struct NewTables {
  uint8_t quantization = 0xF;
  uint8_t dc = 0xF;
  uint8_t ac = 0xF;
};

// Sets what SOI resets. Quantization and Huffman tables outlive it (B.5).
void ResetAtSoi(Info& info);

// Takes DQT, DHT, DAC or DRI.
Step ReadTables(Info& info, uint8_t marker, ByteReader payload,
                NewTables& fresh);
// Takes SOFn or DHP.
Step ReadFrameHeader(Info& info, ByteReader payload);
Step ReadScanHeader(Info& info, ByteReader payload);

// JFIF's and Adobe's segments are read whether or not the program saves them.
// This returns how much of a segment that takes.
size_t ColorHintSize(uint8_t marker);
void ReadColorHint(Info& info, uint8_t marker, ByteReader payload);

}  // namespace sluice::libjpeg

#endif  // BINDINGS_LIBJPEG_HEADER_FIELDS_H_
