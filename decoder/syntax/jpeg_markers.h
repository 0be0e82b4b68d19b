// T.81 Table B.1: the second byte of each marker.

#ifndef DECODER_SYNTAX_JPEG_MARKERS_H_
#define DECODER_SYNTAX_JPEG_MARKERS_H_

#include <array>
#include <cstdint>
#include <string_view>

namespace sluice::jpeg {

inline constexpr uint8_t kTem = 0x01;
inline constexpr uint8_t kSof0 = 0xC0;
inline constexpr uint8_t kSof1 = 0xC1;
inline constexpr uint8_t kSof2 = 0xC2;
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
inline constexpr uint8_t kApp1 = 0xE1;
inline constexpr uint8_t kApp2 = 0xE2;
inline constexpr uint8_t kApp8 = 0xE8;
inline constexpr uint8_t kApp13 = 0xED;
inline constexpr uint8_t kApp14 = 0xEE;
inline constexpr uint8_t kApp15 = 0xEF;
// T.84 takes JPG0 to JPG6, and T.87 (JPEG-LS) JPG7 and JPG8.
inline constexpr uint8_t kJpg0 = 0xF0;
inline constexpr uint8_t kJpg6 = 0xF6;
inline constexpr uint8_t kSof55 = 0xF7;
inline constexpr uint8_t kLse = 0xF8;
inline constexpr uint8_t kCom = 0xFE;

inline constexpr uint64_t kMarkerSize = 2;
// The marker and its length field, and the most that can follow them.
inline constexpr uint64_t kSegmentHeaderSize = 4;
inline constexpr uint64_t kMaxSegmentPayload = 65533;

constexpr bool IsFrameMarker(uint32_t marker) {
  return marker >= kSof0 && marker <= kSof15 && marker != kDht &&
         marker != kJpg && marker != kDac;
}

constexpr bool IsDifferentialFrameMarker(uint32_t marker) {
  return IsFrameMarker(marker) && (marker & 4) != 0;
}

constexpr bool IsRestartMarker(uint8_t marker) {
  return marker >= kRst0 && marker <= kRst7;
}

constexpr bool IsApplicationMarker(uint32_t marker) {
  return marker >= kApp0 && marker <= kApp15;
}

// Whether no length and parameters follow.
constexpr bool StandsAlone(uint8_t marker) {
  return marker == kTem || (marker >= kRst0 && marker <= kEoi);
}

// From SOF0 on.
inline constexpr std::array<std::string_view, 63> kMarkerNames = {
    "SOF0", "SOF1", "SOF2",  "SOF3",  "DHT",   "SOF5",  "SOF6",  "SOF7",
    "JPG",  "SOF9", "SOF10", "SOF11", "DAC",   "SOF13", "SOF14", "SOF15",
    "RST0", "RST1", "RST2",  "RST3",  "RST4",  "RST5",  "RST6",  "RST7",
    "SOI",  "EOI",  "SOS",   "DQT",   "DNL",   "DRI",   "DHP",   "EXP",
    "APP0", "APP1", "APP2",  "APP3",  "APP4",  "APP5",  "APP6",  "APP7",
    "APP8", "APP9", "APP10", "APP11", "APP12", "APP13", "APP14", "APP15",
    "JPG0", "JPG1", "JPG2",  "JPG3",  "JPG4",  "JPG5",  "JPG6",  "JPG7",
    "JPG8", "JPG9", "JPG10", "JPG11", "JPG12", "JPG13", "COM"};

constexpr std::string_view MarkerName(uint8_t marker) {
  if (marker >= kSof0 && marker <= kCom) return kMarkerNames[marker - kSof0];
  return marker == kTem ? "TEM" : "RES";
}

}  // namespace sluice::jpeg

#endif  // DECODER_SYNTAX_JPEG_MARKERS_H_
