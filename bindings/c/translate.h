// Between the C structs and their C++ counterparts.

#ifndef BINDINGS_C_TRANSLATE_H_
#define BINDINGS_C_TRANSLATE_H_

#include <cstdint>
#include <optional>

#include "sluice/image_info.h"
#include "sluice/options.h"
#include "sluice/sink.h"
#include "sluice/sluice.h"
#include "sluice/status.h"

namespace sluice::c {

constexpr Status BadArgument(const char* why) {
  return {StatusKind::kMisuse, Code::kBadRequest, 0, {why}};
}

constexpr Flow ToFlow(int answer) {
  return answer == SLUICE_CONTINUE ? Flow::kContinue : Flow::kCancel;
}

constexpr sluice_status ToC(StatusKind kind) {
  return static_cast<sluice_status>(kind);
}

constexpr bool IsColorSpace(uint32_t color) {
  return color <= SLUICE_COLOR_CIELAB_SIGNED;
}

// `color` has passed IsColorSpace.
constexpr std::optional<ColorSpace> ToInputColor(uint32_t use, uint32_t color) {
  if (use == 0) return std::nullopt;
  return static_cast<ColorSpace>(color);
}

sluice_problem ToC(const Status& status);
sluice_problem ToC(const Warning& warning);
sluice_image_info ToC(const ImageInfo& info);

// A checked copy; the defaults for null.
std::optional<sluice_options> TakeOptions(const sluice_options* given);

// `options` come from TakeOptions. It leaves out `work_per_call` and
// `all_pages`, which only a decoder's caller can handle.
Options ToOptions(const sluice_options& options, Allocator& allocator);

}  // namespace sluice::c

#endif  // BINDINGS_C_TRANSLATE_H_
