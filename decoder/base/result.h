// Making and passing on statuses.

#ifndef DECODER_BASE_RESULT_H_
#define DECODER_BASE_RESULT_H_

#include <concepts>
#include <cstdint>
#include <optional>
#include <type_traits>
#include <utility>

#include "sluice/status.h"

namespace sluice {

constexpr Status Ok() { return {}; }

constexpr Status Invalid(Code code, uint64_t offset, Detail detail = {}) {
  return {StatusKind::kInvalid, code, offset, detail};
}

constexpr Status Unsupported(Code code, uint64_t offset, Detail detail = {}) {
  return {StatusKind::kUnsupported, code, offset, detail};
}

constexpr Status Misuse(Code code, uint64_t offset, Detail detail = {}) {
  return {StatusKind::kMisuse, code, offset, detail};
}

// Unwinds the parsers once the caller has all it asked for. The Decoder turns
// it into success.
constexpr Status Stopped() {
  return {StatusKind::kCancelled, Code::kStopped, 0};
}

// A value, or the error that stands in its place.
template <typename T>
class [[nodiscard]] Result {
 public:
  // Both are implicit, so that a function can return either.
  // NOLINTBEGIN(google-explicit-constructor)
  // An OK status has no value to go with it. It becomes an error, because the
  // callers would otherwise give up and report success.
  Result(const Status& error)
      : status_(error.ok() ? Misuse(Code::kInternalError, 0) : error) {}
  template <typename U = T>
    requires(std::convertible_to<U, T> &&
             !std::same_as<std::remove_cvref_t<U>, Status> &&
             !std::same_as<std::remove_cvref_t<U>, Result>)
  Result(U&& value) : value_(std::forward<U>(value)) {}
  // NOLINTEND(google-explicit-constructor)

  bool ok() const { return value_.has_value(); }
  const Status& status() const { return status_; }

  T& operator*() { return *value_; }
  const T& operator*() const { return *value_; }
  T* operator->() { return &*value_; }
  const T* operator->() const { return &*value_; }

 private:
  Status status_;
  std::optional<T> value_;
};

}  // namespace sluice

#define SLUICE_RETURN_IF_ERROR(expression)                   \
  do {                                                       \
    if (const ::sluice::Status sluice_status = (expression); \
        !sluice_status.ok()) [[unlikely]] {                  \
      return sluice_status;                                  \
    }                                                        \
  } while (false)

#define SLUICE_JOIN_TOKENS(a, b) a##b
#define SLUICE_JOIN(a, b) SLUICE_JOIN_TOKENS(a, b)

// SLUICE_ASSIGN_OR_RETURN(const Frame frame, ParseFrame(payload));
// NOLINTBEGIN(bugprone-macro-parentheses): `target` may be a declaration.
#define SLUICE_ASSIGN_OR_RETURN(target, expression)        \
  auto SLUICE_JOIN(result_, __LINE__) = (expression);      \
  if (!SLUICE_JOIN(result_, __LINE__).ok()) [[unlikely]] { \
    return SLUICE_JOIN(result_, __LINE__).status();        \
  }                                                        \
  target = std::move(*SLUICE_JOIN(result_, __LINE__))
// NOLINTEND(bugprone-macro-parentheses)

#endif  // DECODER_BASE_RESULT_H_
