// A JPEG stream as a list of pieces that a test can edit.

#ifndef TESTS_SUPPORT_JPEG_JPEG_FILE_H_
#define TESTS_SUPPORT_JPEG_JPEG_FILE_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace sluice::test {

// T.81 Table B.1.
namespace marker {
inline constexpr uint8_t kSof0 = 0xC0;
inline constexpr uint8_t kDht = 0xC4;
inline constexpr uint8_t kDac = 0xCC;
inline constexpr uint8_t kRst0 = 0xD0;
inline constexpr uint8_t kSoi = 0xD8;
inline constexpr uint8_t kEoi = 0xD9;
inline constexpr uint8_t kSos = 0xDA;
inline constexpr uint8_t kDqt = 0xDB;
inline constexpr uint8_t kDnl = 0xDC;
inline constexpr uint8_t kDri = 0xDD;
inline constexpr uint8_t kDhp = 0xDE;
inline constexpr uint8_t kExp = 0xDF;
inline constexpr uint8_t kApp0 = 0xE0;
inline constexpr uint8_t kCom = 0xFE;
}  // namespace marker

struct JpegPiece {
  uint8_t marker = 0;
  // What follows the length field, for a marker that has one.
  std::vector<uint8_t> payload = {};
  // Written as they are after it: a scan's coded data, junk or a trailer.
  std::vector<uint8_t> tail = {};
  // Overrides the true value of the length field.
  std::optional<uint16_t> length = std::nullopt;
};

// A piece whose payload is `text`.
JpegPiece TextPiece(uint8_t marker, std::string_view text);
JpegPiece JfifPiece();
JpegPiece AdobePiece(uint8_t transform);

// Looking for a piece that is not there aborts.
struct JpegFile {
  // Splits a well-formed stream.
  static JpegFile Parse(std::span<const uint8_t> bytes);

  std::vector<uint8_t> Bytes() const;

  size_t Count(uint8_t marker) const;
  size_t IndexOf(uint8_t marker, size_t nth = 0) const;
  // The offset in Bytes() of the marker, and of the piece's tail.
  size_t OffsetOf(uint8_t marker, size_t nth = 0) const;
  size_t TailOffsetOf(uint8_t marker, size_t nth = 0) const;
  JpegPiece& Find(uint8_t marker, size_t nth = 0);
  // The first SOF segment of any kind.
  JpegPiece& Frame();

  // Each returns the file, so that edits can be chained.
  JpegFile& InsertBefore(uint8_t marker, JpegPiece piece, size_t nth = 0);
  JpegFile& InsertAfter(uint8_t marker, JpegPiece piece, size_t nth = 0);
  JpegFile& RemoveAll(uint8_t marker);
  JpegFile& SetFrameSize(int width, int height);

  // Moves the DQT and DHT segments into a tables-only stream (T.81 B.5), which
  // leaves this one abbreviated.
  JpegFile TakeTables();

  std::vector<JpegPiece> pieces;
};

}  // namespace sluice::test

#endif  // TESTS_SUPPORT_JPEG_JPEG_FILE_H_
