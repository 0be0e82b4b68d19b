// The constants of T.81 that a writer needs.

#ifndef REWRITE_JPEG_SYNTAX_H_
#define REWRITE_JPEG_SYNTAX_H_

#include <array>
#include <cstddef>
#include <cstdint>

#include "rewrite/io/byte_writer.h"

namespace sluice::rewrite {

// Table B.1.
inline constexpr uint8_t kSof0 = 0xC0;
inline constexpr uint8_t kSof1 = 0xC1;
inline constexpr uint8_t kSof2 = 0xC2;
inline constexpr uint8_t kDht = 0xC4;
inline constexpr uint8_t kJpg = 0xC8;
inline constexpr uint8_t kDac = 0xCC;
inline constexpr uint8_t kSof15 = 0xCF;
inline constexpr uint8_t kSoi = 0xD8;
inline constexpr uint8_t kEoi = 0xD9;
inline constexpr uint8_t kSos = 0xDA;
inline constexpr uint8_t kDqt = 0xDB;
inline constexpr uint8_t kDnl = 0xDC;
inline constexpr uint8_t kDri = 0xDD;
inline constexpr uint8_t kDhp = 0xDE;
inline constexpr uint8_t kExp = 0xDF;
inline constexpr uint8_t kApp0 = 0xE0;
inline constexpr uint8_t kApp1 = 0xE1;
inline constexpr uint8_t kApp2 = 0xE2;
inline constexpr uint8_t kApp8 = 0xE8;
inline constexpr uint8_t kApp13 = 0xED;
inline constexpr uint8_t kApp14 = 0xEE;
inline constexpr uint8_t kApp15 = 0xEF;
inline constexpr uint8_t kCom = 0xFE;

constexpr bool IsFrameMarker(uint32_t marker) {
  return marker >= kSof0 && marker <= kSof15 && marker != kDht &&
         marker != kJpg && marker != kDac;
}

// Whether the marker is part of the coded picture, between SOI and EOI.
constexpr bool IsCodingMarker(uint32_t marker) {
  return (marker >= kSof0 && marker <= kSof15 && marker != kJpg) ||
         (marker >= kSos && marker <= kExp);
}

// The marker and its length field, and the most that can follow them.
inline constexpr size_t kSegmentHeaderSize = 4;
inline constexpr size_t kMaxSegmentPayload = 65533;

inline constexpr size_t kBlockCoefficients = 64;

// Figure A.6: the natural index of each position of the zigzag sequence.
inline constexpr std::array<uint8_t, kBlockCoefficients> kZigzagOrder = {
    0,  1,  8,  16, 9,  2,  3,  10, 17, 24, 32, 25, 18, 11, 4,  5,
    12, 19, 26, 33, 40, 48, 41, 34, 27, 20, 13, 6,  7,  14, 21, 28,
    35, 42, 49, 56, 57, 50, 43, 36, 29, 22, 15, 23, 30, 37, 44, 51,
    58, 59, 52, 45, 38, 31, 39, 46, 53, 60, 61, 54, 47, 55, 62, 63};

inline void WriteMarker(uint8_t marker, ByteWriter& out) {
  out.U16(0xFF00 | marker);
}

inline void BeginSegment(uint8_t marker, uint64_t payload_size,
                         ByteWriter& out) {
  SLUICE_CHECK(payload_size <= kMaxSegmentPayload);
  WriteMarker(marker, out);
  out.U16(payload_size + 2);
}

}  // namespace sluice::rewrite

#endif  // REWRITE_JPEG_SYNTAX_H_
