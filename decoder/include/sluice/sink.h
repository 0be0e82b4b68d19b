// The receiver of a decode.

#ifndef SLUICE_SINK_H_
#define SLUICE_SINK_H_

#include <cstdint>
#include <span>

#include "sluice/events.h"
#include "sluice/image_info.h"
#include "sluice/request.h"
#include "sluice/status.h"

namespace sluice {

enum class Flow : uint8_t {
  kContinue,
  kCancel,
  // The decoder's call returns with no further callback: see Decoder::paused.
  kPause,
};

// Each code reaches Sink::OnWarning at most this often; the rest are counted.
// With Options::all_pages, that holds for each picture.
inline constexpr uint64_t kMaxWarningsPerCode = 8;

// Callbacks run inside the decoder's calls, on the caller's thread. They must
// not throw, destroy the decoder or feed it. Their order and arguments do not
// depend on how the input is split, or on pauses.
class Sink {
 public:
  virtual ~Sink() = default;

  // Called once for each picture, after the pixel limit is checked and before
  // any pixel memory is taken. `request` starts as borrowed RGBA rows.
  virtual Flow OnHeader(const ImageInfo& /*info*/, Request& /*request*/) {
    return Flow::kContinue;
  }

  // The stored height, when the header's was zero or turns out too large.
  virtual Flow OnHeight(uint32_t /*height*/) { return Flow::kContinue; }

  // After a successful decode every row has come once, previews aside.
  virtual Flow OnRows(const Rows& /*rows*/) { return Flow::kContinue; }

  // Samples keep their stored range, in one byte up to 8 bits and two above.
  virtual Flow OnPlaneRows(uint8_t /*component*/, const Rows& /*rows*/) {
    return Flow::kContinue;
  }

  virtual Flow OnCoefficients(const CoefficientRow& /*row*/) {
    return Flow::kContinue;
  }

  // These stored rows (before scaling) are concealed, in whole or in part. The
  // ranges of different scans or tiles may overlap, and may come after the
  // rows.
  virtual Flow OnDamagedRows(uint32_t /*first*/, uint32_t /*count*/) {
    return Flow::kContinue;
  }

  virtual Flow OnScanEnd(const ScanInfo& /*scan*/) { return Flow::kContinue; }

  // What stands before the picture in the file comes before OnHeader.
  virtual Flow OnSegment(const Segment& /*segment*/) { return Flow::kContinue; }
  virtual Flow OnMetadata(const Metadata& /*metadata*/) {
    return Flow::kContinue;
  }
  virtual Flow OnField(const Field& /*field*/) { return Flow::kContinue; }
  virtual Flow OnThumbnail(const ThumbnailInfo& /*thumbnail*/) {
    return Flow::kContinue;
  }
  virtual Flow OnPage(const PageInfo& /*page*/) { return Flow::kContinue; }

  virtual Flow OnWarning(const Warning& /*warning*/) { return Flow::kContinue; }

  // Comes after the last rows of each picture. With Options::all_pages it also
  // ends a frame that failed, which may have had no header or too few rows.
  virtual Flow OnPictureEnd(const PictureEnd& /*end*/) {
    return Flow::kContinue;
  }

  // With Request::row_by_row, returns the memory for row `index`, which must
  // stay valid until OnRows reports that row. The row is lent if this returns
  // nothing, and also if it is made during a pause, when no callback runs.
  virtual std::span<uint8_t> PlaceRow(uint32_t /*index*/) { return {}; }
};

}  // namespace sluice

#endif  // SLUICE_SINK_H_
