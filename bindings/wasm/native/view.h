// Which pixels `decode` returns, and which stored ones they come from.
//
// The caller's region is measured in the upright, scaled picture. A DNL segment
// can give or lower the height after the request has been made. That moves a
// region whose rows count from the bottom, so for such a region the request
// includes all stored rows above it, and they are cut off afterwards.

#ifndef BINDINGS_WASM_NATIVE_VIEW_H_
#define BINDINGS_WASM_NATIVE_VIEW_H_

#include <cstdint>
#include <optional>

#include "sluice/image_info.h"
#include "sluice/request.h"

namespace sluice::wasm {

class View {
 public:
  // Takes the caller's wishes from the host.
  explicit View(const ImageInfo& info);

  void SetHeight(uint32_t height) { info_.height = height; }
  bool knows_height() const { return info_.height != 0; }

  const Request& request() const { return request_; }
  // How the rows must be turned here, and what is left to the caller.
  Orientation turn() const { return turn_; }
  Orientation remaining_turn() const {
    return turn_ == Orientation::kUpright ? info_.orientation
                                          : Orientation::kUpright;
  }

  // The size in which the caller's region is measured.
  Size upright_size() const;

  // Returns the part of the decoder's rows that the result shows, or nothing if
  // the region misses the picture. While the height is unknown, the picture is
  // taken to end after `rows_so_far`, or never if that is zero.
  std::optional<Region> Shown(uint32_t rows_so_far = 0) const;

 private:
  Size stored_size() const {
    return OutputSize(info_, {.scale = request_.scale});
  }

  ImageInfo info_;
  Orientation turn_;
  Request request_;
  Region wanted_;
};

}  // namespace sluice::wasm

#endif  // BINDINGS_WASM_NATIVE_VIEW_H_
