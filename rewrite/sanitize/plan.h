// Decides how a picture gets from the decoder into the sanitized file.
//
// Some of what that takes is not in a header: a height that follows the first
// scan, the quantizers, or that the coefficients will not fit a JPEG file. A
// pass that learns such a thing notes it in the Hindsight and stops, and the
// next pass reads the input again with a better plan.

#ifndef REWRITE_SANITIZE_PLAN_H_
#define REWRITE_SANITIZE_PLAN_H_

#include <cstdint>
#include <optional>

#include "decoder/base/result.h"
#include "rewrite/jpeg/quantizers.h"
#include "sluice/image_info.h"
#include "sluice/request.h"
#include "sluice/sanitizer.h"

namespace sluice::rewrite {

struct Hindsight {
  std::optional<uint32_t> height;
  std::optional<FrameQuantizers> quantizers;
  // This says why JPEG cannot keep the coefficients, if that has shown itself.
  const char* obstacle = nullptr;
};

// Ends a pass that has added to the Hindsight.
constexpr Status StartOver(uint64_t offset) {
  return {StatusKind::kCancelled, Code::kStopped, offset};
}

enum class Route : uint8_t {
  // These two write nothing, and only learn something.
  kFindHeight,
  kFindQuantizers,
  // The input's own coefficients become a JPEG file.
  kCoefficients,
  // Pixels become a JPEG file with the input's components and quantizers.
  kRecompress,
  // Pixels become a gray or YCbCr JPEG file with Sluice's quantizers.
  kReencode,
  kPng,
};

// The sizes are before turning.
struct Geometry {
  bool shrinks() const { return target != kept; }

  Size stored;
  // This much of the picture is used, from its top left corner.
  Size kept;
  // That part is shrunk to this size.
  Size target;
  Orientation turn = Orientation::kUpright;
};

struct Plan {
  bool surveys() const { return route < Route::kCoefficients; }

  Route route = Route::kFindHeight;
  Geometry geometry;
  // Whether nothing but the output's header depends on the picture's height.
  bool takes_any_height = false;
};

// Returns a misuse for a value that is out of its range.
Status CheckOptions(const SanitizeOptions& options);

// Whether `options` allow a JPEG file that has other coefficients than the
// input.
bool MayRecompress(const SanitizeOptions& options);

// Returns the geometry that `options` ask for.
Geometry GeometryFor(const ImageInfo& info, const SanitizeOptions& options);
// Returns the geometry by which a gain map of that size stays over its picture.
Geometry Following(const Geometry& picture, Size stored);

// `converts_color` tells whether the samples must change to become sRGB. Errors
// are reported at `offset`.
Result<Plan> MakePlan(const ImageInfo& info, const SanitizeOptions& options,
                      const Geometry& geometry, bool converts_color,
                      const Hindsight& hindsight, uint64_t offset);

// Returns the smallest scale of the inverse DCT that costs no visible quality.
Scale ScaleFor(const ImageInfo& info, const Geometry& geometry);

}  // namespace sluice::rewrite

#endif  // REWRITE_SANITIZE_PLAN_H_
