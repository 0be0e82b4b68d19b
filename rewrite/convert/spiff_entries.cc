#include "rewrite/convert/spiff_entries.h"

#include <algorithm>
#include <utility>

#include "decoder/base/byte_reader.h"
#include "decoder/syntax/jpeg_markers.h"
#include "decoder/syntax/spiff_codes.h"
#include "sluice/sink.h"

namespace sluice::rewrite {

Status SpiffEntries::Read(const Segment& segment) {
  ClosePending();
  past_directory_ = past_directory_ || segment.kind != SegmentKind::kEntry ||
                    spiff::Tag{segment.tag} == spiff::Tag::kEnd;
  return past_directory_ ? Ok() : ReadEntry(segment);
}

void SpiffEntries::Read(const Warning& warning) {
  // Padding and the profile are made anew.
  if (!pending_ || warning.severity() == Severity::kNote ||
      warning.code() == Code::kSpiffEntryPadding ||
      warning.code() == Code::kSpiffProfile ||
      warning.code() == Code::kSpiffEndEntry) {
    return;
  }
  pending_->faulty = true;
  ++fault_count_;
}

Status SpiffEntries::ReadEntry(const Segment& entry) {
  using spiff::Tag;
  switch (Tag{entry.tag}) {
    case Tag::kTransfer:
      return Copy(entry, 1, {"the transfer curve is not carried over"});
    case Tag::kTimeStamp:
      return Copy(entry, 23, {"the SPIFF time stamp is not carried over"});
    case Tag::kProtection:
      return Copy(entry, 2, {"the SPIFF protection entry is not carried over"});
    case Tag::kSetReference:
      return Copy(entry, 12, {"the SPIFF set reference is not carried over"});
    case Tag::kOrientation:
      // Any other orientation comes with the picture's description.
      if (copy_ && AsText(entry.payload).starts_with({"\0\0", 2})) {
        return Copy(entry, 2, {});
      }
      [[fallthrough]];
    case Tag::kRegistration:
      pending_ = {entry.tag, entry.offset};
      return Ok();
    case Tag::kThumbnail:
      if (entry.payload.size() < 4 + SpiffThumbnailFields().size()) {
        NoteFaulty(entry.tag, entry.offset);
      }
      return Ok();
    case Tag::kTitle:
      return ExpectString(entry, TextRole::kTitle);
    case Tag::kDescription:
      return ExpectString(entry, TextRole::kComment);
    case Tag::kVersion:
      return ExpectString(entry, TextRole::kVersion);
    case Tag::kCreator:
      return ExpectString(entry, TextRole::kCreator);
    case Tag::kCopyright:
      return ExpectString(entry, TextRole::kCopyright);
    case Tag::kContact:
      return ExpectString(entry, TextRole::kContact);
    case Tag::kTileIndex:
      notes_->Lose(entry.offset, {"the SPIFF tile index is not carried over"});
      return Ok();
    case Tag::kScanIndex:
      notes_->Lose(entry.offset, {"the SPIFF scan index is not carried over"});
      return Ok();
    default:
      return Copy(
          entry, entry.payload.size(),
          {"the SPIFF entry with tag 0x{x} is not carried over", entry.tag});
  }
}

Status SpiffEntries::ExpectString(const Segment& entry, TextRole role) {
  constexpr size_t kLocationAndCharsetSize = 5;
  Text text = {role, entry.offset};
  ByteReader data(entry.payload, 0);
  if (role == TextRole::kContact) {
    CopyTo(data.Take(text.contact.size()), std::span(text.contact));
  }
  data.Skip(kLocationAndCharsetSize);
  if (data.ok()) return texts_->Expect(std::move(text));
  NoteFaulty(entry.tag, entry.offset);
  return Ok();
}

Status SpiffEntries::Copy(const Segment& entry, size_t size, Detail if_lost) {
  constexpr uint64_t kMostThatCanBePadded =
      (jpeg::kMaxSegmentPayload - 4) & ~3U;
  if (!copy_) {
    notes_->Lose(entry.offset, if_lost);
    return Ok();
  }
  // After so many faults the decoder may keep quiet about the next.
  if (fault_count_ >= kMaxWarningsPerCode ||
      size > std::min<uint64_t>(entry.payload.size(), kMostThatCanBePadded)) {
    NoteFaulty(entry.tag, entry.offset);
    return Ok();
  }
  SpiffEntry copy = {entry.tag};
  SLUICE_RETURN_IF_ERROR(copy.data.AllocateUninitialized(*budget_, size));
  CopyTo(entry.payload.first(size), copy.data.span());
  pending_ = {.tag = entry.tag, .offset = entry.offset, .copied = true};
  return copies_.PushBack(*budget_, std::move(copy));
}

void SpiffEntries::ClosePending() {
  const std::optional<Pending> entry = std::exchange(pending_, std::nullopt);
  if (!entry || !entry->faulty) return;
  if (entry->copied) copies_.Truncate(copies_.size() - 1);
  NoteFaulty(entry->tag, entry->offset);
}

void SpiffEntries::NoteFaulty(uint32_t tag, uint64_t offset) {
  notes_->Lose(offset, {"a SPIFF entry with tag 0x{x} is not carried over, "
                        "because of a fault in the directory",
                        tag});
}

}  // namespace sluice::rewrite
