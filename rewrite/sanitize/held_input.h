// The input, kept in case it has to be decoded again.

#ifndef REWRITE_SANITIZE_HELD_INPUT_H_
#define REWRITE_SANITIZE_HELD_INPUT_H_

#include <cstddef>
#include <cstdint>

#include "decoder/base/budget.h"
#include "rewrite/io/spool.h"

namespace sluice::rewrite {

class HeldInput {
 public:
  HeldInput(Budget& budget, bool wanted)
      : spool_(budget), limit_(budget.limits().max_memory / 4), held_(wanted) {}

  // Returns how much may be appended at once. Memory is then taken and given
  // back at the same places in the file, however the file is split.
  size_t room() const {
    return held_ || spool_.page_count() != 0
               ? Spool::kPageSize - position_ % Spool::kPageSize
               : SIZE_MAX;
  }

  Status Append(Bytes piece) {
    if (position_ % Spool::kPageSize == 0) {
      if (position_ + Spool::kPageSize > limit_) Drop();
      Release();
    }
    position_ += piece.size();
    if (held_) spool_.Write(piece);
    return spool_.status();
  }

  void Drop() {
    if (!lent_) spool_.Clear();
    held_ = false;
  }

  // Frees what was lent and then dropped, if the end of its page has not done
  // so.
  void Release() {
    if (!held_) spool_.Clear();
  }

  // The pages stay for the caller to read, even after Drop, until more input
  // comes or Release is called.
  const Spool& Lend() {
    lent_ = true;
    return spool_;
  }

  // Whether all input so far is here.
  bool held() const { return held_; }

 private:
  Spool spool_;
  uint64_t limit_;
  uint64_t position_ = 0;
  bool held_;
  bool lent_ = false;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_SANITIZE_HELD_INPUT_H_
