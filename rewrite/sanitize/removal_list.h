// The bounded list behind SanitizeReport::removed.

#ifndef REWRITE_SANITIZE_REMOVAL_LIST_H_
#define REWRITE_SANITIZE_REMOVAL_LIST_H_

#include <cstdint>
#include <span>

#include "decoder/base/memory.h"
#include "sluice/sanitizer.h"

namespace sluice::rewrite {

// The first failure latches.
class RemovalList {
 public:
  explicit RemovalList(Budget& budget) : budget_(&budget) {}

  void Add(const Removal& removal) {
    if (removal.size == 0 || !status_.ok()) return;
    ++count_;
    if (items_.size() < kMaxListedRemovals) {
      status_ = items_.PushBack(*budget_, removal);
    }
  }

  void Erase(size_t index) {
    const std::span<Removal> rest = items_.span().subspan(index);
    CopyTo(rest.subspan(1), rest);
    items_.Truncate(items_.size() - 1);
    --count_;
  }

  std::span<Removal> items() { return items_.span(); }
  std::span<const Removal> items() const { return items_.span(); }
  uint64_t count() const { return count_; }
  const Status& status() const { return status_; }

 private:
  Budget* budget_;
  Vector<Removal> items_;
  uint64_t count_ = 0;
  Status status_;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_SANITIZE_REMOVAL_LIST_H_
