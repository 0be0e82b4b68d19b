// Sorts the entries of a SPIFF directory into those kept and those lost.

#ifndef REWRITE_CONVERT_SPIFF_ENTRIES_H_
#define REWRITE_CONVERT_SPIFF_ENTRIES_H_

#include <cstdint>
#include <optional>
#include <span>

#include "decoder/base/memory.h"
#include "rewrite/container/contents.h"
#include "rewrite/container/note_list.h"
#include "rewrite/convert/text_list.h"
#include "sluice/events.h"
#include "sluice/status.h"

namespace sluice::rewrite {

// An entry without offsets is copied, unless the decoder finds fault with it.
// Its warnings follow its segment, so each entry waits for the next segment.
class SpiffEntries {
 public:
  // Without `copy`, the entries that only SPIFF can hold are noted as lost.
  SpiffEntries(Budget& budget, bool copy, TextList& texts, NoteList& notes)
      : budget_(&budget), copy_(copy), texts_(&texts), notes_(&notes) {}

  // Takes every segment after the header.
  Status Read(const Segment& segment);
  void Read(const Warning& warning);

  std::span<const SpiffEntry> copies() const { return copies_.span(); }

 private:
  struct Pending {
    uint32_t tag = 0;
    uint64_t offset = 0;
    // Whether it is the last of `copies_`.
    bool copied = false;
    bool faulty = false;
  };

  Status ReadEntry(const Segment& entry);
  Status ExpectString(const Segment& entry, TextRole role);
  Status Copy(const Segment& entry, size_t size, Detail if_lost);
  void ClosePending();
  void NoteFaulty(uint32_t tag, uint64_t offset);

  Budget* budget_;
  bool copy_;
  TextList* texts_;
  NoteList* notes_;
  Vector<SpiffEntry> copies_;
  std::optional<Pending> pending_;
  uint64_t fault_count_ = 0;
  bool past_directory_ = false;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_CONVERT_SPIFF_ENTRIES_H_
