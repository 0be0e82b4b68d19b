// The texts that a conversion carries over.

#ifndef REWRITE_CONVERT_TEXT_LIST_H_
#define REWRITE_CONVERT_TEXT_LIST_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "decoder/base/memory.h"
#include "rewrite/container/contents.h"
#include "rewrite/container/note_list.h"
#include "sluice/events.h"

namespace sluice::rewrite {

class TextList {
 public:
  TextList(Budget& budget, NoteList& notes)
      : budget_(&budget), notes_(&notes) {}

  // Keeps the place of a SPIFF string, whose text may follow the image data.
  Status Expect(Text text);

  Status Read(const Field& field);

  // Drops the strings whose text never came.
  void Finish();

  std::span<const Text> texts() const { return texts_.span(); }

 private:
  struct Expected {
    size_t place = 0;
    bool arrived = false;
  };

  Status Fill(Text& text, Bytes utf8);

  Budget* budget_;
  NoteList* notes_;
  Vector<Text> texts_;
  // These are indexed by TextRole, and then by the index of the string's
  // fields.
  std::array<Vector<Expected>, static_cast<size_t>(TextRole::kContact) + 1>
      expected_;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_CONVERT_TEXT_LIST_H_
