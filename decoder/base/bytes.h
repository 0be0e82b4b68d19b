// Views of bytes, and the conversions between them.

#ifndef DECODER_BASE_BYTES_H_
#define DECODER_BASE_BYTES_H_

#include <cstdint>
#include <cstring>
#include <span>
#include <string_view>
#include <type_traits>

#include "decoder/base/unchecked.h"

namespace sluice {

using Bytes = std::span<const uint8_t>;

SLUICE_UNCHECKED_BEGIN

template <typename T, size_t N>
Bytes AsBytes(std::span<T, N> values) {
  return {reinterpret_cast<const uint8_t*>(values.data()), values.size_bytes()};
}

template <typename T, size_t N>
std::span<uint8_t> AsWritableBytes(std::span<T, N> values) {
  return {reinterpret_cast<uint8_t*>(values.data()), values.size_bytes()};
}

inline Bytes AsBytes(std::string_view text) {
  return {reinterpret_cast<const uint8_t*>(text.data()), text.size()};
}

inline std::string_view AsText(Bytes bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

// Copies all of `from` to the start of `to`, which must be large enough. Unlike
// std::copy, this checks. The two may overlap.
template <typename T, size_t N>
void CopyTo(std::span<const std::type_identity_t<T>> from, std::span<T, N> to) {
  static_assert(std::is_trivially_copyable_v<T>);
  SLUICE_CHECK(from.size() <= to.size());
  if (!from.empty()) std::memmove(to.data(), from.data(), from.size_bytes());
}

SLUICE_UNCHECKED_END

}  // namespace sluice

#endif  // DECODER_BASE_BYTES_H_
