// T.84 F.2.1: what the header, or a thumbnail entry, declares of a picture.

#ifndef DECODER_CONTAINER_SPIFF_IMAGE_HEADER_H_
#define DECODER_CONTAINER_SPIFF_IMAGE_HEADER_H_

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "decoder/base/context.h"
#include "decoder/output/row_upsampler.h"
#include "decoder/syntax/spiff_codes.h"
#include "sluice/image_info.h"

namespace sluice::spiff {

constexpr bool IsBilevelCoding(Compression compression) {
  return compression >= Compression::kMh && compression <= Compression::kJbig;
}

struct ImageHeader {
  // Where the header or entry that declares it starts.
  uint64_t offset = 0;
  uint32_t width = 0;
  uint32_t height = 0;
  uint8_t components = 0;
  uint8_t bits = 0;
  Space space = Space::kUnspecified;
  Compression compression = Compression::kNone;
  Profile profile = Profile::kNone;
  Density density = {};

  // The directory supplies what follows.
  Orientation orientation = Orientation::kUpright;
  Transfer transfer = Transfer::kUnspecified;
  Transfer default_transfer = Transfer::kUnspecified;
  std::array<std::optional<Siting>, 4> registration = {};
};

std::string_view CompressionName(Compression compression);
std::string_view SpaceName(Space space);

// Zero if the space is unspecified or reserved.
uint8_t ComponentsOf(Space space);

// Warns of values that are not allowed, alone or together.
Status CheckPicture(Context& context, const ImageHeader& picture);

// Adds color, density and orientation to what is known of the samples.
void Describe(const ImageHeader& picture, ImageInfo& info);

}  // namespace sluice::spiff

#endif  // DECODER_CONTAINER_SPIFF_IMAGE_HEADER_H_
