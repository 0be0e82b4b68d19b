// The result of a function that can pause (pacer.h).
//
// Such a function is a coroutine, and its caller awaits it at once:
//
//   Task<Status> Page::WriteRows() {
//     SLUICE_CO_RETURN_IF_ERROR(co_await BeginPage());
//     for (uint32_t y = 0; y < height_; ++y) {
//       co_await pacer().Checkpoint();
//       SLUICE_CO_RETURN_IF_ERROR(WriteRow(y));
//     }
//     co_return Ok();
//   }
//
// Its first argument, which for a method is the object, must have a public
// pacer(). It starts as soon as it is called, and without a pause it is no more
// than a call.
//
// A plain function may return a Task too: a ready result, or that of a last
// call. It must then give that call no reference to its own locals. Keep
// co_await out of conditional operators, which g++ 12 compiles wrongly.

#ifndef DECODER_BASE_TASK_H_
#define DECODER_BASE_TASK_H_

#include <concepts>
#include <coroutine>
#include <cstddef>
#include <optional>
#include <utility>

#include "decoder/base/pacer.h"
#include "decoder/base/result.h"
#include "decoder/base/unchecked.h"

namespace sluice {

// T is Status or a Result.
template <typename T>
class [[nodiscard]] Task {
 public:
  // NOLINTBEGIN(readability-identifier-naming): the language names these.
  struct promise_type : Suspension {
    template <typename Owner, typename... Arguments>
    static void* operator new(size_t size, Owner& owner,
                              Arguments&... /*arguments*/) noexcept {
      return owner.pacer().AllocateFrame(size);
    }
    static void operator delete(void* frame, size_t size) {
      Pacer::FreeFrame(frame, size);
    }
    static Task get_return_object_on_allocation_failure() {
      return Status(StatusKind::kOutOfMemory, Code::kOutOfMemory, 0);
    }

    Task get_return_object() {
      coroutine = std::coroutine_handle<promise_type>::from_promise(*this);
      return Task(this);
    }
    std::suspend_never initial_suspend() { return {}; }
    std::suspend_always final_suspend() noexcept { return {}; }
    void return_value(T value) { result.emplace(std::move(value)); }
    void unhandled_exception() {}

    std::optional<T> result;
  };

  bool await_ready() const {
    return promise_ == nullptr || promise_->result.has_value();
  }
  template <typename Promise>
  void await_suspend(std::coroutine_handle<Promise> caller) {
    promise_->caller = &caller.promise();
  }
  T await_resume() {
    std::optional<T>& result = promise_ != nullptr ? promise_->result : ready_;
    SLUICE_CHECK(result.has_value());
    return std::move(*result);
  }
  // NOLINTEND(readability-identifier-naming)

  // It is implicit, so that a plain function can return a result.
  template <std::convertible_to<T> Value>
  Task(Value value)  // NOLINT(google-explicit-constructor)
      : ready_(std::move(value)) {}

  Task(Task&& other) noexcept
      : promise_(std::exchange(other.promise_, nullptr)),
        ready_(std::move(other.ready_)) {}
  Task& operator=(Task&&) = delete;
  ~Task() {
    if (promise_ != nullptr) promise_->coroutine.destroy();
  }

  // These are for whoever is no coroutine. Nothing pauses before
  // Pacer::BeginCall or PauseForSink.
  bool done() const { return await_ready(); }
  bool failed() const {
    const std::optional<T>& result =
        promise_ != nullptr ? promise_->result : ready_;
    return result.has_value() && !result->ok();
  }
  T Get() { return await_resume(); }

 private:
  explicit Task(promise_type* promise) : promise_(promise) {}

  promise_type* promise_ = nullptr;
  std::optional<T> ready_;
};

// The counterparts of the macros of result.h, for coroutines.
#define SLUICE_CO_RETURN_IF_ERROR(expression)            \
  do {                                                   \
    const ::sluice::Status sluice_status = (expression); \
    if (!sluice_status.ok()) [[unlikely]] {              \
      co_return sluice_status;                           \
    }                                                    \
  } while (false)

// NOLINTBEGIN(bugprone-macro-parentheses): `target` may be a declaration.
#define SLUICE_CO_ASSIGN_OR_RETURN(target, expression)     \
  auto SLUICE_JOIN(result_, __LINE__) = (expression);      \
  if (!SLUICE_JOIN(result_, __LINE__).ok()) [[unlikely]] { \
    co_return SLUICE_JOIN(result_, __LINE__).status();     \
  }                                                        \
  target = std::move(*SLUICE_JOIN(result_, __LINE__))
// NOLINTEND(bugprone-macro-parentheses)

}  // namespace sluice

#endif  // DECODER_BASE_TASK_H_
