// T.84 F.2.1: the file header.

#ifndef DECODER_CONTAINER_SPIFF_HEADER_H_
#define DECODER_CONTAINER_SPIFF_HEADER_H_

#include <cstdint>

#include "decoder/base/byte_reader.h"
#include "decoder/base/context.h"
#include "decoder/container/spiff/image_header.h"

namespace sluice::spiff {

inline constexpr uint64_t kHeaderSize = 36;

struct Header {
  ImageHeader picture;
  // The bytes that a later minor version adds to kHeaderSize.
  uint64_t extension_size = 0;
};

// Reports and checks the first kHeaderSize bytes of the file.
Result<Header> ReadHeader(Context& context, ByteReader bytes);

}  // namespace sluice::spiff

#endif  // DECODER_CONTAINER_SPIFF_HEADER_H_
