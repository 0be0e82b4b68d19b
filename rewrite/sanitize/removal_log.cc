#include "rewrite/sanitize/removal_log.h"

#include <algorithm>
#include <functional>
#include <string_view>
#include <tuple>

#include "decoder/base/byte_reader.h"
#include "decoder/syntax/jpeg_markers.h"
#include "rewrite/jpeg/syntax.h"
#include "rewrite/sanitize/segment_names.h"

namespace sluice::rewrite {
namespace {

// A BigTIFF header has 16 bytes, and a SPIFF header 36.
constexpr uint64_t kLongestTiffHeader = 16;

// A collision would only cost a line of the report.
uint64_t DigestOf(Bytes bytes) {
  return std::hash<std::string_view>()(AsText(bytes));
}

bool IsRebuilt(std::string_view what, ContentSet kept) {
  if (what == "icc") return kept.Has(Content::kProfile);
  if (what == "orientation") return kept.Has(Content::kOrientation);
  if (what == "jfif" || what == "density") return kept.Has(Content::kDensity);
  if (what == "xmp") return kept.Has(Content::kPanorama);
  return what == "exif" &&
         (kept.Has(Content::kOrientation) || kept.Has(Content::kCopyright) ||
          kept.Has(Content::kDate));
}

}  // namespace

Status RemovalLog::Read(const Segment& segment) {
  std::string_view what;
  switch (segment.kind) {
    case SegmentKind::kMarker:
      SLUICE_RETURN_IF_ERROR(ReadMarker(segment));
      break;
    case SegmentKind::kHeader:
      tiff_ = segment.size <= kLongestTiffHeader;
      break;
    case SegmentKind::kEntry:
      what = tiff_ ? NameTiffEntry(segment.tag) : NameSpiffEntry(segment.tag);
      break;
    case SegmentKind::kDirectory:
      what = "directory";
      break;
    case SegmentKind::kGap:
      what = "gap";
      break;
    case SegmentKind::kTrailer:
      what = "trailer";
      break;
    case SegmentKind::kCodedData:
      break;
  }
  if (!what.empty()) list_.Add({what, segment.offset, segment.size});
  SLUICE_RETURN_IF_ERROR(list_.status());
  return Cover(
      {segment.offset, (CheckedSize(segment.offset) + segment.size).value()});
}

void RemovalLog::MarkKept(ContentSet kept, Bytes segments) {
  settled_ = true;
  for (ByteReader rest(segments, 0); !rest.empty();) {
    rest.Skip(2);  // The marker.
    Unlist(rest.Take(rest.U16() - 2U));
  }
  fingerprints_ = {};
  for (Removal& removal : list_.items()) {
    // A TIFF file's orientation has its own tag.
    removal.rebuilt =
        IsRebuilt(removal.what, kept) && !(tiff_ && removal.what == "exif");
  }
}

void RemovalLog::MarkGainMapKept() {
  for (Removal& removal : list_.items()) {
    removal.rebuilt =
        removal.rebuilt || removal.what == "mpf" || removal.what == "trailer";
  }
}

Status RemovalLog::Finish(uint64_t input_size) {
  slack_.Finish();
  SLUICE_RETURN_IF_ERROR(covered_.PushBack(*budget_, {input_size, input_size}));
  std::ranges::sort(covered_, {}, &Range::start);
  uint64_t end = 0;
  for (const Range& range : covered_) {
    const uint64_t start = std::min(range.start, input_size);
    if (start > end) list_.Add({"gap", end, start - end});
    end = std::max(end, range.end);
  }
  std::ranges::sort(list_.items(), {}, [](const Removal& each) {
    return std::tie(each.offset, each.size, each.what, each.rebuilt);
  });
  return list_.status();
}

Status RemovalLog::ReadMarker(const Segment& segment) {
  if (segment.tag == jpeg::kSoi || segment.tag == jpeg::kEoi) return Ok();
  if (IsCodingMarker(segment.tag)) {
    slack_.Read(segment);
    return Ok();
  }
  const std::string_view what = NameMarker(segment);
  list_.Add({what, segment.offset, segment.size});
  const bool repeatable = what == "jfif" || what == "adobe" || what == "exif" ||
                          what == "icc" || what == "xmp";
  if (settled_ || !repeatable || list_.count() > kMaxListedRemovals)
    return Ok();
  return fingerprints_.PushBack(*budget_,
                                {segment.offset, DigestOf(segment.payload)});
}

// Most segments follow the one before, so the list stays short.
Status RemovalLog::Cover(Range range) {
  if (!covered_.empty()) {
    Range& last = covered_.back();
    if (range.start <= last.end && range.end >= last.start) {
      last = {std::min(last.start, range.start), std::max(last.end, range.end)};
      return Ok();
    }
  }
  return covered_.PushBack(*budget_, range);
}

void RemovalLog::Unlist(Bytes payload) {
  const auto same =
      std::ranges::find(fingerprints_, DigestOf(payload), &Fingerprint::digest);
  if (same == fingerprints_.end()) return;
  const std::span<Removal> items = list_.items();
  const auto listed = std::ranges::find(items, same->offset, &Removal::offset);
  if (listed != items.end()) list_.Erase(listed - items.begin());
}

}  // namespace sluice::rewrite
