#include "decoder/container/tiff/directory/page_tags.h"

#include <algorithm>

namespace sluice::tiff {
namespace {

TagKind KindOf(Tag tag) {
  const size_t index = KnownTagIndex(tag);
  return index < kKnownTags.size() ? kKnownTags[index].kind : TagKind::kUnread;
}

bool TypeSuits(TagKind kind, ValueType type) {
  const bool numbers = kind == TagKind::kNumbers || kind == TagKind::kList;
  return numbers ? type.numeric() : type.size == 1;
}

// As much of an entry's values as is of any use.
FileRange WantedValues(TagKind kind, const IfdEntry& entry) {
  if (kind == TagKind::kUnread || !TypeSuits(kind, entry.type)) return {};
  if (kind != TagKind::kNumbers) return entry.values;
  return {
      entry.values.offset,
      std::min<uint64_t>(entry.values.size, kMaxComponents * entry.type.size)};
}

}  // namespace

uint64_t PageTags::EndOfValues(const Ifd& directory) {
  uint64_t end = 0;
  for (const IfdEntry& entry : directory.entries) {
    end = std::max(end, WantedValues(KindOf(entry.tag), entry).end());
  }
  return end;
}

Status PageTags::Load(Context& context, const HeldBytes& held, ByteOrder order,
                      const Ifd& directory) {
  order_ = order;
  directory_offset_ = directory.range.offset;
  std::optional<Tag> previous;
  for (const IfdEntry& entry : directory.entries) {
    if (previous && entry.tag <= *previous) {
      SLUICE_RETURN_IF_ERROR(
          context.Deviation(Code::kTiffTagOrder, entry.offset,
                            {entry.tag == *previous ? "tag {} is repeated"
                                                    : "tag {} follows tag {}",
                             TagNumber(entry.tag), TagNumber(*previous)}));
    }
    previous = entry.tag;
    const TagKind kind = KindOf(entry.tag);
    if (kind == TagKind::kUnread) continue;
    Slot& slot = slots_[KnownTagIndex(entry.tag)];
    if (slot.entry) continue;
    slot.entry = entry;
    SLUICE_RETURN_IF_ERROR(LoadValues(context, held, kind, entry, slot));
  }
  return Ok();
}

Status PageTags::LoadValues(Context& context, const HeldBytes& held,
                            TagKind kind, const IfdEntry& entry,
                            Slot& slot) const {
  if (!TypeSuits(kind, entry.type)) {
    return context.Warn(Severity::kDeviation, Unusable(entry.tag));
  }
  const bool is_metadata = kind == TagKind::kMetadata || kind == TagKind::kText;
  const FileRange wanted = WantedValues(kind, entry);
  const FileRange passed = held.Passed(wanted);
  if (passed.size < wanted.size) {
    SLUICE_RETURN_IF_ERROR(
        context.Deviation(Code::kTiffBadTag, entry.offset,
                          {"the values of tag {} lie past the end of the file",
                           TagNumber(entry.tag)}));
    // The start of a list or of the tables may still yield pixels.
    if (is_metadata) return Ok();
  }
  Budget& budget = context.budget();
  budget.MarkPosition(entry.offset);
  if (is_metadata) SLUICE_RETURN_IF_ERROR(budget.ChargeMetadata(passed.size));
  SLUICE_RETURN_IF_ERROR(budget.ChargeWork(passed.size));
  SLUICE_RETURN_IF_ERROR(slot.bytes.AllocateUninitialized(budget, passed.size));
  return held.Copy(passed.offset, slot.bytes.span());
}

size_t PageTags::Count(Tag tag) const {
  const size_t size = TypeOf(tag).size;
  return size == 0 ? 0 : SlotOf(tag).bytes.size() / size;
}

std::optional<uint64_t> PageTags::Integer(Tag tag, size_t index) const {
  if (index >= Count(tag)) return std::nullopt;
  return ReadInteger(TypeOf(tag), Value(tag, index));
}

std::optional<double> PageTags::Real(Tag tag, size_t index) const {
  if (index >= Count(tag)) return std::nullopt;
  return ReadReal(TypeOf(tag), Value(tag, index));
}

ByteReader PageTags::Raw(Tag tag) const {
  const Slot& slot = SlotOf(tag);
  return {slot.bytes.span(), slot.entry ? slot.entry->values.offset : 0};
}

uint64_t PageTags::OffsetOf(Tag tag) const {
  const Slot& slot = SlotOf(tag);
  return slot.entry ? slot.entry->offset : directory_offset_;
}

Result<uint64_t> PageTags::IntegerIn(Context& context, Tag tag, uint64_t low,
                                     uint64_t high, uint64_t fallback,
                                     size_t index) const {
  if (!Has(tag)) return fallback;
  const std::optional<uint64_t> value = Integer(tag, index);
  if (value && *value >= low && *value <= high) return *value;
  SLUICE_RETURN_IF_ERROR(
      context.Warn(Severity::kDeviation, Unusable(tag, index)));
  return fallback;
}

uint16_t PageTags::TypeCodeOf(Tag tag) const {
  const Slot& slot = SlotOf(tag);
  return slot.entry ? slot.entry->type_code : 0;
}

Status PageTags::Unusable(Tag tag, size_t index) const {
  const auto fault = [&](const char* text, uint64_t number = 0) {
    return Invalid(Code::kTiffBadTag, OffsetOf(tag),
                   {text, TagNumber(tag), number});
  };
  if (!TypeSuits(KindOf(tag), TypeOf(tag))) {
    return fault("tag {} cannot have type {}", TypeCodeOf(tag));
  }
  if (index >= Count(tag)) return fault("tag {} has too few values");
  const std::optional<uint64_t> value = Integer(tag, index);
  return value ? fault("tag {} cannot have the value {}", *value)
               : fault("the value of tag {} is not a natural number");
}

Status PageTags::Missing(Tag tag) const {
  if (const std::optional<IfdEntry>& entry = SlotOf(tag).entry) {
    if (WantedValues(KindOf(tag), *entry).size == 0) return Unusable(tag);
    return Invalid(Code::kTruncated, entry->offset,
                   {"the file is cut short, and lacks the values of tag {}",
                    TagNumber(tag)});
  }
  return Invalid(Code::kTiffMissingTag, directory_offset_,
                 {"the required tag {} is missing", TagNumber(tag)});
}

ValueType PageTags::TypeOf(Tag tag) const {
  const Slot& slot = SlotOf(tag);
  return slot.entry ? slot.entry->type : ValueType{};
}

ByteReader PageTags::Value(Tag tag, size_t index) const {
  const size_t size = TypeOf(tag).size;
  return {SlotOf(tag).bytes.span().subspan(index * size, size), 0, order_};
}

}  // namespace sluice::tiff
