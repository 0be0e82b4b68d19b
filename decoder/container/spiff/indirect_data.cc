#include "decoder/container/spiff/indirect_data.h"

#include <algorithm>
#include <tuple>

#include "decoder/container/spiff/entry_message.h"
#include "decoder/container/spiff/indexes.h"
#include "decoder/container/spiff/string_field.h"

namespace sluice::spiff {
namespace {

constexpr EntryMessage kIntoImage("points to byte {}, before the image ends");
constexpr EntryMessage kPastFile("has data at byte {} that the file cuts off");
constexpr EntryMessage kDirtyTextPadding("has text whose padding is not zero");

uint64_t PaddingAfter(uint64_t size) {
  return (kAlignment - size % kAlignment) % kAlignment;
}

bool IsString(Tag tag) {
  return tag != Tag::kThumbnail && tag != Tag::kTileIndex &&
         tag != Tag::kScanIndex;
}

}  // namespace

Status IndirectData::Add(const Reference& reference) {
  using Ending = IndirectStore::Ending;
  SLUICE_RETURN_IF_ERROR(references_.PushBack(context_.budget(), reference));
  if (IsString(reference.tag)) {
    return store_.Keep(reference.location, reference.charset == kIso10646Charset
                                               ? Ending::kZeroPair
                                               : Ending::kZero);
  }
  // For other data the store only watches the filler before it.
  return store_.Keep(reference.location, Ending::kSize,
                     reference.tag == Tag::kTileIndex ? *reference.size : 0);
}

Status IndirectData::AddRestartList(uint64_t entry_offset, uint64_t location,
                                    uint64_t size) {
  return references_.PushBack(context_.budget(), {.tag = Tag::kScanIndex,
                                                  .entry_offset = entry_offset,
                                                  .location = location,
                                                  .size = size,
                                                  .restart_list = true});
}

uint64_t IndirectData::FirstLocationAfter(uint64_t offset) const {
  uint64_t first = 0;
  for (const Reference& reference : references_) {
    if (reference.location > offset &&
        (first == 0 || reference.location < first)) {
      first = reference.location;
    }
  }
  return first;
}

Task<Status> IndirectData::Report(uint64_t image_end, uint64_t file_end,
                                  bool exact_end) {
  std::ranges::sort(references_, {}, [](const Reference& reference) {
    return std::tuple(reference.location, reference.entry_offset,
                      reference.restart_list, reference.size);
  });
  uint64_t covered = image_end;
  for (const Reference& reference : references_) {
    co_await pacer().Checkpoint();
    const CheckedSize end =
        CheckedSize(reference.location) + reference.size.value_or(1);
    const bool early =
        reference.location < image_end || store_.WasGivenUp(reference.location);
    if (early || !end.FitsIn(file_end)) {
      SLUICE_CO_RETURN_IF_ERROR(context_.Deviation(
          Code::kSpiffIndirectOffset, reference.entry_offset,
          {early ? kIntoImage.For(reference.tag) : kPastFile.For(reference.tag),
           reference.location}));
      continue;
    }
    context_.budget().MarkPosition(reference.location);
    SLUICE_CO_RETURN_IF_ERROR(
        ReportSpan(SegmentKind::kGap, covered, reference.location));
    if (exact_end || covered > image_end) {
      SLUICE_CO_RETURN_IF_ERROR(CheckFiller(covered, reference.location));
    }
    const auto later = std::ranges::upper_bound(references_, reference.location,
                                                {}, &Reference::location);
    const uint64_t next = later == references_.end()
                              ? file_end
                              : std::min(later->location, file_end);
    SLUICE_CO_ASSIGN_OR_RETURN(const uint64_t piece_end,
                               co_await ReportPiece(reference, next));
    covered = std::max(covered, piece_end);
  }
  co_return ReportSpan(SegmentKind::kTrailer, covered, file_end);
}

Task<Result<uint64_t>> IndirectData::ReportPiece(const Reference& reference,
                                                 uint64_t next) {
  Segment segment = {
      .kind = SegmentKind::kEntry,
      .tag = static_cast<uint32_t>(reference.tag),
      .name =
          reference.restart_list ? "restart lists" : KindOf(reference.tag).name,
      .offset = reference.location,
      .size = reference.size.value_or(next - reference.location)};
  if (IsString(reference.tag)) {
    SLUICE_CO_RETURN_IF_ERROR(ReportString(reference, next, segment));
  } else if (reference.tag != Tag::kThumbnail && !reference.restart_list) {
    const ByteReader list = store_.At(reference.location).Split(segment.size);
    segment.payload = list.rest();
    if (reference.tag == Tag::kTileIndex) {
      for (TileList tiles(context_, list); !tiles.done();) {
        co_await pacer().Checkpoint();
        SLUICE_CO_RETURN_IF_ERROR(tiles.ReadNext());
      }
    }
  }
  // A held event would copy the payload.
  co_await pacer().Checkpoint();
  SLUICE_CO_RETURN_IF_ERROR(context_.Emit(segment));
  co_return segment.offset + segment.size;
}

Status IndirectData::ReportString(const Reference& reference, uint64_t next,
                                  Segment& segment) {
  ByteReader rest = store_.At(reference.location);
  const Bytes kept = rest.rest();
  SLUICE_RETURN_IF_ERROR(
      ReadString(context_,
                 {reference.tag, reference.index, reference.charset,
                  next - reference.location},
                 rest));
  segment.payload = kept.first(kept.size() - rest.size());

  // The standard does not say whether padding aligns the string's size or the
  // file's offset. Zeros that suit either are a part of the string, and only
  // bytes that both would make padding must be zero.
  const uint64_t end = rest.offset();
  const uint64_t for_size = PaddingAfter(segment.payload.size());
  const uint64_t for_offset = PaddingAfter(end);
  const Bytes after = rest.TakeUpTo(
      std::min(std::max(for_size, for_offset), std::max(next, end) - end));
  size_t zeros = 0;
  while (zeros < after.size() && after[zeros] == 0) ++zeros;
  segment.size = segment.payload.size() + zeros;
  if (zeros == after.size() || zeros >= std::min(for_size, for_offset)) {
    return Ok();
  }
  return context_.Deviation(Code::kSpiffString, end + zeros,
                            {kDirtyTextPadding.For(reference.tag)});
}

Status IndirectData::CheckFiller(uint64_t offset, uint64_t end) {
  if (offset >= end || store_.IsZeroUpTo(offset, end)) return Ok();
  return context_.Deviation(Code::kSpiffFiller, offset);
}

Status IndirectData::ReportSpan(SegmentKind kind, uint64_t offset,
                                uint64_t end) {
  if (offset >= end) return Ok();
  return context_.Emit(
      Segment{.kind = kind,
              .name = kind == SegmentKind::kGap ? "gap" : "trailer",
              .offset = offset,
              .size = end - offset});
}

}  // namespace sluice::spiff
