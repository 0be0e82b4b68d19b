// The notes of one conversion: what it drops, and the rules it must break.

#ifndef REWRITE_CONTAINER_NOTE_LIST_H_
#define REWRITE_CONTAINER_NOTE_LIST_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "sluice/status.h"

namespace sluice::rewrite {

// Keeps each message once, with its first offset. So a flood of one kind of
// loss cannot crowd out another kind, as it would under a limit for each code.
class NoteList {
 public:
  // At most so many notes may differ only in their first number, such as a tag.
  static constexpr size_t kMaxVariants = 32;

  struct Note {
    Code code = Code::kOk;
    uint64_t offset = 0;
    Detail detail = {};
  };

  void Add(const Note& note);
  void Lose(uint64_t offset, Detail detail) {
    Add({Code::kNotCarriedOver, offset, detail});
  }
  void Break(Detail detail, uint64_t offset = 0) {
    Add({Code::kNonconformingOutput, offset, detail});
  }

  std::span<const Note> notes() const { return std::span(notes_).first(size_); }

 private:
  // This is more than the messages that any one source can give rise to.
  std::array<Note, 256> notes_ = {};
  size_t size_ = 0;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_CONTAINER_NOTE_LIST_H_
