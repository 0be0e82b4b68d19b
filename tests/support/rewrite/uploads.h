// Photos with the things that the sanitizer can turn or keep.

#ifndef TESTS_SUPPORT_REWRITE_UPLOADS_H_
#define TESTS_SUPPORT_REWRITE_UPLOADS_H_

#include <cstdint>
#include <string_view>
#include <vector>

#include "tests/support/jpeg/jpeg_file.h"
#include "tests/support/jpeg/spec.h"
#include "tests/support/metadata/builder.h"

namespace sluice::test {

// `pieces` come before the picture's tables.
JpegFile PhotoWith(const JpegSpec& spec, const std::vector<JpegPiece>& pieces);

// `orientation` is Exif's number.
JpegPiece OrientationPiece(int orientation);

// An XMP segment that binds `prefix` to `uri`, and has these `attributes` and
// this `content`.
JpegPiece XmpWith(std::string_view prefix, std::string_view uri,
                  std::string_view attributes, std::string_view content = "");

// It stands for an equirectangular panorama: a picture of 64 x 32 that lies at
// (16, 8) in a sphere of 128 x 64.
JpegPiece PanoramaPiece(std::string_view more_attributes = "");

enum class GainMapForm : uint8_t {
  kIso,        // Three channels: channel i runs from -i / 8 to 2 + i stops.
  kUltraHdr,   // One channel, from -0.25 to 2.5 stops.
  kAppleNote,  // The picture's maker note gives 2.65 stops.
  kAppleXmp,   // The gain map's XMP gives a headroom of 4.
};

// Joins a picture and its gain map, and adds the segments of that form.
Blob HdrPhoto(GainMapForm form, JpegFile picture, JpegFile gain_map);

}  // namespace sluice::test

#endif  // TESTS_SUPPORT_REWRITE_UPLOADS_H_
