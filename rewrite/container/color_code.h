// A container's number for a color space.

#ifndef REWRITE_CONTAINER_COLOR_CODE_H_
#define REWRITE_CONTAINER_COLOR_CODE_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "sluice/image_info.h"

namespace sluice::rewrite {

template <typename Number>
struct ColorCode {
  ColorSpace color_space;
  uint8_t components;
  Number number;
};

template <typename Number, size_t N>
std::optional<Number> FindColorCode(
    const std::array<ColorCode<Number>, N>& codes, const ImageInfo& info) {
  for (const ColorCode<Number>& code : codes) {
    if (code.color_space == info.color_space &&
        code.components == info.component_count) {
      return code.number;
    }
  }
  return std::nullopt;
}

}  // namespace sluice::rewrite

#endif  // REWRITE_CONTAINER_COLOR_CODE_H_
