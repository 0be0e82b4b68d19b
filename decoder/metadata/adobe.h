// T.872 6.5.3: the APP14 segment that says how colors were transformed.

#ifndef DECODER_METADATA_ADOBE_H_
#define DECODER_METADATA_ADOBE_H_

#include <cstdint>
#include <string_view>

#include "decoder/base/byte_reader.h"
#include "decoder/base/result.h"

namespace sluice {

inline constexpr uint8_t kAdobeMarker = 0xEE;
inline constexpr std::string_view kAdobeIdentifier = "Adobe";

enum class AdobeTransform : uint8_t { kNone = 0, kYCbCr = 1, kYcck = 2 };

struct AdobeSegment {
  uint16_t version = 0;
  // Files also hold values that are none of the named ones.
  AdobeTransform transform = AdobeTransform::kNone;
  uint64_t transform_offset = 0;
};

// `payload` follows the identifier.
inline Result<AdobeSegment> ParseAdobeSegment(ByteReader payload) {
  AdobeSegment adobe;
  adobe.version = payload.U16();
  payload.Skip(4);  // Two words of flags.
  adobe.transform_offset = payload.offset();
  adobe.transform = static_cast<AdobeTransform>(payload.U8());
  if (!payload.ok()) return Invalid(Code::kAdobeLength, payload.offset());
  return adobe;
}

}  // namespace sluice

#endif  // DECODER_METADATA_ADOBE_H_
