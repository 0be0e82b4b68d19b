// The input, kept in case it has to be decoded again for PNG.

#ifndef REWRITE_SANITIZE_HELD_INPUT_H_
#define REWRITE_SANITIZE_HELD_INPUT_H_

#include <cstddef>

#include "decoder/base/budget.h"
#include "rewrite/io/spool.h"

namespace sluice::rewrite {

class HeldInput {
 public:
  HeldInput(Budget& budget, bool wanted)
      : spool_(budget), limit_(budget.limits().max_memory / 4), held_(wanted) {}

  // How much may be appended at once. Memory is then taken and given back at
  // the same places in the file, however the file is split.
  size_t room() const { return spool_.room(); }

  Status Append(Bytes piece) {
    if (room() == Spool::kPageSize && spool_.size() + room() > limit_) Drop();
    if (held_) spool_.Write(piece);
    return spool_.status();
  }

  void Drop() {
    if (held_) spool_.Clear();
    held_ = false;
  }

  // Frees what Take handed out.
  void Release() { spool_.Clear(); }

  // Ends the holding, but keeps the pages for the caller to read.
  const Spool& Take() {
    held_ = false;
    return spool_;
  }

  // Whether all input so far is here.
  bool held() const { return held_; }

 private:
  Spool spool_;
  uint64_t limit_;
  bool held_;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_SANITIZE_HELD_INPUT_H_
