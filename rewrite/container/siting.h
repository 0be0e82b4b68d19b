// Where the samples of subsampled components lie.

#ifndef REWRITE_CONTAINER_SITING_H_
#define REWRITE_CONTAINER_SITING_H_

#include <cstddef>
#include <cstdint>
#include <optional>

#include "rewrite/container/contents.h"
#include "sluice/image_info.h"

namespace sluice::rewrite {

// Returns the byte of a Registration that puts each sample at the center of the
// pixels it covers, as JFIF does. There is none if that is no whole number of
// half samples.
std::optional<uint8_t> CenteredShift(const ImageInfo& info, size_t component);

// Returns nothing unless every component has such a byte.
std::optional<Registration> CenteredRegistration(const ImageInfo& info);

// A picture that is not subsampled may be both.
bool IsCentered(const CodedImage& picture);
bool IsCosited(const CodedImage& picture);

}  // namespace sluice::rewrite

#endif  // REWRITE_CONTAINER_SITING_H_
