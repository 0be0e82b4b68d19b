// This is no part of the API. It is here because public classes hold a Latch.

#ifndef SLUICE_INTERNAL_LATCH_H_
#define SLUICE_INTERNAL_LATCH_H_

#include <cstdint>

#include "sluice/status.h"

namespace sluice::internal {

// Guards the calls into an object that takes pushes. It keeps the first error,
// which every later call returns, and it refuses a call from one of the
// object's own callbacks or after the last one. A refusal is not kept.
class Latch {
 public:
  // Calls `step`, which returns a Status, if a call is allowed now.
  template <typename Step>
  Status Run(Step step) {
    return RunAndEnter(Phase::kIdle, step);
  }

  // Does the same, and allows no call afterwards.
  template <typename Step>
  Status RunLast(Step step) {
    return RunAndEnter(Phase::kFinished, step);
  }

  // Allows no further call.
  void Close() { phase_ = Phase::kFinished; }

  static Status AfterFinish() { return Refusal("the call came after Finish"); }

  // Keeps `status` unless an error is kept already.
  void Keep(const Status& status) {
    if (status_.ok()) status_ = status;
  }

  const Status& status() const { return status_; }
  bool in_call() const { return phase_ == Phase::kInCall; }
  bool closed() const { return !status_.ok() || phase_ == Phase::kFinished; }

 private:
  enum class Phase : uint8_t { kIdle, kInCall, kFinished };

  static Status Refusal(const char* why) {
    return {StatusKind::kMisuse, Code::kCallOutOfOrder, 0, {why}};
  }

  template <typename Step>
  Status RunAndEnter(Phase next, Step& step) {
    if (!status_.ok()) return status_;
    if (in_call())
      return Refusal("the call came from the object's own callback");
    if (phase_ == Phase::kFinished) return AfterFinish();
    phase_ = Phase::kInCall;
    Keep(step());
    phase_ = next;
    return status_;
  }

  Status status_;
  Phase phase_ = Phase::kIdle;
};

}  // namespace sluice::internal

#endif  // SLUICE_INTERNAL_LATCH_H_
