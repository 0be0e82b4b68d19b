// Reads a few known properties of an XMP packet (ISO 16684-1).

#ifndef DECODER_METADATA_XMP_H_
#define DECODER_METADATA_XMP_H_

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <string_view>

#include "decoder/base/byte_reader.h"

namespace sluice {

// Starts the APP1 segment that holds a packet.
inline constexpr std::string_view kXmpIdentifier = {
    "http://ns.adobe.com/xap/1.0/\0", 29};

// Whether `name`, such as a namespace, stands anywhere in the packet.
inline bool XmpMentions(ByteReader packet, std::string_view name) {
  return AsText(packet.rest()).find(name) != std::string_view::npos;
}

struct XmpProperty {
  std::string_view name;
  // Its one value, or the first items of its array, without white space around.
  std::array<std::string_view, 3> values = {};
  // Zero if it is absent. Items that do not fit in `values` count too.
  size_t count = 0;
};

// Fills in the named `properties` of the namespace `uri`, with views of
// `packet`. Of a property that comes twice, the first counts.
void ReadXmpProperties(std::string_view packet, std::string_view uri,
                       std::span<XmpProperty> properties);

// Reads a number such as -1.5 or 2e-3, with the same result in every locale.
std::optional<double> ParseXmpReal(std::string_view text);

}  // namespace sluice

#endif  // DECODER_METADATA_XMP_H_
