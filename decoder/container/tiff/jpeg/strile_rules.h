// TIFF Technical Note 2: what the JPEG stream of a strip or tile must be like.

#ifndef DECODER_CONTAINER_TIFF_JPEG_STRILE_RULES_H_
#define DECODER_CONTAINER_TIFF_JPEG_STRILE_RULES_H_

#include <array>
#include <cstdint>
#include <optional>

#include "decoder/base/context.h"
#include "decoder/container/tiff/jpeg/jpeg_tables.h"
#include "decoder/container/tiff/page/grid.h"
#include "decoder/container/tiff/page/page.h"
#include "decoder/container/tiff/page/strile_table.h"

namespace sluice::tiff {

// Raises a deviation for each rule that is broken. Compression 6 is held only
// to those that compare a frame with the tags.
class StrileRules {
 public:
  StrileRules(Context& context, const Page& page)
      : context_(context), page_(page) {}

  void SetSharedTables(const JpegTables& tables) { shared_ = tables; }

  void BeginStrile(const StrileSource& source);
  Status CheckPiece(const Segment& piece);
  Status CheckFrame(const ImageInfo& frame, const Cell& cell);
  // For a frame whose size, or whose shape, is taken from the tags.
  Status WarnOversized(const ImageInfo& frame);
  Status CheckReshaping();
  Status CheckScan(const ScanInfo& scan);
  // For a stream that was decoded to its end. `passed` is what the file has of
  // the segment.
  Status CheckEnd(Extent passed, bool redefined_table);
  Status WarnPastEnd(Extent segment);

  // Whether the segment has had an SOI marker.
  bool has_soi() const { return has_soi_; }
  // Of the latest frame header, or of the segment.
  uint64_t frame_offset() const { return frame_offset_; }

 private:
  struct Process {
    Coding coding = Coding::kBaseline;
    bool arithmetic = false;

    friend bool operator==(const Process&, const Process&) = default;
  };

  Status CheckProcess(const ImageInfo& frame);
  Status CheckConditioning(std::optional<uint64_t>& offset);
  Status CheckIdentifiers(const ImageInfo& frame, uint8_t plane);
  Status CheckSize(const ImageInfo& frame, const Cell& cell);
  Status CheckSamples(const ImageInfo& frame, uint8_t plane);
  Status CheckWholeMcus(const ImageInfo& frame);
  bool SamplingAgrees(const ImageInfo& frame) const;
  Status Require(bool kept, Code code, Detail detail = {});

  Context& context_;
  const Page& page_;
  JpegTables shared_;
  StrileSource source_;
  bool first_piece_ = true;
  uint64_t frame_offset_ = 0;
  std::optional<uint64_t> end_of_eoi_;
  bool has_soi_ = false;
  // Whether the segment defines tables other than the shared ones.
  bool has_own_tables_ = false;
  // Where a DAC segment lies that has not been checked.
  std::optional<uint64_t> conditioning_;
  // Of the segment's frame.
  bool arithmetic_ = false;
  bool sequential_ = false;
  // The first component that a further scan may hold.
  uint32_t next_component_ = 0;
  std::optional<Process> process_;
  // By sample, as first seen.
  std::array<std::optional<uint8_t>, kMaxComponents> identifiers_ = {};
};

}  // namespace sluice::tiff

#endif  // DECODER_CONTAINER_TIFF_JPEG_STRILE_RULES_H_
