// Puts an ICC profile together from saved APP2 segments (ICC.1 B.4).

#ifndef BINDINGS_LIBJPEG_ICC_PROFILE_H_
#define BINDINGS_LIBJPEG_ICC_PROFILE_H_

#include <cstdint>
#include <span>

#include "bindings/libjpeg/abi.h"
#include "bindings/libjpeg/messages.h"

namespace sluice::libjpeg {

// `profile` comes from malloc, and stays empty if there is none. One whose
// pieces do not fit together gets a warning.
Step JoinIccProfile(Info& info, std::span<uint8_t>& profile);

}  // namespace sluice::libjpeg

#endif  // BINDINGS_LIBJPEG_ICC_PROFILE_H_
