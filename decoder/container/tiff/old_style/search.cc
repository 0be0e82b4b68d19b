// Tag 513 often misses the JPEG header by some bytes. Unless it points at an
// SOI, the bytes around it are searched for an SOI whose segments include a
// frame of the page's width, and do not end before the tag's offset. Failing
// that, a header is sought that ends where the first strile starts. Both
// windows are of fixed size, and the budget pays for each candidate.

#include "decoder/container/tiff/old_style/search.h"

#include <algorithm>
#include <array>

#include "decoder/container/tiff/page/page.h"
#include "decoder/syntax/jpeg_markers.h"

namespace sluice::tiff {
namespace {

// How far before the tag's offset, or the first strip, an SOI is looked for.
constexpr uint64_t kSearchBack = 4096;
// How far after that place it is looked for.
constexpr uint64_t kSearchAhead = 256;
// Leaves room for an application segment of the largest size.
constexpr uint64_t kLongestHeader = 65536 + 4096;
constexpr int kMostSegments = 64;
constexpr uint64_t kWorkPerCandidate = 4 * uint64_t{kMostSegments};

// Follows the segments after an SOI. Returns where they end, if they include a
// frame of that width, which keeps a thumbnail from passing for the picture.
std::optional<uint64_t> EndOfHeader(ByteReader header,
                                    std::optional<uint64_t> width) {
  uint64_t end = header.offset();
  bool fits = false;
  for (int i = 0; i < kMostSegments && header.Consume("\xFF"); ++i) {
    const uint8_t marker = header.U8();
    const uint16_t length = header.U16();
    if (marker < jpeg::kSof0 || jpeg::StandsAlone(marker) || length < 2) break;
    ByteReader payload = header.Split(length - 2U);
    if (!header.ok()) break;
    end = header.offset();
    if (marker == jpeg::kSos) break;
    if (!jpeg::IsFrameMarker(marker)) continue;
    payload.Skip(3);  // The precision and the height.
    fits = !width || payload.U16() == *width;
  }
  return fits ? std::optional(end) : std::nullopt;
}

// The first header that starts near `anchor` and that `belongs`.
template <typename Predicate>
Result<std::optional<uint64_t>> SearchNear(Budget& budget,
                                           const HeldBytes& held,
                                           uint64_t anchor,
                                           std::optional<uint64_t> width,
                                           Predicate belongs) {
  const FileRange window =
      held.Passed({anchor - std::min(anchor, kSearchBack),
                   std::min(anchor, kSearchBack) + kLongestHeader});
  SLUICE_RETURN_IF_ERROR(budget.ChargeWork(window.size));
  Buffer<uint8_t> bytes;
  SLUICE_RETURN_IF_ERROR(bytes.AllocateUninitialized(budget, window.size));
  SLUICE_RETURN_IF_ERROR(held.Copy(window.offset, bytes.span()));
  const uint64_t last = FileRange{anchor, kSearchAhead}.end();
  for (ByteReader rest(bytes.span(), window.offset);
       !rest.empty() && rest.offset() <= last; rest.Skip(1)) {
    ByteReader header = rest;
    if (!header.Consume("\xFF\xD8")) continue;
    SLUICE_RETURN_IF_ERROR(budget.ChargeWork(kWorkPerCandidate));
    const std::optional<uint64_t> end = EndOfHeader(header, width);
    if (end && belongs(rest.offset(), *end))
      return std::optional(rest.offset());
  }
  return std::optional<uint64_t>();
}

}  // namespace

Result<std::optional<uint64_t>> LocateOldStyleHeader(Context& context,
                                                     HeldBytes& held,
                                                     const PageTags& tags) {
  const uint64_t claimed =
      tags.Integer(Tag::kJpegInterchangeFormat).value_or(0);
  if (claimed == 0) return std::optional(claimed);
  std::array<uint8_t, jpeg::kMarkerSize> head = {};
  if (held.Await(FileRange{claimed, head.size()}.end()))
    return std::optional<uint64_t>();
  // A header may lack SOI, so one that starts later is no better than a marker.
  const bool at_marker = held.Copy(claimed, head).ok() && head[0] == 0xFF &&
                         head[1] >= jpeg::kSof0;
  if (at_marker && head[1] == jpeg::kSoi) return std::optional(claimed);

  const uint64_t strip = tags.Integer(OffsetsTag(tags)).value_or(0);
  if (held.Await(
          std::max(FileRange{claimed, kLongestHeader}.end(),
                   at_marker ? 0 : FileRange{strip, kLongestHeader}.end()))) {
    return std::optional<uint64_t>();
  }
  const std::optional<uint64_t> width = tags.Integer(
      tags.Has(Tag::kTileWidth) ? Tag::kTileWidth : Tag::kImageWidth);
  const auto meets_tag = [&](uint64_t start, uint64_t end) {
    return claimed < end && (start < claimed || !at_marker);
  };
  const auto meets_strip = [&](uint64_t /*start*/, uint64_t end) {
    return end == strip;
  };
  SLUICE_ASSIGN_OR_RETURN(
      std::optional<uint64_t> found,
      SearchNear(context.budget(), held, claimed, width, meets_tag));
  if (!found && !at_marker) {
    SLUICE_ASSIGN_OR_RETURN(
        found, SearchNear(context.budget(), held, strip, width, meets_strip));
  }
  if (!found) return std::optional(claimed);
  SLUICE_RETURN_IF_ERROR(context.Deviation(
      Code::kTiffOldStyleHeader, tags.OffsetOf(Tag::kJpegInterchangeFormat),
      {"tag 513 points to byte {}, but the JPEG header starts at byte {}",
       claimed, *found}));
  return found;
}

}  // namespace sluice::tiff
