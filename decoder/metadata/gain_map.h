// Tells whether an HDR gain map follows the picture, and what its parameters
// are. The picture's segments announce it; the parameters lie in the segments
// of the gain map's own image.

#ifndef DECODER_METADATA_GAIN_MAP_H_
#define DECODER_METADATA_GAIN_MAP_H_

#include <cstdint>
#include <optional>
#include <string_view>

#include "decoder/base/context.h"
#include "decoder/metadata/gain_map_parameters.h"

namespace sluice {

// Starts an APP2 segment of the picture, and one of its gain map.
inline constexpr std::string_view kIsoGainMapIdentifier = {
    "urn:iso:std:iso:ts:21496:-1\0", 28};

// A file may be in several at once. The earliest here is then reported, of
// those whose parameters can be read if there are any.
enum class GainMapFormat : uint8_t { kIso, kUltraHdr, kApple };

class GainMapFinder {
 public:
  void Declare(GainMapFormat format);
  // Each takes the payload of an APP1 or APP2 segment.
  void ReadPictureSegment(ByteReader payload);
  void ReadFurtherSegment(uint32_t page, ByteReader payload);

  bool declared() const { return declared_.has_value(); }
  // The page that the gain map is, once its segments have shown that.
  std::optional<uint32_t> page() const { return page_; }

  // Emits the fields, if there is a gain map.
  Status Report(Context& context) const;

 private:
  struct Reading {
    GainMapFormat format;
    GainMapParameters parameters;
  };

  void Keep(uint32_t page, GainMapFormat format, const ParsedGainMap& parsed);

  std::optional<GainMapFormat> declared_;
  std::optional<uint32_t> page_;
  std::optional<Reading> reading_;
  std::optional<GainMapParameters> from_maker_note_;
  // Why the first unusable parameters were so.
  Status fault_;
};

}  // namespace sluice

#endif  // DECODER_METADATA_GAIN_MAP_H_
