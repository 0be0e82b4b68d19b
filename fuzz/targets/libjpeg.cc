// Wherever libjpeg-turbo decodes without a warning, Sluice must give the same
// pixels. docs/fuzzing.md lists the deliberate differences that are skipped.

#include <algorithm>

#include "fuzz/support/oracle.h"
#include "fuzz/support/target.h"
#include "tests/support/libjpeg_reference.h"
#include "tests/support/require.h"

namespace sluice::fuzz {
namespace {

// Version 2.1.5 smooths the edges of tall or narrow components differently from
// version 3, which Sluice follows.
bool SmoothsDifferently(const test::Recording& ours) {
  const ImageInfo& info = *ours.header;
  const auto components =
      std::span(info.components).first(info.component_count);
  return ours.FindWarning(Code::kIncompleteProgression) &&
         (info.width <= 64 ||
          std::any_of(components.begin(), components.end(),
                      [](const ComponentInfo& c) { return c.vertical > 1; }));
}

bool DiffersOnPurpose(const test::Recording& ours) {
  return ours.summary.damaged || ours.height != ours.header->height ||
         ours.header->container != Container::kJpeg ||
         ours.FindWarning(Code::kSegmentLength);
}

}  // namespace

SLUICE_FUZZ_TARGET(libjpeg, input) {
  const Request chosen = ChooseSetup(input).request;
  const test::DecodeSetup setup = {
      .options = {.limits = {.max_pixels = 1 << 15, .max_work = 5'000'000}},
      .request = {
          .format = std::ranges::count(test::kLibjpegFormats, chosen.format) > 0
                        ? chosen.format
                        : PixelFormat::kRgb8,
          .scale = chosen.scale,
          .fancy_upsampling = chosen.fancy_upsampling,
          .block_smoothing = chosen.block_smoothing}};
  const test::Recording ours = test::Decode(input, setup);
  if (ours.status.kind() == StatusKind::kLimit ||
      ours.status.code() == Code::kEmbeddedPicture)
    return;
  const test::LibjpegResult theirs =
      test::DecodeWithLibjpeg(input, setup.request);
  if (!theirs.error.empty() || theirs.warnings > 0) return;

  test::Require(ours.status.ok(),
                "only libjpeg-turbo opens it: " + ours.status.ToString());
  if (DiffersOnPurpose(ours) ||
      (chosen.block_smoothing && SmoothsDifferently(ours)))
    return;
  const std::string difference = Difference(ours.pixels, theirs.pixels);
  test::Require(difference.empty() || !test::HasExactPixels(input),
                "Sluice against libjpeg-turbo: " + difference);
}

}  // namespace sluice::fuzz
