// CIPA DC-008: the few Exif fields that bear on showing or describing a
// picture.

#ifndef DECODER_METADATA_EXIF_H_
#define DECODER_METADATA_EXIF_H_

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "decoder/base/byte_reader.h"
#include "decoder/base/context.h"
#include "decoder/metadata/thumbnail.h"
#include "sluice/image_info.h"

namespace sluice {

struct ExifTextTag {
  uint16_t tag;
  std::string_view field_name;
};

inline constexpr auto kExifTextTags = std::to_array<ExifTextTag>({
    {0x010E, "description"},
    {0x010F, "make"},
    {0x0110, "model"},
    {0x0131, "software"},
    {0x0132, "date_time"},
    {0x9003, "date_time_original"},
    {0x013B, "artist"},
    {0x8298, "copyright"},
});

// Its views point into the parsed bytes.
struct Exif {
  std::optional<Orientation> orientation;
  Density density;
  std::optional<Thumbnail> thumbnail;
  // The texts are in the order of kExifTextTags, and empty where absent.
  std::array<Bytes, kExifTextTags.size()> texts = {};
  bool has_gps = false;
  // Cameras name this color space here, and embed no profile for it.
  bool adobe_rgb = false;
  // The first rule found broken. Whatever could be read is there regardless.
  Status fault;
  // The first rule broken in a way that cameras do, and that harms nobody.
  struct Habit {
    Code code;
    uint64_t offset;
    const char* text;
  };
  std::optional<Habit> habit;
};

// Skips to the TIFF header, if `payload` is that of an Exif segment.
bool ConsumeExifIdentifier(ByteReader& payload);

// `data` starts at the TIFF header. Reads at most four directories, so
// pointers that loop cannot hold it.
Exif ParseExif(ByteReader data);

Status ReportExifFields(Context& context, const Exif& exif, int32_t index);

}  // namespace sluice

#endif  // DECODER_METADATA_EXIF_H_
