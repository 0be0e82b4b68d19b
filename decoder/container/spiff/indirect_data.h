// What follows the image data: the pieces that entries point to, and the rest.

#ifndef DECODER_CONTAINER_SPIFF_INDIRECT_DATA_H_
#define DECODER_CONTAINER_SPIFF_INDIRECT_DATA_H_

#include <cstdint>
#include <optional>

#include "decoder/base/context.h"
#include "decoder/base/memory.h"
#include "decoder/container/spiff/entry_kinds.h"
#include "decoder/container/spiff/indirect_store.h"

namespace sluice::spiff {

struct Reference {
  Tag tag = Tag::kTitle;
  uint64_t entry_offset = 0;
  uint64_t location = 0;
  // Unknown for a string or a compressed thumbnail.
  std::optional<uint64_t> size = std::nullopt;
  // Only a string has these two.
  int32_t index = 0;
  uint8_t charset = 0;
  // For the scan index: whether this is a list of restart markers.
  bool restart_list = false;
};

class IndirectData {
 public:
  explicit IndirectData(Context& context)
      : context_(context), store_(context.budget()) {}

  Pacer& pacer() { return context_.pacer(); }

  // Call this before the image data.
  Status Add(const Reference& reference);

  // Call this after it, for bytes that the store has kept.
  Status AddRestartList(uint64_t entry_offset, uint64_t location,
                        uint64_t size);

  IndirectStore& store() { return store_; }

  // The lowest location past `offset`, or zero.
  uint64_t FirstLocationAfter(uint64_t offset) const;

  // Reports everything from `image_end` to `file_end`, in the file's order.
  // Without `exact_end`, the bytes before the first piece may be image data.
  Task<Status> Report(uint64_t image_end, uint64_t file_end, bool exact_end);

 private:
  // Returns the end of the piece. One of unknown size lasts until `next`.
  Task<Result<uint64_t>> ReportPiece(const Reference& reference, uint64_t next);
  // Sets the size and payload of `segment`.
  Status ReportString(const Reference& reference, uint64_t next,
                      Segment& segment);
  Status CheckFiller(uint64_t offset, uint64_t end);
  Status ReportSpan(SegmentKind kind, uint64_t offset, uint64_t end);

  Context& context_;
  IndirectStore store_;
  Vector<Reference> references_;
};

}  // namespace sluice::spiff

#endif  // DECODER_CONTAINER_SPIFF_INDIRECT_DATA_H_
