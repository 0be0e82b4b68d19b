// The size in the first release of each struct that a caller passes in. These
// are the smallest sizes accepted, so the numbers never change.

#ifndef BINDINGS_C_FIRST_SIZES_H_
#define BINDINGS_C_FIRST_SIZES_H_

#include <cstddef>
#include <cstdint>

#include "sluice/sluice.h"

namespace sluice::c {

// Of the 32-bit ABIs, ARM and WebAssembly align a uint64_t member to eight
// bytes, and i386 to four.
constexpr size_t ForThisAbi(size_t lp64, size_t arm32, size_t x86_32) {
  struct Probe {
    uint32_t narrow;
    uint64_t wide;
  };
  if (sizeof(void*) == 8) return lp64;
  return offsetof(Probe, wide) == 8 ? arm32 : x86_32;
}

constexpr size_t FirstSize(const sluice_problem* /*type*/) {
  return ForThisAbi(296, 288, 284);
}
constexpr size_t FirstSize(const sluice_options* /*type*/) {
  return ForThisAbi(128, 112, 104);
}
constexpr size_t FirstSize(const sluice_image_info* /*type*/) {
  return ForThisAbi(928, 928, 920);
}
constexpr size_t FirstSize(const sluice_request* /*type*/) {
  return ForThisAbi(72, 52, 52);
}
constexpr size_t FirstSize(const sluice_layout* /*type*/) {
  return ForThisAbi(24, 24, 20);
}
constexpr size_t FirstSize(const sluice_callbacks* /*type*/) {
  return ForThisAbi(120, 60, 60);
}
constexpr size_t FirstSize(const sluice_summary* /*type*/) {
  return ForThisAbi(40, 40, 36);
}
constexpr size_t FirstSize(const sluice_sanitize_options* /*type*/) {
  return ForThisAbi(32, 20, 20);
}
constexpr size_t FirstSize(const sluice_file_callbacks* /*type*/) {
  return ForThisAbi(40, 20, 20);
}
constexpr size_t FirstSize(const sluice_report* /*type*/) {
  return ForThisAbi(112, 104, 104);
}
constexpr size_t FirstSize(const sluice_removal* /*type*/) {
  return ForThisAbi(64, 56, 56);
}
constexpr size_t FirstSize(const sluice_active_content* /*type*/) {
  return ForThisAbi(48, 48, 44);
}

}  // namespace sluice::c

#endif  // BINDINGS_C_FIRST_SIZES_H_
