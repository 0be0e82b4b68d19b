// Makes a JPEG stream of a Compression 6 header and bare strips or tiles.

#ifndef DECODER_CONTAINER_TIFF_OLD_STYLE_SPLICER_H_
#define DECODER_CONTAINER_TIFF_OLD_STYLE_SPLICER_H_

#include <cstddef>
#include <cstdint>

#include "decoder/base/context.h"
#include "decoder/base/push_parser.h"
#include "decoder/container/tiff/directory/page_tags.h"
#include "decoder/container/tiff/old_style/header.h"
#include "decoder/container/tiff/page/grid.h"
#include "decoder/container/tiff/page/page.h"

namespace sluice::tiff {

// The header's frame or, failing that, one made from the tags. Its height is
// not to be relied on.
OldStyleFrame CompleteFrame(const OldStyleHeader& header, const PageTags& tags,
                            const PageFormat& page);

class OldStyleSplicer {
 public:
  struct Setting {
    const OldStyleHeader& header;
    const PageTags& tags;
    const PageFormat& page;
    uint16_t restart_interval = 0;
    // This is zero if not known.
    uint64_t intervals_per_strip = 0;
  };

  OldStyleSplicer(Context& context, const Setting& setting, PushParser& stream)
      : budget_(context.budget()),
        pacer_(context.pacer()),
        setting_(setting),
        stream_(stream) {}

  Pacer& pacer() { return pacer_; }

  // Writes the header of a frame for `cell`, whose data starts at `offset`.
  Task<Status> BeginStream(const Cell& cell, uint64_t offset);
  // The next strip continues the stream as a new restart interval.
  void BeginNextStrip();
  // Passes coded data on. Markers before and after it are dropped, and restart
  // markers are numbered afresh.
  Task<Status> Push(ByteReader input);
  Task<Status> EndStream(uint64_t end_offset);

 private:
  enum class State : uint8_t {
    kLead,
    kLeadMarker,
    kLengthHigh,
    kLengthLow,
    kSkipping,
    kData,
    kDataMarker,
    kOver,
  };

  Size FrameSize(const OldStyleFrame& frame, const Cell& cell) const;
  Status AddSegment(uint8_t marker, Bytes payload);
  Status AddFrame(const OldStyleFrame& frame, const Cell& cell);
  Status AddScan(const OldStyleFrame& frame, uint8_t plane);
  uint8_t HuffmanSelectors(size_t component) const;

  Task<Status> Step(ByteReader& input);
  Task<Status> TakeMarker(uint8_t marker, uint64_t end_offset);
  Task<Status> PassData(ByteReader data);
  Task<Status> PassMarker(uint8_t marker, uint64_t end_offset);

  Budget& budget_;
  Pacer& pacer_;
  Setting setting_;
  PushParser& stream_;
  Vector<uint8_t> header_bytes_;
  State state_ = State::kLead;
  size_t skip_ = 0;
  // A marker is written only once data follows, so that one ends each interval
  // however many the strips have at their seam.
  bool restart_owed_ = false;
  // Intervals that have ended with their strips since the last data. Those
  // that are lost still take their place.
  uint64_t seams_ = 0;
  // How many restart markers were passed on from within the current strip.
  uint64_t inner_restarts_ = 0;
  uint8_t next_restart_ = 0;
};

}  // namespace sluice::tiff

#endif  // DECODER_CONTAINER_TIFF_OLD_STYLE_SPLICER_H_
