// ICC.1 clause 7: a color profile's header and tag table.

#ifndef DECODER_METADATA_ICC_PROFILE_H_
#define DECODER_METADATA_ICC_PROFILE_H_

#include <cstdint>
#include <string_view>

#include "decoder/base/byte_reader.h"
#include "decoder/base/context.h"
#include "sluice/image_info.h"

namespace sluice {

struct IccProfile {
  // The data has as many bytes as the header declares.
  Bytes data;
  uint8_t major_version = 0;
  uint8_t minor_version = 0;
  // Four-letter signatures, such as "mntr" and "RGB ".
  std::string_view device_class;
  std::string_view color_space;
  // The data of the "desc" tag, if there is one.
  Bytes description;
};

// Succeeds if the header is sound and every tag lies inside the profile. The
// contents of the tags are not looked at.
Result<IccProfile> ParseIccProfile(ByteReader bytes);

// Whether the profile describes the colors of a picture in `color_space`.
bool IccProfileSuits(const IccProfile& profile, ColorSpace color_space);

// Hands a suitable profile to the sink, with its harmless faults mended and
// with its fields, and sets `delivered`. Drops any other with a warning. The
// caller has charged it as metadata.
Status ReportIccProfile(Context& context, ByteReader bytes,
                        ColorSpace color_space, bool* delivered = nullptr);

}  // namespace sluice

#endif  // DECODER_METADATA_ICC_PROFILE_H_
