// One PNG chunk (PNG 5.3).

#ifndef REWRITE_PNG_CHUNK_WRITER_H_
#define REWRITE_PNG_CHUNK_WRITER_H_

#include <array>
#include <cstdint>
#include <string_view>

#include "rewrite/io/byte_writer.h"

namespace sluice::rewrite {

// Write exactly `size` bytes to it, then call End.
class ChunkWriter final : public ByteWriter {
 public:
  ChunkWriter(std::string_view type, uint64_t size, ByteWriter& out)
      : out_(&out) {
    out.U32(size);
    Text(type);
  }

  void End() { out_->U32(~crc_); }

 private:
  // zlib has this table too, but some builds lack zlib.
  static constexpr std::array<uint32_t, 256> kCrcTable = [] {
    std::array<uint32_t, 256> table = {};
    for (uint32_t byte = 0; byte < table.size(); ++byte) {
      uint32_t crc = byte;
      for (int bit = 0; bit < 8; ++bit) crc = crc >> 1 ^ (crc & 1) * 0xEDB88320;
      table[byte] = crc;
    }
    return table;
  }();

  Status Take(Bytes bytes) override {
    uint32_t crc = crc_;
    for (const uint8_t byte : bytes)
      crc = crc >> 8 ^ kCrcTable[(crc ^ byte) & 255];
    crc_ = crc;
    out_->Write(bytes);
    return Ok();
  }

  ByteWriter* out_;
  uint32_t crc_ = 0xFFFFFFFF;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_PNG_CHUNK_WRITER_H_
