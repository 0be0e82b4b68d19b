// Writes the numbers of a gain map anew.
//
// Most gain maps get ISO 21496-1's segment, and the same numbers as Ultra HDR's
// XMP for older readers. Apple's have a curve that neither can describe, so
// they stay in Apple's form, with the headroom in the places where the input
// had it.

#ifndef REWRITE_METADATA_GAIN_MAP_METADATA_H_
#define REWRITE_METADATA_GAIN_MAP_METADATA_H_

#include <cstdint>
#include <optional>
#include <string_view>

#include "decoder/base/bytes.h"
#include "decoder/metadata/gain_map_parameters.h"
#include "rewrite/io/byte_writer.h"
#include "rewrite/metadata/xmp_writer.h"
#include "sluice/events.h"

namespace sluice::rewrite {

class GainMapMetadata {
 public:
  // These take what the decoder says of the picture.
  void ReadField(const Field& field);
  void ReadPictureExif(Bytes exif);
  // This takes a packet of the gain map's own image.
  void ReadOwnXmp(std::string_view packet);

  // Returns the page that the gain map is, once the input has ended.
  std::optional<uint32_t> page() const { return page_; }
  // Whether the numbers are complete, and within what a display could use.
  bool usable() const;

  // Says that the gain map's own profile is not written.
  void UseBaseColorSpace() { parameters_.use_base_color_space = true; }

  // The rest need usable(), and write nothing where the form has no such part.
  // These go into the gain map's image.
  void WriteOwnXmp(XmpWriter& xmp) const;
  void WriteOwnIso(ByteWriter& out) const;
  // These go into the picture.
  void WritePictureXmp(uint32_t gain_map_size, XmpWriter& xmp) const;
  void WritePictureIso(ByteWriter& out) const;
  void WriteMakerNote(ByteWriter& out) const;

 private:
  bool is_apple() const { return parameters_.channel_count == 0; }
  // Ultra HDR's readers take the picture for the one in standard range.
  bool suits_ultra_hdr() const {
    return !is_apple() &&
           parameters_.base_headroom <= parameters_.alternate_headroom;
  }
  void WriteAppleXmp(XmpWriter& xmp) const;

  std::optional<uint32_t> page_;
  bool has_parameters_ = false;
  GainMapParameters parameters_;
  // Apple's maker note gives the headroom in stops, and its XMP as a ratio.
  std::optional<double> note_stops_;
  std::optional<double> xmp_headroom_;
  uint32_t apple_version_ = 0x10000;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_METADATA_GAIN_MAP_METADATA_H_
