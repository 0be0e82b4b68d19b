// Makes Compression 6 pages, in the ways that scanners do.

#ifndef TESTS_SUPPORT_TIFF_OLD_STYLE_BUILDER_H_
#define TESTS_SUPPORT_TIFF_OLD_STYLE_BUILDER_H_

#include <cstdint>

#include "tests/support/tiff/builder.h"

namespace sluice::test {

// Where the header goes.
enum class OldHeader : uint8_t {
  kApart,         // At tag 513, up to and with SOS.
  kWithoutScan,   // At tag 513, but SOS starts the first strip.
  kInFirstStrip,  // There is no tag 513.
  kTags,          // There are only tables, in tags 519 to 521.
};

struct OldStyleSpec {
  // With `rows` below `height`, strips are restart intervals unless
  // `continuous`.
  TiffSpec page = {};
  OldHeader header = OldHeader::kApart;
  // Whether DRI, or tag 515, tells of the restart interval.
  bool declares_interval = false;
  // Whether strips end with their RST or EOI marker.
  bool keeps_markers = false;
  // Cuts a scan with no restarts into strips at arbitrary bytes.
  bool continuous = false;
};

// The JPEG file that a page of chunky strips is cut from.
JpegFile OldStyleSource(const OldStyleSpec& spec);

// Blob 0 is what tag 513 points to, and may be empty.
TiffPage BuildOldStylePage(const OldStyleSpec& spec);

}  // namespace sluice::test

#endif  // TESTS_SUPPORT_TIFF_OLD_STYLE_BUILDER_H_
