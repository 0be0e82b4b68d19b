#include "rewrite/container/siting.h"

#include <algorithm>
#include <span>

namespace sluice::rewrite {
namespace {

// A sample that covers n pixels lies n - 1 half pixels past the first of them.
std::optional<uint8_t> CenteredOnAxis(const ImageInfo& info, size_t component,
                                      uint8_t ComponentInfo::* factor) {
  const auto used = std::span(info.components).first(info.component_count);
  const uint8_t largest = std::ranges::max(used, {}, factor).*factor;
  const uint8_t own = used[component].*factor;
  if (largest % own != 0) return std::nullopt;
  return static_cast<uint8_t>(largest / own - 1);
}

}  // namespace

std::optional<uint8_t> CenteredShift(const ImageInfo& info, size_t component) {
  const auto down = CenteredOnAxis(info, component, &ComponentInfo::vertical);
  const auto right =
      CenteredOnAxis(info, component, &ComponentInfo::horizontal);
  if (!down || !right) return std::nullopt;
  return static_cast<uint8_t>(*down << 4 | *right);
}

std::optional<Registration> CenteredRegistration(const ImageInfo& info) {
  Registration registration = {};
  for (size_t i = 0; i < info.component_count; ++i) {
    const std::optional<uint8_t> shift = CenteredShift(info, i);
    if (!shift) return std::nullopt;
    registration[i] = *shift;
  }
  return registration;
}

bool IsCentered(const CodedImage& picture) {
  return !picture.registration ||
         picture.registration == CenteredRegistration(picture.info);
}

bool IsCosited(const CodedImage& picture) {
  return picture.registration == Registration{};
}

}  // namespace sluice::rewrite
