// The values of the requested page's tags, copied out of the file.

#ifndef DECODER_CONTAINER_TIFF_DIRECTORY_PAGE_TAGS_H_
#define DECODER_CONTAINER_TIFF_DIRECTORY_PAGE_TAGS_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "decoder/base/context.h"
#include "decoder/container/tiff/directory/directory.h"
#include "decoder/container/tiff/directory/held_bytes.h"
#include "decoder/container/tiff/directory/tags.h"

namespace sluice::tiff {

class PageTags {
 public:
  // Where the last value that Load reads ends.
  static uint64_t EndOfValues(const Ifd& directory);

  // A tag that is unusable counts as absent, after a warning.
  Status Load(Context& context, const HeldBytes& held, ByteOrder order,
              const Ifd& directory);

  bool Has(Tag tag) const { return Count(tag) > 0; }
  size_t Count(Tag tag) const;
  std::optional<uint64_t> Integer(Tag tag, size_t index = 0) const;
  std::optional<double> Real(Tag tag, size_t index = 0) const;
  ByteReader Raw(Tag tag) const;

  // Where the tag's entry lies or, if there is none, the directory.
  uint64_t OffsetOf(Tag tag) const;
  uint64_t directory_offset() const { return directory_offset_; }

  // The tag's value if it lies from `low` to `high`, and otherwise `fallback`,
  // with a warning unless the tag is absent.
  Result<uint64_t> IntegerIn(Context& context, Tag tag, uint64_t low,
                             uint64_t high, uint64_t fallback,
                             size_t index = 0) const;

  // The number that the tag's entry gives for its type, or zero.
  uint16_t TypeCodeOf(Tag tag) const;

  // The faults of a tag, to return or to warn of. Missing is for one that Has
  // denies, and names the cause if the directory does list it.
  Status Unusable(Tag tag, size_t index = 0) const;
  Status Missing(Tag tag) const;

 private:
  struct Slot {
    std::optional<IfdEntry> entry;
    Buffer<uint8_t> bytes;
  };

  Status LoadValues(Context& context, const HeldBytes& held, TagKind kind,
                    const IfdEntry& entry, Slot& slot) const;
  const Slot& SlotOf(Tag tag) const { return slots_[KnownTagIndex(tag)]; }
  ValueType TypeOf(Tag tag) const;
  ByteReader Value(Tag tag, size_t index) const;

  ByteOrder order_ = ByteOrder::kLittleEndian;
  uint64_t directory_offset_ = 0;
  std::array<Slot, kKnownTags.size()> slots_;
};

}  // namespace sluice::tiff

#endif  // DECODER_CONTAINER_TIFF_DIRECTORY_PAGE_TAGS_H_
