// Corrects the faults of a color profile that color engines overlook.

#ifndef DECODER_METADATA_ICC_MENDER_H_
#define DECODER_METADATA_ICC_MENDER_H_

#include <cstdint>
#include <span>

#include "decoder/base/bytes.h"

namespace sluice {

struct MendedProfile {
  // Without padding. Empty if it cannot be mended.
  Bytes data = {};
  // The first harmless fault that was corrected, or null.
  const char* fault = nullptr;
  // How many tags lay outside the profile, and were taken off its table.
  uint64_t lost_tags = 0;
};

// Works in place, on all the bytes that the file gives for the profile.
MendedProfile MendIccProfile(std::span<uint8_t> profile);

}  // namespace sluice

#endif  // DECODER_METADATA_ICC_MENDER_H_
