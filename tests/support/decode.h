// Runs the public Decoder over a file and records the result.

#ifndef TESTS_SUPPORT_DECODE_H_
#define TESTS_SUPPORT_DECODE_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "sluice/options.h"
#include "sluice/request.h"
#include "tests/support/chunking.h"
#include "tests/support/recording.h"

namespace sluice::test {

struct DecodeSetup {
  Options options = {};
  Request request = {.format = PixelFormat::kRgb8};
  // Supplies Request::buffer, with this many bytes between rows, if the header
  // gives a usable height. With Request::orient, Recording::pixels is upright.
  std::optional<size_t> buffer_padding = std::nullopt;
  // The index in Recording::events of the callback that cancels.
  std::optional<size_t> cancel_at = std::nullopt;
  // Calls DrawPreview after exactly this many bytes.
  std::optional<size_t> preview_at = std::nullopt;
  // Chooses which callbacks pause, the work for each call, and how to resume.
  std::optional<uint64_t> pause_seed = std::nullopt;
};

// Leaves a broken promise in Recording::violation.
Recording Record(std::span<const uint8_t> file, const DecodeSetup& setup,
                 const Chunking& chunking);

// Aborts on a broken promise.
Recording Decode(std::span<const uint8_t> file, const DecodeSetup& setup = {},
                 const Chunking& chunking = Chunking::Whole());

// Decodes whole, bytewise, and at random splits with and without pauses, and
// aborts with the first difference unless all agree.
Recording DecodeEveryWay(std::span<const uint8_t> file,
                         const DecodeSetup& setup = {});

}  // namespace sluice::test

#endif  // TESTS_SUPPORT_DECODE_H_
