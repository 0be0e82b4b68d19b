#include "tests/support/jpeg/jpeg_file.h"

#include <utility>

#include "tests/support/require.h"

namespace sluice::test {
namespace {

bool HasLength(uint8_t code) {
  return code > 1 && (code < marker::kRst0 || code > marker::kEoi);
}

size_t HeadSize(const JpegPiece& piece) {
  return HasLength(piece.marker) ? 4 + piece.payload.size() : 2;
}

bool StartsWithMarker(std::span<const uint8_t> bytes) {
  return bytes.size() >= 2 && bytes[0] == 0xFF && bytes[1] != 0 &&
         bytes[1] != 0xFF && (bytes[1] & 0xF8) != marker::kRst0;
}

}  // namespace

JpegPiece TextPiece(uint8_t marker, std::string_view text) {
  return {marker, {text.begin(), text.end()}};
}

JpegPiece JfifPiece() {
  return {marker::kApp0, {'J', 'F', 'I', 'F', 0, 1, 2, 0, 0, 1, 0, 1, 0, 0}};
}

JpegPiece AdobePiece(uint8_t transform) {
  return {marker::kApp0 + 14,
          {'A', 'd', 'o', 'b', 'e', 0, 100, 0, 0, 0, 0, transform}};
}

JpegFile JpegFile::Parse(std::span<const uint8_t> bytes) {
  JpegFile file;
  while (!bytes.empty()) {
    Require(StartsWithMarker(bytes), "a marker is missing");
    JpegPiece piece = {bytes[1]};
    if (HasLength(piece.marker)) {
      const auto payload = bytes.subspan(4, bytes[2] * 256 + bytes[3] - 2);
      piece.payload.assign(payload.begin(), payload.end());
    }
    bytes = bytes.subspan(HeadSize(piece));
    while (!bytes.empty() &&
           (piece.marker == marker::kEoi || !StartsWithMarker(bytes))) {
      piece.tail.push_back(bytes[0]);
      bytes = bytes.subspan(1);
    }
    file.pieces.push_back(std::move(piece));
  }
  return file;
}

std::vector<uint8_t> JpegFile::Bytes() const {
  std::vector<uint8_t> bytes;
  for (const JpegPiece& piece : pieces) {
    bytes.push_back(0xFF);
    bytes.push_back(piece.marker);
    if (HasLength(piece.marker)) {
      Require(piece.payload.size() <= 65533, "a segment is too long");
      const uint16_t length = piece.length.value_or(piece.payload.size() + 2);
      bytes.push_back(length >> 8);
      bytes.push_back(length & 0xFF);
      bytes.insert(bytes.end(), piece.payload.begin(), piece.payload.end());
    }
    bytes.insert(bytes.end(), piece.tail.begin(), piece.tail.end());
  }
  return bytes;
}

size_t JpegFile::Count(uint8_t marker) const {
  size_t count = 0;
  for (const JpegPiece& piece : pieces) count += piece.marker == marker ? 1 : 0;
  return count;
}

size_t JpegFile::IndexOf(uint8_t marker, size_t nth) const {
  for (size_t i = 0; i < pieces.size(); ++i) {
    if (pieces[i].marker == marker && nth-- == 0) return i;
  }
  Fail("the file has no such piece");
}

size_t JpegFile::OffsetOf(uint8_t marker, size_t nth) const {
  size_t offset = 0;
  for (const JpegPiece& piece : std::span(pieces).first(IndexOf(marker, nth))) {
    offset += HeadSize(piece) + piece.tail.size();
  }
  return offset;
}

size_t JpegFile::TailOffsetOf(uint8_t marker, size_t nth) const {
  return OffsetOf(marker, nth) + HeadSize(pieces[IndexOf(marker, nth)]);
}

JpegPiece& JpegFile::Find(uint8_t marker, size_t nth) {
  return pieces[IndexOf(marker, nth)];
}

JpegPiece& JpegFile::Frame() {
  for (JpegPiece& piece : pieces) {
    if (piece.marker == marker::kSof0 ||
        (piece.marker >> 4 == 0xC && piece.marker % 4 != 0)) {
      return piece;
    }
  }
  Fail("the file has no frame");
}

JpegFile& JpegFile::InsertBefore(uint8_t marker, JpegPiece piece, size_t nth) {
  pieces.insert(pieces.begin() + IndexOf(marker, nth), std::move(piece));
  return *this;
}

JpegFile& JpegFile::InsertAfter(uint8_t marker, JpegPiece piece, size_t nth) {
  pieces.insert(pieces.begin() + IndexOf(marker, nth) + 1, std::move(piece));
  return *this;
}

JpegFile& JpegFile::RemoveAll(uint8_t marker) {
  std::erase_if(pieces, [marker](const JpegPiece& piece) {
    return piece.marker == marker;
  });
  return *this;
}

JpegFile& JpegFile::SetFrameSize(int width, int height) {
  std::vector<uint8_t>& payload = Frame().payload;
  payload[1] = height >> 8;
  payload[2] = height & 0xFF;
  payload[3] = width >> 8;
  payload[4] = width & 0xFF;
  return *this;
}

JpegFile JpegFile::TakeTables() {
  JpegFile tables = {{{marker::kSoi}, {marker::kEoi}}};
  for (const JpegPiece& piece : pieces) {
    if (piece.marker == marker::kDqt || piece.marker == marker::kDht) {
      tables.InsertBefore(marker::kEoi, piece);
    }
  }
  RemoveAll(marker::kDqt).RemoveAll(marker::kDht);
  return tables;
}

}  // namespace sluice::test
