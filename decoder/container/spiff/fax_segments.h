// T.4 E.6.6 and E.6.7: the APP1 segments in which a color fax gives its own
// gamut and illuminant. T.503 has the same for Group 4.

#ifndef DECODER_CONTAINER_SPIFF_FAX_SEGMENTS_H_
#define DECODER_CONTAINER_SPIFF_FAX_SEGMENTS_H_

#include <cstdint>

#include "decoder/base/byte_reader.h"
#include "decoder/base/context.h"
#include "sluice/image_info.h"

namespace sluice::spiff {

class FaxSegments {
 public:
  // A thumbnail's segments apply to it, but are not reported as fields.
  FaxSegments(Context& context, uint8_t components, bool reports_fields)
      : context_(context),
        components_(components),
        reports_fields_(reports_fields) {}

  // Ignores every other marker.
  Status Read(const Segment& marker);

  // Call this at the first scan. Later segments do not count.
  const LabEncoding& Close() {
    closed_ = true;
    return encoding_;
  }

 private:
  Status ReadGamut(uint64_t offset, ByteReader data);
  Status ReadIlluminant(uint64_t offset, ByteReader data);
  Status Ignore(uint64_t offset, const char* text);

  Context& context_;
  uint8_t components_;
  bool reports_fields_;
  bool has_gamut_ = false;
  bool has_illuminant_ = false;
  bool closed_ = false;
  LabEncoding encoding_;
};

}  // namespace sluice::spiff

#endif  // DECODER_CONTAINER_SPIFF_FAX_SEGMENTS_H_
