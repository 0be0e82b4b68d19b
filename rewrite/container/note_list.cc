#include "rewrite/container/note_list.h"

namespace sluice::rewrite {

void NoteList::Add(const Note& note) {
  size_t variants = 0;
  for (const Note& known : notes()) {
    if (known.code != note.code || known.detail.text != note.detail.text) {
      continue;
    }
    if (known.detail.first == note.detail.first) return;
    ++variants;
  }
  if (variants == kMaxVariants) {
    Lose(note.offset, {"more tags, entries or segments than are named here "
                       "are not carried over"});
  } else if (size_ < notes_.size()) {
    notes_[size_++] = note;
  }
}

}  // namespace sluice::rewrite
