// Takes structs and buffers from a C caller, and gives structs back.

#ifndef BINDINGS_C_BOUNDARY_H_
#define BINDINGS_C_BOUNDARY_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <limits>
#include <optional>
#include <span>
#include <string_view>

#include "bindings/c/first_sizes.h"
#include "decoder/base/unchecked.h"
#include "sluice/sluice.h"

namespace sluice::c {

// Nothing for a null pointer with a size, or a size that no object has.
template <typename Byte>
std::optional<std::span<Byte>> TakeBuffer(Byte* data, size_t size) {
  constexpr size_t kLargest = std::numeric_limits<std::ptrdiff_t>::max();
  if ((data == nullptr && size != 0) || size > kLargest) return std::nullopt;
  SLUICE_UNCHECKED_BEGIN
  return std::span<Byte>(data, size);
  SLUICE_UNCHECKED_END
}

inline std::optional<std::span<const uint8_t>> TakeInput(const void* data,
                                                         size_t size) {
  return TakeBuffer(static_cast<const uint8_t*>(data), size);
}

// No release will have a larger struct. The bound also catches a size that was
// never set.
constexpr size_t kLargestStruct = 4096;

template <typename Struct>
bool HasUsableSize(const Struct* given) {
  return given != nullptr && given->struct_size >= FirstSize(given) &&
         given->struct_size <= kLargestStruct;
}

inline bool IsAllZero(std::span<const uint8_t> bytes) {
  // With no early exit, this runs on vectors.
  uint8_t any = 0;
  for (const uint8_t byte : bytes) any |= byte;
  return any == 0;
}

// The members that an earlier release lacks become zero. A struct from a later
// release is accepted as long as it asks for nothing new.
template <typename Struct>
std::optional<Struct> TakeStruct(const Struct* given) {
  if (!HasUsableSize(given)) return std::nullopt;
  const size_t shared = std::min(given->struct_size, sizeof(Struct));
  if (!IsAllZero(TakeInput(given, given->struct_size)->subspan(shared))) {
    return std::nullopt;
  }
  Struct taken = {};
  std::memcpy(&taken, given, shared);
  taken.struct_size = sizeof(Struct);
  return taken;
}

// Writes only the members that the caller's `struct_size` covers, and zeroes
// those of a later release.
template <typename Struct>
sluice_status GiveStruct(const Struct& value, Struct* out) {
  if (!HasUsableSize(out)) return SLUICE_MISUSE;
  const size_t size = out->struct_size;
  std::memset(out, 0, size);
  std::memcpy(out, &value, std::min(size, sizeof(Struct)));
  out->struct_size = size;
  return SLUICE_OK;
}

// A struct of ours that a caller may assign or copy whole. With a later
// release's header, that reaches into the room behind it.
template <typename Struct>
struct WithRoom {
  Struct value = {};
  std::array<uint8_t, kLargestStruct - sizeof(Struct)> room = {};
};

template <typename Struct>
Struct EmptyStruct() {
  Struct empty = {};
  empty.struct_size = sizeof(Struct);
  return empty;
}

// Cuts `text` to fit, and ends it with a NUL.
inline void CopyText(std::string_view text, std::span<char> out) {
  out[text.copy(out.data(), out.size() - 1)] = '\0';
}

// One of the library's own names, ended with a NUL.
class Name {
 public:
  explicit Name(std::string_view name) { CopyText(name, text_); }
  const char* c_str() const { return text_.data(); }

 private:
  std::array<char, 64> text_ = {};
};

}  // namespace sluice::c

#endif  // BINDINGS_C_BOUNDARY_H_
