// Tells whether an HDR gain map follows the picture.

#ifndef DECODER_METADATA_GAIN_MAP_H_
#define DECODER_METADATA_GAIN_MAP_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "decoder/base/context.h"

namespace sluice {

// Starts an APP2 segment of the picture, and one of its gain map.
inline constexpr std::string_view kIsoGainMapIdentifier = {
    "urn:iso:std:iso:ts:21496:-1\0", 28};

// A file may be in several at once. The earliest here is then reported.
enum class GainMapFormat : uint8_t { kIso, kUltraHdr, kApple };

class GainMapFinder {
 public:
  void Declare(GainMapFormat format);
  // Takes an XMP packet of the picture.
  void ReadXmp(Bytes packet);
  // Takes the images that follow the picture, in pieces. Apple names a gain map
  // only in its own XMP packet.
  void ReadFurtherImages(Bytes piece);

  // Emits the field gain_map.format, if there is a gain map.
  Status Report(Context& context) const;

 private:
  std::optional<GainMapFormat> format_;
  // How much of Apple's name the last piece ended with.
  size_t matched_ = 0;
};

}  // namespace sluice

#endif  // DECODER_METADATA_GAIN_MAP_H_
