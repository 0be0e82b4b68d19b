// Works out, from a decoder's segments, what the sanitized file lacks.
//
// Every segment that is no part of the coded picture is listed as removed. When
// the output's own metadata is known, those that it repeats are taken off the
// list again. The ranges of all segments are kept as well, so that the bytes
// between them can be listed as gaps at the end.

#ifndef REWRITE_SANITIZE_REMOVAL_LOG_H_
#define REWRITE_SANITIZE_REMOVAL_LOG_H_

#include <cstdint>
#include <span>

#include "decoder/base/memory.h"
#include "rewrite/sanitize/coding_slack.h"
#include "rewrite/sanitize/removal_list.h"
#include "sluice/content.h"
#include "sluice/events.h"

namespace sluice::rewrite {

class RemovalLog {
 public:
  explicit RemovalLog(Budget& budget)
      : budget_(&budget), list_(budget), slack_(list_) {}

  Status Read(const Segment& segment);

  // Call this at the header. It marks what is rebuilt, and unlists the segments
  // that the output repeats byte for byte, so that a sanitized file has no
  // removals. `segments` are the output's, if it is a JPEG file.
  void MarkKept(ContentSet kept, Bytes segments);
  // Marks the index and the trailer as rebuilt, once the input has ended.
  void MarkGainMapKept();

  // Adds the unused tables and what no segment covered, and sorts.
  Status Finish(uint64_t input_size);

  std::span<const Removal> items() const { return list_.items(); }
  uint64_t count() const { return list_.count(); }

 private:
  struct Range {
    uint64_t start = 0;
    uint64_t end = 0;
  };

  Status ReadMarker(const Segment& segment);
  Status Cover(Range range);
  void Unlist(Bytes payload);

  Budget* budget_;
  RemovalList list_;
  CodingSlack slack_;
  bool tiff_ = false;
  bool settled_ = false;
  Vector<Range> covered_;

  // Identifies a segment before the header that the output might repeat.
  struct Fingerprint {
    uint64_t offset = 0;
    uint64_t digest = 0;
  };
  Vector<Fingerprint> fingerprints_;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_SANITIZE_REMOVAL_LOG_H_
