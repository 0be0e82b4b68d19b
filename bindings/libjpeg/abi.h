// The system's libjpeg headers, and checked views of the arrays that their
// structures hold as bare pointers.

#ifndef BINDINGS_LIBJPEG_ABI_H_
#define BINDINGS_LIBJPEG_ABI_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <span>

// The order matters, and both need the headers above.
// clang-format off
#include <jpeglib.h>
#include <jerror.h>
// clang-format on

#include "decoder/base/unchecked.h"

namespace sluice::libjpeg {

using Info = jpeg_decompress_struct;
using Component = jpeg_component_info;

// The values of Info::global_state. They are in no public header, but the
// system's jpeg_abort sets them, and Skia and error messages use them.
enum State : int {
  kStart = 200,
  kInHeader = 201,
  kReady = 202,
  kPreloading = 203,
  kScanning = 205,
  kRawOutput = 206,
  kBetweenPasses = 207,
  kEndingPass = 208,
  kReadingCoefficients = 209,
  kStopping = 210,
};

inline j_common_ptr Common(Info& info) {
  return reinterpret_cast<j_common_ptr>(&info);
}

template <typename T>
std::span<T> SpanOf(T* first, size_t count) {
  SLUICE_UNCHECKED_BEGIN
  return {first, count};
  SLUICE_UNCHECKED_END
}

inline std::span<Component> Components(const Info& info) {
  return SpanOf(info.comp_info, static_cast<size_t>(info.num_components));
}

inline std::span<Component*> ScanComponents(Info& info) {
  return std::span(info.cur_comp_info)
      .first(static_cast<size_t>(info.comps_in_scan));
}

// Returns zeroed items that last until the picture is finished or aborted.
template <typename T>
std::span<T> AllocateForPicture(Info& info, size_t count) {
  // NOLINTNEXTLINE(bugprone-sizeof-expression): the items may be pointers.
  const size_t size = count * sizeof(T);
  void* block = info.mem->alloc_small(Common(info), JPOOL_IMAGE, size);
  const std::span<T> items = SpanOf(static_cast<T*>(block), count);
  std::ranges::fill(items, T{});
  return items;
}

// The side of the square of samples that a block becomes. Later ABIs, which the
// fuzzing services have, keep a width and a height.
#if JPEG_LIB_VERSION >= 70
inline int BlockSide(const Info& info) { return info.min_DCT_h_scaled_size; }
inline int BlockSide(const Component& it) { return it.DCT_h_scaled_size; }
inline void SetBlockSide(Info& info, int side) {
  info.min_DCT_h_scaled_size = info.min_DCT_v_scaled_size = side;
}
inline void SetBlockSide(Component& it, int side) {
  it.DCT_h_scaled_size = it.DCT_v_scaled_size = side;
}
#else
inline int BlockSide(const Info& info) { return info.min_DCT_scaled_size; }
inline int BlockSide(const Component& it) { return it.DCT_scaled_size; }
inline void SetBlockSide(Info& info, int side) {
  info.min_DCT_scaled_size = side;
}
inline void SetBlockSide(Component& it, int side) { it.DCT_scaled_size = side; }
#endif

// Returns `length` * `numerator` / `denominator`, rounded up.
inline JDIMENSION ScaledUp(JDIMENSION length, int numerator, int denominator) {
  return static_cast<JDIMENSION>(
      (int64_t{length} * numerator + denominator - 1) / denominator);
}

}  // namespace sluice::libjpeg

#endif  // BINDINGS_LIBJPEG_ABI_H_
