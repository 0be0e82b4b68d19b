// ICC.1 B.4: a color profile split over APP2 segments.

#ifndef DECODER_METADATA_ICC_CHUNKS_H_
#define DECODER_METADATA_ICC_CHUNKS_H_

#include <bitset>
#include <cstdint>

#include "decoder/base/byte_reader.h"
#include "decoder/base/context.h"
#include "decoder/base/memory.h"
#include "sluice/image_info.h"

namespace sluice {

// Chunks may come in any order. Of two with one number, the first counts.
class IccChunks {
 public:
  // `payload` follows the segment's identifier.
  Status Add(Context& context, ByteReader payload);

  // Reports the profile, if any chunk came, and frees it.
  Status Report(Context& context, ColorSpace color_space);
  // Whether that gave the sink a profile.
  bool delivered() const { return delivered_; }

 private:
  struct Chunk {
    uint8_t number = 0;
    uint8_t declared_count = 0;
    uint64_t offset = 0;
    Buffer<uint8_t> data;
  };

  Vector<Chunk> chunks_;
  std::bitset<256> numbers_seen_;
  bool delivered_ = false;
};

}  // namespace sluice

#endif  // DECODER_METADATA_ICC_CHUNKS_H_
