// Google's Photo Sphere properties, by which viewers show a panorama.

#ifndef REWRITE_METADATA_PANORAMA_H_
#define REWRITE_METADATA_PANORAMA_H_

#include <array>
#include <cstddef>
#include <optional>
#include <string_view>

#include "rewrite/metadata/xmp_writer.h"
#include "sluice/request.h"

namespace sluice::rewrite {

inline constexpr std::string_view kPanoramaNamespace =
    "http://ns.google.com/photos/1.0/panorama/";

class Panorama {
 public:
  // Returns nothing unless the XMP `packet` names a known projection. A number
  // outside its range is left out.
  static std::optional<Panorama> Read(std::string_view packet);

  // Follows a picture of the size `whole` that loses its top and left edges
  // down to `trimmed`, and then shrinks to `shrunk`.
  void Follow(Size whole, Size trimmed, Size shrunk);

  void Write(XmpWriter& xmp) const;

  static constexpr size_t kNumberCount = 13;

 private:
  std::string_view projection_;
  std::optional<bool> uses_viewer_;
  // These are in the order of the table in panorama.cc.
  std::array<std::optional<double>, kNumberCount> numbers_ = {};
};

}  // namespace sluice::rewrite

#endif  // REWRITE_METADATA_PANORAMA_H_
