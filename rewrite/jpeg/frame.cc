#include "rewrite/jpeg/frame.h"

#include <algorithm>
#include <numeric>
#include <span>
#include <string_view>
#include <utility>

#include "decoder/base/checked_size.h"
#include "decoder/output/orientation.h"

namespace sluice::rewrite {
namespace {

constexpr int kMaxBlocksPerMcu = 10;

// Divides one sampling factor of all components by what they have in common.
// Returns the largest that results.
uint8_t Reduce(std::span<ComponentInfo> components,
               uint8_t ComponentInfo::* factor) {
  uint8_t common = 0;
  for (const ComponentInfo& each : components) {
    common = std::gcd(common, each.*factor);
  }
  uint8_t largest = 1;
  for (ComponentInfo& each : components) {
    each.*factor /= std::max<uint8_t>(common, 1);
    largest = std::max(largest, each.*factor);
  }
  return largest;
}

}  // namespace

std::optional<Frame> Frame::For(const ImageInfo& info) {
  if (!info.has_coefficients || info.component_count > kMaxFrameComponents ||
      info.width > kMaxFrameSide || info.height > kMaxFrameSide) {
    return std::nullopt;
  }
  Frame frame = {.width = info.width,
                 .height = info.height,
                 .precision = info.precision,
                 .component_count = info.component_count};
  const bool rgb = info.color_space == ColorSpace::kRgb;
  const std::string_view ids = rgb ? "RGBA" : "\1\2\3\4";
  const auto used = std::span(frame.components).first(frame.component_count);
  for (size_t i = 0; i < used.size(); ++i) {
    used[i] = info.components[i];
    used[i].id = static_cast<uint8_t>(ids[i]);
  }
  frame.max_horizontal = Reduce(used, &ComponentInfo::horizontal);
  frame.max_vertical = Reduce(used, &ComponentInfo::vertical);
  return frame;
}

ImageInfo Frame::Describe(ImageInfo info) const {
  std::ranges::copy(components, info.components.begin());
  return info;
}

Frame Frame::BeforeTurning(Orientation turn) const {
  Frame before = *this;
  if (SwapsAxes(turn)) {
    std::swap(before.width, before.height);
    std::swap(before.max_horizontal, before.max_vertical);
    for (ComponentInfo& each : before.components)
      std::swap(each.horizontal, each.vertical);
  }
  if (ReversesColumns(turn))
    before.width = before.McusAcross() * 8 * before.max_horizontal;
  if (ReversesRows(turn))
    before.height = before.McusDown() * 8 * before.max_vertical;
  return before;
}

uint32_t Frame::BlocksAcross(size_t component) const {
  return CeilDiv(width * components[component].horizontal, 8U * max_horizontal);
}

uint32_t Frame::BlocksDown(size_t component) const {
  return CeilDiv(height * components[component].vertical, 8U * max_vertical);
}

uint32_t Frame::McusAcross() const {
  return CeilDiv(width, 8U * max_horizontal);
}

uint32_t Frame::McusDown() const { return CeilDiv(height, 8U * max_vertical); }

bool Frame::CanInterleave() const {
  int blocks = 0;
  for (const auto& each : std::span(components).first(component_count)) {
    blocks += each.horizontal * each.vertical;
  }
  return blocks <= kMaxBlocksPerMcu;
}

bool Frame::HasWholeRatios() const {
  return std::ranges::all_of(std::span(components).first(component_count),
                             [this](const ComponentInfo& each) {
                               return max_horizontal % each.horizontal == 0 &&
                                      max_vertical % each.vertical == 0;
                             });
}

}  // namespace sluice::rewrite
