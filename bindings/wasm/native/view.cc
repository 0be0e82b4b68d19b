#include "bindings/wasm/native/view.h"

#include <limits>
#include <utility>

#include "bindings/wasm/native/settings.h"
#include "decoder/output/orientation.h"

namespace sluice::wasm {
namespace {

constexpr uint32_t kEndless = std::numeric_limits<uint32_t>::max();

}  // namespace

View::View(const ImageInfo& info)
    : info_(info),
      turn_(Setting("orient") == 0 ? Orientation::kUpright : info.orientation),
      request_(ReadRequest()),
      wanted_(request_.region.value_or(Region{0, 0, kEndless, kEndless})) {
  if (const std::optional<Size> minimum = ReadMinimumSize()) {
    request_.scale = SmallestScale(info, UprightSize(*minimum, turn_));
  }
  if (!request_.region) return;
  request_.region = StoredRegion(wanted_, stored_size(), turn_);
  if (request_.region && ReversesRows(turn_))
    request_.region->height += std::exchange(request_.region->y, 0);
}

Size View::upright_size() const { return UprightSize(stored_size(), turn_); }

std::optional<Region> View::Shown(uint32_t rows_so_far) const {
  const Region requested = request_.region.value_or(Region());
  Size stored = stored_size();
  if (!knows_height() && rows_so_far != 0)
    stored.height = requested.y + rows_so_far;
  std::optional<Region> part = StoredRegion(wanted_, stored, turn_);
  if (part) {
    part->x -= requested.x;
    part->y -= requested.y;
  }
  return part;
}

}  // namespace sluice::wasm
