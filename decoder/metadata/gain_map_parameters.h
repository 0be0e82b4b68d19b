// The numbers that say how a gain map turns the picture, its base, into the
// alternate rendition. Every format's are kept in the terms of ISO 21496-1.

#ifndef DECODER_METADATA_GAIN_MAP_PARAMETERS_H_
#define DECODER_METADATA_GAIN_MAP_PARAMETERS_H_

#include <array>
#include <cstddef>
#include <optional>
#include <string_view>

#include "decoder/base/byte_reader.h"
#include "decoder/base/result.h"

namespace sluice {

inline constexpr std::string_view kUltraHdrNamespace =
    "http://ns.adobe.com/hdr-gain-map/1.0/";

// Each number is less than 2^31 in size, so ISO 21496-1's fractions can hold
// it. Gains and headrooms are in stops: logarithms to base 2.
struct GainMapParameters {
  struct Channel {
    // The gains that the lowest and the highest sample stand for; min <= max.
    double min = 0;
    double max = 0;
    // It is above zero.
    double gamma = 1;
    double base_offset = 0;
    double alternate_offset = 0;
  };

  // How far each rendition reaches above SDR white. Neither is negative.
  double base_headroom = 0;
  double alternate_headroom = 0;
  bool use_base_color_space = true;
  // This is 1 or 3, or 0 for Apple's gain maps, whose curve is fixed.
  size_t channel_count = 0;
  std::array<Channel, 3> channels = {};
};

// Nothing if the data holds no parameters, and an error if they are unusable.
using ParsedGainMap = Result<std::optional<GainMapParameters>>;

// Each takes a segment of the gain map's image, after its identifier.
ParsedGainMap ParseIsoGainMap(ByteReader data);
ParsedGainMap ParseUltraHdrGainMap(ByteReader packet);
ParsedGainMap ParseAppleGainMap(ByteReader packet);

// Older iPhones give the headroom only in the picture's maker note. `exif`
// starts at the TIFF header.
std::optional<GainMapParameters> ParseAppleMakerNote(ByteReader exif);

}  // namespace sluice

#endif  // DECODER_METADATA_GAIN_MAP_PARAMETERS_H_
