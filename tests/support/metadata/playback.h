// Records a decode with Options::all_pages, picture by picture.

#ifndef TESTS_SUPPORT_METADATA_PLAYBACK_H_
#define TESTS_SUPPORT_METADATA_PLAYBACK_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "tests/support/recording.h"

namespace sluice::test {

struct Playback {
  // Each holds the events up to one OnPictureEnd, with RGB pixels.
  std::vector<Recording> pictures;
  // The events after the last of those, the status and the summary.
  Recording rest;
};

// Plays whole, bytewise, and at random splits with pauses, and aborts unless
// all agree and keep their promises. It cancels after `most_pictures`.
Playback PlayEveryWay(std::span<const uint8_t> stream, Options options = {},
                      size_t most_pictures = SIZE_MAX);

}  // namespace sluice::test

#endif  // TESTS_SUPPORT_METADATA_PLAYBACK_H_
