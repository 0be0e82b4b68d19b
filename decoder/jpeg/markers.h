// T.81 Table B.1: the second byte of each marker.

#ifndef DECODER_JPEG_MARKERS_H_
#define DECODER_JPEG_MARKERS_H_

#include <cstdint>
#include <string_view>

namespace sluice::jpeg {

inline constexpr uint8_t kTem = 0x01;
inline constexpr uint8_t kSof0 = 0xC0;
inline constexpr uint8_t kDht = 0xC4;
inline constexpr uint8_t kJpg = 0xC8;
inline constexpr uint8_t kDac = 0xCC;
inline constexpr uint8_t kSof15 = 0xCF;
inline constexpr uint8_t kRst0 = 0xD0;
inline constexpr uint8_t kRst7 = 0xD7;
inline constexpr uint8_t kSoi = 0xD8;
inline constexpr uint8_t kEoi = 0xD9;
inline constexpr uint8_t kSos = 0xDA;
inline constexpr uint8_t kDqt = 0xDB;
inline constexpr uint8_t kDnl = 0xDC;
inline constexpr uint8_t kDri = 0xDD;
inline constexpr uint8_t kDhp = 0xDE;
inline constexpr uint8_t kExp = 0xDF;
inline constexpr uint8_t kApp0 = 0xE0;
inline constexpr uint8_t kApp15 = 0xEF;
// T.84 takes JPG0 to JPG6, and T.87 (JPEG-LS) JPG7 and JPG8.
inline constexpr uint8_t kJpg0 = 0xF0;
inline constexpr uint8_t kJpg6 = 0xF6;
inline constexpr uint8_t kSof55 = 0xF7;
inline constexpr uint8_t kLse = 0xF8;
inline constexpr uint8_t kCom = 0xFE;

// The marker and its length field.
inline constexpr uint64_t kSegmentHeaderSize = 4;

constexpr bool IsFrameMarker(uint8_t marker) {
  return marker >= kSof0 && marker <= kSof15 && marker != kDht &&
         marker != kJpg && marker != kDac;
}

constexpr bool IsRestartMarker(uint8_t marker) {
  return marker >= kRst0 && marker <= kRst7;
}

constexpr bool IsApplicationMarker(uint8_t marker) {
  return marker >= kApp0 && marker <= kApp15;
}

// Whether no length and parameters follow.
constexpr bool StandsAlone(uint8_t marker) {
  return marker == kTem || (marker >= kRst0 && marker <= kEoi);
}

// "SOF0", "APP1" and so on.
std::string_view MarkerName(uint8_t marker);

}  // namespace sluice::jpeg

#endif  // DECODER_JPEG_MARKERS_H_
