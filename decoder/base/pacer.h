// Decides when a decode pauses, and keeps its place meanwhile.
//
// The functions that lead to a loop over rows are coroutines (task.h). At each
// turn such a loop awaits Checkpoint(), which costs one comparison unless a
// pause is due. If one is, that coroutine and all its callers suspend, and the
// call into the decoder returns. Resume takes them up again, innermost first.
//
// Coroutines end in the reverse order of their starts, so their frames come
// from a stack inside the Pacer. They need no allocation and no budget.

#ifndef DECODER_BASE_PACER_H_
#define DECODER_BASE_PACER_H_

#include <algorithm>
#include <array>
#include <coroutine>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>

#include "decoder/base/budget.h"

namespace sluice {

// A link in a chain of suspended coroutines.
struct Suspension {
  std::coroutine_handle<> coroutine;
  Suspension* caller = nullptr;
};

class Pacer {
 public:
  // About what it takes to read and entropy-decode a byte, which the budget
  // leaves out.
  static constexpr uint64_t kStepsPerInputByte = 4;

  // `allocator` serves for frames that do not fit the stack, as in a debug
  // build.
  Pacer(const Budget& budget, Allocator* allocator);
  ~Pacer();
  Pacer(const Pacer&) = delete;
  Pacer& operator=(const Pacer&) = delete;

  // Starts a call that pauses after about `steps` of work; zero means never.
  void BeginCall(uint64_t steps);
  // Counts work that the budget does not, such as reading input or drawing a
  // preview.
  void Spend(uint64_t steps) { steps_left_ -= std::min(steps_left_, steps); }

  void PauseForSink() {
    sink_paused_ = true;
    steps_left_ = 0;
  }
  // Whether a callback has asked for a pause in this call.
  bool sink_paused() const { return sink_paused_; }

  struct Awaiter {
    bool await_ready() const {
      return pacer.budget_.work() - pacer.work_at_start_ < pacer.steps_left_;
    }
    template <typename Promise>
    void await_suspend(std::coroutine_handle<Promise> paused) const {
      pacer.innermost_ = &paused.promise();
    }
    void await_resume() const {}

    Pacer& pacer;
  };
  [[nodiscard]] Awaiter Checkpoint() { return {*this}; }

  // The coroutine that has just paused, or null.
  Suspension* TakePaused() { return std::exchange(innermost_, nullptr); }
  // Runs a paused chain until it has ended or has paused again.
  void Resume(Suspension* innermost);

  // Returns null if memory has run out.
  void* AllocateFrame(size_t size);
  static void FreeFrame(void* frame, size_t size);

 private:
  static constexpr size_t kFrameAlignment = 16;
  static constexpr size_t kStackSize = 8192;

  const Budget& budget_;
  Allocator* allocator_;
  uint64_t work_at_start_ = 0;
  uint64_t steps_left_ = std::numeric_limits<uint64_t>::max();
  bool sink_paused_ = false;
  Suspension* innermost_ = nullptr;
  size_t stack_used_ = 0;
  alignas(kFrameAlignment) std::array<std::byte, kStackSize> stack_;
};

}  // namespace sluice

#endif  // DECODER_BASE_PACER_H_
