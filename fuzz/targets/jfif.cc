// Whole JPEG files of every process: JFIF, Exif, Adobe and bare streams,
// multi-picture files and Motion JPEG.

#include <algorithm>
#include <array>

#include "fuzz/support/oracle.h"
#include "fuzz/support/target.h"
#include "tests/support/metadata/playback.h"
#include "tests/support/require.h"

namespace sluice::fuzz {
namespace {

// Playing must give a page the pixels that asking for it alone does.
void CheckPlaying(std::span<const uint8_t> input, Options options) {
  constexpr size_t kMostPictures = 6;
  options.thumbnail.reset();
  const test::Playback played =
      test::PlayEveryWay(input, options, kMostPictures);
  if (played.pictures.empty()) return;
  const test::Recording& last = played.pictures.back();
  options.page = last.picture_ends[0].index;
  const test::Recording alone = test::Decode(input, {.options = options});
  test::Require(last.picture_ends[0].damaged || !alone.status.ok() ||
                    alone.summary.damaged || alone.pixels == last.pixels,
                "a page differs between playing and asking for it");
}

}  // namespace

SLUICE_FUZZ_TARGET(jfif, input) {
  test::DecodeSetup setup = ChooseSetup(input);
  // EOI and then SOI: what stands before is a tables-only stream.
  constexpr std::array<uint8_t, 4> kJoint = {0xFF, 0xD9, 0xFF, 0xD8};
  const auto joint =
      std::search(input.begin(), input.end(), kJoint.begin(), kJoint.end());
  const test::Recording seen = CheckDecoding(input, setup);
  // Playing costs three more decodes, so few single pictures get it.
  if (!seen.pages.empty() || input.size() % 8 == 0)
    CheckPlaying(input, setup.options);
  if (joint == input.end()) return;
  const size_t tables_size = joint - input.begin() + 2;
  setup.options.jpeg_tables = input.first(tables_size);
  CheckDecoding(input.subspan(tables_size), setup);
}

}  // namespace sluice::fuzz
