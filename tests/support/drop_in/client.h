// A program that calls libjpeg as a seed tells it to.
//
// Mostly it makes a call that suits the state, and now and then any other. A
// call that suspends is repeated, so the transcript does not depend on the
// source. It stops growing at the first thing that libjpeg leaves open, or that
// the drop-in does differently on purpose (docs/libjpeg.md). The system's
// library is then left alone, while the drop-in has to survive the rest.

#ifndef TESTS_SUPPORT_DROP_IN_CLIENT_H_
#define TESTS_SUPPORT_DROP_IN_CLIENT_H_

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "tests/support/drop_in/host.h"
#include "tests/support/drop_in/library.h"

namespace sluice::test::drop_in {

struct Transcript {
  // What each call gave, apart from samples and coefficients.
  std::vector<std::string> calls;
  // A digest of what each read wrote.
  std::vector<std::string> samples;
  std::vector<Message> warnings;
  // This is the first error that is about the file, and not about a call.
  Message fault;
};

// Larger pictures are dropped after the header.
inline constexpr uint64_t kMostPixels = 1 << 13;

Transcript RunClient(const Library& library, std::span<const uint8_t> file,
                     Delivery delivery, uint64_t seed);

// Returns the first line that differs, with those before it, or else nothing.
std::string FirstDifference(std::span<const std::string> ours,
                            std::span<const std::string> theirs);

}  // namespace sluice::test::drop_in

#endif  // TESTS_SUPPORT_DROP_IN_CLIENT_H_
