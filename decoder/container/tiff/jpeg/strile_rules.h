// What is particular to JPEG in TIFF, as PageDecoder sees it: the shared
// tables, the rules of TIFF Technical Note 2 for each stream, and the color
// hints.
//
// The codec knows nothing of TIFF. So this class watches the segments, frame
// and scans that the codec reports, and compares them with the tags and with
// earlier striles.

#ifndef DECODER_CONTAINER_TIFF_JPEG_STRILE_RULES_H_
#define DECODER_CONTAINER_TIFF_JPEG_STRILE_RULES_H_

#include <array>
#include <cstdint>
#include <optional>

#include "decoder/base/context.h"
#include "decoder/codec/codec.h"
#include "decoder/container/tiff/jpeg/color_hints.h"
#include "decoder/container/tiff/jpeg/jpeg_tables.h"
#include "decoder/container/tiff/page/grid.h"
#include "decoder/container/tiff/page/page.h"
#include "decoder/container/tiff/page/page_plan.h"
#include "decoder/container/tiff/page/strile_table.h"

namespace sluice::tiff {

// Raises a deviation for each rule that is broken. Compression 6 is held only
// to those that compare a frame with the tags.
class StrileRules {
 public:
  StrileRules(Context& context, const PageTags& tags, const PagePlan& plan)
      : context_(context), tags_(tags), plan_(plan), page_(plan.page) {}

  // Gives the codec JPEGTables, or the tables of a Compression 6 header.
  Status LoadTables(Codec& codec);

  void BeginStrile(const StrileSource& source);
  Status ReadSegment(const Segment& segment);
  Status CheckFrame(const ImageInfo& frame, const Cell& cell);
  // `chosen` is the color space that the picture is read in.
  Status CheckColor(const ImageInfo& frame, ColorSpace chosen);
  // These two are for a frame whose size, or shape, is taken from the tags.
  Status WarnOversized(const ImageInfo& frame);
  Status CheckReshaping();
  Status CheckScan(const ScanInfo& scan);
  // Checks a stream that was decoded to its end. `passed` is what the file has
  // of the strile.
  Status CheckEnd(FileRange passed, StreamTraits traits);
  Status WarnPastEnd(FileRange strile);
  // Returns the cause of the codec's `fault`, in the terms of TIFF.
  Status ExplainFault(const Status& fault, const StrileSource& source,
                      FileRange passed) const;

  // Where the frame header lies or, before there is one, the strile.
  uint64_t frame_offset() const { return frame_offset_; }

 private:
  struct Process {
    Coding coding = Coding::kBaseline;
    bool arithmetic = false;

    friend bool operator==(const Process&, const Process&) = default;
  };

  Status CheckPiece(const Segment& piece);
  Status CheckProcess(const ImageInfo& frame);
  Status CheckConditioning(std::optional<uint64_t>& offset);
  Status CheckIdentifiers(const ImageInfo& frame, uint8_t plane);
  Status CheckSize(const ImageInfo& frame, const Cell& cell);
  Status CheckSamples(const ImageInfo& frame, uint8_t plane);
  Status CheckWholeMcus(const ImageInfo& frame);
  bool SamplingAgrees(const ImageInfo& frame) const;
  Status Require(bool kept, Code code, Detail detail = {});

  Context& context_;
  const PageTags& tags_;
  const PagePlan& plan_;
  const PageFormat& page_;
  JpegTables shared_;
  // Why the shared tables could not be loaded.
  Status tables_fault_;
  StrileSource source_;
  StrileColorHints hints_;
  bool first_piece_ = true;
  uint64_t frame_offset_ = 0;
  std::optional<uint64_t> end_of_eoi_;
  bool has_soi_ = false;
  // Whether the strile defines tables other than the shared ones.
  bool has_own_tables_ = false;
  // Where a DAC segment lies that has not been checked.
  std::optional<uint64_t> conditioning_;
  // These describe the strile's frame.
  bool arithmetic_ = false;
  bool sequential_ = false;
  // The first component that a further scan may hold.
  uint32_t next_component_ = 0;
  std::optional<Process> process_;
  // The component identifier that each sample had when it was first seen.
  std::array<std::optional<uint8_t>, kMaxComponents> identifiers_ = {};
};

}  // namespace sluice::tiff

#endif  // DECODER_CONTAINER_TIFF_JPEG_STRILE_RULES_H_
